//! The conversions to a [`Value`] that cannot fail.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use serde::{Serialize, Serializer};
use stencast_vm::Frozen;

use crate::{Safe, Value};

/// Converts a scalar, or one level of values under string keys.
fn flat(data: impl Serialize) -> Value {
    Value(Frozen::from_serialize(&data, 1).expect("the data is flat, and its keys are strings"))
}

impl Default for Value {
    fn default() -> Value {
        flat(())
    }
}

macro_rules! scalars {
    ($($type:ty),*) => {$(
        impl From<$type> for Value {
            fn from(scalar: $type) -> Value {
                flat(scalar)
            }
        }
    )*};
}

scalars!((), bool, char, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

macro_rules! strings {
    ($($type:ty),*) => {$(
        impl From<$type> for Value {
            fn from(text: $type) -> Value {
                Value(Frozen::str(&text))
            }
        }
    )*};
}

strings!(&str, String, &String, Cow<'_, str>);

impl From<&Value> for Value {
    fn from(value: &Value) -> Value {
        value.clone()
    }
}

impl<T: AsRef<str>> From<Safe<T>> for Value {
    fn from(Safe(text): Safe<T>) -> Value {
        Value(Frozen::str(text.as_ref()).with_safety(true))
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Value {
        option.map(T::into).unwrap_or_default()
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Value {
        items.into_iter().collect()
    }
}

impl<T: Clone + Into<Value>> From<&[T]> for Value {
    fn from(items: &[T]) -> Value {
        items.iter().cloned().collect()
    }
}

impl<T: Clone + Into<Value>> From<&Vec<T>> for Value {
    fn from(items: &Vec<T>) -> Value {
        items.as_slice().into()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Value {
        items.into_iter().collect()
    }
}

impl<K: AsRef<str>, V: Into<Value>> From<BTreeMap<K, V>> for Value {
    fn from(entries: BTreeMap<K, V>) -> Value {
        entries.into_iter().collect()
    }
}

impl<K: AsRef<str>, V: Into<Value>, S> From<HashMap<K, V, S>> for Value {
    fn from(entries: HashMap<K, V, S>) -> Value {
        entries.into_iter().collect()
    }
}

/// A list.
impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Value {
        flat(items.into_iter().map(T::into).collect::<Vec<Value>>())
    }
}

/// A map. Of equal keys, the first keeps its place and the last gives the value.
impl<K: AsRef<str>, V: Into<Value>> FromIterator<(K, V)> for Value {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Value {
        flat(Pairs(entries.into_iter().map(|(key, value)| (key.as_ref().into(), value.into())).collect()))
    }
}

/// Keys and values that serialize as a map.
pub(super) struct Pairs(pub(super) Vec<(Value, Value)>);

impl Serialize for Pairs {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}
