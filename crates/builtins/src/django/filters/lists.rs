//! Filters on sequences.

use stencast_vm::{Args, Error, Result, State, Value, View, ops};

use crate::django::convert::{attempt, empty, keep_safety, may_be_number, string, with_text, write_value};
use crate::django::language::{item, key_or_attribute, unmarked};
use crate::python::argument::wrong_type;
use crate::python::number::parse_int;
use crate::python::number::try_float;
use crate::python::sort::sort_by_keys;

/// `value[index]`, or the empty string past the end of a sequence.
fn pick<'r>(state: &State<'r>, value: &Value<'r>, index: i64) -> Result<Value<'r>> {
    match (item(state, value, &index.into())?, value.view()) {
        (Some(found), _) => Ok(found),
        (None, View::Str(_) | View::List(_) | View::Tuple(_) | View::Range(_)) => Ok(empty()),
        _ => Err(wrong_type("a list or a string", value)),
    }
}

pub fn first<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    pick(state, value, 0)
}

pub fn last<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    keep_safety(state, value, pick(state, value, -1)?)
}

pub fn random<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    match ops::length(state, value)? {
        0 => Ok(empty()),
        length => keep_safety(state, value, pick(state, value, fastrand::usize(..length) as i64)?),
    }
}

pub fn length<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    Ok(ops::try_length(state, value)?.unwrap_or(0).into())
}

pub fn make_list<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    Ok(ops::to_str(state, value)?.to_vec(state)?.into())
}

/// With escaping off, Django joins only strings, and hands back anything else as it came.
pub fn join<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, separator], []) = args.bind(["", ""], [])?;
    let escaped = state.autoescape();
    if !escaped {
        string(state, separator)?;
    }
    let Some(mut items) = value.try_iter(state)? else { return Ok(value.clone()) };
    let (mut joined, mut is_first) = (String::new(), true);
    while let Some(item) = items.next(state)? {
        if !escaped && !item.is_str() {
            return Ok(value.clone());
        }
        if !std::mem::take(&mut is_first) {
            write_value(state, separator, escaped, &mut joined)?;
        }
        write_value(state, &item, escaped, &mut joined)?;
    }
    Ok(Value::from(joined).with_safety(true))
}

pub fn slice<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, bounds], []) = args.bind(["", ""], [])?;
    let bound = |text: &str| if text.is_empty() { Ok(Some(Value::none())) } else { parse_int(state, text, 10) };
    let bounds: Option<Vec<Value>> = with_text(state, bounds, |text| text.splitn(4, ':').map(bound).collect())?;
    let none = Value::none();
    let bounds = match bounds.as_deref() {
        Some([stop]) => [&none, stop, &none],
        Some([start, stop]) => [start, stop, &none],
        Some([start, stop, step]) => [start, stop, step],
        _ => return Ok(value.clone()),
    };
    Ok(attempt(ops::slice(state, value, bounds))?.unwrap_or_else(|| value.clone()))
}

pub fn dictsort<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    sort(state, args, false)
}

pub fn dictsortreversed<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    sort(state, args, true)
}

/// Gives the empty string if an item lacks the key, or if the keys have no order.
fn sort<'r>(state: &State<'r>, args: Args<'_, 'r>, reverse: bool) -> Result<Value<'r>> {
    let ([value, key], []) = args.bind(["", ""], [])?;
    if key.as_str() == Some("") {
        return Err(Error::runtime("the key to sort by is empty"));
    }
    let is_number = try_float(state, key)?.is_some();
    let path = key.as_str().filter(|_| !is_number);
    let is_private = path.is_some_and(|path| path.split('.').any(|name| name.starts_with('_')));
    let Some(items) = value.try_iter(state)?.filter(|_| may_be_number(key) && !is_private) else { return Ok(empty()) };
    let items = items.into_vec(state)?;
    state.reserve_items(items.len().saturating_mul(2))?;
    let mut pairs = Vec::with_capacity(items.len());
    for item in items {
        let found = match path {
            Some(path) => follow(state, &item, path)?,
            None => index(state, &item, key)?,
        };
        let Some(found) = found else { return Ok(empty()) };
        pairs.push((found, item));
    }
    let sorted = attempt(sort_by_keys(state, &mut pairs, reverse))?;
    Ok(sorted.map_or_else(empty, |()| pairs.into_iter().map(|(_, item)| item).collect::<Vec<_>>().into()))
}

fn follow<'r>(state: &State<'r>, item: &Value<'r>, path: &str) -> Result<Option<Value<'r>>> {
    state.charge_bytes(path.len())?;
    let mut current = item.clone();
    for name in path.split('.') {
        state.charge(1)?;
        let Some(next) = key_or_attribute(state, &current, &name.into())? else { return Ok(None) };
        current = next;
    }
    Ok(Some(current))
}

/// `item[key]`: `None` if the types do not fit, and an error if they do but the item is not there.
fn index<'r>(state: &State<'r>, item: &Value<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
    let found = ops::item(state, &unmarked(item), key)?;
    let types_fit = match item.view() {
        View::Dict(_) => true,
        View::Str(_) | View::List(_) | View::Tuple(_) => {
            matches!(key.view(), View::Bool(_) | View::Int(_) | View::Big(_))
        }
        _ => false,
    };
    if found.is_none() && types_fit { Err(Error::runtime("an item lacks the index to sort by")) } else { Ok(found) }
}
