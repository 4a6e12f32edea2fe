//! `value.name` and `value[key]`. Each falls back on the other, so they differ only where both exist.

use stencast_vm::{Result, State, Value, ops};

use crate::python;

/// `value.name`
pub fn attribute_or_item<'r>(state: &State<'r>, value: &Value<'r>, name: &Value<'r>) -> Result<Option<Value<'r>>> {
    match attribute(state, value, name)? {
        None => ops::item(state, value, name),
        found => Ok(found),
    }
}

/// `value[key]`
pub fn item_or_attribute<'r>(state: &State<'r>, value: &Value<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
    match ops::item(state, value, key)? {
        None => attribute(state, value, key),
        found => Ok(found),
    }
}

/// Python's `getattr`, which never finds a dict's items.
pub fn attribute<'r>(state: &State<'r>, value: &Value<'r>, name: &Value<'r>) -> Result<Option<Value<'r>>> {
    let Some(text) = name.as_str() else { return Ok(None) };
    state.charge_bytes(text.len())?;
    python::methods::attribute(state, value, text)
}
