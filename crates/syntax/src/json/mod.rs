//! JSON templates, in the language of jsonte.
//!
//! A file is first read as a [`Document`]. `lower` then turns its directives, actions and strings into statements that
//! build the output as a value and print it. Every operation is an intrinsic, since none behaves as Python's does.

mod document;
mod grammar;
mod lexer;
mod lower;
mod nodes;
mod strings;

pub use document::{Content, Document, Member, Text};
pub use lexer::starts_as_lambda;

use crate::ast::{Body, Expr};
use crate::error::check_size;
use crate::{Arena, Error};
use nodes::Nodes;
use strings::Expressions;

/// Parses a template or a module.
///
/// # Errors
///
/// The first mistake in the JSON itself, or else the mistakes in its directives and expressions.
pub fn parse<'a>(source: &'a str, max_nesting: usize, arena: &'a Arena) -> Result<Body<'a>, Vec<Error>> {
    let root = parse_document(source, max_nesting, arena).map_err(|error| vec![error])?;
    lower::file(&root, Nodes(arena), &Expressions::new(source, max_nesting, arena))
}

/// Parses JSON with comments, and leaves its strings as they are.
///
/// # Errors
///
/// The first mistake.
pub fn parse_document<'a>(source: &'a str, max_nesting: usize, arena: &'a Arena) -> Result<Document<'a>, Error> {
    check_size(source)?;
    grammar::parse_document(&lexer::document(source, max_nesting, arena)?, arena)
}

/// Parses one expression that has no braces around it. A lambda yields its parameters' names and its body.
///
/// # Errors
///
/// The first mistake.
pub fn parse_expression<'a>(source: &'a str, max_nesting: usize, arena: &'a Arena) -> Result<&'a Expr<'a>, Vec<Error>> {
    check_size(source)
        .and_then(|()| Expressions::new(source, max_nesting, arena).whole_source())
        .map_err(|error| vec![error])
}

/// The name that `source` declares with `$module`, if it is a module.
pub fn module_name(source: &str, max_nesting: usize) -> Option<String> {
    let arena = Arena::new();
    let root = parse_document(source, max_nesting, &arena).ok()?;
    lower::Directives::of(&root).ok()?.module.map(String::from)
}
