//! The top level, and the statements that involve other templates.

use stencast_syntax::Span;
use stencast_syntax::ast::{Block, Body, Expr, ExprKind, Ident, ImportedName, Literal, Stmt, StmtKind};

use super::expr::Sources;
use super::scope::Home;
use super::{Compiler, Surroundings, walk};
use crate::bytecode::Instr;
use crate::operand::{CallId, Reg};
use crate::{Dependency, Function, FunctionKind, NameUse};

/// The variable that says whether the template has a parent. No template can spell its name.
const EXTENDED: &str = "<extended>";

/// Whether the template has a parent by the time the statement being compiled runs.
#[derive(Clone, Copy, Default)]
pub(super) struct Parent {
    /// The register that says so during the render, if the template has an `extends` anywhere.
    flag: Option<Reg>,
    possibly: bool,
    surely: bool,
}

impl Parent {
    /// Whether the template has an `extends` anywhere.
    pub(super) fn may_come(self) -> bool {
        self.flag.is_some()
    }
}

impl<'a> Compiler<'a, '_> {
    pub(super) fn top_level(&mut self, body: Body<'a>) {
        self.around = Surroundings { top_level: true, yields_to_parent: true, ..self.around };
        if walk::any_stmt(body, &|stmt| matches!(stmt.kind, StmtKind::Extends(_))) {
            let flag = self.register();
            self.parent.flag = Some(flag);
            self.declare_hidden(EXTENDED, flag);
        }
        if walk::reads_first(body, ["self"]) == [true] {
            self.declare_special("self", |dst| Instr::LoadSelf { dst });
        }
        self.declare_variables(body);
        self.body(body);
        if let Some(src) = self.parent.flag {
            let end = self.label();
            self.emit(Instr::JumpIfFalsy { src, to: end }, Span::default());
            let extends = body.iter().find(|stmt| matches!(stmt.kind, StmtKind::Extends(_)));
            self.emit(Instr::EmitParent {}, extends.map(|stmt| stmt.span).unwrap_or_default());
            self.place(end);
        }
        self.emit(Instr::End {}, Span::default());
    }

    /// Compiles statements of the top level, and notes the stretches among them that only print.
    pub(super) fn top_level_body(&mut self, body: Body<'a>) {
        let mut stretch = None;
        for stmt in body {
            match (stretch, only_prints(stmt)) {
                (None, true) => stretch = Some(self.here()),
                (Some(start), false) => {
                    let end = self.here();
                    self.function.output_only.push(start..end);
                    stretch = None;
                }
                _ => {}
            }
            // Within a stretch there is no need to look for more.
            let top_level = stretch.is_none();
            self.within(Surroundings { top_level, ..self.around }, |this| this.statement(stmt));
        }
        if let Some(start) = stretch {
            let end = self.here();
            self.function.output_only.push(start..end);
        }
    }

    fn declare_special(&mut self, name: &'a str, load: fn(Reg) -> Instr) {
        let dst = self.register();
        self.declare_parameter(name, Home::Register(dst));
        self.emit(load(dst), Span::default());
        self.publish(Ident { name, span: Span::default() }, false);
    }

    /// Runs `compile` for output that is dropped once the template has a parent.
    pub(super) fn unless_extended(&mut self, compile: impl FnOnce(&mut Self)) {
        match self.parent {
            _ if !self.around.yields_to_parent => compile(self),
            Parent { surely: true, .. } => {}
            Parent { possibly: true, .. } => {
                let skip = self.label();
                self.jump_if(&Expr { kind: ExprKind::Name(EXTENDED), span: Span::default() }, true, skip);
                compile(self);
                self.place(skip);
            }
            _ => compile(self),
        }
    }

    pub(super) fn extends(&mut self, template: &Expr<'a>, span: Span) {
        let (true, Some(extended)) = (self.around.top_level, self.parent.flag) else {
            return self.fail(span, "`extends` can only stand at the top level of a template, or under an `if` there");
        };
        let call = self.template_call(Some(template), false, false);
        self.emit(Instr::Extend { extended, call }, template.span);
        self.publish(Ident { name: EXTENDED, span }, false);
        self.parent.possibly = true;
        self.parent.surely |= !self.around.conditional;
    }

    pub(super) fn block(&mut self, block: &Block<'a>, span: Span) {
        if !self.block_names.insert(block.name.name) {
            self.fail(block.name.span, format!("the block `{}` is defined twice", block.name.name));
        }
        let around = Surroundings { autoescape: self.options.autoescape, ..Surroundings::default() };
        self.within(around, |this| this.isolated(|this| this.inner_function(|this| this.block_body(block))));
        let run = |this: &mut Self| {
            let call = this.template_call(None, block.scoped, false);
            let name = this.name(block.name.name, NameUse::Binding);
            this.emit(Instr::EmitBlock { required: block.required, name, call }, span);
        };
        if self.around.top_level { self.unless_extended(run) } else { run(self) }
    }

    fn block_body(&mut self, block: &Block<'a>) -> Function {
        self.pay_for_name(block.name.name);
        let [reads_self, reads_super] = walk::reads_first(block.body, ["self", "super"]);
        if reads_self {
            self.declare_special("self", |dst| Instr::LoadSelf { dst });
        }
        if reads_super {
            self.declare_special("super", |dst| Instr::LoadSuper { dst });
        }
        self.declare_variables(block.body);
        self.body(block.body);
        self.emit(Instr::End {}, Span::default());
        Function { kind: FunctionKind::Block, name: Some(self.string(block.name.name)), ..Function::default() }
    }

    pub(super) fn include(&mut self, template: &Expr<'a>, ignore_missing: bool, with_context: bool) {
        let call = self.template_call(Some(template), with_context, ignore_missing);
        self.emit(Instr::Include { with_context, ignore_missing, call }, template.span);
    }

    pub(super) fn include_only(&mut self, template: &Expr<'a>, variables: &[(Ident<'a>, Expr<'a>)]) {
        self.depend_on(template, false);
        let values = std::iter::once(template).chain(variables.iter().map(|(_, value)| value));
        let sources: Sources = values.map(|value| self.operand(value)).collect();
        let keywords = self.keywords(variables.iter().map(|(name, _)| name.name));
        let call = self.plain_call(&sources, keywords);
        self.emit(Instr::Include { with_context: false, ignore_missing: false, call }, template.span);
    }

    pub(super) fn import(&mut self, template: &Expr<'a>, target: Ident<'a>, with_context: bool) {
        let call = self.template_call(Some(template), with_context, false);
        let dst = self.destination(target.name);
        self.emit(Instr::Import { with_context, dst, call }, template.span);
        self.publish(target, true);
    }

    pub(super) fn import_names(
        &mut self,
        template: &Expr<'a>,
        names: &[ImportedName<'a>],
        with_context: bool,
        span: Span,
    ) {
        let module = self.register();
        let call = self.template_call(Some(template), with_context, false);
        self.emit(Instr::Import { with_context, dst: module, call }, template.span);
        for imported in names {
            let (dst, name) = (self.destination(imported.alias.name), self.name(imported.name.name, NameUse::Binding));
            self.emit(Instr::ImportName { dst, module, name }, span);
            self.publish(imported.alias, true);
        }
    }

    /// The call that names a template, if there is one, and hands over the locals, if they are wanted.
    pub(super) fn template_call(&mut self, template: Option<&Expr<'a>>, with_locals: bool, optional: bool) -> CallId {
        let span = template.map(|template| template.span).unwrap_or_default();
        template.into_iter().for_each(|template| self.depend_on(template, optional));
        let mut sources: Sources = template.map(|template| self.operand(template)).into_iter().collect();
        let locals = if with_locals { self.locals(span) } else { Vec::new() };
        sources.extend(locals.iter().map(|name| self.operand(&Expr { kind: ExprKind::Name(name), span })));
        let keywords = self.keywords(locals);
        self.plain_call(&sources, keywords)
    }

    fn depend_on(&mut self, template: &Expr<'a>, optional: bool) {
        let (names, optional) = match template.kind {
            ExprKind::List(choices) | ExprKind::Tuple(choices) => (choices, optional || choices.len() > 1),
            _ => (std::slice::from_ref(template), optional),
        };
        for name in names {
            if let ExprKind::Literal(Literal::Str(text) | Literal::SafeStr(text)) = name.kind {
                self.program.dependencies.push(Dependency { name: text.to_owned(), span: name.span, optional });
            }
        }
    }
}

/// Whether a top-level statement leaves the context as it is, and need not be reached to know a block's context.
fn only_prints(stmt: &Stmt<'_>) -> bool {
    use StmtKind::{Block, Do, Extends, FromImport, Import, Macro, Set, SetBlock};
    !walk::any_stmt(std::slice::from_ref(stmt), &|inner| {
        matches!(
            inner.kind,
            Set(_) | SetBlock { .. } | Do(_) | Macro { .. } | Import { .. } | FromImport { .. } | Extends(_) | Block(_)
        )
    })
}
