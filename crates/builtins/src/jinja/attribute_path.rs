//! The `attribute` argument of filters such as `map` and `sort`.

use stencast_vm::{Result, State, Value, ops};

use super::arguments::{given, items_of_tuple};
use crate::python;

/// The way from an item to a part of it.
pub enum AttributePath<'r> {
    /// The item itself.
    Whole,
    /// One key, index or attribute.
    Step(Value<'r>),
    /// A tuple of them, from a path such as `address.lines.0`.
    Steps(Value<'r>),
}

impl<'r> AttributePath<'r> {
    /// Reads the argument.
    pub fn new(state: &State<'r>, attribute: Option<&Value<'r>>) -> Result<AttributePath<'r>> {
        let Some(attribute) = given(attribute) else { return Ok(AttributePath::Whole) };
        let Some(path) = attribute.as_str() else { return Ok(AttributePath::Step(attribute.clone())) };
        state.charge_bytes(path.len())?;
        let step = |name: &str| {
            let index = if name.chars().all(python::unicode::is_decimal) {
                python::number::parse_int(state, name, 10)?
            } else {
                None
            };
            Ok(index.unwrap_or_else(|| attribute.substring(name).with_safety(false)))
        };
        if !path.contains('.') {
            return step(path).map(AttributePath::Step);
        }
        state.reserve_items(path.len())?;
        Ok(AttributePath::Steps(Value::tuple(path.split('.').map(step).collect::<Result<Vec<_>>>()?)))
    }

    /// That part of `item`.
    #[inline]
    pub fn follow(&self, state: &State<'r>, item: &Value<'r>) -> Result<Value<'r>> {
        self.follow_or(state, item, None)
    }

    /// That part of `item`, where `default` stands in for each step that is undefined.
    pub fn follow_or(&self, state: &State<'r>, item: &Value<'r>, default: Option<&Value<'r>>) -> Result<Value<'r>> {
        let take = |from: &Value<'r>, step| {
            let found = ops::get_item(state, from, step)?;
            Ok(default.filter(|_| found.is_undefined()).cloned().unwrap_or(found))
        };
        match self {
            AttributePath::Whole => Ok(item.clone()),
            AttributePath::Step(step) => take(item, step),
            AttributePath::Steps(steps) => {
                let steps = items_of_tuple(steps);
                state.charge(steps.len())?;
                steps.iter().try_fold(item.clone(), |from, step| take(&from, step))
            }
        }
    }
}
