//! Python's `json.dumps`.

use std::borrow::Cow;

use smallvec::SmallVec;
use stencast_vm::{Dict, Error, Result, State, Value, View, ops};

use super::sort::sort_by_keys;
use super::text::{make_room, push};

/// How JSON is laid out.
#[derive(Clone, Copy, Debug, Default)]
pub struct DumpOptions<'o> {
    /// Escape every character that is not printable ASCII.
    pub ensure_ascii: bool,
    /// Put each item on a line of its own, after this text once for each level.
    pub indent: Option<&'o str>,
    /// What follows an item and what follows a key, if not the usual.
    pub separators: Option<(&'o str, &'o str)>,
    /// Write each dict in the order of its keys.
    pub sort_keys: bool,
    /// Write `<`, `>`, `&` and `'` as `\u003c` and so on.
    pub html_safe: bool,
}

/// Appends `value` as JSON.
pub fn dumps<'r>(state: &State<'r>, value: &Value<'r>, options: &DumpOptions<'_>, out: &mut String) -> Result<()> {
    let layout = |text| if options.html_safe { without_html(state, text) } else { Ok(Cow::from(text)) };
    let indent = options.indent.map(layout).transpose()?;
    let (after_item, after_key) = match options.separators {
        Some((after_item, after_key)) => (layout(after_item)?, layout(after_key)?),
        None => (Cow::from(if indent.is_some() { "," } else { ", " }), Cow::from(": ")),
    };
    Writer { state, options, indent, after_item, after_key, depth: 0, out }.value(value)
}

/// The layout can come from a template, so it is no safer than the data.
fn without_html<'t>(state: &State<'_>, text: &'t str) -> Result<Cow<'t, str>> {
    state.reserve(text.len().saturating_mul(r"\u0000".len()))?;
    if !text.bytes().any(is_html) {
        return Ok(text.into());
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if u8::try_from(character).is_ok_and(is_html) {
            push_escape(character, &mut escaped)
        } else {
            escaped.push(character)
        }
    }
    Ok(escaped.into())
}

struct Writer<'w, 'r> {
    state: &'w State<'r>,
    options: &'w DumpOptions<'w>,
    indent: Option<Cow<'w, str>>,
    after_item: Cow<'w, str>,
    after_key: Cow<'w, str>,
    depth: usize,
    out: &'w mut String,
}

impl<'r> Writer<'_, 'r> {
    fn value(&mut self, value: &Value<'r>) -> Result<()> {
        let state = self.state;
        match value.view() {
            View::Str(text) => self.string(text),
            View::List(list) => self.container(['[', ']'], list.iter(state)?, |this, item| this.value(&item)),
            View::Tuple(items) => {
                state.charge(items.len())?;
                self.container(['[', ']'], items.iter(), Writer::value)
            }
            View::Dict(dict) => self.dict(dict),
            _ => self.scalar(value, "a value"),
        }
    }

    fn scalar(&mut self, value: &Value<'r>, role: &str) -> Result<()> {
        self.out.push_str(match value.view() {
            View::None => "null",
            View::Bool(true) => "true",
            View::Bool(false) => "false",
            View::Float(number) if number.is_nan() => "NaN",
            View::Float(f64::INFINITY) => "Infinity",
            View::Float(f64::NEG_INFINITY) => "-Infinity",
            View::Int(_) | View::Big(_) | View::Float(_) => return ops::write_repr(self.state, value, self.out),
            View::Undefined => return Err(value.undefined_error()),
            _ => return Err(Error::runtime(format!("{role} of type {} cannot be written as JSON", value.type_name()))),
        });
        Ok(())
    }

    fn dict(&mut self, dict: Dict<'_, 'r>) -> Result<()> {
        let state = self.state;
        let entries = || Ok(dict.iter(state)?.map(|[key, value]| (key, value)));
        if !self.options.sort_keys {
            return self.container(['{', '}'], entries()?, Writer::entry);
        }
        let mut entries: SmallVec<[_; 8]> = entries()?.collect();
        let _held = self.state.hold(size_of_val(entries.as_slice()))?;
        sort_by_keys(self.state, &mut entries, false)?;
        self.container(['{', '}'], entries.into_iter(), Writer::entry)
    }

    fn entry(&mut self, (key, value): (Value<'r>, Value<'r>)) -> Result<()> {
        if let Some(text) = key.as_str() {
            self.string(text)?;
        } else {
            self.out.push('"');
            self.scalar(&key, "a key")?;
            self.out.push('"');
        }
        push(self.state, &self.after_key, self.out)?;
        self.value(&value)
    }

    fn container<T>(
        &mut self,
        [open, close]: [char; 2],
        items: impl Iterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.out.push(open);
        let mut is_empty = true;
        self.depth += 1;
        self.state.nested(|| {
            for item in items {
                if !std::mem::take(&mut is_empty) {
                    push(self.state, &self.after_item, self.out)?;
                }
                self.break_line()?;
                write(self, item)?;
            }
            Ok(())
        })?;
        self.depth -= 1;
        if !is_empty {
            self.break_line()?;
        }
        self.out.push(close);
        Ok(())
    }

    #[inline(always)]
    fn break_line(&mut self) -> Result<()> {
        if let Some(indent) = &self.indent {
            make_room(self.state, indent.len().saturating_mul(self.depth), self.out)?;
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n(&**indent, self.depth));
        }
        Ok(())
    }

    fn string(&mut self, text: &str) -> Result<()> {
        make_room(self.state, text.len(), self.out)?;
        self.out.reserve(text.len() + 2);
        self.out.push('"');
        let mut rest = text;
        loop {
            let (plain, special) = rest.split_at(plain_length(rest.as_bytes(), self.options));
            self.out.push_str(plain);
            let Some(character) = special.chars().next() else { break };
            push_escape(character, self.out);
            self.state.check_memory(self.out.len())?;
            rest = &special[character.len_utf8()..];
        }
        self.out.push('"');
        Ok(())
    }
}

