//! What every language needs to keep deep source from overflowing the stack.

use crate::ast::Expr;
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
        level.into_iter().for_each(|expr| expr.for_each_operand(|operand| next.push(operand)));
        if next.is_empty() {
            return false;
        }
        level = next;
    }
    true
}
