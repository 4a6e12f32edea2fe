//! Floats in hexadecimal, such as `0x1.8p+1`.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use stencast_vm::ops;

const FRACTION_BITS: i64 = 52;
const EXPONENT_BIAS: i64 = 1023;
/// The power of two that the lowest bit of the smallest floats stands for.
const LOWEST_POWER: i64 = 1 - EXPONENT_BIAS - FRACTION_BITS;

/// `number.hex()`
pub(super) fn format(number: f64) -> String {
    let mut text = String::new();
    let sign = if number.is_sign_negative() { "-" } else { "" };
    let fraction = number.to_bits() & ((1 << FRACTION_BITS) - 1);
    let biased = (number.abs().to_bits() >> FRACTION_BITS) as i64;
    if !number.is_finite() {
        ops::write_float(number, &mut text);
    } else if number == 0.0 {
        text = format!("{sign}0x0.0p+0");
    } else {
        text = format!("{sign}0x{}.{fraction:013x}p{:+}", biased.min(1), biased.max(1) - EXPONENT_BIAS);
    }
    text
}

/// `float.fromhex(text)`, or `None` if it is malformed or too large.
pub(super) fn parse(text: &str) -> Option<f64> {
    let text = text.trim_ascii().to_ascii_lowercase();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    if matches!(unsigned, "inf" | "infinity" | "nan") {
        return text.parse().ok();
    }
    let unsigned = unsigned.strip_prefix("0x").unwrap_or(unsigned);
    let (mantissa, power) = unsigned.split_once('p').unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits =
        Some([whole, fraction].concat()).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    let power = parse_power(power)? - 4 * fraction.len() as i64;
    let size = nearest_float(&BigUint::parse_bytes(digits.as_bytes(), 16)?, power)?;
    Some(if text.starts_with('-') { -size } else { size })
}

/// A power too large to read gives the same float as any other far beyond the range of floats.
fn parse_power(text: &str) -> Option<i64> {
    let size = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_number = !size.is_empty() && size.bytes().all(|digit| digit.is_ascii_digit());
    let size = i64::from(size.parse().unwrap_or(u32::MAX));
    is_number.then_some(if text.starts_with('-') { -size } else { size })
}

/// The float nearest to `mantissa` times two to the `power`, unless that is too large.
fn nearest_float(mantissa: &BigUint, power: i64) -> Option<f64> {
    if mantissa.is_zero() {
        return Some(0.0);
    }
    let lowest_kept = (power + mantissa.bits() as i64 - 1 - FRACTION_BITS).max(LOWEST_POWER);
    let kept = match u64::try_from(lowest_kept - power) {
        Ok(dropped @ 1..) => {
            let is_tie = mantissa.trailing_zeros() == Some(dropped - 1);
            let up = mantissa.bit(dropped - 1) && (!is_tie || mantissa.bit(dropped));
            (mantissa >> dropped).to_u64()? + u64::from(up)
        }
        _ => mantissa.to_u64()? << (power - lowest_kept),
    };
    // The leading bit of `kept` carries into the exponent, which is how floats hide it.
    let bits = ((lowest_kept - LOWEST_POWER) as u64).checked_mul(1 << FRACTION_BITS)?.checked_add(kept)?;
    (bits < f64::INFINITY.to_bits()).then(|| f64::from_bits(bits))
}
