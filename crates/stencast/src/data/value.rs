//! Data that outlives a render.

use std::fmt;

use serde::{Serialize, Serializer};
use stencast_vm::{self as vm, Frozen, Node, Shape, View};

use crate::extend::Adapter;
use crate::{Error, Limits, Object, Result};

/// Data that never changes, is cheap to clone, and can be shared among renders and threads. The default is none.
///
/// It is converted once: as a context, or anywhere inside one, it is passed on without being copied. Maps keep the
/// order of their keys. A template that changes a list or a map changes its own copy.
///
/// ```
/// use stencast::{Environment, Value, context};
///
/// let prices = Value::from_json(r#"{"tea": 3, "cake": 4.5}"#)?;
/// assert_eq!(prices.get("tea").and_then(|price| price.as_i64()), Some(3));
/// assert_eq!(Environment::new().render_str("{{ prices|list }}", context! { prices })?, "['tea', 'cake']");
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone)]
pub struct Value(pub(crate) Frozen);

/// The type of a value, as templates see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueKind {
    /// What a missing variable, attribute or item gives.
    Undefined,
    /// `none`
    None,
    /// `true` or `false`
    Bool,
    /// An integer of any size.
    Integer,
    /// A 64-bit float.
    Float,
    /// A string, safe or not.
    String,
    /// A list, a tuple, a range, or a view of a map.
    List,
    /// A map: Python's dict.
    Map,
    /// Anything else, such as a macro, a lazy sequence or one of the host's objects.
    Object,
}

impl ValueKind {
    pub(crate) fn of(value: &vm::Value<'_>) -> ValueKind {
        match value.view() {
            View::Undefined => ValueKind::Undefined,
            View::None => ValueKind::None,
            View::Bool(_) => ValueKind::Bool,
            View::Int(_) | View::Big(_) => ValueKind::Integer,
            View::Float(_) => ValueKind::Float,
            View::Str(_) => ValueKind::String,
            View::List(_) | View::Tuple(_) | View::Range(_) | View::DictView(..) => ValueKind::List,
            View::Dict(_) => ValueKind::Map,
            View::Object(_) => ValueKind::Object,
        }
    }
}

impl Value {
    /// Converts anything that is [`Serialize`].
    ///
    /// # Errors
    ///
    /// Serializing it fails, a map has a list or a map as a key, or it is nested deeper than the default limit.
    pub fn from_serialize(data: impl Serialize) -> Result<Value> {
        Frozen::from_serialize(&data, Limits::default().max_data_nesting).map(Value).map_err(Error)
    }

    /// Reads JSON text as Python does: keys stay in order, integers may have up to 4300 digits, and `NaN`, `Infinity`
    /// and `-Infinity` are floats.
    ///
    /// # Errors
    ///
    /// The text is malformed, or past the default limits. The error has the line and the column.
    pub fn from_json(text: &str) -> Result<Value> {
        Value::from_json_within(text, Limits::default())
    }

    /// As [`Value::from_json`], within the `max_data_nesting` and `max_memory` of `limits`.
    ///
    /// # Errors
    ///
    /// The text is malformed, or past those limits.
    pub fn from_json_within(text: &str, limits: Limits) -> Result<Value> {
        Frozen::from_json(text, &limits.of_render()).map(Value).map_err(Error)
    }

    /// A value that is `object`.
    pub fn from_object(object: impl Object + Send + Sync + 'static) -> Value {
        Value(Frozen::object(Adapter::owned(object)))
    }

    /// Compact JSON text, which [`Value::from_json`] reads back. An undefined value is `null`.
    ///
    /// # Errors
    ///
    /// It holds an object.
    pub fn to_json(&self) -> Result<String> {
        self.0.to_json().map_err(Error)
    }

    /// Its type.
    pub fn kind(&self) -> ValueKind {
        ValueKind::of(self.0.value())
    }

    /// Whether Jinja's `if` takes it for true: all but undefined, none, false, zero and what is empty.
    pub fn is_true(&self) -> bool {
        match self.shape() {
            Shape::Undefined | Shape::None => false,
            Shape::Bool(value) => value,
            Shape::Int(value) => value != 0,
            Shape::Float(value) => value != 0.0,
            Shape::Str(text) => !text.is_empty(),
            Shape::List(items) => !items.is_empty(),
            Shape::Dict(entries) => !entries.is_empty(),
            _ => true,
        }
    }

