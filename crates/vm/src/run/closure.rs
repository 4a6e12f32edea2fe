//! Macros and blocks as values, and the variables that they capture.

use std::cell::RefCell;
use std::rc::Rc;

use stencast_compiler::operand::{Escape, FunctionId, Reg, Slot};
use stencast_compiler::{Function, FunctionKind};

use super::context::Context;
use super::machine::{Machine, Outcome};
use crate::memory::Charge;
use crate::raw::output::Output;
use crate::state::{Holder, with_stack};
use crate::value::{Heap, with_buffer};
use crate::{Args, Object, Result, State, Template, Value, ops};

/// The variables of one call that its inner functions read.
pub(super) struct Captured<'r> {
    pub(super) slots: RefCell<Vec<Value<'r>>>,
    outer: Option<Rc<Captured<'r>>>,
    _charge: Charge,
}

/// Frees the chain of outer ones in a loop, since it is as long as the source is deep.
impl Drop for Captured<'_> {
    fn drop(&mut self) {
        let mut next = self.outer.take();
        while let Some(mut outer) = next.and_then(Rc::into_inner) {
            next = outer.outer.take();
        }
    }
}

impl Holder for Captured<'_> {
    fn clear(&self) {
        drop(self.slots.take());
    }
}

/// A function of a template, with all that it needs to run.
#[derive(Clone)]
pub(crate) struct Closure<'r> {
    pub(super) template: &'r Template,
    pub(super) index: u32,
    /// Its template's place in the context's line of parents.
    pub(super) level: u32,
    pub(super) context: Rc<Context<'r>>,
    pub(super) captured: Option<Rc<Captured<'r>>>,
}

impl<'r> Closure<'r> {
    #[inline]
    pub(super) fn function(&self) -> &'r Function {
        &self.template.program.functions()[self.index as usize]
    }

    pub(super) fn name(&self) -> Option<&'r Value<'r>> {
        self.template.function_name(self.function().name)
    }

    /// Whether the text that a call makes now is a safe string.
    #[inline(always)]
    pub(super) fn is_safe(&self, state: &State<'r>) -> bool {
        match self.function().kind {
            FunctionKind::Block | FunctionKind::Loop { escape: Escape::Dynamic } => self.context.autoescape.get(),
            FunctionKind::Loop { escape } => escape != Escape::Off,
            _ => state.autoescape(),
        }
    }
}

impl<'r> Object<'r> for Closure<'r> {
    fn type_name(&self) -> &'static str {
        if self.function().kind == FunctionKind::Block { "BlockReference" } else { "Macro" }
    }

    fn attribute(&self, _: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        let function = self.function();
        let parameters = self.template.names[function.parameters.range()].iter();
        Ok(Some(match (function.kind, name) {
            (_, "name") => self.name().cloned().unwrap_or_default(),
            (FunctionKind::Block, "super") => super::templates::replaced_block(self),
            (FunctionKind::Macro, "arguments") => Value::tuple(parameters.map(|name| name.key.value().clone())),
            (FunctionKind::Macro, "catch_kwargs") => function.takes_kwargs.into(),
            (FunctionKind::Macro, "catch_varargs") => function.takes_varargs.into(),
            (FunctionKind::Macro, "caller") => function.reads_caller.into(),
            (FunctionKind::Macro, "explicit_caller") => {
                parameters.map(|name| name.text()).any(|name| name == "caller").into()
            }
            _ => return Ok(None),
        }))
    }

    fn is_callable(&self) -> bool {
        true
    }

    /// A call from Rust, which takes a machine of its own.
    fn call(&self, state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        let safe = self.is_safe(state);
        let run = |buffer: &mut String| {
            let mut machine = Machine::new(state, Output::new(buffer, None, 0));
            machine.output.begin_capture();
            machine.enter_with(self, args, Outcome::Host)?;
            let returned = machine.run()?;
            let text = machine.output.end_capture(state)?;
            Ok(if self.function().kind == FunctionKind::Expression { returned } else { text.with_safety(safe) })
        };
        state.reenter(|| with_stack(|| with_buffer(run)))
    }

    fn write_repr(&self, state: &State<'r>, out: &mut String) -> Result<()> {
        out.extend(["<", self.type_name(), " "]);
        match self.name() {
            Some(name) => ops::write_repr(state, name, out)?,
            None => out.push_str("anonymous"),
        }
        out.push('>');
        Ok(())
    }
}

impl<'r> Machine<'_, '_, 'r> {
    /// The running frame's captured variables; `None` if no inner function could read any.
    fn captured(&mut self) -> Option<&Rc<Captured<'r>>> {
        let frame = self.frame();
        let count = frame.position.function().slots;
        if frame.captured.is_none() && (count > 0 || frame.outer.is_some()) {
            frame.captured = Some(Rc::new(Captured {
                slots: RefCell::new(vec![Value::none(); count]),
                outer: frame.outer.clone(),
                _charge: Charge::new(size_of::<Captured<'_>>() + count * size_of::<Value<'_>>()),
            }));
        }
        frame.captured.as_ref()
    }

    pub(super) fn load_captured(&mut self, dst: Reg, depth: u32, slot: u32) {
        let owner = (0..depth).fold(self.frame().outer.as_ref(), |inner, _| inner?.outer.as_ref());
        let value = owner.and_then(|owner| owner.slots.borrow().get(slot as usize).cloned());
        self.window().set(dst, value.unwrap_or_default());
    }

    pub(super) fn store_captured(&mut self, slot: Slot, src: Reg) {
        let mut value = self.window().reg(src).clone();
        if let Some(captured) = self.captured() {
            std::mem::swap(&mut captured.slots.borrow_mut()[slot.index()], &mut value);
        }
    }

    pub(super) fn make_closure(&mut self, dst: Reg, function: FunctionId) {
        let (context, captured) = (self.state.context(), self.captured().cloned());
        let frame = self.frame();
        let (template, level) = (frame.position.template(), frame.level as u32);
        let closure = Closure { template, index: function.index() as u32, level, context, captured };
        self.window().set(dst, Heap::Closure(closure).into());
    }
}

impl<'r> Value<'r> {
    #[inline]
    pub(super) fn as_closure(&self) -> Option<&Closure<'r>> {
        if let Some(Heap::Closure(closure)) = self.heap() { Some(closure) } else { None }
    }
}
