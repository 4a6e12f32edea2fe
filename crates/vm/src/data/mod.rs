//! The ways in which data gets into a render, and out of one.

mod build;
mod freeze;
mod hand_over;
mod json;
mod serialize;

pub(crate) use serialize::with_stack_for;
pub use serialize::{SAFE_STRING, serialize};
