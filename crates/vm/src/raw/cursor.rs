//! The running frame, as the dispatch loop sees it: in machine registers, and without bounds checks.
//!
//! This is sound because the compiler's verifier has checked every operand of a `Program` against its function, only
//! the compiler can make operands, and the dispatch loop passes a cursor only the operands of the instruction that it
//! has just fetched from that cursor. Debug builds check each access anyway.

use std::ops::Range;

use stencast_compiler::Function;
use stencast_compiler::bytecode::Instr;
use stencast_compiler::operand::{Label, LoopRegs, NameId, Reg, ShortText, Src, Text};

use super::output::{Output, Pen};
use crate::value::Name;
use crate::{HtmlSpelling, Node, Template, Value};

/// A place in a verified function. It can only be moved by running the function.
pub(crate) struct Position<'r> {
    template: &'r Template,
    function: &'r Function,
    code: &'r [Instr],
    next: *const Instr,
}

impl<'r> Position<'r> {
    /// The start of one of `template`'s functions. With `quiet`, the top level skips what only prints.
    #[inline(always)]
    pub(crate) fn start(template: &'r Template, function: usize, quiet: bool) -> Position<'r> {
        let (code, function) = (template.code(quiet), &template.program.functions()[function]);
        Position { template, function, code, next: code[function.code.start..].as_ptr() }
    }

    #[inline(always)]
    pub(crate) fn template(&self) -> &'r Template {
        self.template
    }

    #[inline(always)]
    pub(crate) fn function(&self) -> &'r Function {
        self.function
    }

    /// The index of the instruction that was fetched last.
    pub(crate) fn current(&self) -> usize {
        ((self.next.addr() - self.code.as_ptr().addr()) / size_of::<Instr>()).saturating_sub(1)
    }

    /// Goes on after the first instruction from the current one on that `fits`, given its distance, and returns that.
    pub(crate) fn skip_past(&mut self, fits: impl Fn(usize, &Instr) -> bool) -> Option<usize> {
        // The function's last instruction is left out, so that `next` stays within the function.
        let (start, last) = (self.current().max(self.function.code.start), self.function.code.end - 1);
        let distance = (start..last).position(|at| fits(at - start, &self.code[at]))?;
        self.next = self.code[start + distance + 1..].as_ptr();
        Some(distance)
    }

    /// Passes over the next instruction, if it is an `Emit`.
    #[inline]
    pub(crate) fn skip_emit(&mut self) {
        // SAFETY: `next` is an instruction of the function, and an `Emit` is never its last.
        unsafe {
            if matches!(*self.next, Instr::Emit { .. }) {
                self.next = self.next.add(1);
            }
        }
    }
}

/// A loop's registers, by name.
#[repr(C)]
pub(crate) struct LoopState<'r> {
    /// What is looped over.
    pub(crate) items: Value<'r>,
    /// How far it has been read.
    pub(crate) position: Value<'r>,
    /// How many rounds have begun. The compiler reads this one as `loop.index`.
    pub(crate) round: Value<'r>,
    /// The length, once it has been asked for.
    pub(crate) length: Value<'r>,
    /// The item that was last read ahead.
    pub(crate) ahead: Value<'r>,
    /// The position after that item. It only counts while it is past `position`.
    pub(crate) ahead_position: Value<'r>,
}

impl<'r> LoopState<'r> {
    #[inline(always)]
    pub(crate) fn range(regs: LoopRegs) -> Range<usize> {
        regs.first().index()..regs.first().index() + LoopRegs::COUNT as usize
    }

    #[inline(always)]
    pub(crate) fn of<'s>(registers: &'s mut [Value<'r>]) -> &'s mut LoopState<'r> {
        assert!(size_of_val(registers) == size_of::<LoopState<'_>>());
        // SAFETY: it is `repr(C)`, and holds nothing but this many values.
        unsafe { &mut *registers.as_mut_ptr().cast() }
    }
}

pub(crate) struct Cursor<'c, 'r> {
    next: *const Instr,
    position: &'c Position<'r>,
    registers: &'c mut [Value<'r>],
    constants: &'r [Value<'r>],
    names: &'r [Name],
    text: &'r str,
    code: &'r [Instr],
    pen: Pen,
}

