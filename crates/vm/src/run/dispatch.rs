//! The dispatch loop: the instructions that need no more than the registers and the end of the output.

use std::hint::cold_path;
use std::mem::ManuallyDrop;

use stencast_compiler::bytecode::Instr;
use stencast_compiler::operand::{Escape, Join, Kind, Label, LoopRegs, NameId, Reg, ShortText, Src, Srcs};

use super::machine::Machine;
use super::members::{item, known_member, member, set_member};
use super::window::{Window, is_plain_str};
use crate::ops::{self, Arithmetic, Comparison};
use crate::raw::cursor::Cursor;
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
                Instr::Push { list, src } => self.window().push(list, src)?,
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
                    let goes_on = self.window().next_round_unpacked(dst, state, steps)?;
                    self.jump_if(goes_on, to);
                }
                Instr::LoopLength { dst, state } => self.compute(dst, |window| window.loop_length(state))?,
                Instr::LoopLast { dst, state } => self.compute(dst, |window| window.loop_is_last(state))?,
                Instr::LoopCycle { dst, round, choices } => {
                    self.compute(dst, |window| Ok(window.loop_cycle(round, choices)))?
                }

                Instr::CallBuiltin { dst, call } => self.compute(dst, |window| window.call_builtin(call))?,
                Instr::CallMethod { dst, name, call, .. }
                    if let Some(result) = self.window().call_builtin_method(name, call)? =>
                {
                    self.set(dst, result);
                }

                Instr::EmitText { text } if self.cursor.emit_text(text) => {}
                Instr::Emit { escape, before, src, after } if self.emit(escape, [before, after], src) => {}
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
        if name.bit() & state.names.shadowed.get() == 0
            && let Some(found) = name.remembered(state.data(), state.plain.get())
        {
            return Ok(found.into());
        }
        cold_path();
        state.load_name(name)
    }

    #[inline(always)]
    fn member(&self, object: Reg, name: NameId) -> Result<Value<'r>> {
        let (object, name) = (self.reg(object), self.cursor.name(name));
        match name.remembered(object, self.state.plain.get()) {
            Some(found) => Ok(found.into()),
            None => {
                cold_path();
                member(self.state, object, name)
            }
        }
    }

    #[inline(always)]
    fn is_true(&self, value: &Value<'r>) -> Result<bool> {
        let Some(truth) = value.plain_truth(self.state.plain.get()) else {
            cold_path();
            return ops::is_true(self.state, value);
        };
        Ok(truth)
    }

    /// Whether `value` equals the short string `text`.
    #[inline(always)]
    fn is_text(&self, value: &Value<'r>, text: Src) -> Result<bool> {
        let text = self.src(text);
        if value.is_str() || value.plain_truth(self.state.plain.get()).is_some() {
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
    fn start_loop(&mut self, state: LoopRegs, items: Src, to: Label) -> Result<()> {
        let items = self.src(items);
        let (items, position) =
            if items.is_host_list() { (items.clone(), 0) } else { super::loops::start(self.state, items)? };
        self.set(state.items(), items);
        self.set(state.position(), position.into());
        self.set(state.round(), 0i64.into());
        self.set(state.length(), Value::none());
        self.set(state.ahead_position(), 0i64.into());
        self.cursor.jump(to);
        Ok(())
    }

    #[inline(always)]
    fn next_round(&mut self, dst: Reg, state: LoopRegs, steps: u32, to: Label) -> Result<()> {
        let ([items, position, round], plain) = (self.cursor.loop_state(state), self.state.plain.get());
        let item = if let Some(items) = items.as_plain_list(plain) {
            items.get(position.count() as usize).copied()
        } else if let Some(items) = items.as_plain_sequence(plain) {
            items.item(position.count() as usize)
        } else {
            let goes_on = self.window().next_round(dst, state, steps)?;
            self.jump_if(goes_on, to);
            return Ok(());
        };
        let Some(item) = item else { return Ok(()) };
        position.increment();
        round.increment();
        self.set(dst, item.into());
        self.state.charge_round(steps)?;
        self.cursor.jump(to);
        Ok(())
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
        if let Some(found) = name.remembered(object, self.state.plain.get()) {
            return self.cursor.emit(self.cursor.written(texts, &ManuallyDrop::new(found.into()), html, self.spelling));
        }
        cold_path();
        let Some(value) = known_member(self.state, object, name) else { return false };
        self.cursor.emit(self.cursor.written(texts, &value, html, self.spelling))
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
