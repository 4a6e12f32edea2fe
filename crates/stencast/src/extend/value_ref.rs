//! A value of a running template, lent to the host.

use std::fmt;

use stencast_vm::{self as vm, Frozen, Node, View, ops};

use super::Adapter;
use crate::{Error, FromValue, Object, Result, Value, ValueKind};

/// A value of the running template, of any type. Nothing is copied, so take one where a list or a map may be large.
///
/// Its methods act as the template's own operations do, and count against the render's limits. Each that returns
/// a `Result` fails where that operation would, or when a limit is passed.
///
/// ```
/// use stencast::{Environment, Result, ValueRef};
///
/// fn total(orders: ValueRef<'_>) -> Result<f64> {
///     orders.iter()?.map(|order| order?.get("price")?.to::<f64>()).sum()
/// }
///
/// let mut env = Environment::new();
/// env.add_filter("total", total);
/// assert_eq!(env.render_str("{{ [{'price': 2}, {'price': 0.5}]|total }}", ())?, "2.5");
/// # Ok::<(), stencast::Error>(())
/// ```
pub struct ValueRef<'a>(Storage<'a>);

enum Storage<'a> {
    Lent(&'a dyn Handle),
    Own(Box<dyn Handle + 'a>),
}

type Items<'a> = Box<dyn Iterator<Item = Result<ValueRef<'a>>> + 'a>;

#[expect(clippy::missing_errors_doc, reason = "the type says it for all")]
impl<'a> ValueRef<'a> {
    pub(super) fn lent(handle: &'a dyn Handle) -> ValueRef<'a> {
        ValueRef(Storage::Lent(handle))
    }

    pub(super) fn own<'r>(state: &'a vm::State<'r>, value: vm::Value<'r>) -> ValueRef<'a> {
        ValueRef(Storage::Own(Box::new(Held { state, value })))
    }

    fn handle(&self) -> &dyn Handle {
        match &self.0 {
            Storage::Lent(handle) => *handle,
            Storage::Own(handle) => &**handle,
        }
    }

    /// Its type.
    pub fn kind(&self) -> ValueKind {
        self.handle().kind()
    }

    /// Whether it is a string that needs no escaping.
    pub fn is_safe(&self) -> bool {
        self.handle().is_safe()
    }

    /// The text, if it is a string.
    pub fn as_str(&self) -> Option<&str> {
        self.handle().as_str()
    }

    /// The host's object, if it is one of type `T` from [`Value::from_object`].
    pub fn as_object<T: Object + 'static>(&self) -> Option<&T> {
        Some(self.handle().as_any()?.downcast_ref::<Adapter<Box<T>>>()?.object())
    }

    /// Converts it, as an argument of type `T` would be.
    pub fn to<'s, T: FromValue<'s>>(&'s self) -> Result<T> {
        T::convert(self.handle())
    }

    /// Its text, as the filter `string` gives it.
    pub fn to_text(&self) -> Result<String> {
        self.handle().text().map_err(Error)
    }

    /// Whether `if` takes it for true.
    pub fn is_true(&self) -> Result<bool> {
        self.handle().is_true().map_err(Error)
    }

    /// Its length, as the filter `length` gives it.
    pub fn length(&self) -> Result<usize> {
        self.handle().length().map_err(Error)
    }

    /// `value[key]`, which is undefined if there is no such item or attribute.
    pub fn get(&self, key: impl Into<Value>) -> Result<ValueRef<'_>> {
        self.handle().item(&key.into()).map_err(Error)
    }

    /// What `for` would go through: a list's items, a map's keys, a string's characters.
    pub fn iter(&self) -> Result<impl Iterator<Item = Result<ValueRef<'_>>>> {
        self.handle().items().map_err(Error)
    }

    /// Calls a macro, such as `caller`, or a function.
    pub fn call(&self, arguments: &[Value]) -> Result<ValueRef<'_>> {
        self.handle().call(arguments).map_err(Error)
    }
}

