//! What a template may use. Django checks this when it reads a template, even in parts that never run.

/// How Django source is read.
#[derive(Clone, Copy)]
pub struct Options<'o> {
    /// The filters, tags and libraries that exist.
    pub registry: &'o dyn Registry,
    /// Whether any other is a mistake. If not, the result is only good for knowing that there are no other mistakes.
    pub checks_names: bool,
    /// How deep blocks and expressions may nest, taken together.
    pub max_nesting: usize,
}

/// The names that templates may use besides those of the built-in tags.
pub trait Registry {
    /// Whether the filter `name`, built in or the host's, takes an argument; `None` if there is no such filter.
    fn filter(&self, name: &str) -> Option<Argument>;

    /// Whether the host has a simple tag of this name. See [`tag_of_filter`].
    fn has_tag(&self, name: &str) -> bool;

    /// Whether `load` accepts this name, as it does `i18n` and `static`.
    fn has_library(&self, name: &str) -> bool;

    /// The names of all filters, for suggestions.
    fn filter_names(&self) -> Vec<String>;

    /// The names of the host's tags, for suggestions.
    fn tag_names(&self) -> Vec<String>;
}

/// Whether a filter takes an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Argument {
    Refused,
    Optional,
    Required,
}

pub fn filter_for_tag(tag: &str) -> String {
    format!("{{% {tag} %}}")
}

/// The simple tag that a filter stands for, if it has such a name, which no template can spell. A tag is compiled to a
/// call of that filter: its input is none, and the tag's arguments follow.
pub fn tag_of_filter(filter: &str) -> Option<&str> {
    filter.strip_prefix("{% ")?.strip_suffix(" %}")
}
