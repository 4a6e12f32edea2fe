//! `stencast disasm`

use clap::Args;
use stencast::{Dialect, Limits};

use crate::failure::Failure;
use crate::language::DialectArgs;
use crate::output::print;
use crate::syntax::SyntaxArgs;
use crate::template::TemplateArgs;

#[derive(Args)]
#[command(after_help = "Example:\n  echo '{{ a and b }}' | stencast disasm -")]
pub struct Disasm {
    #[command(flatten)]
    template: TemplateArgs,
    #[command(flatten)]
    language: DialectArgs,
    #[command(flatten)]
    syntax: SyntaxArgs,
}

impl Disasm {
    pub fn run(&self) -> Result<(), Failure> {
        let mut env = self.language.environment(Dialect::default(), Limits::default());
        self.syntax.apply(&mut env)?;
        let name = self.template.add_to(&mut env)?;
        print(env.get_template(&name)?.disassemble())
    }
}
