//! Reading arguments as Python's own functions do: by type, with no conversion.

use stencast_vm::{Dict, Error, Result, Value, View};

/// The error for a value that is not what was `expected`, such as "a string".
#[cold]
pub(crate) fn wrong_type(expected: &str, found: &Value<'_>) -> Error {
    if found.is_undefined() {
        return found.undefined_error();
    }
    Error::runtime(format!("expected {expected}, found a value of type {}", found.type_name()))
}

/// The text of a string.
#[inline]
pub(super) fn string<'v>(value: &'v Value<'_>) -> Result<&'v str> {
    value.as_str().ok_or_else(|| wrong_type("a string", value))
}

/// An argument that must be a dict.
#[inline]
pub(crate) fn dict<'v, 'r>(value: &'v Value<'r>) -> Result<Dict<'v, 'r>> {
    value.as_dict().ok_or_else(|| wrong_type("a dict", value))
}

/// An optional argument, for which `none` is the same as leaving it out.
#[inline]
pub(crate) fn given<'v, 'r>(value: Option<&'v Value<'r>>) -> Option<&'v Value<'r>> {
    value.filter(|value| !value.is_none())
}

/// A bound of a slice: an integer of any size, where a negative one counts back from `length`. It can exceed `length`.
pub(super) fn bound(value: &Value<'_>, length: usize) -> Result<usize> {
    let index = match value.view() {
        View::Big(number) if number.is_negative() => i64::MIN,
        View::Big(_) => i64::MAX,
        _ => integer(value)?,
    };
    let distance = usize::try_from(index.unsigned_abs()).unwrap_or(usize::MAX);
    Ok(if index < 0 { length.saturating_sub(distance) } else { distance })
}

/// The most times to do something. There is no limit if it is negative or left out.
#[inline]
pub(super) fn limit(value: Option<&Value<'_>>) -> Result<usize> {
    Ok(usize::try_from(value.map_or(Ok(-1), integer)?).unwrap_or(usize::MAX))
}

/// A width or a length. A negative one is zero.
pub(super) fn size(value: &Value<'_>) -> Result<usize> {
    Ok(usize::try_from(integer(value)?.max(0)).unwrap_or(usize::MAX))
}

/// An integer that fits in 64 bits. A boolean is one.
#[inline]
pub(crate) fn integer(value: &Value<'_>) -> Result<i64> {
    match value.view() {
        View::Int(number) => Ok(number),
        View::Bool(flag) => Ok(flag.into()),
        View::Big(_) => Err(Error::runtime("the integer does not fit in 64 bits")),
        _ => Err(wrong_type("an integer", value)),
    }
}

/// The character whose code is `value`.
pub(super) fn character_code(value: &Value<'_>) -> Result<char> {
    let code = integer(value)?;
    let character = u32::try_from(code).ok().and_then(char::from_u32);
    character.ok_or_else(|| Error::runtime(format!("no character has the code {code}")))
}

/// The only character of a string.
pub(super) fn character(value: &Value<'_>) -> Result<char> {
    string(value)?.parse().map_err(|_| Error::runtime("expected a string of exactly one character"))
}
