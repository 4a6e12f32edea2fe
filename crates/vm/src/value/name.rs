//! One place where a template looks up a name, and what it remembers about where it found it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU32, AtomicU64};

use super::key::{find_entry, hash_str, is_long_text};
use super::undefined::Why;
use super::{Dict, Heap};
use crate::raw::in_place::HostRecord;
use crate::raw::node::PlainTags;
use crate::{Frozen, Methods, Node, Shape, State, Value};

/// A site stops remembering after this many changes of mind, since each is a write to memory that threads share.
const MOST_REWRITES: u8 = 16;
/// The remembered position in a record whose type lacks the key.
const ABSENT: u64 = 0xff;

pub(crate) struct Name {
    /// The words of a key that is a hit: the name's own if it is short and nothing hides it, or else no value's.
    hit: [u64; 2],
    /// Where the key was in the last dict.
    slot: AtomicU32,
    rewrites: AtomicU8,
    /// Whether dicts have a method of this name, which a missing key does not rule out.
    names_a_method: bool,
    /// Whether that method even hides a key.
    hidden: bool,
    /// Whether it is written `object["name"]`.
    pub(crate) is_item: bool,
    /// The table of the last record, and in the low byte where the key was in it.
    record_slot: AtomicU64,
    pub(crate) hash: u64,
    pub(crate) key: Frozen,
    /// For a variable, the global of this name.
    pub(crate) global: Option<Frozen>,
    pub(crate) methods: Methods,
}

impl Name {
    pub(crate) fn new(key: Frozen, is_item: bool, methods: Methods, global: Option<Frozen>) -> Name {
        let (names_a_method, node) = (methods.dict.is_some(), *key.node());
        let hidden = names_a_method && !is_item;
        Name {
            hit: if node.is_small_str() && !hidden { node.words() } else { [0; 2] },
            slot: AtomicU32::new(0),
            rewrites: AtomicU8::new(0),
            names_a_method,
            hidden,
            is_item,
            record_slot: AtomicU64::new(0),
            hash: hash_str(node),
            key,
            global,
            methods,
        }
    }

    pub(crate) fn text(&self) -> &str {
        self.key.node().as_str().unwrap_or_default()
    }

    /// Whether it is the string `other`.
    #[inline]
    pub(crate) fn is(&self, other: &Value<'_>) -> bool {
        let own = self.key.node();
        if own.is_small_str() { own.words() == other.text_identity() } else { own.as_str() == other.as_str() }
    }

    /// One of 64 bits, by which a set of names can be summed up.
    #[inline(always)]
    pub(crate) fn bit(&self) -> u64 {
        1 << (self.hash % 64)
    }

    /// The value of this key in `object`, if that is a dict of the host's that has it where the last one did.
    #[inline(always)]
    pub(crate) fn remembered<'r>(&self, object: &Value<'r>, plain: &PlainTags) -> Option<Node<'r>> {
        if let Some(entries) = object.as_plain_dict(plain) {
            let [key, value] = entries.get(self.slot.load(Relaxed) as usize)?;
            return (key.words() == self.hit).then_some(*value);
        }
        let record = object.as_plain_record(plain)?;
        let remembered = self.record_slot.load(Relaxed);
        if remembered >> 8 == record.table_address() { record.field((remembered & 0xff) as usize) } else { None }
    }

    /// `object.name`, if `object` is a dict or a namespace and the language has no say in the result.
    #[inline]
    pub(crate) fn find<'r>(&'r self, state: &State<'r>, object: &Value<'r>) -> Option<Value<'r>> {
        let (found, why) = match object.heap() {
            Some(Heap::Namespace(namespace)) => {
                let table = namespace.0.borrow();
                (table.find_str(*self.key.node()).and_then(|at| table.value_at(at)).cloned(), Why::NAMESPACE_MEMBER)
            }
            _ if !self.hidden && object.is_dict() => (self.find_key(state, Dict(object)), Why::DICT_MEMBER),
            _ => return None,
        };
        found.or_else(|| (!self.names_a_method).then(|| Value::undefined_at(why, Some(self))))
    }

    /// The value of this key in `dict`.
    #[inline(always)]
    pub(crate) fn find_key<'r>(&'r self, state: &State<'r>, dict: Dict<'_, 'r>) -> Option<Value<'r>> {
        let plain = &state.plain;
        if let Some(entries) = dict.0.as_plain_dict(plain) {
            return self.find_in(entries, || find_entry(entries, self.key.value()));
        }
        match dict.0.as_node().filter(|_| !plain.is_edited()) {
            Some(node) if let Some(large) = node.as_indexed_dict() => {
                self.find_in(large.entries, || large.find(self.key.value()))
            }
            Some(node) if let Shape::HostRecord(record) = node.shape() => self.find_field(record).map(Value::from),
            Some(node) if let Shape::HostMap(map) = node.shape() => map.get(*self.key.node()).map(Value::from),
            _ => dict.get_node(state, *self.key.node()),
        }
    }

    /// The value of this key among `entries`: where it was last time, or else where `search` finds it.
    #[inline(always)]
    fn find_in<'r>(&self, entries: &[[Node<'r>; 2]], search: impl FnOnce() -> Option<usize>) -> Option<Value<'r>> {
        if let Some([key, value]) = entries.get(self.slot.load(Relaxed) as usize)
            && (key.words() == self.hit || self.key.node().as_long_str().is_some_and(|own| is_long_text(key, own)))
        {
            return Some((*value).into());
        }
        let slot = search()?;
        if self.may_rewrite() {
            self.slot.store(slot as u32, Relaxed);
        }
        Some(entries[slot][1].into())
    }

    fn find_field<'r>(&self, record: HostRecord<'r>) -> Option<Node<'r>> {
        if self.record_slot.load(Relaxed) == record.table_address() << 8 | ABSENT {
            return None;
        }
        let position = record.keys().iter().position(|key| *key == self.text());
        if position.is_none_or(|position| (position as u64) < ABSENT)
            && record.keys().len() as u64 <= ABSENT
            && self.may_rewrite()
        {
            self.record_slot
                .store(record.table_address() << 8 | position.map_or(ABSENT, |position| position as u64), Relaxed);
        }
        record.field(position?)
    }

    #[inline]
    fn may_rewrite(&self) -> bool {
        let rewrites = self.rewrites.load(Relaxed);
        if rewrites < MOST_REWRITES {
            self.rewrites.store(rewrites + 1, Relaxed);
        }
        rewrites < MOST_REWRITES
    }
}
