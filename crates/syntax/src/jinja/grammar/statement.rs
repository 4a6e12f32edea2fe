//! What follows the keyword in each statement's tag.

use chumsky::prelude::*;

use super::arguments::parameters;
use super::combinators::{
    Failure, Input, Node, Rule, after, ahead, comma_separated, commit, flag, node, variable, word,
};
use super::expression::{expression, expressions, filters_of_body, unconditional_expressions};
use super::imports::{from_import, import, include};
use super::primary::string;
use super::target::{set_targets, targets};
use crate::ast::{Binding, Expr, ExprKind, Literal, StmtKind};
use crate::jinja::lexer::Token;
use crate::jinja::tag::{BlockKind, Divider, Header, Keyword, Tag};
use crate::jinja::trans::TransHeader;

pub fn after_keyword<'a, E: Failure<'a>>(keyword: Keyword, input: &mut Input<'a, '_, E>) -> Result<Tag<'a>, E> {
    let statement = match keyword {
        Keyword::Open(kind) => return opening_tag(kind, input),
        Keyword::Close(kind @ BlockKind::Block) => {
            return commit(input, word().or_not()).map(|name| Tag::Close(kind, name));
        }
        Keyword::Close(kind) => return Ok(Tag::Close(kind, None)),
        Keyword::Elif => {
            let test = commit(input, unconditional_expressions().then_ignore(colon()))?;
            return Ok(Tag::Divide(Divider::Elif(Some(test))));
        }
        Keyword::Else => return commit(input, colon()).map(|()| Tag::Divide(Divider::Else)),
        Keyword::Pluralize => {
            return commit(input, word().or_not()).map(|count| Tag::Divide(Divider::Pluralize(count)));
        }
        Keyword::Print => {
            let values = commit(input, comma_separated(expression()))?;
            return Ok(Tag::PrintEach(input.state().exprs(&values)));
        }
        Keyword::Break => StmtKind::Break,
        Keyword::Continue => StmtKind::Continue,
        Keyword::Do => StmtKind::Do(commit(input, expressions())?),
        Keyword::Extends => StmtKind::Extends(commit(input, expression())?),
        Keyword::Include => commit(input, include())?,
        Keyword::Import => commit(input, import())?,
        Keyword::From => commit(input, from_import())?,
        Keyword::Delete => StmtKind::Do(commit(input, delete())?),
        Keyword::Debug | Keyword::Warning => StmtKind::Do(commit(input, log(keyword.spelling()))?),
    };
    Ok(Tag::Statement(statement))
}

fn opening_tag<'a, E: Failure<'a>>(kind: BlockKind, input: &mut Input<'a, '_, E>) -> Result<Tag<'a>, E> {
    let header = match kind {
        BlockKind::If => Header::If(commit(input, unconditional_expressions())?),
        BlockKind::For => commit(input, for_header())?,
        BlockKind::Set => {
            let (target, value) = commit(input, set_targets().then(after(Token::Assign, expressions()).or_not()))?;
            if let Some(&value) = value {
                return Ok(Tag::Statement(StmtKind::Set(input.state().arena.alloc(Binding { target, value }))));
            }
            Header::Set { target, filter: commit(input, after(Token::Pipe, filters_of_body()).or_not())? }
        }
        BlockKind::With => commit(input, with_header())?,
        BlockKind::Block => commit(input, block_header())?,
        BlockKind::Macro => commit(input, macro_header())?,
        BlockKind::Call => commit(input, call_header())?,
        BlockKind::Filter => Header::Filter(commit(input, filters_of_body())?),
        BlockKind::Trans => commit(input, trans_header())?,
        BlockKind::Autoescape => Header::Autoescape(commit(input, expression())?),
        BlockKind::Generation => Header::With(&[]),
    };
    if !matches!(kind, BlockKind::With | BlockKind::Trans) {
        commit(input, colon())?;
    }
    Ok(Tag::Open(kind, input.state().arena.alloc(header)))
}

