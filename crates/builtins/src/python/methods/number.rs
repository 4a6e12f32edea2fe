//! The methods and attributes of integers, booleans and floats.

use num_bigint::{BigInt, Sign};
use num_traits::{Float, Signed, Zero};
use stencast_vm::{Args, Builtin, Error, Result, State, Value, View, ops};

use super::bound_method;
use crate::python::argument::{integer, string, wrong_type};
use crate::python::bytes::Bytes;
use crate::python::hex_float;

/// The attribute or bound method of `number` that has this name.
pub(super) fn attribute<'r>(number: &Value<'r>, name: &str) -> Option<Value<'r>> {
    let is_float = matches!(number.view(), View::Float(_));
    let method: Builtin = match (name, is_float) {
        ("real", _) | ("numerator", false) => return Some(without_boolean(number)),
        ("imag", true) => return Some(0.0.into()),
        ("imag", false) => return Some(0i64.into()),
        ("denominator", false) => return Some(1i64.into()),
        ("conjugate", _) => |_, args| Ok(without_boolean(receiver(args)?)),
        ("as_integer_ratio", false) => |_, args| Ok(Value::tuple([without_boolean(receiver(args)?), 1i64.into()])),
        ("bit_count", false) => {
            |state, args| Ok((whole(state, receiver(args)?)?.magnitude().count_ones() as i64).into())
        }
        ("bit_length", false) => |state, args| Ok((whole(state, receiver(args)?)?.bits() as i64).into()),
        ("from_bytes", false) => from_bytes,
        ("to_bytes", false) => to_bytes,
        ("as_integer_ratio", true) => float_ratio,
        ("fromhex", true) => from_hex,
        ("hex", true) => |_, args| Ok(hex_float::format(ops::to_float(receiver(args)?)?).into()),
        ("is_integer", true) => |_, args| Ok((ops::to_float(receiver(args)?)?.fract() == 0.0).into()),
        _ => return None,
    };
    Some(bound_method(number, name, method))
}

/// The receiver of a method that takes no arguments.
fn receiver<'a, 'r>(args: Args<'a, 'r>) -> Result<&'a Value<'r>> {
    args.bind([""], []).map(|([receiver], [])| receiver)
}

fn without_boolean<'r>(number: &Value<'r>) -> Value<'r> {
    number.as_bool().map_or_else(|| number.clone(), |flag| i64::from(flag).into())
}

fn whole(state: &State<'_>, value: &Value<'_>) -> Result<BigInt> {
    let number = value.to_bigint().ok_or_else(|| wrong_type("an integer", value))?;
    state.charge_bytes(number.bits() as usize / 8)?;
    Ok(number)
}

fn float_ratio<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let number = ops::to_float(receiver(args)?)?;
    if !number.is_finite() {
        return Err(Error::runtime("infinity and NaN are not ratios of integers"));
    }
    let (mantissa, power, sign) = number.integer_decode();
    let shared_twos = if mantissa == 0 { 0 } else { mantissa.trailing_zeros() };
    let power = if mantissa == 0 { 0 } else { i32::from(power) + shared_twos as i32 };
    let numerator = (BigInt::from(mantissa >> shared_twos) << power.max(0)) * sign;
    Ok(Value::tuple([numerator.into(), (BigInt::from(1) << (-power).max(0)).into()]))
}

fn from_hex<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([_, text], []) = args.bind(["", ""], [])?;
    let text = string(text)?;
    state.reserve(text.len().saturating_mul(3))?;
    hex_float::parse(text).map(Value::from).ok_or_else(|| Error::runtime("the text is not a hexadecimal float"))
}

fn is_big_endian(byte_order: Option<&Value<'_>>) -> Result<bool> {
    match byte_order.map_or(Ok("big"), string)? {
        "big" => Ok(true),
        "little" => Ok(false),
        _ => Err(Error::runtime("the byte order is neither `big` nor `little`")),
    }
}

fn reject_signed_by_position(args: Args<'_, '_>) -> Result<()> {
    if args.positional().len() > 3 { Err(Error::runtime("`signed` can only be given by name")) } else { Ok(()) }
}

fn to_bytes<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    reject_signed_by_position(args)?;
    let ([receiver], [length, byte_order, signed]) = args.bind([""], ["length", "byteorder", "signed"])?;
    let (number, signed) = (whole(state, receiver)?, signed.map_or(Ok(false), |flag| ops::is_true(state, flag))?);
    let length = length.map_or(Ok(1), integer)?;
    let mut bytes = match signed {
        _ if number.is_zero() => Vec::new(),
        // Python 3.11 lets -1 pass for no bytes at all.
        true if length == 0 && number == BigInt::from(-1) => Vec::new(),
        true => number.to_signed_bytes_le(),
        false if number.is_negative() => return Err(Error::runtime("a negative integer needs `signed=true`")),
        false => number.magnitude().to_bytes_le(),
    };
    let room = usize::try_from(length).ok().filter(|&room| room >= bytes.len());
    let room = room.ok_or_else(|| Error::runtime(format!("the integer does not fit in {length} bytes")))?;
    state.reserve(room.saturating_mul(2))?;
    bytes.resize(room, if number.is_negative() { u8::MAX } else { 0 });
    if is_big_endian(byte_order)? {
        bytes.reverse();
    }
    Ok(Bytes::value(bytes))
}

fn from_bytes<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    reject_signed_by_position(args)?;
    let ([receiver, source], [byte_order, signed]) = args.bind(["", "bytes"], ["byteorder", "signed"])?;
    if source.is_str() {
        return Err(wrong_type("bytes", source));
    }
    let to_byte = |item| u8::try_from(integer(item)?).map_err(|_| Error::runtime("a byte is not from 0 to 255"));
    let items = source.to_vec(state)?;
    let mut bytes = items.iter().map(to_byte).collect::<Result<Vec<_>>>()?;
    if is_big_endian(byte_order)? {
        bytes.reverse();
    }
    let signed = signed.map_or(Ok(false), |flag| ops::is_true(state, flag))?;
    let number = if signed { BigInt::from_signed_bytes_le(&bytes) } else { BigInt::from_bytes_le(Sign::Plus, &bytes) };
    Ok(if receiver.as_bool().is_some() { (!number.is_zero()).into() } else { number.into() })
}
