//! The data that templates are given: through serde, converted once, or read in place.

mod collections;
mod context;
mod convert;
mod deserialize;
mod deserializer;
pub(crate) mod in_place;
mod safe;
mod value;

pub use collections::MapKey;
pub(crate) use context::ToNode;
pub use context::{Context, InPlace, Variables};
pub use in_place::{Data, DataView};
pub use safe::Safe;
pub use value::{Value, ValueKind};
