//! `+ - * / // % **` and the signs.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Arithmetic, Sign, is_html, write_escaped};
use crate::{Dict, DictPart, Error, HtmlSpelling, Result, State, Table, Value, View};

/// `left op right`
pub fn arithmetic<'r>(state: &State<'r>, op: Arithmetic, left: &Value<'r>, right: &Value<'r>) -> Result<Value<'r>> {
    use View::{Big, Bool, Float, Int, List, Str, Tuple};
    match (op, left.view(), right.view()) {
        (_, Int(a), Int(b)) if let Some(result) = small_integers(op, a, b) => Ok(result.into()),
        (_, Bool(_) | Int(_) | Big(_), Bool(_) | Int(_) | Big(_)) => {
            integers(state, op, left.to_bigint().unwrap_or_default(), right.to_bigint().unwrap_or_default())
        }
        (_, Bool(_) | Int(_) | Big(_) | Float(_), Bool(_) | Int(_) | Big(_) | Float(_)) => {
            Ok(floats(op, to_float(left)?, to_float(right)?)?.into())
        }
        (Arithmetic::Add, Str(a), Str(b)) if left.is_safe() == right.is_safe() => {
            state.reserve(a.len() + b.len())?;
            let sum = Value::build_str(|out| {
                out.reserve(a.len() + b.len());
                out.extend([a, b]);
                Ok(())
            });
            Ok(sum?.with_safety(left.is_safe()))
        }
        (Arithmetic::Add, Str(_), _) if joins_markup(state, left, right) => add_markup(state, left, right),
        (Arithmetic::Add, View::Object(_), Str(_)) if joins_markup(state, right, left) => {
            add_markup(state, left, right)
        }
        (Arithmetic::Add, List(a), List(b)) => {
            state.reserve_items(a.length(state).saturating_add(b.length(state)))?;
            Ok(a.iter(state)?.chain(b.iter(state)?).collect::<Vec<_>>().into())
        }
        (Arithmetic::Add, Tuple(a), Tuple(b)) => {
            state.reserve_items(a.len() + b.len())?;
            Ok(Value::tuple(a.iter().chain(b).cloned()))
        }
        (Arithmetic::Multiply, Str(_) | List(_) | Tuple(_), Bool(_) | Int(_)) => repeat(state, left, right),
        (Arithmetic::Multiply, Bool(_) | Int(_), Str(_) | List(_) | Tuple(_)) => repeat(state, right, left),
        (Arithmetic::Subtract, View::DictView(DictPart::Keys | DictPart::Items, _), _)
        | (Arithmetic::Subtract, _, View::DictView(DictPart::Keys | DictPart::Items, _)) => {
            difference(state, left, right)
        }
        (Arithmetic::Remainder, Str(_), _) => (state.language.percent)(state, left, right),
        _ => {
            left.reject_if_undefined()?;
            right.reject_if_undefined()?;
            let (left, right) = (left.type_name(), right.type_name());
            let error = Error::runtime(format!("`{}` cannot be applied to {left} and {right}", op.symbol()));
            Err(match (op, [left, right].contains(&"str")) {
                (Arithmetic::Add, true) => {
                    error.with_help("join text with `~`, or make it a number with `int` or `float`")
                }
                (_, true) => error.with_help("make the text a number with `int` or `float`"),
                _ => error,
            })
        }
    }
}

/// The distinct items of `left` that `right` lacks. Python makes a set of them; a dict's keys behave like one.
fn difference<'r>(state: &State<'r>, left: &Value<'r>, right: &Value<'r>) -> Result<Value<'r>> {
    left.reject_if_undefined()?;
    let mut kept = Table::default();
    let mut items = left.iter(state)?;
    while let Some(item) = items.next(state)? {
        kept.insert(state, item, Value::default())?;
        state.check_memory(kept.size())?;
    }
    let mut unwanted = right.iter(state)?;
    while let Some(item) = unwanted.next(state)? {
        kept.remove(state, &item)?;
    }
    Ok(Dict(&kept.into()).part(DictPart::Keys))
}

