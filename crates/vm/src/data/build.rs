//! Putting strings, lists and dicts into an arena.

use num_bigint::BigInt;

use crate::raw::filling::Filling;
use crate::value::{Indexed, find_entry};
use crate::{Arena, Error, Node, Result, Shape};

/// Up to this many entries, comparing each key is faster than hashing one.
const MOST_UNINDEXED: usize = 32;
/// A length hint is only trusted this far.
const MOST_RESERVED: usize = 1 << 16;

impl Arena {
    /// A copy of `text`.
    #[inline(always)]
    pub(crate) fn str(&self, text: &str) -> Node<'_> {
        Node::small(text).unwrap_or_else(|| Node::str(self.bump.alloc_str(text)))
    }

    pub(crate) fn integer(&self, value: &BigInt) -> Node<'_> {
        i64::try_from(value)
            .map_or_else(|_| Node::big(self.bump.alloc_slice_copy(&value.to_signed_bytes_le())), Node::int)
    }

    /// Room for the items of a list or the entries of a dict. It is never empty, so that each has its own address.
    #[inline(always)]
    pub(crate) fn room<T: Copy>(&self, expected: usize) -> Filling<'_, T> {
        Filling::new(&self.bump, expected.clamp(1, MOST_RESERVED))
    }
}

/// A dict in the making. Of equal keys, the first keeps its place and the last gives the value, as in Python.
pub(crate) struct DictBuilder<'a> {
    arena: &'a Arena,
    entries: Filling<'a, [Node<'a>; 2]>,
    /// One bit for each string key so far, by a cheap hash: a key whose bit is clear is new.
    seen: u64,
}

impl<'a> DictBuilder<'a> {
    #[inline(always)]
    pub(crate) fn new(arena: &'a Arena, expected: usize) -> DictBuilder<'a> {
        DictBuilder { arena, entries: arena.room(expected), seen: 0 }
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, key: Node<'a>, value: Node<'a>) -> Result<()> {
        if key.is_small_str() {
            let [head, word] = key.text_identity();
            let bit = 1 << ((head ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58);
            if self.seen & bit == 0 {
                self.seen |= bit;
                self.entries.push(&self.arena.bump, [key.with_safety(false), value]);
                return Ok(());
            }
        }
        self.insert_slowly(key.with_safety(false), value)
    }

    fn insert_slowly(&mut self, key: Node<'a>, value: Node<'a>) -> Result<()> {
        use Shape::{Big, Bool, Float, Int, Str};
        if !matches!(key.shape(), Str(_) | Int(_) | Big(_) | Float(_) | Bool(_) | Shape::None) {
            return Err(Error::runtime("the keys of a map in the data must be strings, numbers, booleans or none"));
        }
        // In a large dict, building the index finds the equal keys.
        let entries = self.entries.filled();
        match (entries.len() <= MOST_UNINDEXED).then(|| find_entry(entries, &key.into())).flatten() {
            Some(position) => entries[position][1] = value,
            None => self.entries.push(&self.arena.bump, [key, value]),
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn finish(self) -> Node<'a> {
        let entries = self.entries.finish();
        if entries.len() <= MOST_UNINDEXED {
            return Node::dict(entries);
        }
        Node::indexed_dict(self.arena.bump.alloc(Indexed::new(entries, &self.arena.bump)))
    }
}
