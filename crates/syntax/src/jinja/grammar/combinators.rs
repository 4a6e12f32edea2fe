//! The types that all rules share, and the combinators that chumsky lacks.

use chumsky::error::{EmptyErr, LabelError, RichPattern};
use chumsky::input::{InputRef, MapExtra};
use chumsky::prelude::*;

use super::State;
use crate::Span;
use crate::ast::{Expr, ExprKind, Ident};
use crate::jinja::lexer::Token;

pub type Extra<'a, E> = extra::Full<E, State<'a>, ()>;
pub type Input<'a, 'parse, E> = InputRef<'a, 'parse, &'a [Token], Extra<'a, E>>;
pub type Matched<'a, 'parse, E> = MapExtra<'a, 'parse, &'a [Token], Extra<'a, E>>;
pub type Node<'a> = &'a Expr<'a>;

/// A parser over the tokens of a tag.
pub trait Rule<'a, O, E: Failure<'a>>: Parser<'a, &'a [Token], O, Extra<'a, E>> + Copy {}

impl<'a, O, E: Failure<'a>, P: Parser<'a, &'a [Token], O, Extra<'a, E>> + Copy> Rule<'a, O, E> for P {}

/// Something that could have stood where a tag left the grammar.
#[derive(Clone, PartialEq)]
pub enum Expected {
    Token(Token),
    Described(String),
}

impl Expected {
    /// Describes whatever can continue an expression.
    pub const OPERATOR: &str = "an operator";
}

/// Where a tag left the grammar.
#[derive(Default)]
pub struct Mismatch {
    /// The index of the token that does not fit.
    pub found: usize,
    pub expected: Vec<Expected>,
}

/// An error type that the rules can run with.
pub trait Failure<'a>: chumsky::error::Error<'a, &'a [Token]> + LabelError<'a, &'a [Token], &'static str> + 'a {
    fn into_mismatch(self) -> Mismatch;
}

impl Failure<'_> for EmptyErr {
    fn into_mismatch(self) -> Mismatch {
        Mismatch::default()
    }
}

impl<'a> Failure<'a> for Rich<'a, Token> {
    fn into_mismatch(self) -> Mismatch {
        let expected = self.expected().filter_map(|pattern| match pattern {
            RichPattern::Token(token) => Some(Expected::Token(**token)),
            RichPattern::Label(label) => Some(Expected::Described(label.to_string())),
            _ => None,
        });
        Mismatch { found: self.span().start, expected: expected.collect() }
    }
}

fn failure_here<'a, E: Failure<'a>>(input: &mut Input<'a, '_, E>, expected: Option<&'static str>) -> E {
    let span = input.span_since(&input.cursor());
    <E as LabelError<_, &str>>::expected_found(expected, None, span)
}

/// Runs `rule`, whose failure fails the whole tag: no alternative is parsed afterwards.
///
/// This keeps parsing linear on nested mistakes. Inside `custom` it also lets a rule refer to itself without a box,
/// and hides the rule's type from those that use it, which keeps the build quick. The failure is kept in the state,
/// since `custom` would rank it as if it stood at the rule's start.
pub fn commit<'a, O, E: Failure<'a>>(input: &mut Input<'a, '_, E>, rule: impl Rule<'a, O, E>) -> Result<O, E> {
    if input.state().mismatch.is_none() {
        match input.parse(rule) {
            Ok(output) => return Ok(output),
            Err(failure) => drop(input.state().mismatch.get_or_insert_with(|| failure.into_mismatch())),
        }
    }
    Err(failure_here(input, None))
}

/// As [`commit`], for a rule that contains itself: moves to a new stack if this one is nearly used up.
pub fn commit_nested<'a, O, E: Failure<'a>>(input: &mut Input<'a, '_, E>, rule: impl Rule<'a, O, E>) -> Result<O, E> {
    crate::depth::with_stack(|| commit(input, rule))
}

/// `first`, after which `rest` must follow.
pub fn after<'a, O, E: Failure<'a>>(first: Token, rest: impl Rule<'a, O, E>) -> impl Rule<'a, O, E> {
    just(first).ignore_then(custom(move |input| commit(input, rest)))
}

/// One token that `classify` accepts.
pub fn token<'a, O, E: Failure<'a>>(
    description: &'static str,
    classify: impl Fn(Token) -> Option<O> + Copy,
) -> impl Rule<'a, O, E> {
    custom(move |input| {
        let output = input.peek().and_then(classify).ok_or_else(|| failure_here(input, Some(description)))?;
        input.skip();
        Ok(output)
    })
}

/// Looks at the next token without taking it.
pub fn ahead<'a, E: Failure<'a>>(
    description: &'static str,
    fits: impl Fn(Token) -> bool + Copy,
) -> impl Rule<'a, (), E> {
    custom(
        move |input| if input.peek().is_some_and(fits) { Ok(()) } else { Err(failure_here(input, Some(description))) },
    )
}

/// Whether `token` is there.
pub fn flag<'a, E: Failure<'a>>(token: Token) -> impl Rule<'a, bool, E> {
    just(token).or_not().map(|found| found.is_some())
}

/// The place in the source of what a rule matched.
pub fn span_of<'a, E: Failure<'a>>(matched: &mut Matched<'a, '_, E>) -> Span {
    let tokens = matched.span();
    matched.state().span(tokens)
}

/// An expression that covers what a rule matched.
pub fn node<'a, E: Failure<'a>>(kind: ExprKind<'a>, matched: &mut Matched<'a, '_, E>) -> Node<'a> {
    let span = span_of(matched);
    matched.state().expr(kind, span)
}

pub fn ident<'a, O, E: Failure<'a>>(_: O, matched: &mut Matched<'a, '_, E>) -> Ident<'a> {
    let span = span_of(matched);
    Ident { name: matched.state().text(span), span }
}

/// Any identifier.
pub fn word<'a, E: Failure<'a>>() -> impl Rule<'a, Ident<'a>, E> {
    token("a name", |token| token.is_word().then_some(())).map_with(ident)
}

/// An identifier that can be assigned to.
pub fn variable<'a, E: Failure<'a>>() -> impl Rule<'a, Ident<'a>, E> {
    token("a variable name", |token| token.is_variable().then_some(())).map_with(ident)
}

/// Items with commas between them, and none at the end.
pub fn comma_separated<'a, O, E: Failure<'a>>(item: impl Rule<'a, O, E>) -> impl Rule<'a, Vec<O>, E> {
    item.separated_by(just(Token::Comma)).collect()
}

/// Items with commas between them, up to and including `closer`. A comma may follow the last.
pub fn listed_until<'a, O, E: Failure<'a>>(closer: Token, item: impl Rule<'a, O, E>) -> impl Rule<'a, Vec<O>, E> {
    item.separated_by(just(Token::Comma)).allow_trailing().collect().then_ignore(just(closer))
}

/// One item, or several that `join` makes a tuple of. A last comma is allowed only at the end of a tag or parenthesis.
pub fn tuple<'a, O, E: Failure<'a>>(
    item: impl Rule<'a, O, E>,
    join: fn(Vec<O>, Span, &State<'a>) -> O,
) -> impl Rule<'a, O, E> {
    let at_end = select! { Token::End | Token::CloseParen => None }.rewind();
    let further = after(Token::Comma, item.map(Some).or(at_end)).repeated().collect::<Vec<_>>();
    item.then(further).map_with(move |(first, further), matched| {
        if further.is_empty() {
            return first;
        }
        let items = std::iter::once(first).chain(further.into_iter().flatten()).collect();
        join(items, span_of(matched), matched.state())
    })
}
