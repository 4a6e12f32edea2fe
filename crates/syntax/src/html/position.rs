//! Where in an HTML document the output has got to: as much of the standard's tokenizer as the warnings need.

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Text,
    Comment,
    Script,
    /// In an opening tag, which may be that of a script.
    Tag {
        part: TagPart,
        is_script: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum TagPart {
    /// Outside any attribute's value.
    Names,
    AfterEquals,
    Unquoted,
    Quoted(u8),
}

impl Position {
    pub fn after_text(self, text: &str) -> Position {
        let bytes = text.as_bytes();
        (0..bytes.len()).fold(self, |position, at| position.after_byte(bytes[at], &bytes[at + 1..]))
    }

    /// After a printed value, which escaping keeps from opening or closing anything.
    pub fn after_value(self) -> Position {
        match self {
            Position::Tag { part: TagPart::AfterEquals, is_script } => {
                Position::Tag { part: TagPart::Unquoted, is_script }
            }
            other => other,
        }
    }

    fn after_byte(self, byte: u8, rest: &[u8]) -> Position {
        match (self, byte) {
            (Position::Text, b'<') if rest.starts_with(b"!--") => Position::Comment,
            (Position::Text, b'<') if rest.first().is_some_and(u8::is_ascii_alphabetic) => {
                Position::Tag { part: TagPart::Names, is_script: starts_with_name(rest, b"script") }
            }
            (Position::Comment, b'-') if rest.starts_with(b"->") => Position::Text,
            (Position::Script, b'<') if starts_with_name(rest, b"/script") => Position::Text,
            (Position::Tag { part, is_script }, _) => match part.after_byte(byte) {
                Some(part) => Position::Tag { part, is_script },
                None if is_script => Position::Script,
                None => Position::Text,
            },
            _ => self,
        }
    }
}

impl TagPart {
    /// `None` if the byte ends the tag.
    fn after_byte(self, byte: u8) -> Option<TagPart> {
        Some(match (self, byte) {
            (TagPart::Quoted(quote), _) if byte == quote => TagPart::Names,
            (TagPart::Quoted(_), _) => self,
            (_, b'>') => return None,
            (TagPart::Names, b'=') => TagPart::AfterEquals,
            (TagPart::AfterEquals, b'"' | b'\'') => TagPart::Quoted(byte),
            (TagPart::AfterEquals, _) if !byte.is_ascii_whitespace() => TagPart::Unquoted,
            (TagPart::Unquoted, _) if byte.is_ascii_whitespace() => TagPart::Names,
            _ => self,
        })
    }
}

fn starts_with_name(bytes: &[u8], name: &[u8]) -> bool {
    bytes.split_at_checked(name.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(name)
            && rest.first().is_none_or(|&next| next != b'-' && !next.is_ascii_alphanumeric())
    })
}
