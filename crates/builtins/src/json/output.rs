//! What a value becomes when it leaves the language: text, the output, or an argument of the host.

use stencast_vm::{Args, Result, State, Table, Value};

use super::arguments::{array, exactly};
use super::value::{Json, Number, decimal};
use super::writer::{Style, text, write_json, write_text};
use crate::Catalog;
use crate::python::text::push;

pub const INTRINSICS: Catalog = &[
    ("text", as_text),
    ("join_texts", interpolate),
    ("plain", |state, args| plain(state, &exactly::<1>(args)?[0])),
    ("output", |state, args| output(state, args, Style::Settled)),
    ("output_verbatim", |state, args| output(state, args, Style::Indented)),
];

pub fn as_text<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    text(state, value)
}

fn interpolate<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [parts] = exactly(args)?;
    join_texts(state, array(parts)?.iter(state)?, "")
}

/// The result is the template's own text only if nothing in it can be the data's.
pub fn join_texts<'r>(state: &State<'r>, parts: impl Iterator<Item = Value<'r>>, separator: &str) -> Result<Value<'r>> {
    let mut is_own = separator.is_empty();
    let joined = Value::build_str(|out| {
        for (index, part) in parts.enumerate() {
            is_own &= part.is_safe() || matches!(Json::of(&part), Json::Null | Json::Bool(_) | Json::Number(_));
            push(state, if index > 0 { separator } else { "" }, out)?;
            write_text(state, &part, out)?;
        }
        Ok(())
    })?;
    Ok(joined.with_safety(is_own))
}

/// The output is marked safe, so that it stays JSON even if the host has turned escaping on.
fn output<'r>(state: &State<'r>, args: Args<'_, 'r>, style: Style) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    Ok(Value::build_str(|out| write_json(state, value, style, out))?.with_safety(true))
}

/// A copy of `value` for the host, in which no string is marked.
pub fn plain<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    map_strings(state, value, &|string| Ok(string.with_safety(false)))
}

/// A copy of `value` with each string and key changed. Versions become strings, and decimals are rounded.
pub fn map_strings<'r>(
    state: &State<'r>,
    value: &Value<'r>,
    change: &dyn Fn(Value<'r>) -> Result<Value<'r>>,
) -> Result<Value<'r>> {
    match Json::of(value) {
        Json::Null => Ok(Value::none()),
        Json::Number(Number::Decimal(value)) => decimal(value),
        Json::String(_) | Json::Version(_) => change(text(state, value)?),
        Json::Array(elements) => state.nested(|| {
            let _held = state.hold(elements.length(state).saturating_mul(size_of::<Value<'_>>()))?;
            let copies = elements.iter(state)?.map(|element| map_strings(state, &element, change));
            copies.collect::<Result<Vec<_>>>().map(Value::from)
        }),
        Json::Object(members) => state.nested(|| {
            let (mut copy, _held) =
                (Table::default(), state.hold(members.length(state).saturating_mul(Table::ENTRY_SIZE))?);
            for [key, value] in members.iter(state)? {
                copy.insert(state, map_strings(state, &key, change)?, map_strings(state, &value, change)?)?;
            }
            Ok(copy.into())
        }),
        _ => Ok(value.clone()),
    }
}
