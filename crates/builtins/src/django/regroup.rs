//! The `regroup` tag.

use stencast_vm::{Args, Result, State, Value, ops};

use super::convert::expected;
use crate::Catalog;

pub const INTRINSICS: Catalog = &[("add_to_group", add_to_group)];

/// Adds an item to the last of the groups if that has the same key, and else to a new one.
fn add_to_group<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([groups, key, item], []) = args.bind(["", "", ""], [])?;
    let last = ops::item(state, groups, &(-1i64).into())?.map(|last| last.to_vec(state)).transpose()?;
    let (list, added) = match last.as_deref() {
        Some([last_key, members]) if ops::same_or_equal(state, last_key, key)? => (members, item.clone()),
        _ => (groups, Value::named_tuple(&["grouper", "list"], [key.clone(), vec![item.clone()].into()])),
    };
    list.as_list().ok_or_else(|| expected("a list", list))?.edit(state, |items| items.push(added))?;
    Ok(Value::none())
}
