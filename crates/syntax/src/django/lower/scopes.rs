//! Django's stack of variables, on the compiler's static scopes.
//!
//! `as name` writes to the innermost template, block, `with` or `for`, wherever in it the tag stands. So such a scope
//! starts by making its own copy of each of those variables, and the tag reassigns the copy.

use std::collections::BTreeSet;

use super::{ESCAPING, Lowering, Result};
use crate::Span;
use crate::ast::{Body, Expr, Ident, Stmt};

pub struct Scope<'a> {
    pub kind: ScopeKind<'a>,
    /// The variables that its tag binds.
    bound: BTreeSet<&'a str>,
    /// The variables that `as` assigns in it.
    assigned: BTreeSet<&'a str>,
    /// The variables that a cycle assigns in it or further in. A cycle writes to the scope that has the variable.
    cycled: BTreeSet<&'a str>,
}

#[derive(Clone, Copy)]
pub enum ScopeKind<'a> {
    Template,
    Block(&'a str),
    Loop(LoopNeeds),
    /// The loop of a `regroup` tag, which has no `forloop`.
    HiddenLoop,
    Plain,
}

/// What a loop's body needs beyond the counters that are in registers.
#[derive(Clone, Copy, Default)]
pub struct LoopNeeds {
    pub dict: bool,
    pub notes: bool,
}

impl ScopeKind<'_> {
    /// Whether the scopes around it are only known during the render.
    fn is_outermost(self) -> bool {
        matches!(self, ScopeKind::Template | ScopeKind::Block(_))
    }
}

/// The name under which the compiler knows a variable. Some names mean something else to it, and the constants must
/// not count as variables that the host has to give.
pub fn local_name(name: &str) -> &str {
    match name {
        "True" => "<variable True>",
        "False" => "<variable False>",
        "None" => "<variable None>",
        "loop" => "<variable loop>",
        "self" => "<variable self>",
        "super" => "<variable super>",
        _ => name,
    }
}

impl<'a> Lowering<'a, '_> {
    /// Runs `lower` in a new scope, which must then be closed.
    pub(super) fn in_scope<T>(
        &mut self,
        kind: ScopeKind<'a>,
        bound: impl IntoIterator<Item = &'a str>,
        lower: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Scope<'a>)> {
        let bound = bound.into_iter().map(local_name).collect();
        self.scopes.push(Scope { kind, bound, assigned: BTreeSet::new(), cycled: BTreeSet::new() });
        let lowered = lower(self)?;
        Ok((lowered, self.scopes.remove(self.scopes.len() - 1)))
    }

    /// `body`, with what its scope must do before and after it.
    pub(super) fn close_scope(&mut self, mut scope: Scope<'a>, body: Body<'a>, span: Span) -> Result<Body<'a>> {
        let at = self.at(span);
        if scope.kind.is_outermost() {
            scope.assigned.append(&mut scope.cycled);
        }
        let own = scope.assigned.difference(&scope.bound);
        let mut bindings: Vec<_> = own.map(|name| at.binding(name, at.name(name))).collect();
        let mut endings = Vec::new();
        for &name in scope.cycled.iter().filter(|&name| !scope.assigned.contains(name) && !scope.bound.contains(name)) {
            self.cycles.count_repetitions(1, span)?;
            let before = self.arena.alloc_str(&format!("<before {name}>"));
            bindings.push(at.binding(before, at.name(name)));
            endings.push(at.reassign(name, at.intrinsic("leave_scope", &[at.name(before), at.name(name)])));
            self.note_cycled(name);
        }
        let body = if bindings.is_empty() { body } else { at.slice(&[at.with(&bindings, &[body, &endings].concat())]) };
        if !scope.kind.is_outermost() {
            return Ok(body);
        }
        // An `autoescape` tag reaches into the templates and blocks that run within it.
        Ok(at.slice(&[at.autoescape(at.intrinsic("escaping", &[at.name(ESCAPING)]), body)]))
    }

    /// `as name`
    pub(super) fn assign(&mut self, name: Ident<'a>, value: Expr<'a>) -> Stmt<'a> {
        let local = local_name(name.name);
        if let Some(scope) = self.scopes.last_mut() {
            scope.assigned.insert(local);
        }
        self.at(name.span).reassign(local, value)
    }

    pub(super) fn note_cycled(&mut self, local: &'a str) {
        if let Some(scope) = self.scopes.last_mut() {
            scope.cycled.insert(local);
        }
    }

    /// The scopes that are known to lie around this place, innermost first, up to one that has the variable `name`.
    pub(super) fn scopes_without(&mut self, name: &str) -> impl Iterator<Item = &mut ScopeKind<'a>> {
        let outermost = self.scopes.iter().rposition(|scope| scope.kind.is_outermost()).unwrap_or(0);
        let lacks = move |scope: &&mut Scope| !scope.bound.contains(name) && !scope.assigned.contains(name);
        self.scopes[outermost..].iter_mut().rev().take_while(lacks).map(|scope| &mut scope.kind)
    }

    /// What the loop that `forloop` means here needs, if that loop is known.
    pub(super) fn innermost_loop(&mut self) -> Option<&mut LoopNeeds> {
        self.scopes_without("forloop")
            .find_map(|kind| if let ScopeKind::Loop(needs) = kind { Some(needs) } else { None })
    }

    /// Notes that another template or a block will see the local variables.
    pub(super) fn expose_loop(&mut self) {
        if let Some(needs) = self.innermost_loop() {
            *needs = LoopNeeds { dict: true, notes: true };
        }
    }
}
