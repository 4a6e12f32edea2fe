//! Functions that work on 32 bits in two's complement.

use stencast_vm::{Args, Error, Result, State, Value};

use super::visit::Visit;
use crate::Catalog;
use crate::json::arguments::{exactly, integer, read_string, with_optional};
use crate::json::value::quote;
use crate::python::text::pad;

pub const FUNCTIONS: Catalog = &[
    ("bitwiseAnd", |_, args| combine(args, |a, b| a & b)),
    ("bitwiseOr", |_, args| combine(args, |a, b| a | b)),
    ("bitwiseXor", |_, args| combine(args, |a, b| a ^ b)),
    ("bitwiseNot", |_, args| Ok(signed(!low_bits(&exactly::<1>(args)?[0])?))),
    ("bitshiftLeft", |_, args| shift(args, i32::unbounded_shl)),
    ("bitshiftRight", |_, args| shift(args, i32::unbounded_shr)),
    ("toHex", to_hex),
    ("fromHex", from_hex),
];

fn low_bits(value: &Value<'_>) -> Result<i32> {
    integer(value).map(|value| value as i32)
}

fn signed<'r>(bits: i32) -> Value<'r> {
    i64::from(bits).into()
}

fn combine<'r>(args: Args<'_, 'r>, operation: fn(i32, i32) -> i32) -> Result<Value<'r>> {
    let [left, right] = exactly(args)?;
    Ok(signed(operation(low_bits(left)?, low_bits(right)?)))
}

fn shift<'r>(args: Args<'_, 'r>, operation: fn(i32, u32) -> i32) -> Result<Value<'r>> {
    let [value, distance] = exactly(args)?;
    let distance = u32::try_from(integer(distance)?.min(i32::BITS.into()));
    Ok(signed(operation(low_bits(value)?, distance.map_err(|_| Error::runtime("a shift cannot be negative"))?)))
}

fn to_hex<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], width) = with_optional(args)?;
    let digits = format!("{:x}", low_bits(value)?);
    let width = usize::try_from(width.map_or(Ok(0), integer)?).unwrap_or(0);
    Value::build_str(|out| pad(state, &digits, '0', [width.saturating_sub(digits.len()), 0], out))
}

fn from_hex<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [text] = exactly(args)?;
    let text = read_string(state, text)?;
    match i64::from_str_radix(text, 16) {
        Ok(value) => Ok(signed(value as i32)),
        Err(_) => Err(Error::runtime(format!("{} is not a hexadecimal number", quote(text)))),
    }
}

/// FNV-1a.
pub fn hash<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    const OFFSET_BASIS: u32 = 0x811c_9dc5;
    const PRIME: u32 = 0x0100_0193;
    let [text] = exactly(args)?;
    let bytes = read_string(state, text)?.bytes();
    Ok(signed(bytes.fold(OFFSET_BASIS, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(PRIME)) as i32))
}

/// Packs the first elements, each less than `space`, with the first in the lowest bits.
pub fn encode<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([items, space], lambda) = with_optional(args)?;
    let (visit, space) = (Visit::new(state, items, lambda)?, integer(space)?);
    if space < 2 || space.count_ones() != 1 {
        return Err(Error::runtime(format!("expected a power of two from 2 up, found {space}")));
    }
    let width = space.ilog2() as usize;
    let mut packed = 0;
    for index in 0..visit.elements().len().min(i32::BITS as usize / width) {
        let code = integer(&visit.result(state, index)?)?;
        if !(0..space).contains(&code) {
            return Err(Error::runtime(format!("expected an element from 0 to {}, found {code}", space - 1)));
        }
        packed |= code << (index * width);
    }
    Ok(signed(packed as i32))
}
