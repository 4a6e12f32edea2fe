//! MaxBot's preset of Jinja: the state variables `slots` and `user`, and a few builtins.

mod state;

use stencast_vm::{Args, Builtin, HtmlSpelling, Language, Level, Result, State, Value, ops};

pub use state::{close_state, open_state};

use crate::jinja::arguments::{Text, only_input};
use crate::jinja::{self, extended};
use crate::{Catalog, Library, python};

/// The `maxbot` dialect.
pub static LIBRARY: Library = Library {
    language: &Language { intrinsic, ..jinja::LANGUAGE },
    filters: &extended::<{ jinja::FILTERS.len() + 1 }>(jinja::FILTERS, FILTERS),
    tests: jinja::TESTS,
    functions: &extended::<{ jinja::FUNCTIONS.len() + 1 }>(jinja::FUNCTIONS, FUNCTIONS),
};

const FILTERS: Catalog = &[("mandatory", mandatory), ("nl2br", nl2br)];
const FUNCTIONS: Catalog = &[("mandatory", mandatory)];

/// What the tag `name` runs.
fn intrinsic(name: &str) -> Option<Builtin> {
    match name {
        "delete" => Some(state::delete),
        "debug" => Some(|state, args| log(state, args, Level::Debug)),
        "warning" => Some(|state, args| log(state, args, Level::Warning)),
        _ => None,
    }
}

fn mandatory<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let value = only_input(args)?;
    value.reject_if_undefined()?;
    Ok(value.clone())
}

fn nl2br<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let text = Text::require(state, only_input(args)?)?;
    let html = Value::build_str(|out| {
        for (index, line) in python::text::split_lines(&text, false).enumerate() {
            state.charge(1)?;
            state.check_memory(out.len())?;
            out.push_str(if index == 0 { "" } else { "<br />" });
            ops::write_escaped(state, &text.value().substring(line), &HtmlSpelling::DECIMAL, out)?;
        }
        Ok(())
    });
    Ok(html?.with_safety(true))
}

fn log<'r>(state: &State<'r>, args: Args<'_, 'r>, level: Level) -> Result<Value<'r>> {
    let value = only_input(args)?;
    // The text is made even if nobody listens, so that listening never changes how a render ends.
    let mut message = String::new();
    if value.is_undefined() {
        message.push_str(value.undefined_error().message());
    } else {
        ops::print(state, value, false, &mut message)?;
    }
    if let Some(log) = state.settings().log {
        log(level, &message);
    }
    Ok(Value::none())
}
