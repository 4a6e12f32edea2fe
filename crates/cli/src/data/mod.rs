//! The variables of a render: files, the environment and `-D`, merged in that order.

mod define;
mod dotenv;
mod merge;
mod mistake;
mod toml;
mod yaml;

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use stencast::{Limits, Value, ValueKind};

use self::merge::merge;
use crate::failure::Failure;
use crate::input::{is_stdin, label, read_text};

#[derive(Args)]
pub struct DataArgs {
    /// Files of variables, or - for standard input. Objects merge deeply, and otherwise the later file wins
    data: Vec<PathBuf>,
    /// The format of standard input, and of files whose names do not tell theirs
    #[arg(short, long, value_enum, default_value_t = Format::Json)]
    format: Format,
    /// Set a variable to text with KEY=TEXT, or to any value with KEY:=JSON. Dotted keys nest. It wins over files
    #[arg(short = 'D', long = "define", value_name = "KEY=TEXT", value_parser = define::parse)]
    definitions: Vec<Value>,
    /// Pass the environment as the variable `env`
    #[arg(long)]
    env: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Json,
    Yaml,
    Toml,
    Env,
}

impl Format {
    fn of_file(path: &Path) -> Option<Format> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        match name.rsplit_once('.')?.1 {
            "json" => Some(Format::Json),
            "yaml" | "yml" => Some(Format::Yaml),
            "toml" => Some(Format::Toml),
            "env" => Some(Format::Env),
            _ => name.starts_with(".env.").then_some(Format::Env),
        }
    }
}

impl DataArgs {
    pub fn check_stdin(&self, is_taken: bool) -> Result<(), Failure> {
        match self.data.iter().filter(|path| is_stdin(path)).count() + usize::from(is_taken) {
            0 | 1 => Ok(()),
            _ => Err(Failure::Usage("standard input can only be read once, but `-` is given more often".to_owned())),
        }
    }

    pub fn read(&self, limits: Limits) -> Result<Value, Failure> {
        let mut layers = self.data.iter().map(|path| self.read_one(path, limits)).collect::<Result<Vec<_>, _>>()?;
        layers.extend(self.env.then(environment));
        layers.extend(self.definitions.iter().cloned());
        Ok(layers.iter().try_fold(Value::default(), |earlier, later| merge(&earlier, later))?)
    }

    fn read_one(&self, path: &Path, limits: Limits) -> Result<Value, Failure> {
        let named = Format::of_file(path);
        read_file(path, named.unwrap_or(self.format), limits).map_err(|failure| match failure {
            Failure::Engine(error) if named.is_none() && error.kind() == stencast::ErrorKind::Syntax => {
                error.with_help("if it is not JSON, name its format with `--format`").into()
            }
            other => other,
        })
    }
}

/// The object that a file holds.
pub fn read_file(path: &Path, format: Format, limits: Limits) -> Result<Value, Failure> {
    let name = label(path);
    // A string that spans lines must not depend on how the file was saved.
    let text = read_text(path, limits.max_memory, "max_memory")?.replace("\r\n", "\n").replace('\r', "\n");
    let data = match format {
        Format::Json => Value::from_json_within(&text, limits).map_err(|error| {
            let cause = error.line().and_then(|line| mistake::likely_cause(&text, line));
            cause.into_iter().fold(error.with_name(&name), stencast::Error::with_help)
        })?,
        Format::Yaml => yaml::read(&text, limits).map_err(|mistake| mistake.in_file("YAML", &name, &text))?,
        Format::Toml => toml::read(&text, limits).map_err(|mistake| mistake.in_file("TOML", &name, &text))?,
        Format::Env => dotenv::read(&text).map_err(|mistake| mistake.in_file(".env file", &name, &text))?,
    };
    if data.kind() != ValueKind::Map {
        return Err(Failure::Other(format!("`{name}` must hold an object, whose keys are the variables")));
    }
    Ok(data)
}

fn environment() -> Value {
    let text = |text: OsString| text.to_string_lossy().into_owned();
    let sorted: BTreeMap<_, _> = env::vars_os().map(|(name, value)| (text(name), text(value))).collect();
    Value::from_iter([("env", sorted)])
}
