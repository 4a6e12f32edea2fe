//! Functions of numbers. Angles are in degrees.

use stencast_vm::{Args, Error, Result, State, Value};

use crate::Catalog;
use crate::json::arguments::{exactly, integer, number, with_optional};
use crate::json::compare::order;
use crate::json::operators::{arithmetic, divisor};
use crate::json::value::{Number, decimal, overflow};

pub const FUNCTIONS: Catalog = &[
    ("floor", |_, args| whole(&exactly::<1>(args)?[0], f64::floor)),
    ("ceil", |_, args| whole(&exactly::<1>(args)?[0], f64::ceil)),
    ("round", round),
    ("abs", abs),
    ("sqrt", sqrt),
    ("pow", pow),
    ("mod", remainder),
    ("clamp", clamp),
    ("wrap", wrap),
    ("sin", |_, args| of_decimal(args, |angle| angle.to_radians().sin())),
    ("cos", |_, args| of_decimal(args, |angle| angle.to_radians().cos())),
    ("tan", |_, args| of_decimal(args, |angle| angle.to_radians().tan())),
    ("asin", |_, args| of_decimal(args, |ratio| ratio.asin().to_degrees())),
    ("acos", |_, args| of_decimal(args, |ratio| ratio.acos().to_degrees())),
    ("atan", |_, args| of_decimal(args, |ratio| ratio.atan().to_degrees())),
    ("atan2", atan2),
    ("pi", |_, args| exactly::<0>(args).and(decimal(std::f64::consts::PI))),
    ("numberOfDigits", number_of_digits),
];

fn of_decimal<'r>(args: Args<'_, 'r>, function: fn(f64) -> f64) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    decimal(function(number(value)?.to_decimal()))
}

fn whole<'r>(value: &Value<'r>, rounding: fn(f64) -> f64) -> Result<Value<'r>> {
    match number(value)? {
        Number::Integer(value) => Ok(value.into()),
        Number::Decimal(value) => Number::Decimal(rounding(value)).to_integer().map(Value::from),
    }
}

fn round<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    // Decimals have no more places than this, and no float has more digits before its point than the other bound.
    const PLACES: std::ops::RangeInclusive<i64> = -308..=6;
    let ([value], places) = with_optional(args)?;
    let Some(places) = places else { return whole(value, f64::round) };
    let value = number(value)?.to_decimal();
    let scale = 10_f64.powi(integer(places)?.clamp(*PLACES.start(), *PLACES.end()) as i32);
    decimal(if (value * scale).is_finite() { (value * scale).round() / scale } else { value })
}

fn abs<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    match number(value)? {
        Number::Integer(value) => value.checked_abs().map(Value::from).ok_or_else(overflow),
        Number::Decimal(value) => decimal(value.abs()),
    }
}

fn sqrt<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    match number(value)? {
        value if value.to_decimal() < 0.0 => Err(Error::runtime("a negative number has no square root")),
        Number::Integer(value) => Ok(value.isqrt().into()),
        Number::Decimal(value) => decimal(value.sqrt()),
    }
}

fn pow<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [base, exponent] = exactly(args)?;
    let (base, exponent) = (number(base)?, number(exponent)?);
    if exponent.to_decimal() < 0.0 {
        divisor(base)?;
    }
    let on_integers = |base: i64, exponent: i64| match (base, exponent) {
        (_, 0) => Some(1),
        (-1..=1, _) => Some(if exponent % 2 == 0 { base * base } else { base }),
        (_, ..0) => Some(0),
        _ => base.checked_pow(exponent.try_into().ok()?),
    };
    arithmetic(base, exponent, on_integers, f64::powf)
}

fn remainder<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [left, right] = exactly(args)?;
    arithmetic(number(left)?, divisor(number(right)?)?, |a, b| Some(a.wrapping_rem(b)), |a, b| a % b)
}

fn clamp<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [value, low, high] = exactly(args)?;
    number(value).and(number(low)).and(number(high))?;
    let (is_low, is_high) = (order(state, value, low)?.is_lt(), order(state, value, high)?.is_gt());
    Ok(match (is_low, is_high) {
        (true, _) => low.clone(),
        (_, true) => high.clone(),
        _ => value.clone(),
    })
}

fn wrap<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let (value, low, high) = match with_optional(args)? {
        ([value, high], None) => (integer(value)?, 0, integer(high)?),
        ([value, low], Some(high)) => (integer(value)?, integer(low)?, integer(high)?),
    };
    if low >= high {
        return Err(Error::runtime(format!("there is no integer from {low} up to {high}")));
    }
    let [value, low, high] = [value, low, high].map(i128::from);
    Ok(((low + (value - low).rem_euclid(high - low)) as i64).into())
}

fn atan2<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [y, x] = exactly(args)?;
    decimal(number(y)?.to_decimal().atan2(number(x)?.to_decimal()).to_degrees())
}

fn number_of_digits<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    Ok(i64::from(integer(value)?.unsigned_abs().max(1).ilog10() + 1).into())
}
