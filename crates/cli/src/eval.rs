//! `stencast eval`

use clap::Args;
use stencast::{Dialect, InPlace, Kind};

use crate::data::DataArgs;
use crate::failure::Failure;
use crate::language::LanguageArgs;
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
    language: LanguageArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Eval {
    pub fn run(&self) -> Result<(), Failure> {
        self.data.check_stdin(false)?;
        let limits = self.limits.limits();
        let expression = self.language.environment(Dialect::default(), limits)?.compile_expression(&self.expression)?;
        let value = expression.evaluate(InPlace(self.data.read(limits)?))?;
        if self.language.strict && value.kind() == Kind::Undefined {
            return Err(Failure::Other(format!("`{}` is undefined", self.expression)));
        }
        match value.as_str() {
            Some(text) if !self.json => print(format!("{text}\n")),
            _ => print(value.to_json()? + "\n"),
        }
    }
}
