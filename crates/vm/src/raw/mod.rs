//! All of Stencast's `unsafe` code. Each module keeps its own invariants behind a safe interface.

#![allow(unsafe_code)]

#[cfg(target_endian = "big")]
compile_error!("Stencast lays out its values for little-endian machines");

pub(crate) mod cursor;
pub(crate) mod escape;
pub(crate) mod filling;
pub(crate) mod frozen;
pub(crate) mod in_place;
pub(crate) mod node;
pub(crate) mod output;
pub(crate) mod spare;
pub(crate) mod value;
