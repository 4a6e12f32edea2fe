//! The methods of dicts and of their views.

use stencast_vm::{Args, Builtin, DictPart, Error, Result, State, Table, Value, ops};

use crate::python::argument::dict;
use crate::python::text::first_characters;

/// The method that has this name.
pub(super) fn method(name: &str) -> Option<Builtin> {
    Some(match name {
        "clear" => clear,
        "copy" => copy,
        "fromkeys" => from_keys,
        "get" => get,
        "items" => |_, args| view(args, DictPart::Items),
        "keys" => |_, args| view(args, DictPart::Keys),
        "pop" => pop,
        "popitem" => pop_item,
        "setdefault" => set_default,
        "update" => update,
        "values" => |_, args| view(args, DictPart::Values),
        _ => return None,
    })
}

#[inline]
fn view<'r>(args: Args<'_, 'r>, part: DictPart) -> Result<Value<'r>> {
    let ([receiver], []) = args.bind([""], [])?;
    Ok(dict(receiver)?.part(part))
}

fn clear<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], []) = args.bind([""], [])?;
    dict(receiver)?.edit(state, |table| Ok(std::mem::take(table)))?;
    Ok(Value::none())
}

fn copy<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], []) = args.bind([""], [])?;
    Ok(dict(receiver)?.to_table(state)?.into())
}

fn from_keys<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([_, keys], [value]) = args.bind(["", ""], [""])?;
    let (mut keys, mut table) = (keys.iter(state)?, Table::default());
    while let Some(key) = keys.next(state)? {
        table.insert(state, key, value.cloned().unwrap_or_default())?;
    }
    Ok(table.into())
}

fn get<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, key], [default]) = args.bind(["", ""], [""])?;
    Ok(dict(receiver)?.get(state, key)?.or_else(|| default.cloned()).unwrap_or_default())
}

fn pop<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, key], [default]) = args.bind(["", ""], [""])?;
    if let Some(value) = dict(receiver)?.edit(state, |table| table.remove(state, key))?.or_else(|| default.cloned()) {
        return Ok(value);
    }
    let mut shown = String::new();
    ops::write_repr(state, key, &mut shown)?;
    Err(Error::runtime(format!("the dict has no key {}", first_characters(&shown, 80))))
}

fn pop_item<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], []) = args.bind([""], [])?;
    let last = dict(receiver)?.edit(state, |table| table.pop(state))?;
    last.map(Value::tuple).ok_or_else(|| Error::runtime("the dict has no item to pop"))
}

fn set_default<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, key], [default]) = args.bind(["", ""], [""])?;
    let dict = dict(receiver)?;
    if let Some(present) = dict.get(state, key)? {
        return Ok(present);
    }
    let default = default.cloned().unwrap_or_default();
    dict.edit(state, |table| table.insert(state, key.clone(), default.clone()))?;
    Ok(default)
}

/// `dict.update(entries, **more)`
pub fn update<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], [source]) = Args::new(args.positional()).bind([""], [""])?;
    let mut entries = source.map_or(Ok(Vec::new()), |source| entries_of(state, source))?;
    entries.extend(args.keywords().map(|(name, value)| [name.clone(), value.clone()]));
    dict(receiver)?.edit(state, |table| {
        entries.into_iter().try_for_each(|[key, value]| table.insert(state, key, value).map(drop))
    })?;
    Ok(Value::none())
}

/// The entries of a dict, or the items of a sequence of pairs.
fn entries_of<'r>(state: &State<'r>, source: &Value<'r>) -> Result<Vec<[Value<'r>; 2]>> {
    source.reject_if_undefined()?;
    if let Some(dict) = source.as_dict() {
        state.reserve_items(dict.length(state) * 2)?;
        return Ok(dict.iter(state)?.collect());
    }
    let pairs = source.to_vec(state)?;
    state.reserve_items(pairs.len() * 3)?;
    let not_a_pair = |items: Vec<_>| Error::runtime(format!("expected a key and a value, found {} items", items.len()));
    pairs.iter().map(|pair| pair.to_vec(state)?.try_into().map_err(not_a_pair)).collect()
}

/// `isdisjoint`, of what `keys()` and `items()` return.
pub(super) fn is_disjoint<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, others], []) = args.bind(["", ""], [])?;
    let mut others = others.iter(state)?;
    while let Some(other) = others.next(state)? {
        if ops::contains(state, receiver, &other)? {
            return Ok(false.into());
        }
    }
    Ok(true.into())
}
