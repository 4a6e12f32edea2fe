//! Python's `format % args`.

use stencast_vm::{Error, HtmlSpelling, Result, State, Value, View, ops};

use super::argument::{character, character_code, integer, string, wrong_type};
use super::digits::{FloatStyle, Integer, shows_minus};
use super::number::{float_to_int, parse_float, parse_int};
use super::spec::{take, take_number};
use super::text::{first_characters, pad, push, push_repeated, write_ascii};

/// `format % args`. If `format` is safe, what is put into it is escaped, and the result is safe too.
pub fn percent<'r>(state: &State<'r>, format: &Value<'r>, args: &Value<'r>) -> Result<Value<'r>> {
    let mut rest = string(format)?;
    let unused = if let View::Tuple(items) = args.view() { items } else { std::slice::from_ref(args) };
    let mut formatter = Formatter { state, args, unused, named: None, markup: format.is_safe() };
    let text = Value::build_str(|out| {
        while let Some((literal, conversion)) = rest.split_once('%') {
            push(state, literal, out)?;
            rest = conversion;
            formatter.convert(&mut rest, out)?;
            state.charge(conversion.len() - rest.len())?;
        }
        push(state, rest, out)
    })?;
    // Python takes anything that has items for a mapping, and a mapping need not be used.
    let is_mapping = matches!(args.view(), View::Dict(_) | View::List(_) | View::Range(_) | View::Undefined);
    if !formatter.unused.is_empty() && !is_mapping {
        return Err(Error::runtime("the format does not use all of its arguments"));
    }
    Ok(text.with_safety(format.is_safe()))
}

/// What stands between the `%` and the letter.
#[derive(Default)]
struct Modifiers {
    left_aligned: bool,
    zero_padded: bool,
    alternate: bool,
    positive_sign: &'static str,
    width: usize,
    precision: Option<usize>,
}

struct Formatter<'a, 'r> {
    state: &'a State<'r>,
    args: &'a Value<'r>,
    unused: &'a [Value<'r>],
    /// What `%(name)` found, until it is used.
    named: Option<Value<'r>>,
    markup: bool,
}

