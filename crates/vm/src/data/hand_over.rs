//! Frozen data as serde sees it. Our own serializer is handed it whole, and any other gets it part by part.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use serde::ser::{self, Serialize};

use super::SAFE_STRING;
use crate::{Arena, Frozen, Node, Result, Shape};

/// A newtype struct of this name offers to hand over a [`Frozen`] instead of being copied.
pub(super) const FROZEN: &str = "$stencast::Frozen";

/// serde has no way to pass a value through as it is, so the two sides meet here.
enum HandOver {
    Idle,
    Wanted,
    Given(Frozen),
}

fn exchange(next: HandOver) -> HandOver {
    thread_local! {
        // Without a destructor, it is still there for a render that runs while the thread ends.
        static HAND_OVER: Cell<ManuallyDrop<HandOver>> = const { Cell::new(ManuallyDrop::new(HandOver::Idle)) };
    }
    ManuallyDrop::into_inner(HAND_OVER.replace(ManuallyDrop::new(next)))
}

/// What the content of a [`FROZEN`] newtype hands over while it is `serialized`, or else the copy that this makes.
pub(super) fn receive<'a>(arena: &'a Arena, serialized: impl FnOnce() -> Result<Node<'a>>) -> Result<Node<'a>> {
    exchange(HandOver::Wanted);
    let copied = serialized();
    match exchange(HandOver::Idle) {
        HandOver::Given(frozen) => Ok(arena.keep(frozen)),
        _ => copied,
    }
}

impl Serialize for Frozen {
    fn serialize<S: ser::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Offer<'f>(&'f Frozen);

        impl Serialize for Offer<'_> {
            fn serialize<S: ser::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                if matches!(exchange(HandOver::Idle), HandOver::Wanted) {
                    exchange(HandOver::Given(self.0.clone()));
                    return serializer.serialize_unit();
                }
                self.0.node().serialize(serializer)
            }
        }

        serializer.serialize_newtype_struct(FROZEN, &Offer(self))
    }
}

impl Serialize for Node<'_> {
    fn serialize<S: ser::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        crate::state::with_stack(|| match self.shape() {
            Shape::Undefined | Shape::None => serializer.serialize_unit(),
            Shape::Bool(value) => serializer.serialize_bool(value),
            Shape::Int(value) => serializer.serialize_i64(value),
            Shape::Big(value) => match value.get() {
                value if let Ok(value) = u64::try_from(&value) => serializer.serialize_u64(value),
                value if let Ok(value) = i128::try_from(&value) => serializer.serialize_i128(value),
                value if let Ok(value) = u128::try_from(&value) => serializer.serialize_u128(value),
                _ => Err(ser::Error::custom("an integer does not fit in 128 bits")),
            },
            Shape::Float(value) => serializer.serialize_f64(value),
            Shape::Str(text) if self.is_safe() => serializer.serialize_newtype_struct(SAFE_STRING, text),
            Shape::Str(text) => serializer.serialize_str(text),
            Shape::List(items) => serializer.collect_seq(items),
            Shape::Dict(entries) => serializer.collect_map(entries.iter().map(|[key, value]| (key, value))),
            _ => Err(ser::Error::custom("an object cannot be serialized")),
        })
    }
}
