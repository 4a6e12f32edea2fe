//! What a loop's body does with `loop`, which decides how the loop is compiled.

use stencast_syntax::ast::{Arguments, Body, Expr, ExprKind, For, Ident, StmtKind};

use super::walk::{self, Part};
use super::with_stack;

/// Methods of the builtin types that change nothing.
const READING_METHODS: [&str; 16] = [
    "capitalize",
    "count",
    "endswith",
    "format",
    "get",
    "items",
    "join",
    "keys",
    "lower",
    "lstrip",
    "replace",
    "rstrip",
    "split",
    "startswith",
    "strip",
    "upper",
];

#[derive(Default)]
pub(super) struct LoopUse<'a> {
    /// The loop has a `loop` variable.
    pub(super) mentioned: bool,
    /// `loop` must be a real value: it is passed on, or used in a way that registers cannot serve.
    pub(super) escapes: bool,
    /// The body asks about items that it has not reached.
    pub(super) looks_ahead: bool,
    pub(super) reads_previous: bool,
    /// The body may change data, or stop early, so the filter must not run before its turn.
    pub(super) has_effects: bool,
    /// Some rounds may not reach the end of the body.
    pub(super) leaves_rounds: bool,
    pub(super) assigns_loop: Option<Ident<'a>>,
    /// The body hands its locals to another template or to a block.
    passes_locals: bool,
    recursive: bool,
}

/// Where in the loop's body a statement is.
#[derive(Clone, Copy)]
struct Position {
    /// `loop` means an inner loop.
    shadowed: bool,
    /// In a function of its own, which cannot read the loop's registers.
    apart: bool,
}

pub(super) fn is_loop(expr: &Expr<'_>) -> bool {
    matches!(expr.kind, ExprKind::Name("loop"))
}

pub(super) fn only_positional(arguments: &Arguments<'_>) -> bool {
    arguments.keywords.is_empty() && arguments.spread.is_none() && arguments.spread_keywords.is_none()
}

impl<'a> LoopUse<'a> {
    pub(super) fn of(each: &For<'a>) -> LoopUse<'a> {
        let mut found = LoopUse { mentioned: each.recursive, recursive: each.recursive, ..LoopUse::default() };
        walk::targets(&each.target, Part::Assigned, &mut |part| {
            found.part(part, Position { shadowed: true, apart: false })
        });
        each.filter.iter().for_each(|filter| found.has_effects |= has_effects(filter));
        found.body(each.body, Position { shadowed: false, apart: false });
        found.escapes |= found.mentioned && found.passes_locals;
        found
    }

    fn body(&mut self, body: Body<'a>, position: Position) {
        for stmt in body {
            let mut inner = position;
            match stmt.kind {
                StmtKind::For(each) => {
                    // The filter may become a function, and so do the body and the `else` of a recursive loop.
                    each.filter.iter().for_each(|filter| self.expr(filter, Position { apart: true, ..position }));
                    self.expr(&each.items, position);
                    let apart = position.apart || each.recursive;
                    let leaves_rounds = self.leaves_rounds;
                    // An inner loop with no `loop` of its own hands this one's to its includes.
                    with_stack(|| self.body(each.body, Position { shadowed: true, apart }));
                    self.leaves_rounds = leaves_rounds;
                    with_stack(|| self.body(each.otherwise, Position { apart, ..position }));
                    continue;
                }
                StmtKind::Macro { .. } => inner.apart = true,
                StmtKind::CallBlock { call, .. } => {
                    inner.apart = true;
                    self.has_effects = true;
                    self.escapes |= walk::any_expr(call, &is_loop);
                }
                StmtKind::Break | StmtKind::Continue => {
                    self.leaves_rounds = true;
                    self.has_effects |= stmt.kind == StmtKind::Break;
                }
                StmtKind::IncludeOnly { .. } => self.has_effects = true,
                StmtKind::Block(block) => {
                    self.has_effects = true;
                    self.mentioned |= block.scoped;
                    self.passes_locals |= block.scoped;
                }
                StmtKind::Include { with_context, .. }
                | StmtKind::Import { with_context, .. }
                | StmtKind::FromImport { with_context, .. } => {
                    self.has_effects = true;
                    self.passes_locals |= with_context;
                }
                _ => {}
            }
            walk::parts(stmt, &mut |part| self.part(part, inner));
        }
    }

    fn part(&mut self, part: Part<'_, 'a>, position: Position) {
        match part {
            Part::Expr(expr) | Part::InnerExpr(expr) => self.expr(expr, position),
            Part::Branch(body) | Part::InnerBody(body) => with_stack(|| self.body(body, position)),
            Part::Assigned(variable) if variable.name == "loop" => self.assigns_loop = Some(variable),
            Part::Namespace(_) => self.has_effects = true,
            Part::Assigned(_) | Part::InnerVariable(_) => {}
        }
    }

    fn expr(&mut self, expr: &Expr<'a>, position: Position) {
        let in_registers = match expr.kind {
            ExprKind::Name("loop") => false,
            ExprKind::Lambda { body, .. } => {
                return with_stack(|| self.expr(body, Position { apart: true, ..position }));
            }
            ExprKind::Attribute { object, name } if is_loop(object) => self.attribute(name, position),
            ExprKind::Call { callee, arguments } if let Some(in_registers) = self.loop_call(callee, arguments) => {
                arguments.values().for_each(|argument| with_stack(|| self.expr(argument, position)));
                in_registers
            }
            _ => {
                self.has_effects |= is_effect(expr);
                return walk::operands(expr, &mut |operand| self.expr(operand, position));
            }
        };
        self.mentioned = true;
        self.escapes |= !position.shadowed && (position.apart || !in_registers);
    }

    /// Whether registers can serve `loop.name`.
    fn attribute(&mut self, name: &str, position: Position) -> bool {
        match name {
            "length" | "revindex" | "revindex0" | "last" | "nextitem" => self.looks_ahead |= !position.shadowed,
            "previtem" => self.reads_previous |= !position.shadowed,
            "index" | "index0" | "first" | "depth" | "depth0" => {}
            _ => return false,
        }
        true
    }

    /// For `loop(...)` and `loop.name(...)`, whether registers can serve the call.
    fn loop_call(&self, callee: &Expr<'a>, arguments: &Arguments<'a>) -> Option<bool> {
        let count = if only_positional(arguments) { arguments.positional.len() } else { 0 };
        match callee.kind {
            ExprKind::Name("loop") => Some(self.recursive && count == 1),
            ExprKind::Attribute { object, name } if is_loop(object) => Some(name == "cycle" && count > 0),
            _ => None,
        }
    }
}

pub(super) fn has_effects(expr: &Expr<'_>) -> bool {
    walk::any_expr(expr, &is_effect)
}

/// Whether the outermost operation of `expr` may change data.
fn is_effect(expr: &Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Call { callee: Expr { kind: ExprKind::Attribute { name, .. }, .. }, .. } => {
            !READING_METHODS.contains(name)
        }
        ExprKind::Call { .. } => true,
        _ => false,
    }
}
