//! MiniJinja, set up as a case asks.

use std::hint::black_box;

use anyhow::Result;
use jiff::civil::DateTime;
use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, Error, ErrorKind, UndefinedBehavior};

use crate::cases::Case;
use crate::job::{Contender, Job};

/// The jobs that render and load `case`, or why MiniJinja cannot render it.
pub fn jobs(case: &Case) -> Result<[Job<'_>; 2]> {
    let mut env = environment(case)?;
    load(&mut env, case)?;
    let mut env_for_loading = env.clone();
    let render = move || env.get_template(&case.template)?.render(Serde(black_box(&case.context)));
    render()?;
    Ok([
        Job::new(Contender::MiniJinja, render),
        Job::new(Contender::MiniJinjaLoad, move || load(&mut env_for_loading, case)),
    ])
}

fn load<'c>(env: &mut Environment<'c>, case: &'c Case) -> Result<(), Error> {
    case.templates.iter().try_for_each(|(name, source)| env.add_template(name, source))
}

fn environment(case: &Case) -> Result<Environment<'_>> {
    let options = &case.options;
    let mut env = Environment::new();
    minijinja_contrib::add_to_environment(&mut env);
    env.set_unknown_method_callback(minijinja_contrib::pycompat::unknown_method_callback);
    env.set_syntax(
        SyntaxConfig::builder()
            .trim_blocks(options.trim_blocks.unwrap_or(case.is_chat()))
            .lstrip_blocks(options.lstrip_blocks.unwrap_or(case.is_chat()))
            .keep_trailing_newline(options.keep_trailing_newline.unwrap_or(false))
            .build()?,
    );
    env.set_undefined_behavior(match options.undefined.as_deref() {
        Some("strict") => UndefinedBehavior::Strict,
        Some("chainable") => UndefinedBehavior::Chainable,
        _ => UndefinedBehavior::Lenient,
    });
    if let Some(escapes) = options.autoescape.or(case.is_chat().then_some(false)) {
        env.set_auto_escape_callback(move |_| if escapes { AutoEscape::Html } else { AutoEscape::None });
    }
    if case.is_chat() {
        add_chat_functions(&mut env, options.now.as_deref().map(str::parse).transpose()?.unwrap_or_default());
    }
    Ok(env)
}

fn add_chat_functions(env: &mut Environment<'_>, now: DateTime) {
    let failure = |message: String| Error::new(ErrorKind::InvalidOperation, message);
    env.add_function("raise_exception", move |message: String| Err::<String, _>(failure(message)));
    env.add_function("strftime_now", move |format: &str| {
        jiff::fmt::strtime::format(format, now).map_err(|error| failure(error.to_string()))
    });
}
