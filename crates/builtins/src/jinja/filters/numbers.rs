//! Filters that make, round or show numbers.

use num_traits::Signed;
use stencast_vm::ops::{self, Arithmetic};
use stencast_vm::{Args, Error, Result, State, Value, View};

use crate::Catalog;
use crate::jinja::arguments::{flag, integer, only_input, wrong_type};
use crate::python::number::{self, float_to_int, parse_float, parse_int};

pub const FILTERS: Catalog =
    &[("abs", abs), ("filesizeformat", filesizeformat), ("float", float), ("int", int), ("round", round)];

fn abs<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let input = only_input(args)?;
    match input.view() {
        View::Bool(value) => Ok(i64::from(value).into()),
        View::Int(value) => {
            Ok(value.checked_abs().map_or_else(|| num_bigint::BigInt::from(value).abs().into(), Value::from))
        }
        View::Big(value) => state.reserve(value.size()).map(|()| value.get().abs().into()),
        View::Float(value) => Ok(value.abs().into()),
        _ => Err(wrong_type("a number", input)),
    }
}

/// As `try_float`, but an undefined value is an error.
fn float_of<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Option<f64>> {
    value.reject_if_undefined().and_then(|()| number::try_float(state, value))
}

fn float<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [default]) = args.bind([""], ["default"])?;
    Ok(float_of(state, input)?.map(Value::from).or_else(|| default.cloned()).unwrap_or(0.0.into()))
}

fn int<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [default, base]) = args.bind([""], ["default", "base"])?;
    let number = match input.view() {
        View::Undefined => return Err(input.undefined_error()),
        View::Int(_) | View::Big(_) => Some(input.clone()),
        View::Bool(value) => Some(i64::from(value).into()),
        View::Float(value) if !value.is_nan() => Some(float_to_int(value)?),
        View::Str(text) => text_to_int(state, text, base)?,
        _ => None,
    };
    Ok(number.or_else(|| default.cloned()).unwrap_or(0i64.into()))
}

/// Text that is no integer in the base, or that comes with a senseless base, is tried as a decimal float.
fn text_to_int<'r>(state: &State<'r>, text: &str, base: Option<&Value<'r>>) -> Result<Option<Value<'r>>> {
    if let Ok(base @ (0 | 2..=36)) = base.map_or(Ok(10), integer)
        && let Some(number) = parse_int(state, text, base as u32)?
    {
        return Ok(Some(number));
    }
    state.charge_bytes(text.len())?;
    parse_float(text).filter(|number| number.is_finite()).map(float_to_int).transpose()
}

fn round<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [precision, method]) = args.bind([""], ["precision", "method"])?;
    let precision = precision.cloned().unwrap_or(0i64.into());
    let to_whole = match method.map_or(Some("common"), Value::as_str) {
        Some("common") if precision.is_none() => return number::round(state, input, None),
        Some("common") => return number::round(state, input, Some(integer(&precision)?)),
        Some("ceil") => f64::ceil,
        Some("floor") => f64::floor,
        _ => {
            method.map_or(Ok(()), |method| method.reject_if_strict(state))?;
            return Err(Error::runtime("the method of rounding must be `common`, `ceil` or `floor`"));
        }
    };
    let scale = ops::arithmetic(state, Arithmetic::Power, &10i64.into(), &precision)?;
    let scaled = ops::arithmetic(state, Arithmetic::Multiply, input, &scale)?;
    let whole = match scaled.view() {
        View::Float(scaled) => float_to_int(to_whole(scaled))?,
        View::Int(_) | View::Big(_) => scaled,
        _ => return Err(wrong_type("a number", input)),
    };
    ops::arithmetic(state, Arithmetic::Divide, &whole, &scale)
}

fn filesizeformat<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    const DECIMAL_UNITS: [&str; 8] = ["kB", "MB", "GB", "TB", "PB", "EB", "ZB", "YB"];
    const BINARY_UNITS: [&str; 8] = ["KiB", "MiB", "GiB", "TiB", "PiB", "EiB", "ZiB", "YiB"];
    let ([input], [binary]) = args.bind([""], ["binary"])?;
    let bytes = float_of(state, input)?.ok_or_else(|| wrong_type("a number of bytes", input))?;
    let (base, units) = if flag(state, binary)? { (1024u128, BINARY_UNITS) } else { (1000, DECIMAL_UNITS) };
    if bytes == 1.0 {
        return Ok("1 Byte".into());
    }
    if bytes < base as f64 {
        let count = ops::to_str(state, &float_to_int(bytes)?)?;
        return Ok(format!("{} Bytes", count.as_str().unwrap_or_default()).into());
    }
    // The larger powers of 1000 are not exact as floats, so the unit is chosen among integers.
    let limit = |index: usize| base.pow(index as u32 + 2);
    let largest = units.len() - 1;
    let index = (0..largest).find(|&index| !bytes.is_nan() && (bytes as u128) < limit(index)).unwrap_or(largest);
    let amount = format!("{:.1}", base as f64 * bytes / limit(index) as f64).to_ascii_lowercase();
    Ok(format!("{amount} {}", units[index]).into())
}
