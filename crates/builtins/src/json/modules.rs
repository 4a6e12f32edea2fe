//! `$extend`.
//!
//! A file includes each of its modules. Meanwhile the render's notes hold the file's scope and the members that the
//! modules have made, which is also how a module knows that it is being extended.

use stencast_vm::{Args, Error, Result, State, Value, View};

use super::arguments::{array, exactly, expected, object};
use super::building::members;
use super::generated::{has_own_expressions, run_as_module};
use super::merge::{merge_members, without_carets};
use super::scope::add_module_variables;
use super::value::Json;
use crate::Catalog;

pub const INTRINSICS: Catalog = &[
    ("begin_modules", begin_modules),
    ("is_extending", |state, _| Ok(extension(state).is_ok().into())),
    ("module_scope", module_scope),
    ("add_module", add_module),
    ("end_modules", end_modules),
];

const EXTENSION: &str = "json extension";

/// The scope of the extending file, and the list of the modules' keys and values.
fn extension<'r>(state: &State<'r>) -> Result<[Value<'r>; 2]> {
    match object(state.notes())?.get_str(state, EXTENSION).as_ref().map(Value::view) {
        Some(View::Tuple([scope, made])) => Ok([scope.clone(), made.clone()]),
        _ => Err(Error::runtime("no file is being extended")),
    }
}

/// Returns the names of the modules.
fn begin_modules<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [scope, given] = exactly(args)?;
    let mut names = Vec::new();
    for name in given.as_list().map_or_else(|| Ok(vec![given.clone()]), |names| names.to_vec(state))? {
        match Json::of(&name) {
            Json::Null => {}
            Json::String(_) => names.push(name),
            _ => return Err(expected("the name of a module", &name)),
        }
    }
    let extension = Value::tuple([scope.clone(), Vec::new().into()]);
    object(state.notes())?.edit(state, |notes| notes.insert(state, Value::borrowed_str(EXTENSION), extension))?;
    Ok(names.into())
}

/// Returns the scope that a module's template is expanded in.
fn module_scope<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [variables] = exactly(args)?;
    let [scope, _] = extension(state)?;
    add_module_variables(state, &scope, variables)?;
    Ok(scope)
}

fn add_module<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [template] = exactly(args)?;
    let [_, made] = extension(state)?;
    let parts: Vec<Value> = object(template)?.iter(state)?.flatten().collect();
    array(&made)?.edit(state, |made| made.extend(parts))?;
    Ok(Value::none())
}

/// Returns the base of the file's own template. It is expanded with that template, so here for the second time.
fn end_modules<'r>(state: &State<'r>, _: Args<'_, 'r>) -> Result<Value<'r>> {
    let [_, made] = extension(state)?;
    let merge = || merge_members(state, members(state, &made)?).map(Value::from);
    let mut merged = merge()?;
    if has_own_expressions(state, &merged)? {
        array(&made)?.edit(state, std::mem::take)?;
        run_as_module(state, &merged)?;
        merged = merge()?;
    }
    without_carets(state, object(&merged)?).map(Value::from)
}
