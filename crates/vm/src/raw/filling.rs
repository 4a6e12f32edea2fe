//! A slice of an arena that is being filled. Unlike a `Vec`, it has no destructor and grows by value, so the
//! compiler can keep it in machine registers.

use std::mem::MaybeUninit;

use bumpalo::Bump;

pub(crate) struct Filling<'a, T> {
    /// The first `length` are initialised.
    slots: &'a mut [MaybeUninit<T>],
    length: usize,
}

impl<'a, T: Copy> Filling<'a, T> {
    #[inline(always)]
    pub(crate) fn new(bump: &'a Bump, capacity: usize) -> Filling<'a, T> {
        Filling { slots: bump.alloc_slice_fill_with(capacity, |_| MaybeUninit::uninit()), length: 0 }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, bump: &'a Bump, item: T) {
        if self.length >= self.slots.len() {
            self.slots = doubled(bump, self.slots);
        }
        self.slots[self.length].write(item);
        self.length += 1;
    }

    #[inline(always)]
    pub(crate) fn filled(&mut self) -> &mut [T] {
        Filling { slots: &mut *self.slots, length: self.length }.finish()
    }

    #[inline(always)]
    pub(crate) fn finish(self) -> &'a mut [T] {
        debug_assert!(self.length <= self.slots.len());
        // SAFETY: `push` has written this many slots.
        unsafe { std::slice::from_raw_parts_mut(self.slots.as_mut_ptr().cast(), self.length) }
    }
}

#[cold]
#[inline(never)]
fn doubled<'a, T: Copy>(bump: &'a Bump, slots: &[MaybeUninit<T>]) -> &'a mut [MaybeUninit<T>] {
    bump.alloc_slice_fill_with(slots.len() * 2 + 1, |at| slots.get(at).copied().unwrap_or(MaybeUninit::uninit()))
}
