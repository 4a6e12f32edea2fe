//! Functions that change an array in place, and yield it.

use stencast_vm::{Args, Error, Result, State, Value};

use super::positions::End;
use super::visit::Visit;
use crate::Catalog;
use crate::json::arguments::{array, exactly, first_and_rest, integer};
use crate::json::value::is_callable;

pub const FUNCTIONS: Catalog = &[
    ("append", |state, args| add(state, args, End::Back)),
    ("prepend", |state, args| add(state, args, End::Front)),
    ("remove", remove),
    ("removeFront", |state, args| remove_end(state, args, End::Front)),
    ("removeBack", |state, args| remove_end(state, args, End::Back)),
];

fn add<'r>(state: &State<'r>, args: Args<'_, 'r>, end: End) -> Result<Value<'r>> {
    let (items, added) = first_and_rest(args)?;
    let length = array(items)?.length(state);
    let at = match end {
        End::Front => 0,
        End::Back => length,
    };
    state.reserve_items(added.len())?;
    pay_for_moving(state, length - at)?;
    array(items)?.edit(state, |elements| drop(elements.splice(at..at, added.iter().cloned())))?;
    Ok(items.clone())
}

fn remove<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [items, which] = exactly(args)?;
    let elements = array(items)?;
    if is_callable(which) {
        let kept = Visit::new(state, items, Some(which))?.select(state, false)?;
        elements.edit(state, |elements| std::mem::replace(elements, kept))?;
        return Ok(items.clone());
    }
    let index = integer(which)?;
    match usize::try_from(index) {
        Ok(index) if index < elements.length(state) => remove_at(state, items, index),
        _ => Err(Error::runtime(format!("the array has no index {index}"))),
    }
}

/// An empty array stays as it is.
fn remove_end<'r>(state: &State<'r>, args: Args<'_, 'r>, end: End) -> Result<Value<'r>> {
    let [items] = exactly(args)?;
    match (array(items)?.length(state), end) {
        (0, _) => Ok(items.clone()),
        (_, End::Front) => remove_at(state, items, 0),
        (length, End::Back) => remove_at(state, items, length - 1),
    }
}

fn remove_at<'r>(state: &State<'r>, items: &Value<'r>, index: usize) -> Result<Value<'r>> {
    let elements = array(items)?;
    pay_for_moving(state, elements.length(state) - index)?;
    elements.edit(state, |elements| elements.remove(index))?;
    Ok(items.clone())
}

fn pay_for_moving(state: &State<'_>, elements: usize) -> Result<()> {
    state.charge_bytes(elements * size_of::<Value<'_>>())
}
