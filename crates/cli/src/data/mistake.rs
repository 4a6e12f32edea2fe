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
    pub fn in_file(self, format: &str, name: &str, text: &str) -> Failure {
        let place = self.place.map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
        let help = self.place.and_then(|(line, _)| likely_cause(text, line as usize));
        let help = help.map(|help| format!("\n  = help: {help}")).unwrap_or_default();
        Failure::Other(format!("invalid {format}: {}\n --> {name}{place}{help}", self.message))
    }
}

/// What pasting from elsewhere has left on the line with this number, or on the one before.
pub fn likely_cause(text: &str, line: usize) -> Option<&'static str> {
    text.lines().take(line).skip(line.saturating_sub(2)).find_map(|line| match line.trim_start() {
        start if start.starts_with("```") => Some("remove the Markdown fence around the data"),
        start if start.starts_with("//") || start.starts_with("/*") => Some("this format has no such comments"),
        _ => line.contains('\u{a0}').then_some("there is a non-breaking space nearby, which only looks like a space"),
    })
}
