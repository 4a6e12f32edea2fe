//! Arithmetic, `+`, `..`, `??` and `...`.

use stencast_vm::{Args, Error, Result, State, Table, Value};

use super::arguments::{array, exactly, number, object};
use super::merge::{join_arrays, merge_objects};
use super::output::join_texts;
use super::value::{Json, Number, decimal, is_null, overflow};
use crate::Catalog;

pub const INTRINSICS: Catalog = &[
    ("+", add),
    ("-", |_, args| on_numbers(args, |a, b| arithmetic(a, b, i64::checked_sub, |a, b| a - b))),
    ("*", |_, args| on_numbers(args, |a, b| arithmetic(a, b, i64::checked_mul, |a, b| a * b))),
    ("/", |_, args| on_numbers(args, |a, b| arithmetic(a, divisor(b)?, i64::checked_div, |a, b| a / b))),
    ("..", |state, args| on_numbers(args, |first, last| range(state, first.to_integer()?, last.to_integer()?))),
    ("??", coalesce),
    ("negate", negate),
    ("spread_arrays", spread_arrays),
    ("spread_objects", spread_objects),
];

/// Integers give an integer, and one decimal makes the result a decimal.
pub fn arithmetic<'r>(
    left: Number,
    right: Number,
    on_integers: fn(i64, i64) -> Option<i64>,
    on_decimals: fn(f64, f64) -> f64,
) -> Result<Value<'r>> {
    match (left, right) {
        (Number::Integer(left), Number::Integer(right)) => {
            on_integers(left, right).map(Value::from).ok_or_else(overflow)
        }
        _ => decimal(on_decimals(left.to_decimal(), right.to_decimal())),
    }
}

pub fn divisor(number: Number) -> Result<Number> {
    if number.to_decimal() == 0.0 { Err(Error::runtime("division by zero")) } else { Ok(number) }
}

/// Anything but two numbers yields the string `NaN`.
fn on_numbers<'r>(
    args: Args<'_, 'r>,
    operation: impl FnOnce(Number, Number) -> Result<Value<'r>>,
) -> Result<Value<'r>> {
    let [left, right] = exactly(args)?;
    match (Json::of(left), Json::of(right)) {
        (Json::Number(left), Json::Number(right)) => operation(left, right),
        (Json::Number(_) | Json::Huge(_), Json::Number(_) | Json::Huge(_)) => Err(overflow()),
        _ => Ok("NaN".into()),
    }
}

fn negate<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    on_numbers(Args::new(&[0_i64.into(), value.clone()]), |a, b| arithmetic(a, b, i64::checked_sub, |a, b| a - b))
}

fn add<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    use Json::{Array, Bool, Huge, Null, Object};
    let [left, right] = exactly(args)?;
    let addend =
        |value: &Value<'r>| value.as_bool().map_or_else(|| number(value), |flag| Ok(Number::Integer(flag.into())));
    match (Json::of(left), Json::of(right)) {
        (Json::Number(_) | Huge(_) | Bool(_), Json::Number(_) | Huge(_) | Bool(_)) => {
            arithmetic(addend(left)?, addend(right)?, i64::checked_add, |a, b| a + b)
        }
        (Array(_), Array(_)) => join_arrays(state, args.values()),
        (Object(left), Object(right)) => merge_objects(state, right, left),
        (Null, Null | Json::Number(_) | Huge(_) | Array(_) | Object(_)) => Ok(right.clone()),
        (Json::Number(_) | Huge(_) | Array(_) | Object(_), Null) => Ok(left.clone()),
        _ => join_texts(state, args.values().iter().cloned(), ""),
    }
}

/// The integers from `first` through `last`.
pub fn range<'r>(state: &State<'r>, first: i64, last: i64) -> Result<Value<'r>> {
    let count = if first > last { 0 } else { last.abs_diff(first).saturating_add(1) };
    let count = usize::try_from(count).unwrap_or(usize::MAX);
    state.reserve_items(count)?;
    state.charge(count)?;
    Ok((first..=last).map(Value::from).collect::<Vec<_>>().into())
}

fn coalesce<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [left, right] = exactly(args)?;
    Ok(if is_null(left) { right } else { left }.clone())
}

fn spread_arrays<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [arrays] = exactly(args)?;
    join_arrays(state, &arrays.to_vec(state)?)
}

/// A later member replaces an earlier one.
fn spread_objects<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [objects] = exactly(args)?;
    let mut members = Table::default();
    for part in array(objects)?.iter(state)? {
        for [key, value] in object(&part)?.iter(state)? {
            members.insert(state, key, value)?;
        }
    }
    Ok(members.into())
}
