//! Reading arguments as Python's own functions do: by type, with no conversion.

use stencast_vm::{Error, Result, Value, View};

/// The error for a value that is not what was `expected`, such as "a string".
#[cold]
pub(super) fn wrong_type(expected: &str, found: &Value<'_>) -> Error {
    if found.is_undefined() {
        return found.undefined_error();
    }
    Error::runtime(format!("expected {expected}, found a value of type {}", found.type_name()))
}

/// An integer that fits in 64 bits. A boolean is one.
#[inline]
pub(super) fn integer(value: &Value<'_>) -> Result<i64> {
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
    let text = value.as_str().ok_or_else(|| wrong_type("a string", value))?;
    text.parse().map_err(|_| Error::runtime("expected a string of exactly one character"))
}
