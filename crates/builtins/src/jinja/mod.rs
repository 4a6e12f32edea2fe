//! Jinja's filters, tests and functions, as Jinja2 3.1 has them.
//!
//! Each topic lists its own builtins at the top of its file, so adding one touches that file alone.

pub(crate) mod arguments;
mod attribute_path;
mod filters;
mod functions;
mod generator;
mod lookup;
mod predicates;

use stencast_vm::{HtmlSpelling, Language, ops};

use crate::{Catalog, Library, python};

/// The `jinja` dialect.
pub static LIBRARY: Library = Library { language: &LANGUAGE, filters: FILTERS, tests: TESTS, functions: FUNCTIONS };

/// The operations of Jinja and of its presets.
pub(crate) const LANGUAGE: Language = Language {
    print: ops::print,
    spelling: &HtmlSpelling::DECIMAL,
    around_safe_repr: ["Markup(", ")"],
    attribute: lookup::attribute_or_item,
    item: lookup::item_or_attribute,
    methods: python::methods::by_name,
    percent: python::percent::percent,
    intrinsic: |_| None,
};

pub(crate) const FILTERS: &[Catalog] = filters::TOPICS;
pub(crate) const TESTS: &[Catalog] = &[predicates::TESTS];
pub(crate) const FUNCTIONS: &[Catalog] = functions::TOPICS;

/// `topics` followed by a preset's own. `COUNT` is one more than there are topics.
pub(crate) const fn extended<const COUNT: usize>(topics: &[Catalog], own: Catalog) -> [Catalog; COUNT] {
    let mut all = [own; COUNT];
    all.split_at_mut(COUNT - 1).0.copy_from_slice(topics);
    all
}
