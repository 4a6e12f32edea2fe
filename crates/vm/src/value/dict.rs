//! Dicts, wherever they are stored.

use super::key::{find_entry, hash};
use super::{Heap, Table};
use crate::raw::value::Storage;
use crate::{Error, Node, Result, Shape, State, Value};

/// Which part of each entry a view of a dict shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum DictPart {
    Keys,
    Values,
    Items,
}

impl DictPart {
    pub(crate) fn type_name(self) -> &'static str {
        match self {
            DictPart::Keys => "dict_keys",
            DictPart::Values => "dict_values",
            DictPart::Items => "dict_items",
        }
    }

    #[inline]
    pub(super) fn of<'r>(self, [key, value]: [Value<'r>; 2]) -> Value<'r> {
        match self {
            DictPart::Keys => key,
            DictPart::Values => value,
            DictPart::Items => Value::pair([key, value]),
        }
    }
}

/// A dict: the render's own, or the host's, which is copied when it is first changed, as a [`crate::List`] is.
#[derive(Clone, Copy)]
pub struct Dict<'v, 'r>(pub(crate) &'v Value<'r>);

impl<'v, 'r> Dict<'v, 'r> {
    /// The dict as a value.
    pub fn as_value(self) -> &'v Value<'r> {
        self.0
    }

    /// How many entries it has.
    #[inline]
    pub fn length(self, state: &State<'r>) -> usize {
        match self.0.storage() {
            Storage::Heap(Heap::Dict(table)) => table.borrow().length(),
            Storage::Heap(Heap::ListedMap(map, entries)) => {
                state.edited(map).map_or(entries.length(), |copy| Dict(&copy).length(state))
            }
            Storage::Heap(_) => 0,
            Storage::Node(node) => match (state.edited(self.0), node.shape()) {
                (Some(copy), _) => Dict(&copy).length(state),
                (None, Shape::Dict(entries)) => entries.len(),
                (None, Shape::HostRecord(record)) => (0..record.keys().len()).filter_map(|at| record.field(at)).count(),
                (None, Shape::HostMap(map)) => map.length(),
                _ => 0,
            },
        }
    }

    /// Fails unless it still has the `length` that it had when a loop over it began.
    #[inline]
    pub fn reject_if_resized(self, state: &State<'r>, length: usize) -> Result<()> {
        if self.length(state) != length {
            return Err(Error::runtime("a dict changed its size while it was looped over"));
        }
        Ok(())
    }

    /// The value under `key`. It is an error if that cannot be a key.
    #[inline]
    pub fn get(self, state: &State<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
        match self.0.as_plain_dict(&state.plain) {
            Some(entries) if key.is_small_str() => Ok(find_entry(entries, key).map(|at| entries[at][1].into())),
            _ => self.get_in_full(state, key),
        }
    }

    fn get_in_full(self, state: &State<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
        match self.0.storage() {
            Storage::Heap(Heap::Dict(table)) => Ok(table.borrow().get(state, key)?.cloned()),
            Storage::Heap(_) => Ok(None),
            Storage::Node(node) => {
                if let Some(copy) = state.edited(self.0) {
                    return Dict(&copy).get(state, key);
                }
                match key.as_str() {
                    Some(text) => state.charge_bytes(text.len())?,
                    None => drop(hash(state, key)?),
                }
                Ok(get_borrowed(node, key).map(Value::from))
            }
        }
    }

    /// The value under a string.
    #[inline]
    pub fn get_str(self, state: &State<'r>, key: &str) -> Option<Value<'r>> {
        self.get_node(state, Node::str(key))
    }

    #[inline]
    pub(super) fn get_node(self, state: &State<'r>, key: Node<'_>) -> Option<Value<'r>> {
        match self.0.storage() {
            Storage::Heap(Heap::Dict(table)) => {
                let table = table.borrow();
                table.value_at(table.find_str(key)?).cloned()
            }
            Storage::Heap(_) => None,
            Storage::Node(node) => match state.edited(self.0) {
                Some(copy) => Dict(&copy).get_node(state, key),
                None => get_borrowed(node, &key.into()).map(Value::from),
            },
        }
    }

