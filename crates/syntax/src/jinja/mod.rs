//! The Jinja language, as Jinja2 3.1 reads it with its `do`, `loopcontrols` and `i18n` extensions.
//!
//! The `lexer` cuts the source into text and tags, the `grammar` parses one tag at a time, and `blocks` nests the tags
//! on an explicit stack. `template` drives the three, and carries on after a mistake so that all are reported at once.

mod blocks;
mod depth;
mod grammar;
mod lexer;
mod literal;
mod options;
mod report;
mod tag;
mod template;
mod trans;
mod whitespace;

pub use options::Options;

use crate::ast::{Body, Expr};
use crate::error::check_size;
use crate::{Arena, Error, Span};
use template::TemplateParser;

/// Parses a template.
///
/// # Errors
///
/// The mistakes in the source, in the order they were found. Parsing stops early at a limit, or after many mistakes.
pub fn parse<'a>(source: &'a str, options: &Options, arena: &'a Arena) -> Result<Body<'a>, Vec<Error>> {
    check_input(source, options)?;
    TemplateParser::new(source, options, arena).template()
}

/// Parses one expression that has no delimiters around it.
///
/// # Errors
///
/// As for [`parse`].
pub fn parse_expression<'a>(source: &'a str, options: &Options, arena: &'a Arena) -> Result<&'a Expr<'a>, Vec<Error>> {
    check_input(source, options)?;
    TemplateParser::new(source, options, arena).bare_expression()
}

fn check_input(source: &str, options: &Options) -> Result<(), Vec<Error>> {
    check_size(source).map_err(|error| vec![error])?;
    options.validate().map_err(|message| vec![Error::new(Span::default(), message)])
}
