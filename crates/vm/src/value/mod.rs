//! Making values, and looking at them.

mod dict;
mod heap;
mod iter;
mod key;
mod list;
mod name;
mod object;
mod range;
mod table;
mod undefined;

use std::cell::RefCell;

use num_bigint::BigInt;

pub(crate) use dict::get_borrowed;
pub use dict::{Dict, DictPart};
pub(crate) use heap::{Boxed, Heap, with_buffer};
pub use iter::Iter;
pub(crate) use iter::{advance, advance_entry};
pub(crate) use key::{Indexed, find_entry, hash_str};
pub use list::List;
pub(crate) use name::Name;
pub use object::{Iteration, Object};
pub use range::Range;
pub use table::Table;
pub(crate) use undefined::Why;

use crate::raw::value::Storage;
use crate::{Big, Node, Shape, Value};

/// A value by its type, as templates see it. Where it is stored makes no difference here.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum View<'v, 'r> {
    Undefined,
    None,
    Bool(bool),
    Int(i64),
    Big(Big<'v>),
    Float(f64),
    /// Safe or not: see [`Value::is_safe`].
    Str(&'v str),
    List(List<'v, 'r>),
    Tuple(&'v [Value<'r>]),
    Range(&'v Range),
    Dict(Dict<'v, 'r>),
    /// What `keys()`, `values()` and `items()` return.
    DictView(DictPart, Dict<'v, 'r>),
    /// Anything else: macros, namespaces, loops, modules, lazy sequences, functions and the host's objects.
    Object(&'v dyn Object<'r>),
}

impl<'r> Value<'r> {
    /// What it is.
    #[inline(always)]
    pub fn view(&self) -> View<'_, 'r> {
        match self.storage() {
            Storage::Node(node) => match node.shape() {
                Shape::Undefined => View::Undefined,
                Shape::None => View::None,
                Shape::Bool(value) => View::Bool(value),
                Shape::Int(value) => View::Int(value),
                Shape::Big(value) => View::Big(value),
                Shape::Float(value) => View::Float(value),
                Shape::Str(text) => View::Str(text),
                Shape::List(_) | Shape::HostList(_) => View::List(List(self)),
                Shape::Dict(_) | Shape::HostRecord(_) | Shape::HostMap(_) => View::Dict(Dict(self)),
                Shape::Object(object) => View::Object(object),
            },
            Storage::Heap(heap) => heap.view(self),
        }
    }

    /// The text, if it is a string.
    #[inline(always)]
    pub fn as_str(&self) -> Option<&str> {
        match self.storage() {
            Storage::Node(node) => node.as_str(),
            Storage::Heap(Heap::Text(text)) => Some(text),
            Storage::Heap(_) => None,
        }
    }

    /// The list, if it is one.
    #[inline(always)]
    pub fn as_list(&self) -> Option<List<'_, 'r>> {
        (self.is_host_list() || matches!(self.heap(), Some(Heap::List(_)))).then_some(List(self))
    }

    /// The dict, if it is one.
    #[inline]
    pub fn as_dict(&self) -> Option<Dict<'_, 'r>> {
        self.is_dict().then_some(Dict(self))
    }

    /// The integer of any size, if it is one. As in Python, a boolean is.
    pub fn to_bigint(&self) -> Option<BigInt> {
        match self.view() {
            View::Bool(value) => Some(u8::from(value).into()),
            View::Int(value) => Some(value.into()),
            View::Big(value) => Some(value.get()),
            _ => None,
        }
    }

    /// The names under which a tuple's items are attributes too.
    pub fn tuple_names(&self) -> &'static [&'static str] {
        if let Some(Heap::Tuple(_, names)) = self.heap() { names } else { &[] }
    }

    /// Python's name for its type, for messages.
    pub fn type_name(&self) -> &'static str {
        match self.view() {
            View::Undefined => "undefined",
            View::None => "none",
            View::Bool(_) => "bool",
            View::Int(_) | View::Big(_) => "int",
            View::Float(_) => "float",
            View::Str(_) => "str",
            View::List(_) => "list",
            View::Tuple(_) => "tuple",
            View::Range(_) => "range",
            View::Dict(_) => "dict",
            View::DictView(part, _) => part.type_name(),
            View::Object(object) => object.type_name(),
        }
    }

    #[inline(always)]
    pub(crate) fn heap(&self) -> Option<&Heap<'r>> {
        self.boxed().map(|boxed| &boxed.heap)
    }

    /// Whether it can hold other values, and so be part of a cycle.
    #[inline(always)]
    pub(crate) fn may_hold_values(&self) -> bool {
        self.is_counted() && !self.is_str()
    }

    /// `none`
    #[inline(always)]
    pub fn none() -> Value<'r> {
        Node::NONE.into()
    }

    /// A string that is borrowed for the whole render.
    #[inline]
    pub fn borrowed_str(text: &'r str) -> Value<'r> {
        Node::str(text).into()
    }

    /// `part` as a string that is safe if this one is. If it lies within this string, it is shared where that can be.
    #[inline]
    pub fn substring(&self, part: &str) -> Value<'r> {
        let shared = match self.storage() {
            Storage::Node(node) => node.as_long_str().and_then(|whole| {
                let start = part.as_ptr().addr().checked_sub(whole.as_ptr().addr())?;
                whole.get(start..start + part.len()).map(Value::borrowed_str)
            }),
            Storage::Heap(Heap::Text(whole)) if std::ptr::eq(whole.as_str(), part) => Some(self.clone()),
            Storage::Heap(_) => None,
        };
        shared.unwrap_or_else(|| part.into()).with_safety(self.is_safe())
    }

    /// A tuple.
    #[inline]
    pub fn tuple(items: impl IntoIterator<Item = Value<'r>>) -> Value<'r> {
        Value::named_tuple(&[], items)
    }

    /// A tuple of two.
    #[inline(always)]
    pub fn pair(items: [Value<'r>; 2]) -> Value<'r> {
        Heap::Tuple(items.into(), &[]).into()
    }

    /// A tuple whose items are attributes too.
    #[inline]
    pub fn named_tuple(names: &'static [&'static str], items: impl IntoIterator<Item = Value<'r>>) -> Value<'r> {
        Heap::Tuple(items.into_iter().collect(), names).into()
    }

    /// An object that lives until the last value that refers to it is dropped. It must not be given values after it
    /// is made, since it could then keep itself alive; it can hold a list or a dict and change that.
    pub fn object(object: impl Object<'r> + 'r) -> Value<'r> {
        Heap::Object(Box::new(object)).into()
    }

    /// An object whose attributes a template can set.
    pub fn namespace(attributes: Table<'r>) -> Value<'r> {
        Heap::Namespace(object::Namespace(RefCell::new(attributes))).into()
    }
}

impl Default for Value<'_> {
    #[inline(always)]
    fn default() -> Self {
        Value::none()
    }
}

impl From<bool> for Value<'_> {
    #[inline(always)]
    fn from(value: bool) -> Self {
        Node::bool(value).into()
    }
}

