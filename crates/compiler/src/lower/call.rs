//! Calls of values, methods, filters, tests and intrinsics.

use stencast_syntax::Span;
use stencast_syntax::ast::{Application, Arguments, Expr, ExprKind, Ident};

use super::Compiler;
use super::expr::Sources;
use crate::bytecode::Instr;
use crate::operand::{CallId, Consts, Escape, Kind, Reg, Src};
use crate::{CallSite, Callee, CalleeKind, NameUse};

impl<'a> Compiler<'a, '_> {
    /// `callee(arguments)`. `caller` is the body of a `call` block; `printed` is as for [`Instr::Call`].
    pub(super) fn call(
        &mut self,
        dst: Reg,
        callee: &Expr<'a>,
        arguments: &Arguments<'a>,
        caller: Option<Reg>,
        printed: Option<Escape>,
        span: Span,
    ) {
        let instr = match callee.kind {
            _ if let Some((callee, call)) = self.recursion(callee, arguments) => {
                Instr::Call { printed, dst, callee, call }
            }
            ExprKind::Attribute { object, name } => {
                let receiver = self.operand(object);
                self.reject_undefined_receiver(receiver, name, arguments, callee.span);
                let call = self.call_site(Some(receiver), arguments, caller, None);
                Instr::CallMethod { printed, dst, name: self.name_at(name, NameUse::Attribute, callee.span), call }
            }
            _ => {
                let callee = self.in_register(callee);
                Instr::Call { printed, dst, callee, call: self.call_site(None, arguments, caller, None) }
            }
        };
        self.emit(instr, span);
    }

    /// Python looks a method up before it works out the arguments. That only shows if both fail.
    fn reject_undefined_receiver(&mut self, receiver: Src, name: &str, arguments: &Arguments<'a>, span: Span) {
        let may_fail = |argument: &Expr<'a>| !matches!(argument.kind, ExprKind::Literal(_) | ExprKind::Name(_));
        let Some(src) = receiver.as_reg().filter(|_| arguments.values().any(may_fail)) else { return };
        let (dst, name, to) = (self.register(), self.name_at(name, NameUse::Attribute, span), self.label());
        self.emit(Instr::JumpIfKind { when: true, kind: Kind::Defined, src, to }, span);
        self.emit(Instr::GetAttr { dst, object: src, name }, span);
        self.place(to);
    }

    pub(super) fn apply(&mut self, dst: Reg, kind: CalleeKind, applied: &Application<'a>) {
        let input = self.operand(&applied.input);
        let callee = self.callee(kind, applied.name);
        let call = self.call_site(Some(input), &applied.arguments, None, Some(callee));
        self.emit(Instr::CallBuiltin { dst, call }, applied.input.span.to(applied.name.span));
    }

    pub(super) fn intrinsic(&mut self, dst: Reg, name: &'static str, positional: &'a [Expr<'a>], span: Span) {
        let callee = self.callee(CalleeKind::Intrinsic, Ident { name, span });
        let call = self.call_site(None, &Arguments { positional, ..Arguments::default() }, None, Some(callee));
        self.emit(Instr::CallBuiltin { dst, call }, span);
    }

    fn callee(&mut self, kind: CalleeKind, Ident { name, span }: Ident<'a>) -> u32 {
        let callees = &mut self.program.callees;
        let index = *self.callees.entry((kind, name)).or_insert_with(|| {
            callees.push(Callee { kind, name: name.to_owned(), span, required: false });
            callees.len() as u32 - 1
        });
        let callee = &mut callees[index as usize];
        if !self.around.conditional && !callee.required {
            (callee.required, callee.span) = (true, span);
        }
        index
    }

    fn call_site(
        &mut self,
        first: Option<Src>,
        given: &Arguments<'a>,
        caller: Option<Reg>,
        callee: Option<u32>,
    ) -> CallId {
        let mut sources: Sources =
            first.into_iter().chain(given.positional.iter().map(|expr| self.operand(expr))).collect();
        // Python evaluates `*items` before the keyword arguments, wherever it stands.
        let spread = given.spread.map(|expr| self.operand(expr));
        sources.extend(given.keywords.iter().map(|(_, expr)| self.operand(expr)));
        sources.extend(caller.map(Src::from).into_iter().chain(spread));
        sources.extend(given.spread_keywords.map(|expr| self.operand(expr)));
        let names = given.keywords.iter().map(|(keyword, _)| keyword.name).chain(caller.map(|_| "caller"));
        let site = CallSite {
            arguments: self.sources(&sources),
            keywords: self.keywords(names),
            spread: spread.is_some(),
            spread_keywords: given.spread_keywords.is_some(),
            callee,
        };
        self.add_call(site)
    }

    pub(super) fn keywords<'n>(&mut self, names: impl IntoIterator<Item = &'n str>) -> Consts {
        self.constants(|this| {
            for name in names {
                this.pay_for_name(name);
                this.string(name);
            }
        })
    }

    /// A call whose last arguments are passed under `keywords`.
    pub(super) fn plain_call(&mut self, sources: &[Src], keywords: Consts) -> CallId {
        let site = CallSite { arguments: self.sources(sources), keywords, ..CallSite::default() };
        self.add_call(site)
    }

    fn add_call(&mut self, site: CallSite) -> CallId {
        self.program.calls.push(site);
        CallId(self.program.calls.len() as u32 - 1)
    }
}
