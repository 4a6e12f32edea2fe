//! The chumsky grammar for the tokens of one tag.
//!
//! Each rule is a function that builds a parser of a few bytes, so nothing is boxed and nothing needs caching. Rules
//! are generic over the error type: a tag is parsed with `EmptyErr`, and again with `Rich` only if that fails.

mod arguments;
mod combinators;
mod expression;
mod imports;
mod operators;
mod primary;
mod state;
mod statement;
mod target;

use chumsky::error::EmptyErr;
use chumsky::prelude::*;

pub use combinators::{Expected, Mismatch};
pub use state::State;

use super::lexer::Token;
use super::tag::{Keyword, Tag};
use crate::ast::{Expr, ExprKind, StmtKind};
use combinators::{Failure, Rule, commit, word};
use expression::{expression, expressions};

/// What a tag is expected to hold.
#[derive(Clone, Copy)]
pub enum Content {
    /// An expression to print.
    Print,
    /// The name of a variable to print, as in a `trans` block.
    Placeholder,
    /// A statement that starts with this keyword.
    Statement(Keyword),
}

/// Parses the tokens in `state` as a tag.
pub fn parse_tag<'a>(content: Content, state: &mut State<'a>) -> Result<Tag<'a>, Mismatch> {
    parse(tag(content), tag(content), state)
}

/// Parses the tokens in `state` as one expression.
pub fn parse_expression<'a>(state: &mut State<'a>) -> Result<&'a Expr<'a>, Mismatch> {
    parse(expression(), expression(), state)
}

fn tag<'a, E: Failure<'a>>(content: Content) -> impl Rule<'a, Tag<'a>, E> {
    let print = |value| Tag::Statement(StmtKind::Print(value));
    custom(move |input| match content {
        Content::Print => commit(input, expressions().map(print)),
        Content::Placeholder => commit(
            input,
            word().map_with(|name, extra| extra.state().expr(ExprKind::Name(name.name), name.span)).map(print),
        ),
        Content::Statement(keyword) => {
            input.skip();
            statement::after_keyword(keyword, input)
        }
    })
}

/// `fast` and `explaining` are the same rule with different error types.
fn parse<'a, O>(
    fast: impl Rule<'a, O, EmptyErr>,
    explaining: impl Rule<'a, O, Rich<'a, Token>>,
    state: &mut State<'a>,
) -> Result<O, Mismatch> {
    let errors_before = state.errors.len();
    attempt(fast, state).or_else(|_| {
        state.errors.truncate(errors_before);
        attempt(explaining, state)
    })
}

fn attempt<'a, O, E: Failure<'a>>(rule: impl Rule<'a, O, E>, state: &mut State<'a>) -> Result<O, Mismatch> {
    // chumsky wants input that lives as long as the output.
    let tokens: &[Token] = state.arena.alloc_slice_copy(&state.tokens.kinds);
    let (output, mut errors) = rule.then_ignore(just(Token::End)).parse_with_state(tokens, state).into_output_errors();
    match state.mismatch.take() {
        Some(mismatch) => Err(mismatch),
        None => output.ok_or_else(|| errors.pop().map(E::into_mismatch).unwrap_or_default()),
    }
}
