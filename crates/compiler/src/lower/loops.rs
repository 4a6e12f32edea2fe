//! `for`, and the `loop` variable.
//!
//! A loop's state lives in registers, and `loop.index` and the rest read them. A filter runs at the start of each
//! round; if the body looks ahead, it runs over all items first, where that cannot be told from running it lazily.
//! In the remaining cases `loop` is an object. A recursive loop is a function of its items, its depth and itself.

use stencast_syntax::Span;
use stencast_syntax::ast::{Arguments, Arithmetic, Comparison, Expr, ExprKind, For, Ident, Target};

use super::expr::Sources;
use super::loop_use::{LoopUse, is_loop};
use super::scope::Home;
use super::walk::{self, Part};
use super::{Compiler, with_stack};
use crate::bytecode::Instr;
use crate::operand::{CallId, Collection, Consts, Escape, Label, LoopRegs, Reg, Regs, Src, Srcs};
use crate::{Constant, Function, FunctionKind};

/// Where `break` and `continue` go.
#[derive(Clone, Copy)]
pub(super) struct Exits {
    next_round: Label,
    end: Label,
    /// How many captures were open outside the loop.
    captures: u32,
}

/// What `loop` reads when it is no object.
#[derive(Clone, Copy)]
pub(super) struct LoopInRegisters {
    state: LoopRegs,
    /// `loop.index`
    round: Reg,
    previous: Option<Reg>,
    recursion: Option<Recursion>,
}

/// The parameters of a recursive loop's function, after the items.
#[derive(Clone, Copy)]
struct Recursion {
    depth: Reg,
    function: Reg,
}

