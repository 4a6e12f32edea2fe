//! What the rules share while they parse: the source, the arena and the mistakes found.

use chumsky::input::{Checkpoint, Cursor};
use chumsky::inspector::Inspector;
use chumsky::span::SimpleSpan;

use super::Mismatch;
use crate::ast::{Expr, ExprKind};
use crate::jinja::lexer::{Token, Tokens};
use crate::{Arena, Error, Span};

pub struct State<'a> {
    pub source: &'a str,
    pub arena: &'a Arena,
    /// What line ends become.
    pub newline: &'a str,
    /// The tag being parsed.
    pub tokens: Tokens,
    /// Every mistake so far. Rules add those that do not stop the parse, such as a repeated name.
    pub errors: Vec<Error>,
    /// Where the tag first left the grammar for good.
    pub(super) mismatch: Option<Mismatch>,
}

impl<'a> State<'a> {
    pub fn new(source: &'a str, newline: &str, arena: &'a Arena) -> State<'a> {
        const USUAL_TOKENS: usize = 32;
        let tokens = Tokens { kinds: Vec::with_capacity(USUAL_TOKENS), spans: Vec::with_capacity(USUAL_TOKENS) };
        State { source, arena, newline: arena.alloc_str(newline), tokens, errors: Vec::new(), mismatch: None }
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.source[span.start as usize..span.end as usize]
    }

    /// The place in the source of a range of tokens, which is not empty.
    pub fn span(&self, tokens: SimpleSpan) -> Span {
        self.tokens.spans[tokens.start].to(self.tokens.spans[tokens.end - 1])
    }

    pub fn expr(&self, kind: ExprKind<'a>, span: Span) -> &'a Expr<'a> {
        self.arena.alloc(Expr { kind, span })
    }

    pub fn exprs(&self, items: &[&'a Expr<'a>]) -> &'a [Expr<'a>] {
        self.arena.alloc_slice_fill_iter(items.iter().map(|&&item| item))
    }

    pub fn report(&mut self, span: Span, message: impl Into<String>) {
        self.errors.push(Error::new(span, message));
    }
}

/// Nothing needs undoing when a rule backs up, since rules only report what they have committed to.
impl<'a> Inspector<'a, &'a [Token]> for State<'a> {
    type Checkpoint = ();

    fn on_token(&mut self, _: &Token) {}

    fn on_save<'parse>(&self, _: &Cursor<'a, 'parse, &'a [Token]>) {}

    fn on_rewind<'parse>(&mut self, _: &Checkpoint<'a, 'parse, &'a [Token], ()>) {}
}