impl From<i64> for Value<'_> {
    #[inline(always)]
    fn from(value: i64) -> Self {
        Node::int(value).into()
    }
}

impl From<usize> for Value<'_> {
    #[inline]
    fn from(value: usize) -> Self {
        i64::try_from(value).map_or_else(|_| BigInt::from(value).into(), Value::from)
    }
}

impl From<f64> for Value<'_> {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Node::float(value).into()
    }
}

impl From<BigInt> for Value<'_> {
    fn from(value: BigInt) -> Self {
        i64::try_from(&value).map_or_else(|_| Heap::Big(value.to_signed_bytes_le()).into(), Value::from)
    }
}

impl From<char> for Value<'_> {
    #[inline]
    fn from(value: char) -> Self {
        Value::from(&*value.encode_utf8(&mut [0; 4]))
    }
}

impl From<&str> for Value<'_> {
    #[inline]
    fn from(text: &str) -> Self {
        Node::small(text).map(Value::from).unwrap_or_else(|| {
            let copy = Value::build_str(|out| {
                out.push_str(text);
                Ok(())
            });
            copy.unwrap_or_default()
        })
    }
}

impl From<String> for Value<'_> {
    #[inline]
    fn from(text: String) -> Self {
        Node::small(&text).map_or_else(|| Heap::Text(text).into(), Value::from)
    }
}

impl<'r> From<Vec<Value<'r>>> for Value<'r> {
    #[inline]
    fn from(items: Vec<Value<'r>>) -> Self {
        Heap::List(RefCell::new(items)).into()
    }
}

impl<'r> From<Table<'r>> for Value<'r> {
    #[inline]
    fn from(entries: Table<'r>) -> Self {
        Heap::Dict(RefCell::new(entries)).into()
    }
}

impl From<Range> for Value<'_> {
    fn from(range: Range) -> Self {
        Heap::Range(range).into()
    }
}
