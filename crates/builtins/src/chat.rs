//! The preset of Jinja that language models' chat templates expect.

use stencast_vm::{Args, Error, Result, State, Value};

use crate::jinja::arguments::{Text, flag, given, json_indent};
use crate::jinja::{self, extended};
use crate::python::json::{self, DumpOptions};
use crate::{Catalog, Library, time};

/// The `chat` dialect.
pub static LIBRARY: Library = Library {
    language: &jinja::LANGUAGE,
    filters: &extended::<{ jinja::FILTERS.len() + 1 }>(jinja::FILTERS, FILTERS),
    tests: jinja::TESTS,
    functions: &extended::<{ jinja::FUNCTIONS.len() + 1 }>(jinja::FUNCTIONS, FUNCTIONS),
};

const FILTERS: Catalog = &[("tojson", tojson)];
const FUNCTIONS: Catalog = &[("raise_exception", raise_exception), ("strftime_now", strftime_now)];

/// Python's `json.dumps`, but keeping text that is not ASCII by default. The result is not marked as safe.
fn tojson<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [ensure_ascii, indent, separators, sort_keys]) =
        args.bind([""], ["ensure_ascii", "indent", "separators", "sort_keys"])?;
    let indent = json_indent(state, input, indent)?;
    let separators = given(separators).map(|pair| pair_of_strings(state, pair)).transpose()?;
    let options = DumpOptions {
        ensure_ascii: flag(state, ensure_ascii)?,
        indent: indent.as_deref(),
        separators: separators.as_ref().map(|(after_item, after_key)| (&**after_item, &**after_key)),
        sort_keys: flag(state, sort_keys)?,
        html_safe: false,
    };
    Value::build_str(|out| json::dumps(state, input, &options, out))
}

fn pair_of_strings<'r>(state: &State<'r>, pair: &Value<'r>) -> Result<(Text<'r>, Text<'r>)> {
    match pair.to_vec(state)?.as_slice() {
        [first, second] => Ok((Text::require(state, first)?, Text::require(state, second)?)),
        _ => Err(Error::runtime("`separators` must be two strings: what follows an item, and what follows a key")),
    }
}

fn raise_exception<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([message], []) = args.bind(["message"], [])?;
    Err(Error::runtime(&*Text::of(state, message)?))
}

fn strftime_now<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([format], []) = args.bind(["format"], [])?;
    let format = Text::require(state, format)?;
    Value::build_str(|out| time::strftime(state, time::now(state)?, &format, out))
}
