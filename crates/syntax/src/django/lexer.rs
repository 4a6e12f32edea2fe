//! Cuts a source into text and tags. A tag ends at the first closing delimiter on its line; without one it is text.

use memchr::{memchr, memchr2};

use crate::Span;
use crate::ast::Ident;
use crate::text::is_space;

#[derive(Clone, Copy, PartialEq)]
pub enum PieceKind {
    Text,
    /// `{{ ... }}`
    Variable,
    /// `{% ... %}`
    Tag,
    /// `{# ... #}`
    Comment,
}

#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub kind: PieceKind,
    /// The text, or what stands between the delimiters without the white space around it.
    pub content: Ident<'a>,
    /// All of it, delimiters included.
    pub span: Span,
}

pub struct Lexer<'a> {
    source: &'a str,
    position: usize,
    /// A tag that was found while looking for the end of the text before it.
    pending: Option<Piece<'a>>,
    /// For each kind of tag, the offset before which none can open. This keeps a line of unclosed tags linear.
    unclosed_until: [usize; 4],
    /// Inside a `verbatim` block, the content of its opening tag.
    verbatim: Option<&'a str>,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Lexer<'a> {
        Lexer { source, position: 0, pending: None, unclosed_until: [0; 4], verbatim: None }
    }

    /// The next tag that starts at `from` or later.
    fn find_tag(&mut self, mut from: usize) -> Option<Piece<'a>> {
        loop {
            let start = from + memchr(b'{', &self.source.as_bytes()[from..])?;
            match self.tag_at(start) {
                Some(tag) if self.follow_verbatim(&tag) => return Some(tag),
                Some(ignored) => from = ignored.span.end as usize,
                None => from = start + 1,
            }
        }
    }

    fn tag_at(&mut self, start: usize) -> Option<Piece<'a>> {
        let bytes = self.source.as_bytes();
        let (kind, closer) = match bytes.get(start + 1)? {
            b'{' => (PieceKind::Variable, b'}'),
            b'%' => (PieceKind::Tag, b'%'),
            b'#' => (PieceKind::Comment, b'#'),
            _ => return None,
        };
        if start < self.unclosed_until[kind as usize] {
            return None;
        }
        let mut end = start + 2;
        loop {
            end = memchr2(closer, b'\n', &bytes[end..]).map_or(bytes.len(), |distance| end + distance);
            match bytes[end..] {
                [] | [b'\n', ..] => {
                    self.unclosed_until[kind as usize] = end;
                    return None;
                }
                [_, b'}', ..] => break,
                _ => end += 1,
            }
        }
        let rest = self.source[start + 2..end].trim_start_matches(is_space);
        let (name, first) = (rest.trim_end_matches(is_space), end - rest.len());
        Some(Piece {
            kind,
            content: Ident { name, span: Span::new(first, first + name.len()) },
            span: Span::new(start, end + 2),
        })
    }

    /// Enters or leaves a `verbatim` block, and tells whether `tag` counts as a tag.
    fn follow_verbatim(&mut self, tag: &Piece<'a>) -> bool {
        let content = if tag.kind == PieceKind::Tag { tag.content.name } else { "" };
        match self.verbatim {
            Some(opener) if content.strip_prefix("end") != Some(opener) => return false,
            Some(_) => self.verbatim = None,
            None if content == "verbatim" || content.starts_with("verbatim ") => self.verbatim = Some(content),
            None => {}
        }
        true
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Piece<'a>;

    fn next(&mut self) -> Option<Piece<'a>> {
        if self.pending.is_none() {
            let start = self.position;
            self.pending = self.find_tag(start);
            let end = self.pending.map_or(self.source.len(), |tag| tag.span.start as usize);
            self.position = self.pending.map_or(end, |tag| tag.span.end as usize);
            if start < end {
                let content = Ident { name: &self.source[start..end], span: Span::new(start, end) };
                return Some(Piece { kind: PieceKind::Text, content, span: content.span });
            }
        }
        self.pending.take()
    }
}
