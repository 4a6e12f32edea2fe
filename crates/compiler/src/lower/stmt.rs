//! Statements: which code compiles each, and the simple ones themselves.

use stencast_syntax::Span;
use stencast_syntax::ast::{Binding, Body, Branch, Expr, ExprKind, Literal, Stmt, StmtKind, Target};

use super::builder::Draft;
use super::expr::Sources;
use super::loop_use::has_effects;
use super::scope::Assigned;
use super::tables::as_literal;
use super::{Compiler, Surroundings, walk, with_stack};
use crate::NameUse;
use crate::bytecode::Instr;
use crate::operand::{Escape, Join, Reg, Src};

impl<'a> Compiler<'a, '_> {
    pub(super) fn body(&mut self, body: Body<'a>) {
        if self.around.top_level {
            return self.top_level_body(body);
        }
        body.iter().for_each(|stmt| self.statement(stmt));
    }

    pub(super) fn statement(&mut self, stmt: &Stmt<'a>) {
        let span = stmt.span;
        if !self.namespaces.is_empty() && runs_other_code(stmt) {
            let first = self.with_temporaries(Self::register);
            self.draft(Draft::Release(first), span);
        }
        self.with_temporaries(|this| match stmt.kind {
            StmtKind::Text(text) => this.unless_extended(|this| this.text(text, Span { end: span.start, ..span })),
            StmtKind::Print(expr) => this.unless_extended(|this| this.print(expr)),
            StmtKind::Do(expr) => _ = this.operand(expr),
            StmtKind::If { branches, otherwise } => this.conditional(branches, otherwise),
            StmtKind::For(each) => this.for_loop(each, span),
            StmtKind::Break => this.leave_round(true, span),
            StmtKind::Continue => this.leave_round(false, span),
            StmtKind::Set(binding) | StmtKind::Reassign(binding) => this.set(binding),
            StmtKind::SetBlock { target, filter, body } => this.set_block(target, filter, body, span),
            StmtKind::FilterBlock { filter, body } => this.filter_block(filter, body, span),
            StmtKind::With { bindings, body } => this.with(bindings, body),
            StmtKind::Autoescape { enabled, body } => this.autoescape(enabled, body),
            StmtKind::Macro { name, definition } => this.define_macro(name, definition),
            StmtKind::CallBlock { call, caller } => this.call_block(call, caller, span),
            StmtKind::Extends(template) => this.extends(template, span),
            StmtKind::Block(block) => this.block(block, span),
            StmtKind::Include { template, ignore_missing, with_context } => {
                this.include(template, ignore_missing, with_context);
            }
            StmtKind::IncludeOnly { template, variables } => this.include_only(template, variables),
            StmtKind::Import { template, target, with_context } => this.import(template, target, with_context),
            StmtKind::FromImport { template, names, with_context } => {
                this.import_names(template, names, with_context, span)
            }
        });
    }

    fn conditional(&mut self, branches: &[Branch<'a>], otherwise: Body<'a>) {
        self.within(Surroundings { conditional: true, ..self.around }, |this| {
            let done = this.label();
            let mut assigned = Assigned::new();
            for (index, branch) in branches.iter().enumerate() {
                let next = this.label();
                this.jump_if(&branch.test, false, next);
                assigned.extend(this.branch(|this| this.body(branch.body)));
                if index + 1 < branches.len() || !otherwise.is_empty() {
                    this.emit(Instr::Jump { to: done }, Span::default());
                }
                this.place(next);
            }
            assigned.extend(this.branch(|this| this.body(otherwise)));
            this.place(done);
            this.join_branches(assigned, branches.len() + 1);
        });
    }

    fn set(&mut self, Binding { target, value }: &Binding<'a>) {
        match *target {
            Target::Name(variable) => {
                if matches!(value.kind, ExprKind::Call { callee, .. } if callee.kind == ExprKind::Name("namespace")) {
                    self.namespaces.insert(variable.name);
                }
                let dst = self.destination(variable.name);
                self.assign_register(dst, value);
                self.publish(variable, false);
            }
            Target::Attribute { object, name } if let Some((join, parts)) = self.as_accumulation(target, value) => {
                let object = self.in_register(&Expr { kind: ExprKind::Name(object.name), span: object.span });
                let (parts, name) = (self.operands(parts), self.name(name.name, NameUse::Attribute));
                self.emit(Instr::Accumulate { join, object, name, parts }, value.span);
            }
            _ => {
                let src = self.operand(value);
                self.assign(target, src);
            }
        }
    }

    /// The operands of `ns.x = ns.x + a + b` or of the same with `~`.
    fn as_accumulation<'e>(
        &self,
        target: &Target<'a>,
        value: &'e Expr<'a>,
    ) -> Option<(Join, super::expr::Parts<'e, 'a>)> {
        let (join, parts) = self.as_chain(value).filter(|_| self.options.optimize)?;
        let (Target::Attribute { object: owner, name: assigned }, ExprKind::Attribute { object, name }) =
            (target, parts[0].kind)
        else {
            return None;
        };
        // A call in a later operand could change a list that `+` would have copied by then.
        let calls = |part: &&Expr<'a>| walk::any_expr(part, &|inner| matches!(inner.kind, ExprKind::Call { .. }));
        let at_once = parts.len() == 2 || self.as_join(value).is_some() || !parts[2..].iter().any(calls);
        (object.kind == ExprKind::Name(owner.name) && name == assigned.name && at_once).then_some((join, parts))
    }

    pub(super) fn assign(&mut self, target: &Target<'a>, src: Src) {
        match *target {
            Target::Name(variable) => {
                let dst = self.destination(variable.name);
                if src != dst.into() {
                    self.emit(Instr::Move { dst, src }, variable.span);
                }
                self.publish(variable, false);
            }
            Target::Attribute { object, name } => {
                let span = object.span.to(name.span);
                let object = self.in_register(&Expr { kind: ExprKind::Name(object.name), span: object.span });
                let name = self.name(name.name, NameUse::Attribute);
                self.emit(Instr::SetAttr { object, name, src }, span);
            }
            Target::Unpack(targets, span) => {
                let src = self.held_in_register(src, span);
                let dst = self.registers(targets.len() as u32);
                self.emit(Instr::Unpack { dst, src }, span);
                for (target, reg) in targets.iter().zip(dst.start..) {
                    with_stack(|| self.assign(target, Reg(reg).into()));
                }
            }
        }
    }

    pub(super) fn held_in_register(&mut self, src: Src, span: Span) -> Reg {
        src.as_reg().unwrap_or_else(|| {
            let dst = self.register();
            self.emit(Instr::Move { dst, src }, span);
            dst
        })
    }

    /// Runs `body` in the current scope and captures its output in `dst`, as the input of a filter.
    fn capture(&mut self, dst: Reg, body: Body<'a>, for_filter: bool, span: Span) {
        self.declare_variables(body);
        self.emit(Instr::BeginCapture {}, span);
        self.function.captures += 1;
        self.body(body);
        self.function.captures -= 1;
        self.emit(Instr::EndCapture { safe: for_filter && self.escape() == Escape::Html, dst }, span);
        if for_filter && self.escape() == Escape::Dynamic {
            self.emit(Instr::MarkSafe { value: dst }, span);
        }
    }

    fn set_block(&mut self, target: &Target<'a>, filter: Option<&Expr<'a>>, body: Body<'a>, span: Span) {
        let value = self.register();
        self.scope(|this| {
            this.around.yields_to_parent = false;
            this.capture(value, body, filter.is_some(), span);
            this.around.captured = Some(value);
            filter.into_iter().for_each(|filter| this.assign_register(value, filter));
        });
        self.emit(Instr::MarkSafe { value }, span);
        self.assign(target, value.into());
    }

    fn filter_block(&mut self, filter: &Expr<'a>, body: Body<'a>, span: Span) {
        let text = self.register();
        self.scope(|this| {
            this.capture(text, body, true, span);
            this.around.captured = Some(text);
            this.print_as(filter, Escape::TextOnly);
        });
    }

    fn with(&mut self, bindings: &[Binding<'a>], body: Body<'a>) {
        let values: Sources = bindings.iter().map(|binding| self.operand(&binding.value)).collect();
        self.scope(|this| {
            for (binding, value) in bindings.iter().zip(values) {
                this.declare_targets(&binding.target);
                this.with_temporaries(|this| this.assign(&binding.target, value));
            }
            this.declare_variables(body);
            this.body(body);
        });
    }

    fn autoescape(&mut self, enabled: &Expr<'a>, body: Body<'a>) {
        self.scope(|this| {
            this.declare_reads(enabled);
            let previous = this.register();
            let src = this.with_temporaries(|this| this.operand(enabled));
            this.emit(Instr::SetAutoescape { previous, src }, enabled.span);
            match as_literal(enabled) {
                Some(Literal::None | Literal::Bool(false) | Literal::Int(0) | Literal::Str("")) => {
                    this.around.autoescape = false
                }
                Some(Literal::Bool(true) | Literal::Int(_) | Literal::Str(_)) => this.around.autoescape = true,
                _ => this.around.autoescape_varies = true,
            }
            this.declare_variables(body);
            this.body(body);
            this.emit(Instr::SetAutoescape { previous, src: previous.into() }, enabled.span);
        });
    }
}

/// Whether `stmt` itself may run a macro or another template.
fn runs_other_code(stmt: &Stmt<'_>) -> bool {
    match stmt.kind {
        StmtKind::Print(expr) | StmtKind::Do(expr) | StmtKind::Set(Binding { value: expr, .. }) => has_effects(expr),
        StmtKind::CallBlock { .. } | StmtKind::Include { .. } => true,
        _ => false,
    }
}
