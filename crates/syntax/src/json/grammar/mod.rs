//! The chumsky grammars of a JSON file and of an expression, and what they share.
//!
//! No two alternatives start with the same nested part, so parsing is linear even when it fails. `recursive` moves to a
//! new stack when less than 64 KiB is left, and a level takes at most 25 KiB in a debug build. A nested rule must not
//! run inside `custom`, which ranks its error as if it stood at the rule's start.

mod document;
mod expression;
mod operators;

use chumsky::error::{LabelError, RichPattern};
use chumsky::prelude::*;

pub use document::parse_document;
pub use expression::{ExpressionGrammar, Lookups};

use super::lexer::{Kind, Token};
use crate::error::{one_of, quote};
use crate::{Error, Span};

type Extra<'t, 'a> = extra::Err<Rich<'t, Token<'a>>>;

/// A parser over tokens that live for `'t`, of a source that lives for `'a`.
trait Rule<'t, 'a: 't, O>: Parser<'t, &'t [Token<'a>], O, Extra<'t, 'a>> + Clone {}

impl<'t, 'a: 't, O, P: Parser<'t, &'t [Token<'a>], O, Extra<'t, 'a>> + Clone> Rule<'t, 'a, O> for P {}

/// Describes whatever can continue an expression.
const OPERATOR: &str = "an operator";
/// Stands for the description that the last token carries.
const END: &str = "the end";

/// One token that `classify` accepts.
fn token<'t, 'a: 't, O>(
    description: &'static str,
    classify: impl Fn(Token<'a>) -> Option<O> + Copy,
) -> impl Rule<'t, 'a, O> {
    custom(move |input| match input.peek().and_then(classify) {
        Some(output) => {
            input.skip();
            Ok(output)
        }
        None => {
            let span = input.span_since(&input.cursor());
            Err(LabelError::<&[Token], &str>::expected_found([description], None, span))
        }
    })
}

/// The symbol `text`, which an error lists as `description`.
fn described<'t, 'a: 't>(text: &'static str, description: &'static str) -> impl Rule<'t, 'a, Span> {
    token(description, move |token| (token.kind == Kind::Symbol(text)).then_some(token.span))
}

fn symbol<'t, 'a: 't>(text: &'static str) -> impl Rule<'t, 'a, Span> {
    described(text, text)
}

/// `opener`, items with commas between them, and `closer`.
fn listed<'t, 'a: 't, O>(
    opener: impl Rule<'t, 'a, Span>,
    item: impl Rule<'t, 'a, O>,
    closer: &'static str,
) -> impl Rule<'t, 'a, (Vec<O>, Span)> {
    let items = item.separated_by(symbol(",")).collect();
    opener.then(items).then(symbol(closer)).map(|((start, items), end)| (items, start.to(end)))
}

/// Parses all of `tokens`, the last of which is their end.
fn run<'t, 'a: 't, O>(rule: impl Rule<'t, 'a, O>, tokens: &'t [Token<'a>]) -> Result<O, Error> {
    let end = token(END, |token| matches!(token.kind, Kind::End(_)).then_some(()));
    rule.then_ignore(end).parse(tokens).into_result().map_err(|failures| explain(&failures[0], tokens))
}

fn explain(failure: &Rich<Token>, tokens: &[Token]) -> Error {
    let index = failure.span().start.min(tokens.len() - 1);
    let mut expected: Vec<String> = Vec::new();
    for pattern in failure.expected() {
        let description = match pattern {
            RichPattern::Label(label) if label == END => describe(tokens[tokens.len() - 1].kind),
            RichPattern::Label(label) if label.contains(' ') => label.to_string(),
            RichPattern::Label(label) => format!("`{label}`"),
            _ => continue,
        };
        if !expected.contains(&description) {
            expected.push(description);
        }
    }
    let found = tokens[index];
    let help = match (tokens[index.saturating_sub(1)].kind, found.kind) {
        (Kind::Symbol(","), Kind::Symbol("]" | "}" | ")")) => Some("remove the comma after the last item"),
        (_, Kind::Symbol("=>")) => Some("a lambda can only be an argument of a function"),
        (_, Kind::Symbol("=")) => Some("compare with `==`"),
        (_, Kind::Name("and" | "or")) => Some("write `&&` for `and`, and `||` for `or`"),
        _ => None,
    };
    let message = format!("expected {}, found {}", one_of(&expected), describe(found.kind));
    Error { help: help.map(String::from), ..Error::new(found.span, message) }
}

fn describe(kind: Kind) -> String {
    match kind {
        Kind::Symbol(text) | Kind::Name(text) => quote(text),
        Kind::String(_) => "a string".into(),
        Kind::Scalar(_) => "a value".into(),
        Kind::End(description) => description.into(),
    }
}
