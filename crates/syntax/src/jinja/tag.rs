//! What one tag says, before tags are nested into blocks.

use super::Options;
use super::trans::TransHeader;
use crate::ast::{Binding, Expr, Ident, Parameter, StmtKind, Target};

/// Declares [`BlockKind`] and [`Keyword`], so that each spelling is written once.
macro_rules! keywords {
    (
        blocks { $($block:ident $open:literal $close:literal,)* }
        others { $($other:ident $text:literal,)* }
    ) => {
        /// A statement that has a body.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum BlockKind {
            $($block,)*
        }

        /// The word that starts a statement's tag.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Keyword {
            Open(BlockKind),
            Close(BlockKind),
            $($other,)*
        }

        impl Keyword {
            const ALL: &[Keyword] =
                &[$(Keyword::Open(BlockKind::$block), Keyword::Close(BlockKind::$block),)* $(Keyword::$other,)*];

            fn from_word(word: &str) -> Option<Keyword> {
                match word {
                    $($open => Some(Keyword::Open(BlockKind::$block)),)*
                    $($close => Some(Keyword::Close(BlockKind::$block)),)*
                    $($text => Some(Keyword::$other),)*
                    _ => None,
                }
            }

            pub fn spelling(self) -> &'static str {
                match self {
                    $(Keyword::Open(BlockKind::$block) => $open,)*
                    $(Keyword::Close(BlockKind::$block) => $close,)*
                    $(Keyword::$other => $text,)*
                }
            }
        }
    };
}

keywords! {
    blocks {
        If "if" "endif", For "for" "endfor", Set "set" "endset", With "with" "endwith", Block "block" "endblock",
        Macro "macro" "endmacro", Call "call" "endcall", Filter "filter" "endfilter", Trans "trans" "endtrans",
        Autoescape "autoescape" "endautoescape", Generation "generation" "endgeneration",
    }
    others {
        Elif "elif", Else "else", Pluralize "pluralize", Break "break", Continue "continue", Print "print", Do "do",
        Extends "extends", Include "include", Import "import", From "from",
        Delete "delete", Debug "debug", Warning "warning",
    }
}

impl Keyword {
    /// The keyword spelt `word`, if the options allow it.
    pub fn find(word: &str, options: &Options) -> Option<Keyword> {
        Keyword::from_word(word).filter(|keyword| keyword.is_allowed(options))
    }

    pub fn allowed(options: &Options) -> impl Iterator<Item = Keyword> {
        Keyword::ALL.iter().copied().filter(|keyword| keyword.is_allowed(options))
    }

    fn is_allowed(self, options: &Options) -> bool {
        match self {
            Keyword::Open(BlockKind::Generation) | Keyword::Close(BlockKind::Generation) => options.generation_tag,
            Keyword::Delete | Keyword::Debug | Keyword::Warning => options.state_tags,
            _ => true,
        }
    }
}

/// A parsed tag.
#[derive(Clone, Copy)]
pub enum Tag<'a> {
    /// A statement that is complete in itself.
    Statement(StmtKind<'a>),
    /// `print a, b`
    PrintEach(&'a [Expr<'a>]),
    /// Starts a block.
    Open(BlockKind, &'a Header<'a>),
    /// Starts another part of the innermost block.
    Divide(Divider<'a>),
    /// Ends a block; `endblock` may repeat the name.
    Close(BlockKind, Option<Ident<'a>>),
}

/// What the opening tag of a block holds.
#[derive(Clone, Copy)]
pub enum Header<'a> {
    If(&'a Expr<'a>),
    For {
        target: Target<'a>,
        items: &'a Expr<'a>,
        filter: Option<&'a Expr<'a>>,
        recursive: bool,
    },
    Set {
        target: Target<'a>,
        filter: Option<&'a Expr<'a>>,
    },
    With(&'a [Binding<'a>]),
    Block {
        name: Ident<'a>,
        scoped: bool,
        required: bool,
    },
    Macro {
        name: Ident<'a>,
        parameters: &'a [Parameter<'a>],
    },
    Call {
        parameters: &'a [Parameter<'a>],
        call: &'a Expr<'a>,
    },
    Filter(&'a Expr<'a>),
    Trans(TransHeader<'a>),
    Autoescape(&'a Expr<'a>),
    /// The tag has a mistake. The block is still tracked, so that its other tags are not blamed too.
    Broken,
}

/// A tag between the parts of a block.
#[derive(Clone, Copy)]
pub enum Divider<'a> {
    /// The condition is missing if the tag has a mistake.
    Elif(Option<&'a Expr<'a>>),
    Else,
    /// May name the variable that holds the count.
    Pluralize(Option<Ident<'a>>),
}

impl Divider<'_> {
    pub fn keyword(self) -> Keyword {
        match self {
            Divider::Elif(_) => Keyword::Elif,
            Divider::Else => Keyword::Else,
            Divider::Pluralize(_) => Keyword::Pluralize,
        }
    }
}
