//! Python's operators and conversions, for any values. The interpreter has shortcuts for the commonest cases.

mod arithmetic;
mod characters;
mod compare;
mod index;
mod search;
mod text;

pub(crate) use arithmetic::small_integers;
pub use arithmetic::{arithmetic, sign, to_float};
pub(crate) use characters::CharacterIndexes;
pub use characters::{character_count, character_offset};
pub(crate) use compare::compare_big_with_float;
pub use compare::{compare, compare_numbers, contains, equals, order, same_or_equal};
pub use index::{item, slice};
pub use search::{find, find_each};
pub use stencast_syntax::ast::{Arithmetic, Comparison, Sign};
pub use text::{
    concat, escape, is_html, is_printable, print, to_str, write_escaped, write_float, write_repr, write_str,
    write_str_repr,
};

use crate::{Error, Result, State, Table, Value, View};

/// `bool(value)`
pub fn is_true<'r>(state: &State<'r>, value: &Value<'r>) -> Result<bool> {
    Ok(match value.view() {
        View::Undefined => value.reject_if_strict(state).map(|()| false)?,
        View::None => false,
        View::Bool(value) => value,
        View::Int(value) => value != 0,
        View::Big(_) => true,
        View::Float(value) => value != 0.0,
        View::Str(text) => !text.is_empty(),
        View::List(list) => list.length(state) != 0,
        View::Tuple(items) => !items.is_empty(),
        View::Range(range) => range.length() != 0,
        View::Dict(dict) | View::DictView(_, dict) => dict.length(state) != 0,
        View::Object(object) => object.is_true(state)?,
    })
}

/// `len(value)`
pub fn length<'r>(state: &State<'r>, value: &Value<'r>) -> Result<usize> {
    try_length(state, value)?
        .ok_or_else(|| Error::runtime(format!("a value of type {} has no length", value.type_name())))
}

/// As [`length`], but `None` if it has none.
#[inline]
pub fn try_length<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Option<usize>> {
    Ok(Some(match value.view() {
        View::Undefined => value.reject_if_strict(state).map(|()| 0)?,
        View::Str(_) => character_count(state, value)?,
        View::List(list) => list.length(state),
        View::Tuple(items) => items.len(),
        View::Range(range) => {
            isize::try_from(range.length()).map_err(|_| Error::runtime("the range is too long"))? as _
        }
        View::Dict(dict) | View::DictView(_, dict) => dict.length(state),
        View::Object(object) => return object.length(state),
        _ => return Ok(None),
    }))
}

/// `value[key]` as the template's language means it; undefined if there is none.
pub fn get_item<'r>(state: &State<'r>, value: &Value<'r>, key: &Value<'r>) -> Result<Value<'r>> {
    Ok((state.language.item)(state, value, key)?.unwrap_or_else(|| Value::missing_member(value, key)))
}

/// A copy that shares no list, tuple or dict with `value`, or between its own parts.
pub(crate) fn deep_copy<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    let items = || value.to_vec(state)?.iter().map(|item| deep_copy(state, item)).collect::<Result<Vec<_>>>();
    match value.view() {
        View::List(_) => state.nested(items).map(Value::from),
        View::Tuple(_) => state.nested(items).map(Value::tuple),
        View::Dict(dict) => state.nested(|| {
            let mut copy = Table::default();
            for [key, value] in dict.iter(state)? {
                copy.insert(state, key, deep_copy(state, &value)?)?;
            }
            Ok(copy.into())
        }),
        _ => Ok(value.clone()),
    }
}

#[cold]
pub(crate) fn not_a_namespace(type_name: &str) -> Error {
    Error::runtime(format!("an attribute cannot be set on a value of type {type_name}"))
        .with_help("only what `namespace()` returns has attributes that can be set")
}