/// `-value` or `+value`
pub fn sign<'r>(state: &State<'r>, sign: Sign, value: &Value<'r>) -> Result<Value<'r>> {
    if let View::Big(big) = value.view() {
        state.reserve(big.size() * 3)?;
    }
    match (sign, value.view()) {
        (Sign::Minus, View::Int(number)) if number != i64::MIN => Ok((-number).into()),
        (Sign::Minus, View::Float(number)) => Ok((-number).into()),
        (Sign::Plus, View::Int(_) | View::Float(_)) => Ok(value.clone()),
        (_, _) if let Some(number) = value.to_bigint() => Ok(if sign == Sign::Minus { -number } else { number }.into()),
        _ => {
            value.reject_if_undefined()?;
            Err(Error::runtime(format!("a value of type {} cannot be given a sign", value.type_name())))
        }
    }
}

/// A number of any kind as a float. It is an error if it is too large, or no number.
pub fn to_float(value: &Value<'_>) -> Result<f64> {
    match value.view() {
        View::Bool(value) => Ok(u8::from(value).into()),
        View::Int(value) => Ok(value as f64),
        View::Float(value) => Ok(value),
        View::Big(value) if value.size() > f64::MAX_EXP as usize => Err(too_large_for_a_float()),
        View::Big(value) => big_to_float(&value.get()),
        View::Undefined => Err(value.undefined_error()),
        _ => Err(Error::runtime(format!("expected a number, found a value of type {}", value.type_name()))),
    }
}

fn big_to_float(value: &BigInt) -> Result<f64> {
    value.to_f64().filter(|float| float.is_finite()).ok_or_else(too_large_for_a_float)
}

fn too_large_for_a_float() -> Error {
    Error::runtime("the number is too large for a float")
}

fn division_by_zero() -> Error {
    Error::runtime("division by zero")
}

/// The result, if it is an integer that fits.
#[inline(always)]
pub(crate) fn small_integers(op: Arithmetic, a: i64, b: i64) -> Option<i64> {
    match op {
        Arithmetic::Add => a.checked_add(b),
        Arithmetic::Subtract => a.checked_sub(b),
        Arithmetic::Multiply => a.checked_mul(b),
        Arithmetic::FloorDivide if b > 0 => Some(a.div_euclid(b)),
        Arithmetic::Remainder if b > 0 => Some(a.rem_euclid(b)),
        Arithmetic::Power => a.checked_pow(b.try_into().ok()?),
        _ => None,
    }
}

fn integers<'r>(state: &State<'r>, op: Arithmetic, a: BigInt, b: BigInt) -> Result<Value<'r>> {
    // Multiplying and dividing take time by the product of the sizes; a step is 64 products of two words.
    let charge_product = |a_bits: u64, b_bits: u64| {
        state.charge(usize::try_from((a_bits / 512 + 1).saturating_mul(b_bits / 512 + 1)).unwrap_or(usize::MAX))
    };
    state.reserve(((a.bits() + b.bits()) / 2) as usize)?;
    if !matches!(op, Arithmetic::Add | Arithmetic::Subtract) {
        charge_product(a.bits(), b.bits())?;
    }
    Ok(match op {
        Arithmetic::Add => (a + b).into(),
        Arithmetic::Subtract => (a - b).into(),
        Arithmetic::Multiply => (a * b).into(),
        Arithmetic::Divide | Arithmetic::FloorDivide | Arithmetic::Remainder if b.is_zero() => {
            return Err(division_by_zero());
        }
        Arithmetic::Divide => divide_exactly(&a, &b)?.into(),
        Arithmetic::FloorDivide => a.div_floor(&b).into(),
        Arithmetic::Remainder => a.mod_floor(&b).into(),
        Arithmetic::Power if b.is_negative() => floats(op, big_to_float(&a)?, big_to_float(&b)?)?.into(),
        // Powers of 0, 1 and -1 repeat, however large the exponent.
        Arithmetic::Power if a.bits() <= 1 && !b.is_zero() => a.pow(if b.is_odd() { 1 } else { 2 }).into(),
        Arithmetic::Power => {
            let bits = a.bits().saturating_mul(b.to_u64().unwrap_or(u64::MAX));
            state.reserve(usize::try_from(bits / 2).unwrap_or(usize::MAX))?;
            charge_product(bits, bits)?;
            a.pow(b.to_u32().ok_or_else(|| Error::runtime("the exponent is too large"))?).into()
        }
    })
}

