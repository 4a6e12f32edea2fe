//! Truth, equality and order.

use std::cmp::Ordering;

use stencast_vm::{Args, Error, Result, State, Value, View, ops};

use super::arguments::exactly;
use super::value::{Json, Number, describe, is_truthy};
use crate::Catalog;

pub const INTRINSICS: Catalog = &[
    ("truth", truth),
    ("==", |state, args| equality(state, args).map(Value::from)),
    ("!=", |state, args| equality(state, args).map(|equal| Value::from(!equal))),
    ("<", |state, args| ordered(state, args, Ordering::is_lt)),
    ("<=", |state, args| ordered(state, args, Ordering::is_le)),
    (">", |state, args| ordered(state, args, Ordering::is_gt)),
    (">=", |state, args| ordered(state, args, Ordering::is_ge)),
];

pub fn truth<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    is_truthy(state, value).map(Value::from)
}

fn equality<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<bool> {
    let [left, right] = exactly(args)?;
    equals(state, left, right)
}

fn ordered<'r>(state: &State<'r>, args: Args<'_, 'r>, holds: fn(Ordering) -> bool) -> Result<Value<'r>> {
    let [left, right] = exactly(args)?;
    Ok(holds(order(state, left, right)?).into())
}

/// Deep, in any order of keys, and with no conversion but between integers and decimals.
pub fn equals<'r>(state: &State<'r>, left: &Value<'r>, right: &Value<'r>) -> Result<bool> {
    match (Json::of(left), Json::of(right)) {
        (Json::String(left), Json::String(right)) => {
            state.charge_bytes(left.len().min(right.len())).map(|()| left == right)
        }
        (Json::Null, Json::Null)
        | (Json::Bool(_), Json::Bool(_))
        | (Json::Number(_) | Json::Huge(_), Json::Number(_) | Json::Huge(_))
        | (Json::Version(_), Json::Version(_)) => order(state, left, right).map(Ordering::is_eq),
        (Json::Array(left), Json::Array(right)) if left.length(state) == right.length(state) => state.nested(|| {
            for (left, right) in left.iter(state)?.zip(right.iter(state)?) {
                if !equals(state, &left, &right)? {
                    return Ok(false);
                }
            }
            Ok(true)
        }),
        (Json::Object(left), Json::Object(right)) if left.length(state) == right.length(state) => state.nested(|| {
            for [key, left] in left.iter(state)? {
                if !right.get(state, &key)?.map_or(Ok(false), |right| equals(state, &left, &right))? {
                    return Ok(false);
                }
            }
            Ok(true)
        }),
        (Json::Opaque, Json::Opaque) => Ok(left.identity() == right.identity()),
        _ => Ok(false),
    }
}

/// Strings and versions are ordered among themselves. Null and booleans are ordered as the numbers 0 and 1.
pub fn order<'r>(state: &State<'r>, left: &Value<'r>, right: &Value<'r>) -> Result<Ordering> {
    let order = match (Json::of(left), Json::of(right)) {
        (Json::String(left), Json::String(right)) => {
            state.charge_bytes(left.len().min(right.len()))?;
            Some(left.cmp(right))
        }
        (Json::Version(left), Json::Version(right)) => Some(left.cmp(&right)),
        (left, right) => as_number(left).zip(as_number(right)).and_then(|(a, b)| ops::compare_numbers(a, b)?),
    };
    order.ok_or_else(|| Error::runtime(format!("{} and {} have no order", describe(left), describe(right))))
}

fn as_number<'v, 'r>(value: Json<'v, 'r>) -> Option<View<'v, 'r>> {
    match value {
        Json::Null => Some(View::Int(0)),
        Json::Bool(value) => Some(View::Int(value.into())),
        Json::Number(Number::Integer(value)) => Some(View::Int(value)),
        Json::Number(Number::Decimal(value)) => Some(View::Float(value)),
        Json::Huge(value) => Some(View::Big(value)),
        _ => None,
    }
}
