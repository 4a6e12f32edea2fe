//! Django 5.2's filters, its lookup and printing, and the operations that its tags are compiled to.

mod convert;
mod date_format;
mod filters;
mod html_parser;
mod language;
mod language_info;
mod loops;
mod lorem;
mod moment;
mod notes;
mod query_string;
mod tags;
mod template_names;
mod translate;
mod variables;

pub use filters::{WITH_ARGUMENT, WITH_OPTIONAL_ARGUMENT, WITHOUT_ARGUMENT};

use crate::{Catalog, Library};

/// What a Django environment starts with.
pub static LIBRARY: Library = Library {
    language: &language::LANGUAGE,
    filters: &[WITHOUT_ARGUMENT, WITH_OPTIONAL_ARGUMENT, WITH_ARGUMENT],
    tests: &[],
    functions: &[],
};

const INTRINSICS: &[Catalog] = &[
    language_info::INTRINSICS,
    loops::INTRINSICS,
    lorem::INTRINSICS,
    notes::INTRINSICS,
    query_string::INTRINSICS,
    tags::INTRINSICS,
    template_names::INTRINSICS,
    translate::INTRINSICS,
    variables::INTRINSICS,
];
