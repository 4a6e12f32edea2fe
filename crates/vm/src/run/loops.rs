//! Loops whose state is in registers.

use stencast_compiler::operand::{LoopRegs, Reg, Regs, Srcs};

use super::window::Window;
use crate::value::{Heap, advance, advance_entry};
use crate::{DictPart, Iter, Result, State, Value, View};

/// The position of a loop that has looked ahead and found no more. It ends even if its list then grows.
const EXHAUSTED: u64 = i64::MAX as u64;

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
    #[inline]
    fn has_read_ahead(&self, state: LoopRegs) -> bool {
        self.reg(state.ahead_position()).count() > self.reg(state.position()).count()
    }

    /// The next item, and the position after it.
    #[inline(always)]
    fn upcoming(&self, state: LoopRegs) -> Result<(Option<Value<'r>>, u64)> {
        if self.has_read_ahead(state) {
            let position = self.reg(state.ahead_position()).count();
            return Ok(((position != EXHAUSTED).then(|| self.reg(state.ahead()).clone()), position));
        }
        let mut position = self.reg(state.position()).count();
        let item = advance(self.state, self.reg(state.items()), &mut position)?;
        let position = if item.is_some() { position } else { EXHAUSTED };
        Ok((item, position))
    }

    #[inline(always)]
    fn advance(&mut self, state: LoopRegs) -> Result<Option<Value<'r>>> {
        let (item, position) = self.upcoming(state)?;
        self.set(state.position(), (position as i64).into());
        Ok(item)
    }

    #[inline(always)]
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
        if let View::DictView(DictPart::Items, dict) = self.reg(state.items()).view()
            && dst.length() == 2
            && !self.has_read_ahead(state)
        {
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

    /// Reads the next item ahead, and returns whether there is one.
    #[inline(always)]
    fn peek(&mut self, state: LoopRegs) -> Result<bool> {
        let (item, position) = self.upcoming(state)?;
        self.set(state.ahead(), item.unwrap_or_default());
        self.set(state.ahead_position(), (position as i64).into());
        Ok(position != EXHAUSTED)
    }

    #[inline(never)]
    pub(super) fn loop_is_last(&mut self, state: LoopRegs) -> Result<Value<'r>> {
        Ok((!self.peek(state)?).into())
    }

    pub(super) fn loop_next_item(&mut self, state: LoopRegs) -> Result<Value<'r>> {
        Ok(if self.peek(state)? { self.reg(state.ahead()).clone() } else { no_next_item() })
    }

    pub(super) fn loop_previous(&self, round: Reg, previous: Reg) -> Value<'r> {
        if self.reg(round).count() > 1 { self.reg(previous).clone() } else { no_previous_item() }
    }

    #[inline(never)]
    pub(super) fn loop_length(&mut self, state: LoopRegs) -> Result<Value<'r>> {
        if self.reg(state.length()).is_none() {
            let items = self.reg(state.items()).clone();
            let length = if matches!(items.view(), View::Object(_)) {
                let mut rest: Vec<_> = self.upcoming(state)?.0.into_iter().collect();
                if !rest.is_empty() {
                    rest.append(&mut Iter { source: items, position: 0 }.into_vec(self.state)?);
                }
                self.set(state.ahead_position(), 0i64.into());
                let length = self.reg(state.round()).count() as usize + rest.len();
                self.set(state.items(), rest.into());
                self.set(state.position(), 0i64.into());
                length
            } else if let Some(list) = items.as_list() {
                list.length(self.state)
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
