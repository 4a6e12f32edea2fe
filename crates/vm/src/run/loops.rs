//! Loops whose state is in registers.
//!
//! The position register holds an [`Iter`]'s position. A one-pass sequence has none, so there it can hold an item
//! that has been read ahead instead, in a tuple.

use stencast_compiler::operand::{LoopRegs, Reg, Regs, Srcs};

use super::window::Window;
use crate::value::{Heap, advance, advance_entry};
use crate::{DictPart, Iter, Result, State, Value, View};

/// What to keep in a loop's first two registers.
#[inline(never)]
pub(super) fn start<'r>(state: &State<'r>, items: &Value<'r>) -> Result<(Value<'r>, i64)> {
    let Iter { source, position } = items.iter(state)?;
    Ok((source, position as i64))
}

pub(super) fn no_next_item<'r>() -> Value<'r> {
    Value::undefined("there is no next item")
}

pub(super) fn no_previous_item<'r>() -> Value<'r> {
    Value::undefined("there is no previous item")
}

impl<'r> Window<'_, 'r> {
    /// The item that has been read ahead.
    #[inline]
    fn read_ahead(&self, state: LoopRegs) -> Option<Value<'r>> {
        if let Some(Heap::Tuple(ahead, _)) = self.reg(state.position()).heap() { ahead.first().cloned() } else { None }
    }

    #[inline]
    fn advance(&mut self, state: LoopRegs) -> Result<Option<Value<'r>>> {
        let mut position = self.reg(state.position()).count();
        let item = match self.read_ahead(state) {
            None => advance(self.state, self.reg(state.items()), &mut position)?,
            ahead => ahead,
        };
        self.set(state.position(), (position as i64).into());
        Ok(item)
    }

    #[inline]
    fn begin_round(&mut self, state: LoopRegs, steps: u32) -> Result<bool> {
        self.state.charge_round(steps)?;
        self.registers[state.round().index()].increment();
        Ok(true)
    }

    /// Stores the next item, and returns whether there was one.
    #[inline(never)]
    pub(super) fn next_round(&mut self, dst: Reg, state: LoopRegs, steps: u32) -> Result<bool> {
        let Some(item) = self.advance(state)? else { return Ok(false) };
        self.set(dst, item);
        self.begin_round(state, steps)
    }

    #[inline(never)]
    pub(super) fn next_round_unpacked(&mut self, dst: Regs, state: LoopRegs, steps: u32) -> Result<bool> {
        if let (View::DictView(DictPart::Items, dict), 2) = (self.reg(state.items()).view(), dst.length()) {
            let mut position = self.reg(state.position()).count();
            let Some([key, value]) = advance_entry(self.state, dict, &mut position)? else { return Ok(false) };
            self.set(state.position(), (position as i64).into());
            self.registers[dst.range().start] = key;
            self.registers[dst.range().start + 1] = value;
        } else {
            let Some(item) = self.advance(state)? else { return Ok(false) };
            self.unpack(dst, &item)?;
        }
        self.begin_round(state, steps)
    }

    /// The next item, which stays next.
    fn peek(&mut self, state: LoopRegs) -> Result<Option<Value<'r>>> {
        let position = self.reg(state.position()).clone();
        let item = self.advance(state)?;
        let is_used_up = matches!(self.reg(state.items()).view(), View::Object(_));
        self.set(state.position(), item.clone().filter(|_| is_used_up).map_or(position, |item| Value::tuple([item])));
        Ok(item)
    }

    #[inline(never)]
    pub(super) fn loop_is_last(&mut self, state: LoopRegs) -> Result<Value<'r>> {
        Ok(match self.reg(state.items()).as_list() {
            Some(list) => self.reg(state.position()).count() >= list.length(self.state) as u64,
            None => self.peek(state)?.is_none(),
        }
        .into())
    }

    pub(super) fn loop_next_item(&mut self, state: LoopRegs) -> Result<Value<'r>> {
        Ok(self.peek(state)?.unwrap_or_else(no_next_item))
    }

    pub(super) fn loop_previous(&self, round: Reg, previous: Reg) -> Value<'r> {
        if self.reg(round).count() > 1 { self.reg(previous).clone() } else { no_previous_item() }
    }

    #[inline(never)]
    pub(super) fn loop_length(&mut self, state: LoopRegs) -> Result<Value<'r>> {
        if self.reg(state.length()).is_none() {
            let items = self.reg(state.items()).clone();
            let length = if matches!(items.view(), View::Object(_)) {
                let mut rest = Iter { source: items, position: 0 }.into_vec(self.state)?;
                rest.splice(..0, self.read_ahead(state));
                let length = self.reg(state.round()).count() as usize + rest.len();
                self.set(state.items(), rest.into());
                self.set(state.position(), 0i64.into());
                length
            } else {
                crate::ops::length(self.state, &items)?
            };
            self.set(state.length(), length.into());
        }
        Ok(self.reg(state.length()).clone())
    }

    #[inline(never)]
    pub(super) fn loop_cycle(&self, round: Reg, choices: Srcs) -> Value<'r> {
        let index = self.reg(round).count().saturating_sub(1) % choices.length().max(1) as u64;
        self.src(self.template.program.sources(choices)[index as usize]).clone()
    }

    /// Appends to a list that nothing else refers to, so that it cannot be part of a cycle.
    #[inline(never)]
    pub(super) fn push(&mut self, list: Reg, src: Reg) -> Result<()> {
        const FIRST_CAPACITY: usize = 8;
        if let Some(boxed) = self.reg(list).boxed()
            && let Heap::List(items) = &boxed.heap
        {
            let (length, capacity) = (items.borrow().len(), items.borrow().capacity());
            if length == capacity {
                self.state.reserve_items(length)?;
                items.borrow_mut().reserve(FIRST_CAPACITY);
                boxed.recharge();
            }
            items.borrow_mut().push(self.reg(src).clone());
        }
        Ok(())
    }
}
