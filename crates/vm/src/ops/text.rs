//! Values as text: Python's `str` and `repr`, and HTML escaping.

use std::fmt::Write;

use smallvec::SmallVec;
use unicode_general_category::{GeneralCategory, get_general_category};

use crate::{Big, DictPart, Error, HtmlSpelling, Result, State, UndefinedMode, Value, View, escape_html};

/// Python refuses to print longer integers, since that takes quadratic time.
const MOST_DIGITS: usize = 4300;

/// `str(value)`, except that a safe string stays safe.
#[inline]
pub fn to_str<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    if value.is_str() { Ok(value.clone()) } else { Value::build_str(|out| write_str(state, value, out)) }
}

/// Appends `str(value)`. Like the other `write_` functions, it pays for its work and keeps `out` within memory.
#[inline(always)]
pub fn write_str<'r>(state: &State<'r>, value: &Value<'r>, out: &mut String) -> Result<()> {
    let Some(text) = value.as_str() else { return write_other(state, value, out) };
    grow(state, out, text.len())?;
    out.push_str(text);
    Ok(())
}

fn write_other<'r>(state: &State<'r>, value: &Value<'r>, out: &mut String) -> Result<()> {
    match value.view() {
        View::Int(number) => {
            out.push_str(itoa::Buffer::new().format(number));
            Ok(())
        }
        View::Undefined => paid_after(state, out, |out| value.write_undefined(state, out)),
        View::Object(object) => paid_after(state, out, |out| object.write_str(state, out)),
        _ => write_repr(state, value, out),
    }
}

/// Checks that `out` can take this many more bytes.
#[inline]
fn grow(state: &State<'_>, out: &str, bytes: usize) -> Result<()> {
    state.check_memory(out.len().saturating_add(bytes))?;
    state.charge_bytes(bytes)
}

/// Pays for what `write` appends, whose length is not known before: a name in it may be as long as the source.
fn paid_after(state: &State<'_>, out: &mut String, write: impl FnOnce(&mut String) -> Result<()>) -> Result<()> {
    let start = out.len();
    write(out)?;
    state.check_memory(out.len())?;
    state.charge_bytes(out.len() - start)
}

/// Whether its text needs no escaping: Python's `hasattr(value, "__html__")`.
#[inline]
pub fn is_html<'r>(state: &State<'r>, value: &Value<'r>) -> bool {
    if value.is_str() {
        return value.is_safe();
    }
    match value.view() {
        View::Object(object) => object.is_html(),
        View::Undefined => {
            matches!(value.undefined_mode(state), Some(UndefinedMode::Chainable | UndefinedMode::Unprintable))
        }
        _ => false,
    }
}

/// Appends its text, escaped unless it is HTML already.
pub fn write_escaped<'r>(
    state: &State<'r>,
    value: &Value<'r>,
    spelling: &HtmlSpelling,
    out: &mut String,
) -> Result<()> {
    const PIECE: usize = 1 << 16;
    if is_html(state, value) {
        return write_str(state, value, out);
    }
    let text = to_str(state, value)?;
    let mut rest = text.as_str().unwrap_or_default();
    while !rest.is_empty() {
        let piece;
        (piece, rest) = rest.split_at(rest.floor_char_boundary(PIECE));
        grow(state, out, piece.len())?;
        escape_html(piece, spelling, out);
    }
    Ok(())
}

/// Its text as a safe string, escaped unless it is HTML already.
pub fn escape<'r>(state: &State<'r>, value: &Value<'r>, spelling: &HtmlSpelling) -> Result<Value<'r>> {
    if value.is_safe() {
        return Ok(value.clone());
    }
    Ok(Value::build_str(|out| write_escaped(state, value, spelling, out))?.with_safety(true))
}

/// Appends what Jinja prints for it.
pub fn print<'r>(state: &State<'r>, value: &Value<'r>, escaped: bool, out: &mut String) -> Result<()> {
    match value.as_bool() {
        Some(value) if state.settings.lowercase_booleans => out.push_str(if value { "true" } else { "false" }),
        _ if escaped => write_escaped(state, value, &HtmlSpelling::DECIMAL, out)?,
        _ => write_str(state, value, out)?,
    }
    Ok(())
}

/// `a ~ b ~ c`. With `markup`, one safe string among them makes the result safe, and has the others escaped.
pub fn concat<'v, 'r: 'v>(
    state: &State<'r>,
    parts: impl Iterator<Item = &'v Value<'r>> + Clone,
    markup: bool,
) -> Result<Value<'r>> {
    let safe = markup && parts.clone().any(Value::is_safe);
    let joined = Value::build_str(|out| {
        parts.into_iter().try_for_each(|part| match safe {
            true => write_escaped(state, &to_str(state, part)?, &HtmlSpelling::DECIMAL, out),
            false => write_str(state, part, out),
        })
    });
    Ok(joined?.with_safety(safe))
}

/// Appends `repr(value)`.
pub fn write_repr<'r>(state: &State<'r>, value: &Value<'r>, out: &mut String) -> Result<()> {
    Repr { state, out, open: SmallVec::new() }.value(value)
}

struct Repr<'s, 'r> {
    state: &'s State<'r>,
    out: &'s mut String,
    /// The lists and dicts that are being written. One that contains itself is shown as `[...]` there.
    open: SmallVec<[[u64; 2]; 4]>,
}

