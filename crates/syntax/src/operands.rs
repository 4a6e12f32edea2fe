//! The expressions that stand directly within another.

use std::iter::once;

use crate::ast::{Arguments, Expr, ExprKind};

impl<'a> Expr<'a> {
    /// Shows the direct operands to `visit`, in the order in which they are evaluated.
    pub fn for_each_operand(&self, mut visit: impl FnMut(&'a Expr<'a>)) {
        match self.kind {
            ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Captured | ExprKind::ReplacedBlock => {}
            ExprKind::Attribute { object: only, .. }
            | ExprKind::Sign(_, only)
            | ExprKind::Not(only)
            | ExprKind::Attempt { value: only, .. }
            | ExprKind::Lambda { body: only, .. } => visit(only),
            ExprKind::List(items)
            | ExprKind::Tuple(items)
            | ExprKind::Dict(items)
            | ExprKind::Concat(items)
            | ExprKind::And(items)
            | ExprKind::Or(items)
            | ExprKind::Intrinsic { arguments: items, .. } => items.iter().for_each(visit),
            ExprKind::Item { object, key } => [object, key].into_iter().for_each(visit),
            ExprKind::Slice { object, bounds } => once(object).chain(bounds).for_each(visit),
            ExprKind::Arithmetic { first, rest } => {
                once(first).chain(rest.iter().map(|(_, next)| next)).for_each(visit)
            }
            ExprKind::Compare { first, rest } => once(first).chain(rest.iter().map(|(_, next)| next)).for_each(visit),
            ExprKind::Conditional { test, then, otherwise } => {
                [test, then].into_iter().chain(otherwise).for_each(visit)
            }
            ExprKind::Call { callee, arguments } => once(callee).chain(arguments.values()).for_each(visit),
            ExprKind::Filter(applied) | ExprKind::Test(applied) => {
                once(&applied.input).chain(applied.arguments.values()).for_each(visit);
            }
        }
    }
}

impl<'a> Arguments<'a> {
    /// Every argument: by position, by name, then the two that are spread.
    pub fn values(&self) -> impl Iterator<Item = &'a Expr<'a>> + use<'a> {
        let keywords = self.keywords.iter().map(|(_, value)| value);
        self.positional.iter().chain(keywords).chain(self.spread).chain(self.spread_keywords)
    }
}
