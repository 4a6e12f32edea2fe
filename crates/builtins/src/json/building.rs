//! What the compiled template calls to build its arrays and objects.
//!
//! An object is built as a list of keys and values in turn, and merged when it is complete. After `$extend`, an object
//! also has a base: a copy of what the modules made in its place.

use stencast_vm::{Args, Result, State, Table, Value};

use super::arguments::{array, exactly, first_and_rest, object};
use super::merge::{Member, is_override, merge_layers, merge_members, unmarked, without_caret, without_carets};
use crate::Catalog;

pub const INTRINSICS: Catalog = &[
    ("elements", elements),
    ("push", push),
    ("splice", splice),
    ("object", finish_object),
    ("object_beneath", object_beneath),
    ("put_over", |state, args| place_over(state, args, false)),
    ("join_over", |state, args| place_over(state, args, true)),
    ("object_over", object_over),
];

/// What a loop goes through. It is a copy, since the body may change the array.
fn elements<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [items] = exactly(args)?;
    array(items)?.to_vec(state).map(Value::from)
}

fn push<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let (list, values) = first_and_rest(args)?;
    extend(state, list, values)
}

fn extend<'r>(state: &State<'r>, list: &Value<'r>, values: &[Value<'r>]) -> Result<Value<'r>> {
    state.charge(values.len())?;
    array(list)?.edit(state, |items| items.extend_from_slice(values))?;
    Ok(Value::none())
}

/// Adds the elements of an array, or any other value itself.
fn splice<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [list, value] = exactly(args)?;
    match value.as_list() {
        Some(elements) => extend(state, list, &elements.to_vec(state)?),
        None => extend(state, list, std::slice::from_ref(value)),
    }
}

/// The members in a list of keys and values.
pub fn members<'r>(state: &State<'r>, list: &Value<'r>) -> Result<impl Iterator<Item = Member<'r>>> {
    let mut parts = array(list)?.iter(state)?;
    Ok(std::iter::from_fn(move || Some([parts.next()?, parts.next()?])))
}

fn finish_object<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [list] = exactly(args)?;
    merge_members(state, members(state, list)?).map(Value::from)
}

/// The base of the object that is written under `key`.
fn object_beneath<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [base, key] = exactly(args)?;
    let key = without_caret(key);
    let beneath = object(base)?.get(state, &key)?.filter(|_| !is_override(&key));
    let members = beneath.as_ref().and_then(Value::as_dict).map(|beneath| without_carets(state, beneath));
    Ok(members.unwrap_or_else(|| Ok(Table::default()))?.into())
}

/// Puts a member in the place of the base's, or else adds it to `list`. Since it is merged before it is expanded, only
/// an array that is written as one joins the base's.
fn place_over<'r>(state: &State<'r>, args: Args<'_, 'r>, is_written_array: bool) -> Result<Value<'r>> {
    let [base, list, key, value] = exactly(args)?;
    let (base, bare) = (object(base)?, unmarked(key, '^'));
    let at_front = bare.is_some();
    let bare = bare.unwrap_or_else(|| key.clone());
    let value = match base.get(state, &bare)? {
        None => return extend(state, list, &[key.clone(), value.clone()]),
        Some(older) if is_written_array && !is_override(&bare) => {
            merge_layers(state, &[(older, false), (value.clone(), at_front)])?
        }
        Some(_) => value.clone(),
    };
    base.edit(state, |members| members.insert(state, bare, value))?;
    Ok(Value::none())
}

fn object_over<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [base, list] = exactly(args)?;
    merge_members(state, object(base)?.iter(state)?.chain(members(state, list)?)).map(Value::from)
}
