//! Variables: which one a name means, where it lives, and whether it needs a first value.
//!
//! The rules are Jinja's. A scope owns every name that is assigned directly in it, from its start. Until the
//! assignment, such a variable has the value of the same name outside, or else the context's; only if the scope's
//! first mention of a name that nothing outside mentions is a sure assignment does it start undefined.

use ahash::AHashMap;
use smallvec::SmallVec;
use stencast_syntax::Span;
use stencast_syntax::ast::{Body, Expr, Ident, Target};

use super::builder::Draft;
use super::loops::LoopInRegisters;
use super::walk::{self, Part};
use super::{Compiler, Surroundings, with_stack};
use crate::NameUse;
use crate::bytecode::Instr;
use crate::operand::{Reg, Slot};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct VarId(u32);

#[derive(Clone, Copy)]
pub(super) enum Home {
    /// It is only read, from the context.
    Context,
    Register(Reg),
    /// `loop`, where it needs no object.
    Loop(LoopInRegisters),
}

/// Where a variable's first value comes from.
#[derive(Clone, Copy)]
enum Origin {
    Undefined,
    Context,
    /// The variable of the same name outside, and whether that one was surely assigned when the scope began.
    Outer(VarId, bool),
}

struct Variable<'a> {
    name: &'a str,
    home: Home,
    origin: Origin,
    /// The variable of the same name that it hides.
    hides: Option<VarId>,
    /// How many functions lie around its own.
    level: u32,
    /// Whether every path to the code being written has assigned it.
    assigned: bool,
    exported: bool,
    initialize: Option<Instr>,
    slot: Option<Slot>,
}

#[derive(Default)]
pub(super) struct Scopes<'a> {
    variables: Vec<Variable<'a>>,
    visible: AHashMap<&'a str, VarId>,
    /// The variables of the open scopes, outermost first.
    open: Vec<VarId>,
    /// The first variable of the innermost scope.
    first: u32,
    /// The first variable of the innermost block, which sees none before it.
    horizon: u32,
    /// The variables that have become surely assigned, in order, so that a branch can take that back.
    assignments: Vec<VarId>,
    /// Those of the open variables that are handed to includes and scoped blocks.
    locals: Vec<VarId>,
    /// The count of captured variables of each function around the one being written.
    pub(super) outer_slots: Vec<u32>,
}

impl<'a> Scopes<'a> {
    pub(super) fn new() -> Scopes<'a> {
        let (variables, visible) = (Vec::with_capacity(12), AHashMap::with_capacity(12));
        Scopes { variables, visible, open: Vec::with_capacity(12), ..Scopes::default() }
    }

    fn get(&mut self, id: VarId) -> &mut Variable<'a> {
        &mut self.variables[id.0 as usize]
    }

    fn find(&self, name: &str) -> Option<VarId> {
        self.visible.get(name).copied().filter(|id| id.0 >= self.horizon)
    }

    fn declare(&mut self, name: &'a str, home: Home, origin: Origin) -> VarId {
        let id = VarId(self.variables.len() as u32);
        let (hides, level) = (self.visible.insert(name, id), self.outer_slots.len() as u32);
        let variable = Variable {
            name,
            home,
            origin,
            hides,
            level,
            assigned: false,
            exported: false,
            initialize: None,
            slot: None,
        };
        self.variables.push(variable);
        self.open.push(id);
        id
    }

    /// The instruction that `draft` stands for, if any.
    pub(super) fn settle(&self, draft: Draft, reads_namespace: bool) -> Option<Instr> {
        let variable = match draft {
            Draft::Instr(instr) => return Some(instr),
            Draft::Release(first) => return reads_namespace.then_some(Instr::Release { first }),
            Draft::Initialize(id) | Draft::WriteThrough(id) | Draft::WriteInitialThrough(id) => {
                &self.variables[id.0 as usize]
            }
        };
        match (draft, variable.home) {
            (Draft::Initialize(_), _) => variable.initialize,
            (Draft::WriteInitialThrough(_), _) if variable.initialize.is_none() => None,
            (_, Home::Register(src)) => Some(Instr::StoreCaptured { slot: variable.slot?, src }),
            _ => None,
        }
    }
}

/// The variables that a branch surely assigns.
pub(super) type Assigned = SmallVec<[VarId; 4]>;

