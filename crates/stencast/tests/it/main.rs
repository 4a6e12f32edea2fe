//! The library, as its users see it.

mod library;
mod python;
