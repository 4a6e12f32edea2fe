//! Starting loops and their rounds. The host's lists need no call.

use stencast_compiler::operand::{Label, LoopRegs, Reg, Src};

use super::Dispatch;
use crate::raw::cursor::LoopState;
use crate::{Iter, Result, State, Value};

impl<'r> Dispatch<'_, '_, 'r> {
    #[inline(always)]
    pub(super) fn start_loop(&mut self, regs: LoopRegs, items: Src, to: Label) -> Result<()> {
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
    pub(super) fn next_round(&mut self, dst: Reg, regs: LoopRegs, steps: u32, to: Label) -> Result<()> {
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
    pub(super) fn begin_round(&mut self, steps: u32, to: Label) -> Result<()> {
        self.state.charge_round(steps)?;
        self.cursor.jump(to);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn ask_loop(
        &mut self,
        dst: Reg,
        regs: LoopRegs,
        question: impl FnOnce(&mut LoopState<'r>, &State<'r>) -> Result<Value<'r>>,
    ) -> Result<()> {
        let answer = question(self.cursor.loop_state(regs), self.state)?;
        self.set(dst, answer);
        Ok(())
    }
}
