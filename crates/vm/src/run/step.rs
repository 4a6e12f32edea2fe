//! The instructions that the dispatch loop hands back: those that need frames, contexts or more room in the output,
//! and the rare ones that would only make it longer.

use stencast_compiler::bytecode::Instr;
use stencast_compiler::operand::Reg;

use super::machine::Machine;
use super::members::member;
use super::window::Window;
use crate::{Result, Value, ops};

impl<'r> Machine<'_, '_, 'r> {
    /// Runs `instr`. The result is the machine's, if that was its last instruction.
    #[inline(always)]
    pub(super) fn step(&mut self, instr: &'r Instr) -> Result<Option<Value<'r>>> {
        let state = self.state;
        match *instr {
            Instr::LoadCaptured { dst, depth, slot } => self.load_captured(dst, depth, slot),
            Instr::StoreCaptured { slot, src } => self.store_captured(slot, src),

            Instr::Slice { dst, object, start, stop, step } => self.compute(dst, |window| {
                ops::slice(state, window.reg(object), [start, stop, step].map(|bound| window.src(bound)))
            })?,
            Instr::Release { first } => self.window().release(first)?,
            Instr::Unpack { dst, src } => {
                let mut window = self.window();
                window.unpack(dst, &window.reg(src).clone())?;
            }
            Instr::Unshare { value } => self.compute(value, |window| ops::deep_copy(state, window.reg(value)))?,
            Instr::Sign { sign, dst, src } => self.compute(dst, |window| ops::sign(state, sign, window.src(src)))?,

            Instr::LoopPrevious { dst, round, src } => {
                self.compute(dst, |window| Ok(window.loop_previous(round, src)))?
            }
            Instr::MakeLoop { dst, items, filter, depth, recurse } => {
                self.compute(dst, |window| window.make_loop(items, filter, depth, recurse))?;
            }

            Instr::Call { printed, dst, callee, call } => self.call(printed, dst, callee, call)?,
            Instr::CallMethod { printed, dst, name, call } => self.call_method(printed, dst, name, call)?,
            Instr::MakeClosure { dst, function } => self.make_closure(dst, function),
            Instr::End {} => return self.leave(None),
            Instr::Return { src } => {
                let value = self.window().src(src).clone();
                return self.leave(Some(value));
            }

            Instr::LoadSelf { dst } => self.load_self(dst),
            Instr::LoadSuper { dst } => self.load_super(dst),
            Instr::Extend { extended, call } => self.extend(extended, call)?,
            Instr::EmitParent {} => self.emit_parent()?,
            Instr::EmitBlock { name, .. } if self.is_quiet() => return Ok(self.stops_at(name)?.then(Value::none)),
            Instr::EmitBlock { required, name, call } => self.emit_block(required, name, call)?,
            Instr::CallReplacedBlock { dst, call } => self.call_replaced_block(dst, call)?,
            Instr::Include { with_context, ignore_missing, call } => {
                self.include(with_context, ignore_missing, call)?
            }
            Instr::Import { with_context, dst, call } => self.import(with_context, dst, call)?,
            Instr::ImportName { dst, module, name } => self.import_name(dst, module, name)?,

            Instr::EmitText { text } => self.write_text(text)?,
            Instr::Emit { escape, before, src, after } => {
                let value = self.window().reg(src).clone();
                self.print_between([before, after], &value, escape)?;
            }
            Instr::EmitName { escape, before, name, after } => {
                let value = state.load_name(self.window().name(name))?;
                self.print_between([before, after], &value, escape)?;
            }
            Instr::EmitAttr { escape, before, object, name, after } => {
                let window = self.window();
                let value = member(state, window.reg(object), window.name(name))?;
                self.print_between([before, after], &value, escape)?;
            }
            Instr::EmitJoin { escape, join, parts } => {
                let value = self.window().join(join, parts)?;
                self.print(&value, escape)?;
            }
            Instr::BeginCapture {} => self.output.begin_capture(),
            Instr::EndCapture { safe, dst } => {
                let text = self.output.end_capture(state)?;
                self.window().set(dst, text.with_safety(safe));
            }
            Instr::MarkSafe { value } if state.autoescape() => {
                self.compute(value, |window| Ok(ops::to_str(state, window.reg(value))?.with_safety(true)))?;
            }
            Instr::MarkSafe { .. } => {}
            Instr::SetAutoescape { previous, src } => self.compute(previous, |window| {
                let enabled = ops::is_true(state, window.src(src))?;
                state.context().autoescape.set(enabled);
                Ok(state.autoescape.replace(enabled).into())
            })?,

            _ => unreachable!("the dispatch loop runs `{}` itself", instr.name()),
        }
        Ok(None)
    }

    #[inline]
    fn compute(&mut self, dst: Reg, handler: impl FnOnce(&mut Window<'_, 'r>) -> Result<Value<'r>>) -> Result<()> {
        let mut window = self.window();
        let value = handler(&mut window)?;
        window.set(dst, value);
        Ok(())
    }
}
