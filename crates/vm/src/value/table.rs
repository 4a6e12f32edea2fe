//! The entries of a dict that a render makes.

use hashbrown::HashTable;

use super::key::{hash, hash_str};
use crate::raw::spare::SpareVecs;
use crate::{Node, Result, State, Value, ops};

/// Up to this many entries, comparing each key is faster than hashing one.
const MOST_UNINDEXED: usize = 16;

thread_local! {
    static SPARE: SpareVecs<Option<[Value<'static>; 2]>> = const { SpareVecs::new() };
}

/// No entries, with room for `count`, in the memory of an earlier table if there is one.
#[inline(always)]
fn room_for<'r>(count: usize) -> Vec<Option<[Value<'r>; 2]>> {
    let mut entries = SPARE.try_with(SpareVecs::take).unwrap_or_default();
    entries.reserve_exact(count);
    entries
}

/// Keys with values, in the order in which the keys were first given. It also serves as a set.
#[derive(Clone, Default)]
pub struct Table<'r> {
    /// A removed entry leaves a gap, so that the positions of the others stay as they are.
    entries: Vec<Option<[Value<'r>; 2]>>,
    gaps: usize,
    /// Each entry's hash and position.
    index: Option<Box<HashTable<(u64, usize)>>>,
}

/// Keeps the memory of a small table for the next.
impl Drop for Table<'_> {
    #[inline]
    fn drop(&mut self) {
        if (1..=MOST_UNINDEXED).contains(&self.entries.capacity()) {
            self.entries.clear();
            // This fails only while the thread ends.
            let _ = SPARE.try_with(|spare| spare.keep(&mut self.entries));
        }
    }
}

impl<'r> Table<'r> {
    /// About how many bytes one entry of a large table takes, with its part of the index.
    pub const ENTRY_SIZE: usize = 64;

