//! Python's `int()`, `float()` and `round()`.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, ToPrimitive};
use stencast_vm::{Error, Result, State, Value, View, ops};

use super::argument::wrong_type;
use super::unicode::decimal_value;

/// Python refuses to read longer integers, unless their base is a power of two.
const MOST_DIGITS: usize = 4300;
/// Rounding to more places than these changes no float, and rounding to fewer leaves nothing of any.
const FLOAT_PLACES: std::ops::RangeInclusive<i64> = -308..=323;

/// `int(text, base)`, or `None` where that raises a `ValueError`. Base 0 goes by the prefix.
pub fn parse_int<'r>(state: &State<'r>, text: &str, base: u32) -> Result<Option<Value<'r>>> {
    state.charge_bytes(text.len())?;
    if base == 10
        && let Ok(number) = text.parse::<i64>()
    {
        return Ok(Some(number.into()));
    }
    state.charge(text.len())?;
    Ok(parse_big(text, base).map(Value::from))
}

fn parse_big(text: &str, base: u32) -> Option<BigInt> {
    let text = with_ascii_digits(text.trim())?;
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let prefixed_base = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    };
    let (base, digits) = match (base, prefixed_base) {
        (_, Some(prefixed)) if base == 0 || base == prefixed => {
            (prefixed, unsigned[2..].strip_prefix('_').unwrap_or(&unsigned[2..]))
        }
        // This would look like an old octal literal.
        (0, _) if unsigned.starts_with('0') && !unsigned.trim_start_matches(['0', '_']).is_empty() => return None,
        (0, _) => (10, unsigned),
        (2..=36, _) => (base, unsigned),
        _ => return None,
    };
    let digits = without_underscores(digits, |digit| digit.is_digit(base))?;
    if !digits.chars().all(|digit| digit.is_digit(base)) || digits.len() > MOST_DIGITS && !base.is_power_of_two() {
        return None;
    }
    let magnitude = BigInt::parse_bytes(digits.as_bytes(), base)?;
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

/// `float(text)`, or `None` where that raises a `ValueError`.
pub fn parse_float(text: &str) -> Option<f64> {
    without_underscores(&with_ascii_digits(text.trim())?, |digit| digit.is_ascii_digit())?.parse().ok()
}

fn with_ascii_digits(text: &str) -> Option<Cow<'_, str>> {
    if text.is_ascii() {
        return Some(text.into());
    }
    let convert =
        |digit: char| if digit.is_ascii() { Some(digit) } else { char::from_digit(decimal_value(digit)?, 10) };
    text.chars().map(convert).collect()
}

/// `None` unless each underscore stands between two digits.
fn without_underscores(text: &str, is_digit: impl Fn(char) -> bool + Copy) -> Option<Cow<'_, str>> {
    if !text.contains('_') {
        return Some(text.into());
    }
    let between_digits = |(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit);
    text.match_indices('_').all(between_digits).then(|| text.replace('_', "").into())
}

/// `int(number)`: it drops the fraction.
pub fn float_to_int<'r>(number: f64) -> Result<Value<'r>> {
    number.to_i64().map(Value::from).or_else(|| BigInt::from_f64(number).map(Value::from)).ok_or_else(|| {
        Error::runtime(format!("{} cannot be made an integer", if number.is_nan() { "NaN" } else { "infinity" }))
    })
}

/// `round(value, digits)`: ties go to the even neighbour. Without `digits` the result is an integer.
pub fn round<'r>(state: &State<'r>, value: &Value<'r>, digits: Option<i64>) -> Result<Value<'r>> {
    match (value.view(), digits) {
        (View::Float(number), None) => float_to_int(number.round_ties_even()),
        (View::Float(number), Some(places)) => {
            // Exact digits are slow to find.
            state.charge(places.clamp(*FLOAT_PLACES.start(), *FLOAT_PLACES.end()).unsigned_abs() as usize)?;
            Ok(round_float(number, places)?.into())
        }
        (View::Int(_) | View::Big(_), None | Some(0..)) => Ok(value.clone()),
        _ => {
            let number = value.to_bigint().ok_or_else(|| wrong_type("a number", value))?;
            let zeros = digits.unwrap_or(0).min(0).unsigned_abs();
            let size = usize::try_from(number.bits() / 512 + 1).unwrap_or(usize::MAX);
            state.charge(size.saturating_mul(size))?;
            if zeros > number.bits() {
                return Ok(0i64.into());
            }
            let zeros = u32::try_from(zeros).map_err(|_| Error::runtime("the number is too large to round"))?;
            let rounded = round_magnitude(&number, zeros, false);
            Ok(if number.is_negative() { -rounded } else { rounded }.into())
        }
    }
}

fn round_float(number: f64, places: i64) -> Result<f64> {
    if !number.is_finite() || places > *FLOAT_PLACES.end() {
        return Ok(number);
    }
    let rounded = match places {
        0 => Some(number.round_ties_even()),
        // Going through the exact decimal digits avoids the error of multiplying by a power of ten.
        1.. => format!("{number:.*}", places as usize).parse().ok(),
        _ if places < *FLOAT_PLACES.start() => Some(0.0),
        _ => BigInt::from_f64(number)
            .and_then(|whole| round_magnitude(&whole, places.unsigned_abs() as u32, number.fract() != 0.0).to_f64()),
    };
    let rounded = rounded.filter(|rounded| rounded.is_finite());
    Ok(rounded.ok_or_else(|| Error::runtime("the rounded number is too large for a float"))?.copysign(number))
}

/// The number with so many final `zeros` that is nearest to the size of `whole`. A fraction breaks a tie upwards.
fn round_magnitude(whole: &BigInt, zeros: u32, has_fraction: bool) -> BigInt {
    let unit = BigInt::from(10).pow(zeros);
    let (units, remainder) = whole.abs().div_rem(&unit);
    let twice = remainder * 2;
    let up = twice > unit || twice == unit && (has_fraction || units.is_odd());
    (units + u8::from(up)) * unit
}

/// `float(value)`, or `None` if it is no number and spells none.
pub fn try_float<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Option<f64>> {
    match value.view() {
        View::Str(text) => state.charge_bytes(text.len()).map(|()| parse_float(text)),
        View::Bool(_) | View::Int(_) | View::Big(_) | View::Float(_) => ops::to_float(value).map(Some),
        _ => Ok(None),
    }
}
