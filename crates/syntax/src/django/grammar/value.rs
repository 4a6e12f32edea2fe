//! A value: a string, a number or a variable, then any filters, each with at most one argument.

use chumsky::error::Cheap;
use chumsky::prelude::*;

use crate::ast::Ident;
use crate::django::words::{is_name_character, part};
use crate::text::is_space;

pub struct Value<'a> {
    pub first: Term<'a>,
    pub filters: Vec<Filter<'a>>,
}

pub struct Filter<'a> {
    pub name: Ident<'a>,
    pub argument: Option<Term<'a>>,
}

#[derive(Clone, Copy)]
pub enum Term<'a> {
    /// A string, with its quotes.
    Quoted(Ident<'a>),
    /// The string in `_("...")`.
    Translated(Ident<'a>),
    /// A number, or a variable with its attributes.
    Bare(Ident<'a>),
}

trait Rule<'a, O>: Parser<'a, &'a str, O, extra::Err<Cheap>> + Copy {}

impl<'a, O, P: Parser<'a, &'a str, O, extra::Err<Cheap>> + Copy> Rule<'a, O> for P {}

/// Parses all of `word` as a value, or else returns the part of it from the first character that does not fit.
pub fn parse_value(word: Ident<'_>) -> Result<Value<'_>, Ident<'_>> {
    let filters = pipe().ignore_then(filter(word)).repeated().collect();
    parse(term(word).then(filters).map(|(first, filters)| Value { first, filters }), word)
}

/// As [`parse_value`], for filters with no value before them.
pub fn parse_filters(word: Ident<'_>) -> Result<Vec<Filter<'_>>, Ident<'_>> {
    parse(filter(word).separated_by(pipe()).at_least(1).collect(), word)
}

fn parse<'a, O>(rule: impl Rule<'a, O>, word: Ident<'a>) -> Result<O, Ident<'a>> {
    let rest = |errors: Vec<Cheap>| part(word, errors.first().map_or(0, |error| error.span().start)..word.name.len());
    rule.parse(word.name).into_result().map_err(rest)
}

/// The part of `word` that `rule` matches.
fn matched<'a, O>(word: Ident<'a>, rule: impl Rule<'a, O>) -> impl Rule<'a, Ident<'a>> {
    rule.to_span().map(move |bytes: SimpleSpan| part(word, bytes.into_range()))
}

fn character<'a>(fits: impl Fn(char) -> bool + Copy) -> impl Rule<'a, ()> {
    chumsky::primitive::select(move |found, _| fits(found).then_some(()))
}

fn pipe<'a>() -> impl Rule<'a, char> {
    just('|').padded_by(character(is_space).repeated())
}

fn filter<'a>(word: Ident<'a>) -> impl Rule<'a, Filter<'a>> {
    let name = matched(word, character(is_name_character).repeated().at_least(1));
    name.then(just(':').ignore_then(term(word)).or_not()).map(|(name, argument)| Filter { name, argument })
}

fn term<'a>(word: Ident<'a>) -> impl Rule<'a, Term<'a>> {
    let string = matched(word, quoted('"').or(quoted('\'')));
    let path = character(|found| is_name_character(found) || found == '.').repeated().at_least(1);
    let signed_number = one_of("+-")
        .ignore_then(character(|found| found.is_ascii_digit()))
        .ignore_then(character(|found| matches!(found, '0'..='9' | '.' | 'e')).repeated());
    choice((
        string.map(Term::Quoted),
        string.delimited_by(just("_("), just(')')).map(Term::Translated),
        matched(word, path.or(signed_number)).map(Term::Bare),
    ))
}

fn quoted<'a>(quote: char) -> impl Rule<'a, ()> {
    let escape = just('\\').then(any()).ignored();
    character(move |found| found != quote && found != '\\').or(escape).repeated().padded_by(just(quote))
}
