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
    /// The `bit_of` each key so far. A string whose bit is not among them is new, and needs no search.
    seen: u64,
}

impl<'a> DictBuilder<'a> {
    #[inline(always)]
    pub(crate) fn new(arena: &'a Arena, expected: usize) -> DictBuilder<'a> {
        DictBuilder { arena, entries: arena.room(expected), seen: 0 }
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, key: Node<'a>, value: Node<'a>) -> Result<()> {
        let (key, bit) = (key.with_safety(false), bit_of(&key));
        if self.seen & bit != bit || !replace(self.entries.filled(), key, value)? {
            self.seen |= bit;
            self.entries.push(&self.arena.bump, [key, value]);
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

/// One of 64 bits for a string, by a cheap hash, and none for any other key, so that `replace` checks those.
#[inline(always)]
fn bit_of(key: &Node<'_>) -> u64 {
    let [head, word] = key.text_identity();
    let sample = match key.as_long_str().and_then(|text| text.as_bytes().last_chunk()) {
        _ if key.is_small_str() => word,
        Some(end) => u64::from_le_bytes(*end),
        None => return 0,
    };
    // Multiplying by 2^64 over the golden ratio mixes all bits into the top six.
    1 << ((head ^ sample).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58)
}

/// Gives `key` its new value, and returns whether it was found. In a large dict, building the index finds it instead.
#[inline(never)]
fn replace<'a>(entries: &mut [[Node<'a>; 2]], key: Node<'a>, value: Node<'a>) -> Result<bool> {
    use Shape::{Big, Bool, Float, Int};
    if !key.is_str() && !matches!(key.shape(), Int(_) | Big(_) | Float(_) | Bool(_) | Shape::None) {
        return Err(Error::runtime("the keys of a map in the data must be strings, numbers, booleans or none"));
    }
    let position = (entries.len() <= MOST_UNINDEXED).then(|| find_entry(entries, &key.into())).flatten();
    Ok(position.map(|position| entries[position][1] = value).is_some())
}
