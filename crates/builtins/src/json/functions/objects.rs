//! Functions that make an array of an object.

use stencast_vm::{Args, Result, State, Table, Value};

use crate::Catalog;
use crate::json::arguments::{exactly, object, string};
use crate::json::merge::Member;
use crate::json::writer::text;

pub const FUNCTIONS: Catalog = &[("keys", keys), ("values", values), ("asArray", as_array)];

fn map_members<'r>(
    state: &State<'r>,
    members: &Value<'r>,
    convert: impl FnMut(Member<'r>) -> Result<Value<'r>>,
) -> Result<Value<'r>> {
    let members = object(members)?;
    state.reserve_items(members.length(state))?;
    members.iter(state)?.map(convert).collect::<Result<Vec<_>>>().map(Value::from)
}

fn keys<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [members] = exactly(args)?;
    map_members(state, members, |[key, _]| text(state, &key))
}

fn values<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [members] = exactly(args)?;
    map_members(state, members, |[_, value]| Ok(value))
}

fn as_array<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [members, key_name, value_name] = exactly(args)?;
    string(key_name).and(string(value_name))?;
    map_members(state, members, |[key, value]| {
        state.charge(1)?;
        let mut entry = Table::with_capacity(2);
        entry.insert(state, key_name.clone(), text(state, &key)?)?;
        entry.insert(state, value_name.clone(), value)?;
        Ok(entry.into())
    })
}
