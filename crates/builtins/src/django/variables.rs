//! What becomes of a variable that is missing, which depends on where it is used.

use stencast_vm::{Args, Result, State, Value};

use super::convert::{empty, string};
use crate::Catalog;

pub const INTRINSICS: Catalog = &[
    ("or_empty", or_empty),
    ("or_none", or_none),
    ("or_fail", or_fail),
    ("or_given", or_given),
    ("leave_scope", leave_scope),
    ("is", is),
];

fn or_empty<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    Ok(if value.is_undefined() { empty() } else { value.clone() })
}

fn or_none<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    Ok(if value.is_undefined() { Value::none() } else { value.clone() })
}

fn or_fail<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    value.reject_if_undefined().map(|()| value.clone())
}

/// A local variable that had to be renamed, or else the host's variable of its true name, or else a default.
fn or_given<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([local, name], [default]) = args.bind(["", ""], [""])?;
    if !local.is_undefined() {
        return Ok(local.clone());
    }
    let name = string(state, name)?;
    Ok(state
        .given(name)?
        .or_else(|| default.cloned())
        .unwrap_or_else(|| Value::undefined(&format!("`{name}` is undefined"))))
}

/// The value of a cycle's variable after a scope: it lasts only if the variable existed before.
fn leave_scope<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([before, after], []) = args.bind(["", ""], [])?;
    Ok(if before.is_undefined() { before } else { after }.clone())
}

/// Python's `is`.
fn is<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([left, right], []) = args.bind(["", ""], [])?;
    Ok((left.identity() == right.identity()).into())
}
