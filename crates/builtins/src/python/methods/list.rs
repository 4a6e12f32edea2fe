//! The methods of lists.

use stencast_vm::{Args, Builtin, Error, List, Result, State, Value};

use super::sequence;
use crate::python::argument::{bound, given, integer, wrong_type};
use crate::python::sort::sort_by_keys;

/// The method that has this name.
pub(super) fn method(name: &str) -> Option<Builtin> {
    Some(match name {
        "append" => append,
        "clear" => clear,
        "copy" => copy,
        "extend" => extend,
        "insert" => insert,
        "pop" => pop,
        "remove" => remove,
        "reverse" => reverse,
        "sort" => sort,
        _ => return sequence::method(name),
    })
}

#[inline]
fn list<'v, 'r>(receiver: &'v Value<'r>) -> Result<List<'v, 'r>> {
    receiver.as_list().ok_or_else(|| wrong_type("a list", receiver))
}

/// Pays for moving the items from `index` on.
fn charge_shift<'r>(state: &State<'r>, list: List<'_, 'r>, index: usize) -> Result<()> {
    state.charge_bytes(list.length(state).saturating_sub(index) * size_of::<Value<'_>>())
}

fn append<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, item], []) = args.bind(["", ""], [])?;
    list(receiver)?.edit(state, |items| items.push(item.clone()))?;
    Ok(Value::none())
}

fn clear<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], []) = args.bind([""], [])?;
    list(receiver)?.edit(state, std::mem::take)?;
    Ok(Value::none())
}

fn copy<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], []) = args.bind([""], [])?;
    Ok(receiver.to_vec(state)?.into())
}

fn extend<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, more], []) = args.bind(["", ""], [])?;
    let more = more.to_vec(state)?;
    state.reserve_items(more.len() * 2)?;
    list(receiver)?.edit(state, |items| items.extend(more))?;
    Ok(Value::none())
}

fn insert<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, index, item], []) = args.bind(["", "", ""], [])?;
    let list = list(receiver)?;
    let index = bound(&integer(index)?.into(), list.length(state))?;
    charge_shift(state, list, index)?;
    list.edit(state, |items| items.insert(index.min(items.len()), item.clone()))?;
    Ok(Value::none())
}

fn pop<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], [index]) = args.bind([""], [""])?;
    let (list, index) = (list(receiver)?, index.map_or(Ok(-1), integer)?);
    let from_start = if index < 0 { index + list.length(state) as i64 } else { index };
    take_out(state, list, usize::try_from(from_start).unwrap_or(usize::MAX))?
        .ok_or_else(|| Error::runtime(format!("the list has no item to pop at index {index}")))
}

fn remove<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, unwanted], []) = args.bind(["", ""], [])?;
    take_out(state, list(receiver)?, sequence::position(state, receiver, unwanted, 0..usize::MAX)?)?;
    Ok(Value::none())
}

fn take_out<'r>(state: &State<'r>, list: List<'_, 'r>, index: usize) -> Result<Option<Value<'r>>> {
    charge_shift(state, list, index)?;
    list.edit(state, |items| (index < items.len()).then(|| items.remove(index)))
}

fn reverse<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], []) = args.bind([""], [])?;
    let list = list(receiver)?;
    charge_shift(state, list, 0)?;
    list.edit(state, |items| items.reverse())?;
    Ok(Value::none())
}

fn sort<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], [key, reverse]) = args.bind([""], ["key", "reverse"])?;
    if args.positional().len() > 1 {
        return Err(Error::runtime("`sort` takes `key` and `reverse` only by name"));
    }
    let (items, reverse) = (receiver.to_vec(state)?, reverse.map_or(Ok(0), integer)? != 0);
    let key_of = |item: &Value<'r>| match given(key) {
        Some(key) => state.call(key, Args::new(std::slice::from_ref(item))),
        None => Ok(item.clone()),
    };
    state.reserve_items(items.len() * 3)?;
    let mut pairs = items.into_iter().map(|item| Ok((key_of(&item)?, item))).collect::<Result<Vec<_>>>()?;
    sort_by_keys(state, &mut pairs, reverse)?;
    let sorted = pairs.into_iter().map(|(_, item)| item).collect();
    list(receiver)?.edit(state, |items| std::mem::replace(items, sorted))?;
    Ok(Value::none())
}
