//! An error as people read it, in the style of rustc.
//!
//! The source may be a stranger's, so no more than a window of a line is shown, and no control character.

use std::fmt::{self, Formatter};

use stencast_syntax::Span;
use stencast_vm::{Place, Role};
use unicode_width::UnicodeWidthStr;

use super::{Error, Position};

/// The bytes of a line that are shown before the place, and from the place on.
const SHOWN_BEFORE: usize = 70;
const SHOWN_AFTER: usize = 90;
/// The calls that are shown from each end of a long chain.
const CHAIN_END: usize = 4;
const LONGEST_MESSAGE: usize = 2000;

pub(super) fn write_line(error: &Error, out: &mut Formatter<'_>) -> fmt::Result {
    if let Some(place) = error.0.trace().first() {
        write!(out, "{}: ", location(place))?;
    }
    write!(out, "{}", message(error).replace('\n', " "))?;
    match error.all().count() - 1 {
        0 => Ok(()),
        others => write!(out, " (and {others} more)"),
    }
}

pub(super) fn write_all(error: &Error, out: &mut Formatter<'_>) -> fmt::Result {
    write_one("error", error, out)?;
    error.all().skip(1).try_for_each(|other| out.write_str("\n\n").and_then(|()| write_one("error", other, out)))
}

pub(super) fn write_one(severity: &str, error: &Error, out: &mut Formatter<'_>) -> fmt::Result {
    write!(out, "{severity}: {}", message(error))?;
    let mut margin = " ".to_owned();
    if let Some(place) = error.0.trace().first() {
        let mut marks = vec![Mark::new(place, place.span, '^', "")];
        if let Some((span, label)) = error.extras().and_then(|extras| extras.related.as_ref()) {
            marks.push(Mark::new(place, *span, '-', label));
        }
        marks.sort_by_key(|mark| mark.line);
        margin = " ".repeat(marks.last().map_or(1, |mark| mark.line.to_string().len()));
        write!(out, "\n{margin}--> {}{}\n{margin} |", location(place), role(place))?;
        write_marks(&marks, &margin, out)?;
    }
    if let Some(help) = error.help() {
        write!(out, "\n{margin} = help: {}", printable(help))?;
    }
    write_chain(error.0.trace().get(1..).unwrap_or_default(), &margin, out)
}

/// A line of source with a stretch underlined.
struct Mark {
    line: usize,
    text: String,
    underline: String,
}

impl Mark {
    fn new(place: &Place, span: Span, stroke: char, label: &str) -> Mark {
        let text = &place.source.text;
        let Position { line, offsets: [line_start, start, line_end], .. } = Position::of(text, span.start);
        let from = text.ceil_char_boundary(start.saturating_sub(SHOWN_BEFORE)).max(line_start);
        let to = text.floor_char_boundary(start + SHOWN_AFTER).min(line_end);
        let end = text.floor_char_boundary(span.end as usize).clamp(start, to);
        let cut = |is_cut: bool| if is_cut { "..." } else { "" };
        let before = format!("{}{}", cut(from > line_start), printable(&text[from..start]));
        let (marked, after) = (printable(&text[start..end]), printable(&text[end..to]));
        let strokes = stroke.to_string().repeat(marked.width().max(1));
        Mark {
            line,
            text: format!(" {before}{marked}{after}{}", cut(to < line_end)).trim_end().to_owned(),
            underline: format!(" {}{strokes} {}", " ".repeat(before.width()), printable(label)).trim_end().to_owned(),
        }
    }
}

fn write_marks(marks: &[Mark], margin: &str, out: &mut Formatter<'_>) -> fmt::Result {
    let mut previous: Option<&Mark> = None;
    for mark in marks {
        if previous.is_some_and(|previous| previous.line + 1 < mark.line) {
            out.write_str("\n...")?;
        }
        if previous.is_none_or(|previous| (previous.line, &previous.text) != (mark.line, &mark.text)) {
            write!(out, "\n{:>width$} |{}", mark.line, mark.text, width = margin.len())?;
        }
        write!(out, "\n{margin} |{}", mark.underline)?;
        previous = Some(mark);
    }
    Ok(())
}

fn write_chain(calls: &[Place], margin: &str, out: &mut Formatter<'_>) -> fmt::Result {
    let hidden = if calls.len() > 2 * CHAIN_END + 1 { CHAIN_END..calls.len() - CHAIN_END } else { 0..0 };
    for (index, call) in calls.iter().enumerate() {
        if !hidden.contains(&index) {
            write!(out, "\n{margin} = note: reached from {}{}", location(call), role(call))?;
        } else if index == hidden.start {
            write!(out, "\n{margin} = note: ... {} more ...", hidden.len())?;
        }
    }
    Ok(())
}

fn location(place: &Place) -> String {
    let Position { line, column, .. } = Position::of(&place.source.text, place.span.start);
    match place.source.name.as_str() {
        "" => format!("line {line}, column {column}"),
        name => format!("{}:{line}:{column}", printable(name)),
    }
}

fn role(place: &Place) -> String {
    match &place.role {
        Role::Block(name) => format!(" (in block `{}`)", printable(name)),
        Role::Macro(name) => format!(" (in macro `{}`)", printable(name)),
        Role::Template | Role::Anonymous => String::new(),
    }
}

fn message(error: &Error) -> String {
    let (shown, rest) = error.message().split_at(error.message().floor_char_boundary(LONGEST_MESSAGE));
    shown.lines().map(printable).collect::<Vec<_>>().join("\n") + if rest.is_empty() { "" } else { "..." }
}

/// The start of `text`, without anything that would steer a terminal.
fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars().take(LONGEST_MESSAGE) {
        match character {
            '\t' => shown.push_str("    "),
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => shown.push(char::REPLACEMENT_CHARACTER),
            _ if character.is_control() => shown.push(char::REPLACEMENT_CHARACTER),
            _ => shown.push(character),
        }
    }
    shown
}
