//! Template source to an [`ast`] with spans.
//!
//! This crate is internal to Stencast and changes without notice: depend on `stencast` instead.

pub mod ast;
mod depth;
pub mod django;
mod error;
pub mod html;
pub mod jinja;
pub mod json;
mod operands;
mod space;
pub mod suggest;

pub use bumpalo::Bump as Arena;
pub use error::{Error, Span};
