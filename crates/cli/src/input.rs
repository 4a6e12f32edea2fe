//! The files that the command line names.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use stencast::{Dialect, Environment, Error, FolderLoader, Kind, Limits, Value};

use crate::failure::Failure;

#[derive(Args)]
pub struct TemplateArgs {
    /// The template's file
    template: PathBuf,
    /// The template's language
    #[arg(long, default_value_t, value_parser = dialect_parser())]
    dialect: Dialect,
    /// Where included, imported and extended templates are [default: beside TEMPLATE]
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name())).try_map(|name| name.parse())
}

impl TemplateArgs {
    /// An environment that has the template, and the template's name in it.
    pub fn load(&self, limits: Limits) -> Result<(Environment, String), Failure> {
        let beside = self.template.parent().unwrap_or(Path::new(""));
        let folder = self.templates.as_deref().unwrap_or(beside);
        let name = name_within(folder, &self.template);
        let mut env = Environment::with_dialect(self.dialect);
        env.set_limits(limits);
        env.add_loader(FolderLoader::new(folder));
        // The user named this file, so it is read even if it is a pipe or lies outside the folder.
        env.add_template(&name, read_text(&self.template)?)?;
        Ok((env, name))
    }
}

/// What other templates call `file`. One outside `folder` keeps its path, so that it hides none of those inside.
fn name_within(folder: &Path, file: &Path) -> String {
    let (folder_path, file_path) = (std::path::absolute(folder.join(".")), std::path::absolute(file));
    let inside = folder_path.ok().zip(file_path.ok()).and_then(|(folder, file)| {
        let parts: Vec<_> = file.strip_prefix(folder).ok()?.iter().map(|part| part.to_string_lossy()).collect();
        Some(parts.join("/"))
    });
    inside.unwrap_or_else(|| Path::new(".").join(file).to_string_lossy().into_owned())
}

pub fn read_data(path: &Path, limits: Limits) -> Result<Value, Failure> {
    let name = path.to_string_lossy();
    let data = Value::from_json_within(&read_text(path)?, limits).map_err(|error| error.with_name(&name))?;
    if data.kind() != Kind::Map {
        return Err(Error::new(format!("`{name}` must hold an object, whose keys are the variables")).into());
    }
    Ok(data)
}

fn read_text(path: &Path) -> Result<String, Failure> {
    let name = path.to_string_lossy();
    let bytes = fs::read(path).map_err(|cause| Failure::Io(format!("read `{name}`"), cause))?;
    Ok(stencast::decode_text(&name, bytes)?)
}
