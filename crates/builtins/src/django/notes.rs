//! The tags that remember their last turn: `cycle`, `resetcycle` and `ifchanged`.
//!
//! They keep it in *notes*: a dict that the compiled template makes for each run of a template or of a loop, with one
//! entry for each tag.

use stencast_vm::{Args, Dict, Result, State, Value, ops};

use crate::Catalog;
use crate::python::argument::wrong_type;

pub const INTRINSICS: Catalog = &[("cycle", cycle), ("resetcycle", resetcycle), ("ifchanged", ifchanged)];

/// The first of `candidates` that exists. A block that is rendered on its own has only the render's notes.
fn notes<'v, 'r>(state: &'v State<'r>, candidates: &[&'v Value<'r>]) -> Result<Dict<'v, 'r>> {
    let notes = candidates.iter().copied().find(|notes| !notes.is_undefined()).unwrap_or_else(|| state.notes());
    notes.as_dict().ok_or_else(|| wrong_type("a dict", notes))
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
