//! Where tags start and end, with the `-` and `+` that control the white space beside them.

use std::cmp::Reverse;

use crate::jinja::Options;
use crate::jinja::whitespace::{ends_line, is_line_end, skip_line_end, skip_space};
use crate::text::is_space;

/// What stands between two pieces of text. If delimiters of one length match at one place, the first kind wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TagKind {
    Variable,
    LineStatement,
    LineComment,
    Comment,
    Block,
}

/// What a tag does to the white space before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Control {
    /// `-`
    Strip,
    /// `+`
    Keep,
    /// The options decide.
    Unmarked,
}

/// An opening delimiter in the source.
#[derive(Clone, Copy)]
pub struct Opener {
    pub kind: TagKind,
    pub control: Control,
    pub start: usize,
    pub end: usize,
}

/// A closing delimiter, measured from its first byte.
#[derive(Clone, Copy)]
pub struct Closer {
    pub length: usize,
    /// The length with the white space that the delimiter drops.
    pub consumed: usize,
}

/// Finds delimiters as the options spell them.
pub struct Delimiters<'o> {
    options: &'o Options,
    /// Longest first, so that `<%=` is not taken for `<%`.
    openers: [Option<(TagKind, &'o str)>; 5],
}

impl<'o> Delimiters<'o> {
    /// `options` must be valid.
    pub fn new(options: &'o Options) -> Delimiters<'o> {
        let mut openers = [
            Some((TagKind::Variable, options.variable_start.as_str())),
            Some((TagKind::Comment, options.comment_start.as_str())),
            Some((TagKind::Block, options.block_start.as_str())),
            options.line_statement_prefix.as_deref().map(|prefix| (TagKind::LineStatement, prefix)),
            options.line_comment_prefix.as_deref().map(|prefix| (TagKind::LineComment, prefix)),
        ];
        openers.sort_unstable_by_key(|opener| Reverse(opener.map(|(kind, text)| (text.len(), Reverse(kind)))));
        Delimiters { options, openers }
    }

    /// The first opening delimiter at or after `from`.
    pub fn find_opener(&self, source: &str, from: usize) -> Option<Opener> {
        let options = self.options;
        let rest = &source[from..];
        if options.line_statement_prefix.is_some() || options.line_comment_prefix.is_some() {
            // These tags take in the white space before their prefix, so they can start with almost any byte.
            return rest.char_indices().find_map(|(offset, _)| self.opener_at(source, from + offset));
        }
        let [block, variable, comment] =
            [&options.block_start, &options.variable_start, &options.comment_start].map(|text| text.as_bytes()[0]);
        let mut at = from;
        loop {
            at += memchr::memchr3(block, variable, comment, &source.as_bytes()[at..])?;
            if let Some(opener) = self.opener_at(source, at) {
                return Some(opener);
            }
            at += 1;
        }
    }

    pub fn opener_at(&self, source: &str, start: usize) -> Option<Opener> {
        let (before, rest) = source.split_at(start);
        self.openers.iter().flatten().find_map(|&(kind, delimiter)| {
            let after = match kind {
                TagKind::LineStatement if ends_line(before) => {
                    after_indented(rest, delimiter, |character| matches!(character, ' ' | '\t' | '\x0b'))
                }
                TagKind::LineComment if !before.ends_with(is_space_in_line) => {
                    after_indented(rest, delimiter, is_space_in_line)
                }
                TagKind::LineStatement | TagKind::LineComment => None,
                _ => after_delimiter(rest, delimiter),
            }?;
            let (control, after) = split_control(after);
            Some(Opener { kind, control, start, end: source.len() - after.len() })
        })
    }

    /// The delimiter at the start of `rest`, if it closes a tag of this kind.
    #[inline]
    pub fn closer(&self, kind: TagKind, rest: &str) -> Option<Closer> {
        let delimiter = match kind {
            TagKind::Variable => &self.options.variable_end,
            TagKind::Block => &self.options.block_end,
            TagKind::Comment => &self.options.comment_end,
            TagKind::LineStatement => return line_statement_closer(rest),
            TagKind::LineComment => return None,
        };
        // This is asked before every token, and the first byte nearly always settles it.
        let first = *rest.as_bytes().first()?;
        if first != delimiter.as_bytes()[0] && !matches!(first, b'-' | b'+') {
            return None;
        }
        self.marked_closer(delimiter, kind != TagKind::Variable, rest)
    }

    fn marked_closer(&self, delimiter: &str, is_statement: bool, rest: &str) -> Option<Closer> {
        let (control, after_control) = split_control(rest);
        let (after, kept) = match (control, after_delimiter(after_control, delimiter)) {
            (Control::Strip, Some(after)) => (after, skip_space(after)),
            (Control::Keep, Some(after)) if is_statement => (after, after),
            _ => {
                let after = after_delimiter(rest, delimiter)?;
                (after, if is_statement && self.options.trim_blocks { skip_line_end(after) } else { after })
            }
        };
        Some(Closer { length: rest.len() - after.len(), consumed: rest.len() - kept.len() })
    }

    /// The length of the comment that starts `rest`, with its closing delimiter.
    pub fn comment_length(&self, rest: &str) -> Option<usize> {
        let delimiter = find_all(rest, &self.options.comment_end).next()?;
        let start = delimiter - usize::from(rest[..delimiter].ends_with(['-', '+']));
        Some(start + self.closer(TagKind::Comment, &rest[start..])?.consumed)
    }

    /// What remains after `raw %}`, if `rest` starts with that. Unlike other tags, it ignores `trim_blocks`.
    pub fn after_raw_tag<'s>(&self, rest: &'s str) -> Option<&'s str> {
        let rest = skip_space(skip_space(rest).strip_prefix("raw")?);
        let block_end = self.options.block_end.as_str();
        let stripping = rest.strip_prefix('-').and_then(|rest| rest.strip_prefix(block_end)).map(skip_space);
        stripping.or_else(|| rest.strip_prefix(block_end))
    }

    /// The first `{% endraw %}` at or after `from`, whole, as if it were one opening delimiter.
    pub fn find_endraw(&self, source: &str, from: usize) -> Option<Opener> {
        let block_start = &self.options.block_start;
        find_all(&source[from..], block_start).find_map(|offset| {
            let start = from + offset;
            let (control, rest) = split_control(&source[start + block_start.len()..]);
            let rest = skip_space(skip_space(rest).strip_prefix("endraw")?);
            let end = source.len() - rest.len() + self.closer(TagKind::Block, rest)?.consumed;
            Some(Opener { kind: TagKind::Block, control, start, end })
        })
    }
}

