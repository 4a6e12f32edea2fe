//! Upper, lower and title case. Every conversion can make a text three times as long.

use caseless::Caseless;

use super::unicode::is_titlecase;

/// Appends `text.lower()`.
#[inline]
pub fn lower(text: &str, out: &mut String) {
    if text.is_ascii() { append(text, out).make_ascii_lowercase() } else { out.push_str(&text.to_lowercase()) }
}

/// Appends `text.upper()`.
#[inline]
pub fn upper(text: &str, out: &mut String) {
    if text.is_ascii() { append(text, out).make_ascii_uppercase() } else { out.push_str(&text.to_uppercase()) }
}

/// Appends `text.title()`.
pub fn title(text: &str, out: &mut String) {
    let mut in_word = false;
    for_each_with_lower_case(text, |character, lowered| {
        if in_word {
            out.push_str(lowered)
        } else {
            push_title_case(character, out)
        }
        in_word = is_cased(character);
    });
}

/// Appends `text.capitalize()`.
pub fn capitalize(text: &str, out: &mut String) {
    let Some(first) = text.chars().next() else { return };
    push_title_case(first, out);
    if text.is_ascii() {
        append(&text[1..], out).make_ascii_lowercase();
    } else {
        out.push_str(&text.to_lowercase()[lower_case_size(first)..]);
    }
}

/// Appends `text.swapcase()`.
pub(super) fn swap_case(text: &str, out: &mut String) {
    for_each_with_lower_case(text, |character, lowered| match character {
        _ if character.is_uppercase() => out.push_str(lowered),
        _ if character.is_lowercase() => out.extend(character.to_uppercase()),
        _ => out.push(character),
    });
}

/// Appends `text.casefold()`.
pub(super) fn fold_case(text: &str, out: &mut String) {
    out.extend(text.chars().default_case_fold());
}

/// `text.istitle()`
pub(super) fn is_title(text: &str) -> bool {
    let mut words = text.split(|character| !is_cased(character)).filter(|word| !word.is_empty()).peekable();
    words.peek().is_some() && words.all(|word| word.starts_with(is_capital) && !word.chars().skip(1).any(is_capital))
}

/// `text.islower()`
pub fn is_lower(text: &str) -> bool {
    text.chars().any(char::is_lowercase) && !text.chars().any(is_capital)
}

/// `text.isupper()`
pub fn is_upper(text: &str) -> bool {
    text.chars().any(char::is_uppercase) && !text.chars().any(|letter| letter.is_lowercase() || is_titlecase(letter))
}

fn is_capital(character: char) -> bool {
    character.is_uppercase() || is_titlecase(character)
}

fn is_cased(character: char) -> bool {
    character.is_lowercase() || is_capital(character)
}

/// Appends `text`, and returns the copy.
#[inline]
fn append<'o>(text: &str, out: &'o mut String) -> &'o mut str {
    let start = out.len();
    out.push_str(text);
    &mut out[start..]
}

fn push_title_case(character: char, out: &mut String) {
    if character.is_ascii() {
        return out.push(character.to_ascii_uppercase());
    }
    match unicode_case_mapping::to_titlecase(character) {
        [0, ..] => out.push(character),
        codes => out.extend(codes.into_iter().take_while(|&code| code != 0).filter_map(char::from_u32)),
    }
}

fn lower_case_size(character: char) -> usize {
    if character.is_ascii() { 1 } else { character.to_lowercase().map(char::len_utf8).sum() }
}

/// The whole text is lowered at once, since `Σ` becomes `ς` or `σ` depending on its neighbours.
fn for_each_with_lower_case(text: &str, mut visit: impl FnMut(char, &str)) {
    let lowered = text.to_lowercase();
    let mut rest = lowered.as_str();
    for character in text.chars() {
        let own;
        (own, rest) = rest.split_at(lower_case_size(character));
        visit(character, own);
    }
}
