//! Files of cases: one `stencast batch` request a line, with an `expect` field.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use flate2::read::GzDecoder;
use serde::Deserialize;

/// The cases of one file.
pub struct CaseSet {
    /// The file's name without its extensions.
    pub name: String,
    /// The cases that are in a Jinja dialect and are meant to render.
    pub cases: Vec<Case>,
}

/// A template to render, with all that it needs.
#[derive(Deserialize)]
pub struct Case {
    /// What the case is called.
    #[serde(default)]
    pub id: String,
    #[serde(default)]
    dialect: Option<String>,
    /// Sources by name.
    pub templates: BTreeMap<String, String>,
    /// The name of the template to render.
    pub template: String,
    /// The template's variables.
    #[serde(default = "empty_context")]
    pub context: serde_json::Value,
    /// What differs from the dialect's defaults.
    #[serde(default)]
    pub options: Options,
    #[serde(default)]
    expect: BTreeMap<String, serde_json::Value>,
}

/// The options that both engines have. A case with any other is left out.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the fields are the options of `stencast batch`, and are documented there")]
pub struct Options {
    pub autoescape: Option<bool>,
    pub undefined: Option<String>,
    pub trim_blocks: Option<bool>,
    pub lstrip_blocks: Option<bool>,
    pub keep_trailing_newline: Option<bool>,
    pub now: Option<String>,
}

fn empty_context() -> serde_json::Value {
    serde_json::Map::new().into()
}

impl Case {
    /// Whether the case is an LLM chat template.
    pub fn is_chat(&self) -> bool {
        self.dialect.as_deref() == Some("chat")
    }

    fn is_comparable(&self) -> bool {
        matches!(self.dialect.as_deref(), None | Some("jinja" | "chat")) && !self.expect.contains_key("error")
    }
}

impl CaseSet {
    /// Reads a `.jsonl` or `.jsonl.gz` file, or every such file in a folder.
    pub fn read_all(path: &Path) -> Result<Vec<Self>> {
        let mut files = vec![path.to_owned()];
        if path.is_dir() {
            files = fs::read_dir(path)?.map(|file| Ok(file?.path())).collect::<Result<Vec<PathBuf>>>()?;
            files.retain(|file| [".jsonl", ".jsonl.gz"].iter().any(|end| file.to_string_lossy().ends_with(end)));
            files.sort();
        }
        files.iter().map(|file| Self::read(file).with_context(|| format!("reading {}", file.display()))).collect()
    }

    fn read(path: &Path) -> Result<Self> {
        let file = File::open(path)?;
        let is_compressed = path.extension().is_some_and(|extension| extension == "gz");
        let reader: Box<dyn Read> = if is_compressed { Box::new(GzDecoder::new(file)) } else { Box::new(file) };
        let mut cases = Vec::new();
        for line in BufReader::new(reader).lines() {
            cases.extend(serde_json::from_str(&line?).ok().filter(Case::is_comparable));
        }
        let name = path.file_prefix().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, cases })
    }
}
