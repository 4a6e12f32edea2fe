//! JSON templates: their operators, merging, functions and output.
//!
//! The front end compiles everything to the intrinsics below. Functions are called through one of them, since their
//! names ignore case and an unknown one is an error only when it is reached.
//!
//! The strings that a template itself spells are marked safe. Only those are expanded again or can hide a function,
//! so that data which happens to look like a template stays data.

mod arguments;
mod building;
mod calls;
mod compare;
mod functions;
mod generated;
mod lookup;
mod merge;
mod modules;
mod operators;
mod output;
mod scope;
mod value;
mod version;
mod writer;

use stencast_vm::{Args, Error, HtmlSpelling, Language, Methods, Result, State, Value};

use crate::{Catalog, Library};

/// The builtins of the `json` dialect.
pub static LIBRARY: Library = Library { language: &LANGUAGE, filters: &[], tests: &[], functions: &[] };

static LANGUAGE: Language = Language {
    print: |state, value, _, out| writer::write_text(state, value, out),
    spelling: &HtmlSpelling::DECIMAL,
    around_safe_repr: ["", ""],
    attribute: lookup::find,
    item: lookup::find,
    methods: |_| Methods::default(),
    percent: |_, _, _| Err(Error::runtime("JSON templates have no `%`")),
    intrinsic: |name| crate::find_builtin(INTRINSICS, name),
};

const INTRINSICS: &[Catalog] = &[
    building::INTRINSICS,
    calls::INTRINSICS,
    compare::INTRINSICS,
    lookup::INTRINSICS,
    modules::INTRINSICS,
    operators::INTRINSICS,
    output::INTRINSICS,
    scope::INTRINSICS,
    &[("fail", fail)],
];

fn fail<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [message] = arguments::exactly(args)?;
    Err(Error::runtime(arguments::string(message)?))
}
