//! White space, lines, case and padding, as Python's strings have them.

use std::fmt::Write;

use stencast_vm::{Result, State, Value, ops};

pub use super::case::{capitalize, is_lower, is_upper, lower, title, upper};
pub use super::unicode::{is_space, is_word};

/// `text.strip()`
#[inline]
pub fn strip(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(is_space),
    }
}

/// `text.split()`
#[inline]
pub fn split_whitespace(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.split(is_space).filter(|word| !word.is_empty())
}

/// `text.splitlines(keep_ends)`
pub fn split_lines(text: &str, keep_ends: bool) -> impl Iterator<Item = &str> + Clone {
    let mut rest = text;
    std::iter::from_fn(move || {
        let (end, next) = match find_line_break(rest) {
            Some((end, '\r')) if rest[end..].starts_with("\r\n") => (end, end + 2),
            Some((end, line_break)) => (end, end + line_break.len_utf8()),
            None if rest.is_empty() => return None,
            None => (rest.len(), rest.len()),
        };
        let line = &rest[..if keep_ends { next } else { end }];
        rest = &rest[next..];
        Some(line)
    })
}

fn find_line_break(text: &str) -> Option<(usize, char)> {
    // Every line break starts with a control character or with one of these two bytes.
    let mut starts = text.bytes().enumerate().filter(|&(_, byte)| matches!(byte, ..b' ' | 0xc2 | 0xe2));
    starts.find_map(|(at, _)| Some((at, text[at..].chars().next().filter(|&first| is_line_break(first))?)))
}

fn is_line_break(character: char) -> bool {
    matches!(character, '\n'..='\r' | '\x1c'..='\x1e' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Appends `text.center(width, fill)`.
pub fn center(state: &State<'_>, text: &str, width: i64, fill: char, out: &mut String) -> Result<()> {
    let width = usize::try_from(width).unwrap_or(0);
    let padding = width.saturating_sub(text.chars().count());
    // An odd fill character goes to the left only if the width is odd too.
    let before = padding / 2 + (padding & width & 1);
    pad(state, text, fill, [before, padding - before], out)
}

/// Appends `text.expandtabs(tab_size)`.
pub fn expand_tabs(state: &State<'_>, text: &str, tab_size: usize, out: &mut String) -> Result<()> {
    for line in text.split_inclusive(['\n', '\r']) {
        // Each tab ends on a tab stop, so only the text since the last one counts.
        for cell in line.split_inclusive('\t') {
            let content = cell.strip_suffix('\t');
            let spaces = content.and_then(|content| Some(tab_size - content.chars().count().checked_rem(tab_size)?));
            state.charge(1)?;
            pad(state, content.unwrap_or(cell), ' ', [0, spaces.unwrap_or(0)], out)?;
        }
    }
    Ok(())
}

/// Appends `text` between so many copies of `fill`.
pub fn pad(state: &State<'_>, text: &str, fill: char, [before, after]: [usize; 2], out: &mut String) -> Result<()> {
    push_repeated(state, fill, before, out)?;
    push(state, text, out)?;
    push_repeated(state, fill, after, out)
}

/// Appends `text`, if the limits allow it.
#[inline]
pub fn push(state: &State<'_>, text: &str, out: &mut String) -> Result<()> {
    make_room(state, text.len(), out)?;
    out.push_str(text);
    Ok(())
}

/// Appends `count` copies of `fill`, if the limits allow it.
#[inline]
pub fn push_repeated(state: &State<'_>, fill: char, count: usize, out: &mut String) -> Result<()> {
    if count > 0 {
        make_room(state, count.saturating_mul(fill.len_utf8()), out)?;
        out.extend(std::iter::repeat_n(fill, count));
    }
    Ok(())
}

/// Pays what changing the case of `text` costs beyond reading it. Outside ASCII each character is looked up in tables.
#[inline]
pub fn charge_case_change(state: &State<'_>, text: &str) -> Result<()> {
    const LONGEST_FREE: usize = 256;
    if text.len() <= LONGEST_FREE || text.is_ascii() { Ok(()) } else { state.charge(text.len()) }
}

/// Fails unless `out` can grow by this many bytes, and pays for writing them.
#[inline]
pub fn make_room(state: &State<'_>, bytes: usize, out: &str) -> Result<()> {
    state.check_memory(out.len().saturating_add(bytes))?;
    state.charge_bytes(bytes)
}

/// `text[:count]`
pub fn first_characters(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}

/// Appends `ascii(value)`: its `repr`, with all other characters escaped.
pub(super) fn write_ascii<'r>(state: &State<'r>, value: &Value<'r>, out: &mut String) -> Result<()> {
    let mut repr = String::new();
    ops::write_repr(state, value, &mut repr)?;
    make_room(state, repr.len().saturating_mul(3), out)?;
    for character in repr.chars() {
        if character.is_ascii() { out.push(character) } else { push_code_escape(character, out) }
    }
    Ok(())
}

/// Appends the shortest of `\xe9`, `\u20ac` and `\U0001f600` that fits.
pub(super) fn push_code_escape(character: char, out: &mut String) {
    let _ = match u32::from(character) {
        code @ ..0x100 => write!(out, "\\x{code:02x}"),
        code @ ..0x10000 => write!(out, "\\u{code:04x}"),
        code => write!(out, "\\U{code:08x}"),
    };
}
