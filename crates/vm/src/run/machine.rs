//! The stacks of frames and registers. A call in a template pushes a frame here, and never recurses in Rust.

use std::rc::Rc;

use stencast_compiler::FunctionKind;
use stencast_compiler::operand::Reg;

use super::closure::Captured;
use super::context::Context;
use super::cycles::free_cycles;
use super::templates::Module;
use super::window::Window;
use crate::limits::exceeded;
use crate::memory::Charge;
use crate::raw::cursor::Position;
use crate::raw::output::Output;
use crate::raw::spare::SpareVecs;
use crate::{Result, State, Template, Value};

/// Stacks with room for more registers or frames than this are freed after their render.
const LONGEST_KEPT_STACK: usize = 1 << 12;
/// Each call from Rust has stacks of its own, so only short ones may go uncounted.
const LONGEST_UNCOUNTED_STACK: usize = 1 << 9;

pub(super) struct Frame<'r> {
    pub(super) position: Position<'r>,
    /// Where its registers start.
    pub(super) base: usize,
    /// The captured variables of the function around it.
    pub(super) outer: Option<Rc<Captured<'r>>>,
    /// Its own, once it needs them.
    pub(super) captured: Option<Rc<Captured<'r>>>,
    /// Its template's place in the context's line of parents.
    pub(super) level: usize,
    /// The context to go back to, if it runs in another.
    pub(super) caller_context: Option<Rc<Context<'r>>>,
    pub(super) outcome: Outcome,
}

impl<'r> Frame<'r> {
    /// Lets go of all that it owns, and goes back to the caller's context.
    #[inline(never)]
    fn leave_scope(&mut self, state: &State<'r>) -> Result<()> {
        let kind = self.position.function().kind;
        self.outer = None;
        // A template's top level and a scoped block have contexts of their own; a macro borrows the one it was made in.
        let context = self.caller_context.take().map(|caller| state.switch_context(caller));
        let context = context.filter(|_| matches!(kind, FunctionKind::Template | FunctionKind::Block));
        if context.is_none() && self.captured.is_none() {
            return Ok(());
        }
        let survivor = context.as_ref().map(Rc::downgrade).unwrap_or_default();
        free_cycles(state, self.captured.take(), context.filter(|_| kind == FunctionKind::Template));
        survivor.upgrade().map_or(Ok(()), |survivor| survivor.detach(state))
    }
}

/// What becomes of a frame's result.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// Its text stays in the output.
    Written,
    /// The same, in place of the `Emit` that follows the call.
    Printed,
    /// Its value, or else its text, goes into the caller's register.
    Value { dst: Reg, safe: bool },
    /// Its context and its text go into the caller's register, as a module that is `shared` by the whole render.
    Module { dst: Reg, shared: bool },
    /// The machine stops, and returns its value.
    Host,
}

thread_local! {
    static SPARE_STACKS: (SpareVecs<Frame<'static>>, SpareVecs<Value<'static>>) =
        const { (SpareVecs::new(), SpareVecs::new()) };
}

pub(super) struct Machine<'m, 'w, 'r> {
    pub(super) state: &'m State<'r>,
    pub(super) frames: Vec<Frame<'r>>,
    pub(super) registers: Vec<Value<'r>>,
    pub(super) output: Output<'w>,
    /// While the top level only runs for its variables: the block to stop at.
    pub(super) quiet: Option<Option<&'r str>>,
    charge: Charge,
}

impl<'m, 'w, 'r> Machine<'m, 'w, 'r> {
    #[inline(always)]
    pub(super) fn new(state: &'m State<'r>, output: Output<'w>) -> Self {
        let frames = SPARE_STACKS.try_with(|spare| spare.0.take()).unwrap_or_default();
        let registers = SPARE_STACKS.try_with(|spare| spare.1.take()).unwrap_or_default();
        Machine { state, frames, registers, output, quiet: None, charge: Charge::new(0) }
    }

