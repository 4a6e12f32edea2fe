//! The interpreter.
//!
//! `dispatch` runs the instructions that need only the registers and the end of the output; `step` runs those that
//! need the whole `machine`. The other modules hold their handlers, by topic.

mod advice;
mod calls;
mod closure;
mod context;
mod cycles;
mod dispatch;
mod fragment;
mod generated;
mod loop_object;
mod loops;
mod machine;
mod members;
mod names;
mod print;
mod report;
mod rescue;
mod step;
mod templates;
mod window;

use std::cell::Cell;
use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;

pub(crate) use self::closure::Closure;
pub(crate) use self::cycles::Leftover;
use self::machine::{Machine, Outcome};
pub(crate) use self::names::Names;
use crate::raw::cursor::Position;
use crate::raw::output::Output;
use crate::{Arena, Frozen, Host, Language, Result, Settings, State, Template, Value};

/// The variables of a render.
pub trait Input {
    /// A dict, an object with attributes, or none.
    fn data<'r>(&'r self, state: &State<'r>) -> Result<Value<'r>>;

    /// Runs after a render that has succeeded.
    fn finish<'r>(&'r self, _state: &State<'r>) -> Result<()> {
        Ok(())
    }
}

/// Which part of a template to render.
#[derive(Clone, Copy)]
pub enum Entry<'e> {
    /// All of it.
    Whole,
    /// One block. It sees the top-level variables that it would see in the whole page.
    Block(&'e str),
    /// A call of one macro.
    Macro {
        /// Its name.
        name: &'e str,
        /// The arguments.
        values: &'e [Frozen],
        /// The names under which the last of the arguments are passed.
        keywords: &'e [&'e str],
    },
}

/// One render, about to start.
#[allow(missing_docs, reason = "the types say it all")]
pub struct Render<'a> {
    pub template: &'a Template,
    pub host: &'a dyn Host,
    pub language: &'a Language,
    pub settings: &'a Settings<'a>,
    pub input: &'a dyn Input,
    pub entry: Entry<'a>,
}

/// A larger arena is freed after its render, and a larger output is not expected again.
const LARGEST_KEPT: usize = 8 << 20;

thread_local! {
    static SPARE_ARENA: Cell<Option<Box<Arena>>> = const { Cell::new(None) };
}

impl Render<'_> {
    /// Appends the output to `out`, which a failure leaves as it was.
    pub fn append_to(&self, out: &mut String) -> Result<()> {
        let whole = matches!(self.entry, Entry::Whole);
        let (start, expected) = (out.len(), if whole { self.template.expected_size.load(Relaxed) } else { 0 });
        let result = self.run(Output::new(out, None, expected), |_, _| Ok(()));
        let size = (out.len() - start).min(LARGEST_KEPT);
        if result.is_err() {
            out.truncate(start);
        } else if whole && (size > expected || size < expected / 4) {
            // Rarely, since other threads read this.
            self.template.expected_size.store(size + size / 16, Relaxed);
        }
        result
    }

    /// Writes the output as it is made.
    pub fn write_to(&self, out: &mut dyn Write) -> Result<()> {
        self.run(Output::new(&mut String::new(), Some(out), 0), |_, _| Ok(()))
    }

    /// The value of a template that is an expression.
    pub fn evaluate(&self) -> Result<Frozen> {
        crate::value::with_buffer(|unused| {
            self.run(Output::new(unused, None, 0), |state, value| {
                value.reject_if_strict(state)?;
                Frozen::from_value(state, &value)
            })
        })
    }

    #[inline(always)]
    fn run<T>(&self, output: Output<'_>, finish: impl for<'r> FnOnce(&State<'r>, Value<'r>) -> Result<T>) -> Result<T> {
        let mut arena = SPARE_ARENA.try_with(Cell::take).ok().flatten().unwrap_or_default();
        let result = {
            let state = State::new(self.host, self.language, self.settings, &arena);
            self.run_with(&state, output).and_then(|value| finish(&state, value))
        };
        if arena.bump.allocated_bytes() <= LARGEST_KEPT {
            arena.reset();
            let _ = SPARE_ARENA.try_with(|spare| spare.set(Some(arena)));
        }
        result.map_err(|error| report::place_at_start(error, self.template))
    }

    #[inline(always)]
    fn run_with<'r>(&'r self, state: &State<'r>, output: Output<'_>) -> Result<Value<'r>> {
        let data = crate::data::with_stack_for(self.settings.limits.max_data_nesting, || self.input.data(state))?;
        state.begin(self.template, data)?;
        let mut machine = Machine::new(state, output);
        let value = match self.entry {
            Entry::Whole => {
                machine.enter(Position::start(self.template, 0, false), 0, Outcome::Host, None)?;
                machine.run()?
            }
            Entry::Block(name) => machine.render_block(self.template, name)?,
            Entry::Macro { name, values, keywords } => machine.render_macro(self.template, name, values, keywords)?,
        };
        self.input.finish(state)?;
        machine.output.settle(state)?;
        Ok(value)
    }
}
