//! Functions that test a value's type, or convert it.

use stencast_syntax::ast::Literal;
use stencast_syntax::json::{Content, Document, Member, parse_document};
use stencast_vm::{Args, Error, ErrorKind, Result, State, Table, Value};

use crate::Catalog;
use crate::json::arguments::{array, exactly, object, read_string};
use crate::json::compare::truth;
use crate::json::output::as_text;
use crate::json::value::{Json, decimal, overflow, quote};

pub const FUNCTIONS: Catalog = &[
    ("isArray", |_, args| has_type(args, |value| matches!(value, Json::Array(_)))),
    ("isObject", |_, args| has_type(args, |value| matches!(value, Json::Object(_)))),
    ("isString", |_, args| has_type(args, |value| matches!(value, Json::String(_)))),
    ("isNumber", |_, args| has_type(args, |value| matches!(value, Json::Number(_) | Json::Huge(_)))),
    ("isBoolean", |_, args| has_type(args, |value| matches!(value, Json::Bool(_)))),
    ("isSemver", |_, args| has_type(args, |value| matches!(value, Json::Version(_)))),
    ("asString", as_text),
    ("asBoolean", truth),
    ("asNumber", |state, args| to_number(state, &exactly::<1>(args)?[0])),
    ("parseArray", |state, args| parse(state, args, |parsed| array(parsed).map(drop))),
    ("parseObject", |state, args| parse(state, args, |parsed| object(parsed).map(drop))),
];

fn has_type<'r>(args: Args<'_, 'r>, test: fn(Json<'_, '_>) -> bool) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    Ok(test(Json::of(value)).into())
}

/// A numeral's value, 1 for `true`, and 0 for anything else that is not a number.
pub fn to_number<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    match Json::of(value) {
        Json::Number(_) | Json::Huge(_) => Ok(value.clone()),
        Json::Bool(flag) => Ok(i64::from(flag).into()),
        Json::String(_) => numeral(read_string(state, value)?).unwrap_or_else(|| Ok(0_i64.into())),
        _ => Ok(0_i64.into()),
    }
}

pub fn number<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [text] = exactly(args)?;
    match read_string(state, text)? {
        "" => Ok(0_i64.into()),
        text => numeral(text).unwrap_or_else(|| Err(Error::runtime(format!("{} is not a number", quote(text))))),
    }
}

/// The value of digits with an optional sign and an optional fraction.
fn numeral<'r>(text: &str) -> Option<Result<Value<'r>>> {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    match unsigned.split_once('.') {
        None if is_digits(unsigned) => Some(text.parse::<i64>().map(Value::from).map_err(|_| overflow())),
        Some((whole, fraction)) if is_digits(whole) && is_digits(fraction) => text.parse().ok().map(decimal),
        _ => None,
    }
}

fn parse<'r>(state: &State<'r>, args: Args<'_, 'r>, check: fn(&Value<'_>) -> Result<()>) -> Result<Value<'r>> {
    // A text of nothing but digits and commas takes this much as tokens and as a tree.
    const MEMORY_PER_BYTE: usize = 128;
    let [text] = exactly(args)?;
    let text = read_string(state, text)?;
    state.reserve(text.len().saturating_mul(MEMORY_PER_BYTE))?;
    let (arena, max_nesting) = (stencast_syntax::Arena::new(), state.settings().limits.max_data_nesting);
    let document = parse_document(text, max_nesting, &arena).map_err(|error| match error.past_limit {
        true => Error::new(ErrorKind::Limit, error.message.replace("max_nesting", "max_data_nesting")),
        false => Error::runtime(format!("invalid JSON at byte {}: {}", error.span.start, error.message)),
    })?;
    let parsed = to_value(state, &document)?;
    check(&parsed).map(|()| parsed)
}

fn to_value<'r>(state: &State<'r>, document: &Document<'_>) -> Result<Value<'r>> {
    match document.content {
        Content::Scalar(Literal::Bool(value)) => Ok(value.into()),
        Content::Scalar(Literal::Int(value)) => Ok(value.into()),
        Content::Scalar(Literal::Float(value)) => Ok(value.into()),
        Content::Scalar(_) => Ok(Value::none()),
        Content::String(text) => Ok(text.value.into()),
        Content::Array(elements) => state.nested(|| {
            elements.iter().map(|element| to_value(state, element)).collect::<Result<Vec<_>>>().map(Value::from)
        }),
        Content::Object(members) => state.nested(|| {
            let mut table = Table::with_capacity(members.len());
            for Member { key, value } in members {
                table.insert(state, key.value.into(), to_value(state, value)?)?;
            }
            Ok(table.into())
        }),
    }
}