    #[inline]
    pub(super) fn frame(&mut self) -> &mut Frame<'r> {
        self.frames.last_mut().expect("instructions run in a frame")
    }

    /// The running frame's registers.
    #[inline(always)]
    pub(super) fn window(&mut self) -> Window<'_, 'r> {
        let frame = self.frames.last().expect("instructions run in a frame");
        let template = frame.position.template();
        let (registers, constants) = (&mut self.registers[frame.base..], template.constants());
        Window { registers, constants, template, state: self.state }
    }

    /// Runs until the first frame ends.
    pub(super) fn run(&mut self) -> Result<Value<'r>> {
        loop {
            match self.dispatch().and_then(
                #[inline(always)]
                |instr| self.step(instr),
            ) {
                Ok(None) => {}
                Ok(Some(result)) => return Ok(result),
                Err(error) => self.rescue(error).map_err(|error| self.report(error))?,
            }
        }
    }

    /// Runs the top level of `template`, in `context` or else in the running one.
    #[inline]
    pub(super) fn enter_template(
        &mut self,
        template: &'r Template,
        outcome: Outcome,
        context: Option<Rc<Context<'r>>>,
    ) -> Result<()> {
        let quiet =
            self.quiet.is_some() && context.is_none() && self.frames.iter().all(|frame| frame.caller_context.is_none());
        self.enter(Position::start(template, 0, quiet), self.registers.len(), outcome, context)
    }

    /// Pushes a frame whose registers start at `base`, where its arguments are already.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        position: Position<'r>,
        base: usize,
        outcome: Outcome,
        context: Option<Rc<Context<'r>>>,
    ) -> Result<()> {
        let (state, function) = (self.state, position.function());
        let depth = state.call_depth.get();
        if depth > state.settings.limits.max_call_depth {
            let limit = state.settings.limits.max_call_depth;
            return Err(exceeded(format_args!("calls are nested deeper than the limit of {limit}"), "max_call_depth"));
        }
        state.charge(function.steps)?;
        let top = base + function.registers;
        if top > LONGEST_UNCOUNTED_STACK || depth > LONGEST_UNCOUNTED_STACK {
            self.charge.set(top * size_of::<Value<'_>>() + depth * size_of::<Frame<'_>>());
            state.check_memory(0)?;
        }
        self.registers.extend((self.registers.len()..top).map(|_| Value::none()));
        if matches!(outcome, Outcome::Value { .. } | Outcome::Module { .. }) {
            self.output.begin_capture();
        }
        let caller_context = context.map(|context| state.switch_context(context));
        self.frames.reserve(1);
        // With the room in plain sight, the frame is built where it goes rather than copied there.
        assert!(self.frames.len() < self.frames.capacity());
        self.frames.push(Frame { position, base, outer: None, captured: None, level: 0, caller_context, outcome });
        state.call_depth.set(depth + 1);
        Ok(())
    }

    /// Ends the running frame, which may have `returned` a value. The result is the machine's, if it is done.
    #[inline(always)]
    pub(super) fn leave(&mut self, returned: Option<Value<'r>>) -> Result<Option<Value<'r>>> {
        let state = self.state;
        let outcome = self.frame().outcome;
        if outcome == Outcome::Printed {
            self.pop_frame()?;
            self.frame().position.skip_emit();
            return Ok(None);
        }
        let result = match outcome {
            Outcome::Value { dst, safe } => {
                let text = self.output.end_capture(state)?;
                Some((dst, returned.unwrap_or_else(|| text.with_safety(safe))))
            }
            Outcome::Module { dst, shared } => {
                let module = Value::object(Module { context: state.context(), text: self.output.end_capture(state)? });
                if shared {
                    state.records().modules.borrow_mut().push((self.frame().position.template(), module.clone()));
                }
                Some((dst, module))
            }
            Outcome::Written | Outcome::Printed => None,
            Outcome::Host => {
                self.pop_frame()?;
                return Ok(Some(returned.unwrap_or_default()));
            }
        };
        self.pop_frame()?;
        result.into_iter().for_each(|(dst, value)| self.window().set(dst, value));
        Ok(None)
    }

    #[inline(always)]
    fn pop_frame(&mut self) -> Result<()> {
        let Some(frame) = self.frames.last_mut() else { return Ok(()) };
        self.state.call_depth.set(self.state.call_depth.get() - 1);
        self.registers.truncate(frame.base);
        let has_scope = frame.caller_context.is_some() || frame.captured.is_some() || frame.outer.is_some();
        let left = if has_scope { frame.leave_scope(self.state) } else { Ok(()) };
        // It owns nothing now, and dropping it would first copy it.
        std::mem::forget(self.frames.pop());
        left
    }

    /// Ends all frames, when they will not run to their ends.
    pub(super) fn unwind(&mut self) {
        while !self.frames.is_empty() {
            // Only a limit can fail this, and it fails the next step too.
            let _ = self.pop_frame();
        }
    }
}

impl Drop for Machine<'_, '_, '_> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.frames.is_empty() {
            self.unwind();
        }
        if self.registers.capacity().max(self.frames.capacity()) <= LONGEST_KEPT_STACK {
            self.registers.clear();
            // These fail only while the thread ends.
            let _ = SPARE_STACKS.try_with(|spare| spare.0.keep(&mut self.frames));
            let _ = SPARE_STACKS.try_with(|spare| spare.1.keep(&mut self.registers));
        }
    }
}
