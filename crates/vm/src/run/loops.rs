//! Loops whose state is in registers.

use stencast_compiler::operand::{LoopRegs, Reg, Regs, Srcs};

use super::window::Window;
use crate::raw::cursor::LoopState;
use crate::value::{Heap, advance, advance_entry};
use crate::{Dict, DictPart, Iter, Result, State, Value, View};

/// The position of a loop that has looked ahead and found no more. It ends even if its list then grows.
const EXHAUSTED: u64 = i64::MAX as u64;

pub(super) fn no_next_item<'r>() -> Value<'r> {
    Value::undefined("there is no next item")
}

pub(super) fn no_previous_item<'r>() -> Value<'r> {
    Value::undefined("there is no previous item")
}

impl<'r> LoopState<'r> {
    #[inline(always)]
    pub(super) fn start(&mut self, items: Iter<'r>) {
        self.items = items.source;
        self.position = (items.position as i64).into();
        self.round = 0i64.into();
        self.length = Value::none();
        self.ahead_position = 0i64.into();
    }

    /// Moves over `count` items of a list, and counts their rounds.
    #[inline(always)]
    pub(super) fn skip(&mut self, count: u64) {
        self.position.set_count(self.position.count().wrapping_add(count));
        self.round.set_count(self.round.count().wrapping_add(count));
    }

    #[inline(always)]
    fn has_read_ahead(&self) -> bool {
        self.ahead_position.count() > self.position.count()
    }

    /// The next item, and the position after it.
    #[inline(always)]
    fn upcoming(&self, state: &State<'r>) -> Result<(Option<Value<'r>>, u64)> {
        if self.has_read_ahead() {
            let position = self.ahead_position.count();
            return Ok(((position != EXHAUSTED).then(|| self.ahead.clone()), position));
        }
        let mut position = self.position.count();
        let item = advance(state, &self.items, &mut position)?;
        let position = if item.is_some() { position } else { EXHAUSTED };
        Ok((item, position))
    }

    #[inline(always)]
    fn move_to(&mut self, position: u64, begins_round: bool) {
        self.position.set_count(position);
        self.round.set_count(self.round.count().wrapping_add(begins_round.into()));
    }

    /// Begins the next round and returns its item, if there is one.
    #[inline(never)]
    pub(super) fn next(&mut self, state: &State<'r>) -> Result<Option<Value<'r>>> {
        let (item, position) = self.upcoming(state)?;
        self.move_to(position, item.is_some());
        Ok(item)
    }

    /// Reads the next item ahead, and returns whether there is one.
    #[inline(never)]
    pub(super) fn peek(&mut self, state: &State<'r>) -> Result<bool> {
        let (item, position) = self.upcoming(state)?;
        self.ahead = item.unwrap_or_default();
        self.ahead_position.set_count(position);
        Ok(position != EXHAUSTED)
    }

    #[inline(never)]
    pub(super) fn next_item(&mut self, state: &State<'r>) -> Result<Value<'r>> {
        Ok(if self.peek(state)? { self.ahead.clone() } else { no_next_item() })
    }

    #[inline(always)]
    pub(super) fn length(&mut self, state: &State<'r>) -> Result<Value<'r>> {
        if self.length.is_none() {
            self.length = self.count_items(state)?.into();
        }
        Ok(self.length.clone())
    }

    #[inline(never)]
    fn count_items(&mut self, state: &State<'r>) -> Result<usize> {
        if !matches!(self.items.view(), View::Object(_)) {
            return crate::ops::length(state, &self.items);
        }
        // A one-pass sequence is read to its end, and the loop goes on over a list of the rest.
        let mut rest: Vec<_> = self.upcoming(state)?.0.into_iter().collect();
        if !rest.is_empty() {
            rest.append(&mut Iter { source: self.items.clone(), position: 0 }.into_vec(state)?);
        }
        let length = self.round.count() as usize + rest.len();
        self.items = rest.into();
        self.position.set_count(0);
        self.ahead_position.set_count(0);
        Ok(length)
    }
}

impl<'r> Window<'_, 'r> {
    /// Begins the next round and spreads its item over `dst`, and returns whether there was one.
    #[inline(never)]
    pub(super) fn next_unpacked(&mut self, dst: Regs, regs: LoopRegs) -> Result<bool> {
        let looping = LoopState::of(&mut self.registers[LoopState::range(regs)]);
        if let Some(Heap::DictView(DictPart::Items, dict)) = looping.items.heap()
            && dst.length() == 2
            && !looping.has_read_ahead()
        {
            let mut position = looping.position.count();
            let Some([key, value]) = advance_entry(self.state, Dict(dict), &mut position)? else { return Ok(false) };
            looping.move_to(position, true);
            self.registers[dst.range().start] = key;
            self.registers[dst.range().start + 1] = value;
            return Ok(true);
        }
        let Some(item) = looping.next(self.state)? else { return Ok(false) };
        self.unpack(dst, &item).map(|()| true)
    }

    pub(super) fn loop_previous(&self, round: Reg, previous: Reg) -> Value<'r> {
        if self.reg(round).count() > 1 { self.reg(previous).clone() } else { no_previous_item() }
    }

    #[inline(never)]
    pub(super) fn loop_cycle(&self, round: Reg, choices: Srcs) -> Value<'r> {
        let index = self.reg(round).count().saturating_sub(1) % choices.length().max(1) as u64;
        self.src(self.template.program.sources(choices)[index as usize]).clone()
    }
}

/// Appends to a list that nothing else refers to, so that it cannot be part of a cycle.
#[inline(never)]
pub(super) fn push<'r>(state: &State<'r>, list: &Value<'r>, item: &Value<'r>) -> Result<()> {
    const FIRST_CAPACITY: usize = 8;
    if let Some(boxed) = list.boxed()
        && let Heap::List(items) = &boxed.heap
    {
        let (length, capacity) = (items.borrow().len(), items.borrow().capacity());
        if length == capacity {
            state.reserve_items(length)?;
            items.borrow_mut().reserve(FIRST_CAPACITY);
            boxed.recharge();
        }
        items.borrow_mut().push(item.clone());
    }
    Ok(())
}
