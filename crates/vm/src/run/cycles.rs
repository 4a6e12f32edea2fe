//! Freeing the cycles that macros make with the variables that hold them, before the render ends.

use std::rc::{Rc, Weak};

use smallvec::SmallVec;

use super::closure::{Captured, Closure};
use super::context::Context;
use crate::State;
use crate::state::Holder;

/// A finished frame's captured variables and context, which something still referred to when it ended.
pub(crate) struct Leftover<'r>(Weak<Captured<'r>>, Weak<Context<'r>>);

impl Leftover<'_> {
    /// How many values it takes looking at to know whether it is garbage.
    fn size(&self) -> usize {
        let slots = self.0.upgrade().map_or(0, |captured| captured.slots.borrow().len());
        1 + slots + self.1.upgrade().map_or(0, |context| context.variables.borrow().length())
    }
}

/// Lets go of a finished frame's captured variables and context. Macros stored in those refer back to them; if
/// nothing else does, that cycle is freed now. Otherwise it is looked at again from time to time, so that a loop of
/// includes or imports runs in constant memory.
pub(super) fn free_cycles<'r>(state: &State<'r>, captured: Option<Rc<Captured<'r>>>, context: Option<Rc<Context<'r>>>) {
    let leftover = Leftover(
        captured.as_ref().map(Rc::downgrade).unwrap_or_default(),
        context.as_ref().map(Rc::downgrade).unwrap_or_default(),
    );
    if free_if_garbage(captured, context) {
        return;
    }
    state.watch(leftover.0.clone() as _);
    state.watch(leftover.1.clone() as _);
    let mut leftovers = state.records().leftovers.borrow_mut();
    if leftovers.len() == leftovers.capacity() {
        leftovers.retain(|earlier| !free_if_garbage(earlier.0.upgrade(), earlier.1.upgrade()));
        // The next look waits for as many new ones as it costs, so that looking stays linear overall.
        let cost = leftovers.iter().map(Leftover::size).sum();
        leftovers.reserve(cost);
    }
    leftovers.push(leftover);
}

fn free_if_garbage<'r>(captured: Option<Rc<Captured<'r>>>, context: Option<Rc<Context<'r>>>) -> bool {
    let captured = captured.filter(|captured| Rc::strong_count(captured) > 1);
    let context = context.filter(|context| Rc::strong_count(context) > 1);
    // Each of the two is held by its variable here too.
    let others =
        captured.iter().map(Rc::strong_count).chain(context.iter().map(Rc::strong_count)).map(|count| count - 1);
    let is_garbage = others.sum::<usize>() == references_from_within(captured.as_ref(), context.as_ref());
    if is_garbage {
        captured.iter().for_each(|captured| captured.clear());
        context.iter().for_each(|context| context.clear());
    }
    is_garbage
}

/// How many references to the two come from closures that only the two hold.
fn references_from_within<'r>(captured: Option<&Rc<Captured<'r>>>, context: Option<&Rc<Context<'r>>>) -> usize {
    let (slots, variables) = (captured.map(|it| it.slots.borrow()), context.map(|it| it.variables.borrow()));
    let held = slots.iter().flat_map(|slots| slots.iter());
    let held = held.chain(variables.iter().flat_map(|variables| variables.iter().map(|[_, value]| value)));
    let mut closures: SmallVec<[_; 16]> = held.filter_map(|value| Some((value, value.as_closure()?))).collect();
    closures.sort_unstable_by_key(|(value, _)| value.words());
    let references = |closure: &Closure<'r>| {
        usize::from(captured.zip(closure.captured.as_ref()).is_some_and(|(a, b)| Rc::ptr_eq(a, b)))
            + usize::from(context.is_some_and(|context| Rc::ptr_eq(context, &closure.context)))
    };
    let copies = closures.chunk_by(|(a, _), (b, _)| a.words() == b.words());
    copies.filter(|copies| copies.len() == copies[0].0.owners()).map(|copies| references(copies[0].1)).sum()
}
