//! Printing strings and integers while the output has room. Where one of these returns false, it has written nothing,
//! and `step` runs the instruction in full.

use std::hint::cold_path;
use std::mem::ManuallyDrop;

use stencast_compiler::operand::{Escape, Join, LoopRegs, NameId, Reg, ShortText, Srcs};

use super::Dispatch;
use crate::run::members::known_member;
use crate::run::window::is_plain_str;
use crate::{Result, Value};

impl<'r> Dispatch<'_, '_, 'r> {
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
    pub(super) fn emit(&mut self, escape: Escape, texts: [ShortText; 2], src: Reg) -> bool {
        let Some(html) = self.is_html(escape) else { return false };
        self.cursor.emit(self.cursor.written(texts, self.reg(src), html, self.spelling))
    }

    #[inline(always)]
    pub(super) fn emit_member(&mut self, escape: Escape, texts: [ShortText; 2], object: Reg, name: NameId) -> bool {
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
    pub(super) fn emit_name(&mut self, escape: Escape, texts: [ShortText; 2], name: NameId) -> bool {
        let name = self.cursor.name(name);
        let Some(html) = self.is_html(escape) else { return false };
        if let Some(found) = self.state.remembered_name(name) {
            return self.cursor.emit(self.cursor.written(texts, &ManuallyDrop::new(found.into()), html, self.spelling));
        }
        cold_path();
        let Some(value) = self.state.known_name(name) else { return false };
        self.cursor.emit(self.cursor.written(texts, &value, html, self.spelling))
    }

    /// Runs the next rounds of a loop over one of the host's lists, up to the first item that `emit` would refuse.
    #[inline(always)]
    pub(super) fn emit_each(
        &mut self,
        escape: Escape,
        texts: [ShortText; 2],
        regs: LoopRegs,
        steps: u32,
    ) -> Result<()> {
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
    pub(super) fn emit_join(&mut self, escape: Escape, join: Join, parts: Srcs) -> bool {
        let Some(html) = self.is_html(escape) else { return false };
        let accepts = |part: &Value<'r>| is_plain_str(part) || join != Join::Sum && part.as_int().is_some();
        self.cursor.emit_all(self.cursor.template().program.sources(parts), accepts, html, self.spelling)
    }
}
