//! Memory that a thread keeps between uses, whatever the lifetime of the values that were in it.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::rc::Rc;

use crate::value::{Boxed, Heap};

/// Of each kind, for each thread. Any more go back to the allocator.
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

/// Keeps `boxed` for `take` if it is empty, nothing else refers to it, and there is room. Or else gives it back.
#[inline(always)]
pub(crate) fn keep(mut boxed: Rc<Boxed<'_>>) -> Result<(), Rc<Boxed<'_>>> {
    let kind = match Rc::get_mut(&mut boxed).map(|boxed| &mut boxed.heap) {
        Some(Heap::Vacant) => Spare::Vacant,
        Some(Heap::Text(text)) if text.is_empty() => Spare::Text,
        Some(Heap::List(items)) if items.borrow().is_empty() => Spare::List,
        _ => return Err(boxed),
    };
    // The pools are only gone while the thread ends.
    let Ok(pool) = POOLS.try_with(|pools| std::ptr::from_ref(&pools[kind as usize])) else { return Err(boxed) };
    // SAFETY: nothing below can end the thread, so the pool stays alive. Handing `try_with` a closure that owns the
    // box would keep it from being inlined.
    let pool = unsafe { &*pool };
    let Some(slot) = pool.boxes.get(pool.count.get()) else { return Err(boxed) };
    pool.count.set(pool.count.get() + 1);
    // SAFETY: only the lifetime changes, and the box holds nothing that has one.
    std::mem::forget(slot.replace(Some(unsafe { Rc::from_raw(Rc::into_raw(boxed).cast()) })));
    Ok(())
}

/// The memory of some empty vectors, for items with the layout of `T`.
pub(crate) struct SpareVecs<T> {
    count: Cell<usize>,
    /// The start and the capacity of each of the first `count`.
    parts: [Cell<(NonNull<T>, usize)>; MOST_SPARES],
}

impl<T> SpareVecs<T> {
    pub(crate) const fn new() -> SpareVecs<T> {
        SpareVecs { count: Cell::new(0), parts: [const { Cell::new((NonNull::dangling(), 0)) }; MOST_SPARES] }
    }

    /// An empty vector, with room if one was spare.
    #[inline(always)]
    pub(crate) fn take<U>(&self) -> Vec<U> {
        const { assert!(size_of::<T>() == size_of::<U>() && align_of::<T>() == align_of::<U>()) };
        let last = self.count.get().wrapping_sub(1);
        let Some((start, capacity)) = self.parts.get(last).map(Cell::get) else { return Vec::new() };
        self.count.set(last);
        // SAFETY: `keep` took these parts from a vector whose items had this layout, and they are handed out once.
        unsafe { Vec::from_raw_parts(start.as_ptr().cast(), 0, capacity) }
    }

    /// Takes the memory of `items`, if they are none and there is room.
    #[inline(always)]
    pub(crate) fn keep<U>(&self, items: &mut Vec<U>) {
        const { assert!(size_of::<T>() == size_of::<U>() && align_of::<T>() == align_of::<U>()) };
        if let Some(slot) = self.parts.get(self.count.get())
            && let Some(start) = NonNull::new(items.as_mut_ptr())
            && items.is_empty()
        {
            slot.set((start.cast(), ManuallyDrop::new(std::mem::take(items)).capacity()));
            self.count.set(self.count.get() + 1);
        }
    }
}

impl<T> Drop for SpareVecs<T> {
    fn drop(&mut self) {
        while self.count.get() > 0 {
            self.take::<T>();
        }
    }
}
