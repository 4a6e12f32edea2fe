//! A template engine that loads templates at run time, renders them as Jinja2 does, and is safe for strangers'
//! templates.
//!
//! ```
//! let mut env = stencast::Environment::new();
//! env.add_template("hello.html", "Hello {{ name }}!")?;
//! let html = env.get_template("hello.html")?.render(stencast::context! { name => "<World>" })?;
//! assert_eq!(html, "Hello &lt;World&gt;!");
//! # Ok::<(), stencast::Error>(())
//! ```
//!
//! | to | see |
//! | --- | --- |
//! | hold templates and settings | [`Environment`], [`Dialect`], [`Syntax`], [`Limits`] |
//! | find templates | [`FolderLoader`], [`embed!`], [`Loader`] |
//! | render | [`Template`], [`Render`], [`Expression`] |
//! | pass data | [`Context`], [`context!`], [`Value`], [`Data`](trait@Data), [`Safe`] |
//! | add filters, tests, functions and objects | [`Function`], [`Object`] |
//! | report a failure | [`Error`] |
//!
//! | cargo feature | adds |
//! | --- | --- |
//! | `regex`, on by default | `regexMatch` and `regexReplace` in JSON templates |
//! | `reload` | `Reloader`, which follows a folder's changes |

#![warn(missing_debug_implementations, clippy::missing_errors_doc)]

mod data;
mod dialect;
mod environment;
mod error;
mod expression;
mod extend;
mod limits;
mod loader;
#[cfg(feature = "reload")]
mod reload;
mod render;
mod settings;
mod syntax;
mod template;

pub use data::{Context, Data, DataView, InPlace, MapKey, Safe, Value, ValueKind, Variables};
pub use dialect::Dialect;
pub use environment::Environment;
pub use error::{Error, ErrorKind, Result, Warning};
pub use expression::Expression;
pub use extend::{
    Args, FromValue, Function, Iteration, Keywords, Object, OnePass, Output, Parameter, Rest, State, ValueRef,
};
pub use limits::Limits;
pub use loader::{EmbeddedLoader, FolderLoader, Loader, decode_text};
#[cfg(feature = "reload")]
pub use reload::Reloader;
pub use render::Render;
pub use settings::{CancelHandle, LogLevel, Message, Undefined};
pub use stencast_derive::{Data, embed};
pub use syntax::Syntax;
pub use template::Template;

/// What the macros' output refers to. It is not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::data::in_place::{record, sequence, unwrap_view};
    pub use stencast_vm::{Node, Record, Sequence};
}

// A package holds only its own folder, so the page is reached through a link, which packaging replaces with a copy.
#[cfg(doctest)]
#[doc = include_str!("../library.md")]
struct LibraryPage;

#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;
