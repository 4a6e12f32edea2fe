//! Expressions, from the loosest binding to the tightest. Only brackets recurse; all chains are loops.

use chumsky::prelude::*;

use super::State;
use super::arguments::arguments;
use super::combinators::{
    Expected, Failure, Matched, Node, Rule, after, ahead, comma_separated, commit, commit_nested, flag, node, span_of,
    token, tuple, word,
};
use super::operators::{chain, logical_operator, value_operator};
use super::primary::{primary, single_token};
use crate::Span;
use crate::ast::{Application, Arguments, Expr, ExprKind, Ident, Literal, Sign};
use crate::jinja::lexer::Token;

fn expression_ahead<'a, E: Failure<'a>>() -> impl Rule<'a, (), E> {
    ahead("an expression", |token| token.starts_primary() || matches!(token, Token::Minus | Token::Plus))
}

fn tuple_node<'a>(items: Vec<Node<'a>>, span: Span, state: &State<'a>) -> Node<'a> {
    state.expr(ExprKind::Tuple(state.exprs(&items)), span)
}

/// An expression, or a tuple without parentheses.
pub fn expressions<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    expression_ahead().ignore_then(custom(|input| commit(input, tuple(expression(), tuple_node))))
}

/// As [`expressions`], but leaves an `if` to the statement.
pub fn unconditional_expressions<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    custom(|input| commit(input, tuple(expression_ahead().ignore_then(logic()), tuple_node)))
}

pub fn expression<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    expression_ahead().ignore_then(custom(|input| commit_nested(input, conditional())))
}

fn conditional<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    let clause = after(Token::If, logic().then(after(Token::Else, logic()).or_not()));
    logic().then(clause.repeated().collect::<Vec<_>>()).map_with(|(first, clauses), matched| {
        if clauses.is_empty() { first } else { nest_conditionals(first, clauses, matched.state()) }
    })
}

/// An `if` without `else` applies to the value just before it, while an `else` takes all that follows.
fn nest_conditionals<'a>(first: Node<'a>, clauses: Vec<(Node<'a>, Option<Node<'a>>)>, state: &State<'a>) -> Node<'a> {
    let build = |then: Node<'a>, test: Node<'a>, otherwise: Option<Node<'a>>| {
        state.expr(ExprKind::Conditional { test, then, otherwise }, then.span.to(otherwise.unwrap_or(test).span))
    };
    let mut awaiting_else = Vec::new();
    let mut value = first;
    for (test, otherwise) in clauses {
        match otherwise {
            Some(next) => awaiting_else.push((std::mem::replace(&mut value, next), test)),
            None => value = build(value, test, None),
        }
    }
    awaiting_else.into_iter().rfold(value, |otherwise, (then, test)| build(then, test, Some(otherwise)))
}

fn logic<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    custom(|input| commit(input, chain(negation(), logical_operator())))
}

fn negation<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    custom(|input| {
        let not = token("an expression", |token| (token == Token::Not).then_some(()));
        let comparison = chain(operand(), value_operator());
        commit(input, not.repeated().foldr_with(comparison, |(), inner, matched| node(ExprKind::Not(inner), matched)))
    })
}

/// A sign binds more tightly than a filter: `-x|abs` is `(-x)|abs`.
fn operand<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    custom(|input| {
        let sign = token("an expression", |token| match token {
            Token::Minus => Some(Sign::Minus),
            Token::Plus => Some(Sign::Plus),
            _ => None,
        });
        let signed =
            sign.repeated().foldr_with(postfixed(), |sign, inner, matched| node(ExprKind::Sign(sign, inner), matched));
        let suffix = ahead(Expected::OPERATOR, |token| matches!(token, Token::Pipe | Token::Is | Token::OpenParen))
            .ignore_then(custom(|input| commit(input, choice((after(Token::Pipe, filter()), test(), call())))));
        commit(input, signed.foldl_with(suffix.repeated(), Suffix::apply))
    })
}

fn postfixed<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    let suffix = ahead(Expected::OPERATOR, |token| matches!(token, Token::Dot | Token::OpenBracket | Token::OpenParen))
        .ignore_then(custom(|input| commit(input, choice((dotted(), subscript(), call())))));
    primary().foldl_with(suffix.repeated(), Suffix::apply)
}

/// `a|b(c)` in a tag, applied to the output of the tag's body.
pub fn filters_of_body<'a, E: Failure<'a>>() -> impl Rule<'a, Node<'a>, E> {
    custom(|input| {
        let first =
            filter().map_with(|filter, matched| Suffix::apply(node(ExprKind::Captured, matched), filter, matched));
        commit(input, first.foldl_with(after(Token::Pipe, filter()).repeated(), Suffix::apply))
    })
}

