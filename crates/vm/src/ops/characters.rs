//! Positions in strings. Templates count characters, and UTF-8 gives bytes.
//!
//! A short way is walked. For a long one the render indexes the string, so that a loop over positions stays linear.

use std::cell::RefCell;

use crate::{Result, State, Value};

/// Up to this many characters, walking takes no longer than finding an index.
const LONGEST_WALK: usize = 256;
/// The bytes that one entry of an index stands for.
const BLOCK: usize = 128;
const MOST_INDEXES: usize = 8;

/// The indexes of the long strings that were used last, the latest first.
#[derive(Default)]
pub(crate) struct CharacterIndexes(RefCell<Vec<Index>>);

struct Index {
    identity: [u64; 2],
    /// How many characters begin before each block.
    before: Vec<usize>,
    characters: usize,
    /// How much of the string it covers. A string can grow in place.
    bytes: usize,
}

/// How many characters the string `value` has.
#[inline]
pub fn character_count<'r>(state: &State<'r>, value: &Value<'r>) -> Result<usize> {
    let text = value.as_str().unwrap_or_default();
    if text.len() <= 4 * LONGEST_WALK {
        return state.charge_bytes(text.len()).map(|()| text.chars().count());
    }
    with_index(state, value, |index| index.characters)
}

/// The byte at which a character of the string `value` starts, if it has it. A negative position counts from the end.
#[inline]
pub fn character_offset<'r>(state: &State<'r>, value: &Value<'r>, position: i64) -> Result<Option<usize>> {
    let text = value.as_str().unwrap_or_default();
    let skipped = usize::try_from(if position < 0 { !position } else { position }).unwrap_or(usize::MAX);
    if skipped.min(text.len()) <= LONGEST_WALK {
        state.charge_bytes(skipped.min(text.len()))?;
        let found = if position < 0 { text.char_indices().nth_back(skipped) } else { text.char_indices().nth(skipped) };
        return Ok(found.map(|(offset, _)| offset));
    }
    with_index(state, value, |index| {
        let following = index.characters.checked_sub(skipped)?.checked_sub(1)?;
        index.offset(text, if position < 0 { following } else { skipped })
    })
}

#[inline(never)]
fn with_index<'r, T>(state: &State<'r>, value: &Value<'r>, read: impl FnOnce(&Index) -> T) -> Result<T> {
    let (text, identity) = (value.as_str().unwrap_or_default(), value.text_identity());
    let mut indexes = state.records().character_indexes.0.borrow_mut();
    let is_new = value.boxed().is_some_and(|boxed| !boxed.indexed.replace(true));
    let known = indexes.iter().position(|index| index.identity == identity).map(|at| indexes.remove(at));
    let mut index =
        known.filter(|_| !is_new).unwrap_or(Index { identity, before: Vec::new(), characters: 0, bytes: 0 });
    state.charge_bytes(BLOCK + text.len() - index.bytes)?;
    index.cover(text);
    let result = read(&index);
    indexes.truncate(MOST_INDEXES - 1);
    indexes.insert(0, index);
    Ok(result)
}

fn begins_character(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

impl Index {
    fn cover(&mut self, text: &str) {
        while self.bytes < text.len() {
            if self.bytes.is_multiple_of(BLOCK) {
                self.before.push(self.characters);
            }
            let end = text.len().min(self.before.len() * BLOCK);
            self.characters += text.as_bytes()[self.bytes..end].iter().filter(|&&byte| begins_character(byte)).count();
            self.bytes = end;
        }
    }

    /// Where the character at `position`, which exists, starts.
    fn offset(&self, text: &str, position: usize) -> Option<usize> {
        if self.characters == text.len() {
            return Some(position);
        }
        let block = self.before.partition_point(|&before| before <= position) - 1;
        let mut starts = (block * BLOCK..text.len()).filter(|&at| begins_character(text.as_bytes()[at]));
        starts.nth(position - self.before[block])
    }
}
