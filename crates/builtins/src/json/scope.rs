//! Variables.
//!
//! A scope is a tuple: the scope around it, an object whose members are variables (or any other value, for none), then
//! names and values in turn. Around the outermost lies the global scope, and beyond that the modules' variables, as an
//! object in the place of a scope. Null is the global scope alone.

use stencast_vm::{Args, Result, State, Table, Value, View};

use super::arguments::{exactly, object, read_string};
use super::merge::merge_layers;
use crate::Catalog;

pub const INTRINSICS: Catalog = &[("variable", variable), ("file_scope", file_scope)];

fn variable<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [scope, name] = exactly(args)?;
    Ok(resolve(state, scope, name)?.unwrap_or_default())
}

pub fn resolve<'r>(state: &State<'r>, mut scope: &Value<'r>, name: &Value<'r>) -> Result<Option<Value<'r>>> {
    let text = read_string(state, name)?;
    while let View::Tuple([outer, members, bindings @ ..]) = scope.view() {
        state.charge(1 + bindings.len() / 2)?;
        if let Some(members) = members.as_dict()
            && let Some(member) = members.get(state, name)?
        {
            return Ok(Some(member));
        }
        if let Some([_, value]) = bindings.as_chunks().0.iter().rfind(|[bound, _]| bound.as_str() == Some(text)) {
            return Ok(Some(value.clone()));
        }
        scope = outer;
    }
    Ok(global(state, text)?.or_else(|| scope.as_dict()?.get_str(state, text)))
}

fn global<'r>(state: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
    Ok(state.lookup(name)?.filter(|value| !value.is_undefined()))
}

/// A scope inside `outer` that binds `names` to `values`.
pub fn bind<'r>(outer: &Value<'r>, names: &[Value<'r>], values: &[Value<'r>]) -> Value<'r> {
    let bindings = names.iter().zip(values).flat_map(|(name, value)| [name.clone(), value.clone()]);
    Value::tuple([outer.clone(), Value::none()].into_iter().chain(bindings))
}

/// The outermost scope: the file's variables, with the global ones merged over them.
fn file_scope<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [variables] = exactly(args)?;
    let mut merged = Table::default();
    for [name, value] in object(variables)?.iter(state)? {
        let text = read_string(state, &name)?;
        let mut layers = vec![(value, false)];
        layers.extend(global(state, text)?.map(|newer| (newer, false)));
        layers.extend(global(state, &format!("^{text}"))?.map(|newer| (newer, true)));
        merged.insert(state, name.clone(), merge_layers(state, &layers)?)?;
    }
    Ok(Value::tuple([Table::default().into(), merged.into()]))
}

/// Makes a module's variables visible in the outermost scope, over those of earlier modules.
pub fn add_module_variables<'r>(state: &State<'r>, outermost: &Value<'r>, variables: &Value<'r>) -> Result<()> {
    let View::Tuple([of_modules, ..]) = outermost.view() else { return Ok(()) };
    let of_modules = object(of_modules)?;
    for [name, value] in object(variables)?.iter(state)? {
        of_modules.edit(state, |members| members.insert(state, name, value))?;
    }
    Ok(())
}
