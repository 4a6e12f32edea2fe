//! Cuts a source into text and tags, applies white space control, and splits each tag into tokens.

mod delimiters;
mod scan;
mod token;

pub use delimiters::TagKind;
pub use scan::radix_prefix;
pub use token::{Token, Tokens};

use super::Options;
use super::whitespace::{drop_final_line_end, ends_line, is_line_end, skip_space};
use crate::text::is_space;
use crate::{Error, Span};
use delimiters::{Control, Delimiters, Opener};

/// What follows a piece of text.
pub enum Next {
    /// The opening delimiter of a statement or of an expression to print. [`Lexer::tag`] reads the rest.
    Tag(TagKind, Span),
    /// More text, after a comment or the edge of a `raw` block.
    Text,
    /// A comment or a `raw` block that takes the rest of the source.
    Unclosed(Box<Error>),
    EndOfSource,
}

pub struct Lexer<'a, 'o> {
    source: &'a str,
    options: &'o Options,
    delimiters: Delimiters<'o>,
    position: usize,
    /// The `raw` tag whose content comes next.
    raw_tag: Option<Span>,
    /// The closing brackets still due in this tag. While there are any, `}}` is two braces.
    closers: Vec<Token>,
}

impl<'a, 'o> Lexer<'a, 'o> {
    /// `options` must be valid.
    pub fn new(source: &'a str, options: &'o Options) -> Self {
        let source = if options.keep_trailing_newline { source } else { drop_final_line_end(source) };
        Lexer { source, options, delimiters: Delimiters::new(options), position: 0, raw_tag: None, closers: Vec::new() }
    }

    /// Reads text, which may be empty, up to the next tag or comment.
    pub fn text(&mut self) -> (Span, Next) {
        let start = self.position;
        if let Some(raw_tag) = self.raw_tag.take() {
            return match self.delimiters.find_endraw(self.source, start) {
                Some(endraw) => (self.text_before(endraw), Next::Text),
                None => (Span::new(start, start), self.unclosed(raw_tag, "`raw` block", "endraw")),
            };
        }
        let Some(opener) = self.delimiters.find_opener(self.source, start) else {
            self.position = self.source.len();
            return (Span::new(start, self.position), Next::EndOfSource);
        };
        (self.text_before(opener), self.after_opener(opener))
    }

    /// Moves past `opener`, and returns the text that it leaves before itself.
    fn text_before(&mut self, opener: Opener) -> Span {
        let start = std::mem::replace(&mut self.position, opener.end);
        let text = &self.source[start..opener.start];
        let length = match opener.control {
            Control::Strip => text.trim_end_matches(is_space).len(),
            Control::Unmarked if self.options.lstrip_blocks && opener.kind != TagKind::Variable => {
                let length = text.trim_end_matches(|last| is_space(last) && !is_line_end(last)).len();
                if ends_line(&self.source[..start + length]) { length } else { text.len() }
            }
            _ => text.len(),
        };
        Span::new(start, start + length)
    }

    fn after_opener(&mut self, opener: Opener) -> Next {
        let rest = &self.source[opener.end..];
        let opener_span = Span::new(opener.start, opener.end);
        match opener.kind {
            TagKind::Comment => match self.delimiters.comment_length(rest) {
                Some(length) => self.position += length,
                None => return self.unclosed(opener_span, "comment", &self.options.comment_end),
            },
            TagKind::LineComment => self.position += rest.find(is_line_end).unwrap_or(rest.len()),
            TagKind::Block => {
                let Some(content) = self.delimiters.after_raw_tag(rest) else {
                    return Next::Tag(TagKind::Block, opener_span);
                };
                self.position = self.source.len() - content.len();
                self.raw_tag =
                    Some(Span::new(opener.start, self.source[..self.position].trim_end_matches(is_space).len()));
            }
            kind => return Next::Tag(kind, opener_span),
        }
        Next::Text
    }

    fn unclosed(&self, opening: Span, what: &str, closer: &str) -> Next {
        // Jinja2 only misses the end if there is something to enclose.
        if self.position == self.source.len() {
            return Next::EndOfSource;
        }
        let error = Error::new(opening, format!("this {what} is never closed"));
        Next::Unclosed(Box::new(error.with_help(format!("close it with `{closer}`"))))
    }

    /// Reads the rest of a tag, or with no `kind` the rest of the source. Stops early where no rule could go on.
    pub fn tag(&mut self, kind: Option<TagKind>, tokens: &mut Tokens) {
        tokens.clear();
        self.closers.clear();
        loop {
            let start = self.position;
            let rest = &self.source[start..];
            if self.closers.is_empty()
                && let Some(closer) = kind.and_then(|kind| self.delimiters.closer(kind, rest))
            {
                self.position += closer.consumed;
                return tokens.push(Token::End, Span::new(start, start + closer.length));
            }
            if rest.is_empty() {
                let last = if kind.is_some() { Token::EndOfSource } else { Token::End };
                return tokens.push(last, Span::new(start, start));
            }
            let space = rest.len() - skip_space(rest).len();
            if space > 0 {
                self.position += space;
                continue;
            }
            let (token, length) = scan::token(rest, self.source[..start].ends_with('.'));
            self.position += length;
            if token.is_closer() && self.closers.pop() != Some(token) {
                return self.stray_closer(kind, start, tokens);
            }
            self.closers.extend(token.closer());
            tokens.push(token, Span::new(start, self.position));
            if matches!(token, Token::Stray | Token::UnclosedString) {
                return;
            }
        }
    }

    /// Ends a tag at a bracket that closes nothing. If it is part of a delimiter, the whole delimiter is to blame.
    fn stray_closer(&self, kind: Option<TagKind>, bracket: usize, tokens: &mut Tokens) {
        let delimiter_from = |start: usize| {
            let mut kinds = kind.into_iter().chain([TagKind::Block, TagKind::Variable]);
            let closer = kinds.find_map(|kind| self.delimiters.closer(kind, &self.source[start..]))?;
            Some(Span::new(start, start + closer.length)).filter(|_| start + closer.length > bracket)
        };
        let recent_starts = tokens.spans.iter().rev().take(2).rev().map(|recent| recent.start as usize);
        let stray = recent_starts.chain([bracket]).find_map(delimiter_from).unwrap_or(Span::new(bracket, bracket + 1));
        let kept = tokens.spans.partition_point(|token| token.start < stray.start);
        tokens.kinds.truncate(kept);
        tokens.spans.truncate(kept);
        tokens.push(Token::Stray, stray);
    }

    /// Goes on after a `mistake` in a tag: at the tag's end, or at the next tag if this one was left open.
    pub fn recover(&mut self, kind: TagKind, mistake: Span) {
        let from = mistake.start as usize;
        let resume = self.source[from..].char_indices().find_map(|(offset, character)| {
            let at = from + offset;
            if kind == TagKind::LineStatement {
                return is_line_end(character).then_some(at);
            }
            let after_closer = self.delimiters.closer(kind, &self.source[at..]).map(|closer| at + closer.consumed);
            after_closer.or_else(|| self.delimiters.opener_at(self.source, at).map(|_| at))
        });
        self.position = resume.unwrap_or(self.source.len());
    }
}
