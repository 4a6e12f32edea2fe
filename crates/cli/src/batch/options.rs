//! The `options` of a request.

use stencast::{Environment, Syntax, Undefined, Value, ValueKind};

use super::request::{Invalid, text};

/// An option that is null keeps its default.
pub fn apply(options: &Value, env: &mut Environment) -> Result<(), Invalid> {
    let mut syntax = Syntax::new();
    for (name, value) in options.entries().filter(|(_, value)| value.kind() != ValueKind::None) {
        let name = name.as_str().unwrap_or_default();
        let text = || text(name, &value);
        let flag = || value.as_bool().ok_or_else(|| format!("`{name}` must be true or false"));
        match name {
            "autoescape" => env.set_autoescape(flag()?),
            "undefined" => env.set_undefined(undefined(text()?)?),
            "lowercase_booleans" => env.set_lowercase_booleans(flag()?),
            "now" => env.set_now(text()?).map_err(|error| error.message().to_owned())?,
            "trim_blocks" => syntax = syntax.trim_blocks(flag()?),
            "lstrip_blocks" => syntax = syntax.lstrip_blocks(flag()?),
            "keep_trailing_newline" => syntax = syntax.keep_trailing_newline(flag()?),
            "newline_sequence" => syntax = syntax.newline_sequence(text()?),
            "line_statement_prefix" => syntax = syntax.line_statement_prefix(text()?),
            "line_comment_prefix" => syntax = syntax.line_comment_prefix(text()?),
            "block_start_string" => syntax = syntax.block_start(text()?),
            "block_end_string" => syntax = syntax.block_end(text()?),
            "variable_start_string" => syntax = syntax.variable_start(text()?),
            "variable_end_string" => syntax = syntax.variable_end(text()?),
            "comment_start_string" => syntax = syntax.comment_start(text()?),
            "comment_end_string" => syntax = syntax.comment_end(text()?),
            _ => return Err(format!("unknown option `{name}`")),
        }
    }
    env.set_syntax(syntax).map_err(|error| error.message().to_owned())
}

fn undefined(mode: &str) -> Result<Undefined, Invalid> {
    match mode {
        "default" => Ok(Undefined::Lenient),
        "strict" => Ok(Undefined::Strict),
        "chainable" => Ok(Undefined::Chainable),
        "debug" => Ok(Undefined::Debug),
        _ => Err(format!("`undefined` must be default, strict, chainable or debug, not `{mode}`")),
    }
}
