//! Expressions, from the loosest binding to the tightest.

use chumsky::prelude::*;

use super::operators::{group, operator};
use super::{Extra, OPERATOR, Rule, described, listed, run, symbol, token};
use crate::ast::{Expr, ExprKind, Ident, Literal};
use crate::build::Builder;
use crate::json::lexer::{Kind, Token};
use crate::json::nodes::{Nodes, SCOPE};
use crate::{Error, Span};

const EXPRESSION: &str = "an expression";

/// What a lookup yields if it misses.
#[derive(Clone, Copy, PartialEq)]
pub enum Lookups {
    Strict,
    /// Null, as in the condition of an action.
    Lenient,
}

/// A loop's array, and the names given to its element and index.
type LoopHeader<'a> = (Expr<'a>, Option<(Ident<'a>, Option<Ident<'a>>)>);

/// The grammar, built once for all the expressions of a file.
pub struct ExpressionGrammar<'a> {
    nodes: Nodes<'a>,
    expression: Boxed<'a, 'a, &'a [Token<'a>], Expr<'a>, Extra<'a, 'a>>,
}

impl<'a> ExpressionGrammar<'a> {
    pub fn new(nodes: Nodes<'a>, lookups: Lookups) -> ExpressionGrammar<'a> {
        let expression = recursive(|inner| conditional(nodes, lookups, inner.boxed())).boxed();
        ExpressionGrammar { nodes, expression }
    }

    pub fn expression(&self, tokens: &[Token<'a>]) -> Result<Expr<'a>, Error> {
        run(self.expression.clone(), self.nodes.0.alloc_slice_copy(tokens))
    }

    /// `items as element, index`
    pub fn loop_header(&self, tokens: &[Token<'a>]) -> Result<LoopHeader<'a>, Error> {
        let keyword = token("as", |token| (token.kind == Kind::Name("as")).then_some(()));
        let names = keyword.ignore_then(name()).then(symbol(",").ignore_then(name()).or_not());
        run(self.expression.clone().then(names.or_not()), self.nodes.0.alloc_slice_copy(tokens))
    }

    /// A lambda that does not yet have the variables around it.
    pub fn lambda(&self, tokens: &[Token<'a>]) -> Result<Expr<'a>, Error> {
        run(lambda(self.nodes, self.expression.clone(), "a lambda"), self.nodes.0.alloc_slice_copy(tokens))
    }
}

fn name<'a>() -> impl Rule<'a, 'a, Ident<'a>> {
    described_name("a name")
}

fn described_name<'a>(description: &'static str) -> impl Rule<'a, 'a, Ident<'a>> {
    token(
        description,
        |Token { kind, span }| if let Kind::Name(name) = kind { Some(Ident { name, span }) } else { None },
    )
}

fn conditional<'a>(
    nodes: Nodes<'a>,
    lookups: Lookups,
    expression: impl Rule<'a, 'a, Expr<'a>> + 'a,
) -> impl Rule<'a, 'a, Expr<'a>> {
    let operand = operand(nodes, lookups, expression.clone()).boxed();
    let rest = operator().then(operand.clone()).repeated().collect::<Vec<_>>();
    let binary = operand.then(rest).map(move |(first, rest)| group(nodes, first, &rest));
    let choices = described("?", OPERATOR).ignore_then(expression.clone()).then_ignore(symbol(":")).then(expression);
    binary.then(choices.or_not()).map(move |(test, choices)| {
        let Some((then, otherwise)) = choices else { return test };
        let span = test.span.to(otherwise.span);
        let [test, then, otherwise] = [nodes.truth(test), then, otherwise].map(|part| &*nodes.0.alloc(part));
        Expr { kind: ExprKind::Conditional { test, then, otherwise: Some(otherwise) }, span }
    })
}

fn operand<'a>(
    nodes: Nodes<'a>,
    lookups: Lookups,
    expression: impl Rule<'a, 'a, Expr<'a>> + 'a,
) -> impl Rule<'a, 'a, Expr<'a>> {
    let arguments = arguments(nodes, expression.clone()).boxed();
    let primary = choice((
        constant(nodes),
        variable_or_call(nodes, arguments.clone()),
        described("(", EXPRESSION)
            .then(expression.clone())
            .then(symbol(")"))
            .map(|((start, inner), end)| Expr { span: start.to(end), ..inner }),
        listed(described("[", EXPRESSION), item(expression.clone()), "]")
            .map(move |(items, span)| array(nodes.at(span), &items)),
        object(nodes, expression.clone()),
    ));
    let postfixed = primary.foldl(suffix(nodes, expression, arguments).repeated(), move |target, suffix| {
        suffix.apply(nodes, lookups, target)
    });
    let prefix = token(EXPRESSION, |token| matches!(token.kind, Kind::Symbol("-" | "!")).then_some(token));
    prefix.repeated().foldr(postfixed, move |prefix, inner| {
        let at = nodes.at(prefix.span.to(inner.span));
        match prefix.kind {
            Kind::Symbol("-") => at.intrinsic("negate", &[inner]),
            _ => at.not(nodes.truth(inner)),
        }
    })
}

fn constant<'a>(nodes: Nodes<'a>) -> impl Rule<'a, 'a, Expr<'a>> {
    token(EXPRESSION, move |Token { kind, span }| match kind {
        Kind::Scalar(value) => Some(nodes.at(span).literal(value)),
        Kind::String(text) => Some(nodes.own_text(text, span)),
        _ => None,
    })
}

