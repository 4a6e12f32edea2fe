//! Memory that a thread keeps between uses, whatever the lifetime of the values that were in it.

use std::cell::Cell;
use std::rc::Rc;

use crate::value::{Boxed, Heap};

const MOST_SPARES: usize = 24;

/// What a spare box holds.
#[derive(Clone, Copy)]
pub(crate) enum Spare {
    /// `Heap::Vacant`
    Vacant,
    /// An empty `Heap::Text`, with room.
    Text,
    /// An empty `Heap::List`, with room.
    List,
}

/// Boxes that nothing refers to and that hold no values, so that their lifetime means nothing.
struct Pool {
    count: Cell<usize>,
    boxes: [Cell<Option<Rc<Boxed<'static>>>>; MOST_SPARES],
}

thread_local! {
    static POOLS: [Pool; 3] =
        const { [const { Pool { count: Cell::new(0), boxes: [const { Cell::new(None) }; MOST_SPARES] } }; 3] };
}

/// A box that holds what `kind` says, and that nothing else refers to.
#[inline(always)]
pub(crate) fn take<'r>(kind: Spare) -> Option<Rc<Boxed<'r>>> {
    let spare = POOLS.try_with(|pools| {
        let pool = &pools[kind as usize];
        let last = pool.count.get().wrapping_sub(1);
        let spare = pool.boxes.get(last)?.take();
        pool.count.set(last);
        spare
    });
    // SAFETY: only the lifetime changes, and the box holds nothing that has one.
    spare.ok().flatten().map(|spare| unsafe { Rc::from_raw(Rc::into_raw(spare).cast()) })
}

/// Keeps `boxed` for `take` if it is empty, nothing else refers to it, and there is room.
#[inline(always)]
pub(crate) fn keep(mut boxed: Rc<Boxed<'_>>) {
    let kind = match Rc::get_mut(&mut boxed).map(|boxed| &mut boxed.heap) {
        Some(Heap::Vacant) => Spare::Vacant,
        Some(Heap::Text(text)) if text.is_empty() => Spare::Text,
        Some(Heap::List(items)) if items.borrow().is_empty() => Spare::List,
        _ => return,
    };
    // SAFETY: only the lifetime changes, and the box holds nothing that has one.
    let boxed: Rc<Boxed<'static>> = unsafe { Rc::from_raw(Rc::into_raw(boxed).cast()) };
    // This fails only while the thread ends, and then the box is simply freed.
    let _ = POOLS.try_with(|pools| {
        let pool = &pools[kind as usize];
        if let Some(slot) = pool.boxes.get(pool.count.get()) {
            pool.count.set(pool.count.get() + 1);
            std::mem::forget(slot.replace(Some(boxed)));
        }
    });
}

/// Whether `keep` has room for a box of this kind.
#[inline(always)]
pub(crate) fn has_room(kind: Spare) -> bool {
    POOLS.try_with(|pools| pools[kind as usize].count.get() < MOST_SPARES).unwrap_or(false)
}

/// The memory of `items`, empty, for items of the same layout.
#[inline(always)]
pub(crate) fn reuse<T, U>(mut items: Vec<T>) -> Vec<U> {
    const { assert!(size_of::<T>() == size_of::<U>() && align_of::<T>() == align_of::<U>()) };
    items.clear();
    let mut items = std::mem::ManuallyDrop::new(items);
    // SAFETY: the allocation has the layout of this many `U`, and holds none.
    unsafe { Vec::from_raw_parts(items.as_mut_ptr().cast(), 0, items.capacity()) }
}