/// How many bytes at the start need no escape.
#[inline(always)]
fn plain_length(bytes: &[u8], &DumpOptions { ensure_ascii, html_safe, .. }: &DumpOptions<'_>) -> usize {
    // Compilers turn the test of a whole block into vector instructions.
    let is_plain =
        |block: &&[u8; 16]| !block.iter().fold(false, |found, &byte| found | is_special(byte, ensure_ascii, html_safe));
    let blocks = bytes.as_chunks().0;
    let plain_blocks = blocks.iter().take_while(is_plain).count();
    if plain_blocks == blocks.len() && bytes.last_chunk().as_ref().is_some_and(is_plain) {
        return bytes.len();
    }
    let (start, special) = (plain_blocks * 16, &SPECIAL[usize::from(ensure_ascii)][usize::from(html_safe)]);
    bytes[start..].iter().position(|&byte| special[usize::from(byte)]).map_or(bytes.len(), |found| start + found)
}

#[inline(always)]
const fn is_special(byte: u8, ensure_ascii: bool, html_safe: bool) -> bool {
    (byte < b' ') | (byte == b'"') | (byte == b'\\') | ensure_ascii & (byte >= 0x7f) | html_safe & is_html(byte)
}

/// Whether it could end a script or an attribute.
#[inline(always)]
const fn is_html(byte: u8) -> bool {
    (byte == b'<') | (byte == b'>') | (byte == b'&') | (byte == b'\'')
}

/// `is_special`, by `ensure_ascii`, `html_safe` and the byte.
static SPECIAL: [[[bool; 256]; 2]; 2] = {
    let mut table = [[[false; 256]; 2]; 2];
    let mut at = 0;
    while at < 4 * 256 {
        let (ensure_ascii, html_safe) = (at / 512, at / 256 % 2);
        table[ensure_ascii][html_safe][at % 256] = is_special(at as u8, ensure_ascii == 1, html_safe == 1);
        at += 1;
    }
    table
};

fn push_escape(character: char, out: &mut String) {
    match character {
        '"' => out.push_str("\\\""),
        '\\' => out.push_str("\\\\"),
        '\n' => out.push_str("\\n"),
        '\r' => out.push_str("\\r"),
        '\t' => out.push_str("\\t"),
        '\x08' => out.push_str("\\b"),
        '\x0c' => out.push_str("\\f"),
        _ => {
            for unit in character.encode_utf16(&mut [0; 2]) {
                out.push_str("\\u");
                out.extend(
                    [12, 8, 4, 0].map(|shift| char::from(b"0123456789abcdef"[usize::from(*unit >> shift & 15)])),
                );
            }
        }
    }
}
