//! White space and line ends as Jinja2 sees them. A line ends with `\n`, `\r\n` or `\r`.

use crate::Arena;
use crate::text::is_space;

pub fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

#[inline]
pub fn skip_space(text: &str) -> &str {
    // Most often there is no white space, or one blank.
    match text.as_bytes() {
        [b'!'..=b'~', ..] => text,
        [b' ', b'!'..=b'~', ..] => &text[1..],
        _ => text.trim_start_matches(is_space),
    }
}

/// `text` without one line end at its start.
pub fn skip_line_end(text: &str) -> &str {
    text.strip_prefix("\r\n").or_else(|| text.strip_prefix(is_line_end)).unwrap_or(text)
}

/// `text` without one line end at its end.
pub fn drop_final_line_end(text: &str) -> &str {
    text.strip_suffix("\r\n").or_else(|| text.strip_suffix(is_line_end)).unwrap_or(text)
}

/// Whether `before`, all the source up to some place, leaves that place at the start of a line.
pub fn ends_line(before: &str) -> bool {
    before.is_empty() || before.ends_with(is_line_end)
}

/// `text` with each line end replaced by `newline`.
pub fn normalize_line_ends<'a>(text: &'a str, newline: &str, arena: &'a Arena) -> &'a str {
    let find_other = |text: &str| match newline {
        "\n" => memchr::memchr(b'\r', text.as_bytes()),
        _ => memchr::memchr2(b'\r', b'\n', text.as_bytes()),
    };
    if find_other(text).is_none() {
        return text;
    }
    let mut normalized = bumpalo::collections::String::with_capacity_in(text.len(), arena);
    let mut rest = text;
    while let Some(line_length) = find_other(rest) {
        normalized.push_str(&rest[..line_length]);
        normalized.push_str(newline);
        rest = skip_line_end(&rest[line_length..]);
    }
    normalized.push_str(rest);
    normalized.into_bump_str()
}
