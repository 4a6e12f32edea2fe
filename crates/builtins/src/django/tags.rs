//! The work of the tags that print something: `firstof`, `now`, `spaceless` and `widthratio`, and their escaping.

use stencast_vm::{Args, Error, Result, State, Value, ops};

use super::convert::{attempt, empty, mark_safe, require_integer, string, with_text};
use super::moment::Moment;
use super::{date_format, language};
use crate::Catalog;
use crate::python::number::round;
use crate::python::number::try_float;
use crate::python::text::{is_space, strip};

pub const INTRINSICS: Catalog = &[
    ("escaping", escaping),
    ("markup", markup),
    ("printed", printed),
    ("spaceless", spaceless),
    ("now", now),
    ("widthratio", widthratio),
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
