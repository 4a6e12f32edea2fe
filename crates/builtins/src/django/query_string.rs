//! The `querystring` tag. A dict stands for Django's `QueryDict`: a list in it is a parameter that is repeated.

use stencast_vm::{Args, Error, Result, State, Value, ops};

use super::convert::with_text;
use crate::Catalog;
use crate::python::argument::wrong_type;
use crate::python::url::percent_encode;

pub const INTRINSICS: Catalog = &[("querystring", query_string)];

/// Appends `?name=value`, or `&name=value` after the first.
pub fn push_parameter(state: &State<'_>, is_first: bool, name: &str, value: &str, out: &mut String) -> Result<()> {
    let mut parameter = String::new();
    percent_encode(state, name, " ", &mut parameter)?;
    parameter.push('=');
    percent_encode(state, value, " ", &mut parameter)?;
    out.push(if is_first { '?' } else { '&' });
    out.push_str(&parameter.replace(' ', "+"));
    state.check_memory(out.len())
}

/// Takes the parameters as they are, and the changes to make; a change to none removes a parameter.
fn query_string<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([current, changes], []) = args.bind(["", ""], [])?;
    if current.is_undefined() {
        let error = Error::runtime("`querystring` needs the current parameters");
        return Err(error.with_help("pass a dict as its first argument, or put one in the context as `request.GET`"));
    }
    let mut parameters = current.as_dict().ok_or_else(|| wrong_type("a dict", current))?.to_table(state)?;
    for [name, value] in changes.as_dict().ok_or_else(|| wrong_type("a dict", changes))?.iter(state)? {
        if value.is_none() {
            parameters.remove(state, &name)?
        } else {
            parameters.insert(state, name, value)?
        };
    }
    let mut query = String::new();
    for [name, value] in parameters.iter() {
        let values = match value.try_iter(state)? {
            Some(values) if !value.is_str() => values.into_vec(state)?,
            _ => vec![value.clone()],
        };
        for value in &values {
            state.charge(1)?;
            with_text(state, name, |name| {
                with_text(state, value, |value| push_parameter(state, query.is_empty(), name, value, &mut query))
            })?;
        }
    }
    // A link that removes the last parameter must still differ from an empty one, which would reload the page as it is.
    let needs_mark = query.is_empty() && (parameters.length() > 0 || ops::is_true(state, current)?);
    Ok(if needs_mark { "?".into() } else { query.into() })
}
