//! Jinja's tests: what follows `is`.

use stencast_vm::DictPart::{Items, Keys};
use stencast_vm::ops::{self, Arithmetic, Comparison};
use stencast_vm::{Args, Iteration, Result, State, UndefinedMode, Value, View};

use super::arguments::{Text, only_input, wrong_type};
use crate::{Catalog, python};

pub const TESTS: Catalog = &[
    ("defined", |_, args| holds(args, |value| !value.is_undefined())),
    ("undefined", |_, args| holds(args, Value::is_undefined)),
    ("none", |_, args| holds(args, Value::is_none)),
    ("boolean", |_, args| holds(args, |value| value.as_bool().is_some())),
    ("true", |_, args| holds(args, |value| value.as_bool() == Some(true))),
    ("false", |_, args| holds(args, |value| value.as_bool() == Some(false))),
    ("integer", |_, args| holds(args, |value| matches!(value.view(), View::Int(_) | View::Big(_)))),
    ("float", |_, args| holds(args, |value| matches!(value.view(), View::Float(_)))),
    ("number", |_, args| holds(args, is_number)),
    ("string", |_, args| holds(args, Value::is_str)),
    ("mapping", |_, args| holds(args, |value| value.as_dict().is_some())),
    ("sequence", sequence),
    ("iterable", iterable),
    ("callable", |_, args| holds(args, is_callable)),
    ("escaped", |state, args| holds(args, |value| ops::is_html(state, value))),
    ("lower", |state, args| Ok(python::text::is_lower(&Text::of(state, only_input(args)?)?).into())),
    ("upper", |state, args| Ok(python::text::is_upper(&Text::of(state, only_input(args)?)?).into())),
    ("odd", |state, args| leaves_remainder(state, only_input(args)?, &2i64.into(), 1)),
    ("even", |state, args| leaves_remainder(state, only_input(args)?, &2i64.into(), 0)),
    ("divisibleby", divisibleby),
    ("filter", |state, args| names_one(state, args, |name| state.host().filter(name).is_some())),
    ("test", |state, args| names_one(state, args, |name| state.host().test(name).is_some())),
    ("sameas", sameas),
    ("in", is_in),
    ("==", eq),
    ("eq", eq),
    ("equalto", eq),
    ("!=", ne),
    ("ne", ne),
    ("<", lt),
    ("lt", lt),
    ("lessthan", lt),
    ("<=", le),
    ("le", le),
    (">", gt),
    ("gt", gt),
    ("greaterthan", gt),
    (">=", ge),
    ("ge", ge),
];

/// A test that takes no arguments and cannot fail.
#[inline(always)]
fn holds<'r>(args: Args<'_, 'r>, test: impl FnOnce(&Value<'r>) -> bool) -> Result<Value<'r>> {
    Ok(test(only_input(args)?).into())
}

fn is_number(value: &Value<'_>) -> bool {
    matches!(value.view(), View::Bool(_) | View::Int(_) | View::Big(_) | View::Float(_))
}

fn is_callable(value: &Value<'_>) -> bool {
    match value.view() {
        View::Object(object) => object.is_callable(),
        // Jinja's undefined values accept a call, in order to fail with their own message.
        View::Undefined => true,
        _ => false,
    }
}

/// Whether it has a length and can be indexed.
fn sequence<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let value = only_input(args)?;
    Ok(Value::from(match value.view() {
        View::Str(_) | View::List(_) | View::Tuple(_) | View::Range(_) | View::Dict(_) => true,
        View::Undefined => value.undefined_mode(state) != Some(UndefinedMode::Strict),
        View::Object(object) => {
            matches!(object.iteration(state)?, Iteration::Over(_)) && object.length(state)?.is_some()
        }
        _ => false,
    }))
}

fn iterable<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(only_input(args)?.try_iter(state)?.is_some().into())
}

fn divisibleby<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, divisor], []) = args.bind(["value", "num"], [])?;
    leaves_remainder(state, value, divisor, 0)
}

fn leaves_remainder<'r>(state: &State<'r>, value: &Value<'r>, divisor: &Value<'r>, expected: i64) -> Result<Value<'r>> {
    let remainder = ops::arithmetic(state, Arithmetic::Remainder, value, divisor)?;
    Ok(ops::equals(state, &remainder, &expected.into())?.into())
}

/// Whether the input is a name for which `exists` holds.
fn names_one<'r>(state: &State<'r>, args: Args<'_, 'r>, exists: impl FnOnce(&str) -> bool) -> Result<Value<'r>> {
    let name = only_input(args)?;
    match name.view() {
        View::Str(name) => state.charge_bytes(name.len()).map(|()| exists(name).into()),
        View::List(_) | View::Dict(_) | View::DictView(Keys | Items, _) => Err(wrong_type("a name", name)),
        _ => name.reject_if_strict(state).map(|()| false.into()),
    }
}

fn sameas<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, other], []) = args.bind(["value", "other"], [])?;
    // Jinja makes a new undefined value each time that it looks for something missing.
    Ok((value.identity() == other.identity() && !value.is_undefined()).into())
}

fn is_in<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, container], []) = args.bind(["value", "seq"], [])?;
    Ok(ops::contains(state, container, value)?.into())
}

#[inline(always)]
fn compare<'r>(state: &State<'r>, args: Args<'_, 'r>, comparison: Comparison) -> Result<Value<'r>> {
    let ([left, right], []) = args.bind(["", ""], [])?;
    Ok(ops::compare(state, comparison, left, right)?.into())
}

fn eq<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    compare(state, args, Comparison::Equal)
}

fn ne<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    compare(state, args, Comparison::NotEqual)
}

fn lt<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    compare(state, args, Comparison::Less)
}

fn le<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    compare(state, args, Comparison::LessOrEqual)
}

fn gt<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    compare(state, args, Comparison::Greater)
}

fn ge<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    compare(state, args, Comparison::GreaterOrEqual)
}
