//! `stencast render` and `stencast disasm`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use stencast::{InPlace, Limits};

use crate::failure::Failure;
use crate::input::{TemplateArgs, read_data};
use crate::limits::LimitArgs;

#[derive(Args)]
pub struct Render {
    #[command(flatten)]
    template: TemplateArgs,
    /// A JSON file with an object of variables
    data: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Render {
    pub fn run(&self) -> Result<(), Failure> {
        let limits = self.limits.limits();
        let (env, name) = self.template.load(limits)?;
        let data = self.data.as_deref().map(|path| read_data(path, limits)).transpose()?;
        // Rendering first means that a failure prints nothing that could be taken for the result.
        print(&env.get_template(&name)?.render(InPlace(data))?)
    }
}

#[derive(Args)]
pub struct Disasm {
    #[command(flatten)]
    template: TemplateArgs,
}

impl Disasm {
    pub fn run(&self) -> Result<(), Failure> {
        let (env, name) = self.template.load(Limits::default())?;
        print(&env.get_template(&name)?.disassemble())
    }
}

fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(Failure::writing)
}
