//! Filters that are generators in Python: they do nothing, and so cannot fail, until an item is asked for.

use stencast_vm::{Result, State, Value};

/// A lazy sequence. `start` runs when the first item is asked for, and returns what yields the items.
pub fn generator<'r, Next>(start: impl FnOnce(&State<'r>) -> Result<Next> + 'r) -> Value<'r>
where
    Next: FnMut(&State<'r>) -> Result<Option<Value<'r>>> + 'r,
{
    let (mut start, mut next) = (Some(start), None);
    Value::lazy(move |state| {
        if let Some(start) = start.take() {
            next = Some(start(state)?);
        }
        next.as_mut().map_or(Ok(None), |next| next(state))
    })
}
