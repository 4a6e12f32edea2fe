//! A JSON file as it was written.

use crate::Span;
use crate::ast::Literal;

/// A JSON value with its place.
#[derive(Clone, Copy, Debug)]
pub struct Document<'a> {
    /// The value.
    pub content: Content<'a>,
    /// All of its text.
    pub span: Span,
}

/// A JSON value.
#[derive(Clone, Copy, Debug)]
pub enum Content<'a> {
    /// Null, a boolean or a number.
    Scalar(Literal<'a>),
    /// A string.
    String(Text<'a>),
    /// An array.
    Array(&'a [Document<'a>]),
    /// An object, in order. A key may stand twice.
    Object(&'a [Member<'a>]),
}

/// A key with its value.
#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    /// The key.
    pub key: Text<'a>,
    /// The value.
    pub value: Document<'a>,
}

/// A JSON string.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    /// Its text, with the escapes resolved.
    pub value: &'a str,
    /// Where it stands, quotes included.
    pub span: Span,
}

impl Text<'_> {
    pub(super) fn has_expressions(&self) -> bool {
        self.value.contains("{{")
    }

    pub(super) fn is_action(&self) -> bool {
        self.value.strip_prefix("{{").is_some_and(|inside| inside.trim_ascii_start().starts_with(['?', '#']))
    }
}
