//! Backslash escapes, of which the file and its expressions each have their own.

use crate::json::Text;
use crate::{Arena, Span};

/// Reads the character or escape that a text starts with, and says how many bytes it takes.
type Reader = fn(&str) -> Option<(char, usize)>;

/// In the file, an unknown escape keeps its backslash, so that `\'` reaches the expression inside the string.
pub fn read_in_file(text: &str) -> Option<(char, usize)> {
    let known = match text.as_bytes() {
        [b'\\', same @ (b'"' | b'\\' | b'/'), ..] => Some((char::from(*same), 2)),
        _ => common_escape(text),
    };
    known.or_else(|| plain(text))
}

/// In an expression, an unknown escape stands for its character.
pub fn read_in_expression(text: &str) -> Option<(char, usize)> {
    common_escape(text).or_else(|| match text.strip_prefix('\\').and_then(plain) {
        Some(('v', _)) => Some(('\u{b}', 2)),
        Some((character, length)) => Some((character, length + 1)),
        None => plain(text),
    })
}

fn plain(text: &str) -> Option<(char, usize)> {
    text.chars().next().map(|character| (character, character.len_utf8()))
}

fn common_escape(text: &str) -> Option<(char, usize)> {
    let character = match text.strip_prefix('\\')?.bytes().next()? {
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        _ => return unicode_escape(text),
    };
    Some((character, 2))
}

/// `\uXXXX`, or two of them that are a surrogate pair. Half a pair is the replacement character.
fn unicode_escape(text: &str) -> Option<(char, usize)> {
    const LENGTH: usize = 6;
    let unit = |at: usize| {
        let digits = text.get(at..at + LENGTH)?.strip_prefix("\\u").filter(|digits| !digits.starts_with('+'))?;
        u16::from_str_radix(digits, 16).ok()
    };
    let units = [unit(0)?].into_iter().chain(unit(LENGTH));
    let character = char::decode_utf16(units).next()?.unwrap_or(char::REPLACEMENT_CHARACTER);
    Some((character, LENGTH * character.len_utf16()))
}

/// Each character that `raw` spells, with the offset at which it is spelt.
fn characters(raw: &str, read: Reader) -> impl Iterator<Item = (usize, char)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (character, length) = read(&raw[next..])?;
        next += length;
        Some((next - length, character))
    })
}

/// The text of a string that is given with its quotes.
pub fn unquote<'a>(quoted: &'a str, read: Reader, arena: &'a Arena) -> &'a str {
    let raw = &quoted[1..quoted.len() - 1];
    if !raw.contains('\\') {
        return raw;
    }
    arena.alloc_str(&characters(raw, read).map(|(_, character)| character).collect::<String>())
}

/// A text with the way back from its offsets to places in the file.
pub struct Decoded<'a> {
    pub text: &'a str,
    start: usize,
    /// Where each byte is spelt, counted from `start`. It is empty if there are no escapes.
    origins: Vec<u32>,
}

impl<'a> Decoded<'a> {
    /// A source that is not inside a JSON string.
    pub fn whole(text: &'a str) -> Decoded<'a> {
        Decoded { text, start: 0, origins: Vec::new() }
    }

    /// One of the strings of `source`.
    pub fn string(string: Text<'a>, source: &str) -> Decoded<'a> {
        let start = string.span.start as usize + 1;
        let raw = &source[start..string.span.end as usize - 1];
        let mut origins = Vec::new();
        if raw.len() != string.value.len() {
            for (origin, character) in characters(raw, read_in_file) {
                origins.extend(std::iter::repeat_n(origin as u32, character.len_utf8()));
            }
            origins.push(raw.len() as u32);
        }
        Decoded { text: string.value, start, origins }
    }

    /// The place in the file of `length` bytes from `offset`.
    pub fn span(&self, offset: usize, length: usize) -> Span {
        let place = |offset: usize| self.start as u32 + self.origins.get(offset).copied().unwrap_or(offset as u32);
        Span { start: place(offset), end: place(offset + length) }
    }
}
