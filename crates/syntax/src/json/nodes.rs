//! Short ways to make the nodes of the shared tree.

use crate::ast::{Binding, Branch, Expr, ExprKind, Ident, Literal, Stmt, StmtKind, Target};
use crate::{Arena, Span};

/// The variable that holds the template's variables. Any member of a loop's element can hide any name, so names are
/// resolved when they are reached. Like the other variables of the generated code, it has a name that none can write.
pub const SCOPE: &str = "json scope";

#[derive(Clone, Copy)]
pub struct Nodes<'a>(pub &'a Arena);

pub fn literal(value: Literal<'_>, span: Span) -> Expr<'_> {
    Expr { kind: ExprKind::Literal(value), span }
}

/// A string of the template's own. It is marked safe, which tells it from the strings of the data.
pub fn string(text: &str, span: Span) -> Expr<'_> {
    literal(Literal::SafeStr(text), span)
}

pub fn variable(name: &str, span: Span) -> Expr<'_> {
    Expr { kind: ExprKind::Name(name), span }
}

impl<'a> Nodes<'a> {
    pub fn one<T>(self, node: T) -> &'a T {
        self.0.alloc(node)
    }

    pub fn many<T: Copy>(self, nodes: &[T]) -> &'a [T] {
        self.0.alloc_slice_copy(nodes)
    }

    pub fn call(self, name: &'static str, arguments: &[Expr<'a>], span: Span) -> Expr<'a> {
        Expr { kind: ExprKind::Intrinsic { name, arguments: self.many(arguments) }, span }
    }

    pub fn list(self, items: &[Expr<'a>], span: Span) -> Expr<'a> {
        Expr { kind: ExprKind::List(self.many(items)), span }
    }

    pub fn tuple(self, items: &[Expr<'a>], span: Span) -> Expr<'a> {
        Expr { kind: ExprKind::Tuple(self.many(items)), span }
    }

    pub fn dict(self, keys_and_values: &[Expr<'a>], span: Span) -> Expr<'a> {
        Expr { kind: ExprKind::Dict(self.many(keys_and_values)), span }
    }

    /// Whether `value` is truthy, as a boolean that the jumps can take.
    pub fn truth(self, value: Expr<'a>) -> Expr<'a> {
        match value.kind {
            ExprKind::Not(_) | ExprKind::And(_) | ExprKind::Or(_) | ExprKind::Literal(Literal::Bool(_)) => value,
            _ => self.call("truth", &[value], value.span),
        }
    }

    /// Calls an intrinsic for its effect.
    pub fn run(self, name: &'static str, arguments: &[Expr<'a>], span: Span) -> Stmt<'a> {
        Stmt { kind: StmtKind::Do(self.one(self.call(name, arguments, span))), span }
    }

    pub fn set(self, name: &'a str, value: Expr<'a>) -> Stmt<'a> {
        Stmt { kind: StmtKind::Set(self.one(binding(name, value))), span: value.span }
    }

    pub fn with(self, name: &'a str, value: Expr<'a>, body: &[Stmt<'a>]) -> Stmt<'a> {
        let kind = StmtKind::With { bindings: self.many(&[binding(name, value)]), body: self.many(body) };
        Stmt { kind, span: value.span }
    }

    pub fn branch(self, test: Expr<'a>, body: &[Stmt<'a>], otherwise: &[Stmt<'a>]) -> Stmt<'a> {
        let branches = self.many(&[Branch { test, body: self.many(body) }]);
        Stmt { kind: StmtKind::If { branches, otherwise: self.many(otherwise) }, span: test.span }
    }

    pub fn for_each(self, name: &'a str, items: Expr<'a>, body: &[Stmt<'a>]) -> Stmt<'a> {
        let (target, body) = (Target::Name(Ident { name, span: items.span }), self.many(body));
        let each = crate::ast::For { target, items, filter: None, recursive: false, body, otherwise: &[] };
        Stmt { kind: StmtKind::For(self.one(each)), span: items.span }
    }
}

fn binding<'a>(name: &'a str, value: Expr<'a>) -> Binding<'a> {
    Binding { target: Target::Name(Ident { name, span: value.span }), value }
}
