//! The filters, tests, functions and methods of each language, and the parts of Python that they share.
//!
//! This crate is internal to Stencast and changes without notice: depend on `stencast` instead.

pub mod chat;
pub mod django;
pub mod jinja;
pub mod json;
pub mod maxbot;
mod python;
mod time;

use stencast_vm::{Builtin, Language};

/// Builtins with their names.
pub type Catalog = &'static [(&'static str, Builtin)];

/// The builtin `name` in one of `catalogs`.
fn find_builtin(catalogs: &[Catalog], name: &str) -> Option<Builtin> {
    catalogs.iter().copied().flatten().find(|(known, _)| *known == name).map(|&(_, builtin)| builtin)
}

/// All that an environment of one dialect starts with. Of two builtins with one name, the later one counts.
pub struct Library {
    /// The dialect's operations.
    pub language: &'static Language,
    /// Its filters, by topic.
    pub filters: &'static [Catalog],
    /// Its tests, by topic.
    pub tests: &'static [Catalog],
    /// Its global functions, by topic.
    pub functions: &'static [Catalog],
}
