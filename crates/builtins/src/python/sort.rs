//! Python's sorting: stable, with `<` as its only question, and safe when the answers contradict each other.

use stencast_vm::{Result, State, Value, ops};

/// Python sorts shorter lists by insertion. Doing the same gives its results even for keys with no order, such as NaN.
const FEWEST_MERGED: usize = 64;

/// Sorts keys with their values by the keys. Equal keys keep their order, in `reverse` too. After an error the pairs
/// are all there, in some order.
pub fn sort_by_keys<'r>(state: &State<'r>, pairs: &mut [(Value<'r>, Value<'r>)], reverse: bool) -> Result<()> {
    let rounds = pairs.len().max(1).ilog2() as usize;
    state.check_memory(size_of_val(pairs).saturating_mul(2))?;
    state.charge(pairs.len().saturating_mul(rounds))?;
    if reverse {
        pairs.reverse();
    }
    if pairs.iter().all(|(key, _)| key.as_int().is_some()) {
        pairs.sort_by_key(|(key, _)| key.as_int());
    } else if let Some(bytes) =
        pairs.iter().try_fold(0usize, |sum, (key, _)| Some(sum.saturating_add(key.as_str()?.len())))
    {
        state.charge_bytes(bytes.saturating_mul(rounds))?;
        pairs.sort_by(|(a, _), (b, _)| a.as_str().cmp(&b.as_str()));
    } else {
        merge_sort(pairs, &|(a, _), (b, _)| ops::compare(state, ops::Comparison::Less, a, b))?;
    }
    if reverse {
        pairs.reverse();
    }
    Ok(())
}

/// Sorts by `less`, which pays for its own work.
pub(super) fn merge_sort<T: Clone>(items: &mut [T], less: &impl Fn(&T, &T) -> Result<bool>) -> Result<()> {
    if items.len() < FEWEST_MERGED {
        return insertion_sort(items, less);
    }
    let (left, right) = items.split_at_mut(items.len() / 2);
    merge_sort(left, less)?;
    merge_sort(right, less)?;
    let (mut left, mut right) = (&*left, &*right);
    let mut merged = Vec::with_capacity(left.len() + right.len());
    while let ([a, ..], [b, ..]) = (left, right) {
        let side = if less(b, a)? { &mut right } else { &mut left };
        merged.extend(side.split_off_first().cloned());
    }
    // What is left of the right half is in its place already.
    merged.extend_from_slice(left);
    items[..merged.len()].swap_with_slice(&mut merged);
    Ok(())
}

/// Takes the rising or falling run at the start, and inserts each later item where a binary search puts it.
fn insertion_sort<T>(items: &mut [T], less: &impl Fn(&T, &T) -> Result<bool>) -> Result<()> {
    let [first, second, ..] = &*items else { return Ok(()) };
    let falling = less(second, first)?;
    let mut run = 2;
    while run < items.len() && less(&items[run], &items[run - 1])? == falling {
        run += 1;
    }
    if falling {
        items[..run].reverse();
    }
    for next in run..items.len() {
        let (mut low, mut high) = (0, next);
        while low < high {
            let middle = low.midpoint(high);
            if less(&items[next], &items[middle])? { high = middle } else { low = middle + 1 }
        }
        items[low..=next].rotate_right(1);
    }
    Ok(())
}
