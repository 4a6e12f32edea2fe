//! The dispatch loop: the instructions that need no more than the registers and the end of the output.
//! The modules beside it hold the handlers, each inlined into the loop.

mod builtins;
mod emit;
mod rounds;
mod values;

use stencast_compiler::bytecode::Instr;
use stencast_compiler::operand::{Label, Reg, Src};

use self::values::is_kind;
use super::loops::push;
use super::machine::Machine;
use super::members::{item, set_member};
use super::window::Window;
use crate::raw::cursor::{Cursor, LoopState};
use crate::value::Why;
use crate::{HtmlSpelling, Result, State, Value};

impl<'r> Machine<'_, '_, 'r> {
    /// Runs the top frame up to an instruction that needs the whole machine, and returns that one.
    #[inline(never)]
    pub(super) fn dispatch(&mut self) -> Result<&'r Instr> {
        let (state, frame) = (self.state, self.frames.last_mut().expect("instructions run in a frame"));
        Cursor::run(
            &mut frame.position,
            &mut self.registers[frame.base..],
            &mut self.output,
            #[inline(always)]
            |cursor| Dispatch { cursor, state, spelling: state.language.spelling }.run(),
        )
    }
}

struct Dispatch<'d, 'c, 'r> {
    cursor: &'d mut Cursor<'c, 'r>,
    state: &'d State<'r>,
    spelling: &'r HtmlSpelling,
}

impl<'r> Dispatch<'_, '_, 'r> {
    #[inline(always)]
    fn run(mut self) -> Result<&'r Instr> {
        let state = self.state;
        loop {
            let instr = self.cursor.fetch();
            match *instr {
                Instr::Move { dst, src } => self.set(dst, self.src(src).clone()),
                Instr::LoadUndefined { hides, dst, name } => {
                    let why = if hides { Why::UNFILLED } else { Why::VARIABLE };
                    self.set(dst, Value::undefined_at(why, Some(self.cursor.name(name))));
                }
                Instr::LoadNoElse { dst } => self.set(dst, Value::undefined_at(Why::NO_ELSE, None)),
                Instr::LoadName { dst, name } => self.set(dst, self.load_name(name)?),
                Instr::Export { imported, name, src } => {
                    state.context().export(state, self.cursor.name(name), self.reg(src).clone(), imported)?;
                }

                Instr::GetAttr { dst, object, name } => self.set(dst, self.member(object, name)?),
                Instr::GetItem { dst, object, key } => self.set(dst, item(state, self.reg(object), self.src(key))?),
                Instr::SetAttr { object, name, src } => {
                    set_member(state, self.reg(object), self.cursor.name(name), self.src(src).clone())?;
                }
                Instr::Accumulate { join, object, name, parts } => {
                    let name = self.cursor.name(name);
                    self.window().accumulate(join, object, name, parts)?;
                }

                Instr::Collect { into, dst, items } => self.compute(dst, |window| window.collect(into, items))?,
                Instr::Push { list, src } => push(state, self.reg(list), self.reg(src))?,
                Instr::Arithmetic { op, dst, left, right } => self.set(dst, self.arithmetic(op, left, right)?),
                Instr::Compare { op, dst, left, right } => self.set(dst, self.compare(op, left, right)?.into()),
                Instr::Join { join, dst, parts } => self.compute(dst, |window| window.join(join, parts))?,

                Instr::Jump { to } | Instr::Rescue { to, .. } => self.cursor.jump(to),
                Instr::JumpIfFalsy { src, to } => self.jump_if(!self.is_true(self.reg(src))?, to),
                Instr::JumpIfTruthy { src, to } => self.jump_if(self.is_true(self.reg(src))?, to),
                Instr::JumpIfAttr { when, object, name, to } => {
                    self.jump_if(self.is_true(&self.member(object, name)?)? == when, to);
                }
                Instr::JumpIfCompare { when, op, left, right, to } => {
                    self.jump_if(self.compare(op, left, right)? == when, to)
                }
                Instr::JumpIfText { when, src, text, to } => {
                    self.jump_if(self.is_text(self.reg(src), text.into())? == when, to)
                }
                Instr::JumpIfAttrText { when, object, name, text, to } => {
                    self.jump_if(self.is_text(&self.member(object, name)?, text.into())? == when, to);
                }
                Instr::JumpIfKind { when, kind, src, to } => self.jump_if(is_kind(self.reg(src), kind) == when, to),

                Instr::LoopStart { state, items, to } => self.start_loop(state, items, to)?,
                Instr::LoopNext { dst, state, steps, to } => self.next_round(dst, state, steps, to)?,
                Instr::LoopNextUnpack { dst, state, steps, to } => {
                    if self.window().next_unpacked(dst, state)? {
                        self.begin_round(steps, to)?;
                    }
                }
                Instr::LoopLength { dst, state } => self.ask_loop(dst, state, LoopState::length)?,
                Instr::LoopLast { dst, state } => {
                    self.ask_loop(dst, state, |looping, state| Ok((!looping.peek(state)?).into()))?
                }
                Instr::LoopPeek { dst, state } => self.ask_loop(dst, state, LoopState::next_item)?,
                Instr::LoopCycle { dst, round, choices } => {
                    self.compute(dst, |window| Ok(window.loop_cycle(round, choices)))?
                }

                Instr::CallBuiltin { dst, call } => {
                    let result = self.call_builtin(call)?;
                    self.set(dst, result);
                }
                Instr::CallMethod { dst, name, call, .. } if let Some(result) = self.call_method(name, call)? => {
                    self.set(dst, result);
                }

                Instr::EmitText { text } if self.cursor.emit_text(text) => {}
                Instr::Emit { escape, before, src, after } if self.emit(escape, [before, after], src) => {}
                Instr::EmitName { escape, before, name, after } if self.emit_name(escape, [before, after], name) => {}
                Instr::EmitEach { escape, before, state, after, steps } => {
                    self.emit_each(escape, [before, after], state, steps)?
                }
                Instr::EmitAttr { escape, before, object, name, after }
                    if self.emit_member(escape, [before, after], object, name) => {}
                Instr::EmitJoin { escape, join, parts } if self.emit_join(escape, join, parts) => {}

                _ => return Ok(instr),
            }
        }
    }

    #[inline(always)]
    fn reg(&self, reg: Reg) -> &Value<'r> {
        self.cursor.reg(reg)
    }

    #[inline(always)]
    fn src(&self, src: Src) -> &Value<'r> {
        self.cursor.src(src)
    }

    #[inline(always)]
    fn set(&mut self, dst: Reg, value: Value<'r>) {
        self.cursor.set(dst, value);
    }

    #[inline(always)]
    fn jump_if(&mut self, condition: bool, to: Label) {
        self.cursor.jump_if(condition, to);
    }

    #[inline(always)]
    fn window(&mut self) -> Window<'_, 'r> {
        let (template, constants) = (self.cursor.template(), self.cursor.constants());
        Window { template, constants, registers: self.cursor.registers(), state: self.state }
    }

    #[inline(always)]
    fn compute(&mut self, dst: Reg, handler: impl FnOnce(&mut Window<'_, 'r>) -> Result<Value<'r>>) -> Result<()> {
        let value = handler(&mut self.window())?;
        self.set(dst, value);
        Ok(())
    }
}
