//! Values, and the interpreter that runs Stencast's bytecode.
//!
//! This crate is internal to Stencast and changes without notice: depend on `stencast` instead.
//!
//! The lifetime `'r` is one render: what a [`Value`] borrows (the host's data, the templates' constants) outlives it.

mod args;
pub mod data;
mod error;
mod host;
mod limits;
mod memory;
pub mod ops;
mod raw;
mod run;
mod state;
mod template;
mod value;

pub use args::{Args, Builtin, Function};
pub use error::{Error, ErrorKind, Place, Result, Role, Source};
pub use host::{Host, Language, Level, Methods, NameKind, Settings, SourceForm, Translator, UndefinedMode};
pub use limits::Limits;
pub use memory::Charge;
pub use raw::escape::{HtmlSpelling, escape_html, escape_html_portably};
pub use raw::frozen::{Arena, Frozen};
pub use raw::in_place::{Mapping, Record, Sequence};
pub use raw::node::{Big, Node, Shape};
pub use raw::value::Value;
pub use run::{Entry, Input, Render};
pub use state::State;
pub use template::{Template, TemplateId, unknown_callee};
pub use value::{Dict, DictPart, Iter, Iteration, List, Object, Range, Table, View};
