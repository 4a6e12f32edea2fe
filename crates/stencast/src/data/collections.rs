//! The standard collections, read in place.

use std::borrow::{Borrow, Cow};
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use stencast_vm::{Mapping, Node, Sequence, Shape};

use super::in_place::sequence;
use crate::{Data, DataView};

/// Marks this crate's implementations of the VM's traits for types that belong to neither.
struct Standard;

#[inline(always)]
fn node(data: &impl Data) -> Node<'_> {
    data.view().0
}

// A view refers to its data with one word, so `[T]` itself cannot have one: each pointer to it has its own.
macro_rules! lists {
    ($([$($generics:tt)*] $list:ty,)*) => {$(
        impl<$($generics)*> Sequence<Standard> for $list {
            #[inline]
            fn length(&self) -> usize {
                self.len()
            }

            #[inline]
            fn item(&self, index: usize) -> Option<Node<'_>> {
                self.get(index).map(node)
            }
        }

        impl<$($generics)*> Data for $list {
            #[inline]
            fn view(&self) -> DataView<'_> {
                sequence::<Standard, _>(self)
            }
        }
    )*};
}

lists! {
    [T: Data] Vec<T>,
    [T: Data] VecDeque<T>,
    [T: Data, const N: usize] [T; N],
    [T: Data] &[T],
    [T: Data] Box<[T]>,
    [T: Data] Rc<[T]>,
    [T: Data] Arc<[T]>,
    [T: Data + Clone] Cow<'_, [T]>,
}

macro_rules! tuples {
    ($(($($index:tt $type:ident),*))*) => {$(
        impl<$($type: Data),*> Sequence<Standard> for ($($type,)*) {
            fn length(&self) -> usize {
                [$($index),*].len()
            }

            fn item(&self, index: usize) -> Option<Node<'_>> {
                match index {
                    $($index => Some(node(&self.$index)),)*
                    _ => None,
                }
            }
        }

        impl<$($type: Data),*> Data for ($($type,)*) {
            fn view(&self) -> DataView<'_> {
                sequence::<Standard, _>(self)
            }
        }
    )*};
}

tuples! {
    (0 A) (0 A, 1 B) (0 A, 1 B, 2 C) (0 A, 1 B, 2 C, 3 D) (0 A, 1 B, 2 C, 3 D, 4 E) (0 A, 1 B, 2 C, 3 D, 4 E, 5 F)
}

/// What the keys of a map that is read in place can be: strings and integers.
///
/// This trait is sealed.
pub trait MapKey: Data + Lookup {}

/// The working part of [`MapKey`], which cannot be named outside this crate.
pub trait Lookup: Borrow<Self::Wanted> {
    type Wanted: Hash + Ord + ?Sized;

    /// Calls `find` with the key of this type that equals `key`, if there can be one.
    fn look_up<T>(key: Node<'_>, find: impl FnOnce(&Self::Wanted) -> Option<T>) -> Option<T>;
}

macro_rules! string_keys {
    ($($type:ty),*) => {$(
        impl MapKey for $type {}

        impl Lookup for $type {
            type Wanted = str;

            #[inline]
            fn look_up<T>(key: Node<'_>, find: impl FnOnce(&str) -> Option<T>) -> Option<T> {
                find(key.as_str()?)
            }
        }
    )*};
}

string_keys!(String, &str, Box<str>, Rc<str>, Arc<str>, Cow<'_, str>);

macro_rules! integer_keys {
    ($($type:ty),*) => {$(
        impl MapKey for $type {}

        impl Lookup for $type {
            type Wanted = $type;

            fn look_up<T>(key: Node<'_>, find: impl FnOnce(&$type) -> Option<T>) -> Option<T> {
                find(&equal_integer(key)?.try_into().ok()?)
            }
        }
    )*};
}

integer_keys!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

/// As in Python, `true` and `1.0` find the key `1`.
fn equal_integer(key: Node<'_>) -> Option<i128> {
    match key.shape() {
        Shape::Bool(value) => Some(value.into()),
        Shape::Int(value) => Some(value.into()),
        Shape::Big(value) => value.get().try_into().ok(),
        // A float that saturates here is beyond the range of every key.
        Shape::Float(value) if value.fract() == 0.0 => Some(value as i128),
        _ => None,
    }
}

macro_rules! maps {
    ($([$($generics:tt)*] $map:ty: $key:ty,)*) => {$(
        impl<$($generics)*> Mapping<Standard> for $map {
            fn length(&self) -> usize {
                self.len()
            }

            #[inline]
            fn get(&self, key: Node<'_>) -> Option<Node<'_>> {
                <$key>::look_up(key, |key| <$map>::get(self, key)).map(node)
            }

            fn visit<'a>(&'a self, visit: &mut dyn FnMut(Node<'a>, Node<'a>)) {
                self.iter().for_each(|(key, value)| visit(node(key), node(value)));
            }
        }

        impl<$($generics)*> Data for $map {
            #[inline]
            fn view(&self) -> DataView<'_> {
                DataView(Node::mapping::<Standard, _>(self))
            }
        }
    )*};
}

maps! {
    [K: MapKey + Hash + Eq, V: Data, S: BuildHasher] HashMap<K, V, S>: K,
    [K: MapKey + Ord, V: Data] BTreeMap<K, V>: K,
    [] serde_json::Map<String, serde_json::Value>: String,
}