impl<'r> Repr<'_, 'r> {
    fn value(&mut self, value: &Value<'r>) -> Result<()> {
        let state = self.state;
        state.check_memory(self.out.len())?;
        match value.view() {
            View::Undefined => self.out.push_str("Undefined"),
            View::None => self.out.push_str("None"),
            View::Bool(value) => self.out.push_str(if value { "True" } else { "False" }),
            View::Int(value) => self.out.push_str(itoa::Buffer::new().format(value)),
            View::Big(value) => self.big(value)?,
            View::Float(value) => write_float(value, self.out),
            View::Str(text) => {
                grow(state, self.out, text.len().saturating_mul(4))?;
                let [before, after] = if value.is_safe() { state.language.around_safe_repr } else { ["", ""] };
                self.out.push_str(before);
                write_str_repr(text, self.out);
                self.out.push_str(after);
            }
            View::Range(range) => {
                let step = if range.step == 1 { String::new() } else { format!(", {}", range.step) };
                self.out.push_str(&format!("range({}, {}{step})", range.start, range.stop));
            }
            View::List(list) => self.container(value, ["[", "]"], list.iter(state)?, |this, item| this.value(&item))?,
            View::Tuple(items) => {
                state.charge(items.len())?;
                self.container(value, ["(", if items.len() == 1 { ",)" } else { ")" }], items.iter(), Repr::value)?;
            }
            View::Dict(dict) => self.container(value, ["{", "}"], dict.iter(state)?, |this, [key, value]| {
                this.value(&key)?;
                this.out.push_str(": ");
                this.value(&value)
            })?,
            View::DictView(part, dict) => {
                self.out.push_str(part.type_name());
                self.container(value, ["([", "])"], dict.iter(state)?, |this, [key, value]| match part {
                    DictPart::Keys => this.value(&key),
                    DictPart::Values => this.value(&value),
                    DictPart::Items => this.value(&Value::tuple([key, value])),
                })?;
            }
            View::Object(object) => {
                state.nested(|| paid_after(state, self.out, |out| object.write_repr(state, out)))?
            }
        }
        Ok(())
    }

    fn container<T>(
        &mut self,
        container: &Value<'r>,
        [open, close]: [&str; 2],
        items: impl Iterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.out.push_str(open);
        if self.open.contains(&container.identity()) {
            self.out.extend(["...", close.trim_start_matches(',')]);
            return Ok(());
        }
        self.open.push(container.identity());
        self.state.nested(|| {
            items.enumerate().try_for_each(|(index, item)| {
                self.out.push_str(if index == 0 { "" } else { ", " });
                write(self, item)
            })
        })?;
        self.open.pop();
        self.out.push_str(close);
        Ok(())
    }

    fn big(&mut self, value: Big<'_>) -> Result<()> {
        self.state.charge(value.size())?;
        // A byte holds more than two digits, so anything larger is refused without converting it.
        let digits = (value.size() <= MOST_DIGITS / 2).then(|| value.get().to_string());
        match digits.filter(|digits| digits.trim_start_matches('-').len() <= MOST_DIGITS) {
            Some(digits) => self.out.push_str(&digits),
            None => {
                return Err(Error::runtime(format!("an integer of more than {MOST_DIGITS} digits cannot be printed")));
            }
        }
        Ok(())
    }
}

/// Appends a float as Python prints it: the shortest digits that read back the same.
pub fn write_float(value: f64, out: &mut String) {
    if value == 0.0 || (1e-4..1e16).contains(&value.abs()) {
        out.push_str(zmij::Buffer::new().format_finite(value));
    } else if value.is_finite() {
        let scientific = format!("{value:e}");
        let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
        let _ = write!(out, "{digits}e{:+03}", exponent.parse::<i32>().unwrap_or_default());
    } else {
        out.push_str(if value.is_nan() {
            "nan"
        } else if value > 0.0 {
            "inf"
        } else {
            "-inf"
        });
    }
}

/// Appends a string in quotes, as Python's `repr` does. That can be four times as long.
pub fn write_str_repr(text: &str, out: &mut String) {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'\'' && byte != b'\\') {
        return out.extend(["'", text, "'"]);
    }
    let quote = if text.contains('\'') && !text.contains('"') { '"' } else { '\'' };
    out.push(quote);
    for character in text.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if character == quote || character == '\\' => out.extend(['\\', character]),
            _ if is_printable(character) => out.push(character),
            _ => {
                let _ = match u32::from(character) {
                    code @ ..0x100 => write!(out, "\\x{code:02x}"),
                    code @ ..0x10000 => write!(out, "\\u{code:04x}"),
                    code => write!(out, "\\U{code:08x}"),
                };
            }
        }
    }
    out.push(quote);
}

/// Python's `str.isprintable`, for one character.
#[inline]
pub fn is_printable(character: char) -> bool {
    use GeneralCategory::{Control, Format, LineSeparator, ParagraphSeparator, PrivateUse, SpaceSeparator, Unassigned};
    matches!(character, ' '..='~')
        || !matches!(
            get_general_category(character),
            Control | Format | PrivateUse | Unassigned | LineSeparator | ParagraphSeparator | SpaceSeparator
        )
}
