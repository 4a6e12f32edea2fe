//! Finds what nests too deeply, so that later stages can recurse over the tree.
//!
//! Each block, each bracket and each expression that has operands is one level.

use super::lexer::Tokens;
use super::tag::{Divider, Header, Tag};
use crate::Span;
use crate::ast::{Expr, Parameter, StmtKind};
use crate::depth::is_deeper;

/// The first bracket that is more than `levels` deep. The grammar recurses on brackets, so this is checked before it.
pub fn bracket_beyond(tokens: &Tokens, levels: usize) -> Option<Span> {
    let mut depth = 0_usize;
    let index = tokens.kinds.iter().position(|token| {
        depth = (depth + usize::from(token.closer().is_some())).saturating_sub(usize::from(token.is_closer()));
        depth > levels
    })?;
    Some(tokens.spans[index])
}

/// An expression of `tag` that is more than `levels` deep.
pub fn expression_beyond(tag: &Tag, levels: usize) -> Option<Span> {
    expressions_of(tag).into_iter().find(|root| is_deeper(root, levels)).map(|root| root.span)
}

fn expressions_of<'a>(tag: &Tag<'a>) -> Vec<&'a Expr<'a>> {
    let defaults =
        |parameters: &'a [Parameter<'a>]| parameters.iter().filter_map(|parameter| parameter.default.as_ref());
    match *tag {
        Tag::Statement(StmtKind::Set(binding)) => vec![&binding.value],
        Tag::Statement(
            StmtKind::Print(only)
            | StmtKind::Do(only)
            | StmtKind::Extends(only)
            | StmtKind::Include { template: only, .. }
            | StmtKind::Import { template: only, .. }
            | StmtKind::FromImport { template: only, .. },
        )
        | Tag::Divide(Divider::Elif(Some(only))) => vec![only],
        Tag::PrintEach(values) => values.iter().collect(),
        Tag::Open(_, header) => match *header {
            Header::If(only) | Header::Filter(only) | Header::Autoescape(only) => vec![only],
            Header::For { items, filter, .. } => filter.into_iter().chain([items]).collect(),
            Header::Set { filter, .. } => filter.into_iter().collect(),
            Header::With(bindings) => bindings.iter().map(|binding| &binding.value).collect(),
            Header::Macro { parameters, .. } => defaults(parameters).collect(),
            Header::Call { parameters, call } => defaults(parameters).chain([call]).collect(),
            Header::Trans(header) => header.variables.iter().map(|(_, value)| value).collect(),
            Header::Block { .. } | Header::Broken => Vec::new(),
        },
        Tag::Statement(_) | Tag::Divide(_) | Tag::Close(..) => Vec::new(),
    }
}
