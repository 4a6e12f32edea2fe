//! Cuts the content of a tag into words: runs without white space, apart from that in quoted strings.

use std::ops::Range;

use crate::Span;
use crate::ast::Ident;
use crate::text::{is_space, quoted_length};

/// The part of `word` at a range of its bytes.
pub fn part(word: Ident<'_>, bytes: Range<usize>) -> Ident<'_> {
    let span = Span { start: word.span.start + bytes.start as u32, end: word.span.start + bytes.end as u32 };
    Ident { name: &word.name[bytes], span }
}

/// Whether a character can be part of a name.
pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn split(content: Ident<'_>) -> Vec<Ident<'_>> {
    let mut splitter = Splitter { text: content.name, never_closed: Vec::new() };
    let mut words = Vec::new();
    let mut end = 0;
    loop {
        let start = splitter.skip(end, is_space);
        if start == content.name.len() {
            return words;
        }
        end = splitter.word_end(start);
        words.push(part(content, start..end));
    }
}

struct Splitter<'a> {
    text: &'a str,
    /// The quotes that the rest of the text does not close, so that the search is made only once.
    never_closed: Vec<u8>,
}

impl Splitter<'_> {
    fn skip(&self, from: usize, skipped: impl Fn(char) -> bool) -> usize {
        self.text.len() - self.text[from..].trim_start_matches(skipped).len()
    }

    fn word_end(&mut self, start: usize) -> usize {
        let is_plain = |character| !is_space(character) && character != '"' && character != '\'';
        let first_stop = self.skip(start, is_plain);
        let mut end = first_stop;
        while let Some(after_string) = self.string_end(end) {
            end = self.skip(after_string, is_plain);
        }
        if end == first_stop { self.skip(end, |character| !is_space(character)) } else { end }
    }

    /// Where the quoted string at `start` ends, if one starts there.
    fn string_end(&mut self, start: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let quote = *bytes.get(start).filter(|byte| b"\"'".contains(byte) && !self.never_closed.contains(byte))?;
        let length = quoted_length(&bytes[start..]);
        if length.is_none() {
            self.never_closed.push(quote);
        }
        Some(start + length?)
    }
}
