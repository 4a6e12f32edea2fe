//! The parts of Python 3.11 and MarkupSafe that templates reach.

mod argument;
mod case;
mod digits;
pub mod number;
pub mod percent;
pub mod sort;
pub mod spec;
pub mod text;
pub mod unicode;
