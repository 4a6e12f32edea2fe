//! Arrays, objects and their actions.
//!
//! A value without actions or assertions is one expression. Any other is built by statements that add to a list: the
//! elements of an array, or the keys and values of an object.

use std::collections::HashSet;

use super::{Lowering, Statements};
use crate::ast::{Branch, Expr, ExprKind, Stmt, Target};
use crate::depth::with_stack;
use crate::json::nodes::SCOPE;
use crate::json::strings::Action;
use crate::json::{Content, Document, Member, Text};
use crate::{Error, Span};

/// A list that is being built.
struct OpenList<'a> {
    /// The variable that holds the list.
    variable: Expr<'a>,
    /// What follows the statements so far. It is added when the next statement needs it to be.
    pending: Vec<Expr<'a>>,
    statements: Statements<'a>,
}

impl<'a> Lowering<'_, 'a> {
    /// The expansion of `value`. It must be evaluated right after the statements that this adds to `out`.
    pub(super) fn value(&mut self, value: &Document<'a>, out: &mut Statements<'a>) -> Expr<'a> {
        let (at, span) = (self.nodes.at(value.span), value.span);
        match value.content {
            Content::Scalar(scalar) => at.literal(scalar),
            Content::String(text) => self.recover(self.expressions.interpolate(text)),
            Content::Array(elements) => self.build(span, out, |this, list| {
                elements.iter().for_each(|element| this.element(element, list));
            }),
            Content::Object(members) => {
                let parts = self.build(span, out, |this, list| this.members(members, list));
                match parts.kind {
                    ExprKind::List(parts) if has_distinct_plain_keys(members) => at.dict(parts),
                    _ => at.intrinsic("object", &[parts]),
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
        let at = self.nodes.at(span);
        let name = self.local("base");
        out.push(at.set(name, base));
        let base = at.name(name);
        let additions = self.build(span, out, |this, list| {
            for member @ Member { key, value } in members {
                if key.has_expressions() || is_annotation(member) {
                    this.members(std::slice::from_ref(member), list);
                    continue;
                }
                let (at, name) = (this.nodes.at(key.span), this.nodes.own_text(key.value, key.span));
                this.flush(list);
                let expanded = match value.content {
                    Content::Object(inner) => {
                        let beneath = at.intrinsic("object_beneath", &[base, name]);
                        this.overlay(beneath, inner, value.span, &mut list.statements)
                    }
                    _ => this.value(value, &mut list.statements),
                };
                let is_array = matches!(value.content, Content::Array(_));
                let intrinsic = if is_array { "join_over" } else { "put_over" };
                list.statements.push(at.run(at.intrinsic(intrinsic, &[base, list.variable, name, expanded])));
            }
        });
        at.intrinsic("object_over", &[base, additions])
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
        fill: impl FnOnce(&mut Self, &mut OpenList<'a>),
    ) -> Expr<'a> {
        let (at, name) = (self.nodes.at(span), self.local("list"));
        let mut list = OpenList { variable: at.name(name), pending: Vec::new(), statements: Vec::new() };
        self.depth += 1;
        with_stack(|| fill(self, &mut list));
        self.depth -= 1;
        if list.statements.is_empty() {
            return at.list(&list.pending);
        }
        self.flush(&mut list);
        out.push(at.set(name, at.list(&[])));
        out.append(&mut list.statements);
        list.variable
    }

    fn flush(&self, list: &mut OpenList<'a>) {
        // Arguments take registers, so a long run is added in pieces.
        const MOST_AT_ONCE: usize = 32;
        for piece in std::mem::take(&mut list.pending).chunks(MOST_AT_ONCE) {
            let at = self.nodes.at(piece[0].span);
            list.statements.push(at.run(at.intrinsic("push", &[&[list.variable], piece].concat())));
        }
    }

    fn add_statements(&self, statements: &[Stmt<'a>], list: &mut OpenList<'a>) {
        if !statements.is_empty() {
            self.flush(list);
            list.statements.extend(statements);
        }
    }

    fn add_value(&mut self, value: &Document<'a>, list: &mut OpenList<'a>) {
        let mut statements = Vec::new();
        let expanded = self.value(value, &mut statements);
        self.add_statements(&statements, list);
        list.pending.push(expanded);
    }

    fn element(&mut self, element: &Document<'a>, list: &mut OpenList<'a>) {
        match element.content {
            Content::String(text) if text.has_expressions() => {
                let expanded = self.recover(self.expressions.interpolate(text));
                let at = self.nodes.at(text.span);
                self.add_statements(&[at.run(at.intrinsic("splice", &[list.variable, expanded]))], list);
            }
            Content::Object(members) if stands_for_its_bodies(members) => {
                for member in members {
                    if is_annotation(member) {
                        self.annotation(member, list);
                    } else {
                        self.action(member.key, list, |this, list| this.element(&member.value, list));
                    }
                }
            }
            _ => self.add_value(element, list),
        }
    }

    fn members(&mut self, members: &[Member<'a>], list: &mut OpenList<'a>) {
        for member @ &Member { key, value } in members {
            if is_annotation(member) {
                self.annotation(member, list);
            } else if !key.is_action() {
                let name = self.recover(self.expressions.interpolate(key));
                list.pending.push(if key.has_expressions() {
                    self.nodes.at(key.span).intrinsic("text", &[name])
                } else {
                    name
                });
                self.add_value(&value, list);
            } else if let Content::Object(body) = value.content {
                self.action(key, list, |this, list| this.members(body, list));
            } else {
                self.report(Error::new(value.span, "in an object, the body of an action must be an object"));
            }
        }
    }

    fn annotation(&mut self, member: &Member<'a>, list: &mut OpenList<'a>) {
        if member.key.value.eq_ignore_ascii_case("$assert") {
            let mut statements = Vec::new();
            self.assertions(&member.value, &mut statements);
            self.add_statements(&statements, list);
        }
    }

    /// Adds what `fill` describes as often as the action `key` says.
    fn action(&mut self, key: Text<'a>, list: &mut OpenList<'a>, fill: impl FnOnce(&mut Self, &mut OpenList<'a>)) {
        let action = self.expressions.action(key).map_err(|error| self.report(error));
        let mut body = OpenList { variable: list.variable, pending: Vec::new(), statements: Vec::new() };
        with_stack(|| fill(self, &mut body));
        self.flush(&mut body);
        let statement = match action {
            Ok(Action::If(test)) => {
                let at = self.nodes.at(test.span);
                at.choice(&[Branch { test: self.nodes.truth(test), body: at.slice(&body.statements) }], &[])
            }
            Ok(Action::Each { items, element, index }) => self.each(items, [element, index], &body.statements),
            Err(()) => return,
        };
        self.add_statements(&[statement], list);
    }

    fn each(&self, items: Expr<'a>, names: [&'a str; 2], body: &[Stmt<'a>]) -> Stmt<'a> {
        const ELEMENT: &str = "json element";
        let at = self.nodes.at(items.span);
        let [element_name, index_name] = names.map(|name| at.string(name));
        let (element, index) = (at.name(ELEMENT), at.attribute(at.name("loop"), "index0"));
        // A scope is a tuple: the scope around it, an object whose members are variables, then names with values.
        let scope = at.tuple(&[at.name(SCOPE), element, element_name, element, index_name, index]);
        let round = at.slice(&[at.with(&[at.binding(SCOPE, scope)], body)]);
        at.for_each(Target::Name(at.ident(ELEMENT)), at.intrinsic("elements", &[items]), round, &[])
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
