//! The flags that choose a language, and those that say how it runs.

use std::io::{self, Write};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use stencast::{Dialect, Environment, Limits, LogLevel, Undefined};

use crate::failure::Failure;

#[derive(Args)]
#[command(next_help_heading = "Language")]
pub struct DialectArgs {
    /// The templates' language, which sets the defaults of the other options [default: jinja]
    #[arg(long, value_parser = dialect_parser())]
    pub dialect: Option<Dialect>,
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name())).try_map(|name| name.parse())
}

impl DialectArgs {
    /// An environment without templates, in the dialect that was asked for or else in `usual`.
    pub fn environment(&self, usual: Dialect, limits: Limits) -> Environment {
        let mut env = Environment::with_dialect(self.dialect.unwrap_or(usual));
        env.set_limits(limits);
        env
    }
}

/// Only the subcommands that run something take these.
#[derive(Args)]
#[command(next_help_heading = "Language")]
pub struct RunArgs {
    /// Make it an error to use an undefined value
    #[arg(long)]
    strict: bool,
    /// Fix the clock that templates read, as in 2025-01-15T12:00:00
    #[arg(long, value_name = "TIME")]
    now: Option<String>,
}

impl RunArgs {
    pub fn apply(&self, env: &mut Environment) -> Result<(), Failure> {
        env.set_logger(log);
        if self.strict {
            env.set_undefined(Undefined::Strict);
        }
        self.now.as_deref().map_or(Ok(()), |now| env.set_now(now).map_err(Failure::of_flag))
    }
}

fn log(level: LogLevel, message: &str) {
    // A closed log is no reason to fail the render.
    let _ = writeln!(io::stderr(), "{level}: {message}");
}
