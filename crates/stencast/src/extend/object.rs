//! The host's values with behaviour of their own.

use std::any::Any;
use std::fmt;
use std::ops::Deref;
use std::sync::{Mutex, PoisonError};

use serde::Serialize;
use stencast_vm as vm;

use super::args::with_args;
use super::value_ref::Held;
use crate::{Args, Result, Value, ValueRef};

/// A value whose attributes, items and methods the host computes when they are asked for. Every method is optional.
///
/// Lend one to a render with [`Render::object`](crate::Render::object), and it may borrow from the caller. Or make it
/// a [`Value`] with [`Value::from_object`], to use as a global, a result, a part of a context or a whole context.
///
/// ```
/// use stencast::{Args, Environment, Object, Result, Value};
///
/// struct Stock<'a>(&'a [(&'a str, u32)]);
///
/// impl Object for Stock<'_> {
///     fn attribute(&self, name: &str) -> Result<Option<Value>> {
///         Ok(self.0.iter().find(|(product, _)| *product == name).map(|&(_, count)| count.into()))
///     }
///
///     fn call_method(&self, name: &str, args: &mut Args) -> Result<Option<Value>> {
///         if name != "below" {
///             return Ok(None);
///         }
///         let limit: u32 = args.take()?;
///         Ok(Some(self.0.iter().filter(|(_, count)| *count < limit).map(|&(product, _)| product).collect()))
///     }
/// }
///
/// let mut env = Environment::new();
/// env.add_template("stock.txt", "{{ stock.tea }} {{ stock.below(5) }}")?;
/// let counts = [("tea", 12), ("cake", 2)];
/// let text = env.get_template("stock.txt")?.configure().object("stock", &Stock(&counts)).render(())?;
/// assert_eq!(text, "12 ['cake']");
/// # Ok::<(), stencast::Error>(())
/// ```
///
/// # Errors
///
/// An error from any method fails the operation in the template, and gets that operation's place.
#[expect(clippy::missing_errors_doc, reason = "the trait says it for all")]
#[allow(unused_variables, reason = "the defaults name their parameters for implementors")]
pub trait Object {
    /// What messages call its type. By default it is the Rust type's name.
    fn type_name(&self) -> &'static str {
        let path = std::any::type_name::<Self>().split('<').next().unwrap_or_default();
        path.rsplit("::").next().unwrap_or(path)
    }

    /// `object.name`, or `None` if there is no such attribute.
    fn attribute(&self, name: &str) -> Result<Option<Value>> {
        Ok(None)
    }

    /// `object[key]`, or `None` if there is no such item. As in Jinja2, each of the two lookups falls back on the
    /// other.
    fn item(&self, key: ValueRef<'_>) -> Result<Option<Value>> {
        Ok(None)
    }

    /// `object.name(args)`, or `None` if there is no such method.
    fn call_method(&self, name: &str, args: &mut Args<'_>) -> Result<Option<Value>> {
        Ok(None)
    }

    /// How many items it has, if it knows. It is false in a condition if that is zero.
    fn length(&self) -> Option<usize> {
        None
    }

    /// How it is looped over.
    fn iteration(&self) -> Result<Iteration> {
        Ok(Iteration::Never)
    }

    /// The next item of an [`Iteration::OnePass`] object, or `None` at the end.
    fn next_item(&self) -> Result<Option<Value>> {
        Ok(None)
    }

    /// What printing it shows, before escaping.
    fn to_text(&self) -> String {
        format!("<{}>", self.type_name())
    }
}

/// How an [`Object`] is looped over.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Iteration {
    /// It cannot be.
    Never,
    /// Each [`Object::next_item`] uses up an item. [`OnePass`] makes such an object from an iterator.
    OnePass,
    /// As this other value is.
    Over(Value),
}

