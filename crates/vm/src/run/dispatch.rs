//! The dispatch loop: the instructions that need no more than the registers and the end of the output.

use std::hint::cold_path;
use std::mem::ManuallyDrop;

use stencast_compiler::bytecode::Instr;
use stencast_compiler::operand::{CallId, Escape, Join, Kind, Label, LoopRegs, NameId, Reg, ShortText, Src, Srcs};

use super::loops::push;
use super::machine::Machine;
use super::members::{item, known_member, member, set_member};
use super::window::{Window, is_plain_str};
use crate::ops::{self, Arithmetic, Comparison};
use crate::raw::cursor::{Cursor, LoopState};
use crate::template::SimpleCall;
use crate::value::Why;
use crate::{Args, Builtin, HtmlSpelling, Iter, Result, State, Value};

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

    #[inline(always)]
    fn load_name(&self, name: NameId) -> Result<Value<'r>> {
        let (state, name) = (self.state, self.cursor.name(name));
        if let Some(found) = state.remembered_name(name) {
            return Ok(found.into());
        }
        cold_path();
        state.load_name(name)
    }

    #[inline(always)]
    fn member(&self, object: Reg, name: NameId) -> Result<Value<'r>> {
        let (object, name) = (self.reg(object), self.cursor.name(name));
        match name.remembered(object, &self.state.plain) {
            Some(found) => Ok(found.into()),
            None => {
                cold_path();
                member(self.state, object, name)
            }
        }
    }

    #[inline(always)]
    fn is_true(&self, value: &Value<'r>) -> Result<bool> {
        let Some(truth) = value.plain_truth(&self.state.plain) else {
            cold_path();
            return ops::is_true(self.state, value);
        };
        Ok(truth)
    }

    /// Whether `value` equals the short string `text`.
    #[inline(always)]
    fn is_text(&self, value: &Value<'r>, text: Src) -> Result<bool> {
        let text = self.src(text);
        if value.is_str() || value.plain_truth(&self.state.plain).is_some() {
            return Ok(value.text_identity() == text.identity());
        }
        cold_path();
        ops::equals(self.state, value, text)
    }

    #[inline(always)]
    fn arithmetic(&self, op: Arithmetic, left: Src, right: Src) -> Result<Value<'r>> {
        let (left, right) = (self.src(left), self.src(right));
        if let (Some(a), Some(b)) = (left.as_int(), right.as_int())
            && let Some(result) = ops::small_integers(op, a, b)
        {
            return Ok(result.into());
        }
        cold_path();
        ops::arithmetic(self.state, op, left, right)
    }

    #[inline(always)]
    fn compare(&self, op: Comparison, left: Src, right: Src) -> Result<bool> {
        // For each operator up to `>=`, whether it holds when the left side is less, equal and greater.
        const HOLDS: [u8; 6] = [0b010, 0b101, 0b001, 0b011, 0b100, 0b110];
        let (left, right) = (self.src(left), self.src(right));
        match (left.as_int(), right.as_int(), HOLDS.get(op as usize)) {
            (Some(a), Some(b), Some(holds)) => Ok(holds >> (a.cmp(&b) as i8 + 1) & 1 != 0),
            _ => {
                cold_path();
                ops::compare(self.state, op, left, right)
            }
        }
    }

    #[inline(always)]
    fn start_loop(&mut self, regs: LoopRegs, items: Src, to: Label) -> Result<()> {
        let items = self.src(items);
        let items = match items.as_list() {
            Some(_) => Iter { source: items.clone(), position: 0 },
            None => items.iter(self.state)?,
        };
        self.cursor.loop_state(regs).start(items);
        self.cursor.jump(to);
        Ok(())
    }

    #[inline(always)]
    fn next_round(&mut self, dst: Reg, regs: LoopRegs, steps: u32, to: Label) -> Result<()> {
        let (looping, plain) = (self.cursor.loop_state(regs), &self.state.plain);
        let position = looping.position.count() as usize;
        let item = if let Some(items) = looping.items.as_plain_list(plain) {
            items.get(position).copied()
        } else if let Some(items) = looping.items.as_plain_sequence(plain) {
            items.item(position)
        } else {
            let Some(item) = looping.next(self.state)? else { return Ok(()) };
            self.set(dst, item);
            return self.begin_round(steps, to);
        };
        let Some(item) = item else { return Ok(()) };
        looping.skip(1);
        self.set(dst, item.into());
        self.begin_round(steps, to)
    }

    #[inline(always)]
    fn begin_round(&mut self, steps: u32, to: Label) -> Result<()> {
        self.state.charge_round(steps)?;
        self.cursor.jump(to);
        Ok(())
    }

    #[inline(always)]
    fn ask_loop(
        &mut self,
        dst: Reg,
        regs: LoopRegs,
        question: impl FnOnce(&mut LoopState<'r>, &State<'r>) -> Result<Value<'r>>,
    ) -> Result<()> {
        let answer = question(self.cursor.loop_state(regs), self.state)?;
        self.set(dst, answer);
        Ok(())
    }

    #[inline(always)]
    fn call_builtin(&mut self, call: CallId) -> Result<Value<'r>> {
        match &self.cursor.template().call(call).simple {
            Some(simple @ SimpleCall { builtin: Some(builtin), .. }) => self.call_simply(*builtin, simple),
            _ => self.window().call_builtin(call),
        }
    }

    /// The result of the call, if it is one of a method of a string, a list or a dict.
    #[inline(always)]
    fn call_method(&mut self, name: NameId, call: CallId) -> Result<Option<Value<'r>>> {
        let Some(simple) = &self.cursor.template().call(call).simple else {
            return self.window().call_builtin_method(name, call);
        };
        let method = self.cursor.name(name).methods.of(self.src(simple.arguments[0]));
        method.map(|method| self.call_simply(method, simple)).transpose()
    }

    #[inline(always)]
    fn call_simply(
        &self,
        builtin: Builtin,
        &SimpleCall { arguments: [a, b, c], count, .. }: &SimpleCall,
    ) -> Result<Value<'r>> {
        let result = match count {
            1 => builtin(self.state, Args::new(std::slice::from_ref(self.src(a))))?,
            _ => {
                let values = [self.src(a).clone(), self.src(b).clone(), self.src(c).clone()];
                builtin(self.state, Args::new(if count == 2 { &values[..2] } else { &values }))?
            }
        };
        self.state.check_memory(0).map(|()| result)
    }

    /// Whether to escape for HTML, if the output can do all that `escape` asks for.
    #[inline(always)]
    fn is_html(&self, escape: Escape) -> Option<bool> {
        if matches!(escape, Escape::Off | Escape::Html) {
            return Some(escape == Escape::Html);
        }
        cold_path();
        (escape == Escape::Dynamic && !self.cursor.template().custom_escape).then(|| self.state.autoescape())
    }

    #[inline(always)]
    fn emit(&mut self, escape: Escape, texts: [ShortText; 2], src: Reg) -> bool {
        let Some(html) = self.is_html(escape) else { return false };
        self.cursor.emit(self.cursor.written(texts, self.reg(src), html, self.spelling))
    }

    #[inline(always)]
    fn emit_member(&mut self, escape: Escape, texts: [ShortText; 2], object: Reg, name: NameId) -> bool {
        let (object, name) = (self.reg(object), self.cursor.name(name));
        let Some(html) = self.is_html(escape) else { return false };
        if let Some(found) = name.remembered(object, &self.state.plain) {
            return self.cursor.emit(self.cursor.written(texts, &ManuallyDrop::new(found.into()), html, self.spelling));
        }
        cold_path();
        let Some(value) = known_member(self.state, object, name) else { return false };
        self.cursor.emit(self.cursor.written(texts, &value, html, self.spelling))
    }

    #[inline(always)]
    fn emit_name(&mut self, escape: Escape, texts: [ShortText; 2], name: NameId) -> bool {
        let name = self.cursor.name(name);
        let Some(html) = self.is_html(escape) else { return false };
        if let Some(found) = self.state.remembered_name(name) {
            return self.cursor.emit(self.cursor.written(texts, &ManuallyDrop::new(found.into()), html, self.spelling));
        }
        cold_path();
        let Some(value) = self.state.known_name(name) else { return false };
        self.cursor.emit(self.cursor.written(texts, &value, html, self.spelling))
    }

    #[inline(always)]
    fn emit_each(&mut self, escape: Escape, texts: [ShortText; 2], regs: LoopRegs, steps: u32) -> Result<()> {
        /// The rounds are paid for afterwards, so no more than this many run at once.
        const MOST_ROUNDS: usize = 256;
        let Some(html) = self.is_html(escape) else { return Ok(()) };
        let (looping, plain) = (self.cursor.loop_state(regs), &self.state.plain);
        let position = looping.position.count() as usize;
        let rounds = if let Some(items) = looping.items.as_plain_list(plain) {
            let rest = items.get(position..).unwrap_or_default();
            self.cursor.emit_each(texts, rest[..rest.len().min(MOST_ROUNDS)].iter().copied(), html, self.spelling)
        } else if let Some(items) = looping.items.as_plain_sequence(plain) {
            let rest = (position..position + MOST_ROUNDS).map_while(|index| items.item(index));
            self.cursor.emit_each(texts, rest, html, self.spelling)
        } else {
            return Ok(());
        };
        self.cursor.loop_state(regs).skip(rounds as u64);
        self.state.charge(rounds * steps as usize)
    }

    #[inline(always)]
    fn emit_join(&mut self, escape: Escape, join: Join, parts: Srcs) -> bool {
        let Some(html) = self.is_html(escape) else { return false };
        let accepts = |part: &Value<'r>| is_plain_str(part) || join != Join::Sum && part.as_int().is_some();
        self.cursor.emit_all(self.cursor.template().program.sources(parts), accepts, html, self.spelling)
    }
}

#[inline(always)]
fn is_kind(value: &Value<'_>, kind: Kind) -> bool {
    match kind {
        Kind::Defined => !value.is_undefined(),
        Kind::None => value.is_none(),
        Kind::String => value.is_str(),
        Kind::True => value.as_bool() == Some(true),
        Kind::False => value.as_bool() == Some(false),
        Kind::Given => value.identity() != Value::undefined_at(Why::NOT_GIVEN, None).identity(),
    }
}
