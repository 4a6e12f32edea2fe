//! Source that a render makes: a lambda in a string, and what modules have made if it has expressions of its own.

use stencast_syntax::json::starts_as_lambda;
use stencast_vm::{Error, Result, Source, SourceForm, State, Value};

use super::arguments::{object, read_string};
use super::output::map_strings;
use super::value::{Json, quote};
use super::writer::{Style, write_json};

const SOURCE_NAME: &str = "<generated>";

/// Runs `call` with the lambda that the string `source` holds. Each is compiled once in a render.
pub fn with_lambda<'r>(
    state: &State<'r>,
    source: &Value<'r>,
    call: impl FnOnce(Value<'r>) -> Result<Value<'r>>,
) -> Result<Value<'r>> {
    let text = read_string(state, source)?;
    if !starts_as_lambda(text) {
        return Err(Error::runtime(format!("the string {} is not a lambda", quote(text))));
    }
    // No other note has an arrow in its name.
    let notes = object(state.notes())?;
    let compile = || {
        let lambda =
            state.run_source(Source { name: SOURCE_NAME.into(), text: text.into() }, SourceForm::Expression)?;
        notes.edit(state, |notes| notes.insert(state, source.clone(), lambda.clone()))?;
        Ok(lambda)
    };
    let lambda = notes.get_str(state, text).map_or_else(compile, Ok);
    lambda.and_then(call).map_err(|error| blame_the_file(error, &format!("this calls the lambda {}", quote(text))))
}

/// Whether any string or key in `value` is the template's own text, and has `{{` in it.
pub fn has_own_expressions<'r>(state: &State<'r>, value: &Value<'r>) -> Result<bool> {
    let any = |parts: &mut dyn Iterator<Item = Value<'r>>| {
        state.nested(|| {
            parts
                .map(|part| has_own_expressions(state, &part))
                .find(|found| !matches!(found, Ok(false)))
                .unwrap_or(Ok(false))
        })
    };
    match Json::of(value) {
        Json::String(_) => Ok(value.is_safe() && read_string(state, value)?.contains("{{")),
        Json::Array(elements) => any(&mut elements.iter(state)?),
        Json::Object(members) => any(&mut members.iter(state)?.flatten()),
        _ => Ok(false),
    }
}

/// Runs a module whose template is `template`. The data's strings in it expand to themselves.
pub fn run_as_module<'r>(state: &State<'r>, template: &Value<'r>) -> Result<()> {
    let protect = |string: Value<'r>| {
        let text = read_string(state, &string)?;
        if string.is_safe() || !text.contains(['{', '$']) {
            return Ok(string);
        }
        state.reserve(text.len().saturating_mul(2))?;
        Ok(["{{'", &text.replace('\\', "\\\\").replace('\'', "\\'"), "'}}"].concat().into())
    };
    let mut text = String::from(r#"{"$module": "", "$template": "#);
    write_json(state, &map_strings(state, template, &protect)?, Style::Compact, &mut text)?;
    text.push('}');
    let output = state.run_source(Source { name: SOURCE_NAME.into(), text }, SourceForm::Template);
    output.map(drop).map_err(|error| blame_the_file(error, "what modules have made is expanded again, with the file"))
}

/// Nobody can look up a place in generated source, so the error gets that of the call instead.
fn blame_the_file(mut error: Error, help: &str) -> Error {
    error.retain_places(|place| place.source.name != SOURCE_NAME);
    if error.help().is_none() && error.trace().is_empty() { error.with_help(help) } else { error }
}
