//! The methods that lists, tuples and ranges share.

use stencast_vm::{Args, Builtin, Error, Result, State, Value, View, ops};

use crate::python::argument::bound;

/// The method that has this name.
pub(super) fn method(name: &str) -> Option<Builtin> {
    Some(match name {
        "count" => count,
        "index" => index,
        _ => return None,
    })
}

fn count<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, wanted], []) = args.bind(["", ""], [])?;
    if let View::Range(_) = receiver.view() {
        return Ok(i64::from(ops::contains(state, receiver, wanted)?).into());
    }
    let (mut items, mut count) = (receiver.iter(state)?, 0usize);
    while let Some(item) = items.next(state)? {
        count += usize::from(ops::same_or_equal(state, &item, wanted)?);
    }
    Ok(count.into())
}

fn index<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, wanted], [start, end]) = args.bind(["", ""], ["", ""])?;
    match (receiver.view(), wanted.view()) {
        (View::Range(_), _) if start.is_some() => Err(Error::runtime("the `index` of a range takes no bounds")),
        (View::Range(range), View::Int(number)) => {
            range.position(number).map(|index| num_bigint::BigInt::from(index).into()).ok_or_else(|| absent(receiver))
        }
        _ => {
            let length = ops::length(state, receiver)?;
            let start = start.map_or(Ok(0), |start| bound(start, length))?;
            let end = end.map_or(Ok(length), |end| bound(end, length))?;
            Ok(position(state, receiver, wanted, start..end)?.into())
        }
    }
}

/// The first of `indices` at which `sequence` has `wanted`. It is an error if there is none.
pub(super) fn position<'r>(
    state: &State<'r>,
    sequence: &Value<'r>,
    wanted: &Value<'r>,
    indices: std::ops::Range<usize>,
) -> Result<usize> {
    for index in indices {
        state.charge(1)?;
        let Some(item) = ops::item(state, sequence, &index.into())? else { break };
        if ops::same_or_equal(state, &item, wanted)? {
            return Ok(index);
        }
    }
    Err(absent(sequence))
}

fn absent(sequence: &Value<'_>) -> Error {
    Error::runtime(format!("the value is not in the {}", sequence.type_name()))
}
