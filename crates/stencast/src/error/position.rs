//! From a byte offset to a line and a column.

use memchr::{memchr2, memrchr2};
use stencast_syntax::text::line_number;

/// A place in a text. Lines end in `\n`, `\r\n` or `\r`.
pub(super) struct Position {
    /// From 1.
    pub(super) line: usize,
    /// In characters, from 1.
    pub(super) column: usize,
    /// The offsets of the line's start, the place itself and the line's end, in that order.
    pub(super) offsets: [usize; 3],
}

impl Position {
    pub(super) fn of(text: &str, offset: u32) -> Position {
        let mut offset = text.floor_char_boundary(offset as usize);
        if text[..offset].ends_with('\r') && text[offset..].starts_with('\n') {
            offset -= 1;
        }
        let (before, after) = text.as_bytes().split_at(offset);
        let start = memrchr2(b'\n', b'\r', before).map_or(0, |line_end| line_end + 1);
        let end = offset + memchr2(b'\n', b'\r', after).unwrap_or(after.len());
        let line = line_number(text, offset);
        Position { line, column: 1 + text[start..offset].chars().count(), offsets: [start, offset, end] }
    }
}
