//! The names that `include` and `extends` only learn during the render.

use stencast_syntax::django::resolve_relative_name;
use stencast_vm::{Args, Error, ErrorKind, Result, State, Value, ops};

use super::convert::string;
use crate::Catalog;

pub const INTRINSICS: Catalog = &[("included_names", included_names), ("parent_name", parent_name)];

/// The name or the names that the template `current` includes.
fn included_names<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([names, current], []) = args.bind(["", ""], [])?;
    if !ops::is_true(state, names)? {
        return Err(Error::new(ErrorKind::NotFound, "`include` is given no template's name"));
    }
    if !names.is_str() {
        return Ok(names.to_vec(state)?.into());
    }
    let resolved = resolve_relative_name(string(state, current)?, string(state, names)?).map_err(Error::runtime)?;
    Ok(resolved.map_or_else(|| names.clone(), Value::from))
}

/// The name of the parent of the template `current`.
fn parent_name<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([name, current], []) = args.bind(["", ""], [])?;
    match string(state, name)? {
        "" => Err(Error::runtime("`extends` is given no template's name")),
        parent if Some(parent) == current.as_str() => {
            Err(Error::new(ErrorKind::NotFound, format!("`{parent}` extends itself, and no other has that name")))
        }
        _ => Ok(name.clone()),
    }
}