impl fmt::Debug for ValueRef<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("ValueRef").field(&self.kind()).finish()
    }
}

/// A value with its render.
pub(super) struct Held<'s, 'r> {
    pub(super) state: &'s vm::State<'r>,
    pub(super) value: vm::Value<'r>,
}

/// A [`Held`] without its lifetimes. It cannot be named outside this crate.
pub trait Handle {
    fn kind(&self) -> ValueKind;
    fn is_safe(&self) -> bool;
    fn as_str(&self) -> Option<&str>;
    fn as_node(&self) -> Option<&Node<'_>>;
    fn as_any(&self) -> Option<&dyn std::any::Any>;
    /// The error for finding this value where something else is `expected`.
    fn mismatch(&self, expected: &str) -> vm::Error;
    fn check_memory(&self, bytes: usize) -> vm::Result<()>;
    fn freeze(&self) -> vm::Result<Frozen>;
    fn float(&self) -> vm::Result<f64>;
    fn text(&self) -> vm::Result<String>;
    fn is_true(&self) -> vm::Result<bool>;
    fn length(&self) -> vm::Result<usize>;
    fn item(&self, key: &Value) -> vm::Result<ValueRef<'_>>;
    fn items(&self) -> vm::Result<Items<'_>>;
    fn call(&self, arguments: &[Value]) -> vm::Result<ValueRef<'_>>;
}

impl Handle for Held<'_, '_> {
    fn kind(&self) -> ValueKind {
        ValueKind::of(&self.value)
    }

    fn is_safe(&self) -> bool {
        self.value.is_safe()
    }

    fn as_str(&self) -> Option<&str> {
        self.value.as_str()
    }

    fn as_node(&self) -> Option<&Node<'_>> {
        self.value.as_node()
    }

    fn as_any(&self) -> Option<&dyn std::any::Any> {
        if let View::Object(object) = self.value.view() { object.as_any() } else { None }
    }

    fn mismatch(&self, expected: &str) -> vm::Error {
        if self.value.is_undefined() {
            return self.value.undefined_error();
        }
        vm::Error::runtime(format!("expected {expected}, but found a value of type {}", self.value.type_name()))
    }

    fn check_memory(&self, bytes: usize) -> vm::Result<()> {
        self.state.check_memory(bytes)
    }

    fn freeze(&self) -> vm::Result<Frozen> {
        Frozen::from_value(self.state, &self.value)
    }

    fn float(&self) -> vm::Result<f64> {
        ops::to_float(&self.value)
    }

    fn text(&self) -> vm::Result<String> {
        let mut text = String::new();
        ops::write_str(self.state, &self.value, &mut text)?;
        Ok(text)
    }

    fn is_true(&self) -> vm::Result<bool> {
        ops::is_true(self.state, &self.value)
    }

    fn length(&self) -> vm::Result<usize> {
        ops::length(self.state, &self.value)
    }

    fn item(&self, key: &Value) -> vm::Result<ValueRef<'_>> {
        Ok(ValueRef::own(self.state, ops::get_item(self.state, &self.value, &key.0.thaw(self.state)?)?))
    }

    fn items(&self) -> vm::Result<Items<'_>> {
        let state = self.state;
        let mut rest = Some(self.value.iter(state)?);
        Ok(Box::new(std::iter::from_fn(move || match rest.as_mut()?.next(state) {
            Ok(item) => item.map(|item| Ok(ValueRef::own(state, item))),
            Err(error) => {
                // A limit would fail again and again, and a host that skips errors would never finish.
                rest = None;
                Some(Err(Error(error)))
            }
        })))
    }

    fn call(&self, arguments: &[Value]) -> vm::Result<ValueRef<'_>> {
        let arguments = arguments.iter().map(|argument| argument.0.thaw(self.state)).collect::<vm::Result<Vec<_>>>()?;
        Ok(ValueRef::own(self.state, self.state.call(&self.value, vm::Args::new(&arguments))?))
    }
}
