//! Python's `format(value, spec)`.

use stencast_vm::{Error, Result, State, Value, View, ops};

use super::argument::character_code;
use super::digits::{FloatStyle, Integer, shows_minus};
use super::text::{first_characters, make_room, pad, push};
use super::unicode::{decimal_value, is_decimal};

/// Appends `format(value, spec)`. Nothing is escaped.
pub fn format_value<'r>(state: &State<'r>, value: &Value<'r>, spec: &str, out: &mut String) -> Result<()> {
    if spec.is_empty() {
        return ops::write_str(state, value, out);
    }
    state.charge(spec.len())?;
    let unfit = || {
        let shown = first_characters(spec, 40);
        Error::runtime(format!("`{shown}` is not a format for a value of type {}", value.type_name()))
    };
    let spec = Spec::parse(spec).ok_or_else(unfit)?;
    match (value.view(), spec.letter) {
        (View::Str(text), None | Some('s')) if spec.suits_text() => {
            spec.write_text(state, spec.precision.map_or(text, |count| first_characters(text, count)), '<', out)
        }
        (View::Bool(_) | View::Int(_) | View::Big(_), None | Some('b' | 'c' | 'd' | 'n' | 'o' | 'x' | 'X'))
            if spec.suits_integers() =>
        {
            spec.write_integer(state, value, out)
        }
        (View::Float(number), None | Some('n')) => spec.write_float(state, number, out),
        (View::Bool(_) | View::Int(_) | View::Big(_) | View::Float(_), Some('e'..='g' | 'E'..='G' | '%')) => {
            spec.write_float(state, ops::to_float(value)?, out)
        }
        _ => Err(unfit()),
    }
}

/// `[[fill]align][sign][z][#][0][width][separator][.precision][letter]`
struct Spec {
    fill: char,
    align: Option<char>,
    sign: Option<char>,
    no_negative_zero: bool,
    alternate: bool,
    zero_padded: bool,
    width: usize,
    separator: Option<char>,
    precision: Option<usize>,
    letter: Option<char>,
}

impl Spec {
    fn parse(mut rest: &str) -> Option<Spec> {
        const ALIGNMENTS: &str = "<>=^";
        let rest = &mut rest;
        let has_fill = rest.chars().nth(1).is_some_and(|second| ALIGNMENTS.contains(second));
        let fill = take(rest, |_| has_fill);
        let align = take(rest, |next| ALIGNMENTS.contains(next));
        let sign = take(rest, |next| "+- ".contains(next));
        let no_negative_zero = take(rest, |next| next == 'z').is_some();
        let alternate = take(rest, |next| next == '#').is_some();
        let zero_padded = take(rest, |next| next == '0' && !has_fill).is_some();
        let width = if rest.starts_with(is_decimal) { take_number(rest)? } else { 0 };
        let separator = take(rest, |next| ",_".contains(next));
        let precision = if take(rest, |next| next == '.').is_some() { Some(take_number(rest)?) } else { None };
        let letter = take(rest, |_| true);
        let separator_fits = match letter {
            None | Some('d'..='g' | 'E'..='G' | '%') => true,
            Some('b' | 'o' | 'x' | 'X') => separator != Some(','),
            Some(_) => separator.is_none(),
        };
        let fill = fill.unwrap_or(if zero_padded { '0' } else { ' ' });
        let spec =
            Spec { fill, align, sign, no_negative_zero, alternate, zero_padded, width, separator, precision, letter };
        (rest.is_empty() && separator_fits).then_some(spec)
    }

    fn suits_text(&self) -> bool {
        let for_numbers = self.no_negative_zero || self.alternate || self.align == Some('=');
        !for_numbers && self.sign.is_none() && self.separator.is_none()
    }

    fn suits_integers(&self) -> bool {
        let signed_character = self.letter == Some('c') && (self.sign.is_some() || self.alternate);
        self.precision.is_none() && !self.no_negative_zero && !signed_character
    }

    fn write_text(&self, state: &State<'_>, text: &str, default_align: char, out: &mut String) -> Result<()> {
        let padding = self.width.saturating_sub(text.chars().count());
        let before = match self.align.unwrap_or(default_align) {
            '<' => 0,
            '^' => padding / 2,
            _ => padding,
        };
        pad(state, text, self.fill, [before, padding - before], out)
    }

