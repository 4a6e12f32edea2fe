//! Macros, `call` blocks and lambdas, and what all inner functions share.

use ahash::AHashSet;
use stencast_syntax::Span;
use stencast_syntax::ast::{Expr, ExprKind, Ident, Macro, Parameter};

use super::scope::Home;
use super::{Compiler, walk};
use crate::bytecode::Instr;
use crate::operand::{Escape, FunctionId, Kind, Names, Reg};
use crate::{Function, FunctionKind, NameUse};

impl<'a> Compiler<'a, '_> {
    /// Compiles a function within the current one, in a scope of its own. `compile` writes all its code.
    pub(super) fn inner_function(&mut self, compile: impl FnOnce(&mut Self) -> Function) -> FunctionId {
        let id = FunctionId(self.program.functions.len() as u32);
        self.program.functions.push(Function::default());
        let mut outer = std::mem::replace(&mut self.function, super::Builder::new());
        self.scopes.outer_slots.push(outer.slots);
        let function = self.scope(compile);
        self.program.functions[id.index()] = self.assemble(function);
        outer.slots = self.scopes.outer_slots.pop().unwrap_or_default();
        self.function = outer;
        id
    }

    /// The names of a function's parameters.
    pub(super) fn parameter_names<'n>(&mut self, names: impl IntoIterator<Item = &'n str>) -> Names {
        let start = self.program.names.len() as u32;
        names.into_iter().for_each(|name| _ = self.name(name, NameUse::Binding));
        Names { start, length: self.program.names.len() as u32 - start }
    }

    pub(super) fn define_macro(&mut self, name: Ident<'a>, definition: &Macro<'a>) {
        let dst = self.destination(name.name);
        // It cannot be called before it is stored, so calling itself needs no first value.
        self.mark_assigned(name.name);
        self.closure(dst, Some(name.name), definition, name.span);
        self.publish(name, false);
    }

    pub(super) fn call_block(&mut self, call: &Expr<'a>, caller: &Macro<'a>, span: Span) {
        let ExprKind::Call { callee, arguments } = call.kind else {
            return self.fail(call.span, "a `call` block needs a call");
        };
        let body = self.register();
        self.closure(body, None, caller, span);
        self.call(body, callee, arguments, Some(body), Some(Escape::TextOnly), call.span);
        self.print_result(body, Escape::TextOnly, call.span);
    }

    pub(super) fn lambda(&mut self, parameters: &[Ident<'a>], body: &Expr<'a>) -> FunctionId {
        self.inner_function(|this| {
            for parameter in parameters {
                let home = Home::Register(this.register());
                this.declare_parameter(parameter.name, home);
            }
            parameters.iter().for_each(|&parameter| this.publish(parameter, false));
            let src = this.operand(body);
            this.emit(Instr::Return { src }, body.span);
            Function {
                kind: FunctionKind::Expression,
                parameters: this.parameter_names(parameters.iter().map(|parameter| parameter.name)),
                required: parameters.len(),
                ..Function::default()
            }
        })
    }

    fn closure(&mut self, dst: Reg, name: Option<&str>, definition: &Macro<'a>, span: Span) {
        let function = self.inner_function(|this| this.macro_body(name, definition, span));
        self.emit(Instr::MakeClosure { dst, function }, span);
    }

    fn macro_body(&mut self, name: Option<&str>, &Macro { parameters, body }: &Macro<'a>, span: Span) -> Function {
        const IMPLICIT: [&str; 3] = ["caller", "kwargs", "varargs"];
        self.around.yields_to_parent = false;
        let explicit = |name: &str| parameters.iter().find(|parameter| parameter.name.name == name);
        let read = walk::reads_first(body, IMPLICIT);
        if let Some(caller) = explicit("caller").filter(|caller| read[0] && caller.default.is_none()) {
            self.fail(caller.name.span, "the parameter `caller` must be left out, or have a default");
        }
        let takes: [bool; 3] = std::array::from_fn(|at| read[at] && explicit(IMPLICIT[at]).is_none());
        let implicit =
            IMPLICIT.into_iter().zip(takes).filter(|(_, taken)| *taken).map(|(name, _)| Ident { name, span });
        let all = parameters.iter().map(|parameter| parameter.name).chain(implicit);
        for parameter in all.clone() {
            let home = Home::Register(self.register());
            self.declare_parameter(parameter.name, home);
        }
        parameters.iter().flat_map(|parameter| &parameter.default).for_each(|default| self.declare_reads(default));
        self.declare_variables(body);
        self.with_temporaries(|this| this.fill_in_defaults(parameters));
        all.for_each(|parameter| self.publish(parameter, false));
        self.body(body);
        self.emit(Instr::End {}, Span::default());
        Function {
            kind: FunctionKind::Macro,
            name: name.map(|name| self.string(name)),
            parameters: self.parameter_names(parameters.iter().map(|parameter| parameter.name.name)),
            required: parameters.iter().filter(|parameter| parameter.default.is_none()).count(),
            reads_caller: read[0],
            takes_caller: takes[0],
            takes_kwargs: takes[1],
            takes_varargs: takes[2],
            ..Function::default()
        }
    }

    fn fill_in_defaults(&mut self, parameters: &[Parameter<'a>]) {
        let optional =
            parameters.iter().zip((0..).map(Reg)).filter_map(|(it, reg)| Some((it.name, it.default.as_ref()?, reg)));
        // A default may read a parameter that still waits for its own. That one is then plainly undefined, and only
        // a copy keeps the mark of a missing argument, which must not be passed on to another macro.
        let mut read = AHashSet::new();
        let mut arguments = Vec::new();
        for (name, default, reg) in optional.clone() {
            walk::names(default, &mut |name| _ = read.insert(name));
            let argument = if read.contains(name.name) { self.register() } else { reg };
            if argument != reg {
                self.emit(Instr::Move { dst: argument, src: reg.into() }, name.span);
                self.unless_given(argument, name.span, |this| {
                    let undefined =
                        Instr::LoadUndefined { hides: true, dst: reg, name: this.name(name.name, NameUse::Binding) };
                    this.emit(undefined, name.span);
                });
            }
            arguments.push(argument);
        }
        for ((name, default, reg), argument) in optional.zip(arguments) {
            self.unless_given(argument, name.span, |this| this.assign_register(reg, default));
        }
    }

    fn unless_given(&mut self, argument: Reg, span: Span, compile: impl FnOnce(&mut Self)) {
        let given = self.label();
        self.emit(Instr::JumpIfKind { when: true, kind: Kind::Given, src: argument, to: given }, span);
        compile(self);
        self.place(given);
    }
}
