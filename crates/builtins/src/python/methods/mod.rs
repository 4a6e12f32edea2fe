//! The methods and attributes of Python's basic types. Those whose names start with `__` are left out on purpose.

mod dict;
mod list;
mod number;
mod search;
mod sequence;
mod split;
mod string;
mod translate;

use stencast_vm::{Args, Builtin, DictPart, Methods, Object, Result, State, Value, View, ops};

pub use dict::update;
pub use string::{replace, strip};

/// Which end of a string a method works from: what tells `find` from `rfind`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Start,
    End,
}

/// The methods of strings, lists and dicts that have this name.
pub fn by_name(name: &str) -> Methods {
    Methods { str: string::method(name), list: list::method(name), dict: dict::method(name) }
}

/// `getattr(value, name)`, or `None` where that raises an `AttributeError`. A dict's keys are not attributes.
pub fn attribute<'r>(state: &State<'r>, value: &Value<'r>, name: &str) -> Result<Option<Value<'r>>> {
    let method = match (value.view(), name) {
        (View::Object(object), _) => return object.attribute(state, name),
        (View::Undefined, _) => return ops::item(state, value, &name.into()),
        (View::Tuple(items), _) if let Some(index) = value.tuple_names().iter().position(|known| *known == name) => {
            return Ok(items.get(index).cloned());
        }
        (View::Range(range), "start") => return Ok(Some(range.start.into())),
        (View::Range(range), "stop") => return Ok(Some(range.stop.into())),
        (View::Range(range), "step") => return Ok(Some(range.step.into())),
        (View::Bool(_) | View::Int(_) | View::Big(_) | View::Float(_), _) => return Ok(number::attribute(value, name)),
        (View::Str(_), _) if value.is_safe() => string::markup_method(name),
        (View::Str(_), _) => string::method(name),
        (View::List(_), _) => list::method(name),
        (View::Tuple(_) | View::Range(_), _) => sequence::method(name),
        (View::Dict(_), _) => dict::method(name),
        (View::DictView(DictPart::Keys | DictPart::Items, _), "isdisjoint") => Some(dict::is_disjoint as Builtin),
        (View::None | View::DictView(..), _) => None,
    };
    Ok(method.map(|method| bound_method(value, name, method)))
}

/// A callable value that passes `receiver` to `method` before its own arguments.
pub(super) fn bound_method<'r>(receiver: &Value<'r>, name: &str, method: Builtin) -> Value<'r> {
    Value::object(BoundMethod { receiver: receiver.clone(), name: name.into(), method })
}

struct BoundMethod<'r> {
    receiver: Value<'r>,
    name: Value<'r>,
    method: Builtin,
}

impl<'r> Object<'r> for BoundMethod<'r> {
    fn type_name(&self) -> &'static str {
        "method"
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        let values: Vec<_> = std::iter::once(&self.receiver).chain(args.values()).cloned().collect();
        // A method can be the `key` of `sort`, and so call another.
        state.nested(|| (self.method)(state, Args::with_keywords(&values, args.names())))
    }

    fn write_repr(&self, _: &State<'r>, out: &mut String) -> Result<()> {
        let name = self.name.as_str().unwrap_or_default();
        out.extend(["<built-in method ", name, " of ", self.receiver.type_name(), " object>"]);
        Ok(())
    }
}