    /// The keys with their values, paid for in advance.
    #[inline]
    pub fn iter<'s>(self, state: &'s State<'r>) -> Result<impl Iterator<Item = [Value<'r>; 2]> + use<'s, 'r>> {
        let length = self.length(state);
        state.charge(length)?;
        let (source, mut position) = (self.positioned(state)?, 0);
        let plain = self.0.as_plain_dict(&state.plain);
        let next = move || {
            if let Some(entries) = plain {
                position += 1;
                return entries.get(position - 1).map(|entry| entry.map(Value::from));
            }
            let entry;
            (entry, position) = Dict(&source).entry_from(state, position)?;
            Some(entry)
        };
        Ok(std::iter::from_fn(next).take(length))
    }

    /// A copy of the entries.
    pub fn to_table(self, state: &State<'r>) -> Result<Table<'r>> {
        let length = self.length(state);
        state.reserve_items(length.saturating_mul(2))?;
        let mut table = Table::with_capacity(length);
        for [key, value] in self.iter(state)? {
            table.insert(state, key, value)?;
        }
        Ok(table)
    }

    /// What `keys()`, `values()` or `items()` returns.
    #[inline]
    pub fn part(self, part: DictPart) -> Value<'r> {
        Heap::DictView(part, self.0.clone()).into()
    }

    /// Changes the dict. `change` must do nothing but call the table's methods, since the dict is locked meanwhile.
    pub fn edit<T>(self, state: &State<'r>, change: impl FnOnce(&mut Table<'r>) -> Result<T>) -> Result<T> {
        let own = self.own(state)?;
        let Some(boxed) = own.boxed() else { unreachable!("the render's own dicts are boxed") };
        let Heap::Dict(table) = &boxed.heap else { unreachable!("a dict's box holds a table") };
        // The table is taken out, so that a key whose comparison reads this dict finds it empty rather than locked.
        let mut taken = table.take();
        let result = change(&mut taken);
        table.replace(taken);
        boxed.recharge();
        state.suspect(&own);
        state.check_memory(0)?;
        result
    }

    fn own(self, state: &State<'r>) -> Result<Value<'r>> {
        if self.0.is_counted() {
            return Ok(self.0.clone());
        }
        state.edited(self.0).map(Ok).unwrap_or_else(|| {
            let copy = Value::from(self.to_table(state)?);
            state.begin_editing(self.0, copy.clone());
            Ok(copy)
        })
    }

    /// This dict in a form that `entry_from` can read. The host's maps have no positions, so their entries are
    /// listed. If the map is changed later, its copy has them in the same order, and takes over.
    #[inline]
    pub(super) fn positioned(self, state: &State<'r>) -> Result<Value<'r>> {
        match self.0.as_node().map(Node::shape) {
            Some(Shape::HostMap(map)) => state.edited(self.0).map(Ok).unwrap_or_else(|| {
                state.reserve_items(map.length().saturating_mul(2))?;
                let mut table = Table::with_capacity(map.length());
                map.visit(|key, value| table.push_unindexed(key.into(), value.into()));
                Ok(Heap::ListedMap(self.0.clone(), table).into())
            }),
            _ => Ok(self.0.clone()),
        }
    }

    /// The first entry at `position` or after it, and the position after that one.
    #[inline]
    pub(super) fn entry_from(self, state: &State<'r>, position: usize) -> Option<([Value<'r>; 2], usize)> {
        match self.0.storage() {
            Storage::Heap(Heap::Dict(table)) => {
                table.borrow().entry_from(position).map(|(entry, next)| (entry.clone(), next))
            }
            Storage::Heap(Heap::ListedMap(map, entries)) => match state.edited(map) {
                Some(copy) => Dict(&copy).entry_from(state, position),
                None => entries.entry_from(position).map(|(entry, next)| (entry.clone(), next)),
            },
            Storage::Heap(_) => None,
            Storage::Node(node) => match (state.edited(self.0), node.shape()) {
                (Some(copy), _) => Dict(&copy).entry_from(state, position),
                (None, Shape::Dict(entries)) => Some((entries.get(position)?.map(Value::from), position + 1)),
                (None, Shape::HostRecord(record)) => (position..record.keys().len())
                    .find_map(|at| Some(([Value::borrowed_str(record.keys()[at]), record.field(at)?.into()], at + 1))),
                _ => None,
            },
        }
    }
}

/// The value under `key` in one of the host's dicts, as the host has it.
#[inline]
pub(crate) fn get_borrowed<'a>(dict: &Node<'a>, key: &Value<'_>) -> Option<Node<'a>> {
    if let Some(indexed) = dict.as_indexed_dict() {
        return Some(indexed.entries[indexed.find(key)?][1]);
    }
    match dict.shape() {
        Shape::Dict(entries) => Some(entries[find_entry(entries, key)?][1]),
        Shape::HostRecord(record) => {
            let key = key.as_str()?;
            record.field(record.keys().iter().position(|known| *known == key)?)
        }
        Shape::HostMap(map) => {
            // An integer that the render computed is not a node, but can equal a `u64` key.
            let computed = || u64::try_from(key.to_bigint()?).ok().map(Node::u64);
            map.get(key.as_str().map(Node::str).or_else(|| key.as_node().copied()).or_else(computed)?)
        }
        _ => None,
    }
}
