//! What a render takes its variables from.

use serde::ser::{Serialize, SerializeMap, Serializer};
use stencast_vm::{self as vm, Arena, Node};

use crate::Data;

/// The variables of a render: a struct or a map, or `()` for none.
///
/// | pass | for |
/// | --- | --- |
/// | anything that is [`Serialize`], or a reference to it | the usual case; it is converted in one quick pass |
/// | [`context!`](crate::context) | variables named on the spot |
/// | a [`Value`](crate::Value) | data that is converted once, or read from JSON text in key order |
/// | [`InPlace`] | [`Data`](trait@Data), which is not converted at all |
///
/// This trait is sealed: implement [`Serialize`] instead.
pub trait Context: ToNode {}

impl<T: Serialize + ?Sized> Context for T {}

impl<T: Data> Context for InPlace<T> {}

/// The working part of [`Context`], which cannot be named outside this crate.
pub trait ToNode {
    fn to_node<'r>(&'r self, arena: &'r Arena, max_nesting: usize) -> vm::Result<Node<'r>>;
}

impl<T: Serialize + ?Sized> ToNode for T {
    #[inline]
    fn to_node<'r>(&'r self, arena: &'r Arena, max_nesting: usize) -> vm::Result<Node<'r>> {
        vm::data::serialize(self, arena, max_nesting)
    }
}

/// A context that templates read where it is, so that what they never read costs nothing.
///
/// ```
/// use stencast::{Environment, InPlace};
///
/// let data = serde_json::json!({"tags": ["new", "sale"]});
/// assert_eq!(Environment::new().render_str("{{ tags|join(' ') }}", InPlace(&data))?, "new sale");
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct InPlace<T>(pub T);

impl<T: Data> ToNode for InPlace<T> {
    #[inline]
    fn to_node<'r>(&'r self, _: &'r Arena, _: usize) -> vm::Result<Node<'r>> {
        Ok(self.0.view().0)
    }
}

/// Names variables on the spot: `name => value`, `"any key" => value`, or `name` alone for `name => name`.
///
/// Each value may be anything that is [`Serialize`], another `context!` too. Values are moved in, so write `&value`
/// to lend one. Nothing is converted or allocated until the result is used.
///
/// ```
/// use stencast::{Environment, context};
///
/// let (title, tags) = ("Tea", vec!["hot", "green"]);
/// let context = context! { title, tags => &tags, seller => context! { name => "Ana" } };
/// let text = Environment::new().render_str("{{ title }} ({{ tags|join(', ') }}) by {{ seller.name }}", context)?;
/// assert_eq!(text, "Tea (hot, green) by Ana");
/// # Ok::<(), stencast::Error>(())
/// ```
#[macro_export]
macro_rules! context {
    ($($name:tt $(=> $value:expr)?),* $(,)?) => {
        $crate::Variables::new()$(.with($crate::__context_name!($name), $crate::__context_value!($name $($value)?)))*
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __context_name {
    ($name:ident) => {
        ::core::stringify!($name).strip_prefix("r#").unwrap_or(::core::stringify!($name))
    };
    ($name:literal) => {
        $name
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __context_value {
    ($name:ident) => {
        $name
    };
    ($name:tt $value:expr) => {
        $value
    };
}

/// What [`context!`](crate::context) makes: a map whose entries are part of its type. To return one from a function,
/// call it `impl Serialize`.
///
/// ```
/// use stencast::{Environment, context};
///
/// let common = context! { site => "Shop" };
/// assert_eq!(Environment::new().render_str("{{ site }}, page {{ page }}", common.with("page", 2))?, "Shop, page 2");
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Variables<Entries = ()>(Entries);

impl Variables {
    /// No variables.
    pub fn new() -> Variables {
        Variables(())
    }
}

impl<E: Entries> Variables<E> {
    /// These variables and one more, which replaces any of the same name.
    #[inline]
    #[must_use]
    pub fn with<T: Serialize>(self, name: &'static str, value: T) -> Variables<(E, &'static str, T)> {
        Variables((self.0, name, value))
    }
}

impl<E: Entries> Serialize for Variables<E> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(E::COUNT))?;
        self.0.add_to(&mut map)?;
        map.end()
    }
}

/// No entries, or earlier entries with a name and a value.
pub trait Entries {
    const COUNT: usize;

    fn add_to<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error>;
}

impl Entries for () {
    const COUNT: usize = 0;

    fn add_to<M: SerializeMap>(&self, _: &mut M) -> Result<(), M::Error> {
        Ok(())
    }
}

impl<Earlier: Entries, T: Serialize> Entries for (Earlier, &'static str, T) {
    const COUNT: usize = Earlier::COUNT + 1;

    #[inline]
    fn add_to<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        let (earlier, name, value) = self;
        earlier.add_to(map)?;
        map.serialize_entry(name, value)
    }
}
