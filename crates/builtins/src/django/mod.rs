//! Django 5.2's filters, its lookup and printing, and the operations that its tags are compiled to.

mod convert;
mod date_format;
mod filters;
mod html_parser;
mod language;
mod languages;
mod lorem;
mod moment;
mod query_string;
mod regroup;
mod tags;
mod translate;
mod variables;

pub use filters::{WITH_ARGUMENT, WITH_OPTIONAL_ARGUMENT, WITHOUT_ARGUMENT};
use stencast_vm::Builtin;

use crate::Library;

/// What a Django environment starts with.
pub static LIBRARY: Library = Library {
    language: &language::LANGUAGE,
    filters: &[WITHOUT_ARGUMENT, WITH_OPTIONAL_ARGUMENT, WITH_ARGUMENT],
    tests: &[],
    functions: &[],
};

fn intrinsic(name: &str) -> Option<Builtin> {
    let catalogs = [
        variables::INTRINSICS,
        tags::INTRINSICS,
        translate::INTRINSICS,
        languages::INTRINSICS,
        lorem::INTRINSICS,
        query_string::INTRINSICS,
        regroup::INTRINSICS,
    ];
    catalogs.into_iter().flatten().find(|(known, _)| *known == name).map(|&(_, builtin)| builtin)
}
