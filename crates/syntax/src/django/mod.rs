//! The template language of Django 5.2, with its `i18n` library.
//!
//! The `lexer` cuts the source into text and tags, and `words` cuts a tag into words. The `grammar` parses those, and
//! `lower` turns each tag into statements of the shared AST.

mod chains;
mod grammar;
mod lexer;
mod lower;
mod options;
mod path;
mod words;

pub use chains::chained_comparisons;
pub use options::{Argument, Options, Registry, tag_of_filter};
pub use path::resolve_relative_name;

use self::lower::Lowering;
use crate::ast::{Body, Expr};
use crate::{Arena, Error};

/// Parses the template `name`. Its name is what the relative names in it start from.
///
/// # Errors
///
/// The mistakes in the source, in the order they were found. Parsing stops at one that leaves the nesting unclear.
pub fn parse<'a>(name: &str, source: &'a str, options: Options, arena: &'a Arena) -> Result<Body<'a>, Vec<Error>> {
    lower::run(arena.alloc_str(name), source, options, arena, Lowering::top_level)
}

/// Parses what an `if` tag would hold.
///
/// # Errors
///
/// As for [`parse`].
pub fn parse_expression<'a>(source: &'a str, options: Options, arena: &'a Arena) -> Result<&'a Expr<'a>, Vec<Error>> {
    lower::run("", source, options, arena, |lowering| lowering.bare_condition(source))
}
