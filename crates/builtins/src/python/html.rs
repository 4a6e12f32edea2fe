//! HTML as plain text: Python's `html.unescape` and MarkupSafe's `striptags`.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::text::split_whitespace;

/// What each name stands for. The names have no `&`, and a few old ones are also there without their `;`.
static ENTITIES: LazyLock<HashMap<&str, &str>> =
    LazyLock::new(|| entities::ENTITIES.iter().map(|entity| (&entity.entity[1..], entity.characters)).collect());
const LONGEST_NAME: usize = 32;
/// The longest name that needs no `;`.
const LONGEST_OLD_NAME: usize = 6;
/// HTML reads the codes from 128 to 159 as Windows-1252.
const WINDOWS_CHARACTERS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Appends `text` with its character references replaced.
pub fn unescape(text: &str, out: &mut String) {
    let mut rest = text;
    while let Some((before, reference)) = rest.split_once('&') {
        out.push_str(before);
        rest = push_numeric(reference, out).or_else(|| push_named(reference, out)).unwrap_or_else(|| {
            out.push('&');
            reference
        });
    }
    out.push_str(rest);
}

/// If `text` starts with a reference such as `#38;`, appends its character and returns what follows it.
fn push_numeric<'t>(text: &'t str, out: &mut String) -> Option<&'t str> {
    let number = text.strip_prefix('#')?;
    let (number, base) = number.strip_prefix(['x', 'X']).map_or((number, 10), |hexadecimal| (hexadecimal, 16));
    let (digits, rest) = number.split_at(number.chars().take_while(|digit| digit.is_digit(base)).count());
    if digits.is_empty() {
        return None;
    }
    match u32::from_str_radix(digits, base).ok().and_then(char::from_u32) {
        None | Some('\0') => out.push(char::REPLACEMENT_CHARACTER),
        Some(control @ '\u{80}'..='\u{9f}') => out.extend(WINDOWS_CHARACTERS.chars().nth(control as usize - 0x80)),
        Some(control) if control.is_control() && !control.is_ascii_whitespace() => {}
        Some(unused) if matches!(unused, '\u{fdd0}'..='\u{fdef}') || unused as u32 & 0xfffe == 0xfffe => {}
        Some(character) => out.push(character),
    }
    Some(rest.strip_prefix(';').unwrap_or(rest))
}

/// As [`push_numeric`], for a reference such as `amp;`. The longest name wins.
fn push_named<'t>(text: &'t str, out: &mut String) -> Option<&'t str> {
    let letters = text.bytes().take(LONGEST_NAME).take_while(u8::is_ascii_alphanumeric).count();
    let mut lengths = std::iter::once(letters + 1).chain((2..=letters.min(LONGEST_OLD_NAME)).rev());
    let (characters, length) = lengths.find_map(|length| Some((ENTITIES.get(text.get(..length)?)?, length)))?;
    out.push_str(characters);
    Some(&text[length..])
}

/// Appends `text` without comments and tags, with single spaces between its words, and unescaped.
pub fn strip_tags(text: &str, out: &mut String) {
    let text = without_tags(&without_comments(text));
    for (index, word) in split_whitespace(&text).enumerate() {
        out.push_str(if index == 0 { "" } else { " " });
        unescape(word, out);
    }
}

/// Removing a comment can bring the halves of another `<!--` together, so they are looked for in what is kept.
fn without_comments(text: &str) -> String {
    const OPEN: &str = "<!--";
    let mut kept = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(dash) = rest.find('-') {
        kept.push_str(&rest[..=dash]);
        rest = &rest[dash + 1..];
        if kept.ends_with(OPEN) {
            // The dashes that open a comment can also be those that close it.
            let closed_at_once = rest.strip_prefix('>').or_else(|| rest.strip_prefix("->"));
            let Some(after) = closed_at_once.or_else(|| Some(rest.split_once("-->")?.1)) else { break };
            kept.truncate(kept.len() - OPEN.len());
            rest = after;
        }
    }
    kept + rest
}

fn without_tags(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, tag)) = rest.split_once('<')
        && let Some((_, after)) = tag.split_once('>')
    {
        kept.push_str(before);
        rest = after;
    }
    kept + rest
}