    /// An empty table with room for `count` entries.
    #[inline]
    pub fn with_capacity(count: usize) -> Table<'r> {
        Table { entries: if count == 0 { Vec::new() } else { room_for(count) }, gaps: 0, index: None }
    }

    /// Adds an entry whose key is known to be new, to a table that will only be gone through and never searched.
    #[inline]
    pub(super) fn push_unindexed(&mut self, key: Value<'r>, value: Value<'r>) {
        self.entries.push(Some([key, value]));
    }

    /// How many entries it has.
    #[inline]
    pub fn length(&self) -> usize {
        self.entries.len() - self.gaps
    }

    /// The keys with their values.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[Value<'r>; 2]> {
        self.entries.iter().flatten()
    }

    /// The value under `key`. It is an error if that cannot be a key.
    #[inline]
    pub fn get(&self, state: &State<'r>, key: &Value<'r>) -> Result<Option<&Value<'r>>> {
        Ok(self.find(state, key)?.and_then(|position| self.value_at(position)))
    }

    /// The value under a string.
    #[inline]
    pub fn get_str(&self, key: &str) -> Option<&Value<'r>> {
        self.value_at(self.find_str(Node::str(key))?)
    }

    /// Sets the value under `key`, and returns the one that was there.
    #[inline]
    pub fn insert(&mut self, state: &State<'r>, key: Value<'r>, value: Value<'r>) -> Result<Option<Value<'r>>> {
        if let Some([_, old]) = self.find(state, &key)?.and_then(|position| self.entries[position].as_mut()) {
            return Ok(Some(std::mem::replace(old, value)));
        }
        if self.entries.capacity() == 0 {
            self.entries = room_for(1);
        }
        self.entries.push(Some([key, value]));
        if self.index.is_some() || self.entries.len() > MOST_UNINDEXED {
            self.extend_index(state)?;
        }
        Ok(None)
    }

    /// Removes `key`, and returns its value.
    pub fn remove(&mut self, state: &State<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
        // As in Python, an empty table does not ask whether `key` can be one.
        if self.length() == 0 {
            return Ok(None);
        }
        let Some(position) = self.find(state, key)? else { return Ok(None) };
        Ok(self.remove_at(state, position)?.map(|[_, value]| value))
    }

    /// Removes the last entry.
    pub fn pop(&mut self, state: &State<'r>) -> Result<Option<[Value<'r>; 2]>> {
        self.entries.len().checked_sub(1).map_or(Ok(None), |last| self.remove_at(state, last))
    }

    /// The bytes that it holds.
    pub(crate) fn size(&self) -> usize {
        self.entries.capacity() * size_of::<[Value<'_>; 2]>()
            + self.index.as_ref().map_or(0, |index| index.allocation_size())
    }

    /// The first entry at `position` or after it, and the position after that one.
    #[inline]
    pub(crate) fn entry_from(&self, position: usize) -> Option<(&[Value<'r>; 2], usize)> {
        let rest = self.entries.get(position..)?;
        rest.iter().zip(position + 1..).find_map(|(entry, next)| Some((entry.as_ref()?, next)))
    }

    #[inline]
    pub(crate) fn value_at(&self, position: usize) -> Option<&Value<'r>> {
        self.entries[position].as_ref().map(|[_, value]| value)
    }

    #[inline]
    pub(crate) fn value_at_mut(&mut self, position: usize) -> Option<&mut Value<'r>> {
        self.entries[position].as_mut().map(|[_, value]| value)
    }

    /// The position of a key that is a string.
    #[inline]
    pub(crate) fn find_str(&self, key: Node<'_>) -> Option<usize> {
        let wanted = key.text_identity();
        if key.is_small_str() && self.index.is_none() {
            let holds =
                |entry: &Option<[Value<'r>; 2]>| matches!(entry, Some([stored, _]) if stored.text_identity() == wanted);
            return self.entries.iter().position(holds);
        }
        self.search_str(key)
    }

    fn search_str(&self, key: Node<'_>) -> Option<usize> {
        let holds =
            |position: &usize| matches!(&self.entries[*position], Some([stored, _]) if stored.as_str() == key.as_str());
        match &self.index {
            None => (0..self.entries.len()).find(holds),
            Some(index) => index.find(hash_str(key), |(_, position)| holds(position)).map(|(_, position)| *position),
        }
    }

    #[inline]
    fn find(&self, state: &State<'r>, key: &Value<'r>) -> Result<Option<usize>> {
        match key.as_node() {
            Some(node) if node.is_small_str() => Ok(self.find_str(*node)),
            _ => self.search(state, key),
        }
    }

    fn search(&self, state: &State<'r>, key: &Value<'r>) -> Result<Option<usize>> {
        // Only a string equals a string, so a small table needs no hash for one.
        if let Some(text) = key.as_str() {
            return state.charge_bytes(text.len()).map(|()| self.search_str(Node::str(text)));
        }
        let wanted = hash(state, key)?;
        let first_equal = |positions: &mut dyn Iterator<Item = usize>| {
            for position in positions {
                if let Some([stored, _]) = &self.entries[position]
                    && ops::same_or_equal(state, stored, key)?
                {
                    return Ok(Some(position));
                }
            }
            Ok(None)
        };
        match &self.index {
            None => first_equal(&mut (0..self.entries.len())),
            Some(index) => {
                first_equal(&mut index.iter_hash(wanted).filter(|(hash, _)| *hash == wanted).map(|(_, at)| *at))
            }
        }
    }

    /// Indexes the last entry, or all of them if there is no index yet.
    fn extend_index(&mut self, state: &State<'r>) -> Result<()> {
        let first = if self.index.is_some() { self.entries.len() - 1 } else { 0 };
        let index = self.index.get_or_insert_default();
        for (position, entry) in self.entries.iter().enumerate().skip(first) {
            if let Some([key, _]) = entry {
                let hash = hash(state, key)?;
                index.insert_unique(hash, (hash, position), |(hash, _)| *hash);
            }
        }
        state.check_memory(self.size())
    }

    fn remove_at(&mut self, state: &State<'r>, position: usize) -> Result<Option<[Value<'r>; 2]>> {
        let Some(entry) = self.entries[position].take() else { return Ok(None) };
        self.gaps += 1;
        if let Some(index) = &mut self.index
            && let Ok(found) = index.find_entry(hash(state, &entry[0])?, |(_, at)| *at == position)
        {
            found.remove();
        }
        while self.entries.pop_if(|last| last.is_none()).is_some() {
            self.gaps -= 1;
        }
        if self.gaps > self.length() {
            state.charge(self.entries.len())?;
            self.entries.retain(Option::is_some);
            (self.gaps, self.index) = (0, None);
            if self.entries.len() > MOST_UNINDEXED {
                self.extend_index(state)?;
            }
        }
        Ok(Some(entry))
    }
}
