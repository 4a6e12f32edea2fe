//! Filters that compute and format numbers.

use stencast_vm::ops::{self, Arithmetic};
use stencast_vm::{Args, Error, Result, State, Value, View};

use crate::django::convert::{attempt, clamped, empty, require_integer, to_integer, try_integer, with_text};
use crate::django::language::{MOST_DIGITS, unmarked};
use crate::django::translate::{gettext, ngettext, unbreakable};
use crate::python::number::parse_float;
use crate::python::text::{push, push_repeated, strip};
use crate::python::unicode::decimal_value;

/// The sum as integers if both are or spell one, else Python's `+`, else the empty string.
pub fn add<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([left, right], []) = args.bind(["", ""], [])?;
    if let Some(left) = try_integer(state, left)?
        && let Some(right) = try_integer(state, right)?
    {
        return ops::arithmetic(state, Arithmetic::Add, &left, &right);
    }
    let sum = attempt(ops::arithmetic(state, Arithmetic::Add, &unmarked(left), &unmarked(right)))?;
    Ok(sum.unwrap_or_else(empty).with_safety(left.is_safe() && right.is_safe()))
}

pub fn divisibleby<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, divisor], []) = args.bind(["", ""], [])?;
    let (value, divisor) = (require_integer(state, value)?, require_integer(state, divisor)?);
    Ok((ops::arithmetic(state, Arithmetic::Remainder, &value, &divisor)?.as_int() == Some(0)).into())
}

pub fn get_digit<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, place], []) = args.bind(["", ""], [])?;
    let Some(place) = to_integer(state, place)? else { return Ok(value.clone()) };
    let Some(number) = to_integer(state, value)? else { return Ok(value.clone()) };
    let Ok(place @ 1..) = usize::try_from(clamped(&place)) else { return Ok(number) };
    with_text(state, &number, |digits| match digits.bytes().nth_back(place - 1) {
        Some(b'-') => Err(Error::runtime("the digit asked for is the number's sign")),
        digit => Ok(digit.map_or(0, |digit| i64::from(digit - b'0')).into()),
    })
}

pub fn filesizeformat<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    const UNITS: [&str; 5] = ["%s KB", "%s MB", "%s GB", "%s TB", "%s PB"];
    let ([value], []) = args.bind([""], [])?;
    let signed = try_integer(state, value)?.map_or(Ok(0.0), |bytes| ops::to_float(&bytes))?;
    let (mut size, mut unit) = (signed.abs(), None);
    for larger in UNITS {
        if size >= 1024.0 {
            (size, unit) = (size / 1024.0, Some(larger));
        }
    }
    let text = match unit {
        Some(unit) => gettext(state, None, unit).replace("%s", &with_one_place(size)),
        None => {
            ngettext(state, ["%(size)d byte", "%(size)d bytes"], size as i64).replace("%(size)d", &size.to_string())
        }
    };
    let sign = if signed < 0.0 { "-" } else { "" };
    Ok(Value::from(sign.to_owned() + &unbreakable(&text)).with_safety(value.is_safe()))
}

/// From 1e16 on, only the digits that tell one float from the next are shown.
fn with_one_place(size: f64) -> String {
    if size < 1e16 {
        return format!("{size:.1}");
    }
    let (whole, scientific) = (size.to_string(), format!("{size:e}"));
    match scientific.split_once('e') {
        Some((_, exponent)) if whole.len() > MOST_DIGITS => format!("{}.{}e+{exponent}", &whole[..1], &whole[1..2]),
        _ => whole + ".0",
    }
}

/// Rounds the decimal digits of a number, halves away from zero. A negative count of places drops them from a whole
/// one.
pub fn floatformat<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], [format]) = args.bind([""], [""])?;
    state.charge_bytes(format.and_then(Value::as_str).map_or(0, str::len))?;
    let (places, grouped) = places_and_grouping(format)?;
    let text = ops::to_str(state, value)?;
    let spelled = match value.view() {
        View::Bool(flag) => Decimal::parse(if flag { "1" } else { "0" }),
        _ => with_text(state, &text, |text| Ok(Decimal::parse(text)))?,
    };
    let number = match spelled {
        Spelled::NoNumber => return Ok(empty()),
        Spelled::Unwieldy => return to_integer(state, &places).map(|_| text),
        Spelled::Number(number) => number,
    };
    let Some(places) = to_integer(state, &places)?.as_ref().map(clamped) else { return Ok(text) };
    let is_whole = number.fraction.bytes().all(|digit| digit == b'0');
    let places = if is_whole && places < 0 { 0 } else { usize::try_from(places.unsigned_abs()).unwrap_or(usize::MAX) };
    Ok(Value::build_str(|out| number.write(state, places, grouped, out))?.with_safety(true))
}

