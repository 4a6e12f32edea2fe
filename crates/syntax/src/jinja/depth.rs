//! Finds what nests too deeply, so that later stages can recurse over the tree.
//!
//! Each block, each bracket and each expression that has operands is one level.

use super::lexer::Tokens;
use super::tag::{Divider, Header, Tag};
use crate::ast::{Arguments, Expr, ExprKind, Parameter, StmtKind};
use crate::{Error, Span};

pub fn too_deep(span: Span, max_nesting: usize) -> Error {
    let message = format!("this is nested deeper than the limit of {max_nesting} levels, which `max_nesting` raises");
    Error::limit(span, message)
}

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

fn is_deeper(root: &Expr, levels: usize) -> bool {
    let mut level = vec![root];
    for _ in 0..=levels {
        let mut next = Vec::new();
        level.into_iter().for_each(|expr| add_operands(expr, &mut next));
        if next.is_empty() {
            return false;
        }
        level = next;
    }
    true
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

fn add_operands<'a>(expr: &Expr<'a>, operands: &mut Vec<&'a Expr<'a>>) {
    match expr.kind {
        ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Captured => {}
        ExprKind::List(items)
        | ExprKind::Tuple(items)
        | ExprKind::Dict(items)
        | ExprKind::Concat(items)
        | ExprKind::And(items)
        | ExprKind::Or(items)
        | ExprKind::Intrinsic { arguments: items, .. } => operands.extend(items),
        ExprKind::Attribute { object: only, .. } | ExprKind::Sign(_, only) | ExprKind::Not(only) => operands.push(only),
        ExprKind::Item { object, key } => operands.extend([object, key]),
        ExprKind::Slice { object, bounds } => operands.extend(bounds.iter().chain([object])),
        ExprKind::Arithmetic { first, rest } => operands.extend(rest.iter().map(|(_, operand)| operand).chain([first])),
        ExprKind::Compare { first, rest } => operands.extend(rest.iter().map(|(_, operand)| operand).chain([first])),
        ExprKind::Conditional { test, then, otherwise } => operands.extend(otherwise.into_iter().chain([test, then])),
        ExprKind::Call { callee, arguments } => operands.extend(values_of(arguments).chain([callee])),
        ExprKind::Filter(applied) | ExprKind::Test(applied) => {
            operands.extend(values_of(&applied.arguments).chain([&applied.input]));
        }
    }
}

fn values_of<'a>(arguments: &Arguments<'a>) -> impl Iterator<Item = &'a Expr<'a>> {
    let keywords = arguments.keywords.iter().map(|(_, value)| value);
    arguments.positional.iter().chain(keywords).chain(arguments.spread).chain(arguments.spread_keywords)
}