    /// Whether it is a string that needs no escaping.
    pub fn is_safe(&self) -> bool {
        self.0.node().is_safe()
    }

    /// The boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        self.0.value().as_bool()
    }

    /// The integer, if it is one that fits.
    pub fn as_i64(&self) -> Option<i64> {
        self.0.value().as_int()
    }

    /// The nearest float, if it is a number within the range of floats.
    pub fn as_f64(&self) -> Option<f64> {
        matches!(self.kind(), ValueKind::Integer | ValueKind::Float).then(|| vm::ops::to_float(self.0.value()).ok())?
    }

    /// The text, if it is a string.
    pub fn as_str(&self) -> Option<&str> {
        self.0.node().as_str()
    }

    /// A map's value under `key`, or a list's item at that index.
    pub fn get(&self, key: impl Into<Value>) -> Option<Value> {
        let key = key.into();
        match self.kind() {
            ValueKind::List => self.0.item(usize::try_from(key.as_i64()?).ok()?).map(Value),
            _ => self.0.get(&key.0).map(Value),
        }
    }

    /// A list's items. Anything else has none.
    pub fn items(&self) -> impl Iterator<Item = Value> {
        (0..).map_while(|index| self.0.item(index).map(Value))
    }

    /// A map's keys and values, in order. Anything else has none.
    pub fn entries(&self) -> impl Iterator<Item = (Value, Value)> {
        (0..).map_while(|index| self.0.entry(index).map(|(key, value)| (Value(key), Value(value))))
    }

    /// About how many bytes its parts take.
    pub(crate) fn estimated_size(&self) -> usize {
        size_of_parts(self.0.node())
    }

    pub(super) fn shape(&self) -> Shape<'_, '_> {
        self.0.node().shape()
    }
}

fn size_of_parts(node: &Node<'_>) -> usize {
    let size_of_all =
        |parts: &[Node<'_>]| size_of_val(parts) + nested(|| parts.iter().map(size_of_parts).sum::<usize>());
    match node.shape() {
        Shape::Big(integer) => integer.size(),
        Shape::Str(text) => text.len(),
        Shape::List(items) => size_of_all(items),
        Shape::Dict(entries) => size_of_all(entries.as_flattened()),
        _ => 0,
    }
}

/// Runs one level of a recursion over a value, which may be nested to any depth.
pub(super) fn nested<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}

/// Values are equal if they are of one kind and have equal parts, whatever the order of a map's keys. An object
/// equals only itself.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        nested(|| match (self.shape(), other.shape()) {
            (Shape::Undefined, Shape::Undefined) => true,
            (Shape::Big(left), Shape::Big(right)) => left.get() == right.get(),
            (Shape::Float(left), Shape::Float(right)) => left == right,
            (Shape::Str(left), Shape::Str(right)) => left == right,
            (Shape::List(_), Shape::List(_)) => self.items().eq(other.items()),
            (Shape::Dict(left), Shape::Dict(right)) => {
                left.len() == right.len() && self.entries().all(|(key, value)| other.get(key) == Some(value))
            }
            _ => self.0.value().identity() == other.0.value().identity(),
        })
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        nested(|| match self.shape() {
            Shape::Undefined => formatter.write_str("undefined"),
            Shape::None => formatter.write_str("none"),
            Shape::Bool(value) => value.fmt(formatter),
            Shape::Int(value) => value.fmt(formatter),
            Shape::Big(value) => value.get().fmt(formatter),
            Shape::Float(value) => value.fmt(formatter),
            Shape::Str(text) => text.fmt(formatter),
            Shape::List(_) => formatter.debug_list().entries(self.items()).finish(),
            Shape::Dict(_) => formatter.debug_map().entries(self.entries()).finish(),
            _ => write!(formatter, "<{}>", self.0.value().type_name()),
        })
    }
}

/// Other serializers get a copy, in which undefined is a unit. They cannot be given an object, or an integer of more
/// than 128 bits.
impl Serialize for Value {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}
