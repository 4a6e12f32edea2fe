//! What follows the name of each tag. A value stays a word here, since what a missing one means depends on the tag.

use chumsky::prelude::*;

use super::{Rule, flag, keyword, word_as};
use crate::ast::Ident;
use crate::django::words::{is_name_character, part};

/// `name=value`, or the older `value as name`.
#[derive(Clone, Copy)]
pub struct Assignment<'a> {
    pub name: Ident<'a>,
    pub value: Ident<'a>,
}

/// What follows a word that a tag takes at most once, in any order.
#[derive(Clone)]
pub enum Setting<'a> {
    Flag,
    Word(Ident<'a>),
    Assignments(Vec<Assignment<'a>>),
}

/// The settings of a tag, each with the word that names it.
pub struct Settings<'a>(pub Vec<(Ident<'a>, Setting<'a>)>);

impl<'a> Settings<'a> {
    fn get(&self, name: &str) -> Option<&Setting<'a>> {
        self.0.iter().find(|(given, _)| given.name == name).map(|(_, setting)| setting)
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn word(&self, name: &str) -> Option<Ident<'a>> {
        if let Setting::Word(word) = self.get(name)? { Some(*word) } else { None }
    }

    pub fn assignments(&self, name: &str) -> &[Assignment<'a>] {
        if let Some(Setting::Assignments(assignments)) = self.get(name) { assignments } else { &[] }
    }
}

pub fn word<'w, 'a: 'w>() -> impl Rule<'w, 'a, Ident<'a>> {
    any()
}

/// `as name`
pub fn target<'w, 'a: 'w>() -> impl Rule<'w, 'a, Ident<'a>> {
    keyword("as").ignore_then(word())
}

/// A word, and perhaps `as name`.
pub fn word_and_target<'w, 'a: 'w>() -> impl Rule<'w, 'a, (Ident<'a>, Option<Ident<'a>>)> {
    word().then(target().or_not())
}

/// Any words up to `ending`, which is the last thing in the tag.
fn words_before<'w, 'a: 'w, O>(least: usize, ending: impl Rule<'w, 'a, O>) -> impl Rule<'w, 'a, Vec<Ident<'a>>> {
    word().and_is(ending.then(end()).not()).repeated().at_least(least).collect()
}

/// Any words, and perhaps `as name`.
pub fn words_and_target<'w, 'a: 'w>() -> impl Rule<'w, 'a, (Vec<Ident<'a>>, Option<Ident<'a>>)> {
    words_before(0, target()).then(target().or_not())
}

/// Reads a word as `name=value`.
pub fn as_assignment(word: Ident<'_>) -> Option<Assignment<'_>> {
    let (name, value) = word.name.split_once('=')?;
    let is_assignment = !name.is_empty() && !value.is_empty() && name.chars().all(is_name_character);
    is_assignment
        .then(|| Assignment { name: part(word, 0..name.len()), value: part(word, name.len() + 1..word.name.len()) })
}

fn assignments<'w, 'a: 'w>() -> impl Rule<'w, 'a, Vec<Assignment<'a>>> {
    word_as(as_assignment).repeated().at_least(1).collect()
}

/// `a=1 b=2`, or `1 as a and 2 as b`.
pub fn assignments_in_either_style<'w, 'a: 'w>() -> impl Rule<'w, 'a, Vec<Assignment<'a>>> {
    let older = word().then(target()).map(|(value, name)| Assignment { name, value });
    assignments().or(older.separated_by(keyword("and")).at_least(1).allow_trailing().collect())
}

fn settings<'w, 'a: 'w>(setting: impl Rule<'w, 'a, (Ident<'a>, Setting<'a>)>) -> impl Rule<'w, 'a, Settings<'a>> {
    setting.repeated().collect().map(Settings)
}

fn flag_setting<'w, 'a: 'w>(name: &'static str) -> impl Rule<'w, 'a, (Ident<'a>, Setting<'a>)> {
    keyword(name).map(|name| (name, Setting::Flag))
}

pub fn autoescape<'w, 'a: 'w>() -> impl Rule<'w, 'a, bool> {
    keyword("on").to(true).or(keyword("off").to(false))
}

pub struct ForHeader<'a> {
    /// The words that hold the names and the commas between them.
    pub names: Vec<Ident<'a>>,
    pub items: Ident<'a>,
    pub reversed: bool,
}

pub fn for_header<'w, 'a: 'w>() -> impl Rule<'w, 'a, ForHeader<'a>> {
    let items = word().and_is(keyword("reversed").then(end()).not());
    let source = keyword("in").ignore_then(items).then(flag("reversed"));
    words_before(1, source.clone()).then(source).map(|(names, (items, reversed))| ForHeader { names, items, reversed })
}

