//! Values with behaviour of their own.

use std::any::Any;
use std::cell::RefCell;
use std::cmp::Ordering;

use crate::{Args, Error, Range, Result, State, Table, Value, ops};

/// How an object is looped over.
pub enum Iteration<'r> {
    /// It cannot be.
    Never,
    /// It is its own iterator: each [`Object::next`] uses up an item.
    OnePass,
    /// Loop over this other value.
    Over(Value<'r>),
}

/// A value that is none of the basic types. Everything but its name is optional.
#[allow(unused_variables, reason = "the defaults name their parameters for implementors")]
pub trait Object<'r> {
    /// The name of its type, for messages.
    fn type_name(&self) -> &'static str;

    /// `object.name`
    fn attribute(&self, state: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        Ok(None)
    }

    /// `{% set object.name = value %}`, where the name is a string.
    fn set_attribute(&self, state: &State<'r>, name: &Value<'r>, value: Value<'r>) -> Result<()> {
        Err(ops::not_a_namespace(self.type_name()))
    }

    /// `object[key]`
    fn item(&self, state: &State<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
        Ok(None)
    }

    /// Whether [`Object::call`] is implemented.
    fn is_callable(&self) -> bool {
        false
    }

    /// `object(args)`
    fn call(&self, state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        Err(Error::runtime(format!("a value of type {} cannot be called", self.type_name())))
    }

    /// `object.name(args)`. After `None`, the attribute is looked up and called.
    fn call_method(&self, state: &State<'r>, name: &str, args: Args<'_, 'r>) -> Result<Option<Value<'r>>> {
        Ok(None)
    }

    /// How many items it has, if it knows.
    fn length(&self, state: &State<'r>) -> Result<Option<usize>> {
        Ok(None)
    }

    /// The object of its type that has these of its items, if it can be sliced.
    fn pick(&self, indices: Range) -> Option<Value<'r>> {
        None
    }

    /// How it is looped over.
    fn iteration(&self, state: &State<'r>) -> Result<Iteration<'r>> {
        Ok(Iteration::Never)
    }

    /// The next item of a [`Iteration::OnePass`] object.
    fn next(&self, state: &State<'r>) -> Result<Option<Value<'r>>> {
        Ok(None)
    }

    /// Whether a condition takes it for true.
    fn is_true(&self, state: &State<'r>) -> Result<bool> {
        Ok(self.length(state)? != Some(0))
    }

    /// How it is ordered against `other`. Without an order, it equals only itself.
    fn compare(&self, other: &Value<'r>) -> Option<Ordering> {
        None
    }

    /// Appends what it looks like inside a printed list.
    fn write_repr(&self, state: &State<'r>, out: &mut String) -> Result<()> {
        out.extend(["<", self.type_name(), ">"]);
        Ok(())
    }

    /// Appends its text.
    fn write_str(&self, state: &State<'r>, out: &mut String) -> Result<()> {
        self.write_repr(state, out)
    }

    /// Whether its text needs no escaping.
    fn is_html(&self) -> bool {
        false
    }

    /// The bytes that it holds apart from itself and from other values.
    fn held_bytes(&self) -> usize {
        0
    }

    /// Itself, for a builtin that needs to know its own objects again.
    fn as_any(&self) -> Option<&dyn Any> {
        None
    }
}

/// What `namespace()` returns. The interpreter sets its attributes itself, since that needs the value that holds it.
pub(crate) struct Namespace<'r>(pub(crate) RefCell<Table<'r>>);

impl<'r> Object<'r> for Namespace<'r> {
    fn type_name(&self) -> &'static str {
        "Namespace"
    }

    fn attribute(&self, _: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        Ok(self.0.borrow().get_str(name).cloned())
    }

    fn write_repr(&self, state: &State<'r>, out: &mut String) -> Result<()> {
        let attributes = Value::from(self.0.borrow().clone());
        out.push_str("<Namespace ");
        ops::write_repr(state, &attributes, out)?;
        out.push('>');
        Ok(())
    }
}

/// A sequence whose items are computed as they are asked for, once.
struct Lazy<F>(RefCell<Option<F>>);

impl<'r, F: FnMut(&State<'r>) -> Result<Option<Value<'r>>>> Object<'r> for Lazy<F> {
    fn type_name(&self) -> &'static str {
        "generator"
    }

    fn iteration(&self, _: &State<'r>) -> Result<Iteration<'r>> {
        Ok(Iteration::OnePass)
    }

    fn next(&self, state: &State<'r>) -> Result<Option<Value<'r>>> {
        let mut slot = self.0.try_borrow_mut().map_err(|_| Error::runtime("a lazy sequence asks for its own items"))?;
        let Some(next) = slot.as_mut() else { return Ok(None) };
        let item = state.nested(|| state.reenter(|| next(state)));
        if !matches!(item, Ok(Some(_))) {
            *slot = None;
        }
        item
    }
}

impl<'r> Value<'r> {
    /// A one-pass sequence like Python's generators: true even when empty, with no length. `next` is not called again
    /// after it has ended or failed.
    pub fn lazy(next: impl FnMut(&State<'r>) -> Result<Option<Value<'r>>> + 'r) -> Value<'r> {
        Value::object(Lazy(RefCell::new(Some(next))))
    }
}
