//! The arguments that name one template, and the folder of those that it needs.

use std::path::PathBuf;

use clap::Args;
use stencast::{Environment, FolderLoader};

use crate::failure::Failure;
use crate::input::{folder_of, name_within, read_text};

#[derive(Args)]
pub struct TemplateArgs {
    /// The template's file, or - for standard input
    #[arg(value_name = "TEMPLATE")]
    pub file: PathBuf,
    /// Where included, imported and extended templates are [default: beside TEMPLATE]
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
}

impl TemplateArgs {
    /// Returns the template's name in `env`.
    pub fn add_to(&self, env: &mut Environment) -> Result<String, Failure> {
        let folder = self.templates.as_deref().unwrap_or(folder_of(&self.file));
        let name = name_within(folder, &self.file);
        env.add_loader(FolderLoader::new(folder));
        // The user named this file, so it is read even if it is a pipe or lies outside the folder.
        env.add_template(&name, read_text(&self.file, env.limits().max_source, "max_source")?)?;
        Ok(name)
    }
}
