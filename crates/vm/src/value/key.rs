//! Hashing keys and finding them, with Python's rule that equal numbers are the same key.

use std::sync::LazyLock;

use ahash::RandomState;
use num_traits::ToPrimitive;

use super::with_buffer;
use crate::{Error, Node, Result, State, Value, View, ops};

/// Random for each process, so that no input can make keys collide on purpose.
static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::new);

#[inline]
pub(crate) fn hash_str(key: Node<'_>) -> u64 {
    let [head, word] = key.text_identity();
    key.as_long_str().map_or_else(|| HASHER.hash_one((head, word)), |text| HASHER.hash_one(text))
}

/// The hash of anything that can be a key of the host's data.
pub(super) fn hash_scalar(key: &Value<'_>) -> Option<u64> {
    // Numbers that are equal are equal as floats too. Large integers add their own bits, to stay apart.
    let of_float = |value: f64| HASHER.hash_one((value + 0.0).to_bits());
    Some(match key.view() {
        View::Str(text) => hash_str(Node::str(text)),
        View::None => 0,
        View::Bool(value) => of_float(u8::from(value).into()),
        View::Int(value) if value as f64 as i128 == i128::from(value) => of_float(value as f64),
        View::Int(value) => HASHER.hash_one(value),
        View::Float(value) => of_float(value),
        View::Big(value) => {
            let value = value.get();
            match value.to_f64() {
                Some(float) if ops::compare_big_with_float(&value, float).is_some_and(|order| order.is_eq()) => {
                    of_float(float)
                }
                _ => HASHER.hash_one(value),
            }
        }
        _ => return None,
    })
}

pub(super) fn hash<'r>(state: &State<'r>, key: &Value<'r>) -> Result<u64> {
    match key.view() {
        View::Str(text) => state.charge_bytes(text.len())?,
        View::Big(value) => state.charge_bytes(value.size())?,
        _ => {}
    }
    if let Some(hash) = hash_scalar(key) {
        return Ok(hash);
    }
    match key.view() {
        View::Undefined => key.reject_if_strict(state).map(|()| 1),
        View::Tuple(items) => state.nested(|| {
            state.charge(items.len())?;
            items.iter().try_fold(2, |so_far: u64, item| Ok(HASHER.hash_one((so_far, hash(state, item)?))))
        }),
        View::Range(range) => Ok(HASHER.hash_one((range.length(), range.get(0), range.get(1)))),
        // What has an order can equal another object, so it goes by what it shows.
        View::Object(object) if object.compare(key).is_some() => {
            with_buffer(|shown| ops::write_repr(state, key, shown).map(|()| HASHER.hash_one(shown)))
        }
        View::Object(_) => Ok(HASHER.hash_one(key.words())),
        _ => Err(Error::runtime(format!("a value of type {} cannot be a key", key.type_name()))),
    }
}

/// Whether two keys of the host's data are the same key.
#[inline]
fn same_scalar(stored: Node<'_>, key: &Value<'_>) -> bool {
    if stored.is_small_str() {
        stored.text_identity() == key.text_identity()
    } else if let Some(text) = stored.as_long_str() {
        key.as_str() == Some(text)
    } else {
        stored.words() == key.words()
            || ops::compare_numbers(Value::from(stored).view(), key.view()).flatten().is_some_and(|order| order.is_eq())
    }
}

/// The position of `key` among the entries of one of the host's dicts.
#[inline]
pub(crate) fn find_entry(entries: &[[Node<'_>; 2]], key: &Value<'_>) -> Option<usize> {
    if key.is_small_str() {
        let wanted = key.text_identity();
        return entries.iter().position(|[stored, _]| stored.words() == wanted);
    }
    find_long_entry(entries, key)
}

fn find_long_entry(entries: &[[Node<'_>; 2]], key: &Value<'_>) -> Option<usize> {
    match key.as_str() {
        Some(text) => entries.iter().position(|[stored, _]| is_long_text(stored, text)),
        None => entries.iter().position(|[stored, _]| same_scalar(*stored, key)),
    }
}

/// Whether `stored` is `text`, which is too long to fit in a node.
#[inline(always)]
pub(super) fn is_long_text(stored: &Node<'_>, text: &str) -> bool {
    let Some(stored) = stored.as_long_str().filter(|stored| stored.len() == text.len()) else { return false };
    let (a, b) = (stored.as_bytes(), text.as_bytes());
    // The two ends cover most names, with no call.
    a.first_chunk::<16>() == b.first_chunk() && a.last_chunk::<16>() == b.last_chunk() && (a.len() <= 32 || a == b)
}

/// One of the host's dicts that is too large to search from end to end.
pub(crate) struct Indexed<'a> {
    pub(crate) entries: &'a [[Node<'a>; 2]],
    /// An open-addressed table of positions in `entries`, plus one. It is never more than half full.
    slots: &'a [usize],
}

impl<'a> Indexed<'a> {
    /// Indexes `entries`. Of equal keys, the first keeps its place and the last gives the value.
    pub(crate) fn new(entries: &'a mut [[Node<'a>; 2]], bump: &'a bumpalo::Bump) -> Indexed<'a> {
        let slots = bump.alloc_slice_fill_copy((entries.len() * 2).next_power_of_two(), 0);
        let mut kept = 0;
        for at in 0..entries.len() {
            let [key, value] = entries[at];
            let slot = Indexed::probe(slots, entries, &key.into());
            if slots[slot] == 0 {
                entries[kept] = [key, value];
                kept += 1;
                slots[slot] = kept;
            } else {
                entries[slots[slot] - 1][1] = value;
            }
        }
        Indexed { entries: &entries[..kept], slots }
    }

    /// The slot that holds `key`, or the empty one where it would go.
    fn probe(slots: &[usize], entries: &[[Node<'_>; 2]], key: &Value<'_>) -> usize {
        let mask = slots.len() - 1;
        let mut slot = hash_scalar(key).unwrap_or(0) as usize & mask;
        while slots[slot] != 0 && !same_scalar(entries[slots[slot] - 1][0], key) {
            slot = (slot + 1) & mask;
        }
        slot
    }

    pub(crate) fn find(&self, key: &Value<'_>) -> Option<usize> {
        self.slots[Indexed::probe(self.slots, self.entries, key)].checked_sub(1)
    }
}
