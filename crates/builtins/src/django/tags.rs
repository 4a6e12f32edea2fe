//! The work of the smaller tags.
//!
//! `cycle` and `ifchanged` remember things in *notes*: a dict that the compiled template makes for each run of a
//! template or of a loop, with one entry for each tag.

use stencast_syntax::django::resolve_relative_name;
use stencast_vm::{Args, Dict, Error, ErrorKind, Result, State, Table, Value, ops};

use super::convert::{attempt, dict, empty, expected, mark_safe, require_integer, string, try_float, with_text};
use super::moment::Moment;
use super::{date_format, language};
use crate::Catalog;
use crate::python::number::round;
use crate::python::text::{is_space, strip};

pub const INTRINSICS: Catalog = &[
    ("escaping", escaping),
    ("markup", markup),
    ("printed", printed),
    ("items", items),
    ("reversed_items", reversed_items),
    ("forloop", forloop),
    ("cycle", cycle),
    ("resetcycle", resetcycle),
    ("ifchanged", ifchanged),
    ("spaceless", spaceless),
    ("now", now),
    ("widthratio", widthratio),
    ("included_names", included_names),
    ("parent_name", parent_name),
];

/// What an `autoescape` tag around this template or block has chosen, if there is one.
fn escaping<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([inherited], []) = args.bind([""], [])?;
    Ok(inherited.as_bool().unwrap_or(state.autoescape()).into())
}

fn markup<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    mark_safe(state, value)
}

fn printed<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    language::printed(state, value)
}

/// What a loop goes through: none has no items.
fn items<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    Ok(if value.is_none() || value.is_undefined() { empty() } else { value.clone() })
}

fn reversed_items<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let mut reversed = items(state, args)?.to_vec(state)?;
    reversed.reverse();
    Ok(reversed.into())
}

/// `forloop` as a dict, in the round that counts from one.
fn forloop<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([round, length, parent], []) = args.bind(["", "", ""], [])?;
    let [round, length] = [round, length].map(|number| number.as_int().unwrap_or_default());
    let parent = if parent.is_undefined() { Table::default().into() } else { parent.clone() };
    let members = [
        ("parentloop", parent),
        ("counter0", (round - 1).into()),
        ("counter", round.into()),
        ("revcounter", (length - round + 1).into()),
        ("revcounter0", (length - round).into()),
        ("first", (round == 1).into()),
        ("last", (round == length).into()),
    ];
    dict(state, members)
}

/// The first of `candidates` that exists. A block that is rendered on its own has only the render's notes.
fn notes<'v, 'r>(state: &'v State<'r>, candidates: &[&'v Value<'r>]) -> Result<Dict<'v, 'r>> {
    let notes = candidates.iter().copied().find(|notes| !notes.is_undefined()).unwrap_or_else(|| state.notes());
    notes.as_dict().ok_or_else(|| expected("a dict", notes))
}

/// The index of the value whose turn it is.
fn cycle<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([template_notes, tag, count], []) = args.bind(["", "", ""], [])?;
    let notes = notes(state, &[template_notes])?;
    let index = notes.get(state, tag)?.and_then(|index| index.as_int()).unwrap_or(0);
    let next = if count.as_int() == Some(index + 1) { 0 } else { index + 1 };
    notes.edit(state, |notes| notes.insert(state, tag.clone(), next.into()))?;
    Ok(index.into())
}

fn resetcycle<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([template_notes, tag], []) = args.bind(["", ""], [])?;
    notes(state, &[template_notes])?.edit(state, |notes| notes.remove(state, tag))?;
    Ok(Value::none())
}

fn ifchanged<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([loop_notes, template_notes, tag, watched], []) = args.bind(["", "", "", ""], [])?;
    let notes = notes(state, &[loop_notes, template_notes])?;
    if let Some(before) = notes.get(state, tag)?
        && ops::equals(state, &before, watched)?
    {
        return Ok(false.into());
    }
    notes.edit(state, |notes| notes.insert(state, tag.clone(), watched.clone()))?;
    Ok(true.into())
}

fn spaceless<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([markup], []) = args.bind([""], [])?;
    with_text(state, markup, |markup| {
        Value::build_str(|out| {
            for piece in strip(markup).split_inclusive('>') {
                let trimmed = piece.trim_start_matches(is_space);
                out.push_str(if trimmed.starts_with('<') { trimmed } else { piece });
            }
            Ok(())
        })
    })
}

fn now<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([format], []) = args.bind([""], [])?;
    date_format::format_date(state, &Moment::now(state)?, string(state, format)?)
}

fn widthratio<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, maximum, width], []) = args.bind(["", "", ""], [])?;
    let width = require_integer(state, width)?;
    let float = |number| Ok::<_, Error>(attempt(try_float(state, number))?.flatten());
    let (Some(value), Some(maximum)) = (float(value)?, float(maximum)?) else { return Ok(empty()) };
    if maximum == 0.0 {
        return Ok("0".into());
    }
    let Some(width) = float(&width)? else { return Ok(empty()) };
    let rounded = attempt(round(state, &(value / maximum * width).into(), None))?;
    rounded.map_or(Ok(empty()), |rounded| ops::to_str(state, &rounded))
}

/// The name or the names that the template `current` includes.
fn included_names<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([names, current], []) = args.bind(["", ""], [])?;
    if !ops::is_true(state, names)? {
        return Err(Error::new(ErrorKind::NotFound, "`include` is given no template's name"));
    }
    if !names.is_str() {
        return Ok(names.to_vec(state)?.into());
    }
    let resolved = resolve_relative_name(string(state, current)?, string(state, names)?).map_err(Error::runtime)?;
    Ok(resolved.map_or_else(|| names.clone(), Value::from))
}

/// The name of the parent of the template `current`.
fn parent_name<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([name, current], []) = args.bind(["", ""], [])?;
    match string(state, name)? {
        "" => Err(Error::runtime("`extends` is given no template's name")),
        parent if Some(parent) == current.as_str() => {
            Err(Error::new(ErrorKind::NotFound, format!("`{parent}` extends itself, and no other has that name")))
        }
        _ => Ok(name.clone()),
    }
}
