//! The methods of strings. What a safe string returns is safe too, and text that is put into it is escaped.

use smallvec::SmallVec;
use stencast_vm::{Args, Builtin, HtmlSpelling, Result, State, Value, ops};

use super::Side::{self, End, Start};
use super::{search, split, translate};
use crate::python::argument::{character, given, integer, limit, size, string};
use crate::python::fields::{self, Source};
use crate::python::{bytes, case, html, text, unicode};

/// The method of every string that has this name.
pub(super) fn method(name: &str) -> Option<Builtin> {
    Some(match name {
        "capitalize" => |state, args| convert(state, args, case::capitalize),
        "casefold" => |state, args| convert(state, args, case::fold_case),
        "center" => center,
        "count" => search::count,
        "encode" => bytes::encode,
        "endswith" => |state, args| search::has_affix(state, args, End),
        "expandtabs" => expand_tabs,
        "find" => |state, args| search::find(state, args, Start),
        "format" => format,
        "format_map" => format_map,
        "index" => |state, args| search::index(state, args, Start),
        "isalnum" => |state, args| consists_of(state, args, unicode::is_alphanumeric),
        "isalpha" => |state, args| consists_of(state, args, unicode::is_alpha),
        "isascii" => |state, args| satisfies(state, args, str::is_ascii),
        "isdecimal" => |state, args| consists_of(state, args, unicode::is_decimal),
        "isdigit" => |state, args| consists_of(state, args, unicode::is_digit),
        "isidentifier" => |state, args| satisfies(state, args, is_identifier),
        "islower" => |state, args| satisfies(state, args, case::is_lower),
        "isnumeric" => |state, args| consists_of(state, args, unicode::is_numeric),
        "isprintable" => |state, args| satisfies(state, args, |text| text.chars().all(ops::is_printable)),
        "isspace" => |state, args| consists_of(state, args, unicode::is_space),
        "istitle" => |state, args| satisfies(state, args, case::is_title),
        "isupper" => |state, args| satisfies(state, args, case::is_upper),
        "join" => join,
        "ljust" => |state, args| justify(state, args, Start),
        "lower" => |state, args| convert(state, args, case::lower),
        "lstrip" => |state, args| strip_sides(state, args, &[Start]),
        "maketrans" => translate::make_table,
        "partition" => |state, args| split::partition(state, args, Start),
        "removeprefix" => |state, args| remove_affix(state, args, Start),
        "removesuffix" => |state, args| remove_affix(state, args, End),
        "replace" => replace,
        "rfind" => |state, args| search::find(state, args, End),
        "rindex" => |state, args| search::index(state, args, End),
        "rjust" => |state, args| justify(state, args, End),
        "rpartition" => |state, args| split::partition(state, args, End),
        "rsplit" => |state, args| split::split(state, args, End),
        "rstrip" => |state, args| strip_sides(state, args, &[End]),
        "split" => |state, args| split::split(state, args, Start),
        "splitlines" => split::split_lines,
        "startswith" => |state, args| search::has_affix(state, args, Start),
        "strip" => strip,
        "swapcase" => |state, args| convert(state, args, case::swap_case),
        "title" => |state, args| convert(state, args, case::title),
        "translate" => translate::translate,
        "upper" => |state, args| convert(state, args, case::upper),
        "zfill" => zero_fill,
        _ => return None,
    })
}

/// The method of safe strings that has this name. They have three more than others.
pub(super) fn markup_method(name: &str) -> Option<Builtin> {
    Some(match name {
        "escape" => |state, args| ops::escape(state, args.bind(["", ""], [])?.0[1], &HtmlSpelling::DECIMAL),
        "striptags" => |state, args| Ok(convert(state, args, html::strip_tags)?.with_safety(false)),
        "unescape" => |state, args| Ok(convert(state, args, html::unescape)?.with_safety(false)),
        _ => return method(name),
    })
}

/// The string that `write` makes, which is safe if `receiver` is.
#[inline]
fn build_like<'r>(receiver: &Value<'r>, write: impl FnOnce(&mut String) -> Result<()>) -> Result<Value<'r>> {
    Ok(Value::build_str(write)?.with_safety(receiver.is_safe()))
}

/// `value` in the form in which it can be put into `receiver`.
#[inline]
fn insertable<'r>(state: &State<'r>, receiver: &Value<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    if receiver.is_safe() { ops::escape(state, value, &HtmlSpelling::DECIMAL) } else { Ok(value.clone()) }
}

fn convert<'r>(state: &State<'r>, args: Args<'_, 'r>, write: fn(&str, &mut String)) -> Result<Value<'r>> {
    let ([receiver], []) = args.bind([""], [])?;
    let text = string(receiver)?;
    state.reserve(text.len().saturating_mul(3))?;
    text::charge_case_change(state, text)?;
    build_like(receiver, |out| {
        write(text, out);
        Ok(())
    })
}

fn satisfies<'r>(state: &State<'r>, args: Args<'_, 'r>, test: impl Fn(&str) -> bool) -> Result<Value<'r>> {
    let ([receiver], []) = args.bind([""], [])?;
    let text = string(receiver)?;
    state.charge_bytes(text.len())?;
    Ok(test(text).into())
}

fn consists_of<'r>(state: &State<'r>, args: Args<'_, 'r>, class: fn(char) -> bool) -> Result<Value<'r>> {
    satisfies(state, args, |text| !text.is_empty() && text.chars().all(class))
}