impl<'a> Compiler<'a, '_> {
    pub(super) fn for_loop(&mut self, each: &For<'a>, span: Span) {
        if !each.recursive {
            let items = self.passing_operand(&each.items);
            return self.rounds(each, items, None, span);
        }
        let escape = self.escape();
        let function = self.inner_function(|this| {
            let [items, depth, function] = [(); 3].map(|()| this.register());
            this.rounds(each, items.into(), Some(Recursion { depth, function }), span);
            this.emit(Instr::End {}, Span::default());
            let parameters = this.parameter_names(["items", "depth", "loop"]);
            Function { kind: FunctionKind::Loop { escape }, parameters, required: 3, ..Function::default() }
        });
        let dst = self.register();
        self.emit(Instr::MakeClosure { dst, function }, span);
        let arguments = [self.operand(&each.items), self.int(1), dst.into()];
        let call = self.plain_call(&arguments, Consts::default());
        self.emit(Instr::Call { printed: Some(Escape::TextOnly), dst, callee: dst, call }, each.items.span);
        self.print_result(dst, Escape::TextOnly, span);
    }

    fn rounds(&mut self, each: &For<'a>, mut items: Src, recursion: Option<Recursion>, span: Span) {
        let usage = LoopUse::of(each);
        if let Some(variable) = usage.assigns_loop {
            self.fail(variable.span, "`loop` cannot be assigned within a loop");
        }
        let filters_ahead = each.filter.is_some() && usage.looks_ahead;
        let needs_object =
            usage.escapes || filters_ahead && usage.has_effects || usage.mentioned && !self.options.optimize;
        let object = needs_object.then(|| self.loop_object(each, items, recursion, span));
        let filter = match (object, &each.filter) {
            (Some(object), _) => {
                items = object.into();
                None
            }
            (None, Some(filter)) if filters_ahead => {
                items = self.filtered(each, filter, items).into();
                None
            }
            (None, filter) => filter.as_ref(),
        };
        let state = LoopRegs(self.registers(LoopRegs::COUNT).start);
        let counts_itself = filter.is_some() && (usage.mentioned || !each.otherwise.is_empty());
        let round = if counts_itself { self.counter(span) } else { state.round() };
        // Jinja runs the `else` unless some round has reached the end of the body.
        let finished = (usage.leaves_rounds && !each.otherwise.is_empty()).then(|| self.counter(span));
        let history = usage.reads_previous.then(|| (self.register(), self.register()));
        let end = self.label();
        self.each_item(each, items, state, history.is_some() && filter.is_none(), |this, item, next_round| {
            filter.into_iter().for_each(|filter| this.jump_if(filter, false, next_round));
            if counts_itself {
                this.increment(round, span);
            }
            if let Some((previous, current)) = history {
                let src = item.filter(|_| filter.is_none()).map_or_else(|| this.repack(&each.target), Src::from);
                this.emit(Instr::Move { dst: previous, src: current.into() }, span);
                this.emit(Instr::Move { dst: current, src }, span);
            }
            let exits = Exits { next_round, end, captures: this.function.captures };
            let outer_exits = this.function.exits.replace(exits);
            this.scope(|this| {
                if let Some(object) = object.filter(|_| usage.mentioned) {
                    this.declare_parameter("loop", Home::Register(object));
                    this.publish(Ident { name: "loop", span }, false);
                } else if usage.mentioned {
                    let previous = history.map(|(previous, _)| previous);
                    this.declare_parameter("loop", Home::Loop(LoopInRegisters { state, round, previous, recursion }));
                }
                this.declare_variables(each.body);
                this.body(each.body);
            });
            this.function.exits = outer_exits;
            finished.into_iter().for_each(|finished| this.increment(finished, span));
        });
        self.place(end);
        if !each.otherwise.is_empty() {
            let past = self.label();
            self.emit(Instr::JumpIfTruthy { src: finished.unwrap_or(round), to: past }, span);
            self.scoped_body(each.otherwise);
            self.place(past);
        }
    }

    /// The bare loop. `round` writes the body, in a scope that has the target's variables; it is given the label of
    /// the next round, and the register of the whole item, which there surely is if `keeps_item` is set.
    fn each_item(
        &mut self,
        each: &For<'a>,
        items: Src,
        state: LoopRegs,
        keeps_item: bool,
        round: impl FnOnce(&mut Self, Option<Reg>, Label),
    ) {
        let (span, next_round) = (each.items.span, self.label());
        self.emit(Instr::LoopStart { state, items, to: next_round }, span);
        self.scope(|this| {
            let first = this.registers(0).start;
            this.declare_targets(&each.target);
            let names = Regs { start: first, length: this.registers(0).start - first };
            let (to, work) = (this.here(), this.work());
            let is_name = |target: &Target<'_>| matches!(target, Target::Name(_));
            let item = match each.target {
                Target::Name(_) => Some(Reg(first)),
                Target::Unpack(targets, _) if !keeps_item && targets.iter().all(is_name) => {
                    // Each is in its register already. Of two with one name, the later is the one in sight.
                    walk::targets(&each.target, Part::Assigned, &mut |part| {
                        if let Part::Assigned(variable) = part {
                            this.publish(variable, false);
                        }
                    });
                    None
                }
                _ => Some(this.register()),
            };
            item.into_iter().for_each(|item| this.with_temporaries(|this| this.assign(&each.target, item.into())));
            round(this, item, next_round);
            this.place(next_round);
            let steps = this.steps_since(work);
            if let Some(Instr::Emit { escape, before, src, after }) = this.only_instruction_since(to)
                && Some(src) == item
            {
                this.emit(Instr::EmitEach { escape, before, state, after, steps }, span);
            }
            let next = match item {
                Some(dst) => Instr::LoopNext { dst, state, steps, to },
                None => Instr::LoopNextUnpack { dst: names, state, steps, to },
            };
            this.emit(next, span);
        });
    }

    /// A list of the items that pass the filter.
    fn filtered(&mut self, each: &For<'a>, filter: &Expr<'a>, items: Src) -> Reg {
        let list = self.register();
        self.emit(Instr::Collect { into: Collection::List, dst: list, items: Srcs::default() }, filter.span);
        self.with_temporaries(|this| {
            let state = LoopRegs(this.registers(LoopRegs::COUNT).start);
            this.each_item(each, items, state, false, |this, _, next_round| {
                this.jump_if(filter, false, next_round);
                let item = this.repack(&each.target);
                let src = this.held_in_register(item, filter.span);
                this.emit(Instr::Push { list, src }, filter.span);
            });
        });
        list
    }

    /// The item as a loop's filter hands it on in Jinja: what `target` has unpacked becomes tuples.
    fn repack(&mut self, target: &Target<'a>) -> Src {
        match *target {
            Target::Name(Ident { name, span }) | Target::Attribute { object: Ident { name, span }, .. } => {
                self.operand(&Expr { kind: ExprKind::Name(name), span })
            }
            Target::Unpack(targets, span) => self.repack_all(targets, span),
        }
    }

    fn repack_all(&mut self, targets: &[Target<'a>], span: Span) -> Src {
        let dst = self.register();
        let parts: Sources = targets.iter().map(|target| with_stack(|| self.repack(target))).collect();
        let items = self.sources(&parts);
        self.emit(Instr::Collect { into: Collection::Tuple, dst, items }, span);
        dst.into()
    }

    fn loop_object(&mut self, each: &For<'a>, items: Src, recursion: Option<Recursion>, span: Span) -> Reg {
        let dst = self.register();
        self.emit(Instr::Move { dst, src: items }, each.items.span);
        let none = self.constant(Constant::None).into();
        let filter = each.filter.as_ref().map_or(none, |filter| {
            let function = self.inner_function(|this| {
                let item = this.register();
                this.declare_targets(&each.target);
                this.assign(&each.target, item.into());
                let refused = this.label();
                this.jump_if(filter, false, refused);
                let src = this.repack_all(std::slice::from_ref(&each.target), filter.span);
                this.emit(Instr::Return { src }, filter.span);
                this.place(refused);
                this.emit(Instr::Return { src: none }, filter.span);
                let parameters = this.parameter_names(["item"]);
                Function { kind: FunctionKind::Expression, parameters, required: 1, ..Function::default() }
            });
            let dst = self.register();
            self.emit(Instr::MakeClosure { dst, function }, span);
            dst.into()
        });
        let (depth, recurse) = match recursion {
            Some(Recursion { depth, function }) => (depth.into(), function.into()),
            None => (self.int(1), none),
        };
        self.emit(Instr::MakeLoop { dst, items: dst, filter, depth, recurse }, each.items.span);
        dst
    }

    fn counter(&mut self, span: Span) -> Reg {
        let (dst, src) = (self.register(), self.int(0));
        self.emit(Instr::Move { dst, src }, span);
        dst
    }

    fn increment(&mut self, counter: Reg, span: Span) {
        self.add(counter, counter, 1, span);
    }

    fn add(&mut self, dst: Reg, left: Reg, amount: i64, span: Span) {
        let right = self.int(amount);
        self.emit(Instr::Arithmetic { op: Arithmetic::Add, dst, left: left.into(), right }, span);
    }

    /// `break` or `continue`.
    pub(super) fn leave_round(&mut self, is_break: bool, span: Span) {
        let Some(exits) = self.function.exits else {
            return self
                .fail(span, format!("`{}` can only stand in a loop", if is_break { "break" } else { "continue" }));
        };
        let (dst, open) = (self.register(), self.function.captures - exits.captures);
        if !self.may_repeat(open as usize, span) {
            return;
        }
        for _ in 0..open {
            self.emit(Instr::EndCapture { safe: false, dst }, span);
        }
        self.emit(Instr::Jump { to: if is_break { exits.end } else { exits.next_round } }, span);
    }

    /// If `expr` is `loop.name` and that loop has no object: the loop, and the name.
    fn loop_attribute(&mut self, expr: &Expr<'a>) -> Option<(LoopInRegisters, &'a str)> {
        let ExprKind::Attribute { object, name } = expr.kind else { return None };
        Some((is_loop(object).then(|| self.loop_named("loop"))??, name))
    }

    pub(super) fn is_loop_method(&mut self, callee: &Expr<'a>) -> bool {
        self.loop_attribute(callee).is_some()
    }

    /// The register that holds `expr`, if it is an attribute of `loop` that has one.
    pub(super) fn loop_register(&mut self, expr: &Expr<'a>) -> Option<Reg> {
        match self.loop_attribute(expr)? {
            (found, "index") => Some(found.round),
            (found, "depth") => found.recursion.map(|recursion| recursion.depth),
            _ => None,
        }
    }

    /// The register that counts the rounds, if `expr` is `loop.first`.
    pub(super) fn round_if_first(&mut self, expr: &Expr<'a>) -> Option<Reg> {
        self.loop_attribute(expr).filter(|(_, name)| *name == "first").map(|(found, _)| found.round)
    }

    /// Compiles `expr` if it is an attribute or `cycle` of a loop that has no object.
    pub(super) fn loop_value(&mut self, dst: Reg, expr: &Expr<'a>) -> bool {
        let span = expr.span;
        if let ExprKind::Call { callee, arguments } = expr.kind
            && let Some((LoopInRegisters { round, .. }, _)) = self.loop_attribute(callee)
        {
            let choices = self.operands(arguments.positional);
            self.emit(Instr::LoopCycle { dst, round, choices }, span);
            return true;
        }
        let Some((LoopInRegisters { state, round, previous, recursion }, name)) = self.loop_attribute(expr) else {
            return false;
        };
        let depth = recursion.map(|recursion| recursion.depth);
        let instr = match name {
            "index" => Instr::Move { dst, src: round.into() },
            "index0" => Instr::Arithmetic { op: Arithmetic::Subtract, dst, left: round.into(), right: self.int(1) },
            "first" => Instr::Compare { op: Comparison::Equal, dst, left: round.into(), right: self.int(1) },
            "last" => Instr::LoopLast { dst, state },
            "length" => Instr::LoopLength { dst, state },
            "nextitem" => Instr::LoopPeek { dst, state },
            "previtem" => Instr::LoopPrevious { dst, round, src: previous.unwrap_or(round) },
            "depth" => Instr::Move { dst, src: depth.map_or_else(|| self.int(1), Src::from) },
            "depth0" => {
                let left = depth.map_or_else(|| self.int(1), Src::from);
                Instr::Arithmetic { op: Arithmetic::Subtract, dst, left, right: self.int(1) }
            }
            _ => {
                self.emit(Instr::LoopLength { dst, state }, span);
                if name == "revindex" {
                    self.increment(dst, span);
                }
                Instr::Arithmetic { op: Arithmetic::Subtract, dst, left: dst.into(), right: round.into() }
            }
        };
        self.emit(instr, span);
        true
    }

    /// If the call is `loop(items)` of a loop that has no object: its function, and the arguments for that.
    pub(super) fn recursion(&mut self, callee: &Expr<'a>, arguments: &Arguments<'a>) -> Option<(Reg, CallId)> {
        let Recursion { depth, function } = is_loop(callee).then(|| self.loop_named("loop"))??.recursion?;
        let items = self.operand(arguments.positional.first()?);
        let deeper = self.register();
        self.add(deeper, depth, 1, callee.span);
        Some((function, self.plain_call(&[items, deeper.into(), function.into()], Consts::default())))
    }
}
