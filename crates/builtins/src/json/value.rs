//! Values as JSON templates see them.

use stencast_vm::{Big, Dict, Error, List, Result, State, Value, View};

use super::version::Version;

/// A value by its type in the language.
#[derive(Clone, Copy)]
pub enum Json<'v, 'r> {
    Null,
    Bool(bool),
    Number(Number),
    /// An integer of the data that has more than 64 bits. It can be compared and output.
    Huge(Big<'v>),
    String(&'v str),
    Array(List<'v, 'r>),
    Object(Dict<'v, 'r>),
    Version(Version),
    /// A lambda, or one of the host's functions or objects.
    Opaque,
}

impl<'v, 'r> Json<'v, 'r> {
    /// JSON has no infinity and no NaN, so in the data they count as null.
    #[inline(always)]
    pub fn of(value: &'v Value<'r>) -> Json<'v, 'r> {
        match value.view() {
            View::Undefined | View::None => Json::Null,
            View::Bool(value) => Json::Bool(value),
            View::Int(value) => Json::Number(Number::Integer(value)),
            View::Float(value) if value.is_finite() => Json::Number(Number::Decimal(to_six_places(value))),
            View::Float(_) => Json::Null,
            View::Big(value) => Json::Huge(value),
            View::Str(text) => Json::String(text),
            View::List(list) => Json::Array(list),
            View::Dict(dict) => Json::Object(dict),
            View::Object(object) => {
                object.as_any().and_then(|any| any.downcast_ref()).copied().map_or(Json::Opaque, Json::Version)
            }
            View::Tuple(_) | View::Range(_) | View::DictView(..) => Json::Opaque,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Number {
    Integer(i64),
    Decimal(f64),
}

impl Number {
    pub fn to_decimal(self) -> f64 {
        match self {
            Number::Integer(value) => value as f64,
            Number::Decimal(value) => value,
        }
    }

    /// Drops any fraction.
    pub fn to_integer(self) -> Result<i64> {
        const BEYOND: f64 = -(i64::MIN as f64);
        match self {
            Number::Integer(value) => Ok(value),
            Number::Decimal(value) if (-BEYOND..BEYOND).contains(&value) => Ok(value as i64),
            Number::Decimal(_) => Err(overflow()),
        }
    }
}

fn to_six_places(value: f64) -> f64 {
    const MILLION: f64 = 1e6;
    // From here on, neighbouring floats are more than a millionth apart.
    const TOO_COARSE: f64 = (1_u64 << 33) as f64;
    // Adding zero turns a negative zero into a plain one.
    if value.abs() < TOO_COARSE { (value * MILLION).round() / MILLION + 0.0 } else { value }
}

/// The result of a computation on decimals.
pub fn decimal<'r>(value: f64) -> Result<Value<'r>> {
    if value.is_finite() {
        Ok(to_six_places(value).into())
    } else {
        Err(Error::runtime("the result is not a finite number"))
    }
}

pub fn overflow() -> Error {
    Error::runtime("an integer does not fit in 64 bits")
}

pub fn is_null(value: &Value<'_>) -> bool {
    matches!(Json::of(value), Json::Null)
}

pub fn is_truthy<'r>(state: &State<'r>, value: &Value<'r>) -> Result<bool> {
    Ok(match Json::of(value) {
        Json::Null => false,
        Json::Bool(value) => value,
        Json::Number(number) => number.to_decimal() != 0.0,
        Json::String(text) => {
            let line_ends = text.bytes().take_while(|byte| matches!(byte, b'\n' | b'\r')).count();
            state.charge_bytes(line_ends)?;
            line_ends < text.len()
        }
        Json::Array(array) => array.length(state) > 0,
        Json::Object(object) => object.length(state) > 0,
        Json::Huge(_) | Json::Version(_) | Json::Opaque => true,
    })
}

/// Its type with an article, for messages.
pub fn describe(value: &Value<'_>) -> &'static str {
    match Json::of(value) {
        Json::Null => "null",
        Json::Bool(_) => "a boolean",
        Json::Number(_) | Json::Huge(_) => "a number",
        Json::String(_) => "a string",
        Json::Array(_) => "an array",
        Json::Object(_) => "an object",
        Json::Version(_) => "a version",
        Json::Opaque if is_callable(value) => "a function",
        Json::Opaque => "an object of the host",
    }
}

/// A text in backticks, cut short if it is long.
pub fn quote(text: &str) -> String {
    const MOST_CHARACTERS: usize = 60;
    let shown = crate::python::text::first_characters(text, MOST_CHARACTERS);
    format!("`{shown}{}`", if shown.len() < text.len() { "..." } else { "" })
}

pub fn is_callable(value: &Value<'_>) -> bool {
    matches!(value.view(), View::Object(object) if object.is_callable())
}