/// As `strip_prefix`, but without a call to `memcmp`, which costs more than comparing two or three bytes.
fn after_delimiter<'s>(text: &'s str, delimiter: &str) -> Option<&'s str> {
    let matches = text.bytes().zip(delimiter.bytes()).all(|(found, wanted)| found == wanted);
    if matches { text.get(delimiter.len()..) } else { None }
}

/// Every offset of `delimiter` in `text`, overlapping ones too.
fn find_all(text: &str, delimiter: &str) -> impl Iterator<Item = usize> {
    memchr::memchr_iter(delimiter.as_bytes()[0], text.as_bytes()).filter(move |&at| text[at..].starts_with(delimiter))
}

fn is_space_in_line(character: char) -> bool {
    is_space(character) && !is_line_end(character)
}

/// What follows `prefix`, if only indentation is before it. The prefix may itself start with white space.
fn after_indented<'s>(text: &'s str, prefix: &str, is_indent: fn(char) -> bool) -> Option<&'s str> {
    let bare_prefix = prefix.trim_start_matches(is_indent);
    let (indent, rest) = text.split_at(text.len() - text.trim_start_matches(is_indent).len());
    after_delimiter(rest, bare_prefix).filter(|_| indent.ends_with(&prefix[..prefix.len() - bare_prefix.len()]))
}

fn split_control(text: &str) -> (Control, &str) {
    match text.as_bytes().first() {
        Some(b'-') => (Control::Strip, &text[1..]),
        Some(b'+') => (Control::Keep, &text[1..]),
        _ => (Control::Unmarked, text),
    }
}

/// A line statement takes the blank lines after it, too.
fn line_statement_closer(rest: &str) -> Option<Closer> {
    let space = &rest[..rest.len() - skip_space(rest).len()];
    let consumed = if space.len() == rest.len() { rest.len() } else { space.rfind(is_line_end)? + 1 };
    Some(Closer { length: 0, consumed })
}
