//! The top level, and the tags that involve other templates: `extends`, `block` and `include`.

use std::collections::HashMap;

use super::scopes::ScopeKind;
use super::values::Missing;
use super::{ESCAPING, Lowering, Result, Statements, TEMPLATE_NOTES, Tag};
use crate::ast::{Block, Body, Expr, ExprKind, Ident, Literal, StmtKind};
use crate::django::grammar::tags;
use crate::django::resolve_relative_name;
use crate::error::quote;
use crate::{Error, Span};

#[derive(Default)]
pub struct Blocks<'a> {
    places: HashMap<&'a str, Span>,
    /// The template up to its `extends` tag and with it, if it has one.
    up_to_extends: Option<Statements<'a>>,
    /// The blocks that stand in no other block.
    outermost: Statements<'a>,
}

impl<'a> Lowering<'a, '_> {
    pub fn top_level(&mut self) -> Result<Body<'a>> {
        let at = self.at(Span::default());
        let ((statements, stray), scope) = self.in_scope(ScopeKind::Template, [], Self::statements)?;
        if let Some(Tag { name, span, .. }) = stray {
            return Err(Error::new(span, format!("`{}` belongs to no tag that is open here", name.name)).into());
        }
        // After `extends` only the blocks count, whatever tags stand around them.
        if let Some(start) = &self.blocks.up_to_extends {
            return Ok(at.slice(&[&start[..], &self.blocks.outermost].concat()));
        }
        let body = self.close_scope(scope, at.slice(&statements), at.span)?;
        let notes = at.binding(TEMPLATE_NOTES, at.dict(&[]));
        Ok(if self.needs_notes { at.slice(&[at.with(&[notes], body)]) } else { body })
    }

    /// The name of another template. One that is spelled out is relative to this template's if it starts with a dot.
    fn template_name(&mut self, word: Ident<'a>) -> Result<Expr<'a>> {
        let value = self.value(word, Missing::Empty)?;
        let ExprKind::Literal(Literal::SafeStr(name)) = value.kind else { return Ok(value) };
        let resolved = resolve_relative_name(self.template_name, name).map_err(|cause| Error::new(word.span, cause))?;
        Ok(self.at(word.span).string(resolved.map_or(name, |resolved| self.arena.alloc_str(&resolved))))
    }
}

pub fn extends<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    if !std::mem::take(&mut this.at_start) {
        return Err(Error::new(tag.span, "`extends` must be the first tag in a template").into());
    }
    let name = this.template_name(tag.parse(tags::word(), "\"base.html\"")?)?;
    let at = this.at(name.span);
    let parent = match name.kind {
        ExprKind::Literal(Literal::Str(parent)) if !parent.is_empty() && parent != this.template_name => name,
        _ => at.intrinsic("parent_name", &[name, at.string(this.template_name)]),
    };
    out.push(this.at(tag.span).stmt(StmtKind::Extends(this.arena.alloc(parent))));
    this.blocks.up_to_extends = Some(std::mem::take(out));
    Ok(())
}

pub fn block<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let name = tag.parse(tags::word(), "name")?;
    if let Some(first) = this.blocks.places.insert(name.name, name.span) {
        let error = Error::new(name.span, format!("the block {} is defined twice", quote(name.name)));
        this.report(Error { related: Some((first, "first defined here".into())), ..error });
    }
    this.needs_notes = true;
    this.expose_loop();
    let ((body, end), scope) = this.in_scope(ScopeKind::Block(name.name), [], |this| this.part(tag, &[]))?;
    if !end.arguments.is_empty() && end.content.name.strip_prefix("endblock ") != Some(name.name) {
        let error = Error::new(end.span, format!("this `endblock` does not name the block {}", quote(name.name)));
        this.report(Error { related: tag.place(), ..error });
    }
    let body = this.close_scope(scope, body, tag.span)?;
    let block = this.arena.alloc(Block { name, scoped: true, required: false, body });
    let statement = this.at(tag.span).stmt(StmtKind::Block(block));
    if !this.scopes.iter().any(|scope| matches!(scope.kind, ScopeKind::Block(_))) {
        this.blocks.outermost.push(statement);
    }
    out.push(statement);
    Ok(())
}

pub fn include<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    const NAMES: &str = "<template names>";
    let (word, settings) = tag.parse(tags::include(), "\"name.html\" with key=value only")?;
    this.check_settings(&settings);
    let at = this.at(word.span);
    let mut template = this.template_name(word)?;
    let is_spelled_out = matches!(template.kind, ExprKind::Literal(Literal::Str(_)));
    if !is_spelled_out {
        template = at.intrinsic("included_names", &[template, at.string(this.template_name)]);
    }
    if settings.has("only") {
        let mut variables = this.variables(settings.assignments("with"))?;
        variables.push((at.ident(ESCAPING), at.name(ESCAPING)));
        let include = StmtKind::IncludeOnly { template: this.arena.alloc(template), variables: at.slice(&variables) };
        out.push(this.at(tag.span).stmt(include));
        return Ok(());
    }
    let mut bindings = this.bindings(settings.assignments("with"))?;
    this.expose_loop();
    // The name must not see the variables that are bound for the included template.
    if !is_spelled_out && !bindings.is_empty() {
        bindings.insert(0, at.binding(NAMES, std::mem::replace(&mut template, at.name(NAMES))));
    }
    let include = StmtKind::Include { template: this.arena.alloc(template), ignore_missing: false, with_context: true };
    out.push(at.with(&bindings, &[this.at(tag.span).stmt(include)]));
    Ok(())
}
