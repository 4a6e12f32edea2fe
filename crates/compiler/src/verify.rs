//! Proves what the interpreter takes on trust: that every operand refers to something that exists, that no function
//! runs off its end, and that no cycle escapes the count of steps.

use std::ops::Range;

use crate::bytecode::Instr;
use crate::operand::{Operand, ShortText, Src, Srcs, Text};
use crate::{Constant, Function, Program};

/// The first fault in `program`, if it has one.
pub(crate) fn verify(program: &Program) -> Result<(), String> {
    let ensure = |holds: bool, fault: &str| if holds { Ok(()) } else { Err(fault.to_owned()) };
    ensure(!program.functions.is_empty(), "there is no top level")?;
    ensure(program.text.len() >= ShortText::CAPACITY, "the text is not padded")?;
    ensure(program.names.iter().all(|site| site.name.index() < program.constants.len()), "a name does not exist")?;
    for (index, constant) in program.constants.iter().enumerate() {
        let valid = match *constant {
            Constant::Str(text) | Constant::SafeStr(text) | Constant::BigInt { digits: text, .. } => {
                has_text(program, text)
            }
            Constant::List(items) => items.range().end <= index,
            _ => true,
        };
        ensure(valid, "a constant refers to nothing")?;
    }
    for function in &program.functions {
        let code = program.code.get(function.code.clone()).unwrap_or_default();
        ensure(matches!(code.last(), Some(Instr::End {} | Instr::Return { .. })), "a function does not end")?;
        let extras = [function.takes_caller, function.takes_kwargs, function.takes_varargs];
        let parameters = function.parameters.length() + extras.into_iter().filter(|&taken| taken).count();
        ensure(parameters <= function.registers, "a parameter has no register")?;
        ensure(function.parameters.range().end <= program.names.len(), "a parameter has no name")?;
        let checker = Checker { program, function };
        if let Some(at) = function.code.clone().find(|&at| !checker.instruction(at)) {
            return Err(format!("instruction {at} is invalid: {:?}", program.code[at]));
        }
    }
    let top = &program.functions[0].code;
    let skips_forward = |skip: &Range<_>| skip.start < skip.end && top.contains(&skip.start) && top.contains(&skip.end);
    let mut skips = program.output_only.iter().map(|skip| skip.start.index()..skip.end.index());
    ensure(skips.all(|skip| skips_forward(&skip)), "a stretch that only prints is not in the top level")
}

fn has_text(program: &Program, text: Text) -> bool {
    text.range().end + ShortText::CAPACITY <= program.text.len() && program.text.get(text.range()).is_some()
}

struct Checker<'p> {
    program: &'p Program,
    function: &'p Function,
}

impl Checker<'_> {
    fn instruction(&self, at: usize) -> bool {
        let mut instr = self.program.code[at];
        let (first_target, mut valid) = match instr {
            Instr::LoopNext { steps, .. } | Instr::LoopNextUnpack { steps, .. } => {
                (self.function.code.start, steps > 0)
            }
            Instr::EmitEach { steps, .. } => (at + 1, steps > 0),
            Instr::Call { printed: Some(_), .. } | Instr::CallMethod { printed: Some(_), .. } => {
                (at + 1, matches!(self.program.code.get(at + 1), Some(Instr::Emit { .. })))
            }
            _ => (at + 1, true),
        };
        instr.visit_operands(|_, operand| {
            valid &= match operand {
                Operand::Regs(regs) => regs.range().end <= self.function.registers,
                Operand::Src(src) => self.source(src),
                Operand::Srcs(srcs) => self.sources(srcs),
                Operand::Label(label) => (first_target..self.function.code.end).contains(&label.index()),
                Operand::Slot(slot) => slot.index() < self.function.slots,
                Operand::Name(name) => name.index() < self.program.names.len(),
                Operand::Call(call) => self.program.calls.get(call.index()).is_some_and(|call| {
                    let named = call.keywords.length() + usize::from(call.spread) + usize::from(call.spread_keywords);
                    self.sources(call.arguments)
                        && named <= call.arguments.length()
                        && call.keywords.range().end <= self.program.constants.len()
                        && call.callee.is_none_or(|callee| (callee as usize) < self.program.callees.len())
                }),
                Operand::Function(function) => function.index() < self.program.functions.len(),
                Operand::Text(text) => has_text(self.program, text),
                Operand::Escape(_) | Operand::Plain(_) => true,
            }
        });
        valid
    }

    fn source(&self, src: Src) -> bool {
        src.index() < if src.is_constant() { self.program.constants.len() } else { self.function.registers }
    }

    fn sources(&self, srcs: Srcs) -> bool {
        self.program.sources.get(srcs.range()).is_some_and(|sources| sources.iter().all(|src| self.source(*src)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::operand::{ConstId, Label, LoopRegs, NameId, Reg};

    fn check(code: &[Instr]) -> Result<(), String> {
        let function = Function { code: 0..code.len(), registers: 6, ..Function::default() };
        let text = format!("é{}", " ".repeat(ShortText::CAPACITY));
        verify(&Program { code: code.to_vec(), functions: vec![function], text, ..Program::default() })
    }

    #[test]
    fn accepts_a_loop_that_pays() {
        let next = Instr::LoopNext { dst: Reg(3), state: LoopRegs(0), steps: 1, to: Label(0) };
        assert_eq!(check(&[Instr::EmitText { text: Text { start: 0, length: 2 } }, next, Instr::End {}]), Ok(()));
    }

    #[test]
    fn refuses_a_function_without_an_end() {
        assert_eq!(check(&[Instr::BeginCapture {}]), Err("a function does not end".to_owned()));
    }

    #[test]
    fn refuses_each_kind_of_bad_operand() {
        for instr in [
            Instr::LoadSelf { dst: Reg(6) },
            Instr::Move { dst: Reg(0), src: ConstId(0).into() },
            Instr::LoadName { dst: Reg(0), name: NameId(0) },
            Instr::Jump { to: Label(0) },
            Instr::Jump { to: Label(2) },
            Instr::LoopNext { dst: Reg(0), state: LoopRegs(1), steps: 1, to: Label(0) },
            Instr::LoopNext { dst: Reg(0), state: LoopRegs(0), steps: 0, to: Label(0) },
            Instr::EmitText { text: Text { start: 0, length: 1 } },
            Instr::EmitText { text: Text { start: 0, length: 3 } },
        ] {
            assert!(check(&[instr, Instr::End {}]).is_err_and(|fault| fault.starts_with("instruction 0")), "{instr:?}");
        }
    }
}
