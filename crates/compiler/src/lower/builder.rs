//! One function's code while it is written: its registers, its labels, and the pass that lays it out.

use std::ops::Range;

use stencast_syntax::Span;

use super::Compiler;
use super::loops::Exits;
use super::scope::VarId;
use crate::Function;
use crate::bytecode::Instr;
use crate::operand::{Label, Operand, Reg, Regs};

/// A step is about this many instructions.
const INSTRUCTIONS_PER_STEP: usize = 16;
/// Hashing or comparing this many bytes of a name takes as long as an instruction.
const NAME_BYTES_PER_INSTRUCTION: usize = 32;

/// An instruction, or the place for one that later code may turn out to need.
#[derive(Clone, Copy)]
pub(super) enum Draft {
    Instr(Instr),
    /// Gives the variable its first value, if it is ever read before it is assigned.
    Initialize(VarId),
    /// Writes the variable through, if an inner function reads it.
    WriteThrough(VarId),
    /// As `WriteThrough`, after `Initialize`.
    WriteInitialThrough(VarId),
    /// Releases the temporaries from this one on, if the function ever reads a namespace into one.
    Release(Reg),
}

#[derive(Default)]
pub(super) struct Builder {
    code: Vec<(Draft, Span)>,
    /// The position of each label.
    labels: Vec<u32>,
    /// The position of the last label: nothing before it may be fused with what follows.
    fence: usize,
    /// What long names and lists of operands add to the cost of the code so far, in instructions.
    extra_work: usize,
    next_register: u32,
    registers: u32,
    pub(super) slots: u32,
    pub(super) reads_namespace: bool,
    /// The innermost loop.
    pub(super) exits: Option<Exits>,
    /// How many captures are open.
    pub(super) captures: u32,
    pub(super) output_only: Vec<Range<Label>>,
}

impl Builder {
    pub(super) fn new() -> Builder {
        Builder { code: Vec::with_capacity(24), labels: Vec::with_capacity(16), ..Builder::default() }
    }
}

impl Compiler<'_, '_> {
    pub(super) fn emit(&mut self, instr: Instr, span: Span) {
        self.draft(Draft::Instr(instr), span);
    }

    pub(super) fn draft(&mut self, draft: Draft, span: Span) {
        self.function.code.push((draft, span));
    }

    /// The instruction before the next one, if every path to the next one leads through it.
    pub(super) fn previous(&mut self) -> Option<&mut Instr> {
        match self.function.code.get_mut(self.function.fence..)?.last_mut() {
            Some((Draft::Instr(instr), _)) if self.options.optimize => Some(instr),
            _ => None,
        }
    }

    /// The instruction that has been written since `label` was placed, if there is just one.
    pub(super) fn only_instruction_since(&self, label: Label) -> Option<Instr> {
        let drafts = &self.function.code[self.function.labels[label.index()] as usize..];
        // No function can be defined in one instruction, so nothing will be written through.
        match drafts {
            [(Draft::WriteThrough(_), _), (Draft::Instr(instr), _)] if self.options.optimize => Some(*instr),
            _ => None,
        }
    }

    pub(super) fn remove_previous(&mut self) {
        self.function.code.pop();
    }

    /// Keeps what follows from being fused with what came before.
    pub(super) fn fence(&mut self) {
        self.function.fence = self.function.code.len();
    }

    pub(super) fn label(&mut self) -> Label {
        self.function.labels.push(u32::MAX);
        Label(self.function.labels.len() as u32 - 1)
    }

    pub(super) fn place(&mut self, label: Label) {
        self.function.labels[label.index()] = self.function.code.len() as u32;
        self.fence();
    }

    /// A label for the next instruction.
    pub(super) fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    /// Runs `compile` for an expression that may fail. What is written next runs if it does, up to the label returned.
    pub(super) fn attempt(&mut self, only_undefined: bool, span: Span, compile: impl FnOnce(&mut Self)) -> Label {
        let (start, to) = (self.function.code.len(), self.label());
        compile(self);
        // An expression has no drafts, so this count is final.
        let covers = (self.function.code.len() - start) as u32;
        self.emit(Instr::Rescue { only_undefined, covers, to }, span);
        to
    }

    /// What one run of all the function's code so far costs, in instructions.
    pub(super) fn work(&self) -> usize {
        self.function.code.len() + self.function.extra_work
    }

    /// What one run of the code costs that was written since `work` was `earlier`.
    pub(super) fn steps_since(&self, earlier: usize) -> u32 {
        u32::try_from(self.work().saturating_sub(earlier) / INSTRUCTIONS_PER_STEP + 1).unwrap_or(u32::MAX)
    }

    pub(super) fn pay_for_name(&mut self, name: &str) {
        self.function.extra_work += name.len() / NAME_BYTES_PER_INSTRUCTION;
    }

    pub(super) fn pay_for_operands(&mut self, count: usize) {
        self.function.extra_work += count;
    }

    pub(super) fn register(&mut self) -> Reg {
        Reg(self.registers(1).start)
    }

    pub(super) fn registers(&mut self, length: u32) -> Regs {
        let start = self.function.next_register;
        self.function.next_register += length;
        self.function.registers = self.function.registers.max(self.function.next_register);
        Regs { start, length }
    }

    /// Runs `compile`, and frees the registers that it took.
    pub(super) fn with_temporaries<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let first = self.function.next_register;
        let result = compile(self);
        self.function.next_register = first;
        result
    }

    /// Appends the function's code to the program, with its drafts settled and its labels resolved.
    pub(super) fn assemble(&mut self, function: Function) -> Function {
        let builder = std::mem::take(&mut self.function);
        let code = &mut self.program.code;
        let start = code.len();
        code.reserve(builder.code.len());
        self.program.spans.reserve(builder.code.len());
        let mut moved_to = Vec::with_capacity(builder.code.len() + 1);
        for &(draft, span) in &builder.code {
            moved_to.push(code.len() as u32);
            if let Some(instr) = self.scopes.settle(draft, builder.reads_namespace) {
                code.push(instr);
                self.program.spans.push(span);
            }
        }
        moved_to.push(code.len() as u32);
        let resolve =
            |label: Label| Label(moved_to.get(builder.labels[label.index()] as usize).copied().unwrap_or(u32::MAX));
        // Backwards, so that a jump to a jump finds that one's final target.
        for at in (start..code.len()).rev() {
            let mut instr = code[at];
            instr.visit_operands(|_, operand| {
                if let Operand::Label(label) = operand {
                    *label = resolve(*label);
                    if let (true, Some(Instr::Jump { to })) = (label.index() > at, code.get(label.index())) {
                        *label = *to;
                    }
                }
            });
            code[at] = instr;
        }
        let stretches = builder.output_only.iter().map(|stretch| resolve(stretch.start)..resolve(stretch.end));
        self.program.output_only.extend(stretches.filter(|stretch| stretch.start != stretch.end));
        let (registers, slots) = (builder.registers as usize, builder.slots as usize);
        let steps = (code.len() - start + builder.extra_work + registers + slots) / INSTRUCTIONS_PER_STEP + 1;
        Function { code: start..code.len(), registers, slots, steps, ..function }
    }
}
