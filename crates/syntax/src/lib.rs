//! Template source to an [`ast`] with spans.
//!
//! [`jinja`], [`django`] and [`json`] each hold one language's lexer and grammar, and know nothing of each other.
//!
//! This crate is internal to Stencast and changes without notice: depend on `stencast` instead.

pub mod ast;
mod build;
mod depth;
pub mod django;
mod error;
pub mod html;
pub mod jinja;
pub mod json;
mod operands;

pub mod suggest;
pub mod text;

pub use bumpalo::Bump as Arena;
pub use depth::with_stack;
pub use error::{Error, Span};
