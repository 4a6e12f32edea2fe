//! What a template may use. Django checks this when it reads a template, even in parts that never run.

use std::collections::{BTreeMap, BTreeSet};

/// How Django source is read.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// Every filter, built in or the host's.
    pub filters: BTreeMap<String, Argument>,
    /// The host's simple tags. See [`filter_for_tag`].
    pub tags: BTreeSet<String>,
    /// What `load` accepts besides `i18n` and `static`.
    pub libraries: BTreeSet<String>,
    /// Whether any other filter, tag or library is a mistake. If not, the result is only good for finding other ones.
    pub checks_names: bool,
    /// How deep blocks and expressions may nest, taken together.
    pub max_nesting: usize,
}

/// Whether a filter takes an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Argument {
    Refused,
    Optional,
    Required,
}

/// A simple tag is compiled to a call of the filter with this name, which no template can spell. The filter's input is
/// none, and the tag's arguments follow.
pub fn filter_for_tag(tag: &str) -> String {
    format!("{{% {tag} %}}")
}
