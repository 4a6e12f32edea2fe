//! Python's `textwrap.wrap`, with white space kept as it is. For `expand_tabs`, see [`super::text::expand_tabs`].

use stencast_vm::{Error, Result, State};

use super::text::{first_characters, is_space, is_word, strip};
use super::unicode::is_decimal;

/// Where lines may end.
#[derive(Clone, Copy, Debug)]
pub struct WrapOptions {
    /// The most characters on a line.
    pub width: i64,
    /// Cut a word that is longer than a line.
    pub break_long_words: bool,
    /// Let a line end after a hyphen within a word, and around a dash.
    pub break_on_hyphens: bool,
}

/// The lines of a paragraph, without the white space at which they were broken.
pub fn wrap<'t>(state: &State<'_>, text: &'t str, options: &WrapOptions) -> Result<Vec<&'t str>> {
    if options.width <= 0 {
        return Err(Error::runtime(format!("text cannot be wrapped to a width of {}", options.width)));
    }
    let width = usize::try_from(options.width).unwrap_or(usize::MAX);
    state.charge(1 + text.len() / 4)?;
    let mut chunks =
        Chunks { text, break_on_hyphens: options.break_on_hyphens, start: 0, end: 0, length: 0, blank_from: 0 };
    chunks.advance();
    let mut lines = Vec::new();
    while !chunks.is_finished() {
        if !lines.is_empty() && chunks.start >= chunks.blank_from {
            chunks.advance();
        }
        let line = take_line(&mut chunks, width, options);
        if !line.is_empty() {
            lines.push(line);
            state.check_memory(size_of_val(lines.as_slice()))?;
        }
    }
    Ok(lines)
}

fn take_line<'t>(chunks: &mut Chunks<'t>, width: usize, options: &WrapOptions) -> &'t str {
    let line_start = chunks.start;
    let (mut room, mut last_start) = (width, line_start);
    while !chunks.is_finished() && chunks.length <= room {
        (room, last_start) = (room - chunks.length, chunks.start);
        chunks.advance();
    }
    if chunks.length > width && options.break_long_words {
        last_start = chunks.start;
        chunks.cut(room);
    } else if chunks.length > width && room == width {
        chunks.advance();
    }
    let ends_blank = strip(&chunks.text[last_start..chunks.start]).is_empty();
    &chunks.text[line_start..if ends_blank { last_start } else { chunks.start }]
}

/// A cursor over the parts that a line is made of: words, parts of hyphenated words, dashes and runs of white space.
struct Chunks<'t> {
    text: &'t str,
    break_on_hyphens: bool,
    /// The current chunk's bytes.
    start: usize,
    end: usize,
    /// How many characters it has.
    length: usize,
    /// From this byte on it is all white space, in the wide sense that includes no-break spaces.
    blank_from: usize,
}

impl Chunks<'_> {
    fn is_finished(&self) -> bool {
        self.start == self.text.len()
    }

    fn advance(&mut self) {
        self.start = self.end;
        let (before, rest) = self.text.split_at(self.start);
        let size = match rest {
            _ if rest.starts_with(is_gap) => rest.find(|next| !is_gap(next)),
            _ if !self.break_on_hyphens => rest.find(is_gap),
            _ if is_dash(before, rest) => rest.find(|next| next != '-'),
            _ => rest.char_indices().skip(1).map(|(size, _)| size).find(|size| self.word_ends_after(*size)),
        };
        let chunk = &rest[..size.unwrap_or(rest.len())];
        self.end += chunk.len();
        self.length = chunk.chars().count();
        self.blank_from = self.start + chunk.trim_end_matches(is_space).len();
    }

    fn word_ends_after(&self, size: usize) -> bool {
        let (before, after) = self.text.split_at(self.start + size);
        after.starts_with(is_gap) || is_dash(before, after) || size > 1 && is_hyphenation(before, after)
    }

    /// Moves past the part of the current chunk that goes in `room` columns, ending after a hyphen if there is one.
    fn cut(&mut self, room: usize) {
        let mut part = first_characters(&self.text[self.start..self.end], room);
        if self.break_on_hyphens
            && let Some(hyphen) = part.rfind('-')
            && part[..hyphen].contains(|earlier| earlier != '-')
        {
            part = &part[..=hyphen];
        }
        self.start += part.len();
        self.length -= part.chars().count();
    }
}

/// Only ASCII white space separates words.
fn is_gap(character: char) -> bool {
    matches!(character, '\t'..='\r' | ' ')
}

/// Whether `after` starts with two or more hyphens that stand between words.
fn is_dash(before: &str, after: &str) -> bool {
    after.starts_with("--")
        && before.ends_with(|last| is_word(last) || "!\"'&.,?".contains(last))
        && after.trim_start_matches('-').starts_with(is_word)
}

/// Whether `before` ends with a hyphen that has two letters on each side, perhaps with another hyphen between them.
fn is_hyphenation(before: &str, after: &str) -> bool {
    before
        .strip_suffix('-')
        .is_some_and(|before| has_two_letters(before.chars().rev()) && has_two_letters(after.chars()))
}

fn has_two_letters(mut characters: impl Iterator<Item = char>) -> bool {
    let is_letter = |character: char| is_word(character) && !is_decimal(character);
    characters.next().is_some_and(is_letter)
        && characters.next().filter(|&second| second != '-').or_else(|| characters.next()).is_some_and(is_letter)
}