impl<'a> Compiler<'a, '_> {
    /// Runs `compile` in a scope of its own.
    pub(super) fn scope<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let scopes = &mut self.scopes;
        let outer = (scopes.first, scopes.open.len(), scopes.assignments.len(), scopes.locals.len());
        scopes.first = scopes.variables.len() as u32;
        let around = Surroundings { top_level: false, conditional: false, ..self.around };
        let result = self.with_temporaries(|this| this.within(around, |this| with_stack(|| compile(this))));
        let scopes = &mut self.scopes;
        for id in scopes.open.drain(outer.1..).rev() {
            let variable = &scopes.variables[id.0 as usize];
            match variable.hides {
                Some(hidden) => scopes.visible.insert(variable.name, hidden),
                None => scopes.visible.remove(variable.name),
            };
        }
        scopes.first = outer.0;
        scopes.assignments.truncate(outer.2);
        scopes.locals.truncate(outer.3);
        result
    }

    /// Runs `compile` where no variable from outside is visible.
    pub(super) fn isolated<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scopes.horizon, self.scopes.variables.len() as u32);
        let result = compile(self);
        self.scopes.horizon = outer;
        result
    }

    /// Compiles `body` in a scope of its own.
    pub(super) fn scoped_body(&mut self, body: Body<'a>) {
        self.scope(|this| {
            this.declare_variables(body);
            this.body(body);
        });
    }

    /// Declares a variable whose value the caller puts in `home` before any code reads it.
    pub(super) fn declare_parameter(&mut self, name: &'a str, home: Home) -> VarId {
        let id = self.scopes.declare(name, home, Origin::Undefined);
        self.note_local(name);
        self.scopes.get(id).assigned = true;
        self.scopes.locals.push(id);
        id
    }

    fn note_local(&mut self, name: &str) {
        if !crate::program::is_hidden(name) {
            self.program.locals.extend([name, " "]);
        }
    }

    /// Declares a variable of the compiler's own, which starts as none and is handed to no other template.
    pub(super) fn declare_hidden(&mut self, name: &'a str, reg: Reg) {
        self.declare_parameter(name, Home::Register(reg));
        self.scopes.locals.pop();
    }

    /// Declares a parameter for each name in `target`, in registers in a row.
    pub(super) fn declare_targets(&mut self, target: &Target<'a>) {
        walk::targets(target, Part::Assigned, &mut |part| {
            if let Part::Assigned(variable) = part {
                let home = Home::Register(self.register());
                self.declare_parameter(variable.name, home);
            }
        });
    }

    /// Declares the variables that `body` mentions directly, at the start of its scope.
    pub(super) fn declare_variables(&mut self, body: Body<'a>) {
        self.declare_mentioned(body, true);
    }

    fn declare_mentioned(&mut self, body: Body<'a>, surely_runs: bool) {
        for stmt in body {
            walk::parts(stmt, &mut |part| match part {
                Part::Expr(expr) => self.declare_reads(expr),
                Part::Namespace(object) => self.declare_read(object),
                Part::Assigned(variable) => self.declare_assigned(variable, surely_runs),
                Part::Branch(branch) => with_stack(|| self.declare_mentioned(branch, false)),
                Part::InnerExpr(_) | Part::InnerVariable(_) | Part::InnerBody(_) => {}
            });
        }
    }

    /// Notes that the scope reads the variables in `expr` before it assigns them.
    pub(super) fn declare_reads(&mut self, expr: &Expr<'a>) {
        walk::names(expr, &mut |name| self.declare_read(Ident { name, span: expr.span }));
    }

    fn declare_read(&mut self, variable: Ident<'a>) {
        if self.scopes.find(variable.name).is_some() {
            return;
        }
        // A parent may assign the same name before a macro runs, which must still see the value from the start.
        if self.around.top_level && self.parent.may_come() {
            return self.declare_in_register(variable, Origin::Context);
        }
        self.scopes.declare(variable.name, Home::Context, Origin::Context);
    }

    fn declare_assigned(&mut self, variable: Ident<'a>, surely_runs: bool) {
        let origin = match self.scopes.find(variable.name).map(|id| (id, self.scopes.first, self.scopes.get(id))) {
            Some((_, _, Variable { home: Home::Context, .. })) => Origin::Context,
            Some((id, first, _)) if id.0 >= first => return,
            Some((id, _, outer)) => Origin::Outer(id, outer.assigned),
            None if surely_runs => Origin::Undefined,
            None => Origin::Context,
        };
        self.note_local(variable.name);
        self.declare_in_register(variable, origin);
    }

    fn declare_in_register(&mut self, variable: Ident<'a>, origin: Origin) {
        let home = Home::Register(self.register());
        let id = self.scopes.declare(variable.name, home, origin);
        self.scopes.get(id).exported = self.around.top_level;
        if !self.around.top_level {
            self.scopes.locals.push(id);
        }
        self.draft(Draft::Initialize(id), variable.span);
        self.draft(Draft::WriteInitialThrough(id), variable.span);
    }

    /// The loop that `name` means, if it has no object.
    pub(super) fn loop_named(&mut self, name: &str) -> Option<LoopInRegisters> {
        let id = (name == "loop").then(|| self.scopes.find(name))??;
        if let Home::Loop(found) = self.scopes.get(id).home { Some(found) } else { None }
    }

    /// The register of the variable `name`, if it has one in this function.
    pub(super) fn local(&mut self, name: &str) -> Option<Reg> {
        let id = self.scopes.find(name)?;
        let level = self.scopes.outer_slots.len() as u32;
        let variable = self.scopes.get(id);
        let (Home::Register(reg), true) = (variable.home, variable.level == level) else { return None };
        if !variable.assigned {
            self.initialize(id);
        }
        Some(reg)
    }

    /// Whether the variable `name` is only ever read from the context.
    pub(super) fn is_from_context(&mut self, name: &str) -> bool {
        self.scopes.find(name).is_none_or(|id| matches!(self.scopes.get(id).home, Home::Context))
    }

    /// Loads the variable `name`, wherever it lives.
    pub(super) fn load(&mut self, dst: Reg, name: &str, span: Span) {
        let instr = match self.scopes.find(name).map(|id| (id, self.scopes.get(id).assigned)) {
            Some((id, assigned)) => self.read(id, assigned, dst, self.scopes.outer_slots.len() as u32),
            None => Instr::LoadName { dst, name: self.name(name, NameUse::Variable) },
        };
        self.emit(instr, span);
    }

    /// The instruction with which a function at `level` reads the variable.
    fn read(&mut self, id: VarId, assigned: bool, dst: Reg, level: u32) -> Instr {
        let Variable { name, home, level: own_level, slot, .. } = *self.scopes.get(id);
        let Home::Register(reg) = home else {
            return Instr::LoadName { dst, name: self.name(name, NameUse::Variable) };
        };
        if !assigned {
            self.initialize(id);
        }
        if own_level == level {
            return Instr::Move { dst, src: reg.into() };
        }
        let slot = slot.unwrap_or_else(|| {
            let count = &mut self.scopes.outer_slots[own_level as usize];
            Slot(std::mem::replace(count, *count + 1))
        });
        self.scopes.get(id).slot = Some(slot);
        Instr::LoadCaptured { dst, depth: level - own_level - 1, slot: slot.0 }
    }

    /// Makes the variable's scope give it its first value.
    fn initialize(&mut self, id: VarId) {
        let Variable { name, home: Home::Register(dst), origin, level, initialize: None, .. } = *self.scopes.get(id)
        else {
            return;
        };
        self.scopes.get(id).initialize = Some(match origin {
            Origin::Undefined => Instr::LoadUndefined { hides: false, dst, name: self.name(name, NameUse::Binding) },
            Origin::Context => Instr::LoadName { dst, name: self.name(name, NameUse::Variable) },
            Origin::Outer(outer, assigned) => with_stack(|| self.read(outer, assigned, dst, level)),
        });
    }

    /// The register to assign `name` in, which the innermost scope has declared.
    pub(super) fn destination(&mut self, name: &str) -> Reg {
        match self.scopes.find(name).map(|id| self.scopes.get(id).home) {
            Some(Home::Register(reg)) => reg,
            _ => self.register(),
        }
    }

    /// Notes that no code written from here on can read `name` before it has a value.
    pub(super) fn mark_assigned(&mut self, name: &str) -> Option<VarId> {
        let id = self.scopes.find(name)?;
        if !std::mem::replace(&mut self.scopes.get(id).assigned, true) {
            self.scopes.assignments.push(id);
        }
        Some(id)
    }

    /// Follows an assignment to `variable`, by handing the value on to inner functions and to the context.
    pub(super) fn publish(&mut self, variable: Ident<'a>, imported: bool) {
        let Some(id) = self.mark_assigned(variable.name) else { return };
        self.draft(Draft::WriteThrough(id), variable.span);
        if let Variable { exported: true, home: Home::Register(src), .. } = *self.scopes.get(id) {
            let name = self.name(variable.name, NameUse::Binding);
            self.emit(Instr::Export { imported, name, src }, variable.span);
        }
    }

    /// Runs `compile` for code that may be skipped, and returns the variables that it surely assigns.
    pub(super) fn branch(&mut self, compile: impl FnOnce(&mut Self)) -> Assigned {
        let before = self.scopes.assignments.len();
        with_stack(|| compile(self));
        let assigned: Assigned = self.scopes.assignments.drain(before..).collect();
        assigned.iter().for_each(|id| self.scopes.get(*id).assigned = false);
        assigned
    }

    /// Marks as assigned the variables that each of `count` branches assigns; `assigned` has all the branches' lists.
    pub(super) fn join_branches(&mut self, mut assigned: Assigned, count: usize) {
        assigned.sort_unstable_by_key(|id| id.0);
        for everywhere in assigned.chunk_by(PartialEq::eq).filter(|same| same.len() == count) {
            self.scopes.get(everywhere[0]).assigned = true;
            self.scopes.assignments.push(everywhere[0]);
        }
    }

    /// The names of the variables that an include or a scoped block is handed. The top level's are in the context.
    pub(super) fn locals(&mut self, span: Span) -> Vec<&'a str> {
        let mut names = Vec::new();
        for at in self.scopes.locals.partition_point(|id| id.0 < self.scopes.horizon)..self.scopes.locals.len() {
            let id = self.scopes.locals[at];
            let Variable { name, home, .. } = *self.scopes.get(id);
            if !self.may_repeat(1 + name.len() / size_of::<Instr>(), span) {
                break;
            }
            if self.scopes.find(name) == Some(id) && matches!(home, Home::Register(_)) {
                names.push(name);
            }
        }
        names
    }
}