fn is_identifier(text: &str) -> bool {
    let after_first = text.strip_prefix(|first| first == '_' || unicode_ident::is_xid_start(first));
    after_first.is_some_and(|rest| rest.chars().all(unicode_ident::is_xid_continue))
}

/// `text.strip(characters)`
pub fn strip<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    strip_sides(state, args, &[Start, End])
}

#[inline]
fn strip_sides<'r>(state: &State<'r>, args: Args<'_, 'r>, sides: &[Side]) -> Result<Value<'r>> {
    let ([receiver], [characters]) = args.bind([""], [""])?;
    let text = string(receiver)?;
    state.charge_bytes(text.len())?;
    let Some(characters) = given(characters) else {
        return Ok(receiver.substring(trim(text, sides, unicode::is_space)));
    };
    let characters = string(characters)?;
    state.reserve(characters.len().saturating_mul(size_of::<char>()))?;
    let mut unwanted: SmallVec<[char; 16]> = characters.chars().collect();
    unwanted.sort_unstable();
    Ok(receiver.substring(trim(text, sides, |character| unwanted.binary_search(&character).is_ok())))
}

#[inline]
fn trim<'t>(text: &'t str, sides: &[Side], unwanted: impl Fn(char) -> bool + Copy) -> &'t str {
    sides.iter().fold(text, |text, side| match side {
        Start => text.trim_start_matches(unwanted),
        End => text.trim_end_matches(unwanted),
    })
}

fn remove_affix<'r>(state: &State<'r>, args: Args<'_, 'r>, side: Side) -> Result<Value<'r>> {
    let ([receiver, affix], []) = args.bind(["", ""], [])?;
    let (text, affix) = (string(receiver)?, string(affix)?);
    state.charge_bytes(text.len())?;
    let rest = if side == Start { text.strip_prefix(affix) } else { text.strip_suffix(affix) };
    Ok(receiver.substring(rest.unwrap_or(text)))
}

/// `text.replace(old, new, count)`
pub fn replace<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, old, new], [count]) = args.bind(["", "", ""], [""])?;
    let new = insertable(state, receiver, new)?;
    let (text, old, new, count) = (string(receiver)?, string(old)?, string(&new)?, limit(count)?);
    state.charge_bytes(text.len() + old.len())?;
    if ops::find(text, old).is_none() {
        return Ok(receiver.clone());
    }
    // The empty string stands before each character, and at the end.
    let gaps = text.char_indices().map(|(at, _)| at).chain([text.len()]).take(if old.is_empty() { count } else { 0 });
    let places = gaps.chain(ops::find_each(text, old).take(if old.is_empty() { 0 } else { count }));
    build_like(receiver, |out| {
        let mut copied = 0;
        for start in places {
            state.charge(1)?;
            out.push_str(&text[copied..start]);
            text::push(state, new, out)?;
            copied = start + old.len();
        }
        text::push(state, &text[copied..], out)
    })
}

fn join<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, items], []) = args.bind(["", ""], [])?;
    let (separator, mut items) = (string(receiver)?, items.iter(state)?);
    build_like(receiver, |out| {
        let mut before_item = "";
        while let Some(item) = items.next(state)? {
            text::push(state, std::mem::replace(&mut before_item, separator), out)?;
            text::push(state, string(&insertable(state, receiver, &item)?)?, out)?;
        }
        Ok(())
    })
}

fn fill_character<'r>(state: &State<'r>, receiver: &Value<'r>, fill: Option<&Value<'r>>) -> Result<char> {
    fill.map_or(Ok(' '), |fill| character(&insertable(state, receiver, fill)?))
}

fn center<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, width], [fill]) = args.bind(["", ""], [""])?;
    let fill = fill_character(state, receiver, fill)?;
    build_like(receiver, |out| text::center(state, string(receiver)?, integer(width)?, fill, out))
}

/// Pads the text so that it lies against `side`.
fn justify<'r>(state: &State<'r>, args: Args<'_, 'r>, side: Side) -> Result<Value<'r>> {
    let ([receiver, width], [fill]) = args.bind(["", ""], [""])?;
    let (text, fill) = (string(receiver)?, fill_character(state, receiver, fill)?);
    let padding = size(width)?.saturating_sub(text.chars().count());
    build_like(receiver, |out| {
        text::pad(state, text, fill, if side == Start { [0, padding] } else { [padding, 0] }, out)
    })
}

fn zero_fill<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, width], []) = args.bind(["", ""], [])?;
    let text = string(receiver)?;
    let zeros = size(width)?.saturating_sub(text.chars().count());
    let (sign, digits) = text.split_at(text.starts_with(['+', '-']).into());
    build_like(receiver, |out| {
        out.push_str(sign);
        text::pad(state, digits, '0', [zeros, 0], out)
    })
}

fn expand_tabs<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], [tab_size]) = args.bind([""], ["tabsize"])?;
    build_like(receiver, |out| text::expand_tabs(state, string(receiver)?, tab_size.map_or(Ok(8), size)?, out))
}

fn format<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let (receiver, args) = args.split_first()?;
    fields::fill(state, receiver, Source::Arguments(args))
}

fn format_map<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, mapping], []) = args.bind(["", ""], [])?;
    fields::fill(state, receiver, Source::Mapping(mapping))
}
