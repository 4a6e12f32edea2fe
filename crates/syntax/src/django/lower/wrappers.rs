//! Tags that change how their one body is read, run or printed.

use super::scopes::ScopeKind;
use super::values::{Missing, unreadable};
use super::{ESCAPING, Lowering, Result, Statements, Tag};
use crate::Error;
use crate::ast::{ExprKind, Literal, StmtKind};
use crate::django::grammar::tags;
use crate::django::grammar::value::parse_filters;
use crate::django::lexer::PieceKind;
use crate::django::words::part;

pub fn autoescape<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let at = this.at(tag.span);
    let enabled = at.literal(Literal::Bool(tag.parse(tags::autoescape(), "off")?));
    out.push(at.with(&[at.binding(ESCAPING, enabled)], &[at.autoescape(enabled, this.body(tag)?)]));
    Ok(())
}

pub fn comment<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, _: &mut Statements<'a>) -> Result<()> {
    let is_closed = this.lexer.any(|piece| piece.kind == PieceKind::Tag && piece.content.name == "endcomment");
    if is_closed { Ok(()) } else { Err(tag.never_closed()) }
}

/// The lexer has already taken the body for text.
pub fn verbatim<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    out.extend(this.body(tag)?);
    Ok(())
}

pub fn with<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let assignments = tag.parse(tags::assignments_in_either_style(), "name=value")?;
    let bindings = this.bindings(&assignments)?;
    let names = assignments.iter().map(|assignment| assignment.name.name);
    let (body, scope) = this.in_scope(ScopeKind::Plain, names, |this| this.body(tag))?;
    out.push(this.at(tag.span).with(&bindings, this.close_scope(scope, body, tag.span)?));
    Ok(())
}

pub fn spaceless<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let at = this.at(tag.span);
    let filter = this.arena.alloc(at.intrinsic("spaceless", &[at.expr(ExprKind::Captured)]));
    out.push(at.stmt(StmtKind::FilterBlock { filter, body: this.body(tag)? }));
    Ok(())
}

pub fn filter<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let at = this.at(tag.span);
    let first = tag.arguments.first().ok_or_else(|| tag.misfit(None, "lower|cut:\" \""))?;
    let text = part(tag.content, (first.span.start - tag.content.span.start) as usize..tag.content.name.len());
    let filters = parse_filters(text).map_err(|rest| unreadable(text, rest))?;
    if let Some(refused) = filters.iter().find(|filter| matches!(filter.name.name, "escape" | "safe")) {
        let error = Error::new(refused.name.span, format!("the `filter` tag cannot apply `{}`", refused.name.name));
        this.report(error.with_help("use the `autoescape` tag"));
    }
    let output = at.intrinsic("markup", &[at.expr(ExprKind::Captured)]);
    let filter = this.arena.alloc(this.filtered(output, &filters, Missing::Empty)?);
    out.push(at.stmt(StmtKind::FilterBlock { filter, body: this.body(tag)? }));
    Ok(())
}
