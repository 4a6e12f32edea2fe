//! Going through an array with a lambda.

use stencast_vm::{Args, Result, State, Value, View};

use crate::json::arguments::{array, exactly, expected, with_optional};
use crate::json::value::{is_callable, is_truthy};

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

    pub fn with_lambda(state: &State<'r>, args: Args<'a, 'r>) -> Result<Self> {
        let [items, lambda] = exactly(args)?;
        Visit::new(state, items, Some(lambda))
    }

    pub fn with_optional_lambda(state: &State<'r>, args: Args<'a, 'r>) -> Result<Self> {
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

    pub fn results(&self, state: &State<'r>) -> impl Iterator<Item = Result<Value<'r>>> {
        (0..self.elements().len()).map(move |index| self.result(state, index))
    }

    /// Without a lambda, every element matches.
    pub fn matches(&self, state: &State<'r>, index: usize) -> Result<bool> {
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
