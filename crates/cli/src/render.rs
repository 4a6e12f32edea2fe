//! `stencast render`

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use stencast::{Dialect, InPlace, Value};

use crate::data::DataArgs;
use crate::failure::Failure;
use crate::input::is_stdin;
use crate::language::{DialectArgs, RunArgs};
use crate::limits::LimitArgs;
use crate::output::{Draft, is_same_file, is_special, print};
use crate::state::StateFile;
use crate::syntax::SyntaxArgs;
use crate::template::TemplateArgs;

#[derive(Args)]
#[command(after_help = "\
Examples:
  stencast render page.html data.json
  stencast render app.conf.j2 defaults.yaml live.toml -D server.port:=8080 --strict -o app.conf
  echo 'Hello {{ env.USER }}' | stencast render - --env
  stencast render page.html data.json --block comments
  stencast render reply.txt --state state.json")]
pub struct Render {
    #[command(flatten)]
    template: TemplateArgs,
    /// Write to FILE, which a failure leaves as it was [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Render only this block
    #[arg(long, value_name = "NAME")]
    block: Option<String>,
    /// Keep MaxBot's `slots` and `user` in this JSON file between runs; implies `--dialect maxbot`
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    #[command(flatten)]
    data: DataArgs,
    #[command(flatten)]
    language: DialectArgs,
    #[command(flatten)]
    running: RunArgs,
    /// Print booleans as `true` and `false`
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(help_heading = "Language")]
    lowercase_booleans: Option<bool>,
    #[command(flatten)]
    syntax: SyntaxArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Render {
    pub fn run(&self) -> Result<(), Failure> {
        self.check_usage()?;
        let limits = self.limits.limits();
        let dialect = if self.state.is_some() { Dialect::Maxbot } else { Dialect::default() };
        let mut env = self.language.environment(dialect, limits);
        self.running.apply(&mut env)?;
        self.syntax.apply(&mut env)?;
        if let Some(enabled) = self.lowercase_booleans {
            env.set_lowercase_booleans(enabled);
        }
        let name = self.template.add_to(&mut env)?;
        let render = env.get_template(&name)?.configure();
        let render = self.block.as_deref().into_iter().fold(render, stencast::Render::block);
        let data = InPlace(self.data.read(limits)?);

        // The lock is taken after all waiting for input, and given up before any waiting for a reader of the output.
        let state_file = self.state.as_deref().map(StateFile::lock).transpose()?;
        let mut state = state_file.as_ref().map_or(Ok(Value::default()), |file| file.read(limits))?;
        let render = render.state(&mut state);
        let output = match self.output_file() {
            Some(path) if !is_special(path) => {
                let draft = Draft::new(path)?;
                render.render_to(data, draft.file())?;
                Output::Drafted(draft)
            }
            path => Output::Held(render.render(data)?, path),
        };
        if let Some(file) = state_file {
            file.save(&state, limits)?;
        }
        output.deliver()
    }

    fn output_file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    fn check_usage(&self) -> Result<(), Failure> {
        self.data.check_stdin(is_stdin(&self.template.file))?;
        match &self.state {
            Some(_) if self.language.dialect.is_some_and(|dialect| dialect != Dialect::Maxbot) => {
                Err(Failure::Usage("`--state` is only for the dialect `maxbot`".to_owned()))
            }
            Some(path) if is_stdin(path) || self.output_file().is_some_and(|output| is_same_file(output, path)) => {
                Err(Failure::Usage("`--state` needs a file of its own".to_owned()))
            }
            _ => Ok(()),
        }
    }
}

/// A finished render that nobody can see yet. So a failure shows nothing that could be taken for the result.
enum Output<'p> {
    Drafted(Draft),
    /// For this device, or else for standard output.
    Held(String, Option<&'p Path>),
}

impl Output<'_> {
    fn deliver(self) -> Result<(), Failure> {
        match self {
            Output::Drafted(draft) => draft.commit(),
            Output::Held(text, Some(path)) => {
                fs::write(path, text).map_err(|cause| Failure::of_file("write", path, cause))
            }
            Output::Held(text, None) => print(text),
        }
    }
}