fn variable_or_call<'a>(nodes: Nodes<'a>, arguments: impl Rule<'a, 'a, Expr<'a>>) -> impl Rule<'a, 'a, Expr<'a>> {
    described_name(EXPRESSION).then(arguments_of_name(arguments)).map(move |(Ident { name, span }, arguments)| {
        let at = nodes.at(arguments.map_or(span, |arguments| span.to(arguments.span)));
        match arguments {
            None => at.intrinsic("variable", &[at.name(SCOPE), at.string(name)]),
            Some(arguments) => at.intrinsic("call_function", &[at.name(SCOPE), at.string(name), arguments]),
        }
    })
}

/// What can follow a value and make a new one of it.
#[derive(Clone, Copy)]
enum Suffix<'a> {
    Lookup { guarded: bool, key: Expr<'a>, end: Span },
    Method { guarded: bool, name: &'a str, arguments: Expr<'a> },
    Call(Expr<'a>),
}

impl<'a> Suffix<'a> {
    fn apply(self, nodes: Nodes<'a>, lookups: Lookups, target: Expr<'a>) -> Expr<'a> {
        let is_lenient = |guarded: bool| guarded || lookups == Lookups::Lenient;
        let up_to = |end| nodes.at(target.span.to(end));
        match self {
            Suffix::Lookup { guarded, key, end } => {
                up_to(end).intrinsic(if is_lenient(guarded) { "lookup_or_null" } else { "lookup" }, &[target, key])
            }
            Suffix::Method { guarded, name, arguments } => {
                let at = up_to(arguments.span);
                let lenient = at.literal(Literal::Bool(is_lenient(guarded)));
                at.intrinsic("call_method", &[at.name(SCOPE), target, at.string(name), arguments, lenient])
            }
            Suffix::Call(arguments) => {
                let at = up_to(arguments.span);
                at.intrinsic("call_value", &[at.name(SCOPE), target, arguments])
            }
        }
    }
}

fn suffix<'a>(
    nodes: Nodes<'a>,
    expression: impl Rule<'a, 'a, Expr<'a>>,
    arguments: impl Rule<'a, 'a, Expr<'a>>,
) -> impl Rule<'a, 'a, Suffix<'a>> {
    let is_guarded = |plain, guarded| described(plain, OPERATOR).to(false).or(described(guarded, OPERATOR).to(true));
    let dotted = is_guarded(".", "?.").then(name()).then(arguments_of_name(arguments.clone()));
    let dotted = dotted.map(move |((guarded, Ident { name, span }), arguments)| match arguments {
        Some(arguments) => Suffix::Method { guarded, name, arguments },
        None => Suffix::Lookup { guarded, key: nodes.at(span).string(name), end: span },
    });
    let indexed = is_guarded("[", "?[").then(expression).then(symbol("]"));
    let indexed = indexed.map(|((guarded, key), end)| Suffix::Lookup { guarded, key, end });
    choice((dotted, indexed, arguments.map(Suffix::Call)))
}

