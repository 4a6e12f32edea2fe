//! Arguments in the number and of the types that a function needs.

use std::fmt::Display;

use stencast_vm::{Args, Dict, Error, List, Result, State, Value};

use super::value::{Json, Number, describe, overflow};

#[cold]
pub fn expected(what: &str, found: &Value<'_>) -> Error {
    Error::runtime(format!("expected {what}, found {}", describe(found)))
}

#[inline]
pub fn array<'v, 'r>(value: &'v Value<'r>) -> Result<List<'v, 'r>> {
    value.as_list().ok_or_else(|| expected("an array", value))
}

#[inline]
pub fn object<'v, 'r>(value: &'v Value<'r>) -> Result<Dict<'v, 'r>> {
    value.as_dict().ok_or_else(|| expected("an object", value))
}

#[inline]
pub fn string<'v>(value: &'v Value<'_>) -> Result<&'v str> {
    value.as_str().ok_or_else(|| expected("a string", value))
}

/// A string that will be read through, paid for.
#[inline]
pub fn read_string<'v>(state: &State<'_>, value: &'v Value<'_>) -> Result<&'v str> {
    let text = string(value)?;
    state.charge_bytes(text.len())?;
    Ok(text)
}

pub fn number(value: &Value<'_>) -> Result<Number> {
    match Json::of(value) {
        Json::Number(number) => Ok(number),
        Json::Huge(_) => Err(overflow()),
        _ => Err(expected("a number", value)),
    }
}

/// A number without its fraction.
pub fn integer(value: &Value<'_>) -> Result<i64> {
    number(value)?.to_integer()
}

/// The arguments of a function that takes `N`.
#[inline(always)]
pub fn exactly<'a, 'r, const N: usize>(args: Args<'a, 'r>) -> Result<&'a [Value<'r>; N]> {
    args.values().try_into().map_err(|_| wrong_count(args, N))
}

/// The arguments of a function that takes `N`, and perhaps one more.
pub fn with_optional<'a, 'r, const N: usize>(
    args: Args<'a, 'r>,
) -> Result<(&'a [Value<'r>; N], Option<&'a Value<'r>>)> {
    match args.values().split_first_chunk() {
        Some((required, optional @ ([] | [_]))) => Ok((required, optional.first())),
        _ => Err(wrong_count(args, format!("{N} or {}", N + 1))),
    }
}

/// The first argument of a function that takes any number of others, and those.
pub fn first_and_rest<'a, 'r>(args: Args<'a, 'r>) -> Result<(&'a Value<'r>, &'a [Value<'r>])> {
    args.values().split_first().ok_or_else(|| wrong_count(args, "1 or more"))
}

#[cold]
pub fn wrong_count(args: Args<'_, '_>, wanted: impl Display) -> Error {
    let wanted = wanted.to_string();
    let plural = if wanted == "1" { "" } else { "s" };
    Error::runtime(format!("expected {wanted} argument{plural}, found {}", args.values().len()))
}