/// The colon that may end a tag before a body, as in Python. Messages do not offer it.
fn colon<'a, E: Failure<'a>>() -> impl Rule<'a, (), E> {
    select! { Token::Colon => () }.or_not().ignored()
}

fn for_header<'a, E: Failure<'a>>() -> impl Rule<'a, Header<'a>, E> {
    let items = after(Token::In, unconditional_expressions());
    group((targets(), items, after(Token::If, expression()).or_not(), flag(Token::Recursive)))
        .map(|(target, items, filter, recursive)| Header::For { target, items, filter, recursive })
}

fn with_header<'a, E: Failure<'a>>() -> impl Rule<'a, Header<'a>, E> {
    let binding = ahead("a variable name", |token| token != Token::End)
        .ignore_then(targets())
        .then(after(Token::Assign, expression()))
        .map(|(target, &value)| Binding { target, value });
    comma_separated(binding)
        .map_with(|bindings, matched| Header::With(matched.state().arena.alloc_slice_copy(&bindings)))
}

fn block_header<'a, E: Failure<'a>>() -> impl Rule<'a, Header<'a>, E> {
    group((word(), flag(Token::Scoped), flag(Token::Required))).map(|(name, scoped, required)| Header::Block {
        name,
        scoped,
        required,
    })
}

fn macro_header<'a, E: Failure<'a>>() -> impl Rule<'a, Header<'a>, E> {
    variable().then(parameters()).map(|(name, parameters)| Header::Macro { name, parameters })
}

fn call_header<'a, E: Failure<'a>>() -> impl Rule<'a, Header<'a>, E> {
    parameters().or_not().then(expression()).map_with(|(parameters, call), matched| {
        let state = matched.state();
        if let ExprKind::Call { arguments, .. } = call.kind {
            if let Some((name, _)) = arguments.keywords.iter().find(|(name, _)| name.name == "caller") {
                state.report(name.span, "a `call` block passes the keyword argument `caller` itself");
            }
        } else {
            state.report(call.span, "a `call` block needs a call here, such as `dialog(title)`");
        }
        Header::Call { parameters: parameters.unwrap_or_default(), call }
    })
}

/// `"context" trimmed a, b=value`. A colon may stand wherever a variable could, and ends the list.
fn trans_header<'a, E: Failure<'a>>() -> impl Rule<'a, Header<'a>, E> {
    let trimming =
        select! { Token::Trimmed => true, Token::NotTrimmed => false }.then_ignore(just(Token::Assign).not());
    let variables = comma_separated(word().then(after(Token::Assign, expression()).or_not()));
    let list = just(Token::Colon).map(|_| Vec::new()).or(ahead("a name", Token::is_word)
        .ignore_then(variables)
        .then_ignore(just([Token::Comma, Token::Colon]).or_not()));
    group((string().or_not(), trimming.or_not(), list.or_not())).map_with(|(context, trimmed, list), matched| {
        Header::Trans(TransHeader::new(context, trimmed, list.unwrap_or_default(), matched.state()))
    })
}

/// `slots.name`
fn delete<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    word().then(after(Token::Dot, word())).map_with(|(owner, key), matched| {
        let arguments = matched.state().arena.alloc([
            Expr { kind: ExprKind::Name(owner.name), span: owner.span },
            Expr { kind: ExprKind::Literal(Literal::Str(key.name)), span: key.span },
        ]);
        node(ExprKind::Intrinsic { name: "delete", arguments }, matched)
    })
}

/// The value that `debug` or `warning` hands to the host.
fn log<'a, E: Failure<'a>>(name: &'static str) -> impl Rule<'a, Node<'a>, E> {
    expressions().map_with(move |value, matched| {
        node(ExprKind::Intrinsic { name, arguments: std::slice::from_ref(value) }, matched)
    })
}
