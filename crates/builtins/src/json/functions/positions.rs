//! Functions that find or take a part of an array or a string. Positions in a string count characters.

use stencast_vm::{Args, Result, State, Value, ops};

use crate::Catalog;
use crate::json::arguments::{array, exactly, expected, integer, read_string, string, with_optional};
use crate::json::compare::equals;

pub const FUNCTIONS: Catalog = &[
    ("contains", |state, args| position(state, args, End::Front).map(|found| found.is_some().into())),
    ("indexOf", |state, args| position(state, args, End::Front).map(or_minus_one)),
    ("lastIndexOf", |state, args| position(state, args, End::Back).map(or_minus_one)),
    ("sublist", sublist),
    ("substring", substring),
];

/// Where something starts.
#[derive(Clone, Copy)]
pub enum End {
    Front,
    Back,
}

impl End {
    pub fn indices(self, length: usize) -> impl Iterator<Item = usize> {
        (0..length).map(move |distance| match self {
            End::Front => distance,
            End::Back => length - 1 - distance,
        })
    }
}

/// Where an element is in an array, or a string in a string.
fn position<'r>(state: &State<'r>, args: Args<'_, 'r>, from: End) -> Result<Option<usize>> {
    let [whole, wanted] = exactly(args)?;
    if whole.is_str() {
        return position_in_string(state, whole, wanted, from);
    }
    let elements = whole.as_list().ok_or_else(|| expected("an array or a string", whole))?;
    for index in from.indices(elements.length(state)) {
        state.charge(1)?;
        if equals(state, &elements.get(state, index).unwrap_or_default(), wanted)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

fn position_in_string<'r>(state: &State<'r>, text: &Value<'r>, part: &Value<'r>, from: End) -> Result<Option<usize>> {
    let (text, part) = (read_string(state, text)?, read_string(state, part)?);
    let offset = match from {
        End::Front => text.find(part),
        End::Back => text.rfind(part),
    };
    Ok(offset.map(|offset| text[..offset].chars().count()))
}

fn or_minus_one<'r>(position: Option<usize>) -> Value<'r> {
    position.map_or((-1_i64).into(), Value::from)
}

/// From `start` up to `end`, each moved into a sequence of this length if it lies outside.
fn bounds(start: &Value<'_>, end: Option<&Value<'_>>, length: usize) -> Result<std::ops::Range<usize>> {
    let start = integer(start)?.clamp(0, length as i64);
    let end = end.map_or(Ok(i64::MAX), integer)?.clamp(start, length as i64);
    Ok(start as usize..end as usize)
}

fn sublist<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([items, start], end) = with_optional(args)?;
    let elements = array(items)?;
    let indices = bounds(start, end, elements.length(state))?;
    state.reserve_items(indices.len())?;
    Ok(indices.filter_map(|index| elements.get(state, index)).collect::<Vec<_>>().into())
}

fn substring<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([whole, start], end) = with_optional(args)?;
    let characters = bounds(start, end, string(whole)?.len())?;
    ops::slice(state, whole, [&characters.start.into(), &characters.end.into(), &Value::none()])
}
