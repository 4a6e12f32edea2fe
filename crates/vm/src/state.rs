//! What one render shares among its frames and builtins: settings, budgets, and changes to the host's data.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::atomic::Ordering;
use std::time::Instant;

use ahash::AHashMap;

use crate::limits::{exceeded, too_deeply_nested};
use crate::memory::Charge;
use crate::ops::CharacterIndexes;
use crate::raw::node::PlainTags;
use crate::run::{Leftover, Names};
use crate::{
    Arena, Args, Error, ErrorKind, Frozen, Host, Language, Result, Settings, Table, Template, Value, View, memory,
};

/// The clock, the memory and the cancel flag are looked at once in this many steps.
const STEPS_PER_CHECK: u64 = 1024;
const BYTES_PER_STEP: usize = 32;
const UNTRACKED: usize = usize::MAX;
/// Recursion in Rust moves to a new stack segment when less than this is left.
const STACK_MARGIN: usize = 256 << 10;
const STACK_SEGMENT: usize = 2 << 20;

/// Something that can be given values after it is made. Every cycle of references leads through one.
pub(crate) trait Holder {
    /// Lets go of those values.
    fn clear(&self);
}

/// The state of one render.
pub struct State<'r> {
    pub(crate) host: &'r dyn Host,
    arena: &'r Arena,
    pub(crate) language: &'r Language,
    pub(crate) settings: &'r Settings<'r>,
    /// Steps until the next check; it is negative when one is due.
    fuel: Cell<i64>,
    /// Steps beyond `fuel`.
    reserve_steps: Cell<u64>,
    deadline: Option<Instant>,
    memory_ceiling: Cell<usize>,
    /// The most that `check_memory` has been asked for within the innermost `reenter`; `UNTRACKED` outside any.
    largest_buffer: Cell<usize>,
    nesting: Cell<usize>,
    pub(crate) call_depth: Cell<usize>,
    pub(crate) names: Names<'r>,
    pub(crate) autoescape: Cell<bool>,
    pub(crate) plain: PlainTags,
    records: OnceCell<Records<'r>>,
}

/// What few renders need. Kept together, it costs the others one word to set up and one test to drop.
#[derive(Default)]
pub(crate) struct Records<'r> {
    /// Own copies of the host's lists and dicts that the render has changed, by the identity of the original.
    edits: RefCell<Option<AHashMap<[u64; 2], Value<'r>>>>,
    /// Everything that has been given a value after it was made, and so may be part of a cycle.
    suspects: RefCell<Vec<Weak<dyn Holder + 'r>>>,
    notes: OnceCell<Value<'r>>,
    pub(crate) character_indexes: CharacterIndexes,
    /// The modules that have been imported without a context. Each runs once in a render.
    pub(crate) modules: RefCell<Vec<(&'r Template, Value<'r>)>>,
    pub(crate) leftovers: RefCell<Vec<Leftover<'r>>>,
}

impl Drop for Records<'_> {
    fn drop(&mut self) {
        for suspect in self.suspects.get_mut().iter().filter_map(Weak::upgrade) {
            suspect.clear();
        }
    }
}

impl<'r> State<'r> {
    /// The state at the start of a render.
    #[inline(always)]
    pub fn new(host: &'r dyn Host, language: &'r Language, settings: &'r Settings<'r>, arena: &'r Arena) -> State<'r> {
        let limits = &settings.limits;
        let fuel = limits.max_steps.min(STEPS_PER_CHECK);
        State {
            host,
            arena,
            language,
            settings,
            fuel: Cell::new(fuel as i64),
            reserve_steps: Cell::new(limits.max_steps - fuel),
            deadline: limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            // No allocation can be larger than `isize::MAX`, so asking for one must fail the check.
            memory_ceiling: Cell::new(memory::held().saturating_add(limits.max_memory).min(isize::MAX as usize)),
            largest_buffer: Cell::new(UNTRACKED),
            nesting: Cell::new(0),
            call_depth: Cell::new(0),
            names: Names::default(),
            autoescape: Cell::new(false),
            plain: PlainTags::unedited(settings.undefined == crate::UndefinedMode::Strict),
            records: OnceCell::new(),
        }
    }

    #[inline]
    pub(crate) fn records(&self) -> &Records<'r> {
        self.records.get_or_init(Records::default)
    }

