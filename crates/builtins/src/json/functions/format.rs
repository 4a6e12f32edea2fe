//! `format`, a printf. Padding and digits are C's, which Python's `%` has too.

use stencast_vm::{Args, Error, Result, State, Value};

use crate::json::arguments::{first_and_rest, integer, number, read_string};

use crate::json::value::{decimal, quote};
use crate::json::writer::{Style, text, write_json};
use crate::python::percent::percent;
use crate::python::text::push;

pub fn format<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let (template, values) = first_and_rest(args)?;
    let (mut rest, mut values) = (read_string(state, template)?, values.iter());
    Value::build_str(|out| {
        while let Some((plain, conversion)) = rest.split_once('%') {
            state.charge(1)?;
            push(state, plain, out)?;
            let from_verb = conversion.trim_start_matches(|next: char| next.is_ascii_digit() || "+-# .".contains(next));
            let modifiers = &conversion[..conversion.len() - from_verb.len()];
            let verb = from_verb.chars().next().ok_or_else(|| Error::runtime("the format ends after a `%`"))?;
            rest = &from_verb[verb.len_utf8()..];
            if verb == '%' {
                out.push('%');
                continue;
            }
            let value = values.next().ok_or_else(|| Error::runtime("the format needs more arguments"))?;
            let (verb, value) = prepare(state, verb, value)?;
            let written = percent(state, &format!("%{modifiers}{verb}").into(), &value)?;
            push(state, written.as_str().unwrap_or_default(), out)?;
        }
        if values.len() > 0 {
            return Err(Error::runtime("the format does not use all of its arguments"));
        }
        push(state, rest, out)
    })
}

/// The Python verb and value that print as `verb` prints `value`.
fn prepare<'r>(state: &State<'r>, verb: char, value: &Value<'r>) -> Result<(char, Value<'r>)> {
    Ok(match verb {
        's' | 'v' | 't' => ('s', text(state, value)?),
        'q' => ('s', Value::build_str(|out| write_json(state, &text(state, value)?, Style::Compact, out))?),
        'e' | 'E' | 'f' | 'F' | 'g' | 'G' => (verb, decimal(number(value)?.to_decimal())?),
        'd' | 'x' | 'X' => (verb, integer(value)?.into()),
        _ => return Err(Error::runtime(format!("unknown conversion {}", quote(&format!("%{verb}"))))),
    })
}
