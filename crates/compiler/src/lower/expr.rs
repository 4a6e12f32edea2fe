//! Expressions whose value is needed.

use smallvec::SmallVec;
use stencast_syntax::Span;
use stencast_syntax::ast::{Arithmetic, Comparison, Expr, ExprKind, Literal};

use super::tables::as_literal;
use super::{Compiler, Surroundings, walk, with_stack};
use crate::bytecode::Instr;
use crate::operand::{Collection, Join, NameId, Reg, Src, Srcs};
use crate::{CalleeKind, Constant, NameUse};

pub(super) type Sources = SmallVec<[Src; 8]>;

/// The operands of a chain of `+` or of `~`.
pub(super) type Parts<'e, 'a> = SmallVec<[&'e Expr<'a>; 8]>;

impl<'a> Compiler<'a, '_> {
    /// Compiles `expr` to wherever it already is, or else into a temporary.
    pub(super) fn operand(&mut self, expr: &Expr<'a>) -> Src {
        match as_literal(expr) {
            Some(literal) => self.literal(literal).into(),
            None => self.in_register(expr).into(),
        }
    }

    /// As `operand`, for a value that is only read and then dropped, so that a list of literals can be a constant.
    pub(super) fn passing_operand(&mut self, expr: &Expr<'a>) -> Src {
        match expr.kind {
            ExprKind::List(items) | ExprKind::Tuple(items)
                if self.options.optimize && items.iter().all(|item| as_literal(item).is_some()) =>
            {
                let items = self.constants(|this| items.iter().for_each(|item| _ = this.operand(item)));
                self.constant(Constant::List(items)).into()
            }
            _ => self.operand(expr),
        }
    }

    /// As `operand`, but never a constant.
    pub(super) fn in_register(&mut self, expr: &Expr<'a>) -> Reg {
        let at_hand = match expr.kind {
            ExprKind::Name(name) => self.local(name),
            ExprKind::Captured => self.around.captured,
            _ => self.loop_register(expr),
        };
        at_hand.unwrap_or_else(|| {
            let dst = self.register();
            self.overwrite(dst, expr);
            dst
        })
    }

    pub(super) fn operands<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr<'a>>) -> Srcs
    where
        'a: 'e,
    {
        let sources: Sources = exprs.into_iter().map(|expr| self.operand(expr)).collect();
        self.sources(&sources)
    }

    /// Compiles `expr` into the register of a variable that it may read.
    pub(super) fn assign_register(&mut self, dst: Reg, expr: &Expr<'a>) {
        if writes_early(expr) {
            let src = self.with_temporaries(|this| this.operand(expr));
            self.emit(Instr::Move { dst, src }, expr.span);
        } else {
            self.overwrite(dst, expr);
        }
    }

    /// Compiles `expr` into `dst`, which may be written before `expr` is done: see `writes_early`.
    pub(super) fn overwrite(&mut self, dst: Reg, expr: &Expr<'a>) {
        self.with_temporaries(|this| with_stack(|| this.compute(dst, expr)));
    }

    fn compute(&mut self, dst: Reg, expr: &Expr<'a>) {
        let span = expr.span;
        let instr = match expr.kind {
            _ if let Some(literal) = as_literal(expr) => Instr::Move { dst, src: self.literal(literal).into() },
            _ if self.loop_value(dst, expr) => return,
            _ if let Some((object, name)) = self.member(expr) => Instr::GetAttr { dst, object, name },
            _ if let Some((join, parts)) = self.as_join(expr) => Instr::Join { join, dst, parts: self.operands(parts) },
            ExprKind::Name(name) => return self.load(dst, name, span),
            ExprKind::Captured => Instr::Move { dst, src: self.around.captured.unwrap_or(dst).into() },
            ExprKind::List(items) => Instr::Collect { into: Collection::List, dst, items: self.operands(items) },
            ExprKind::Tuple(items) => Instr::Collect { into: Collection::Tuple, dst, items: self.operands(items) },
            ExprKind::Dict(items) => Instr::Collect { into: Collection::Dict, dst, items: self.operands(items) },
            ExprKind::Item { object, key } => {
                Instr::GetItem { dst, object: self.in_register(object), key: self.operand(key) }
            }
            ExprKind::Slice { object, bounds } => {
                let object = self.in_register(object);
                let [start, stop, step] = bounds.each_ref().map(|bound| self.operand(bound));
                Instr::Slice { dst, object, start, stop, step }
            }
            ExprKind::Sign(sign, operand) => Instr::Sign { sign, dst, src: self.operand(operand) },
            ExprKind::Arithmetic { first, rest } => {
                self.arithmetic(dst, first, rest);
                // Jinja works out no constants where it cannot tell whether to escape.
                if self.around.autoescape_varies || !repeats_constant_containers(expr) {
                    return;
                }
                Instr::Unshare { value: dst }
            }
            ExprKind::Compare { first, rest: [(op, second)] } => {
                let (left, right) = self.comparands(*op, first, second);
                Instr::Compare { op: *op, dst, left, right }
            }
            ExprKind::Not(_) | ExprKind::Compare { .. } => return self.boolean(dst, expr),
            ExprKind::And(operands) => return self.short_circuit(dst, operands, false),
            ExprKind::Or(operands) => return self.short_circuit(dst, operands, true),
            ExprKind::Conditional { test, then, otherwise } => {
                return self.choose(test, then, otherwise, span, |this, chosen| match chosen {
                    Some(chosen) => this.overwrite(dst, chosen),
                    None => this.emit(Instr::LoadNoElse { dst }, span),
                });
            }
            ExprKind::Call { callee, arguments } => return self.call(dst, callee, arguments, None, None, span),
            ExprKind::Filter(applied) => return self.apply(dst, CalleeKind::Filter, applied),
            ExprKind::Test(applied) => return self.apply(dst, CalleeKind::Test, applied),
            ExprKind::Attempt { value, fallback, only_undefined } => {
                let done = self.attempt(only_undefined, span, |this| this.overwrite(dst, value));
                self.overwrite(dst, &Expr { kind: ExprKind::Literal(*fallback), span });
                return self.place(done);
            }
            ExprKind::ReplacedBlock => Instr::CallReplacedBlock { dst, call: self.template_call(None, true, false) },
            ExprKind::Lambda { parameters, body } => {
                Instr::MakeClosure { dst, function: self.lambda(parameters, body) }
            }
            ExprKind::Intrinsic { name, arguments } => return self.intrinsic(dst, name, arguments, span),
            ExprKind::Literal(_) | ExprKind::Attribute { .. } | ExprKind::Concat(_) => {
                unreachable!("the guards above take these")
            }
        };
        self.emit(instr, span);
    }

    /// If `expr` is `object.name` or `object["name"]`, compiles the object.
    pub(super) fn member(&mut self, expr: &Expr<'a>) -> Option<(Reg, NameId)> {
        let (object, name, usage) = match expr.kind {
            ExprKind::Attribute { object, name } => (object, name, NameUse::Attribute),
            ExprKind::Item { object, key: &Expr { kind: ExprKind::Literal(Literal::Str(name)), .. } } => {
                (object, name, NameUse::Item)
            }
            _ => return None,
        };
        if matches!(object.kind, ExprKind::Name(name) if self.loop_named(name).is_some()) {
            return None;
        }
        self.function.reads_namespace |= matches!(object.kind, ExprKind::Name(name) if self.namespaces.contains(name));
        Some((self.in_register(object), self.name_at(name, usage, expr.span)))
    }

    /// The operands of a chain of `~`, or of a chain of `+` that can only be one of strings. Adding those all at
    /// once is the same as one by one, since no later operand can change an earlier one.
    pub(super) fn as_join<'e>(&self, expr: &'e Expr<'a>) -> Option<(Join, Parts<'e, 'a>)> {
        let (join, parts) = self.as_chain(expr)?;
        let has_string = || parts.iter().any(|part| matches!(part.kind, ExprKind::Literal(Literal::Str(_))));
        (join != Join::Sum || self.options.optimize && has_string()).then_some((join, parts))
    }

    pub(super) fn as_chain<'e>(&self, expr: &'e Expr<'a>) -> Option<(Join, Parts<'e, 'a>)> {
        match expr.kind {
            // Jinja joins constants before the render, and without regard to safe strings.
            ExprKind::Concat(parts) => {
                let markup = self.around.autoescape && !self.around.autoescape_varies && !is_constant(expr);
                Some((if markup { Join::MarkupConcat } else { Join::Concat }, parts.iter().collect()))
            }
            ExprKind::Arithmetic { first, rest } if rest.iter().all(|(op, _)| *op == Arithmetic::Add) => {
                Some((Join::Sum, std::iter::once(first).chain(rest.iter().map(|(_, part)| part)).collect()))
            }
            _ => None,
        }
    }

    fn arithmetic(&mut self, dst: Reg, first: &Expr<'a>, rest: &[(Arithmetic, Expr<'a>)]) {
        let so_far = if rest.len() > 1 { self.register() } else { dst };
        let mut left = self.operand(first);
        for (index, (op, operand)) in rest.iter().enumerate() {
            let right = self.with_temporaries(|this| this.operand(operand));
            let dst = if index + 1 == rest.len() { dst } else { so_far };
            self.emit(Instr::Arithmetic { op: *op, dst, left, right }, first.span.to(operand.span));
            left = dst.into();
        }
    }

    pub(super) fn comparands(&mut self, op: Comparison, left: &Expr<'a>, right: &Expr<'a>) -> (Src, Src) {
        let left = self.operand(left);
        (
            left,
            if matches!(op, Comparison::In | Comparison::NotIn) {
                self.passing_operand(right)
            } else {
                self.operand(right)
            },
        )
    }

    /// Makes a boolean of a condition.
    fn boolean(&mut self, dst: Reg, expr: &Expr<'a>) {
        let (when_false, done) = (self.label(), self.label());
        self.jump_if(expr, false, when_false);
        let [yes, no] = [true, false].map(|value| self.constant(Constant::Bool(value)).into());
        self.emit(Instr::Move { dst, src: yes }, expr.span);
        self.emit(Instr::Jump { to: done }, expr.span);
        self.place(when_false);
        self.emit(Instr::Move { dst, src: no }, expr.span);
        self.place(done);
    }

    /// `and` or `or`: each operand goes into `dst`, where it stays if its truth is the one that decides.
    fn short_circuit(&mut self, dst: Reg, operands: &[Expr<'a>], decides: bool) {
        let to = self.label();
        for (index, operand) in operands.iter().enumerate() {
            self.overwrite(dst, operand);
            if index + 1 < operands.len() {
                self.jump_on_truth(dst, decides, to, operand.span);
            }
        }
        self.place(to);
    }

    /// `then if test else otherwise`, where `compile` does what is to be done with each side.
    pub(super) fn choose(
        &mut self,
        test: &Expr<'a>,
        then: &Expr<'a>,
        otherwise: Option<&Expr<'a>>,
        span: Span,
        compile: impl Fn(&mut Self, Option<&Expr<'a>>),
    ) {
        self.within(Surroundings { conditional: true, ..self.around }, |this| {
            let (when_false, done) = (this.label(), this.label());
            this.jump_if(test, false, when_false);
            compile(this, Some(then));
            this.emit(Instr::Jump { to: done }, span);
            this.place(when_false);
            compile(this, otherwise);
            this.place(done);
        });
    }
}

/// Whether the code for `expr` writes its destination before it has read all its operands.
fn writes_early(expr: &Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::And(_) | ExprKind::Or(_) | ExprKind::Attempt { .. } => true,
        ExprKind::Conditional { then, otherwise, .. } => {
            with_stack(|| writes_early(then) || otherwise.is_some_and(writes_early))
        }
        _ => false,
    }
}

/// Whether Jinja would work `expr` out before the render. It does not for filters that need the context.
pub(super) fn is_constant(expr: &Expr<'_>) -> bool {
    !walk::any_expr(expr, &|part| match part.kind {
        ExprKind::Name(_)
        | ExprKind::Captured
        | ExprKind::ReplacedBlock
        | ExprKind::Call { .. }
        | ExprKind::Intrinsic { .. } => true,
        ExprKind::Filter(applied) => {
            matches!(applied.name.name, "map" | "select" | "reject" | "selectattr" | "rejectattr" | "random")
        }
        _ => false,
    })
}

/// Whether `expr` is like `[[0]] * 2`. Jinja writes such a constant out in full, so each row is a list of its own.
fn repeats_constant_containers(expr: &Expr<'_>) -> bool {
    let ExprKind::Arithmetic { rest, .. } = expr.kind else { return false };
    let is_nested = |part: &Expr<'_>| match part.kind {
        ExprKind::List(items) | ExprKind::Tuple(items) => items.iter().any(|item| as_literal(item).is_none()),
        _ => false,
    };
    rest.iter().any(|(op, _)| *op == Arithmetic::Multiply) && is_constant(expr) && walk::any_expr(expr, &is_nested)
}
