//! The library, as its users see it.

mod django;
mod docs;
mod jinja_builtins;
mod json;
mod library;
mod python;
mod safety;
mod short_circuit;
mod shortcuts;
mod statements;
