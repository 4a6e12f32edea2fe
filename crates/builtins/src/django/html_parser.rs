//! Reads markup as Python's forgiving `html.parser` does, since Django's filters show how it treats broken markup.

use stencast_vm::{Result, State};

use crate::python::text::is_space;

/// The two ways in which Django uses the parser.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// References are events of their own, and markup that is cut short counts as text.
    Strip,
    /// References stay in the text, and markup that is cut short ends the input.
    Truncate,
}

pub enum Event<'t> {
    Text(&'t str),
    /// Text in which `&` starts no reference, such as a script.
    RawText(&'t str),
    /// A character reference, from its `&` up to any semicolon.
    Reference(&'t str),
    /// An opening tag: its name in any case, and all its text.
    Start {
        name: &'t str,
        text: &'t str,
        self_closing: bool,
    },
    /// A closing tag's name, in any case.
    End(&'t str),
    /// A comment, a declaration, or a character that is dropped.
    Other,
}

/// An event, and how many bytes it takes.
type Found<'t> = (Event<'t>, usize);

pub struct HtmlParser<'t> {
    rest: &'t str,
    mode: Mode,
    /// The `script` or `style` element that is open.
    raw_element: Option<&'t str>,
    /// Python stops at a first malformed part to wait for more input, and gives up at a second.
    has_stalled: bool,
}

impl<'t> HtmlParser<'t> {
    pub fn new(markup: &'t str, mode: Mode) -> HtmlParser<'t> {
        HtmlParser { rest: markup, mode, raw_element: None, has_stalled: false }
    }

    pub fn next(&mut self, state: &State<'_>) -> Result<Option<Event<'t>>> {
        let found = match (self.raw_element.take(), self.rest.bytes().next()) {
            (_, None) => None,
            (Some(element), _) => {
                raw_text(self.rest, element).map(|length| (Event::RawText(&self.rest[..length]), length))
            }
            (_, Some(b'<')) => match markup(state, self.rest)? {
                None if self.mode == Mode::Strip => Some(self.cut_short(state)?),
                found => found,
            },
            (_, Some(b'&')) if self.mode == Mode::Strip => Some(self.reference(state)?),
            _ => self.text(),
        };
        let Some((event, length)) = found else { return Ok(None) };
        state.charge(1 + length / 8)?;
        self.rest = &self.rest[length..];
        if let Event::Start { name, self_closing: false, .. } = event {
            self.raw_element = ["script", "style"].into_iter().find(|raw| name.eq_ignore_ascii_case(raw));
        }
        Ok(Some(event))
    }

    fn text(&self) -> Option<Found<'t>> {
        let end = self.rest.find(|character| character == '<' || character == '&' && self.mode == Mode::Strip);
        if end.is_none() && self.mode == Mode::Truncate && ends_in_open_reference(self.rest) {
            return None;
        }
        Some(text(self.rest, end.unwrap_or(self.rest.len())))
    }

    fn cut_short(&mut self, state: &State<'_>) -> Result<Found<'t>> {
        // Looking for the missing end has read all that is left.
        state.charge_bytes(self.rest.len() * 4)?;
        self.has_stalled = true;
        let next_opener = || self.rest[1..].find('<');
        Ok(text(self.rest, self.rest.find('>').or_else(next_opener).unwrap_or(0) + 1))
    }

    fn reference(&mut self, state: &State<'_>) -> Result<Found<'t>> {
        let rest = self.rest;
        if let Some(length) = reference_length(rest) {
            return Ok((Event::Reference(&rest[..length]), length + usize::from(rest[length..].starts_with(';'))));
        }
        Ok(match rest.as_bytes() {
            [_, b'#', ..] => {
                state.charge_bytes(rest.len())?;
                let goes_on = !std::mem::replace(&mut self.has_stalled, true) && rest.contains(';');
                text(rest, if goes_on { 2 } else { rest.len() })
            }
            [_, letter] if letter.is_ascii_alphabetic() => (Event::Other, 1),
            _ => text(rest, 1),
        })
    }
}

fn text(rest: &str, length: usize) -> Found<'_> {
    (Event::Text(&rest[..length]), length)
}

/// The offset of the first character from `from` on that is not `skipped`.
fn skip(text: &str, from: usize, skipped: impl Fn(char) -> bool) -> usize {
    text.len() - text[from..].trim_start_matches(skipped).len()
}

fn ends_in_open_reference(text: &str) -> bool {
    const LONGEST_REFERENCE: usize = 34;
    let last = text.chars().rev().take(LONGEST_REFERENCE);
    last.take_while(|&character| character != ';' && !is_space(character)).any(|character| character == '&')
}

/// A reference counts only if some character follows it.
fn reference_length(text: &str) -> Option<usize> {
    let (start, end) = match text.as_bytes() {
        [_, b'#', b'x' | b'X', ..] => (3, skip(text, 3, |digit| digit.is_ascii_hexdigit())),
        [_, b'#', ..] => (2, skip(text, 2, |digit| digit.is_ascii_digit())),
        [_, letter, ..] if letter.is_ascii_alphabetic() => {
            let end = skip(text, 1, |character| character.is_ascii_alphanumeric() || matches!(character, '-' | '.'));
            return if end < text.len() { Some(end) } else { text.rfind(['-', '.']) };
        }
        _ => return None,
    };
    (start < end && text[end..].starts_with(|next: char| !next.is_ascii_hexdigit())).then_some(end)
}

/// The length of the text before the tag that closes `element`.
fn raw_text(text: &str, element: &str) -> Option<usize> {
    let closes = |start| plain_end_tag(&text[start..]).is_some_and(|(name, _)| name.eq_ignore_ascii_case(element));
    text.match_indices("</").map(|(start, _)| start).find(|&start| closes(start))
}

/// What starts with `<`; `None` if it is cut short.
fn markup<'t>(state: &State<'_>, rest: &'t str) -> Result<Option<Found<'t>>> {
    let other = |length: usize| (Event::Other, length);
    Ok(match rest.as_bytes() {
        [_] => None,
        [_, letter, ..] if letter.is_ascii_alphabetic() => start_tag(state, rest)?,
        [_, b'/', ..] => end_tag(rest),
        [_, b'!', b'-', b'-', ..] => comment_length(rest).map(other),
        _ if rest.starts_with("<![CDATA[") => rest.find("]]>").map(|end| other(end + "]]>".len())),
        [_, b'!' | b'?', ..] => rest.find('>').map(|end| other(end + 1)),
        _ => Some(text(rest, 1)),
    })
}

fn comment_length(text: &str) -> Option<usize> {
    let is_end = |end: usize| text["<!--".len()..end].trim_end_matches(is_space).ends_with("--");
    text.match_indices('>').find(|&(end, _)| is_end(end)).map(|(end, _)| end + 1)
}

fn name_end(text: &str, start: usize) -> usize {
    skip(text, start, |character| !"\t\n\r\x0c />\0".contains(character))
}

/// The name and the length of a closing tag that holds nothing but a name.
fn plain_end_tag(text: &str) -> Option<(&str, usize)> {
    let start = skip(text, "</".len(), is_space);
    let end = skip(text, start, |character| character.is_ascii_alphanumeric() || "-.:_".contains(character));
    let (name, last) = (&text[start..end], skip(text, end, is_space));
    (name.starts_with(|first: char| first.is_ascii_alphabetic()) && text[last..].starts_with('>'))
        .then_some((name, last + 1))
}

fn end_tag(text: &str) -> Option<Found<'_>> {
    if let Some((name, length)) = plain_end_tag(text) {
        return Some((Event::End(name), length));
    }
    let length = text.find('>')? + 1;
    let is_named = text[2..].starts_with(|first: char| first.is_ascii_alphabetic());
    Some((if is_named { Event::End(&text[2..name_end(text, 2)]) } else { Event::Other }, length))
}

fn start_tag<'t>(state: &State<'_>, text: &'t str) -> Result<Option<Found<'t>>> {
    let name = &text[1..name_end(text, 1)];
    let mut end = skip_separators(text, 1 + name.len());
    while text[..end].ends_with(|last| is_space(last) || "'\"/".contains(last))
        && let Some(first) = text[end..].chars().next().filter(|first| !"/>".contains(*first))
    {
        state.charge(1)?;
        end = skip(text, end + first.len_utf8(), |character| !is_space(character) && !"/=>".contains(character));
        end = skip_separators(text, skip_attribute_value(state, text, end)?);
    }
    let start = |length, self_closing| Some((Event::Start { name, text: &text[..length], self_closing }, length));
    Ok(match text.as_bytes()[end..] {
        [b'>', ..] => start(end + 1, false),
        [b'/', b'>', ..] => start(end + 2, true),
        [] | [b'=' | b'a'..=b'z' | b'A'..=b'Z', ..] => None,
        _ => Some((Event::RawText(&text[..end]), end)),
    })
}

/// Skips white space, and any slash that does not end the tag.
fn skip_separators(text: &str, from: usize) -> usize {
    let end = skip(text, from, |character| is_space(character) || character == '/');
    if end > from && text[..end].ends_with('/') && text[end..].starts_with('>') { end - 1 } else { end }
}

/// Skips `=value`, if that follows the attribute's name that ends at `from`.
fn skip_attribute_value(state: &State<'_>, text: &str, from: usize) -> Result<usize> {
    let first_equals = skip(text, from, is_space);
    let after_equals = skip(text, first_equals, |character| character == '=');
    if after_equals == first_equals {
        return Ok(from);
    }
    let start = skip(text, after_equals, is_space);
    let unquoted_end = || skip(text, start, |character| !is_space(character) && character != '>');
    let Some(quote) = text[start..].chars().next().filter(|first| "'\"".contains(*first)) else {
        return Ok(unquoted_end());
    };
    let length = text[start + 1..].find(quote);
    state.charge_bytes(length.unwrap_or(text.len()))?;
    Ok(match length {
        Some(length) => start + length + 2,
        None if start > after_equals => start,
        None if after_equals - first_equals > 1 => unquoted_end(),
        None => from,
    })
}
