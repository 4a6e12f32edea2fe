//! Filters that put values into HTML and URLs, or take text out of HTML.

use stencast_vm::{Args, DictPart, Error, HtmlSpelling, Result, State, Value, ops};

use crate::Catalog;
use crate::jinja::arguments::{Text, dict, flag_or_true, only_input};
use crate::python::text::first_characters;
use crate::python::{html, url};

pub const FILTERS: Catalog = &[
    ("e", escape),
    ("escape", escape),
    ("forceescape", forceescape),
    ("safe", safe),
    ("striptags", striptags),
    ("urlencode", urlencode),
    ("xmlattr", xmlattr),
];

fn escape<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    ops::escape(state, only_input(args)?, &HtmlSpelling::DECIMAL)
}

fn forceescape<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    ops::escape(state, &ops::to_str(state, only_input(args)?)?.with_safety(false), &HtmlSpelling::DECIMAL)
}

fn safe<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(ops::to_str(state, only_input(args)?)?.with_safety(true))
}

fn striptags<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let text = Text::of(state, only_input(args)?)?;
    state.reserve(text.len().saturating_mul(3))?;
    Value::build_str(|out| {
        html::strip_tags(&text, out);
        Ok(())
    })
}

fn xmlattr<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [autospace]) = args.bind([""], ["autospace"])?;
    let (entries, autospace) = (dict(input)?.iter(state)?, flag_or_true(state, autospace)?);
    let attributes = Value::build_str(|out| {
        for [name, value] in entries.filter(|[_, value]| !value.is_none() && !value.is_undefined()) {
            let text = Text::require(state, &name)?;
            if text.contains([' ', '\t', '\n', '\x0b', '\x0c', '\r', '/', '>', '=']) {
                let shown = first_characters(&text, 80);
                return Err(Error::runtime(format!("{shown:?} cannot be the name of an attribute")));
            }
            if autospace || !out.is_empty() {
                out.push(' ');
            }
            ops::write_escaped(state, &name, &HtmlSpelling::DECIMAL, out)?;
            out.push_str("=\"");
            ops::write_escaped(state, &value, &HtmlSpelling::DECIMAL, out)?;
            out.push('"');
        }
        Ok(())
    });
    Ok(attributes?.with_safety(state.autoescape()))
}

/// A dict, or a sequence of pairs, becomes a query. Anything else is quoted as a path.
fn urlencode<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let input = only_input(args)?;
    let pairs = match input.as_dict() {
        Some(entries) => entries.part(DictPart::Items).try_iter(state)?,
        None if input.is_str() => None,
        None => input.try_iter(state)?,
    };
    Value::build_str(|out| {
        let Some(mut pairs) = pairs else { return quote(state, input, "/", out) };
        while let Some(pair) = pairs.next(state)? {
            let mut parts = pair.iter(state)?;
            let (Some(name), Some(value), None) = (parts.next(state)?, parts.next(state)?, parts.next(state)?) else {
                return Err(Error::runtime("each item of a query must be a pair of a name and a value"));
            };
            out.push_str(if out.is_empty() { "" } else { "&" });
            quote_for_query(state, &name, out)?;
            out.push('=');
            quote_for_query(state, &value, out)?;
        }
        Ok(())
    })
}

/// Appends the text of `value`, percent-encoded but for the characters in `kept`.
fn quote<'r>(state: &State<'r>, value: &Value<'r>, kept: &str, out: &mut String) -> Result<()> {
    url::percent_encode(state, &Text::of(state, value)?, kept, out)
}

/// In a query, slashes are encoded too, and a space is `+`.
fn quote_for_query<'r>(state: &State<'r>, value: &Value<'r>, out: &mut String) -> Result<()> {
    let start = out.len();
    quote(state, value, " ", out)?;
    let quoted = out.split_off(start);
    out.push_str(&quoted.replace(' ', "+"));
    Ok(())
}
