//! The methods that cut a string into parts.

use stencast_vm::{Args, Error, Result, State, Value, ops};

use super::Side;
use crate::python::argument::{given, integer, limit, string};
use crate::python::text::{self, is_space};

/// `split` and `rsplit`
pub(super) fn split<'r>(state: &State<'r>, args: Args<'_, 'r>, side: Side) -> Result<Value<'r>> {
    let ([receiver], [separator, most_cuts]) = args.bind([""], ["sep", "maxsplit"])?;
    let (text, most_parts) = (string(receiver)?, limit(most_cuts)?.saturating_add(1));
    match (given(separator).map(|separator| nonempty(state, separator)).transpose()?, side) {
        (Some(separator), Side::Start) => collect(state, receiver, cut(text, separator, most_parts), side),
        (Some(separator), Side::End) => collect(state, receiver, text.rsplitn(most_parts, separator), side),
        (None, _) => collect(state, receiver, words(text, most_parts, side), side),
    }
}

/// `text.splitn(most_parts, separator)`, which takes long to start.
fn cut<'t>(text: &'t str, separator: &'t str, most_parts: usize) -> impl Iterator<Item = &'t str> {
    let ends = ops::find_each(text, separator).take(most_parts - 1).chain([text.len()]);
    ends.scan(0, move |start, end| Some(&text[std::mem::replace(start, end + separator.len())..end]))
}

/// The words from one side on. The last of `most_parts` is all that is left, with the white space at its far end.
fn words(mut rest: &str, most_parts: usize, side: Side) -> impl Iterator<Item = &str> {
    (0..most_parts).rev().map_while(move |cuts_left| {
        let (trimmed, cut) = if side == Side::Start {
            let trimmed = rest.trim_start_matches(is_space);
            (trimmed, trimmed.split_once(is_space))
        } else {
            let trimmed = rest.trim_end_matches(is_space);
            (trimmed, trimmed.rsplit_once(is_space).map(|(others, word)| (word, others)))
        };
        let word;
        (word, rest) = cut.filter(|_| cuts_left > 0).unwrap_or((trimmed, ""));
        (!word.is_empty()).then_some(word)
    })
}

pub(super) fn split_lines<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], [keep_ends]) = args.bind([""], ["keepends"])?;
    let keep_ends = keep_ends.map_or(Ok(0), integer)? != 0;
    collect(state, receiver, text::split_lines(string(receiver)?, keep_ends), Side::Start)
}

/// `partition` and `rpartition`
pub(super) fn partition<'r>(state: &State<'r>, args: Args<'_, 'r>, side: Side) -> Result<Value<'r>> {
    let ([receiver, separator], []) = args.bind(["", ""], [])?;
    let (text, wanted) = (string(receiver)?, nonempty(state, separator)?);
    state.reserve(text.len())?;
    let found = if side == Side::Start { text.split_once(wanted) } else { text.rsplit_once(wanted) };
    let [before, after] = match (found, side) {
        (Some((before, after)), _) => [before, after],
        (None, Side::Start) => [text, ""],
        (None, Side::End) => ["", text],
    };
    let middle = match found {
        Some(_) => separator.clone().with_safety(separator.is_safe() || receiver.is_safe()),
        None => receiver.substring(""),
    };
    Ok(Value::tuple([receiver.substring(before), middle, receiver.substring(after)]))
}

fn nonempty<'v>(state: &State<'_>, separator: &'v Value<'_>) -> Result<&'v str> {
    let text = string(separator)?;
    state.charge_bytes(text.len())?;
    if text.is_empty() { Err(Error::runtime("the separator is empty")) } else { Ok(text) }
}

/// A list of `parts`, which were found from `side` on.
#[inline]
fn collect<'t, 'r>(
    state: &State<'r>,
    whole: &Value<'r>,
    parts: impl Iterator<Item = &'t str>,
    side: Side,
) -> Result<Value<'r>> {
    state.reserve(string(whole)?.len())?;
    Value::build_list(|values| {
        for part in parts {
            state.charge(1)?;
            if values.len() == values.capacity() {
                state.reserve_items(values.len() * 2)?;
            }
            values.push(whole.substring(part));
        }
        if side == Side::End {
            values.reverse();
        }
        Ok(())
    })
}
