//! Functions that read an array.

use std::cmp::Ordering;

use stencast_vm::{Args, Error, Result, State, Value};

use super::positions::End;
use super::types::to_number;
use super::visit::Visit;
use crate::Catalog;
use crate::json::arguments::{array, exactly, number, string, with_optional};
use crate::json::compare::order;
use crate::json::merge::join_arrays;
use crate::json::operators::range;
use crate::json::output::join_texts;
use crate::json::value::{Json, Number, decimal};
use crate::python::sort::sort_by_keys;

pub const FUNCTIONS: Catalog = &[
    ("map", map),
    ("filter", filter),
    ("flatMap", flat_map),
    ("reverse", reverse),
    ("sort", sort),
    ("any", |state, args| has_one_that_is(state, args, true).map(Value::from)),
    ("all", |state, args| has_one_that_is(state, args, false).map(|found| Value::from(!found))),
    ("none", |state, args| has_one_that_is(state, args, true).map(|found| Value::from(!found))),
    ("count", count),
    ("range", indices),
    ("findFirst", |state, args| find(state, args, End::Front)),
    ("findLast", |state, args| find(state, args, End::Back)),
    ("sum", sum),
    ("min", |state, args| extreme(state, args, Ordering::Less)),
    ("max", |state, args| extreme(state, args, Ordering::Greater)),
    ("reduce", reduce),
    ("join", join),
];

fn map<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Visit::with_lambda(state, args)?.results(state).collect::<Result<Vec<_>>>().map(Value::from)
}

fn filter<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Visit::with_lambda(state, args)?.select(state, true).map(Value::from)
}

fn flat_map<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let as_array = |result: Value<'r>| if result.as_list().is_some() { result } else { vec![result].into() };
    let visit = Visit::with_optional_lambda(state, args)?;
    join_arrays(state, &visit.results(state).map(|result| result.map(as_array)).collect::<Result<Vec<_>>>()?)
}

fn reverse<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [items] = exactly(args)?;
    let mut elements = array(items)?.to_vec(state)?;
    elements.reverse();
    Ok(elements.into())
}

fn sort<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let visit = Visit::with_optional_lambda(state, args)?;
    let keys = visit.results(state).collect::<Result<Vec<_>>>()?;
    // Keys that have an order against the first have one among themselves.
    keys.iter().skip(1).try_for_each(|key| order(state, &keys[0], key).map(drop))?;
    let keys = keys.iter().map(sort_key);
    let mut pairs =
        keys.zip(visit.elements()).map(|(key, element)| Ok((key?, element.clone()))).collect::<Result<Vec<_>>>()?;
    sort_by_keys(state, &mut pairs, false)?;
    Ok(pairs.into_iter().map(|(_, element)| element).collect::<Vec<_>>().into())
}

/// A value that Python orders as this language orders `value`.
fn sort_key<'r>(value: &Value<'r>) -> Result<Value<'r>> {
    match Json::of(value) {
        Json::Null => Ok(0_i64.into()),
        Json::Number(Number::Decimal(value)) => decimal(value),
        Json::Version(version) => Ok(Value::tuple(version.0.map(Value::from))),
        _ => Ok(value.clone()),
    }
}

fn has_one_that_is<'r>(state: &State<'r>, args: Args<'_, 'r>, matching: bool) -> Result<bool> {
    let visit = Visit::with_lambda(state, args)?;
    for index in 0..visit.elements().len() {
        if visit.matches(state, index)? == matching {
            return Ok(true);
        }
    }
    Ok(false)
}

fn count<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    match with_optional(args)? {
        ([items], None) => Ok(array(items)?.length(state).into()),
        ([items], lambda) => Ok(Visit::new(state, items, lambda)?.select(state, true)?.len().into()),
    }
}

fn indices<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [items] = exactly(args)?;
    range(state, 0, array(items)?.length(state) as i64 - 1)
}

fn find<'r>(state: &State<'r>, args: Args<'_, 'r>, from: End) -> Result<Value<'r>> {
    let visit = Visit::with_optional_lambda(state, args)?;
    for index in from.indices(visit.elements().len()) {
        if visit.matches(state, index)? {
            return Ok(visit.elements()[index].clone());
        }
    }
    Err(Error::runtime("no element matches"))
}

fn sum<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let mut total = 0.0;
    for result in Visit::with_optional_lambda(state, args)?.results(state) {
        total += number(&to_number(state, &result?)?)?.to_decimal();
    }
    decimal(total)
}

/// The least or greatest of two numbers, or of an array. An empty array has null.
fn extreme<'r>(state: &State<'r>, args: Args<'_, 'r>, wanted: Ordering) -> Result<Value<'r>> {
    let better = |best: Value<'r>, next: Value<'r>| Ok(if order(state, &next, &best)? == wanted { next } else { best });
    if let [first, second] = args.values()
        && first.as_list().is_none()
    {
        number(first).and(number(second))?;
        return better(first.clone(), second.clone());
    }
    let visit = Visit::with_optional_lambda(state, args)?;
    let mut results = visit.results(state);
    let first = results.next().transpose()?.unwrap_or_default();
    results.try_fold(first, |best, next| better(best, next?))
}

fn reduce<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([items, lambda], initial) = with_optional(args)?;
    let visit = Visit::new(state, items, Some(lambda))?;
    let mut total = initial.cloned().unwrap_or_default();
    for (index, element) in visit.elements().iter().enumerate() {
        total = state.call(lambda, Args::new(&[total, element.clone(), index.into()]))?;
    }
    Ok(total)
}

fn join<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [items, separator] = exactly(args)?;
    join_texts(state, array(items)?.iter(state)?, string(separator)?)
}
