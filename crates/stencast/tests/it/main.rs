//! The library, as its users see it.

mod docs;
mod jinja_builtins;
mod library;
mod python;
mod statements;
