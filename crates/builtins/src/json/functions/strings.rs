//! Functions of strings. Positions and lengths count characters.

use stencast_vm::{Args, Result, State, Value, ops};

use crate::Catalog;
use crate::json::arguments::{exactly, read_string, string};
use crate::python::text::{first_characters, push};

pub const FUNCTIONS: Catalog = &[
    ("length", length),
    ("chars", chars),
    ("split", split),
    ("trim", trim),
    ("replace", replace),
    ("startsWith", |state, args| has_affix(state, args, |text, prefix| text.starts_with(prefix))),
    ("endsWith", |state, args| has_affix(state, args, |text, suffix| text.ends_with(suffix))),
    ("toUpperCase", |state, args| change_case(state, args, str::to_uppercase)),
    ("toLowerCase", |state, args| change_case(state, args, str::to_lowercase)),
    ("swapCase", |state, args| change_case(state, args, swap_case)),
    ("capitalize", |state, args| change_case(state, args, capitalize)),
    ("title", |state, args| change_case(state, args, title)),
];

fn length<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [text] = exactly(args)?;
    string(text).and(ops::character_count(state, text)).map(Value::from)
}

fn chars<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [text] = exactly(args)?;
    characters(state, string(text)?)
}

fn characters<'r>(state: &State<'r>, text: &str) -> Result<Value<'r>> {
    state.reserve_items(text.chars().count())?;
    Ok(text.chars().map(Value::from).collect::<Vec<_>>().into())
}

fn split<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [whole, separator] = exactly(args)?;
    let (text, separator) = (read_string(state, whole)?, read_string(state, separator)?);
    if separator.is_empty() {
        return characters(state, text);
    }
    let mut parts = Vec::new();
    for part in text.split(separator) {
        state.charge(1)?;
        state.check_memory(size_of_val(parts.as_slice()))?;
        parts.push(whole.substring(part));
    }
    Ok(parts.into())
}

fn trim<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [whole] = exactly(args)?;
    Ok(whole.substring(read_string(state, whole)?.trim_matches([' ', '\t', '\n', '\r'])))
}

fn replace<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [text, old, new] = exactly(args)?;
    let (text, old, new) = (read_string(state, text)?, read_string(state, old)?, string(new)?);
    Value::build_str(|out| {
        let mut copied = 0;
        for (start, _) in text.match_indices(old) {
            state.charge(1)?;
            out.push_str(&text[copied..start]);
            push(state, new, out)?;
            copied = start + old.len();
        }
        push(state, &text[copied..], out)
    })
}

fn has_affix<'r>(state: &State<'r>, args: Args<'_, 'r>, has: fn(&str, &str) -> bool) -> Result<Value<'r>> {
    let [text, affix] = exactly(args)?;
    Ok(has(string(text)?, read_string(state, affix)?).into())
}

fn change_case<'r>(state: &State<'r>, args: Args<'_, 'r>, change: fn(&str) -> String) -> Result<Value<'r>> {
    const MOST_GROWTH: usize = 3;
    let [text] = exactly(args)?;
    let text = string(text)?;
    state.reserve(text.len().saturating_mul(MOST_GROWTH))?;
    state.charge(text.len() / 4)?;
    Ok(change(text).into())
}

fn push_in_case(character: char, upper: bool, out: &mut String) {
    if upper { out.extend(character.to_uppercase()) } else { out.extend(character.to_lowercase()) }
}

fn swap_case(text: &str) -> String {
    let mut swapped = String::with_capacity(text.len());
    text.chars().for_each(|character| push_in_case(character, character.is_lowercase(), &mut swapped));
    swapped
}

fn capitalize(text: &str) -> String {
    let first = first_characters(text, 1);
    first.to_uppercase() + &text[first.len()..].to_lowercase()
}

/// As in Unicode's rules for words, an underscore stays inside one, and so does a single apostrophe, dot or colon.
fn title(text: &str) -> String {
    let mut titled = String::with_capacity(text.len());
    let (mut has_capital, mut follows_letter) = (false, false);
    for character in text.chars() {
        push_in_case(character, !has_capital, &mut titled);
        let is_in_word = character.is_alphanumeric()
            || character == '_'
            || (follows_letter && matches!(character, '\'' | '’' | '.' | ':'));
        follows_letter = character.is_alphabetic();
        has_capital = is_in_word && (has_capital || follows_letter);
    }
    titled
}