/// The arguments after a name, if a parenthesis follows it. Wrong ones fail the name too: were they left, they would be
/// parsed again as a suffix, which doubles the time at each level.
fn arguments_of_name<'a>(arguments: impl Rule<'a, 'a, Expr<'a>>) -> impl Rule<'a, 'a, Option<Expr<'a>>> {
    let no_parenthesis = token(OPERATOR, |token| (token.kind != Kind::Symbol("(")).then_some(None)).rewind();
    no_parenthesis.or(arguments.map(Some))
}

/// An element of an array or an argument.
#[derive(Clone, Copy)]
struct Item<'a> {
    is_spread: bool,
    value: Expr<'a>,
}

fn item<'a>(value: impl Rule<'a, 'a, Expr<'a>>) -> impl Rule<'a, 'a, Item<'a>> {
    described("...", EXPRESSION).or_not().then(value).map(|(dots, value)| Item { is_spread: dots.is_some(), value })
}

fn array<'a>(at: Builder<'a>, items: &[Item<'a>]) -> Expr<'a> {
    if items.iter().all(|item| !item.is_spread) {
        return at.list(&items.iter().map(|item| item.value).collect::<Vec<_>>());
    }
    let as_array = |item: &Item<'a>| if item.is_spread { item.value } else { at.list(&[item.value]) };
    at.intrinsic("spread_arrays", &[at.list(&items.iter().map(as_array).collect::<Vec<_>>())])
}

/// The arguments of a call, as an array.
fn arguments<'a>(nodes: Nodes<'a>, expression: impl Rule<'a, 'a, Expr<'a>>) -> impl Rule<'a, 'a, Expr<'a>> {
    let closure = lambda(nodes, expression.clone(), EXPRESSION).map(move |lambda| {
        let at = nodes.at(lambda.span);
        at.intrinsic("closure", &[at.name(SCOPE), lambda])
    });
    listed(described("(", OPERATOR), item(closure.or(expression)), ")")
        .map(move |(items, span)| array(nodes.at(span), &items))
}

/// The names of the parameters, then the body as a function of the scope that binds them.
fn lambda<'a>(
    nodes: Nodes<'a>,
    body: impl Rule<'a, 'a, Expr<'a>>,
    description: &'static str,
) -> impl Rule<'a, 'a, Expr<'a>> {
    let single = described_name(description).map(|name| (vec![name], name.span));
    let parameters = single.or(listed(described("(", description), described_name(description), ")"));
    parameters.then_ignore(described("=>", OPERATOR)).then(body).map(move |((names, start), body)| {
        let at = nodes.at(start.to(body.span));
        let names = names.iter().map(|name| at.string(name.name));
        at.tuple(&names.chain([nodes.function_of_scope(body, at.span)]).collect::<Vec<_>>())
    })
}

fn object<'a>(nodes: Nodes<'a>, expression: impl Rule<'a, 'a, Expr<'a>>) -> impl Rule<'a, 'a, Expr<'a>> {
    let key = token("a key", move |Token { kind, span }| match kind {
        Kind::Name(text) | Kind::String(text) => Some(nodes.own_text(text, span)),
        _ => None,
    });
    let key_or_dots = key.then_ignore(symbol(":")).map(Some).or(symbol("...").to(None));
    listed(described("{", EXPRESSION), key_or_dots.then(expression), "}").map(move |(members, span)| {
        let at = nodes.at(span);
        if members.iter().all(|(key, _)| key.is_some()) {
            let parts = members.iter().flat_map(|&(key, value)| key.into_iter().chain([value]));
            return at.dict(&parts.collect::<Vec<_>>());
        }
        let as_object = |&(key, value): &(Option<_>, _)| key.map_or(value, |key| at.dict(&[key, value]));
        at.intrinsic("spread_objects", &[at.list(&members.iter().map(as_object).collect::<Vec<_>>())])
    })
}
