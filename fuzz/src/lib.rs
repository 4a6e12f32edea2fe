//! What the fuzz targets share.

pub mod data;
pub mod grammar;

use stencast::{Dialect, Limits};

/// Small enough that a runaway ends quickly under AddressSanitizer, and without a clock, so that a run repeats.
pub fn limits() -> Limits {
    Limits::default().max_steps(5_000).max_memory(1 << 20).max_output(1 << 18).max_call_depth(24)
}

/// An input that is source: its first byte chooses the dialect, and its second is a set of flags.
pub fn split_source(input: &[u8]) -> Option<(Dialect, [bool; 4], &str)> {
    let ([dialect, flags], source) = input.split_first_chunk()?;
    let dialect = Dialect::ALL[usize::from(dialect % 16) % Dialect::ALL.len()];
    Some((dialect, std::array::from_fn(|bit| flags >> bit & 1 != 0), str::from_utf8(source).ok()?))
}
