//! Filters that change or read the words of a text. Any other input is turned into text first.

use stencast_vm::{Args, Error, HtmlSpelling, Result, State, Value, ops};

use crate::Catalog;
use crate::jinja::arguments::{Text, given, keywords_table, only_input};
use crate::python::text::{self, is_space, is_word};
use crate::python::{methods, percent};

pub const FILTERS: Catalog = &[
    ("capitalize", |state, args| change_case(state, args, text::capitalize)),
    ("format", format),
    ("lower", |state, args| change_case(state, args, text::lower)),
    ("replace", replace),
    ("title", |state, args| Ok(change_case(state, args, title)?.with_safety(false))),
    ("trim", trim),
    ("upper", |state, args| change_case(state, args, text::upper)),
    ("wordcount", wordcount),
];

#[inline]
fn change_case<'r>(state: &State<'r>, args: Args<'_, 'r>, change: impl Fn(&str, &mut String)) -> Result<Value<'r>> {
    let text = Text::of(state, only_input(args)?)?;
    state.check_memory(text.len())?;
    text::charge_case_change(state, &text)?;
    let changed = Value::build_str(|out| {
        change(&text, out);
        Ok(())
    });
    Ok(changed?.with_safety(text.value().is_safe()))
}

/// Unlike Python's `title`, this starts a word only after a space, a hyphen or an opening bracket.
fn title(text: &str, out: &mut String) {
    for word in text.split_inclusive(|end| matches!(end, '-' | '(' | '{' | '[' | '<') || is_space(end)) {
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        text::upper(first, out);
        text::lower(rest, out);
    }
}

fn trim<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [characters]) = args.bind([""], ["chars"])?;
    let text = Text::of(state, input)?;
    match given(characters) {
        Some(characters) => methods::strip(state, Args::new(&[text.value().clone(), characters.clone()])),
        None => Ok(text.value().substring(text::strip(&text))),
    }
}

fn replace<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input, old, new], [count]) = args.bind(["", "old", "new"], ["count"])?;
    let text = if !state.autoescape() {
        ops::to_str(state, input)?.with_safety(false)
    } else if ops::is_html(state, old) || ops::is_html(state, new) && !ops::is_html(state, input) {
        ops::escape(state, input, &HtmlSpelling::DECIMAL)?
    } else {
        ops::to_str(state, input)?
    };
    let count = given(count).cloned().unwrap_or(Value::from(-1i64));
    methods::replace(state, Args::new(&[text, ops::to_str(state, old)?, ops::to_str(state, new)?, count]))
}

fn format<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let (input, args) = args.split_first()?;
    let values = match (args.positional(), args.names()) {
        (positional, []) => Value::tuple(positional.iter().cloned()),
        ([], _) => keywords_table(state, args)?.into(),
        _ => return Err(Error::runtime("`format` takes positional arguments or keyword arguments, but not both")),
    };
    percent::percent(state, &ops::to_str(state, input)?, &values)
}

fn wordcount<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let text = Text::of(state, only_input(args)?)?;
    Ok(text.split(|character| !is_word(character)).filter(|word| !word.is_empty()).count().into())
}
