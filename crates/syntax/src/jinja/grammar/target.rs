//! The left side of an assignment.

use chumsky::prelude::*;

use super::State;
use super::combinators::{Failure, Rule, after, commit, commit_nested, span_of, tuple, variable, word};
use crate::Span;
use crate::ast::Target;
use crate::jinja::lexer::Token;

/// A variable, or a tuple of targets.
pub fn targets<'a, E: Failure<'a>>() -> impl Rule<'a, Target<'a>, E> {
    custom(|input| commit(input, tuple(variable().map(Target::Name).or(parenthesized()), unpack)))
}

/// As [`targets`], but outside parentheses the attribute of a namespace is allowed too.
pub fn set_targets<'a, E: Failure<'a>>() -> impl Rule<'a, Target<'a>, E> {
    let named = variable().then(after(Token::Dot, word()).or_not()).map(|(object, attribute)| match attribute {
        Some(name) => Target::Attribute { object, name },
        None => Target::Name(object),
    });
    tuple(named.or(parenthesized()), unpack)
}

fn parenthesized<'a, E: Failure<'a>>() -> impl Rule<'a, Target<'a>, E> {
    let rest = custom(|input| {
        // Jinja2 reads an expression here, in which `not` is no name.
        let name = just(Token::Not).not().ignore_then(variable()).map(Target::Name);
        let items = tuple(name.or(parenthesized()), unpack).then_ignore(just(Token::CloseParen));
        commit_nested(input, just(Token::CloseParen).to(None).or(items.map(Some)))
    });
    select! { Token::OpenParen => () }
        .ignore_then(rest)
        .map_with(|inner, matched| inner.unwrap_or_else(|| Target::Unpack(&[], span_of(matched))))
}

fn unpack<'a>(items: Vec<Target<'a>>, span: Span, state: &State<'a>) -> Target<'a> {
    Target::Unpack(state.arena.alloc_slice_copy(&items), span)
}
