//! The parts of Python 3.11 and MarkupSafe that templates reach.

pub(crate) mod argument;
mod bytes;
mod case;
mod digits;
mod fields;
mod hex_float;
pub mod html;
pub mod json;
pub mod methods;
pub mod number;
pub mod percent;
pub mod pprint;
pub mod sort;
pub mod spec;
pub mod text;
pub mod textwrap;
pub mod unicode;
pub mod url;
