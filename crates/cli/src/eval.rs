//! `stencast eval`

use clap::Args;
use stencast::{Dialect, InPlace};

use crate::data::DataArgs;
use crate::failure::Failure;
use crate::language::{DialectArgs, RunArgs};
use crate::limits::LimitArgs;
use crate::output::print;

#[derive(Args)]
#[command(after_help = "\
Examples:
  stencast eval '2 ** 100'
  stencast eval 'users|selectattr(\"admin\")|map(attribute=\"name\")' users.yaml
  stencast eval 'age >= 18' -D age:=30")]
pub struct Eval {
    /// An expression without {{ }}. A string is printed as it is, and any other value as JSON
    #[arg(allow_negative_numbers = true)]
    expression: String,
    /// Print a string as JSON too
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    data: DataArgs,
    #[command(flatten)]
    language: DialectArgs,
    #[command(flatten)]
    running: RunArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Eval {
    pub fn run(&self) -> Result<(), Failure> {
        self.data.check_stdin(false)?;
        let limits = self.limits.limits();
        let mut env = self.language.environment(Dialect::default(), limits);
        self.running.apply(&mut env)?;
        let value = env.compile_expression(&self.expression)?.evaluate(InPlace(self.data.read(limits)?))?;
        match value.as_str() {
            Some(text) if !self.json => print(format!("{text}\n")),
            _ => print(value.to_json()? + "\n"),
        }
    }
}
