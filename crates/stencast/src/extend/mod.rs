//! The host's filters, tests, functions and objects.
//!
//! The VM's values and state carry the lifetime of their render. The types here reach them through trait objects, which
//! keeps both that lifetime and the VM's representation out of the API.

mod args;
mod from_value;
mod function;
mod object;
mod output;
mod state;
mod value_ref;

pub use args::{Args, Keywords, Parameter, Rest};
pub use from_value::FromValue;
pub use function::Function;
pub(crate) use function::host_function;
pub(crate) use object::Adapter;
pub use object::{Iteration, Object, OnePass};
pub use output::Output;
pub use state::State;
pub use value_ref::ValueRef;