/// What can follow a value and make a new one of it.
#[derive(Clone, Copy)]
enum Suffix<'a> {
    Attribute(&'a str),
    Item(Node<'a>),
    Slice(&'a [Expr<'a>; 3]),
    Call(&'a Arguments<'a>),
    Filter(&'a Ident<'a>, Option<&'a Arguments<'a>>),
    Test { negated: bool, name: &'a Ident<'a>, arguments: Option<&'a Arguments<'a>> },
}

impl<'a> Suffix<'a> {
    fn apply<E: Failure<'a>>(object: Node<'a>, suffix: Suffix<'a>, matched: &mut Matched<'a, '_, E>) -> Node<'a> {
        let span = span_of(matched);
        let state = matched.state();
        let application = |&name, arguments: Option<&Arguments<'a>>| {
            state.arena.alloc(Application { name, input: *object, arguments: arguments.copied().unwrap_or_default() })
        };
        let kind = match suffix {
            Suffix::Attribute(name) => ExprKind::Attribute { object, name },
            Suffix::Item(key) => ExprKind::Item { object, key },
            Suffix::Slice(bounds) => ExprKind::Slice { object, bounds },
            Suffix::Call(arguments) => ExprKind::Call { callee: object, arguments },
            Suffix::Filter(name, arguments) => ExprKind::Filter(application(name, arguments)),
            Suffix::Test { negated, name, arguments } => {
                let test = ExprKind::Test(application(name, arguments));
                if negated { ExprKind::Not(state.expr(test, span)) } else { test }
            }
        };
        state.expr(kind, span)
    }
}

fn dotted<'a, E: Failure<'a>>() -> impl Rule<'a, Suffix<'a>, E> {
    let attribute = word().map(|name| Suffix::Attribute(name.name));
    let index = ahead("an index", |token| token == Token::Integer).ignore_then(single_token()).map(Suffix::Item);
    just(Token::Dot).ignore_then(attribute.or(index))
}

fn call<'a, E: Failure<'a>>() -> impl Rule<'a, Suffix<'a>, E> {
    arguments().map(Suffix::Call)
}

/// `[key]`, `[a, b]` or `[start:stop:step]`. Jinja2 parses a slice inside a tuple too, but cannot compile it.
fn subscript<'a, E: Failure<'a>>() -> impl Rule<'a, Suffix<'a>, E> {
    let bound = after(Token::Colon, expression().or_not());
    let content = comma_separated(expression()).then(bound.then(bound.or_not()).or_not());
    content.delimited_by(just(Token::OpenBracket), just(Token::CloseBracket)).map_with(|(keys, bounds), matched| {
        let span = span_of(matched);
        let state = matched.state();
        match (keys.as_slice(), bounds) {
            (&[key], None) => Suffix::Item(key),
            (_, None) => Suffix::Item(tuple_node(keys, span, state)),
            (starts, Some((stop, step))) => {
                if starts.len() > 1 {
                    state.report(span, "a slice cannot be part of a tuple");
                }
                let none = Expr { kind: ExprKind::Literal(Literal::None), span };
                let bounds = [starts.first().copied(), stop, step.flatten()];
                Suffix::Slice(state.arena.alloc(bounds.map(|bound| bound.copied().unwrap_or(none))))
            }
        }
    })
}

/// The name of a filter or a test, which may have dots in it.
fn dotted_name<'a, E: Failure<'a>>(description: &'static str) -> impl Rule<'a, &'a Ident<'a>, E> {
    let further = after(Token::Dot, word().map(|part| part.name)).repeated().collect::<Vec<_>>();
    ahead(description, Token::is_word).ignore_then(word()).then(further).map_with(|(first, further), matched| {
        let (span, arena) = (span_of(matched), matched.state().arena);
        let name = match further.as_slice() {
            [] => first.name,
            _ => arena.alloc_str(&format!("{}.{}", first.name, further.join("."))),
        };
        &*arena.alloc(Ident { name, span })
    })
}

fn filter<'a, E: Failure<'a>>() -> impl Rule<'a, Suffix<'a>, E> {
    dotted_name("a filter name").then(arguments().or_not()).map(|(name, arguments)| Suffix::Filter(name, arguments))
}

/// A test may take one argument without parentheses. Even `if` and `in` are read as that argument, as in Jinja2.
fn test<'a, E: Failure<'a>>() -> impl Rule<'a, Suffix<'a>, E> {
    let starts_argument =
        |token: Token| token.starts_primary() && !matches!(token, Token::Else | Token::Or | Token::And);
    let bare_argument = ahead(Expected::OPERATOR, starts_argument).ignore_then(custom(|input| {
        let argument =
            commit(input, ahead("the test's argument", |token| token != Token::Is).ignore_then(postfixed()))?;
        let positional = std::slice::from_ref(argument);
        Ok(&*input.state().arena.alloc(Arguments { positional, ..Arguments::default() }))
    }));
    let rest = flag(Token::Not).then(dotted_name("a test name")).then(arguments().or(bare_argument).or_not());
    after(Token::Is, rest).map(|((negated, name), arguments)| Suffix::Test { negated, name, arguments })
}
