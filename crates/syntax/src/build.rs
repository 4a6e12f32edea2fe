//! Short ways to make nodes of the AST, for the languages whose source does not spell them out.

use crate::ast::{Binding, Body, Branch, Comparison, Expr, ExprKind, For, Ident, Literal, Stmt, StmtKind, Target};
use crate::{Arena, Span};

/// Makes nodes that all have one span.
#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub arena: &'a Arena,
    pub span: Span,
}

impl<'a> Builder<'a> {
    pub fn slice<T: Copy>(self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn expr(self, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { kind, span: self.span }
    }

    pub fn literal(self, literal: Literal<'a>) -> Expr<'a> {
        self.expr(ExprKind::Literal(literal))
    }

    pub fn string(self, text: &'a str) -> Expr<'a> {
        self.literal(Literal::Str(text))
    }

    pub fn name(self, name: &'a str) -> Expr<'a> {
        self.expr(ExprKind::Name(name))
    }

    pub fn list(self, items: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::List(self.slice(items)))
    }

    pub fn tuple(self, items: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Tuple(self.slice(items)))
    }

    pub fn dict(self, keys_and_values: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Dict(self.slice(keys_and_values)))
    }

    pub fn attribute(self, object: Expr<'a>, name: &'a str) -> Expr<'a> {
        self.expr(ExprKind::Attribute { object: self.arena.alloc(object), name })
    }

    pub fn intrinsic(self, name: &'static str, arguments: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Intrinsic { name, arguments: self.slice(arguments) })
    }

    pub fn compare(self, left: Expr<'a>, comparison: Comparison, right: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Compare { first: self.arena.alloc(left), rest: self.slice(&[(comparison, right)]) })
    }

    pub fn not(self, operand: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Not(self.arena.alloc(operand)))
    }

    /// `value`, or `fallback` if that fails: in any way, or only because a variable is missing.
    pub fn attempt(self, value: Expr<'a>, fallback: Literal<'a>, only_undefined: bool) -> Expr<'a> {
        self.expr(ExprKind::Attempt {
            value: self.arena.alloc(value),
            fallback: self.arena.alloc(fallback),
            only_undefined,
        })
    }

    pub fn ident(self, name: &'a str) -> Ident<'a> {
        Ident { name, span: self.span }
    }

    pub fn binding(self, name: &'a str, value: Expr<'a>) -> Binding<'a> {
        Binding { target: Target::Name(self.ident(name)), value }
    }

    pub fn stmt(self, kind: StmtKind<'a>) -> Stmt<'a> {
        Stmt { kind, span: self.span }
    }

    pub fn print(self, value: Expr<'a>) -> Stmt<'a> {
        self.stmt(StmtKind::Print(self.arena.alloc(value)))
    }

    pub fn run(self, effect: Expr<'a>) -> Stmt<'a> {
        self.stmt(StmtKind::Do(self.arena.alloc(effect)))
    }

    pub fn set(self, name: &'a str, value: Expr<'a>) -> Stmt<'a> {
        self.stmt(StmtKind::Set(self.arena.alloc(self.binding(name, value))))
    }

    pub fn reassign(self, name: &'a str, value: Expr<'a>) -> Stmt<'a> {
        self.stmt(StmtKind::Reassign(self.arena.alloc(self.binding(name, value))))
    }

    pub fn with(self, bindings: &[Binding<'a>], body: &[Stmt<'a>]) -> Stmt<'a> {
        self.stmt(StmtKind::With { bindings: self.slice(bindings), body: self.slice(body) })
    }

    pub fn choice(self, branches: &[Branch<'a>], otherwise: Body<'a>) -> Stmt<'a> {
        self.stmt(StmtKind::If { branches: self.slice(branches), otherwise })
    }

    pub fn for_each(self, target: Target<'a>, items: Expr<'a>, body: Body<'a>, otherwise: Body<'a>) -> Stmt<'a> {
        let each = For { target, items, filter: None, recursive: false, body, otherwise };
        self.stmt(StmtKind::For(self.arena.alloc(each)))
    }

    pub fn autoescape(self, enabled: Expr<'a>, body: Body<'a>) -> Stmt<'a> {
        self.stmt(StmtKind::Autoescape { enabled: self.arena.alloc(enabled), body })
    }
}
