//! From a template's values to Rust's types.

use stencast_vm::Shape;

use super::value_ref::Handle;
use crate::{Error, Result, Value, ValueKind, ValueRef};

/// A type that an argument can be converted to. Any other argument is an error that says what was expected.
///
/// | type | takes |
/// | --- | --- |
/// | `&str`, `String` | a string |
/// | `char` | a string of one character |
/// | `bool` | any value, by whether `if` takes it for true |
/// | the integer types | an integer that fits |
/// | `f32`, `f64` | a number |
/// | `Option<T>` | as `T`; none, an undefined value and a missing argument give `None` |
/// | `Vec<T>` | a list, or any other sequence but a string or a map; `T` must not borrow, so write `Vec<String>` |
/// | [`ValueRef`] | any value, without copying it |
/// | [`Value`] | a deep copy of any value that can outlive its render |
///
/// For a map, a struct or an enum, take a [`Value`] and call [`Value::deserialize_into`]. This trait is sealed.
pub trait FromValue<'a>: Convert<'a> {}

impl<'a, T: Convert<'a>> FromValue<'a> for T {}

/// The working part of [`FromValue`], which cannot be named outside this crate.
pub trait Convert<'a>: Sized {
    /// The same type, borrowing for `'b`.
    type Borrowing<'b>: Convert<'b>;

    fn convert(value: &'a dyn Handle) -> Result<Self>;

    /// What stands for an argument that was not given.
    fn missing() -> Option<Self> {
        None
    }

    /// The bytes that converting it has allocated.
    fn copied_bytes(&self) -> usize {
        0
    }
}

impl<'a> Convert<'a> for &'a str {
    type Borrowing<'b> = &'b str;

    #[inline]
    fn convert(value: &'a dyn Handle) -> Result<&'a str> {
        value.as_str().ok_or_else(|| Error(value.mismatch("a string")))
    }
}

impl<'a> Convert<'a> for ValueRef<'a> {
    type Borrowing<'b> = ValueRef<'b>;

    fn convert(value: &'a dyn Handle) -> Result<ValueRef<'a>> {
        Ok(ValueRef::lent(value))
    }
}

impl<'a, T: Convert<'a>> Convert<'a> for Option<T> {
    type Borrowing<'b> = Option<T::Borrowing<'b>>;

    fn convert(value: &'a dyn Handle) -> Result<Option<T>> {
        if matches!(value.kind(), ValueKind::None | ValueKind::Undefined) {
            Ok(None)
        } else {
            T::convert(value).map(Some)
        }
    }

    fn missing() -> Option<Option<T>> {
        Some(None)
    }

    fn copied_bytes(&self) -> usize {
        self.as_ref().map_or(0, T::copied_bytes)
    }
}

impl<T: for<'b> Convert<'b>> Convert<'_> for Vec<T> {
    type Borrowing<'b> = Vec<T>;

    fn convert(value: &dyn Handle) -> Result<Vec<T>> {
        if !matches!(value.kind(), ValueKind::List | ValueKind::Object) {
            return Err(Error(value.mismatch("a list")));
        }
        collect_within_memory(value, value.items().map_err(Error)?.map(|item| item?.to()))
    }

    fn copied_bytes(&self) -> usize {
        size_of_val(self.as_slice()) + self.iter().map(T::copied_bytes).sum::<usize>()
    }
}

/// Collects converted values, within the memory of the render that `witness` belongs to. A short list can hold one
/// large value many times, and each is copied.
pub(super) fn collect_within_memory<'a, T: Convert<'a>>(
    witness: &dyn Handle,
    items: impl Iterator<Item = Result<T>>,
) -> Result<Vec<T>> {
    let mut total = 0;
    let mut count = |item: T| {
        total += size_of::<T>() + item.copied_bytes();
        witness.check_memory(total).map(|()| item).map_err(Error)
    };
    items.map(|item| item.and_then(&mut count)).collect()
}

impl Convert<'_> for String {
    type Borrowing<'b> = String;

    fn convert(value: &dyn Handle) -> Result<String> {
        <&str>::convert(value).and_then(|_| value.text().map_err(Error))
    }

    fn copied_bytes(&self) -> usize {
        self.len()
    }
}

impl Convert<'_> for Value {
    type Borrowing<'b> = Value;

    fn convert(value: &dyn Handle) -> Result<Value> {
        value.freeze().map(Value).map_err(Error)
    }

    fn copied_bytes(&self) -> usize {
        self.estimated_size()
    }
}

macro_rules! scalars {
    ($($($type:ty),* => |$value:ident| $convert:expr;)*) => {$($(
        impl Convert<'_> for $type {
            type Borrowing<'b> = $type;

            #[inline]
            fn convert($value: &dyn Handle) -> Result<$type> {
                $convert
            }
        }
    )*)*};
}

scalars! {
    bool => |value| value.is_true().map_err(Error);
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |value| integer(value);
    char => |value| <&str>::convert(value)?.parse().map_err(|_| Error::new("expected a string of one character"));
    f32 => |value| f64::convert(value).map(|float| float as f32);
    f64 => |value| match value.kind() {
        ValueKind::Bool | ValueKind::Integer | ValueKind::Float => value.float().map_err(Error),
        _ => Err(Error(value.mismatch("a number"))),
    };
}

fn integer<T: TryFrom<i64> + TryFrom<i128> + TryFrom<u128>>(value: &dyn Handle) -> Result<T> {
    let fitted = match value.as_node().map(|node| node.shape()) {
        Some(Shape::Int(small)) => T::try_from(small).ok(),
        Some(Shape::Bool(flag)) => T::try_from(i64::from(flag)).ok(),
        _ if value.kind() == ValueKind::Integer => value.freeze().map_err(Error)?.value().to_bigint().and_then(|big| {
            let negative = || T::try_from(i128::try_from(&big).ok()?).ok();
            u128::try_from(&big).map_or_else(|_| negative(), |positive| T::try_from(positive).ok())
        }),
        _ => return Err(Error(value.mismatch("an integer"))),
    };
    fitted.ok_or_else(|| Error::new(format!("the integer is out of the range of {}", std::any::type_name::<T>())))
}
