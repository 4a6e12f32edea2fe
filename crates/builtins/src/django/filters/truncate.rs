//! Filters that shorten text or markup.

use stencast_vm::{Args, Result, State, Value};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

use crate::django::convert::{clamped, rewrite, to_integer, unescape, write_text};
use crate::django::html_parser::{Event, HtmlParser, Mode};
use crate::python::text::{first_characters, is_space, push, split_whitespace};

const ELLIPSIS: &str = "…";
const ELLIPSIS_AFTER_WORD: &str = " …";

/// The elements that have no closing tag.
const VOID_ELEMENTS: [&str; 16] = [
    "area", "base", "br", "col", "embed", "frame", "hr", "img", "input", "link", "meta", "param", "source", "spacer",
    "track", "wbr",
];

/// `write` is called with a length of at least one. If the argument spells no number, the text stays whole.
fn truncate<'r>(
    state: &State<'r>,
    args: Args<'_, 'r>,
    write: impl FnOnce(&str, usize, &mut String) -> Result<()>,
) -> Result<Value<'r>> {
    let ([value, length], []) = args.bind(["", ""], [])?;
    let length = to_integer(state, length)?.as_ref().map(clamped);
    rewrite(state, value, |text, out| match length {
        None => push(state, text, out),
        Some(..=0) => Ok(()),
        Some(length) => write(text, usize::try_from(length).unwrap_or(usize::MAX), out),
    })
}

fn composed(state: &State<'_>, text: &str) -> Result<String> {
    state.reserve(text.len())?;
    if text.is_ascii() { Ok(text.to_owned()) } else { state.charge(text.len() / 4).map(|()| text.nfc().collect()) }
}

/// The ellipsis counts as a character, and combining marks do not.
pub fn truncatechars<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    truncate(state, args, |text, length, out| {
        let text = composed(state, text)?;
        let mut counted = text.char_indices().filter(|&(_, character)| canonical_combining_class(character) == 0);
        match (counted.nth(length - 1), counted.next()) {
            (Some((end, _)), Some(_)) => out.extend([&text[..end], ELLIPSIS]),
            _ => out.push_str(&text),
        }
        Ok(())
    })
}

pub fn truncatewords<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    truncate(state, args, |text, length, out| {
        let mut words = split_whitespace(text);
        for word in words.by_ref().take(length) {
            out.push_str(if out.is_empty() { "" } else { " " });
            push(state, word, out)?;
        }
        if words.next().is_some() && !out.ends_with(ELLIPSIS_AFTER_WORD) {
            out.push_str(ELLIPSIS_AFTER_WORD);
        }
        Ok(())
    })
}

pub fn truncatechars_html<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    truncate(state, args, |markup, length, out| {
        let markup = composed(state, markup)?;
        let mut seen = 0;
        copy_markup(state, &markup, out, |text, out| {
            let (room, count) = ((length - 1).saturating_sub(seen), text.chars().count());
            seen += count;
            // Text that ends the markup may use the place of the ellipsis.
            let just_fits = seen == length && out.chars().count() + count == markup.chars().count();
            write_text(state, if just_fits { text } else { first_characters(text, room) }, true, out)?;
            out.push_str(if count > room && !just_fits { ELLIPSIS } else { "" });
            Ok(count <= room)
        })
    })
}

pub fn truncatewords_html<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    truncate(state, args, |markup, mut room, out| {
        copy_markup(state, markup, out, |text, out| {
            let (mut words, start) = (padded_words(text), out.len());
            for (index, word) in words.by_ref().take(room).enumerate() {
                out.push_str(if index == 0 { "" } else { " " });
                write_text(state, word, true, out)?;
                room -= 1;
            }
            let fits = words.next().is_none();
            out.push_str(if fits || out[start..].ends_with(ELLIPSIS_AFTER_WORD) { "" } else { ELLIPSIS_AFTER_WORD });
            Ok(fits)
        })
    })
}

/// The words of a text, where white space at either end belongs to the word beside it, or else is a word itself.
fn padded_words(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let after_word = text.trim_start_matches(is_space).trim_start_matches(|character| !is_space(character));
        rest = Some(after_word.trim_start_matches(is_space)).filter(|rest| !rest.is_empty());
        Some(if rest.is_some() { &text[..text.len() - after_word.len()] } else { text })
    })
}

/// Copies tags, and hands each run of text to `take`. Once that returns false, closes the elements that are open.
fn copy_markup(
    state: &State<'_>,
    markup: &str,
    out: &mut String,
    mut take: impl FnMut(&str, &mut String) -> Result<bool>,
) -> Result<()> {
    let is_void = |name: &str| VOID_ELEMENTS.iter().any(|void| name.eq_ignore_ascii_case(void));
    let close = |name: &str, out: &mut String| push(state, &format!("</{}>", name.to_lowercase()), out);
    let (mut parser, mut open) = (HtmlParser::new(markup, Mode::Truncate), Vec::new());
    while let Some(event) = parser.next(state)? {
        let mut goes_on = true;
        match event {
            Event::Text(text) => goes_on = take(&unescape(state, text)?, out)?,
            Event::RawText(text) if !text.is_empty() => goes_on = take(text, out)?,
            Event::Start { name, text, self_closing } => {
                push(state, text, out)?;
                match (is_void(name), self_closing) {
                    (true, _) => {}
                    (false, true) => close(name, out)?,
                    (false, false) => open.push(name),
                }
                state.check_memory(size_of_val(open.as_slice()))?;
            }
            Event::End(name) if !is_void(name) => {
                close(name, out)?;
                open.pop_if(|innermost| innermost.eq_ignore_ascii_case(name));
            }
            _ => {}
        }
        if !goes_on {
            return open.iter().rev().try_for_each(|name| close(name, out));
        }
    }
    Ok(())
}