/// The float nearest to `a / b`. Converting each to a float first would round twice.
fn divide_exactly(a: &BigInt, b: &BigInt) -> Result<f64> {
    const EXACT_BITS: u64 = f64::MANTISSA_DIGITS as u64;
    if a.bits() <= EXACT_BITS && b.bits() <= EXACT_BITS {
        return Ok(big_to_float(a)? / big_to_float(b)?);
    }
    let shift = 64 + b.bits() as i64 - a.bits() as i64;
    let (a_size, b_size) = (a.magnitude() << shift.max(0), b.magnitude() << (-shift).max(0));
    let (quotient, remainder) = a_size.div_rem(&b_size);
    // The lowest bit stands for the remainder, so that a quotient just past a tie rounds away from it.
    let rounded = (quotient.to_u128().unwrap_or(0) | u128::from(!remainder.is_zero())) as f64;
    let half = (-shift / 2).clamp(-2000, 2000) as i32;
    let size = rounded * 2f64.powi(half) * 2f64.powi(half + (-shift % 2) as i32);
    if size.is_infinite() {
        return Err(too_large_for_a_float());
    }
    Ok(if a.is_negative() == b.is_negative() { size } else { -size })
}

fn floats(op: Arithmetic, a: f64, b: f64) -> Result<f64> {
    Ok(match op {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        Arithmetic::Divide | Arithmetic::FloorDivide | Arithmetic::Remainder if b == 0.0 => {
            return Err(division_by_zero());
        }
        Arithmetic::Divide => a / b,
        Arithmetic::FloorDivide => floor_divide(a, b).0,
        Arithmetic::Remainder => floor_divide(a, b).1,
        Arithmetic::Power => match a.powf(b) {
            power if power.is_finite() || !a.is_finite() || !b.is_finite() => power,
            power if power.is_nan() => return Err(Error::runtime("the power is a complex number")),
            _ if a == 0.0 => return Err(division_by_zero()),
            _ => return Err(too_large_for_a_float()),
        },
    })
}

/// The quotient rounded down, and a remainder with the sign of `b`.
fn floor_divide(a: f64, b: f64) -> (f64, f64) {
    let mut remainder = a % b;
    let mut quotient = (a - remainder) / b;
    if remainder == 0.0 {
        remainder = 0f64.copysign(b);
    } else if (remainder < 0.0) != (b < 0.0) {
        remainder += b;
        quotient -= 1.0;
    }
    // The quotient is a whole number but for rounding errors.
    let whole = quotient.floor() + if quotient - quotient.floor() > 0.5 { 1.0 } else { 0.0 };
    (if quotient == 0.0 { 0f64.copysign(a / b) } else { whole }, remainder)
}

/// Whether adding `other` to the string `text` gives a safe string.
fn joins_markup<'r>(state: &State<'r>, text: &Value<'r>, other: &Value<'r>) -> bool {
    other.is_str() || text.is_safe() && is_html(state, other)
}

fn add_markup<'r>(state: &State<'r>, left: &Value<'r>, right: &Value<'r>) -> Result<Value<'r>> {
    let sum = Value::build_str(|out| {
        [left, right].into_iter().try_for_each(|side| write_escaped(state, side, &HtmlSpelling::DECIMAL, out))
    });
    Ok(sum?.with_safety(true))
}

fn repeat<'r>(state: &State<'r>, sequence: &Value<'r>, times: &Value<'r>) -> Result<Value<'r>> {
    let times = times.as_int().or(times.as_bool().map(i64::from)).unwrap_or(0).max(0);
    let times = usize::try_from(times).unwrap_or(usize::MAX);
    if let Some(text) = sequence.as_str() {
        state.reserve(text.len().saturating_mul(times))?;
        return Ok(Value::from(if text.is_empty() { String::new() } else { text.repeat(times) })
            .with_safety(sequence.is_safe()));
    }
    let items = sequence.to_vec(state)?;
    let length = items.len().saturating_mul(times);
    state.reserve_items(length)?;
    let mut repeated = Vec::with_capacity(length);
    repeated.extend(items.iter().cycle().take(length).cloned());
    Ok(if sequence.as_list().is_some() { repeated.into() } else { Value::tuple(repeated) })
}
