//! What every language needs to keep deep source from overflowing the stack.

use crate::ast::{Arguments, Expr, ExprKind};
use crate::{Error, Span};

/// Runs one level of a recursion, on a new stack if this one is nearly used up.
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    // One level of a grammar takes about 25 KiB in a debug build.
    const ROOM_FOR_ONE_LEVEL: usize = 128 << 10;
    const NEW_STACK: usize = 2 << 20;
    stacker::maybe_grow(ROOM_FOR_ONE_LEVEL, NEW_STACK, level)
}

pub fn too_deep(span: Span, max_nesting: usize) -> Error {
    let message = format!("this is nested deeper than the limit of {max_nesting} levels, which `max_nesting` raises");
    Error::limit(span, message)
}

/// Whether expressions with operands are nested more than `levels` deep in `root`.
pub fn is_deeper(root: &Expr, levels: usize) -> bool {
    let mut level = vec![root];
    for _ in 0..=levels {
        let mut next = Vec::new();
        level.into_iter().for_each(|expr| add_operands(expr, &mut next));
        if next.is_empty() {
            return false;
        }
        level = next;
    }
    true
}

fn add_operands<'a>(expr: &Expr<'a>, operands: &mut Vec<&'a Expr<'a>>) {
    match expr.kind {
        ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Captured | ExprKind::ReplacedBlock => {}
        ExprKind::Attempt { value, .. } => operands.push(value),
        ExprKind::List(items)
        | ExprKind::Tuple(items)
        | ExprKind::Dict(items)
        | ExprKind::Concat(items)
        | ExprKind::And(items)
        | ExprKind::Or(items)
        | ExprKind::Intrinsic { arguments: items, .. } => operands.extend(items),
        ExprKind::Attribute { object: only, .. } | ExprKind::Sign(_, only) | ExprKind::Not(only) => operands.push(only),
        ExprKind::Lambda { body, .. } => operands.push(body),
        ExprKind::Item { object, key } => operands.extend([object, key]),
        ExprKind::Slice { object, bounds } => operands.extend(bounds.iter().chain([object])),
        ExprKind::Arithmetic { first, rest } => operands.extend(rest.iter().map(|(_, operand)| operand).chain([first])),
        ExprKind::Compare { first, rest } => operands.extend(rest.iter().map(|(_, operand)| operand).chain([first])),
        ExprKind::Conditional { test, then, otherwise } => operands.extend(otherwise.into_iter().chain([test, then])),
        ExprKind::Call { callee, arguments } => operands.extend(values_of(arguments).chain([callee])),
        ExprKind::Filter(applied) | ExprKind::Test(applied) => {
            operands.extend(values_of(&applied.arguments).chain([&applied.input]));
        }
    }
}

fn values_of<'a>(arguments: &Arguments<'a>) -> impl Iterator<Item = &'a Expr<'a>> {
    let keywords = arguments.keywords.iter().map(|(_, value)| value);
    arguments.positional.iter().chain(keywords).chain(arguments.spread).chain(arguments.spread_keywords)
}
