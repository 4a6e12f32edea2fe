//! The template language of Django 5.2, with its `i18n` library.
//!
//! The `lexer` cuts the source into text and tags, and `words` cuts a tag into words. The `grammar` parses those, and
//! `lower` turns each tag into statements of the shared AST.

mod grammar;
mod lexer;
mod lower;
mod options;
mod path;
mod words;

pub use options::{Argument, Options, filter_for_tag};
pub use path::resolve_relative_name;

use crate::ast::Body;
use crate::{Arena, Error, Span};

/// Parses the template `name`. Its name is what the relative names in it start from.
///
/// # Errors
///
/// The mistakes in the source, in the order they were found. Parsing stops at one that leaves the nesting unclear.
pub fn parse<'a>(name: &str, source: &'a str, options: &Options, arena: &'a Arena) -> Result<Body<'a>, Vec<Error>> {
    if u32::try_from(source.len()).is_err() {
        return Err(vec![Error::limit(Span::default(), "the source is 4 GiB or larger, which no setting allows")]);
    }
    lower::template(arena.alloc_str(name), source, options, arena)
}