    fn write_integer<'r>(&self, state: &State<'r>, value: &Value<'r>, out: &mut String) -> Result<()> {
        if self.letter == Some('c') {
            return self.write_text(state, character_code(value)?.encode_utf8(&mut [0; 4]), '>', out);
        }
        let Integer { negative, prefix, digits } = Integer::new(state, value, self.letter.unwrap_or('d'))?;
        let lead = [self.sign_text(negative), if self.alternate { prefix } else { "" }].concat();
        self.write_number(state, &lead, &digits, "", out)
    }

    fn write_float(&self, state: &State<'_>, number: f64, out: &mut String) -> Result<()> {
        let (letter, number, unit) = match self.letter {
            Some('%') => (Some('f'), number * 100.0, "%"),
            Some('n') => (Some('g'), number, ""),
            letter => (letter, number, ""),
        };
        let style = FloatStyle { letter, precision: self.precision, alternate: self.alternate };
        let text = style.digits(state, number)? + unit;
        let is_zero = || number.is_finite() && !text.contains(|digit| matches!(digit, '1'..='9'));
        let negative = shows_minus(number) && !(self.no_negative_zero && is_zero());
        let (whole, tail) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        self.write_number(state, self.sign_text(negative), whole, tail, out)
    }

    fn sign_text(&self, negative: bool) -> &'static str {
        match self.sign {
            _ if negative => "-",
            Some('+') => "+",
            Some(' ') => " ",
            _ => "",
        }
    }

    /// `lead` is the sign and prefix, `whole` the digits that are grouped, and `tail` what follows them.
    fn write_number(&self, state: &State<'_>, lead: &str, whole: &str, tail: &str, out: &mut String) -> Result<()> {
        let pads_after_sign = self.align.map_or(self.zero_padded, |align| align == '=');
        let mut text = String::from(if pads_after_sign { "" } else { lead });
        match self.separator {
            Some(separator) if !whole.is_empty() => {
                let pads_with_digits = pads_after_sign && self.fill == '0';
                let width = if pads_with_digits { self.width.saturating_sub(lead.len() + tail.len()) } else { 0 };
                self.write_groups(state, whole, separator, width, &mut text)?;
            }
            _ => push(state, whole, &mut text)?,
        }
        push(state, tail, &mut text)?;
        if !pads_after_sign {
            return self.write_text(state, &text, '>', out);
        }
        out.push_str(lead);
        pad(state, &text, self.fill, [self.width.saturating_sub(lead.len() + text.len()), 0], out)
    }

    /// Zeros are added, in groups like the other digits, until the text is at least `width` long.
    fn write_groups(
        &self,
        state: &State<'_>,
        digits: &str,
        separator: char,
        width: usize,
        out: &mut String,
    ) -> Result<()> {
        let group = if matches!(self.letter, Some('b' | 'o' | 'x' | 'X')) { 4 } else { 3 };
        let count = digits.len().max(width - width.saturating_sub(1) / (group + 1));
        make_room(state, count.saturating_add(count / group), out)?;
        let padded = std::iter::repeat_n('0', count - digits.len()).chain(digits.chars());
        for (following, digit) in (0..count).rev().zip(padded) {
            out.push(digit);
            out.extend((following > 0 && following % group == 0).then_some(separator));
        }
        Ok(())
    }
}

/// Removes the first character of `rest`, if it is `wanted`.
pub(super) fn take(rest: &mut &str, wanted: impl Fn(char) -> bool) -> Option<char> {
    let first = rest.chars().next().filter(|&first| wanted(first))?;
    *rest = &rest[first.len_utf8()..];
    Some(first)
}

/// Removes the number at the start of `rest`. It is `None` if there is none, or if it is too large.
pub(super) fn take_number(rest: &mut &str) -> Option<usize> {
    let mut digits = std::iter::from_fn(|| decimal_value(take(rest, is_decimal)?));
    let first = digits.next()? as usize;
    digits.try_fold(first, |number, digit| number.checked_mul(10)?.checked_add(digit as usize))
}
