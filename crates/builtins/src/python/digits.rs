//! The digits of numbers, without sign or padding: what `%` and format specs have in common.

use std::fmt::Write;

use num_traits::Signed;
use stencast_vm::{Result, State, Value, ops};

use super::argument::wrong_type;
use super::text::push_repeated;

/// No float has a digit other than zero after this many.
const MOST_FLOAT_DIGITS: usize = 1100;
const DEFAULT_PRECISION: usize = 6;

/// An integer in the base that a conversion letter asks for.
pub(super) struct Integer {
    pub(super) negative: bool,
    /// `0x` or the like, which is shown in the alternate form.
    pub(super) prefix: &'static str,
    pub(super) digits: String,
}

impl Integer {
    /// The letters `b`, `o`, `x` and `X` choose their base, and any other is decimal.
    pub(super) fn new<'r>(state: &State<'r>, value: &Value<'r>, letter: char) -> Result<Integer> {
        let (base, prefix) = match letter {
            'b' => (2, "0b"),
            'o' => (8, "0o"),
            'x' => (16, "0x"),
            'X' => (16, "0X"),
            _ => (10, ""),
        };
        if let (10, Some(number)) = (base, value.as_int()) {
            return Ok(Integer { negative: number < 0, prefix, digits: number.unsigned_abs().to_string() });
        }
        let number = value.to_bigint().ok_or_else(|| wrong_type("an integer", value))?;
        state.reserve(usize::try_from(number.bits()).unwrap_or(usize::MAX))?;
        let mut digits = String::new();
        if base == 10 {
            ops::write_repr(state, &number.abs().into(), &mut digits)?;
        } else {
            digits = number.magnitude().to_str_radix(base);
        }
        if letter == 'X' {
            digits.make_ascii_uppercase();
        }
        Ok(Integer { negative: number.is_negative(), prefix, digits })
    }
}

/// How a float is written.
#[derive(Clone, Copy)]
pub(super) struct FloatStyle {
    /// One of `eEfFgG`. With none it is like `g`, but a whole number ends in `.0`.
    pub(super) letter: Option<char>,
    pub(super) precision: Option<usize>,
    /// Always write the point, and keep the zeros after it.
    pub(super) alternate: bool,
}

impl FloatStyle {
    /// The size of `number` as text.
    pub(super) fn digits(self, state: &State<'_>, number: f64) -> Result<String> {
        let (number, precision) = (number.abs(), self.precision.unwrap_or(DEFAULT_PRECISION));
        let mut text = String::new();
        match self.letter {
            _ if !number.is_finite() => ops::write_float(number, &mut text),
            None if self.precision.is_none() => ops::write_float(number, &mut text),
            Some('f' | 'F') => write_fixed(state, number, precision, &mut text)?,
            Some('e' | 'E') => {
                let exponent = write_mantissa(state, number, precision, &mut text)?;
                write_exponent(exponent, &mut text);
            }
            _ => self.write_general(state, number, precision.max(1), &mut text)?,
        }
        // Exact digits are slow to find.
        state.charge(text.len().min(MOST_FLOAT_DIGITS))?;
        if self.alternate && number.is_finite() && !text.contains('.') {
            text.insert(text.find('e').unwrap_or(text.len()), '.');
        }
        if self.letter.is_some_and(|letter| letter.is_ascii_uppercase()) {
            text.make_ascii_uppercase();
        }
        Ok(text)
    }

    fn write_general(self, state: &State<'_>, number: f64, significant: usize, text: &mut String) -> Result<()> {
        let significant = if self.alternate { significant } else { significant.min(MOST_FLOAT_DIGITS) };
        let exponent = write_mantissa(state, number, significant - 1, text)?;
        let needs_fraction = self.letter.is_none();
        let places = (significant - 1).checked_add_signed(-exponent);
        let fixed_places = places.filter(|&places| exponent >= -4 && (places > 0 || !needs_fraction));
        if let Some(places) = fixed_places {
            text.clear();
            write_fixed(state, number, places, text)?;
        }
        if !self.alternate && text.contains('.') {
            text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
        }
        if fixed_places.is_none() {
            write_exponent(exponent, text);
        } else if needs_fraction && !text.contains('.') {
            text.push_str(".0");
        }
        Ok(())
    }
}

fn write_fixed(state: &State<'_>, number: f64, places: usize, text: &mut String) -> Result<()> {
    let _ = write!(text, "{number:.*}", places.min(MOST_FLOAT_DIGITS));
    push_repeated(state, '0', places.saturating_sub(MOST_FLOAT_DIGITS), text)
}

/// Appends the part before the exponent, and returns the exponent.
fn write_mantissa(state: &State<'_>, number: f64, places: usize, text: &mut String) -> Result<isize> {
    let scientific = format!("{number:.*e}", places.min(MOST_FLOAT_DIGITS));
    state.charge(scientific.len())?;
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    text.push_str(mantissa);
    push_repeated(state, '0', places.saturating_sub(MOST_FLOAT_DIGITS), text)?;
    Ok(exponent.parse().unwrap_or_default())
}

fn write_exponent(exponent: isize, text: &mut String) {
    let _ = write!(text, "e{exponent:+03}");
}

/// Whether a float is written with a minus sign: negative zero is, and NaN never.
pub(super) fn shows_minus(number: f64) -> bool {
    number.is_sign_negative() && !number.is_nan()
}