/// Splits the suffixes off the argument: `g` groups thousands, unless `u` asks for no local conventions.
fn places_and_grouping<'r>(format: Option<&Value<'r>>) -> Result<(Value<'r>, bool)> {
    let default = Value::from(-1i64);
    let Some(text) = format.and_then(Value::as_str) else { return Ok((format.cloned().unwrap_or(default), false)) };
    if text.is_empty() {
        return Err(Error::runtime("the number of decimal places is an empty string"));
    }
    let suffix = ["gu", "ug", "g", "u"].into_iter().find(|suffix| text.ends_with(suffix)).unwrap_or_default();
    let places = &text[..text.len() - suffix.len()];
    Ok((if places.is_empty() { default } else { places.into() }, suffix == "g"))
}

enum Spelled {
    NoNumber,
    /// Not finite, or too long to write out.
    Unwieldy,
    Number(Decimal),
}

/// A number as the digits on each side of its point.
struct Decimal {
    negative: bool,
    whole: String,
    fraction: String,
}

impl Decimal {
    fn parse(text: &str) -> Spelled {
        let in_ascii = |character: char| match character.is_ascii() {
            true => character,
            false => decimal_value(character).and_then(|value| char::from_digit(value, 10)).unwrap_or(character),
        };
        let text: String = strip(text).chars().filter(|&character| character != '_').map(in_ascii).collect();
        let text = text.to_ascii_lowercase();
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
        // A NaN may carry digits.
        let is_nan = matches!(unsigned.trim_end_matches(|digit: char| digit.is_ascii_digit()), "nan" | "snan");
        if is_nan || matches!(unsigned, "inf" | "infinity") {
            return Spelled::Unwieldy;
        }
        let (mantissa, exponent) = unsigned.split_once('e').unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let has_digits = !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit());
        let Some(exponent) = exponent.parse::<i64>().ok().filter(|_| has_digits) else {
            // Django tries a float next, which takes any exponent and is then zero or infinite.
            return parse_float(&text).map_or(Spelled::NoNumber, |float| Decimal::parse(&format!("{float:?}")));
        };
        let digits = digits.trim_start_matches('0');
        let last_place = exponent.saturating_sub(fraction.len() as i64);
        if last_place.unsigned_abs() + digits.len().max(1) as u64 > MOST_DIGITS as u64 {
            return Spelled::Unwieldy;
        }
        let (places, zeros) = ((-last_place).max(0) as usize, last_place.max(0) as usize);
        let mut whole = format!("{digits:0>places$}{}", "0".repeat(zeros));
        let fraction = whole.split_off(whole.len() - places);
        Spelled::Number(Decimal { negative: text.starts_with('-'), whole, fraction })
    }

    fn write(&self, state: &State<'_>, places: usize, grouped: bool, out: &mut String) -> Result<()> {
        let (kept, dropped) = self.fraction.split_at(places.min(self.fraction.len()));
        // The zero in front takes a carry.
        let mut digits = ["0", &self.whole, kept].concat().into_bytes();
        if dropped >= "5" {
            for digit in digits.iter_mut().rev() {
                *digit = if *digit == b'9' { b'0' } else { *digit + 1 };
                if *digit != b'0' {
                    break;
                }
            }
        }
        let digits = String::from_utf8_lossy(&digits);
        if self.negative && digits.bytes().any(|digit| digit != b'0') {
            out.push('-');
        }
        let (whole, fraction) = digits.split_at(digits.len() - kept.len());
        let whole = &whole[whole.find(|digit| digit != '0').unwrap_or(whole.len() - 1)..];
        for (index, digit) in whole.char_indices() {
            out.extend((grouped && index > 0 && (whole.len() - index).is_multiple_of(3)).then_some(','));
            out.push(digit);
        }
        out.extend((places > 0).then_some('.'));
        push(state, fraction, out)?;
        push_repeated(state, '0', places - fraction.len(), out)
    }
}
