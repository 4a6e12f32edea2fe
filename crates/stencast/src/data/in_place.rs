//! Data that templates read where it is: the trait, and its scalars and pointers.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use stencast_vm::{Node, Record, Sequence};

use crate::{Safe, Value};

/// Data that templates read in place, without any conversion. It looks to them just as it would through serde.
///
/// [Derive](derive@crate::Data) it, and pass the value in [`InPlace`](crate::InPlace) or to
/// [`Render::data`](crate::Render::data).
///
/// ```
/// use stencast::{Data, Environment, InPlace};
///
/// #[derive(Data)]
/// #[serde(rename_all = "camelCase")]
/// struct Order<'a> {
///     customer_name: &'a str,
///     prices: Vec<u32>,
/// }
///
/// let order = Order { customer_name: "Ana", prices: vec![3, 4] };
/// assert_eq!(Environment::new().render_str("{{ customerName }}: {{ prices|sum }}", InPlace(&order))?, "Ana: 7");
/// # Ok::<(), stencast::Error>(())
/// ```
///
/// It is implemented for numbers, strings, options, pointers, tuples, arrays, slices, `Vec`, `VecDeque`, `HashMap`,
/// `BTreeMap`, `serde_json::Value`, [`Safe`] and [`Value`]. Keep any other type in a field as a [`Value`], or
/// implement the trait by passing on to a part:
///
/// ```
/// struct Email(String);
///
/// impl stencast::Data for Email {
///     fn view(&self) -> stencast::DataView<'_> {
///         self.0.trim().view()
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(note = "derive `stencast::Data` for it, or keep it in a `stencast::Value`")]
pub trait Data {
    /// What templates see.
    fn view(&self) -> DataView<'_>;
}

/// What templates see of some [`Data`]. Get one from another value's [`Data::view`], or from a number or a boolean.
#[derive(Clone, Copy)]
pub struct DataView<'a>(pub(crate) Node<'a>);

impl fmt::Debug for DataView<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("DataView").finish_non_exhaustive()
    }
}

/// `view` as the VM takes it.
#[inline(always)]
pub fn unwrap_view(view: DataView<'_>) -> Node<'_> {
    view.0
}

/// `data` as a map with fixed keys.
#[inline(always)]
pub fn record<Via, T: Record<Via>>(data: &T) -> DataView<'_> {
    DataView(Node::record(data))
}

/// `data` as a list.
#[inline(always)]
pub fn sequence<Via, T: Sequence<Via>>(data: &T) -> DataView<'_> {
    DataView(Node::sequence(data))
}

macro_rules! scalars {
    ($($($type:ty),* => |$scalar:pat_param| $node:expr;)*) => {$($(
        impl From<$type> for DataView<'_> {
            #[inline(always)]
            fn from($scalar: $type) -> Self {
                DataView($node)
            }
        }

        impl Data for $type {
            #[inline(always)]
            fn view(&self) -> DataView<'_> {
                (*self).into()
            }
        }
    )*)*};
}

scalars! {
    () => |()| Node::NONE;
    bool => |value| Node::bool(value);
    i8, i16, i32, u8, u16, u32 => |value| Node::int(value.into());
    i64 => |value| Node::int(value);
    isize => |value| Node::int(value as i64);
    u64 => |value| Node::u64(value);
    usize => |value| Node::u64(value as u64);
    f32 => |value| Node::from_f32(value);
    f64 => |value| Node::float(value);
    char => |value| Node::small(value.encode_utf8(&mut [0; 4])).expect("one character is a short string");
}

macro_rules! borrowed {
    ($($type:ty => $node:path),*) => {$(
        impl Data for $type {
            #[inline(always)]
            fn view(&self) -> DataView<'_> {
                DataView($node(self))
            }
        }
    )*};
}

borrowed!(i128 => Node::i128, u128 => Node::u128, str => Node::str, String => Node::str, Cow<'_, str> => Node::str);

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Data + ?Sized> Data for $pointer {
            #[inline(always)]
            fn view(&self) -> DataView<'_> {
                T::view(self)
            }
        }
    )*};
}

pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);

impl<T: Data> Data for Option<T> {
    #[inline(always)]
    fn view(&self) -> DataView<'_> {
        self.as_ref().map_or(DataView(Node::NONE), T::view)
    }
}

impl<T: ?Sized> Data for PhantomData<T> {
    fn view(&self) -> DataView<'_> {
        DataView(Node::NONE)
    }
}

impl<T: AsRef<str>> Data for Safe<T> {
    #[inline]
    fn view(&self) -> DataView<'_> {
        DataView(Node::str(self.0.as_ref()).with_safety(true))
    }
}

impl Data for Value {
    #[inline]
    fn view(&self) -> DataView<'_> {
        DataView(*self.0.node())
    }
}

impl Data for serde_json::Value {
    #[inline]
    fn view(&self) -> DataView<'_> {
        match self {
            serde_json::Value::Null => DataView(Node::NONE),
            serde_json::Value::Bool(value) => value.view(),
            serde_json::Value::Number(number) => {
                let integer = number.as_i64().map(DataView::from).or_else(|| number.as_u64().map(DataView::from));
                integer.unwrap_or_else(|| number.as_f64().unwrap_or(f64::NAN).into())
            }
            serde_json::Value::String(text) => text.view(),
            serde_json::Value::Array(items) => items.view(),
            serde_json::Value::Object(entries) => entries.view(),
        }
    }
}
