//! The count of bytes that values hold, and spare string buffers.
//!
//! Both belong to the thread, since a value that is dropped has no render at hand. Values never change threads, and
//! a render measures from the count at its start.

use std::cell::{Cell, RefCell};

/// Larger buffers go back to the allocator, so that a thread keeps little between renders.
const LARGEST_SPARE: usize = 4096;
const MOST_SPARES: usize = 32;

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
    static SPARES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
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

/// An empty string, with room in it if one is spare.
#[inline]
pub(crate) fn take_buffer() -> String {
    SPARES.try_with(|spares| spares.borrow_mut().pop()).ok().flatten().unwrap_or_default()
}

#[inline]
pub(crate) fn return_buffer(mut buffer: String) {
    if (1..=LARGEST_SPARE).contains(&buffer.capacity()) {
        buffer.clear();
        // This fails only while the thread ends, and then the buffer is simply freed.
        let _ = SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            if spares.len() < MOST_SPARES {
                spares.push(buffer);
            }
        });
    }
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
