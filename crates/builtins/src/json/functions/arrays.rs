//! Functions that read an array.

use std::cmp::Ordering;

use stencast_vm::{Args, Error, Result, State, Value, View};

use super::strings;
use super::types::to_number;
use crate::Catalog;
use crate::json::compare::{equals, order};
use crate::json::operators::{join_arrays, range};
use crate::json::output::join_texts;
use crate::json::value::{
    Json, Number, array, decimal, exactly, expected, integer, is_callable, is_truthy, number, string, with_optional,
};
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
    ("contains", |state, args| position(state, args, End::Front).map(|found| found.is_some().into())),
    ("indexOf", |state, args| position(state, args, End::Front).map(or_minus_one)),
    ("lastIndexOf", |state, args| position(state, args, End::Back).map(or_minus_one)),
    ("sublist", sublist),
    ("join", join),
];

/// Where something starts.
#[derive(Clone, Copy)]
pub enum End {
    Front,
    Back,
}

impl End {
    fn indices(self, length: usize) -> impl Iterator<Item = usize> {
        (0..length).map(move |distance| match self {
            End::Front => distance,
            End::Back => length - 1 - distance,
        })
    }
}

/// The elements of an array, and the lambda that is given with it.
pub struct Visit<'a, 'r> {
    /// A copy, since the lambda may change the array. As a tuple it counts towards the limit on memory.
    copy: Value<'r>,
    lambda: Option<&'a Value<'r>>,
}

impl<'a, 'r> Visit<'a, 'r> {
    pub fn new(state: &State<'r>, items: &Value<'r>, lambda: Option<&'a Value<'r>>) -> Result<Self> {
        let elements = array(items)?;
        state.reserve_items(elements.length(state))?;
        match lambda {
            Some(other) if !is_callable(other) => Err(expected("a lambda", other)),
            _ => Ok(Visit { copy: Value::tuple(elements.iter(state)?), lambda }),
        }
    }

    pub fn elements(&self) -> &[Value<'r>] {
        if let View::Tuple(elements) = self.copy.view() { elements } else { &[] }
    }

    fn with_lambda(state: &State<'r>, args: Args<'a, 'r>) -> Result<Self> {
        let [items, lambda] = exactly(args)?;
        Visit::new(state, items, Some(lambda))
    }

    fn with_optional_lambda(state: &State<'r>, args: Args<'a, 'r>) -> Result<Self> {
        let ([items], lambda) = with_optional(args)?;
        Visit::new(state, items, lambda)
    }

    /// What the lambda makes of an element, or without one the element itself.
    pub fn result(&self, state: &State<'r>, index: usize) -> Result<Value<'r>> {
        let element = self.elements()[index].clone();
        match self.lambda {
            Some(lambda) => state.call(lambda, Args::new(&[element, index.into()])),
            None => Ok(element),
        }
    }

    fn results(&self, state: &State<'r>) -> impl Iterator<Item = Result<Value<'r>>> {
        (0..self.elements().len()).map(move |index| self.result(state, index))
    }

    /// Without a lambda, every element matches.
    fn matches(&self, state: &State<'r>, index: usize) -> Result<bool> {
        Ok(self.lambda.is_none() || is_truthy(state, &self.result(state, index)?)?)
    }

    /// The elements that match, or those that do not.
    pub fn select(&self, state: &State<'r>, matching: bool) -> Result<Vec<Value<'r>>> {
        let mut selected = Vec::new();
        for (index, element) in self.elements().iter().enumerate() {
            if self.matches(state, index)? == matching {
                selected.push(element.clone());
            }
        }
        Ok(selected)
    }
}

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

/// Where an element is in an array, or a string in a string.
fn position<'r>(state: &State<'r>, args: Args<'_, 'r>, from: End) -> Result<Option<usize>> {
    let [whole, wanted] = exactly(args)?;
    if whole.is_str() {
        return strings::position(state, whole, wanted, from);
    }
    let elements = whole.as_list().ok_or_else(|| expected("an array or a string", whole))?;
    for index in from.indices(elements.length(state)) {
        state.charge(1)?;
        if equals(state, &elements.get(state, index).unwrap_or_default(), wanted)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

fn or_minus_one<'r>(position: Option<usize>) -> Value<'r> {
    position.map_or((-1_i64).into(), Value::from)
}

/// From `start` up to `end`, each moved into a sequence of this length if it lies outside.
pub fn bounds(start: &Value<'_>, end: Option<&Value<'_>>, length: usize) -> Result<std::ops::Range<usize>> {
    let start = integer(start)?.clamp(0, length as i64);
    let end = end.map_or(Ok(i64::MAX), integer)?.clamp(start, length as i64);
    Ok(start as usize..end as usize)
}

fn sublist<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([items, start], end) = with_optional(args)?;
    let elements = array(items)?;
    let indices = bounds(start, end, elements.length(state))?;
    state.reserve_items(indices.len())?;
    Ok(indices.filter_map(|index| elements.get(state, index)).collect::<Vec<_>>().into())
}

fn join<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [items, separator] = exactly(args)?;
    join_texts(state, array(items)?.iter(state)?, string(separator)?)
}