    /// The environment.
    pub fn host(&self) -> &'r dyn Host {
        self.host
    }

    /// Where the host's data is converted to. It is only freed when the render ends.
    #[inline]
    pub fn arena(&self) -> &'r Arena {
        self.arena
    }

    /// The language's operations.
    pub fn language(&self) -> &'r Language {
        self.language
    }

    /// What the host chose for this render.
    #[inline]
    pub fn settings(&self) -> &'r Settings<'r> {
        self.settings
    }

    /// Whether escaping is on where the running builtin was called.
    #[inline]
    pub fn autoescape(&self) -> bool {
        self.autoescape.get()
    }

    /// A dict in which builtins remember things until the render ends.
    pub fn notes(&self) -> &Value<'r> {
        self.records().notes.get_or_init(|| Value::from(Table::default()))
    }

    /// Borrows `frozen` until the render ends. That memory stays in use, so loops should rather [`Frozen::thaw`].
    pub fn keep(&self, frozen: Frozen) -> Result<Value<'r>> {
        const ESTIMATED_SIZE: usize = 128;
        self.hold_until_the_end(ESTIMATED_SIZE)?;
        Ok(self.arena.keep(frozen).into())
    }

    /// Counts memory that is only freed when the render ends.
    pub(crate) fn hold_until_the_end(&self, bytes: usize) -> Result<()> {
        self.memory_ceiling.set(self.memory_ceiling.get().saturating_sub(bytes));
        self.check_memory(1)
    }

    /// Calls a macro, a function or any other callable value.
    pub fn call(&self, callee: &Value<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        match callee.view() {
            View::Object(object) => object.call(self, args),
            View::Undefined => Err(callee.undefined_error()),
            _ => Err(Error::runtime(format!("a value of type {} cannot be called", callee.type_name()))),
        }
    }

    /// Pays for work: one step for each item visited.
    #[inline]
    pub fn charge(&self, steps: usize) -> Result<()> {
        let fuel = self.fuel.get().saturating_sub_unsigned(steps as u64);
        self.fuel.set(fuel);
        if fuel < 0 { self.refuel() } else { Ok(()) }
    }

    /// As `charge`, for a loop's round: the count is too small to overflow.
    #[inline(always)]
    pub(crate) fn charge_round(&self, steps: u32) -> Result<()> {
        let fuel = self.fuel.get().wrapping_sub(steps.into());
        self.fuel.set(fuel);
        if fuel < 0 { self.refuel() } else { Ok(()) }
    }

    /// Pays for reading or writing this many bytes of text.
    #[inline]
    pub fn charge_bytes(&self, bytes: usize) -> Result<()> {
        self.charge(bytes / BYTES_PER_STEP)
    }

    /// Fails unless this many more bytes fit in memory, and pays for filling them. Call it before allocating anything
    /// that can be much larger than the inputs; compute the size with saturating arithmetic.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        self.check_memory(bytes)?;
        self.charge_bytes(bytes)
    }

    /// As [`State::reserve`], for a list of this many items.
    #[inline]
    pub fn reserve_items(&self, count: usize) -> Result<()> {
        self.reserve(count.saturating_mul(size_of::<Value<'_>>()))
    }

    /// Fails unless the render's values and a buffer of this many bytes fit in memory. Call it as a buffer grows.
    #[inline]
    pub fn check_memory(&self, bytes: usize) -> Result<()> {
        if memory::held().saturating_add(bytes) > self.memory_ceiling.get() {
            return Err(self.out_of_memory());
        }
        self.largest_buffer.set(self.largest_buffer.get().max(bytes));
        Ok(())
    }

    /// Counts a buffer as held until the result is dropped. A recursion needs this for what each level keeps.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Result<Charge> {
        let charge = Charge::new(bytes);
        self.check_memory(0).map(|()| charge)
    }

    /// Runs a template's code for a builtin. The buffers of builtins that wait within each other like this would add
    /// up unseen, so each but the outermost counts as held meanwhile.
    #[inline]
    pub(crate) fn reenter<T>(&self, work: impl FnOnce() -> T) -> T {
        let waiting = self.largest_buffer.replace(0);
        let _charge = (1..UNTRACKED).contains(&waiting).then(|| Charge::new(waiting));
        let result = work();
        self.largest_buffer.set(waiting);
        result
    }

    /// Runs one level of a recursion over a value. It costs a step, meets the nesting limit, and cannot overflow the
    /// stack.
    #[inline]
    pub fn nested<T>(&self, level: impl FnOnce() -> Result<T>) -> Result<T> {
        let depth = self.nesting.get();
        if depth >= self.settings.limits.max_data_nesting {
            return Err(too_deeply_nested(depth));
        }
        self.charge(1)?;
        self.nesting.set(depth + 1);
        let result = with_stack(level);
        self.nesting.set(depth);
        result
    }

    #[cold]
    fn out_of_memory(&self) -> Error {
        let limit = self.settings.limits.max_memory;
        exceeded(format_args!("the render needs more memory than the limit of {limit} bytes"), "max_memory")
    }

    /// Fails if the render has been cancelled, or has passed its deadline.
    pub(crate) fn check_clock(&self) -> Result<()> {
        if self.settings.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::new(ErrorKind::Limit, "the render was cancelled"));
        }
        match self.deadline.zip(self.settings.limits.timeout) {
            Some((deadline, limit)) if Instant::now() >= deadline => {
                Err(exceeded(format_args!("the render takes longer than the limit of {limit:?}"), "timeout"))
            }
            _ => Ok(()),
        }
    }

    #[cold]
    fn refuel(&self) -> Result<()> {
        let limits = &self.settings.limits;
        let Some(left) = self.reserve_steps.get().checked_sub(self.fuel.get().unsigned_abs()) else {
            let limit = limits.max_steps;
            return Err(exceeded(format_args!("the render takes more than the limit of {limit} steps"), "max_steps"));
        };
        self.check_clock()?;
        self.check_memory(0)?;
        let fuel = left.min(STEPS_PER_CHECK);
        self.fuel.set(fuel as i64);
        self.reserve_steps.set(left - fuel);
        Ok(())
    }

    /// The render's own copy of one of the host's lists or dicts, if it has changed it.
    #[inline]
    pub(crate) fn edited(&self, original: &Value<'r>) -> Option<Value<'r>> {
        if self.plain.is_edited() { self.find_edit(original) } else { None }
    }

    #[inline(never)]
    fn find_edit(&self, original: &Value<'r>) -> Option<Value<'r>> {
        self.records().edits.borrow().as_ref()?.get(&original.identity()).cloned()
    }

    pub(crate) fn begin_editing(&self, original: &Value<'r>, copy: Value<'r>) {
        self.plain.mark_edited();
        self.records().edits.borrow_mut().get_or_insert_default().insert(original.identity(), copy);
    }

    /// Notes that `holder` may now be part of a cycle, so that the end of the render frees it.
    #[inline]
    pub(crate) fn suspect(&self, holder: &Value<'r>) {
        if holder.boxed().is_some_and(|boxed| !boxed.suspected.replace(true))
            && let Some(boxed) = holder.to_rc()
        {
            self.watch(Rc::downgrade(&boxed) as _);
        }
    }

    /// Makes the end of the render clear `holder`, if it is still alive then.
    #[inline(never)]
    pub(crate) fn watch(&self, holder: Weak<dyn Holder + 'r>) {
        let mut suspects = self.records().suspects.borrow_mut();
        if suspects.len() == suspects.capacity() {
            suspects.retain(|suspect| suspect.strong_count() > 0);
            // Leave as much room as is in use, so that sweeping stays linear overall.
            let live = suspects.len();
            suspects.reserve(live);
        }
        suspects.push(holder);
    }
}

/// Runs `work` with enough stack for one more level of any recursion.
#[inline]
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_MARGIN, STACK_SEGMENT, work)
}
