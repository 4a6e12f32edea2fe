//! The count of bytes that values hold.
//!
//! It belongs to the thread, since a value that is dropped has no render at hand. Values never change threads, and a
//! render measures from the count at its start.

use std::cell::Cell;

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
}

#[inline]
pub(crate) fn held() -> usize {
    HELD.get()
}

/// Records that something which held `before` bytes now holds `after`.
#[inline]
pub(crate) fn resize(before: usize, after: usize) {
    HELD.set(HELD.get() + after - before);
}

/// Bytes that count as held until this is dropped.
pub struct Charge(Cell<usize>);

impl Charge {
    #[inline]
    pub(crate) fn new(bytes: usize) -> Charge {
        resize(0, bytes);
        Charge(Cell::new(bytes))
    }

    #[inline]
    pub(crate) fn set(&self, bytes: usize) {
        resize(self.0.replace(bytes), bytes);
    }
}

impl Clone for Charge {
    fn clone(&self) -> Charge {
        Charge::new(self.0.get())
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        resize(self.0.get(), 0);
    }
}
