//! Text, and expressions that go straight to the output.

use stencast_syntax::Span;
use stencast_syntax::ast::{Expr, ExprKind, Literal};

use super::expr::is_constant;
use super::{Compiler, walk, with_stack};
use crate::NameUse;
use crate::bytecode::Instr;
use crate::operand::{Escape, Reg, ShortText, Text};

impl<'a> Compiler<'a, '_> {
    /// Writes `text`, as part of the instruction before it where that can be.
    pub(super) fn text(&mut self, text: &str, span: Span) {
        if text.is_empty() {
            return;
        }
        let text = self.add_text(text);
        let extended = |earlier: Text| match earlier.length {
            0 => Some(text),
            length => {
                (earlier.start + length == text.start).then_some(Text { length: length + text.length, ..earlier })
            }
        };
        match self.previous() {
            Some(Instr::EmitText { text: earlier }) if let Some(both) = extended(*earlier) => *earlier = both,
            Some(Instr::Emit { after, .. } | Instr::EmitName { after, .. } | Instr::EmitAttr { after, .. })
                if let Some(both) = extended(after.text()).and_then(ShortText::new) =>
            {
                *after = both;
            }
            _ => self.emit(Instr::EmitText { text }, span),
        }
    }

    /// Takes back the instruction before, if it only writes a short text.
    fn take_text(&mut self) -> ShortText {
        let Some(Instr::EmitText { text }) = self.previous() else { return ShortText::default() };
        let Some(short) = ShortText::new(*text) else { return ShortText::default() };
        self.remove_previous();
        short
    }

    pub(super) fn print(&mut self, expr: &Expr<'a>) {
        // Jinja prints constants before the render, so an `autoescape` that is decided later does not reach them.
        // There it leaves filters and tests for the render.
        let is_applied = |part: &Expr<'a>| matches!(part.kind, ExprKind::Filter(_) | ExprKind::Test(_));
        let is_early = self.around.autoescape_varies && is_constant(expr) && !walk::any_expr(expr, &is_applied);
        let escape = if is_early { self.fixed_escape() } else { self.escape() };
        self.print_as(expr, escape);
    }

    pub(super) fn print_as(&mut self, expr: &Expr<'a>, escape: Escape) {
        self.with_temporaries(|this| with_stack(|| this.print_parts(expr, escape)));
    }

    fn print_parts(&mut self, expr: &Expr<'a>, escape: Escape) {
        let span = expr.span;
        match expr.kind {
            _ if !self.options.optimize => self.print_value(expr, escape),
            ExprKind::Literal(Literal::SafeStr(text)) => self.text(text, span),
            ExprKind::Literal(Literal::Str(text)) if escape == Escape::Off || text.is_empty() => self.text(text, span),
            ExprKind::Conditional { test, then, otherwise } if escape != Escape::TextOnly => {
                self.choose(test, then, otherwise, span, |this, chosen| {
                    chosen.into_iter().for_each(|chosen| this.print_as(chosen, escape));
                });
            }
            ExprKind::Call { callee, arguments } if !self.is_loop_method(callee) => {
                let dst = self.register();
                self.call(dst, callee, arguments, None, Some(escape), span);
                self.print_result(dst, escape, span);
            }
            _ if let Some((join, parts)) = self.as_join(expr) => {
                let parts = self.operands(parts);
                self.emit(Instr::EmitJoin { escape, join, parts }, span);
            }
            _ => self.print_value(expr, escape),
        }
    }

    fn print_value(&mut self, expr: &Expr<'a>, escape: Escape) {
        // Working a value out prints nothing, so the text before it can wait.
        let (before, after) = (self.take_text(), ShortText::default());
        let instr = match expr.kind {
            _ if !self.options.optimize => Instr::Emit { escape, before, src: self.in_register(expr), after },
            ExprKind::Name(name) if self.is_from_context(name) => {
                Instr::EmitName { escape, before, name: self.name(name, NameUse::Variable), after }
            }
            _ if let Some((object, name)) = self.member(expr) => {
                Instr::EmitAttr { escape, before, object, name, after }
            }
            _ => Instr::Emit { escape, before, src: self.in_register(expr), after },
        };
        self.emit(instr, expr.span);
    }

    /// The `Emit` after a printed call. The call may skip it, so no text can be part of it.
    pub(super) fn print_result(&mut self, src: Reg, escape: Escape, span: Span) {
        self.emit(Instr::Emit { escape, before: ShortText::default(), src, after: ShortText::default() }, span);
        self.fence();
    }
}
