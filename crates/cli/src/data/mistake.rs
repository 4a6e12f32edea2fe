//! What is wrong in a data file.

use crate::failure::Failure;

pub struct Mistake {
    pub message: String,
    /// The line and the column, from 1.
    pub place: Option<(u64, u64)>,
}

impl Mistake {
    /// At the byte `offset` of `text`.
    pub fn at(text: &str, offset: usize, message: impl Into<String>) -> Mistake {
        let before = &text[..text.floor_char_boundary(offset)];
        let column = before.chars().rev().take_while(|&character| character != '\n').count();
        Mistake { message: message.into(), place: Some((before.matches('\n').count() as u64 + 1, column as u64 + 1)) }
    }

    /// The line is not quoted, since such files often hold passwords and errors end up in logs.
    pub fn in_file(self, format: &str, name: &str) -> Failure {
        let place = self.place.map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
        Failure::Other(format!("invalid {format}: {}\n --> {name}{place}", self.message))
    }
}
