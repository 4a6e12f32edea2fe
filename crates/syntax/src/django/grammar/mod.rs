//! The chumsky grammar. Tags and conditions are parsed from words, and each value from the characters of its word.

pub mod condition;
pub mod tags;
pub mod value;

use chumsky::error::Cheap;
use chumsky::prelude::*;

use crate::ast::Ident;

/// A parser over the words of a tag. Its errors are only places, since a tag's usage explains more than they could.
pub trait Rule<'w, 'a: 'w, O>: Parser<'w, &'w [Ident<'a>], O, extra::Err<Cheap>> + Clone {}

impl<'w, 'a: 'w, O, P: Parser<'w, &'w [Ident<'a>], O, extra::Err<Cheap>> + Clone> Rule<'w, 'a, O> for P {}

/// Parses all of `words`, or else finds the one that does not fit: `None` if they end too early.
pub fn parse<'w, 'a, O>(rule: impl Rule<'w, 'a, O>, words: &'w [Ident<'a>]) -> Result<O, Option<Ident<'a>>> {
    rule.parse(words).into_result().map_err(|errors| words.get(errors.first()?.span().start).copied())
}

/// A word that `classify` accepts.
fn word_as<'w, 'a: 'w, O>(classify: impl Fn(Ident<'a>) -> Option<O> + Clone) -> impl Rule<'w, 'a, O> {
    chumsky::primitive::select(move |word, _| classify(word))
}

fn keyword<'w, 'a: 'w>(spelling: &'static str) -> impl Rule<'w, 'a, Ident<'a>> {
    word_as(move |word| (word.name == spelling).then_some(word))
}

/// Whether the word is there.
fn flag<'w, 'a: 'w>(spelling: &'static str) -> impl Rule<'w, 'a, bool> {
    keyword(spelling).or_not().map(|found| found.is_some())
}
