//! The state variables `slots` and `user`.
//!
//! The render's notes hold the whole state under `STATE_NOTE`, and each namespace's dict under that namespace.

use stencast_vm::{Args, Error, Frozen, Object, Result, State, Table, Value, View, ops};

use crate::jinja::arguments::dict;

const NAMESPACES: [&str; 2] = ["slots", "user"];
const STATE_NOTE: &str = "maxbot state";

/// What the `delete` tag runs.
pub fn delete<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([namespace, name], []) = args.bind(["", ""], [])?;
    let variables = match namespace.view() {
        View::Object(_) => dict(state.notes())?.get(state, namespace)?,
        _ => None,
    };
    let variables = variables.ok_or_else(|| Error::runtime("only a variable of `slots` or `user` can be deleted"))?;
    dict(&variables)?.edit(state, |variables| variables.remove(state, name))?;
    Ok(Value::none())
}

/// The context `data` with `slots` and `user` added. They start as `stored` has them, or empty.
pub fn open_state<'r>(state: &State<'r>, data: Value<'r>, stored: &'r Frozen) -> Result<Value<'r>> {
    let mut whole = match stored.value().view() {
        View::Dict(stored) => stored.to_table(state)?,
        View::None => Table::default(),
        _ => return Err(Error::runtime("the state must be an object with `slots` and `user`")),
    };
    let mut context = data.as_dict().map_or(Ok(Table::default()), |data| data.to_table(state))?;
    let notes = dict(state.notes())?;
    for name in NAMESPACES {
        let variables = Value::from(match whole.remove(state, &name.into())?.as_ref().map(Value::view) {
            Some(View::Dict(variables)) => variables.to_table(state)?,
            Some(_) => return Err(Error::runtime(format!("`{name}` in the state must be an object"))),
            None => Table::default(),
        });
        let namespace = Value::object(StateNamespace { name, variables: variables.clone() });
        whole.insert(state, name.into(), variables.clone())?;
        context.insert(state, name.into(), namespace.clone())?;
        notes.edit(state, |notes| notes.insert(state, namespace, variables))?;
    }
    notes.edit(state, |notes| notes.insert(state, STATE_NOTE.into(), whole.into()))?;
    Ok(match data.view() {
        View::Object(_) => Value::object(LayeredContext { namespaces: context, data }),
        _ => context.into(),
    })
}

/// The state as the render left it. It is an error if JSON cannot hold it.
pub fn close_state(state: &State<'_>) -> Result<Frozen> {
    let whole = dict(state.notes())?.get_str(state, STATE_NOTE);
    Frozen::from_value(state, &as_json(state, &whole.ok_or_else(|| Error::runtime("the render has no state"))?)?)
}

/// `value` as it would come back from JSON, so that keeping the state in memory or in a file makes no difference.
fn as_json<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    match value.view() {
        View::None | View::Bool(_) | View::Int(_) | View::Big(_) | View::Str(_) => Ok(value.clone().with_safety(false)),
        View::Float(number) if number.is_finite() => Ok(value.clone()),
        View::Float(_) => Err(not_json("a number that is not finite")),
        View::List(_) | View::Tuple(_) => state.nested(|| {
            let items = value.to_vec(state)?;
            let _held = state.hold(2 * size_of_val(items.as_slice()))?;
            Ok(items.iter().map(|item| as_json(state, item)).collect::<Result<Vec<_>>>()?.into())
        }),
        View::Dict(entries) => state.nested(|| {
            let (mut copy, _held) = (Table::default(), state.hold(entries.length(state) * Table::ENTRY_SIZE)?);
            for [key, value] in entries.iter(state)? {
                copy.insert(state, as_json_key(state, &key)?, as_json(state, &value)?)?;
            }
            Ok(copy.into())
        }),
        _ => Err(not_json(&format!("a value of type {}", value.type_name()))),
    }
}

fn as_json_key<'r>(state: &State<'r>, key: &Value<'r>) -> Result<Value<'r>> {
    match key.view() {
        View::None => Ok("null".into()),
        View::Bool(key) => Ok(key.to_string().into()),
        View::Int(_) | View::Big(_) | View::Float(_) | View::Str(_) => ops::to_str(state, &as_json(state, key)?),
        _ => Err(not_json(&format!("a key of type {}", key.type_name()))),
    }
}

fn not_json(what: &str) -> Error {
    Error::runtime(format!("the state is kept as JSON, which cannot hold {what}"))
}

/// `slots` or `user`
struct StateNamespace<'r> {
    name: &'static str,
    variables: Value<'r>,
}

impl<'r> Object<'r> for StateNamespace<'r> {
    fn type_name(&self) -> &'static str {
        "Namespace"
    }

    fn attribute(&self, state: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        Ok(dict(&self.variables)?.get_str(state, name))
    }

    fn set_attribute(&self, state: &State<'r>, name: &Value<'r>, value: Value<'r>) -> Result<()> {
        value.reject_if_undefined()?;
        if value.is_none() {
            let variable = format!("{}.{}", self.name, name.as_str().unwrap_or_default());
            let error = Error::runtime(format!("the state variable `{variable}` cannot be none"));
            return Err(error.with_help(format!("remove it with `{{% delete {variable} %}}`")));
        }
        dict(&self.variables)?.edit(state, |variables| variables.insert(state, name.clone(), value)).map(drop)
    }

    fn write_repr(&self, state: &State<'r>, out: &mut String) -> Result<()> {
        out.push_str("<Namespace ");
        ops::write_repr(state, &self.variables, out)?;
        out.push('>');
        Ok(())
    }
}

/// The namespaces in front of a context that is one of the host's objects, and so cannot be copied.
struct LayeredContext<'r> {
    namespaces: Table<'r>,
    data: Value<'r>,
}

impl<'r> Object<'r> for LayeredContext<'r> {
    fn type_name(&self) -> &'static str {
        "context"
    }

    fn attribute(&self, state: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        match self.namespaces.get_str(name) {
            Some(namespace) => Ok(Some(namespace.clone())),
            None => (state.language().attribute)(state, &self.data, &name.into()),
        }
    }
}
