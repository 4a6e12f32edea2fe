//! Going through the items of any value.

use super::{Dict, DictPart};
use crate::{Error, Iteration, Result, State, Value, View};

/// A place in a sequence. It is plain data, so that a loop can keep it in two registers.
#[derive(Clone)]
pub struct Iter<'r> {
    pub(crate) source: Value<'r>,
    /// An index, or a string's byte offset. For a dict, the high half is the length that it must keep.
    pub(crate) position: u64,
}

impl<'r> Value<'r> {
    /// Starts going through its items: a string's characters, a dict's keys, nothing for an undefined value.
    #[inline]
    pub fn iter(&self, state: &State<'r>) -> Result<Iter<'r>> {
        if self.as_list().is_some() {
            return Ok(Iter { source: self.clone(), position: 0 });
        }
        self.try_iter(state)?.ok_or_else(|| self.not_iterable())
    }

    #[cold]
    fn not_iterable(&self) -> Error {
        let error = Error::runtime(format!("a value of type {} cannot be looped over", self.type_name()));
        match self.type_name() {
            "int" => error.with_help("to count up to a number, loop over its `range`"),
            "method" => error.with_help("call it with `()`, or for a key of that name write it as in `order['items']`"),
            _ => error,
        }
    }

    /// As [`Value::iter`], but `None` if it has no items to go through.
    pub fn try_iter(&self, state: &State<'r>) -> Result<Option<Iter<'r>>> {
        let start_of = |dict: Dict<'_, 'r>| (dict.length(state) as u64) << 32;
        let (source, position) = match self.view() {
            View::Str(_) | View::List(_) | View::Tuple(_) | View::Range(_) => (self.clone(), 0),
            View::Undefined => (self.reject_if_strict(state).map(|()| Value::none())?, 0),
            View::Dict(dict) => (dict.positioned(state)?, start_of(dict)),
            View::DictView(part, dict) => {
                let source = dict.positioned(state)?;
                let unchanged = source.words() == dict.0.words();
                (if unchanged { self.clone() } else { Dict(&source).part(part) }, start_of(dict))
            }
            View::Object(object) => match object.iteration(state)? {
                Iteration::Never => return Ok(None),
                Iteration::OnePass => (self.clone(), 0),
                Iteration::Over(items) => return state.nested(|| items.try_iter(state)),
            },
            _ => return Ok(None),
        };
        Ok(Some(Iter { source, position }))
    }

    /// All its items.
    pub fn to_vec(&self, state: &State<'r>) -> Result<Vec<Value<'r>>> {
        match self.view() {
            View::List(list) => list.to_vec(state),
            _ => self.iter(state)?.into_vec(state),
        }
    }
}

impl<'r> Iter<'r> {
    /// The next item. It costs a step.
    #[inline(always)]
    pub fn next(&mut self, state: &State<'r>) -> Result<Option<Value<'r>>> {
        state.charge(1)?;
        advance(state, &self.source, &mut self.position)
    }

    /// The items that are left.
    pub fn into_vec(mut self, state: &State<'r>) -> Result<Vec<Value<'r>>> {
        let expected = remaining(state, &self.source, self.position)?.unwrap_or(0);
        state.reserve_items(expected)?;
        let mut items = Vec::with_capacity(expected);
        while let Some(item) = self.next(state)? {
            if items.len() == items.capacity() {
                state.reserve_items(items.len() * 2)?;
            }
            items.push(item);
        }
        Ok(items)
    }
}

/// The item of `source` at `position`, which moves on.
#[inline(always)]
pub(crate) fn advance<'r>(state: &State<'r>, source: &Value<'r>, position: &mut u64) -> Result<Option<Value<'r>>> {
    let Some(list) = source.as_list() else { return advance_any(state, source, position) };
    let item = list.get(state, *position as usize);
    *position += u64::from(item.is_some());
    Ok(item)
}

#[inline(never)]
fn advance_any<'r>(state: &State<'r>, source: &Value<'r>, position: &mut u64) -> Result<Option<Value<'r>>> {
    let index = *position as usize;
    let item = match source.view() {
        View::Tuple(items) => items.get(index).cloned(),
        View::Range(range) => range.get(*position).map(Value::from),
        View::Str(text) => {
            let next = text.get(index..).and_then(|rest| rest.chars().next());
            *position += next.map_or(0, char::len_utf8) as u64;
            return Ok(next.map(Value::from));
        }
        View::Dict(dict) => return Ok(advance_entry(state, dict, position)?.map(|entry| DictPart::Keys.of(entry))),
        View::DictView(part, dict) => return Ok(advance_entry(state, dict, position)?.map(|entry| part.of(entry))),
        View::Object(object) => object.next(state)?,
        _ => None,
    };
    *position += u64::from(item.is_some());
    Ok(item)
}

#[inline]
pub(crate) fn advance_entry<'r>(
    state: &State<'r>,
    dict: Dict<'_, 'r>,
    position: &mut u64,
) -> Result<Option<[Value<'r>; 2]>> {
    let length = *position >> 32;
    if dict.0.is_counted() || state.edited(dict.0).is_some() {
        dict.reject_if_resized(state, length as usize)?;
    }
    let Some((entry, next)) = dict.entry_from(state, *position as u32 as usize) else { return Ok(None) };
    // Removed entries leave gaps, which are passed over one by one.
    let gaps = next - *position as u32 as usize - 1;
    if gaps > 0 {
        state.charge_bytes(gaps * size_of_val(&entry))?;
    }
    *position = length << 32 | next as u64;
    Ok(Some(entry))
}

/// How many items are left, at most, if that is known without using them up.
fn remaining<'r>(state: &State<'r>, source: &Value<'r>, position: u64) -> Result<Option<usize>> {
    Ok(match source.view() {
        View::Object(_) => None,
        View::None => Some(0),
        View::Dict(dict) | View::DictView(_, dict) => Some(dict.length(state)),
        _ => Some(crate::ops::length(state, source)?.saturating_sub(position as usize)),
    })
}
