//! The types of instructions' operands.

use std::fmt::Debug;
use std::ops::Range;

use stencast_syntax::ast::{Arithmetic, Comparison, Sign};

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// Its position.
            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    /// A register of the running function.
    Reg
    /// The first of the six registers that hold a loop's state.
    LoopRegs
    /// An instruction of the running function.
    Label
    /// One of the running function's captured variables.
    Slot
    /// One of the program's constants.
    ConstId
    /// One of the program's name sites.
    NameId
    /// One of the program's call sites.
    CallId
    /// One of the program's functions.
    FunctionId
}

impl LoopRegs {
    /// How many there are. The VM's `LoopState` says what each holds.
    pub const COUNT: u32 = 6;

    /// The first one.
    #[inline(always)]
    pub fn first(self) -> Reg {
        Reg(self.0)
    }

    /// The one that counts the rounds that have begun.
    pub const fn round(self) -> Reg {
        Reg(self.0 + 2)
    }
}

/// A register or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Src(u32);

impl Src {
    /// Registers and constants are each numbered below this.
    pub(crate) const LIMIT: u32 = 1 << 31;

    /// Whether its index is a constant's.
    #[inline(always)]
    pub fn is_constant(self) -> bool {
        self.0 >= Src::LIMIT
    }

    /// Its position among the registers or the constants.
    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 % Src::LIMIT) as usize
    }

    /// The register, if it is one.
    pub fn as_reg(self) -> Option<Reg> {
        (!self.is_constant()).then_some(Reg(self.0))
    }
}

impl From<Reg> for Src {
    #[inline(always)]
    fn from(reg: Reg) -> Src {
        Src(reg.0)
    }
}

impl From<ConstId> for Src {
    #[inline(always)]
    fn from(constant: ConstId) -> Src {
        Src(constant.0 | Src::LIMIT)
    }
}

macro_rules! ranges {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub struct $name {
            pub(crate) start: u32,
            pub(crate) length: u32,
        }

        impl $name {
            /// Its positions.
            #[inline(always)]
            pub fn range(self) -> Range<usize> {
                self.start as usize..self.start as usize + self.length as usize
            }

            /// How many positions it has.
            #[inline(always)]
            pub fn length(self) -> usize {
                self.length as usize
            }
        }
    )*};
}

ranges! {
    /// Registers in a row.
    Regs
    /// A stretch of the program's list of registers and constants.
    Srcs
    /// Constants in a row.
    Consts
    /// Name sites in a row.
    Names
    /// A stretch of the program's text.
    Text
}

/// A stretch of the program's text that is short enough to copy in one fixed-size step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, packed)]
pub struct ShortText {
    start: u32,
    length: u8,
}

impl ShortText {
    /// The longest one. The program's text is padded, so this many bytes can be read from anywhere in it.
    pub const CAPACITY: usize = 32;

    pub(crate) fn new(text: Text) -> Option<ShortText> {
        (text.length() <= ShortText::CAPACITY).then_some(ShortText { start: text.start, length: text.length as u8 })
    }

    /// The same stretch.
    #[inline(always)]
    pub fn text(self) -> Text {
        Text { start: self.start, length: self.length.into() }
    }
}

/// How a value is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    /// As it is.
    Off,
    /// Escaped for HTML, unless it is safe.
    Html,
    /// Escaped by the host's function, unless it is safe. Linking puts this in place of `Html`.
    Custom,
    /// Escaped if the context escapes.
    Dynamic,
    /// As it is, and it must be a string.
    TextOnly,
}

/// How values are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Join {
    /// By `+`.
    Sum,
    /// By `~`.
    Concat,
    /// By `~`, where one safe string makes the result safe and has the others escaped.
    MarkupConcat,
}

/// What `Collect` makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Collection {
    List,
    Tuple,
    Dict,
}

/// The commonest tests, which need no call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Anything but an undefined value.
    Defined,
    /// `none`
    None,
    /// A string.
    String,
    /// `true` itself.
    True,
    /// `false` itself.
    False,
    /// Anything but a parameter that waits for its default.
    Given,
}

/// Any operand, for code that treats all instructions alike. What a later pass rewrites is mutable.
#[allow(missing_docs, reason = "each holds the type of its name")]
pub enum Operand<'o> {
    Regs(Regs),
    Src(Src),
    Srcs(Srcs),
    Label(&'o mut Label),
    Slot(Slot),
    Name(NameId),
    Call(CallId),
    Function(FunctionId),
    Text(Text),
    Escape(&'o mut Escape),
    /// A number or a choice, which refers to nothing.
    Plain(&'o dyn Debug),
}

pub(crate) trait Field {
    fn as_operand(&mut self) -> Operand<'_>;
}

macro_rules! fields {
    ($($($type:ty),+ => |$this:ident| $operand:expr;)*) => {$($(
        impl Field for $type {
            #[inline(always)]
            fn as_operand(&mut self) -> Operand<'_> {
                let $this = self;
                $operand
            }
        }
    )+)*};
}

fields! {
    Reg => |reg| Operand::Regs(Regs { start: reg.0, length: 1 });
    LoopRegs => |state| Operand::Regs(Regs { start: state.0, length: LoopRegs::COUNT });
    Regs => |regs| Operand::Regs(*regs);
    Src => |src| Operand::Src(*src);
    ConstId => |constant| Operand::Src((*constant).into());
    Srcs => |srcs| Operand::Srcs(*srcs);
    Label => |label| Operand::Label(label);
    Slot => |slot| Operand::Slot(*slot);
    NameId => |name| Operand::Name(*name);
    CallId => |call| Operand::Call(*call);
    FunctionId => |function| Operand::Function(*function);
    Text => |text| Operand::Text(*text);
    ShortText => |text| Operand::Text(text.text());
    Escape => |escape| Operand::Escape(escape);
    Option<Escape> => |printed| match printed {
        Some(escape) => Operand::Escape(escape),
        None => Operand::Plain(&None::<Escape>),
    };
    bool, u32, Join, Collection, Kind, Sign, Arithmetic, Comparison => |plain| Operand::Plain(plain);
}
