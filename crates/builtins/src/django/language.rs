//! How Django looks up a part of a value, and how it prints one.

use std::fmt::Write;

use stencast_vm::{Args, HtmlSpelling, Language, Methods, Result, State, Value, View, ops};

use super::convert::{attempt, empty, write_value};

use crate::python;

/// Django does not write out a number whose digits and exponent add up to more.
pub const MOST_DIGITS: usize = 200;

pub static LANGUAGE: Language = Language {
    print,
    spelling: &HtmlSpelling::NAMED,
    around_safe_repr: ["", ""],
    attribute: look_up,
    item: ops::item,
    methods,
    percent: python::percent::percent,
    intrinsic: |name| crate::find_builtin(super::INTRINSICS, name),
};

pub fn print<'r>(state: &State<'r>, value: &Value<'r>, escaped: bool, out: &mut String) -> Result<()> {
    match value.view() {
        View::Float(number) if is_written_out(number) => _ = write!(out, "{number}"),
        _ => write_value(state, value, escaped, out)?,
    }
    Ok(())
}

/// What printing the value would write, as a string that will not be escaped again.
pub fn printed<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    let text = Value::build_str(|out| print(state, value, state.autoescape(), out))?;
    Ok(text.with_safety(state.autoescape() || value.is_safe()))
}

/// Whether Python would show an exponent where Django shows all the zeros.
fn is_written_out(number: f64) -> bool {
    if number == 0.0 || (1e-4..1e16).contains(&number.abs()) {
        return false;
    }
    let scientific = format!("{:e}", number.abs());
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return false };
    let digits = mantissa.replace('.', "").len();
    let last_place = exponent.parse::<isize>().unwrap_or_default() + 1 - digits as isize;
    digits + last_place.unsigned_abs() <= MOST_DIGITS
}

/// The interpreter leaves `dict.name` to [`look_up`] only if it names a method. A number must go there too, since it
/// may stand for an integer key, so it counts as `get`.
fn methods(name: &str) -> Methods {
    python::methods::by_name(if name.starts_with(python::unicode::is_decimal) { "get" } else { name })
}

/// `value.name`: a key, else an attribute or the result of a method, else an index.
fn look_up<'r>(state: &State<'r>, value: &Value<'r>, name: &Value<'r>) -> Result<Option<Value<'r>>> {
    if value.is_undefined() {
        return Ok(Some(value.clone()));
    }
    if let Some(found) = key_or_attribute(state, value, name)? {
        return call_if_callable(state, found).map(Some);
    }
    let name = name.as_str().unwrap_or_default();
    if let View::Object(object) = value.view()
        && let Some(result) = object.call_method(state, name, Args::new(&[]))?
    {
        return Ok(Some(result));
    }
    if !name.starts_with(python::unicode::is_decimal) {
        return Ok(None);
    }
    python::number::parse_int(state, name, 10)?.map_or(Ok(None), |index| item(state, value, &index))
}

/// `value["name"]`, or else Python's `value.name`.
pub fn key_or_attribute<'r>(state: &State<'r>, value: &Value<'r>, name: &Value<'r>) -> Result<Option<Value<'r>>> {
    match ops::item(state, value, name)? {
        None => python::methods::attribute(state, &unmarked(value), name.as_str().unwrap_or_default()),
        found => Ok(found),
    }
}

/// `value[key]`
pub fn item<'r>(state: &State<'r>, value: &Value<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
    ops::item(state, &unmarked(value), key)
}

/// In Django, unlike Jinja, what is made of a safe string is not safe.
pub fn unmarked<'r>(value: &Value<'r>) -> Value<'r> {
    value.clone().with_safety(false)
}

/// A method that needs arguments gives the empty string.
fn call_if_callable<'r>(state: &State<'r>, value: Value<'r>) -> Result<Value<'r>> {
    match value.view() {
        View::Object(object) if object.is_callable() => {
            Ok(attempt(object.call(state, Args::new(&[])))?.unwrap_or_else(empty))
        }
        _ => Ok(value),
    }
}
