//! The statements that use another template, each after its keyword.

use chumsky::prelude::*;

use super::combinators::{Failure, Rule, after, variable};
use super::expression::expression;
use crate::ast::{ImportedName, StmtKind};
use crate::jinja::lexer::Token;

/// `with context` or `without context`
fn context<'a, E: Failure<'a>>() -> impl Rule<'a, bool, E> {
    just(Token::With).to(true).or(just(Token::Without).to(false)).then_ignore(just(Token::Context))
}

pub fn include<'a, E: Failure<'a>>() -> impl Rule<'a, StmtKind<'a>, E> {
    let ignore_missing = after(Token::Ignore, just(Token::Missing)).or_not();
    expression().then(ignore_missing).then(context().or_not()).map(|((template, ignore), context)| StmtKind::Include {
        template,
        ignore_missing: ignore.is_some(),
        with_context: context.unwrap_or(true),
    })
}

pub fn import<'a, E: Failure<'a>>() -> impl Rule<'a, StmtKind<'a>, E> {
    expression().then(after(Token::As, variable())).then(context().or_not()).map(|((template, target), context)| {
        StmtKind::Import { template, target, with_context: context.unwrap_or(false) }
    })
}

/// `with context` may stand wherever a name could, and ends the list.
pub fn from_import<'a, E: Failure<'a>>() -> impl Rule<'a, StmtKind<'a>, E> {
    let name = context().not().ignore_then(variable()).then(after(Token::As, variable()).or_not());
    let names = name.separated_by(just(Token::Comma)).at_least(1).collect::<Vec<_>>();
    let final_context = just(Token::Comma).or_not().ignore_then(context()).or_not();
    let list = context().map(|context| (Vec::new(), Some(context))).or(names.then(final_context));
    expression().then_ignore(just(Token::Import)).then(list).map_with(|(template, (names, context)), matched| {
        let state = matched.state();
        for (name, _) in names.iter().filter(|(name, _)| name.name.starts_with('_')) {
            state.report(
                name.span,
                format!("`{}` cannot be imported: a leading underscore makes it private", name.name),
            );
        }
        let names = names.into_iter().map(|(name, alias)| ImportedName { name, alias: alias.unwrap_or(name) });
        let names = state.arena.alloc_slice_fill_iter(names);
        StmtKind::FromImport { template, names, with_context: context.unwrap_or(false) }
    })
}