impl<'c, 'r> Cursor<'c, 'r> {
    /// Runs `dispatch` from `position`, and keeps where it got to and what it wrote. `dispatch` must return once it
    /// has fetched an `End` or a `Return`.
    #[inline(always)]
    pub(crate) fn run<T>(
        position: &mut Position<'r>,
        registers: &mut [Value<'r>],
        output: &mut Output<'_>,
        dispatch: impl FnOnce(&mut Cursor<'_, 'r>) -> T,
    ) -> T {
        assert!(registers.len() >= position.function.registers);
        let template = position.template;
        let mut cursor = Cursor {
            next: position.next,
            registers,
            constants: template.constants(),
            names: &template.names,
            text: template.program.text(),
            code: position.code,
            pen: output.pen(),
            position,
        };
        let result = dispatch(&mut cursor);
        let (next, pen) = (cursor.next, cursor.pen);
        position.next = next;
        // SAFETY: `output` has been borrowed by this function since the pen was taken.
        unsafe { output.put_down(pen) };
        result
    }

    #[inline(always)]
    pub(crate) fn template(&self) -> &'r Template {
        self.position.template
    }

    #[inline(always)]
    pub(crate) fn fetch(&mut self) -> &'r Instr {
        debug_assert!(self.code[self.position.function.code.clone()].as_ptr_range().contains(&self.next));
        // SAFETY: jumps stay within the function, whose last instruction ends it.
        unsafe {
            let instr = &*self.next;
            self.next = self.next.add(1);
            instr
        }
    }

    #[inline(always)]
    pub(crate) fn jump(&mut self, to: Label) {
        // SAFETY: the label is verified.
        self.next = unsafe { self.code.as_ptr().add(to.index()) };
    }

    /// A branch, never a conditional move, so that the processor can run ahead.
    #[inline(always)]
    pub(crate) fn jump_if(&mut self, condition: bool, to: Label) {
        if condition {
            std::hint::black_box(());
            self.jump(to);
        }
    }

    /// All the registers, for code that checks its indices.
    #[inline(always)]
    pub(crate) fn registers(&mut self) -> &mut [Value<'r>] {
        self.registers
    }

    #[inline(always)]
    pub(crate) fn reg(&self, reg: Reg) -> &Value<'r> {
        debug_assert!(reg.index() < self.registers.len());
        // SAFETY: the register is verified.
        unsafe { self.registers.get_unchecked(reg.index()) }
    }

    #[inline(always)]
    pub(crate) fn reg_mut(&mut self, reg: Reg) -> &mut Value<'r> {
        debug_assert!(reg.index() < self.registers.len());
        // SAFETY: the register is verified.
        unsafe { self.registers.get_unchecked_mut(reg.index()) }
    }

    #[inline(always)]
    pub(crate) fn loop_state(&mut self, regs: LoopRegs) -> &mut LoopState<'r> {
        let range = LoopState::range(regs);
        debug_assert!(range.end <= self.registers.len());
        // SAFETY: all the loop's registers are verified.
        LoopState::of(unsafe { self.registers.get_unchecked_mut(range) })
    }

    #[inline(always)]
    pub(crate) fn constants(&self) -> &'r [Value<'r>] {
        self.constants
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, reg: Reg, value: Value<'r>) {
        drop(std::mem::replace(self.reg_mut(reg), value));
    }

    #[inline(always)]
    pub(crate) fn src(&self, src: Src) -> &Value<'r> {
        let values = if src.is_constant() { self.constants } else { &*self.registers };
        debug_assert!(src.index() < values.len());
        // SAFETY: the operand is verified, and linking makes a value of every constant.
        unsafe { values.get_unchecked(src.index()) }
    }

    #[inline(always)]
    pub(crate) fn name(&self, name: NameId) -> &'r Name {
        debug_assert!(name.index() < self.names.len());
        // SAFETY: the name is verified, and linking makes a `Name` of every site.
        unsafe { self.names.get_unchecked(name.index()) }
    }

    /// A block that starts with `text`.
    ///
    /// # Safety
    /// `text` is a verified one.
    #[inline(always)]
    unsafe fn padded(&self, text: Text) -> &'r [u8; ShortText::CAPACITY] {
        debug_assert!(text.range().start + ShortText::CAPACITY <= self.text.len());
        // SAFETY: the caller's promise; the program's text is padded by this many bytes.
        unsafe { &*self.text.as_ptr().add(text.range().start).cast() }
    }

    /// # Safety
    /// `pen` has room for a short text, and `text` is a verified one.
    #[inline(always)]
    unsafe fn short_text(&self, pen: Pen, text: Text) -> Pen {
        // SAFETY: the caller's promise.
        unsafe { pen.block(*self.padded(text), text.length()) }
    }

    /// Writes `text`. Like the other `emit` methods, it writes nothing and returns false if it cannot finish.
    #[inline(always)]
    pub(crate) fn emit_text(&mut self, text: Text) -> bool {
        debug_assert!(self.text.get(text.range()).is_some());
        // SAFETY: the text is verified, and the room is checked.
        let written = unsafe {
            if text.length() <= ShortText::CAPACITY {
                self.pen.has_room(0).then(|| self.short_text(self.pen, text))
            } else {
                self.pen.text(self.text.get_unchecked(text.range()))
            }
        };
        self.keep(written)
    }

    /// Writes a string or an integer between two texts, escaped if `html` is set.
    #[inline(always)]
    pub(crate) fn written(
        &self,
        [before, after]: [ShortText; 2],
        value: &Value<'r>,
        html: bool,
        spelling: &HtmlSpelling,
    ) -> Written {
        if !self.pen.has_room(0) {
            return Written(None);
        }
        // SAFETY: the texts are verified, and this is the sequence that the slack is measured for.
        unsafe {
            let pen = self.short_text(self.pen, before.text()).value(value, html, spelling);
            Written(pen.map(|pen| self.short_text(pen, after.text())))
        }
    }

    /// Keeps what the last call of `written` wrote.
    #[inline(always)]
    pub(crate) fn emit(&mut self, written: Written) -> bool {
        self.keep(written.0)
    }

    /// Writes each of `items` as `written` would, up to the first that it cannot, and returns how many it wrote.
    #[inline(always)]
    pub(crate) fn emit_each(
        &mut self,
        texts: [ShortText; 2],
        items: impl Iterator<Item = Node<'r>>,
        html: bool,
        spelling: &HtmlSpelling,
    ) -> usize {
        // SAFETY: the texts are verified.
        let texts = texts.map(|text| unsafe { (self.padded(text.text()), text.text().length()) });
        let count;
        // SAFETY: each block starts with its text.
        (self.pen, count) = unsafe { self.pen.each(texts, items, html, spelling) };
        count
    }

    /// Writes all of `parts`, if each is a string or an integer that `accepts` passes.
    #[inline(always)]
    pub(crate) fn emit_all(
        &mut self,
        parts: &[Src],
        accepts: impl Fn(&Value<'r>) -> bool,
        html: bool,
        spelling: &HtmlSpelling,
    ) -> bool {
        let mut pen = self.pen;
        for part in parts {
            let value = self.src(*part);
            // SAFETY: the room is checked first.
            match (accepts(value) && pen.has_room(0)).then(|| unsafe { pen.value(value, html, spelling) }) {
                Some(Some(further)) => pen = further,
                _ => return false,
            }
        }
        self.keep(Some(pen))
    }

    #[inline(always)]
    fn keep(&mut self, pen: Option<Pen>) -> bool {
        pen.map(|pen| self.pen = pen).is_some()
    }
}

/// Text that lies past the end of the output until [`Cursor::emit`] keeps it.
pub(crate) struct Written(Option<Pen>);
