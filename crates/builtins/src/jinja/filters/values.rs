//! Filters for a value of any type: its fallback, its attributes, and its forms as text.

use stencast_vm::{Args, Result, State, Value, ops};

use crate::Catalog;
use crate::jinja::arguments::{flag, json_indent, only_input, wrong_type};
use crate::jinja::lookup;
use crate::python::json::{self, DumpOptions};
use crate::python::pprint;

pub const FILTERS: Catalog =
    &[("attr", attr), ("d", default), ("default", default), ("pprint", pprint), ("string", string), ("tojson", tojson)];

fn default<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [fallback, also_if_false]) = args.bind([""], ["default_value", "boolean"])?;
    if input.is_undefined() || flag(state, also_if_false)? && !ops::is_true(state, input)? {
        return Ok(fallback.cloned().unwrap_or_else(|| "".into()));
    }
    Ok(input.clone())
}

fn attr<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input, name], []) = args.bind(["", "name"], [])?;
    if !name.is_str() {
        return Err(wrong_type("the name of an attribute", name));
    }
    Ok(lookup::attribute(state, input, name)?.unwrap_or_else(|| Value::missing_member(input, name)))
}

fn string<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    ops::to_str(state, only_input(args)?)
}

fn pprint<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let input = only_input(args)?;
    Value::build_str(|out| pprint::pformat(state, input, out))
}

/// JSON with sorted keys that is safe in HTML, also inside a script or single quotes.
fn tojson<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [indent]) = args.bind([""], ["indent"])?;
    let indent = json_indent(state, input, indent)?;
    let options = DumpOptions {
        ensure_ascii: true,
        indent: indent.as_deref(),
        separators: None,
        sort_keys: true,
        html_safe: true,
    };
    Ok(Value::build_str(|out| json::dumps(state, input, &options, out))?.with_safety(true))
}
