//! Calls, and lambdas.

use stencast_syntax::json::starts_as_lambda;
use stencast_syntax::suggest::closest;
use stencast_vm::{Args, Error, NameKind, Object, Result, State, Value, View};

use super::arguments::{exactly, expected, read_string};
use super::output::plain;
use super::scope::{bind, resolve};
use super::value::{Json, describe, is_callable, is_null, quote};
use super::{functions, generated};
use crate::Catalog;

pub const INTRINSICS: Catalog =
    &[("closure", closure), ("call_function", call_function), ("call_method", call_method), ("call_value", call_value)];

const LAMBDA: &str = "lambda";

/// A lambda with the variables around it.
struct Closure<'r> {
    scope: Value<'r>,
    /// A tuple of the parameters' names, then the body as a function of the scope that binds them.
    lambda: Value<'r>,
}

impl<'r> Object<'r> for Closure<'r> {
    fn type_name(&self) -> &'static str {
        LAMBDA
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        let View::Tuple([names @ .., body]) = self.lambda.view() else {
            return Err(expected("a lambda", &self.lambda));
        };
        let (named, given) = (names.len(), args.values().len());
        if named > given {
            return Err(Error::runtime(format!("the lambda has more parameters ({named}) than arguments ({given})")));
        }
        state.charge(named)?;
        state.call(body, Args::new(&[bind(&self.scope, names, args.values())]))
    }
}

fn closure<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [scope, lambda] = exactly(args)?.clone();
    Ok(Value::object(Closure { scope, lambda }))
}

/// `name(arguments)`. A lambda in the data can be called, but cannot take the place of a function.
fn call_function<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [scope, name, arguments] = exactly(args)?;
    let arguments = arguments.to_vec(state)?;
    let variable = resolve(state, scope, name)?.unwrap_or_default();
    let name = read_string(state, name)?;
    if is_callable(&variable) || is_own_lambda(state, &variable)? {
        return invoke(state, scope, &variable, &arguments);
    }
    if let Some(function) = functions::find(name) {
        return function.call(state, &arguments);
    }
    match host_function(state, name)? {
        Some(function) => invoke(state, scope, &function, &arguments),
        None if is_null(&variable) => Err(unknown_function(state, name)),
        None => invoke(state, scope, &variable, &arguments),
    }
}

/// `target.name(arguments)`
fn call_method<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [scope, target, name, arguments, is_lenient] = exactly(args)?;
    let mut arguments = arguments.to_vec(state)?;
    let name = read_string(state, name)?;
    let function = functions::find(name).filter(|function| function.is_method);
    let member = target.as_dict().and_then(|object| object.get_str(state, name));
    match (Json::of(target), function, member) {
        (Json::Null, ..) if is_lenient.as_bool() == Some(true) => Ok(Value::none()),
        (_, None, Some(member)) => invoke(state, scope, &member, &arguments),
        (_, _, Some(member)) if is_own_lambda(state, &member)? => invoke(state, scope, &member, &arguments),
        (Json::Array(_) | Json::String(_) | Json::Object(_), Some(function), _) => {
            arguments.insert(0, target.clone());
            function.call(state, &arguments)
        }
        _ => {
            let error = Error::runtime(format!("{} has no function {}", describe(target), quote(name)));
            let is_plain_function = function.is_none() && functions::find(name).is_some();
            Err(if is_plain_function { error.with_help(format!("write `{name}(value)`")) } else { error })
        }
    }
}

/// `callee(arguments)`, where the callee is not a name.
fn call_value<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [scope, callee, arguments] = exactly(args)?;
    invoke(state, scope, callee, &arguments.to_vec(state)?)
}

/// Calls a lambda, the source of one, or a function of the host.
fn invoke<'r>(state: &State<'r>, scope: &Value<'r>, callee: &Value<'r>, arguments: &[Value<'r>]) -> Result<Value<'r>> {
    if callee.is_str() {
        generated::with_lambda(state, callee, |lambda| {
            Closure { scope: scope.clone(), lambda }.call(state, Args::new(arguments))
        })
    } else if !is_callable(callee) {
        Err(Error::runtime(format!("{} cannot be called", describe(callee))))
    } else if callee.type_name() == LAMBDA {
        state.call(callee, Args::new(arguments))
    } else {
        let arguments = arguments.iter().map(|argument| plain(state, argument)).collect::<Result<Vec<_>>>()?;
        state.call(callee, Args::new(&arguments))
    }
}

/// Whether it is the source of a lambda, and the template's own.
fn is_own_lambda<'r>(state: &State<'r>, value: &Value<'r>) -> Result<bool> {
    Ok(value.is_safe() && starts_as_lambda(read_string(state, value)?))
}

/// The host's function whose name differs from `name` in case at most.
fn host_function<'r>(state: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
    let names = state.host().names(NameKind::Global);
    state.charge(names.len())?;
    let mut globals =
        names.iter().filter(|known| known.eq_ignore_ascii_case(name)).filter_map(|known| state.host().global(known));
    Ok(globals.find(|global| is_callable(global.value())).map(|function| function.value().clone()))
}

#[cold]
fn unknown_function(state: &State<'_>, name: &str) -> Error {
    let error = Error::runtime(format!("unknown function {}", quote(name)));
    let of_host = state.host().names(NameKind::Global);
    match closest(name, of_host.iter().map(String::as_str).chain(functions::names().map(|name| name as &str))) {
        Some(meant) => error.with_help(format!("did you mean `{meant}`?")),
        None => error,
    }
}