impl<'r> Formatter<'_, 'r> {
    /// Writes the conversion at the start of `rest`, which follows a `%`, and removes it from there.
    fn convert(&mut self, rest: &mut &str, out: &mut String) -> Result<()> {
        if take(rest, |next| next == '%').is_some() {
            out.push('%');
            return Ok(());
        }
        if take(rest, |next| next == '(').is_some() {
            self.look_up(rest)?;
        }
        let modifiers = self.modifiers(rest)?;
        let letter = take(rest, |_| true).ok_or_else(|| Error::runtime("the format ends within a `%` conversion"))?;
        let value = self.next_argument()?;
        match letter {
            's' | 'r' | 'a' => {
                let text = self.text(&value, letter)?;
                let text = text.as_str().unwrap_or_default();
                let text = modifiers.precision.map_or(text, |count| first_characters(text, count));
                modifiers.write_text(self.state, text, out)
            }
            'c' | 'o' | 'x' | 'X' if self.markup => Err(unsupported_in_markup(letter)),
            'c' => {
                let character = if value.is_str() { character(&value)? } else { character_code(&value)? };
                modifiers.write_text(self.state, character.encode_utf8(&mut [0; 4]), out)
            }
            'd' | 'i' | 'u' => modifiers.write_integer(self.state, &self.truncated(value)?, letter, out),
            'o' | 'x' | 'X' => modifiers.write_integer(self.state, &value, letter, out),
            'e'..='g' | 'E'..='G' => modifiers.write_float(self.state, self.float(&value)?, letter, out),
            _ => Err(Error::runtime(format!("`%{}` is not a conversion", letter.escape_debug()))
                .with_help("write `%%` for a percent sign")),
        }
    }

    fn look_up(&mut self, rest: &mut &str) -> Result<()> {
        let mut depth = 1usize;
        let end = rest.find(|next| {
            depth = depth + usize::from(next == '(') - usize::from(next == ')');
            depth == 0
        });
        let name = &rest[..end.ok_or_else(|| Error::runtime("a `%(` in the format is not closed"))?];
        *rest = &rest[name.len() + 1..];
        if !matches!(self.args.view(), View::Dict(_) | View::Object(_) | View::Undefined) {
            return Err(wrong_type("a dict for a format with names", self.args));
        }
        let found = ops::item(self.state, self.args, &name.into())?;
        self.named = Some(found.ok_or_else(|| Error::runtime(format!("the format has no value for `{name}`")))?);
        self.unused = &[];
        Ok(())
    }

    fn next_argument(&mut self) -> Result<Value<'r>> {
        let next = self.named.take().or_else(|| self.unused.split_off_first().cloned());
        next.ok_or_else(|| Error::runtime("the format needs more arguments"))
    }

    fn modifiers(&mut self, rest: &mut &str) -> Result<Modifiers> {
        let mut modifiers = Modifiers::default();
        while let Some(flag) = take(rest, |next| matches!(next, '-' | '0' | '#' | '+' | ' ')) {
            match flag {
                '-' => modifiers.left_aligned = true,
                '0' => modifiers.zero_padded = true,
                '#' => modifiers.alternate = true,
                ' ' if modifiers.positive_sign != "+" => modifiers.positive_sign = " ",
                _ => modifiers.positive_sign = "+",
            }
        }
        let width = self.size(rest)?;
        modifiers.left_aligned |= width < 0;
        modifiers.width = width.unsigned_abs();
        if take(rest, |next| next == '.').is_some() {
            modifiers.precision = Some(self.size(rest)?.max(0).unsigned_abs());
        }
        // C's length modifiers are allowed, and mean nothing.
        take(rest, |next| matches!(next, 'h' | 'l' | 'L'));
        Ok(modifiers)
    }

    /// A width or a precision: digits, nothing for zero, or a `*` that takes an argument.
    fn size(&mut self, rest: &mut &str) -> Result<isize> {
        let size = match take(rest, |next| next == '*') {
            Some(star) if self.markup => return Err(unsupported_in_markup(star)),
            Some(_) => integer(&self.next_argument()?)?.try_into().ok(),
            None if rest.starts_with(|next: char| next.is_ascii_digit()) => {
                take_number(rest).and_then(|size| size.try_into().ok())
            }
            None => Some(0),
        };
        size.ok_or_else(|| Error::runtime("a width or precision in the format is too large"))
    }

    fn text(&self, value: &Value<'r>, letter: char) -> Result<Value<'r>> {
        let state = self.state;
        let text = match letter {
            'r' => Value::build_str(|out| ops::write_repr(state, value, out))?,
            'a' => Value::build_str(|out| write_ascii(state, value, out))?,
            _ => value.clone(),
        };
        if self.markup { ops::escape(state, &text, &HtmlSpelling::DECIMAL) } else { ops::to_str(state, &text) }
    }

    /// MarkupSafe passes arguments through `int()`, so a safe format takes numbers in strings too.
    fn truncated(&self, value: Value<'r>) -> Result<Value<'r>> {
        match value.view() {
            View::Float(number) => float_to_int(number),
            View::Str(text) if self.markup => {
                parse_int(self.state, text, 10)?.ok_or_else(|| wrong_type("a number", &value))
            }
            _ => Ok(value),
        }
    }

    /// As [`Formatter::truncated`], through `float()`.
    fn float(&self, value: &Value<'r>) -> Result<f64> {
        let Some(text) = value.as_str().filter(|_| self.markup) else { return ops::to_float(value) };
        self.state.charge_bytes(text.len())?;
        parse_float(text).ok_or_else(|| wrong_type("a number", value))
    }
}

fn unsupported_in_markup(letter: char) -> Error {
    Error::runtime(format!("`%{letter}` cannot be used in a format that is marked safe"))
}

impl Modifiers {
    fn write_text(&self, state: &State<'_>, text: &str, out: &mut String) -> Result<()> {
        let padding = if self.width == 0 { 0 } else { self.width.saturating_sub(text.chars().count()) };
        pad(state, text, ' ', if self.left_aligned { [0, padding] } else { [padding, 0] }, out)
    }

    fn write_integer<'r>(&self, state: &State<'r>, value: &Value<'r>, letter: char, out: &mut String) -> Result<()> {
        let Integer { negative, prefix, digits } = Integer::new(state, value, letter)?;
        let zeros = self.precision.unwrap_or(0).saturating_sub(digits.len());
        self.write_number(state, negative, if self.alternate { prefix } else { "" }, zeros, &digits, out)
    }

    fn write_float(&self, state: &State<'_>, number: f64, letter: char, out: &mut String) -> Result<()> {
        let style = FloatStyle { letter: Some(letter), precision: self.precision, alternate: self.alternate };
        self.write_number(state, shows_minus(number), "", 0, &style.digits(state, number)?, out)
    }

    fn write_number(
        &self,
        state: &State<'_>,
        negative: bool,
        prefix: &str,
        zeros: usize,
        digits: &str,
        out: &mut String,
    ) -> Result<()> {
        let sign = if negative { "-" } else { self.positive_sign };
        let padding = self.width.saturating_sub(sign.len() + prefix.len() + digits.len()).saturating_sub(zeros);
        let [before, zeros, after] = match (self.left_aligned, self.zero_padded) {
            (true, _) => [0, zeros, padding],
            (false, true) => [0, zeros + padding, 0],
            (false, false) => [padding, zeros, 0],
        };
        push_repeated(state, ' ', before, out)?;
        out.extend([sign, prefix]);
        push_repeated(state, '0', zeros, out)?;
        pad(state, digits, ' ', [0, after], out)
    }
}