/// An [`Object`] that gives an iterator's items one at a time, so that a long export needs little memory.
///
/// ```
/// use stencast::{Environment, OnePass, context};
///
/// let mut env = Environment::new();
/// env.add_template("squares.csv", "{% for row in rows %}{{ row.n }},{{ row.square }};{% endfor %}")?;
/// let rows = OnePass::new((1..4).map(|n| context! { n, square => n * n }));
/// let mut file = Vec::new();
/// env.get_template("squares.csv")?.configure().object("rows", &rows).render_to((), &mut file)?;
/// assert_eq!(file, b"1,1;2,4;3,9;");
/// # Ok::<(), stencast::Error>(())
/// ```
pub struct OnePass<I>(Mutex<std::iter::Fuse<I>>);

impl<I: Iterator<Item: Serialize>> OnePass<I> {
    /// Wraps `items`.
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> OnePass<I> {
        OnePass(Mutex::new(items.into_iter().fuse()))
    }
}

impl<I: Iterator<Item: Serialize>> Object for OnePass<I> {
    fn type_name(&self) -> &'static str {
        "generator"
    }

    fn iteration(&self) -> Result<Iteration> {
        Ok(Iteration::OnePass)
    }

    fn next_item(&self) -> Result<Option<Value>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).next().map(Value::from_serialize).transpose()
    }
}

impl<I> fmt::Debug for OnePass<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("OnePass").finish_non_exhaustive()
    }
}

/// A pointer to one of the host's objects, as the VM's kind of object.
pub(crate) struct Adapter<P> {
    pointer: P,
    /// Only an object that borrows nothing can be recognised again by its type.
    as_any: fn(&Adapter<P>) -> Option<&dyn Any>,
}

impl<T: Object + 'static> Adapter<Box<T>> {
    pub(crate) fn owned(object: T) -> Self {
        Adapter { pointer: Box::new(object), as_any: |adapter| Some(adapter) }
    }

    pub(super) fn object(&self) -> &T {
        &self.pointer
    }
}

impl<'a> Adapter<&'a dyn Object> {
    pub(crate) fn lent(object: &'a dyn Object) -> Self {
        Adapter { pointer: object, as_any: |_| None }
    }
}

fn thaw<'r>(state: &vm::State<'r>, found: Result<Option<Value>>) -> vm::Result<Option<vm::Value<'r>>> {
    found.map_err(|error| error.0)?.map(|value| value.0.thaw(state)).transpose()
}

impl<'r, P: Deref<Target: Object>> vm::Object<'r> for Adapter<P> {
    fn type_name(&self) -> &'static str {
        self.pointer.type_name()
    }

    fn attribute(&self, state: &vm::State<'r>, name: &str) -> vm::Result<Option<vm::Value<'r>>> {
        thaw(state, self.pointer.attribute(name))
    }

    fn item(&self, state: &vm::State<'r>, key: &vm::Value<'r>) -> vm::Result<Option<vm::Value<'r>>> {
        thaw(state, self.pointer.item(ValueRef::lent(&Held { state, value: key.clone() })))
    }

    fn call_method(
        &self,
        state: &vm::State<'r>,
        name: &str,
        args: vm::Args<'_, 'r>,
    ) -> vm::Result<Option<vm::Value<'r>>> {
        thaw(state, Ok(with_args(state, args, |args| self.pointer.call_method(name, args))?))
    }

    fn length(&self, _: &vm::State<'r>) -> vm::Result<Option<usize>> {
        Ok(self.pointer.length())
    }

    fn iteration(&self, state: &vm::State<'r>) -> vm::Result<vm::Iteration<'r>> {
        Ok(match self.pointer.iteration().map_err(|error| error.0)? {
            Iteration::Never => vm::Iteration::Never,
            Iteration::OnePass => vm::Iteration::OnePass,
            Iteration::Over(items) => vm::Iteration::Over(items.0.thaw(state)?),
        })
    }

    fn next(&self, state: &vm::State<'r>) -> vm::Result<Option<vm::Value<'r>>> {
        thaw(state, self.pointer.next_item())
    }

    fn write_repr(&self, state: &vm::State<'r>, out: &mut String) -> vm::Result<()> {
        vm::ops::write_str(state, &self.pointer.to_text().into(), out)
    }

    fn as_any(&self) -> Option<&dyn Any> {
        (self.as_any)(self)
    }
}
