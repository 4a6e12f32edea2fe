//! The arguments of a call, and the parameters of a macro.

use bumpalo::collections::Vec as ArenaVec;
use chumsky::prelude::*;

use super::State;
use super::combinators::{Failure, Node, Rule, after, comma_separated, commit, listed_until, variable, word};
use super::expression::expression;
use crate::ast::{Arguments, Ident, Parameter};
use crate::error::first_repeated;
use crate::jinja::lexer::Token;

#[derive(Clone, Copy)]
enum Passed<'a> {
    ByPosition,
    ByKeyword(Ident<'a>),
    Spread,
    SpreadKeywords,
}

/// `(a, name=b, *c, **d)`
pub fn arguments<'a, E: Failure<'a>>() -> impl Rule<'a, &'a Arguments<'a>, E> {
    just(Token::OpenParen).ignore_then(custom(|input| {
        let marked = choice((
            word().then_ignore(select! { Token::Assign => () }).map(Passed::ByKeyword),
            just(Token::Star).to(Passed::Spread),
            just(Token::DoubleStar).to(Passed::SpreadKeywords),
        ));
        let argument = marked.or(empty().to(Passed::ByPosition)).then(expression()).labelled("an argument");
        let list = listed_until(Token::CloseParen, argument);
        commit(input, list.map_with(|list, matched| sort_arguments(&list, matched.state())))
    }))
}

fn sort_arguments<'a>(list: &[(Passed<'a>, Node<'a>)], state: &mut State<'a>) -> &'a Arguments<'a> {
    let leading = list.iter().take_while(|(passed, _)| matches!(passed, Passed::ByPosition)).count();
    let (positional, rest) = list.split_at(leading);
    let positional = state.arena.alloc_slice_fill_iter(positional.iter().map(|&(_, value)| *value));
    let mut keywords = ArenaVec::with_capacity_in(rest.len(), state.arena);
    let (mut spread, mut spread_keywords) = (None, None);
    for &(passed, value) in rest {
        match passed {
            _ if spread_keywords.is_some() => state.report(value.span, "no argument can follow a `**` argument"),
            Passed::ByPosition => {
                state.report(value.span, "a positional argument cannot follow a keyword or `*` argument")
            }
            Passed::ByKeyword(name) => keywords.push((name, *value)),
            Passed::Spread if spread.is_some() => state.report(value.span, "a call can have only one `*` argument"),
            Passed::Spread => spread = Some(value),
            Passed::SpreadKeywords => spread_keywords = Some(value),
        }
    }
    state.errors.extend(first_repeated("keyword argument", keywords.iter().map(|&(name, _)| name)));
    state.arena.alloc(Arguments { positional, keywords: keywords.into_bump_slice(), spread, spread_keywords })
}

/// `(a, b=default)`
pub fn parameters<'a, E: Failure<'a>>() -> impl Rule<'a, &'a [Parameter<'a>], E> {
    just(Token::OpenParen).ignore_then(custom(|input| {
        let parameter = variable()
            .then(after(Token::Assign, expression()).or_not())
            .map(|(name, default)| Parameter { name, default: default.copied() });
        let list = comma_separated(parameter).then_ignore(just(Token::CloseParen));
        commit(input, list.map_with(|list, matched| check_parameters(&list, matched.state())))
    }))
}

fn check_parameters<'a>(list: &[Parameter<'a>], state: &mut State<'a>) -> &'a [Parameter<'a>] {
    let mut from_first_default = list.iter().skip_while(|parameter| parameter.default.is_none());
    if let Some(Parameter { name, .. }) = from_first_default.find(|parameter| parameter.default.is_none()) {
        state.report(name.span, format!("the parameter `{}` needs a default, since one before it has one", name.name));
    }
    state.errors.extend(first_repeated("parameter", list.iter().map(|parameter| parameter.name)));
    state.arena.alloc_slice_copy(list)
}
