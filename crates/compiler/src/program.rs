//! A compiled template.

use std::ops::Range;

use stencast_syntax::Span;

use crate::bytecode::Instr;
use crate::operand::{ConstId, Consts, Label, Names, Src, Srcs, Text};

/// A compiled template. It cannot be changed, and only exists once the verifier has passed it.
#[derive(Debug, Default)]
pub struct Program {
    pub(crate) code: Vec<Instr>,
    pub(crate) spans: Vec<Span>,
    pub(crate) functions: Vec<Function>,
    pub(crate) text: String,
    pub(crate) constants: Vec<Constant>,
    pub(crate) sources: Vec<Src>,
    pub(crate) names: Vec<NameSite>,
    pub(crate) calls: Vec<CallSite>,
    pub(crate) callees: Vec<Callee>,
    pub(crate) dependencies: Vec<Dependency>,
    pub(crate) output_only: Vec<Range<Label>>,
    /// The names of the local variables, each followed by a space.
    pub(crate) locals: String,
    pub(crate) autoescape: bool,
}

/// A stretch of code that is called.
#[derive(Clone, Debug, Default)]
pub struct Function {
    /// What it is.
    pub kind: FunctionKind,
    /// Its name, if it is a block or a macro.
    pub name: Option<ConstId>,
    /// Its instructions.
    pub code: Range<usize>,
    /// How many registers it uses.
    pub registers: usize,
    /// How many of its variables inner functions read.
    pub slots: usize,
    /// What one call costs, apart from its loops.
    pub steps: usize,
    /// The parameters, which are its first registers. `caller`, `kwargs` and `varargs` follow, if it takes them.
    pub parameters: Names,
    /// How many of the parameters have no default.
    pub required: usize,
    /// Whether it uses `caller`.
    pub reads_caller: bool,
    /// Whether it takes `caller` without naming it as a parameter.
    pub takes_caller: bool,
    /// Whether it collects further keyword arguments.
    pub takes_kwargs: bool,
    /// Whether it collects further positional arguments.
    pub takes_varargs: bool,
}

/// What a function is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FunctionKind {
    /// A template's top level.
    #[default]
    Template,
    /// A block.
    Block,
    /// A macro, or the body of a `call` block. Its result is safe if its caller's context escapes.
    Macro,
    /// The body of a recursive loop.
    Loop {
        /// How its text was printed, which decides whether its result is safe.
        escape: crate::operand::Escape,
    },
    /// It returns a value: a loop's filter, a lambda, or a whole program that is an expression.
    Expression,
}

/// A constant. Strings are stretches of the program's text.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "they mirror the AST's literals")]
pub enum Constant {
    None,
    Bool(bool),
    Int(i64),
    BigInt {
        digits: Text,
        radix: u32,
    },
    Float(f64),
    Str(Text),
    SafeStr(Text),
    /// Earlier constants. It is only used where no template can get hold of it.
    List(Consts),
}

/// One place where a name is looked up.
#[derive(Clone, Copy, Debug)]
pub struct NameSite {
    /// The name, a string.
    pub name: ConstId,
    /// How it is looked up.
    pub usage: NameUse,
    /// For an attribute or an item, the whole expression.
    pub span: Span,
}

/// How a name is looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameUse {
    /// In the context.
    Variable,
    /// `object.name`
    Attribute,
    /// `object["name"]`
    Item,
    /// It is only bound or reported.
    Binding,
}

/// The arguments of one call.
#[derive(Clone, Copy, Debug, Default)]
pub struct CallSite {
    /// The positional arguments, the keyword arguments' values, then `*items` and `**entries` if they are there.
    pub arguments: Srcs,
    /// The keyword arguments' names.
    pub keywords: Consts,
    /// Whether there is a `*items`.
    pub spread: bool,
    /// Whether there is a `**entries`.
    pub spread_keywords: bool,
    /// For `CallBuiltin`, its position in [`Program::callees`].
    pub callee: Option<u32>,
}

