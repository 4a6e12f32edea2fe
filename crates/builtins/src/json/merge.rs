//! Merging, and the marks `^` and `$` on keys.
//!
//! Nothing is changed in place, since any value may be a variable's too. All the values of one key are collected and
//! merged at once, so a key that a loop produces in each round costs linear time.

use std::collections::VecDeque;

use stencast_vm::{Dict, Result, State, Table, Value};

use super::arguments::{array, object};

/// A key and its value.
pub type Member<'r> = [Value<'r>; 2];

/// A value, and whether its key has the mark `^`.
type Layer<'r> = (Value<'r>, bool);

/// The members that share a key.
struct Group<'r> {
    /// As it was first written. A `^` stays, since the object may yet be merged into another.
    key: Value<'r>,
    layers: smallvec::SmallVec<[Layer<'r>; 1]>,
}

/// `key` without `mark`, if it has it.
pub fn unmarked<'r>(key: &Value<'r>, mark: char) -> Option<Value<'r>> {
    key.as_str()?.strip_prefix(mark).map(|rest| key.substring(rest))
}

/// `key` without any `^`.
pub fn without_caret<'r>(key: &Value<'r>) -> Value<'r> {
    unmarked(key, '^').unwrap_or_else(|| key.clone())
}

/// Whether it is a `$key`, which is replaced whole. A `$comment` or `$assert` in the data is an ordinary member.
pub fn is_override(key: &Value<'_>) -> bool {
    let is_reserved = |name: &str| ["comment", "assert"].iter().any(|reserved| name.eq_ignore_ascii_case(reserved));
    key.as_str().and_then(|key| key.strip_prefix('$')).is_some_and(|name| !is_reserved(name))
}

pub fn merge_objects<'r>(state: &State<'r>, older: Dict<'_, 'r>, newer: Dict<'_, 'r>) -> Result<Value<'r>> {
    merge_members(state, older.iter(state)?.chain(newer.iter(state)?)).map(Value::from)
}

/// Merges `members`, in order, into an empty object.
pub fn merge_members<'r>(state: &State<'r>, mut members: impl Iterator<Item = Member<'r>>) -> Result<Table<'r>> {
    // In most objects, a member only ever adds a key or replaces its value.
    let mut merged = Table::default();
    while let Some([key, value]) = members.next() {
        let may_merge = value.as_list().is_some() || value.as_dict().is_some();
        if key.as_str().is_some_and(|key| key.starts_with('^')) || may_merge && merged.get(state, &key)?.is_some() {
            return merge_in_groups(state, merged.iter().cloned().chain([[key, value]]).chain(members));
        }
        merged.insert(state, key, value)?;
    }
    Ok(merged)
}

fn merge_in_groups<'r>(state: &State<'r>, members: impl Iterator<Item = Member<'r>>) -> Result<Table<'r>> {
    let mut groups: Vec<Group> = Vec::new();
    let mut positions = Table::default();
    for (count, [key, value]) in members.enumerate() {
        state.check_memory(count.saturating_mul(size_of::<Group<'_>>()))?;
        let bare = unmarked(&key, '^');
        let layer = (value, bare.is_some());
        let bare = bare.unwrap_or_else(|| key.clone());
        match positions.get(state, &bare)?.and_then(Value::as_int) {
            Some(position) if is_override(&bare) => groups[position as usize].layers[0] = layer,
            Some(position) => groups[position as usize].layers.push(layer),
            None => {
                positions.insert(state, bare, groups.len().into())?;
                groups.push(Group { key, layers: smallvec::smallvec![layer] });
            }
        }
    }
    let mut merged = Table::with_capacity(groups.len());
    for Group { key, layers } in groups {
        merged.insert(state, key, merge_layers(state, &layers)?)?;
    }
    Ok(merged)
}

/// Objects merge and arrays join. Anything else replaces all that came before it.
pub fn merge_layers<'r>(state: &State<'r>, layers: &[Layer<'r>]) -> Result<Value<'r>> {
    let last_run = |is_alike: fn(&Value<'r>) -> bool| {
        &layers[layers.len() - layers.iter().rev().take_while(|(value, _)| is_alike(value)).count()..]
    };
    if let objects @ [_, _, ..] = last_run(|value| value.as_dict().is_some()) {
        let mut members = Vec::new();
        for (part, _) in objects {
            let part = object(part)?;
            state.check_memory((members.len() + part.length(state)).saturating_mul(size_of::<Member<'_>>()))?;
            members.extend(part.iter(state)?);
        }
        return state.nested(|| merge_members(state, members.into_iter())).map(Value::from);
    }
    if let arrays @ [_, _, ..] = last_run(|value| value.as_list().is_some()) {
        let mut parts = VecDeque::with_capacity(arrays.len());
        for (part, at_front) in arrays.iter().cloned() {
            if at_front { parts.push_front(part) } else { parts.push_back(part) }
        }
        return join_arrays(state, parts.make_contiguous());
    }
    Ok(layers.last().map(|(value, _)| value.clone()).unwrap_or_default())
}

/// A new array with the elements of all of `arrays`.
pub fn join_arrays<'r>(state: &State<'r>, arrays: &[Value<'r>]) -> Result<Value<'r>> {
    let mut count = 0_usize;
    for part in arrays {
        count = count.saturating_add(array(part)?.length(state));
    }
    state.reserve_items(count)?;
    let mut joined = Vec::with_capacity(count);
    for part in arrays {
        joined.extend(array(part)?.iter(state)?);
    }
    Ok(joined.into())
}

/// The members of `object`, with no `^` on their keys.
pub fn without_carets<'r>(state: &State<'r>, object: Dict<'_, 'r>) -> Result<Table<'r>> {
    let mut members = Table::default();
    for [key, value] in merge_members(state, object.iter(state)?)?.iter() {
        members.insert(state, without_caret(key), value.clone())?;
    }
    Ok(members)
}

/// The last merge of one object, without those inside it: `$key` becomes `key`, and beats any plain one.
pub fn settle<'r>(state: &State<'r>, object: Dict<'_, 'r>) -> Result<Value<'r>> {
    let is_marked = |key: &Value<'r>| key.as_str().is_some_and(|key| key.starts_with(['^', '$']));
    if !object.iter(state)?.any(|[key, _]| is_marked(&key)) {
        return Ok(object.as_value().clone());
    }
    let mut settled = Table::default();
    for [key, value] in without_carets(state, object)?.iter() {
        let overridden = unmarked(key, '$').filter(|_| is_override(key));
        if overridden.is_some() || settled.get(state, key)?.is_none() {
            settled.insert(state, overridden.unwrap_or_else(|| key.clone()), value.clone())?;
        }
    }
    Ok(settled.into())
}