pub enum Cycle<'a> {
    /// The next value of an earlier cycle with this name.
    Again(Ident<'a>),
    /// `silent` is only ever set with a name.
    New { values: Vec<Ident<'a>>, name: Option<Ident<'a>>, silent: bool },
}

pub fn cycle<'w, 'a: 'w>() -> impl Rule<'w, 'a, Cycle<'a>> {
    let named = words_before(1, target().then(word().or_not()))
        .then(target())
        .then(flag("silent"))
        // In Django a lone value cannot be named, unless it is silent: `a as b` cycles through three variables.
        .filter(|((values, _), silent)| values.len() > 1 || *silent)
        .map(|((values, name), silent)| Cycle::New { values, name: Some(name), silent });
    let wrong_flag = word().then(target()).then(word()).then(end());
    let unnamed = word().and_is(wrong_flag.not()).repeated().at_least(2).collect();
    let unnamed = unnamed.map(|values| Cycle::New { values, name: None, silent: false });
    choice((named, unnamed, word().map(Cycle::Again)))
}

/// The template, and the settings `with` and `only`.
pub fn include<'w, 'a: 'w>() -> impl Rule<'w, 'a, (Ident<'a>, Settings<'a>)> {
    word().then(settings(keyword("with").then(assignments().map(Setting::Assignments)).or(flag_setting("only"))))
}

/// The libraries, or else what to take and the library that it is `from`.
pub fn load<'w, 'a: 'w>() -> impl Rule<'w, 'a, (Vec<Ident<'a>>, Option<Ident<'a>>)> {
    let source = keyword("from").ignore_then(word());
    words_before(1, source.clone()).then(source.or_not()).or(empty().to((Vec::new(), None)))
}

/// The count, the unit (`w`, `p` or `b`), and whether the text is random from the start.
pub fn lorem<'w, 'a: 'w>() -> impl Rule<'w, 'a, ((Option<Ident<'a>>, Option<Ident<'a>>), bool)> {
    let ending = choice((keyword("w"), keyword("p"), keyword("b"))).or_not().then(flag("random"));
    let count = word().and_is(ending.clone().then(end()).not()).or_not();
    count.then(ending).map(|(count, (unit, random))| ((count, unit), random))
}

/// The items, the key, and the name of the result.
pub fn regroup<'w, 'a: 'w>() -> impl Rule<'w, 'a, (Ident<'a>, Ident<'a>, Ident<'a>)> {
    group((word(), keyword("by").ignore_then(word()), target()))
}

/// The text that `templatetag` prints.
pub fn delimiter<'w, 'a: 'w>() -> impl Rule<'w, 'a, &'static str> {
    word_as(|word| match word.name {
        "openblock" => Some("{%"),
        "closeblock" => Some("%}"),
        "openvariable" => Some("{{"),
        "closevariable" => Some("}}"),
        "openbrace" => Some("{"),
        "closebrace" => Some("}"),
        "opencomment" => Some("{#"),
        "closecomment" => Some("#}"),
        _ => None,
    })
}

/// The value, the maximum and the width, and perhaps `as name`.
pub fn width_ratio<'w, 'a: 'w>() -> impl Rule<'w, 'a, ([Ident<'a>; 3], Option<Ident<'a>>)> {
    word().repeated().collect_exactly().then(target().or_not())
}

/// The message, and the settings `noop`, `context` and `as`.
pub fn translate<'w, 'a: 'w>() -> impl Rule<'w, 'a, (Ident<'a>, Settings<'a>)> {
    let context = word_as(|word| (!matches!(word.name, "as" | "noop")).then_some(Setting::Word(word)));
    let name = word().map(Setting::Word);
    word().then(settings(choice((flag_setting("noop"), keyword("context").then(context), keyword("as").then(name)))))
}

/// The settings `with`, `count`, `context`, `asvar` and `trimmed`.
pub fn block_translate<'w, 'a: 'w>() -> impl Rule<'w, 'a, Settings<'a>> {
    let count = assignments_in_either_style().filter(|assignments| assignments.len() == 1);
    settings(choice((
        keyword("with").then(assignments_in_either_style().map(Setting::Assignments)),
        keyword("count").then(count.map(Setting::Assignments)),
        keyword("context").or(keyword("asvar")).then(word().map(Setting::Word)),
        flag_setting("trimmed"),
    )))
}

/// `for value as name`
pub fn language_query<'w, 'a: 'w>() -> impl Rule<'w, 'a, (Ident<'a>, Ident<'a>)> {
    keyword("for").ignore_then(word()).then(target())
}
