//! From what a host's function returns to a template's value.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use serde::Serialize;
use stencast_vm::{self as vm, Frozen};

use crate::{Result, Safe, Value, Variables};

/// What a [`Function`](crate::Function) can return.
///
/// That is `()`, a boolean, a number, a string, a [`Safe`] string, a [`Value`], a `serde_json::Value`,
/// [`context!`](crate::context), a map of serializable things, or an `Option`, `Vec` or [`Result`] of these. For a
/// struct of your own, return [`Value::from_serialize`] of it.
///
/// This trait is sealed.
pub trait Output: IntoValue {}

impl<T: IntoValue> Output for T {}

/// The working part of [`Output`], which cannot be named outside this crate.
pub trait IntoValue {
    fn into_value<'r>(self, state: &vm::State<'r>) -> vm::Result<vm::Value<'r>>;
}

macro_rules! outputs {
    ($($([$($generics:tt)*] $type:ty),* => |$this:ident, $state:ident| $value:expr;)*) => {$($(
        impl<$($generics)*> IntoValue for $type {
            #[inline]
            fn into_value<'r>(self, $state: &vm::State<'r>) -> vm::Result<vm::Value<'r>> {
                let $this = self;
                $value
            }
        }
    )*)*};
}

outputs! {
    [] bool, [] char, [] f64, [] i64, [] usize => |scalar, _state| Ok(scalar.into());
    [] i8, [] i16, [] i32, [] u8, [] u16, [] u32 => |integer, _state| Ok(i64::from(integer).into());
    [] (), [] f32, [] isize, [] i128, [] u64, [] u128 => |scalar, state| Value::from(scalar).into_value(state);
    [] String => |text, state| state.reserve(text.len()).map(|()| text.into());
    [] &str, [] Cow<'_, str> => |text, state| state.reserve(text.len()).map(|()| (*text).into());
    [T: AsRef<str>] Safe<T> => |safe, state| Ok(safe.0.as_ref().into_value(state)?.with_safety(true));
    [] Value => |value, state| value.0.thaw(state);
    [T: IntoValue] Option<T> => |option, state| option.map_or(Ok(vm::Value::none()), |value| value.into_value(state));
    [T: IntoValue] Result<T> => |result, state| result.map_err(|error| error.0)?.into_value(state);
    [T: IntoValue] Vec<T> => |items, state| {
        state.reserve_items(items.len())?;
        Ok(items.into_iter().map(|item| item.into_value(state)).collect::<vm::Result<Vec<_>>>()?.into())
    };
    [] serde_json::Value,
    [K: Serialize, V: Serialize] BTreeMap<K, V>,
    [K: Serialize, V: Serialize, S] HashMap<K, V, S> => |data, state| serialized(state, &data);
}

impl<E> IntoValue for Variables<E>
where
    Variables<E>: Serialize,
{
    fn into_value<'r>(self, state: &vm::State<'r>) -> vm::Result<vm::Value<'r>> {
        serialized(state, &self)
    }
}

/// The render's arena is not used, since a loop could fill it with results that are long dead.
fn serialized<'r>(state: &vm::State<'r>, data: &impl Serialize) -> vm::Result<vm::Value<'r>> {
    Frozen::from_serialize(data, state.settings().limits.max_data_nesting)?.thaw(state)
}
