//! Expressions of which only the truth is needed. They become jumps, and build no booleans.

use stencast_syntax::Span;
use stencast_syntax::ast::{Application, Arguments, Comparison, Expr, ExprKind, Literal};

use super::{Compiler, with_stack};
use crate::bytecode::Instr;
use crate::operand::{Kind, Label, Reg};

/// The longest string that the VM keeps in a register.
const SMALL_STRING: usize = 15;

impl<'a> Compiler<'a, '_> {
    /// Jumps to `to` if the truth of `expr` is `when`, and goes on otherwise.
    pub(super) fn jump_if(&mut self, expr: &Expr<'a>, when: bool, to: Label) {
        self.with_temporaries(|this| with_stack(|| this.test(expr, when, to)));
    }

    fn test(&mut self, expr: &Expr<'a>, when: bool, to: Label) {
        let span = expr.span;
        match expr.kind {
            ExprKind::Not(operand) => self.jump_if(operand, !when, to),
            ExprKind::Compare { first, rest } => self.compare_chain(first, rest, when, to),
            _ if !self.options.optimize => self.test_value(expr, when, to),
            ExprKind::Attempt { value, fallback: &Literal::Bool(fallback), only_undefined } => {
                let done = self.attempt(only_undefined, span, |this| this.jump_if(value, when, to));
                if fallback == when {
                    self.emit(Instr::Jump { to }, span);
                }
                self.place(done);
            }
            ExprKind::And(operands) => self.test_each(operands, false, when, to),
            ExprKind::Or(operands) => self.test_each(operands, true, when, to),
            ExprKind::Test(applied) if let Some((kind, holds)) = self.as_kind(applied) => {
                let src = self.in_register(&applied.input);
                self.emit(Instr::JumpIfKind { when: when == holds, kind, src, to }, span);
            }
            _ if let Some(round) = self.round_if_first(expr) => {
                let (left, right) = (round.into(), self.int(1));
                self.emit(Instr::JumpIfCompare { when, op: Comparison::Equal, left, right, to }, span);
            }
            _ if let Some((object, name)) = self.member(expr) => {
                self.emit(Instr::JumpIfAttr { when, object, name, to }, span)
            }
            _ => self.test_value(expr, when, to),
        }
    }

    fn test_value(&mut self, expr: &Expr<'a>, when: bool, to: Label) {
        let src = self.in_register(expr);
        self.jump_on_truth(src, when, to, expr.span);
    }

    pub(super) fn jump_on_truth(&mut self, src: Reg, when: bool, to: Label, span: Span) {
        self.emit(if when { Instr::JumpIfTruthy { src, to } } else { Instr::JumpIfFalsy { src, to } }, span);
    }

    /// `and` or `or`, which ends at the first operand whose truth is the one that `decides`.
    fn test_each(&mut self, operands: &[Expr<'a>], decides: bool, when: bool, to: Label) {
        let Some((last, others)) = operands.split_last() else { return };
        let past = self.label();
        for operand in others {
            self.jump_if(operand, decides, if decides == when { to } else { past });
        }
        self.jump_if(last, when, to);
        self.place(past);
    }

    fn compare_chain(&mut self, first: &Expr<'a>, rest: &[(Comparison, Expr<'a>)], when: bool, to: Label) {
        if let [(op, second)] = rest {
            return self.compare(*op, first, second, when, to);
        }
        let past = self.label();
        let mut left = self.operand(first);
        for (index, (op, operand)) in rest.iter().enumerate() {
            let right = self.operand(operand);
            let (when, to) = if index + 1 == rest.len() { (when, to) } else { (false, if when { past } else { to }) };
            self.emit(Instr::JumpIfCompare { when, op: *op, left, right, to }, first.span.to(operand.span));
            left = right;
        }
        self.place(past);
    }

    fn compare(&mut self, op: Comparison, left: &Expr<'a>, right: &Expr<'a>, when: bool, to: Label) {
        let instr = match (op, right.kind) {
            (
                Comparison::Equal | Comparison::NotEqual,
                ExprKind::Literal(Literal::Str(text) | Literal::SafeStr(text)),
            ) if self.options.optimize && text.len() <= SMALL_STRING => {
                let (when, text) = (when == (op == Comparison::Equal), self.string(text));
                match self.member(left) {
                    Some((object, name)) => Instr::JumpIfAttrText { when, object, name, text, to },
                    None => Instr::JumpIfText { when, src: self.in_register(left), text, to },
                }
            }
            _ => {
                let (left, right) = self.comparands(op, left, right);
                Instr::JumpIfCompare { when, op, left, right, to }
            }
        };
        self.emit(instr, left.span.to(right.span));
    }

    /// The kind that a builtin test asks for, and whether the test holds for that kind or for all others.
    fn as_kind(&self, test: &Application<'a>) -> Option<(Kind, bool)> {
        let found = match test.name.name {
            "defined" => (Kind::Defined, true),
            "undefined" => (Kind::Defined, false),
            "none" => (Kind::None, true),
            "string" => (Kind::String, true),
            "true" => (Kind::True, true),
            "false" => (Kind::False, true),
            _ => return None,
        };
        (test.arguments == Arguments::default() && !(self.options.is_replaced)(test.name.name)).then_some(found)
    }
}
