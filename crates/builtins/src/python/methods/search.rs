//! The methods that look for one string in another, between optional bounds.

use stencast_vm::{Args, Error, Result, State, Value, View, ops};

use super::Side;
use crate::python::argument::{bound, given, string};

/// The part of a string that is searched.
struct Window<'t> {
    text: &'t str,
    /// How many characters come before it.
    offset: usize,
}

/// Reads `(text, wanted, start, end)`. Bounds that cross give no window, so that not even `""` is found.
#[inline]
fn bind<'a, 'r>(state: &State<'r>, args: Args<'a, 'r>) -> Result<(Option<Window<'a>>, &'a Value<'r>)> {
    let ([receiver, wanted], [start, end]) = args.bind(["", ""], ["", ""])?;
    let text = string(receiver)?;
    if start.is_none() && end.is_none() {
        return Ok((Some(Window { text, offset: 0 }), wanted));
    }
    let length = ops::character_count(state, receiver)?;
    let start = given(start).map_or(Ok(0), |start| bound(start, length))?;
    let end = given(end).map_or(Ok(length), |end| bound(end, length))?.min(length);
    if start > end {
        return Ok((None, wanted));
    }
    let byte =
        |position: usize| ops::character_offset(state, receiver, position as i64).map(|at| at.unwrap_or(text.len()));
    Ok((Some(Window { text: &text[byte(start)?..byte(end)?], offset: start }), wanted))
}

fn position<'r>(state: &State<'r>, args: Args<'_, 'r>, side: Side) -> Result<Option<usize>> {
    let (window, wanted) = bind(state, args)?;
    let wanted = string(wanted)?;
    let Some(Window { text, offset }) = window else { return Ok(None) };
    let found = if side == Side::Start { text.find(wanted) } else { text.rfind(wanted) };
    // A search from the start reads no further than its match, so stepping through a text stays linear.
    state.charge_bytes(found.filter(|_| side == Side::Start).unwrap_or(text.len()) + wanted.len())?;
    Ok(found.map(|byte| offset + text[..byte].chars().count()))
}

/// `find` and `rfind`
pub(super) fn find<'r>(state: &State<'r>, args: Args<'_, 'r>, side: Side) -> Result<Value<'r>> {
    Ok(position(state, args, side)?.map_or(Value::from(-1i64), Value::from))
}

/// `index` and `rindex`
pub(super) fn index<'r>(state: &State<'r>, args: Args<'_, 'r>, side: Side) -> Result<Value<'r>> {
    position(state, args, side)?.map(Value::from).ok_or_else(|| Error::runtime("the substring is not found"))
}

pub(super) fn count<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let (window, wanted) = bind(state, args)?;
    let wanted = string(wanted)?;
    let Some(Window { text, .. }) = window else { return Ok(0i64.into()) };
    state.charge_bytes(text.len() + wanted.len())?;
    Ok(text.matches(wanted).count().into())
}

/// `startswith` and `endswith`, which take a string or a tuple of them.
pub(super) fn has_affix<'r>(state: &State<'r>, args: Args<'_, 'r>, side: Side) -> Result<Value<'r>> {
    let (window, wanted) = bind(state, args)?;
    let affixes = if let View::Tuple(affixes) = wanted.view() { affixes } else { std::slice::from_ref(wanted) };
    state.charge(affixes.len())?;
    for affix in affixes {
        let affix = string(affix)?;
        state.charge_bytes(affix.len())?;
        let has_it = |Window { text, .. }: &Window<'_>| match side {
            Side::Start => text.starts_with(affix),
            Side::End => text.ends_with(affix),
        };
        if window.as_ref().is_some_and(has_it) {
            return Ok(true.into());
        }
    }
    Ok(false.into())
}
