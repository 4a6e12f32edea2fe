//! The tags `for` and `regroup`.

use stencast_vm::{Args, Result, State, Table, Value, ops};

use super::convert::{dict, empty};
use crate::Catalog;
use crate::python::argument::wrong_type;

pub const INTRINSICS: Catalog =
    &[("items", items), ("reversed_items", reversed_items), ("forloop", forloop), ("add_to_group", add_to_group)];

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

/// Adds an item to the last of the groups if that has the same key, and else to a new one.
fn add_to_group<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([groups, key, item], []) = args.bind(["", "", ""], [])?;
    let last = ops::item(state, groups, &(-1i64).into())?.map(|last| last.to_vec(state)).transpose()?;
    let (list, added) = match last.as_deref() {
        Some([last_key, members]) if ops::same_or_equal(state, last_key, key)? => (members, item.clone()),
        _ => (groups, Value::named_tuple(&["grouper", "list"], [key.clone(), vec![item.clone()].into()])),
    };
    list.as_list().ok_or_else(|| wrong_type("a list", list))?.edit(state, |items| items.push(added))?;
    Ok(Value::none())
}
