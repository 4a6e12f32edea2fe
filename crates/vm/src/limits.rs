//! How much one render may use.

use std::time::Duration;

use crate::{Error, ErrorKind};

/// The bounds of one render. Each error names the field that raises its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Units of work: about one for each round of a loop, call, item visited, or 32 bytes of text handled.
    pub max_steps: u64,
    /// Bytes held by the values that the render makes.
    pub max_memory: usize,
    /// Bytes of output.
    pub max_output: u64,
    /// Calls of macros, blocks, includes and recursive loops within each other.
    pub max_call_depth: usize,
    /// Lists and dicts within each other, wherever they are converted, printed or compared.
    pub max_data_nesting: usize,
    /// Time on the clock.
    pub timeout: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            max_steps: 1_000_000_000,
            max_memory: 1 << 30,
            max_output: 1 << 30,
            max_call_depth: 500,
            max_data_nesting: 256,
            timeout: None,
        }
    }
}

#[cold]
pub(crate) fn exceeded(what: impl std::fmt::Display, setting: &str) -> Error {
    Error::new(ErrorKind::Limit, format!("{what}; raise `{setting}` to allow more"))
}

#[cold]
pub(crate) fn too_deeply_nested(limit: usize) -> Error {
    exceeded(format_args!("a value is nested deeper than the limit of {limit} levels"), "max_data_nesting")
}
