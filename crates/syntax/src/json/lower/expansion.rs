//! Arrays, objects and their actions.
//!
//! A value without actions or assertions is one expression. Any other is built by statements that add to a list: the
//! elements of an array, or the keys and values of an object.

use std::collections::HashSet;

use super::{Lowering, Statements};
use crate::ast::{Expr, ExprKind, Stmt};
use crate::depth::with_stack;
use crate::json::nodes::{SCOPE, literal, string, variable};
use crate::json::strings::Action;
use crate::json::{Content, Document, Member, Text};
use crate::{Error, Span};

/// A list that is being built.
struct Builder<'a> {
    /// The variable that holds the list.
    list: Expr<'a>,
    /// What follows the statements so far. It is added when the next statement needs it to be.
    pending: Vec<Expr<'a>>,
    statements: Statements<'a>,
}

impl<'a> Lowering<'_, 'a> {
    /// The expansion of `value`. It must be evaluated right after the statements that this adds to `out`.
    pub(super) fn value(&mut self, value: &Document<'a>, out: &mut Statements<'a>) -> Expr<'a> {
        let (nodes, span) = (self.nodes, value.span);
        match value.content {
            Content::Scalar(scalar) => literal(scalar, span),
            Content::String(text) => self.recover(self.expressions.interpolate(text)),
            Content::Array(elements) => self.build(span, out, |this, builder| {
                elements.iter().for_each(|element| this.element(element, builder));
            }),
            Content::Object(members) => {
                let parts = self.build(span, out, |this, builder| this.members(members, builder));
                match parts.kind {
                    ExprKind::List(parts) if has_distinct_plain_keys(members) => nodes.dict(parts, span),
                    _ => nodes.call("object", &[parts], span),
                }
            }
        }
    }

    /// The expansion of `members` after they are merged, as written, into the object `base`.
    pub(super) fn overlay(
        &mut self,
        base: Expr<'a>,
        members: &[Member<'a>],
        span: Span,
        out: &mut Statements<'a>,
    ) -> Expr<'a> {
        let nodes = self.nodes;
        let name = self.local("base");
        out.push(nodes.set(name, base));
        let base = variable(name, span);
        let additions = self.build(span, out, |this, builder| {
            for member @ Member { key, value } in members {
                if key.has_expressions() || is_annotation(member) {
                    this.members(std::slice::from_ref(member), builder);
                    continue;
                }
                let name = string(key.value, key.span);
                this.flush(builder);
                let expanded = match value.content {
                    Content::Object(inner) => {
                        let beneath = nodes.call("object_beneath", &[base, name], key.span);
                        this.overlay(beneath, inner, value.span, &mut builder.statements)
                    }
                    _ => this.value(value, &mut builder.statements),
                };
                let is_array = matches!(value.content, Content::Array(_));
                let intrinsic = if is_array { "join_over" } else { "put_over" };
                builder.statements.push(nodes.run(intrinsic, &[base, builder.list, name, expanded], key.span));
            }
        });
        nodes.call("object_over", &[base, additions], span)
    }

    /// A variable that no array or object around the current one uses.
    fn local(&self, purpose: &str) -> &'a str {
        self.nodes.0.alloc_str(&format!("json {purpose} {}", self.depth))
    }

    /// The list that `fill` describes.
    fn build(
        &mut self,
        span: Span,
        out: &mut Statements<'a>,
        fill: impl FnOnce(&mut Self, &mut Builder<'a>),
    ) -> Expr<'a> {
        let name = self.local("list");
        let mut builder = Builder { list: variable(name, span), pending: Vec::new(), statements: Vec::new() };
        self.depth += 1;
        with_stack(|| fill(self, &mut builder));
        self.depth -= 1;
        if builder.statements.is_empty() {
            return self.nodes.list(&builder.pending, span);
        }
        self.flush(&mut builder);
        out.push(self.nodes.set(name, self.nodes.list(&[], span)));
        out.append(&mut builder.statements);
        builder.list
    }

    fn flush(&self, builder: &mut Builder<'a>) {
        // Arguments take registers, so a long run is added in pieces.
        const MOST_AT_ONCE: usize = 32;
        for piece in std::mem::take(&mut builder.pending).chunks(MOST_AT_ONCE) {
            let arguments = [&[builder.list], piece].concat();
            builder.statements.push(self.nodes.run("push", &arguments, piece[0].span));
        }
    }

    fn add_statements(&self, statements: &[Stmt<'a>], builder: &mut Builder<'a>) {
        if !statements.is_empty() {
            self.flush(builder);
            builder.statements.extend(statements);
        }
    }

    fn add_value(&mut self, value: &Document<'a>, builder: &mut Builder<'a>) {
        let mut statements = Vec::new();
        let expanded = self.value(value, &mut statements);
        self.add_statements(&statements, builder);
        builder.pending.push(expanded);
    }

    fn element(&mut self, element: &Document<'a>, builder: &mut Builder<'a>) {
        match element.content {
            Content::String(text) if text.has_expressions() => {
                let expanded = self.recover(self.expressions.interpolate(text));
                self.add_statements(&[self.nodes.run("splice", &[builder.list, expanded], text.span)], builder);
            }
            Content::Object(members) if stands_for_its_bodies(members) => {
                for member in members {
                    if is_annotation(member) {
                        self.annotation(member, builder);
                    } else {
                        self.action(member.key, builder, |this, builder| this.element(&member.value, builder));
                    }
                }
            }
            _ => self.add_value(element, builder),
        }
    }

    fn members(&mut self, members: &[Member<'a>], builder: &mut Builder<'a>) {
        for member @ &Member { key, value } in members {
            if is_annotation(member) {
                self.annotation(member, builder);
            } else if !key.is_action() {
                let name = self.recover(self.expressions.interpolate(key));
                builder.pending.push(if key.has_expressions() {
                    self.nodes.call("text", &[name], key.span)
                } else {
                    name
                });
                self.add_value(&value, builder);
            } else if let Content::Object(body) = value.content {
                self.action(key, builder, |this, builder| this.members(body, builder));
            } else {
                self.report(Error::new(value.span, "in an object, the body of an action must be an object"));
            }
        }
    }

    fn annotation(&mut self, member: &Member<'a>, builder: &mut Builder<'a>) {
        if member.key.value.eq_ignore_ascii_case("$assert") {
            let mut statements = Vec::new();
            self.assertions(&member.value, &mut statements);
            self.add_statements(&statements, builder);
        }
    }

    /// Adds what `fill` describes as often as the action `key` says.
    fn action(&mut self, key: Text<'a>, builder: &mut Builder<'a>, fill: impl FnOnce(&mut Self, &mut Builder<'a>)) {
        let action = self.expressions.action(key).map_err(|error| self.report(error));
        let mut body = Builder { list: builder.list, pending: Vec::new(), statements: Vec::new() };
        with_stack(|| fill(self, &mut body));
        self.flush(&mut body);
        let statement = match action {
            Ok(Action::If(test)) => self.nodes.branch(self.nodes.truth(test), &body.statements, &[]),
            Ok(Action::Each { items, element, index }) => self.each(items, [element, index], &body.statements),
            Err(()) => return,
        };
        self.add_statements(&[statement], builder);
    }

    fn each(&self, items: Expr<'a>, names: [&'a str; 2], body: &[Stmt<'a>]) -> Stmt<'a> {
        const ELEMENT: &str = "json element";
        let (nodes, span) = (self.nodes, items.span);
        let [element_name, index_name] = names.map(|name| string(name, span));
        let element = variable(ELEMENT, span);
        let index = ExprKind::Attribute { object: nodes.one(variable("loop", span)), name: "index0" };
        // A scope is a tuple: the scope around it, an object whose members are variables, then names with values.
        let scope = [variable(SCOPE, span), element, element_name, element, index_name, Expr { kind: index, span }];
        let round = nodes.with(SCOPE, nodes.tuple(&scope, span), body);
        nodes.for_each(ELEMENT, nodes.call("elements", &[items], span), &[round])
    }
}

fn is_annotation(member: &Member) -> bool {
    ["$comment", "$assert"].iter().any(|name| member.key.value.eq_ignore_ascii_case(name))
}

/// Whether an object in an array has one action and no other member, or nothing but annotations.
fn stands_for_its_bodies(members: &[Member]) -> bool {
    let mut counted = members.iter().filter(|member| !is_annotation(member));
    match (counted.next(), counted.next()) {
        (None, _) => !members.is_empty(),
        (Some(only), None) => only.key.is_action(),
        _ => false,
    }
}

/// Whether no two members can need merging.
fn has_distinct_plain_keys(members: &[Member]) -> bool {
    let mut seen = HashSet::new();
    let mut keys = members.iter().filter(|member| !is_annotation(member)).map(|member| member.key);
    keys.all(|key| !key.has_expressions() && !key.value.starts_with('^') && seen.insert(key.value))
}
