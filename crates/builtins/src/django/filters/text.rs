//! Filters that rewrite plain text.

use stencast_vm::{Args, Result, State, Value, View, ops};
use unicode_normalization::UnicodeNormalization;

use crate::django::convert::{attempt, clamped, empty, require_integer, rewrite, string, with_text};
use crate::python::text::{self, is_space, make_room, push};
use crate::python::textwrap::{WrapOptions, wrap};
use crate::python::unicode::is_decimal;
use crate::python::url::percent_encode;
use crate::python::{percent, pprint};

/// A filter with no argument whose output is at most a few times as long as its input.
fn convert<'r>(state: &State<'r>, args: Args<'_, 'r>, write: impl FnOnce(&str, &mut String)) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    rewrite(state, value, |text, out| {
        make_room(state, text.len(), out)?;
        text::charge_case_change(state, text)?;
        write(text, out);
        Ok(())
    })
}

pub fn lower<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    convert(state, args, text::lower)
}

/// The result is never safe, since `&AMP;` is not what `&amp;` is.
pub fn upper<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(convert(state, args, text::upper)?.with_safety(false))
}

pub fn capfirst<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    convert(state, args, |text, out| {
        let first = text::first_characters(text, 1);
        text::upper(first, out);
        out.push_str(&text[first.len()..]);
    })
}

/// Python's title case, but for the letter after a digit, or after an apostrophe within a word.
pub fn title<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    convert(state, args, |text, out| {
        let mut titled = String::with_capacity(text.len());
        text::title(text, &mut titled);
        let (mut second_last, mut last) = (' ', ' ');
        for character in titled.chars() {
            let continues_word = is_decimal(last) || last == '\'' && second_last.is_ascii_lowercase();
            out.push(if continues_word { character.to_ascii_lowercase() } else { character });
            (second_last, last) = (last, character);
        }
    })
}

pub fn addslashes<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    convert(state, args, |text, out| {
        for character in text.chars() {
            out.extend(matches!(character, '\\' | '"' | '\'').then_some('\\'));
            out.push(character);
        }
    })
}

pub fn slugify<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    rewrite(state, value, |text, out| {
        state.charge(text.len() / 4)?;
        let mut slug = String::new();
        for character in text.nfkd().filter(char::is_ascii) {
            if character.is_ascii_alphanumeric() || character == '_' {
                slug.push(character.to_ascii_lowercase());
            } else if (character == '-' || is_space(character)) && !slug.ends_with('-') {
                slug.push('-');
            }
        }
        push(state, slug.trim_matches(['-', '_']), out)
    })
}

pub fn phone2numeric<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    const KEY_OF_LETTER: &[u8; 26] = b"22233344455566677778889999";
    let ([value], []) = args.bind([""], [])?;
    string(state, value)?;
    convert(state, args, |text, out| {
        let mut lowercase = String::with_capacity(text.len());
        text::lower(text, &mut lowercase);
        out.extend(lowercase.chars().map(|character| match character {
            'a'..='z' => char::from(KEY_OF_LETTER[character as usize - 'a' as usize]),
            _ => character,
        }));
    })
}

pub fn wordcount<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    with_text(state, value, |text| Ok(text::split_whitespace(text).count().into()))
}

/// Removing semicolons can break an entity, so that alone makes the text unsafe.
pub fn cut<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, unwanted], []) = args.bind(["", ""], [])?;
    let unwanted = string(state, unwanted)?;
    let rest = rewrite(state, value, |text, out| text.split(unwanted).try_for_each(|kept| push(state, kept, out)))?;
    Ok(rest.with_safety(value.is_safe() && unwanted != ";"))
}

/// A filter whose argument is a width.
fn fit<'r>(
    state: &State<'r>,
    args: Args<'_, 'r>,
    write: impl FnOnce(&str, i64, &mut String) -> Result<()>,
) -> Result<Value<'r>> {
    let ([value, width], []) = args.bind(["", ""], [])?;
    let width = clamped(&require_integer(state, width)?);
    rewrite(state, value, |text, out| write(text, width, out))
}

fn padding(text: &str, width: i64) -> usize {
    usize::try_from(width).unwrap_or(0).saturating_sub(text.chars().count())
}

pub fn ljust<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    fit(state, args, |text, width, out| text::pad(state, text, ' ', [0, padding(text, width)], out))
}

pub fn rjust<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    fit(state, args, |text, width, out| text::pad(state, text, ' ', [padding(text, width), 0], out))
}

pub fn center<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    fit(state, args, |text, width, out| text::center(state, text, width, ' ', out))
}

pub fn wordwrap<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    fit(state, args, |text, width, out| {
        let options = WrapOptions { width, break_long_words: false, break_on_hyphens: false };
        for (index, line) in text::split_lines(text, false).enumerate() {
            let mut expanded = String::new();
            text::expand_tabs(state, line, 8, &mut expanded)?;
            let wrapped = wrap(state, &expanded, &options)?.join("\n");
            out.push_str(if index == 0 { "" } else { "\n" });
            push(state, if wrapped.is_empty() { line } else { &wrapped }, out)?;
        }
        out.extend(text.ends_with('\n').then_some('\n'));
        Ok(())
    })
}

pub fn stringformat<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, conversion], []) = args.bind(["", ""], [])?;
    let format = with_text(state, conversion, |conversion| Ok(Value::from(format!("%{conversion}"))))?;
    // A tuple would be taken for several values.
    let single = if let View::Tuple(_) = value.view() { ops::to_str(state, value)? } else { value.clone() };
    let formatted = attempt(percent::percent(state, &format, &single))?;
    Ok(formatted.unwrap_or_else(empty).with_safety(value.is_safe()))
}

pub fn pprint<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    Ok(Value::build_str(|out| pprint::pformat(state, value, out))?.with_safety(value.is_safe()))
}

pub fn urlencode<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], [kept]) = args.bind([""], [""])?;
    let kept = kept.filter(|kept| !kept.is_none()).map_or(Ok("/"), |kept| string(state, kept))?;
    Ok(rewrite(state, value, |text, out| percent_encode(state, text, kept, out))?.with_safety(false))
}

pub fn iriencode<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    rewrite(state, value, |text, out| percent_encode(state, text, "!#$%&'()*+,/:;=?@[]", out))
}
