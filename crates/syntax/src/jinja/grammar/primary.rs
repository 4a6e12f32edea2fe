//! Literals, variables and brackets.

use chumsky::prelude::*;

use super::State;
use super::combinators::{Failure, Node, Rule, after, ahead, commit, ident, listed_until, node};
use super::expression::{expression, expressions};
use crate::ast::{ExprKind, Ident, Literal};
use crate::jinja::lexer::Token;
use crate::jinja::literal;

/// The first token picks the rule, since this runs for every operand.
pub fn primary<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    custom(|input| match input.peek() {
        Some(Token::OpenParen) => commit(input, parenthesized()),
        Some(Token::OpenBracket) => commit(input, list()),
        Some(Token::OpenBrace) => commit(input, dict()),
        Some(Token::String) => commit(input, adjacent_strings()),
        _ => commit(input, ahead("an expression", Token::starts_primary).ignore_then(single_token())),
    })
}

/// The next token as a number, a constant or a variable.
pub fn single_token<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    any().map_with(|token, matched| {
        let text = ident((), matched);
        let state = matched.state();
        let kind = token_value(token, text, state).map_or(ExprKind::Name(text.name), ExprKind::Literal);
        state.expr(kind, text.span)
    })
}

fn token_value<'a>(token: Token, text: Ident<'a>, state: &mut State<'a>) -> Option<Literal<'a>> {
    let value = match token {
        Token::True => Ok(Literal::Bool(true)),
        Token::False => Ok(Literal::Bool(false)),
        Token::None => Ok(Literal::None),
        Token::Integer => literal::integer(text.name, state.arena),
        Token::Float => literal::float(text.name, state.arena),
        _ => return None,
    };
    value.map_err(|message| state.report(text.span, message)).ok()
}

/// One quoted string.
pub fn string<'a, E: Failure<'a>>() -> impl Rule<'a, &'a str, E> {
    just(Token::String).map_with(|_, matched| {
        let quoted = ident((), matched);
        let state: &mut State = matched.state();
        let value = literal::string(quoted.name, state.newline, state.arena);
        value.map_err(|message| state.report(quoted.span, message)).unwrap_or_default()
    })
}

fn adjacent_strings<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    string().then(string().repeated().collect::<Vec<_>>()).map_with(|(first, further), matched| {
        let arena = matched.state().arena;
        let value = if further.is_empty() { first } else { arena.alloc_str(&(first.to_owned() + &further.concat())) };
        node(ExprKind::Literal(Literal::Str(value)), matched)
    })
}

fn parenthesized<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    expressions()
        .or_not()
        .delimited_by(just(Token::OpenParen), just(Token::CloseParen))
        .map_with(|inner, matched| node(inner.map_or(ExprKind::Tuple(&[]), |inner| inner.kind), matched))
}

fn list<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    just(Token::OpenBracket)
        .ignore_then(listed_until(Token::CloseBracket, expression()))
        .map_with(|items, matched| node(ExprKind::List(matched.state().exprs(&items)), matched))
}

fn dict<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    let entry = expression().then(after(Token::Colon, expression())).map(|(key, value)| [key, value]);
    just(Token::OpenBrace)
        .ignore_then(listed_until(Token::CloseBrace, entry))
        .map_with(|entries, matched| node(ExprKind::Dict(matched.state().exprs(entries.as_flattened())), matched))
}
