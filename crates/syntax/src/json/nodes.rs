//! The nodes that only JSON templates need.

use crate::ast::{Expr, ExprKind, Literal};
use crate::build::Builder;
use crate::{Arena, Span};

/// The variable that holds the template's variables. Any member of a loop's element can hide any name, so names are
/// resolved when they are reached. Like the other variables of the generated code, it has a name that none can write.
pub const SCOPE: &str = "json scope";

/// The intrinsics that always yield a boolean.
const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];

#[derive(Clone, Copy)]
pub struct Nodes<'a>(pub &'a Arena);

impl<'a> Nodes<'a> {
    pub fn at(self, span: Span) -> Builder<'a> {
        Builder { arena: self.0, span }
    }

    /// A string of the template's own. It is marked safe, which tells it from the strings of the data.
    pub fn own_text(self, text: &'a str, span: Span) -> Expr<'a> {
        self.at(span).literal(Literal::SafeStr(text))
    }

    /// Whether `value` is truthy, as a boolean that the jumps can take.
    pub fn truth(self, value: Expr<'a>) -> Expr<'a> {
        match value.kind {
            ExprKind::Not(_) | ExprKind::And(_) | ExprKind::Or(_) | ExprKind::Literal(Literal::Bool(_)) => value,
            ExprKind::Intrinsic { name, .. } if COMPARISONS.contains(&name) => value,
            _ => self.at(value.span).intrinsic("truth", &[value]),
        }
    }

    /// A function of one scope, which yields `body`.
    pub fn function_of_scope(self, body: Expr<'a>, span: Span) -> Expr<'a> {
        let at = self.at(span);
        at.expr(ExprKind::Lambda { parameters: at.slice(&[at.ident(SCOPE)]), body: self.0.alloc(body) })
    }
}
