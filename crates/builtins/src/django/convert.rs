//! The conversions that Django's filters and tags start and end with.

use stencast_vm::{Error, HtmlSpelling, Result, State, Table, Value, View, ops};

use crate::python::argument::wrong_type;
use crate::python::html;
use crate::python::number::{float_to_int, parse_int};
use crate::python::text::push;

/// What Django gives for most things that go wrong.
pub fn empty<'r>() -> Value<'r> {
    Value::from("")
}

/// Runs `work` on `str(value)`, having paid for reading it.
pub fn with_text<'r, T>(state: &State<'r>, value: &Value<'r>, work: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let text = ops::to_str(state, value)?;
    let text = text.as_str().unwrap_or_default();
    state.charge_bytes(text.len())?;
    work(text)
}

/// The string that `write` makes of `str(value)`. It is safe if the value is.
pub fn rewrite<'r>(
    state: &State<'r>,
    value: &Value<'r>,
    write: impl FnOnce(&str, &mut String) -> Result<()>,
) -> Result<Value<'r>> {
    let rewritten = with_text(state, value, |text| Value::build_str(|out| write(text, out)))?;
    Ok(rewritten.with_safety(value.is_safe()))
}

/// The result of a filter that keeps its input's safety. Django makes a string of any result in order to mark it.
pub fn keep_safety<'r>(state: &State<'r>, input: &Value<'r>, result: Value<'r>) -> Result<Value<'r>> {
    if input.is_safe() { mark_safe(state, &result) } else { Ok(result) }
}

pub fn mark_safe<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    Ok(ops::to_str(state, value)?.with_safety(true))
}

/// Appends the text of a value, escaped unless it is safe or `escaped` is false.
pub fn write_value<'r>(state: &State<'r>, value: &Value<'r>, escaped: bool, out: &mut String) -> Result<()> {
    if escaped {
        ops::write_escaped(state, value, &HtmlSpelling::NAMED, out)
    } else {
        ops::write_str(state, value, out)
    }
}

/// Appends `text`, escaped if the flag is set.
pub fn write_text(state: &State<'_>, text: &str, escaped: bool, out: &mut String) -> Result<()> {
    if escaped { write_value(state, &text.into(), true, out) } else { push(state, text, out) }
}

/// `text` with its character references replaced.
pub fn unescape(state: &State<'_>, text: &str) -> Result<String> {
    state.charge(text.len() / 4)?;
    let mut plain = String::new();
    html::unescape(text, &mut plain);
    Ok(plain)
}

pub fn dict<'r, const N: usize>(state: &State<'r>, members: [(&'static str, Value<'r>); N]) -> Result<Value<'r>> {
    let mut table = Table::with_capacity(N);
    for (name, value) in members {
        table.insert(state, name.into(), value)?;
    }
    Ok(table.into())
}

/// The text of an argument that can be nothing else.
pub fn string<'v>(state: &State<'_>, value: &'v Value<'_>) -> Result<&'v str> {
    let text = value.as_str().ok_or_else(|| wrong_type("a string", value))?;
    state.charge_bytes(text.len())?;
    Ok(text)
}

/// Whether `int()` and `float()` take values of this type.
pub fn may_be_number(value: &Value<'_>) -> bool {
    matches!(value.view(), View::Bool(_) | View::Int(_) | View::Big(_) | View::Float(_) | View::Str(_))
}

/// `int(value)`: `None` if a string or a float spells no integer, and an error for other types.
pub fn to_integer<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Option<Value<'r>>> {
    match value.view() {
        View::Int(_) | View::Big(_) => Ok(Some(value.clone())),
        View::Bool(flag) => Ok(Some(i64::from(flag).into())),
        View::Float(number) if number.is_nan() => Ok(None),
        View::Float(number) => float_to_int(number).map(Some),
        View::Str(text) => parse_int(state, text, 10),
        _ => Err(wrong_type("a number", value)),
    }
}

/// As [`to_integer`], with `None` for other types too.
pub fn try_integer<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Option<Value<'r>>> {
    if may_be_number(value) { to_integer(state, value) } else { Ok(None) }
}

/// As [`to_integer`], where anything but an integer is an error.
pub fn require_integer<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    to_integer(state, value)?
        .ok_or_else(|| Error::runtime(format!("the {} does not spell an integer", value.type_name())))
}

/// An integer as a count or a width, for which all huge ones are alike.
pub fn clamped(integer: &Value<'_>) -> i64 {
    match integer.view() {
        View::Big(big) if big.is_negative() => -i64::MAX,
        _ => integer.as_int().unwrap_or(i64::MAX),
    }
}

/// `None` in place of an error that Django would swallow.
pub fn attempt<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_catchable() => Ok(None),
        _ => result.map(Some),
    }
}