impl CallSite {
    /// Whether its number of arguments is only known during the render.
    #[inline]
    pub fn has_spread(&self) -> bool {
        self.spread || self.spread_keywords
    }
}

/// A filter, test or intrinsic that a template calls.
#[derive(Clone, Debug)]
pub struct Callee {
    /// Which of the three it is.
    pub kind: CalleeKind,
    /// Its name.
    pub name: String,
    /// Where it is first required, or else first used.
    pub span: Span,
    /// Whether it must exist for the template to load. One that is only used under an `if` fails when it is reached.
    pub required: bool,
}

/// The kinds of function that are called by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum CalleeKind {
    Filter,
    Test,
    Intrinsic,
}

/// A template that another one names by a constant.
#[derive(Clone, Debug)]
pub struct Dependency {
    /// Its name.
    pub name: String,
    /// Where it is named.
    pub span: Span,
    /// Whether it may be missing.
    pub optional: bool,
}

/// Whether this is a name that the compiler or a front end made up, and no template can spell.
pub(crate) fn is_hidden(name: &str) -> bool {
    name.starts_with('<')
}

impl Program {
    /// The instructions of all functions.
    pub fn code(&self) -> &[Instr] {
        &self.code
    }

    /// The source of the instruction at `index`.
    pub fn span(&self, index: usize) -> Span {
        self.spans.get(index).copied().unwrap_or_default()
    }

    /// The functions. The first is the top level.
    #[inline]
    pub fn functions(&self) -> &[Function] {
        &self.functions
    }

    /// The text that instructions and constants refer to.
    #[inline]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The constants.
    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    /// The text of a constant that is a string.
    pub fn string(&self, constant: ConstId) -> &str {
        match self.constants[constant.index()] {
            Constant::Str(text) | Constant::SafeStr(text) => &self.text[text.range()],
            _ => "",
        }
    }

    /// The registers and constants that `srcs` stands for.
    #[inline]
    pub fn sources(&self, srcs: Srcs) -> &[Src] {
        &self.sources[srcs.range()]
    }

    /// The places where names are looked up.
    pub fn names(&self) -> &[NameSite] {
        &self.names
    }

    /// The arguments of each call.
    pub fn calls(&self) -> &[CallSite] {
        &self.calls
    }

    /// The filters, tests and intrinsics that it calls, each once.
    pub fn callees(&self) -> impl Iterator<Item = &Callee> {
        self.callees.iter()
    }

    /// The templates that it extends, includes or imports by a constant name.
    pub fn templates(&self) -> impl Iterator<Item = &Dependency> {
        self.dependencies.iter()
    }

    /// The variables that it may read from the context, at each place where it does.
    pub fn variables(&self) -> impl Iterator<Item = (&str, Span)> {
        self.code.iter().zip(&self.spans).filter_map(|(instr, span)| match instr {
            Instr::LoadName { name, .. } | Instr::EmitName { name, .. } => {
                Some((self.string(self.names[name.index()].name), *span)).filter(|(name, _)| !is_hidden(name))
            }
            _ => None,
        })
    }

    /// The names of its own variables, to suggest one for a name that is misspelt.
    pub fn locals(&self) -> impl Iterator<Item = &str> {
        self.locals.split_terminator(' ')
    }

    /// The blocks that it defines.
    pub fn block_names(&self) -> impl Iterator<Item = &str> {
        let blocks = self.functions.iter().filter(|function| function.kind == FunctionKind::Block);
        blocks.filter_map(|block| Some(self.string(block.name?)))
    }

    /// The stretches of the top level that only print, which rendering a single block or macro skips.
    pub fn output_only(&self) -> &[Range<Label>] {
        &self.output_only
    }

    /// Whether its context starts with escaping on.
    pub fn autoescape(&self) -> bool {
        self.autoescape
    }
}
