//! The folders under `benches/workloads`.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use serde::de::DeserializeOwned;

use crate::job::{Contender, Job};

/// The workloads, in the order of the tables.
pub const NAMES: [&str; 7] = ["table", "teams", "fortunes", "shop", "thread", "rules", "chat"];

/// MiniJinja filters only the top level of a recursive loop. `docs/performance.md` says what that does to its time.
const KNOWN_TO_DIFFER: [(&str, Contender); 2] =
    [("thread", Contender::MiniJinja), ("thread", Contender::MiniJinjaConverted)];

/// Templates, their data, and what Jinja2 makes of the two.
pub struct Workload {
    /// The name of the folder.
    pub name: &'static str,
    /// The name and source of each template.
    pub templates: Vec<(String, String)>,
    /// The name of the template to render.
    pub entry: String,
    /// Jinja2's output.
    pub expected: String,
    context_json: String,
}

impl Workload {
    /// Reads every workload.
    pub fn read_all() -> Result<Vec<Self>> {
        NAMES.into_iter().map(|name| Self::read(name).with_context(|| format!("reading workload {name}"))).collect()
    }

    fn read(name: &'static str) -> Result<Self> {
        let folder = folder(name);
        let mut templates = Vec::new();
        for file in fs::read_dir(&folder)? {
            let file = file?;
            let file_name = file.file_name().to_string_lossy().into_owned();
            if file_name.ends_with(".html") || file_name.ends_with(".txt") {
                templates.push((file_name, fs::read_to_string(file.path())?));
            }
        }
        templates.sort();
        let entry = templates.iter().find(|(name, _)| name.starts_with("main.")).context("no main template")?.0.clone();
        let expected = fs::read_to_string(folder.join("expected.out"))?;
        let context_json = fs::read_to_string(folder.join("context.json"))?;
        Ok(Self { name, templates, entry, expected, context_json })
    }

    /// The data, as the Rust value that renders start from.
    pub fn context<T: DeserializeOwned>(&self) -> Result<T> {
        Ok(serde_json::from_str(&self.context_json)?)
    }

    /// A peer's job, once its output shows that it does the same work as Jinja2.
    pub(crate) fn peer_job<'a, E: Display>(
        &self,
        contender: Contender,
        render: impl Fn() -> Result<String, E> + 'a,
    ) -> Result<Job<'a>> {
        let output = render().map_err(|error| anyhow!("{}/{}: {error}", self.name, contender.id()))?;
        let is_same = without_spelling(&output) == without_spelling(&self.expected);
        let is_excused = KNOWN_TO_DIFFER.contains(&(self.name, contender));
        ensure!(is_same || is_excused, "{}/{} does not print expected.out", self.name, contender.id());
        Ok(Job::new(contender, render))
    }
}

/// Where the files of the workload `name` are.
pub fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../workloads").join(name)
}

/// Removes what engines legitimately disagree on: white space, and how an escape is spelled.
fn without_spelling(output: &str) -> String {
    const SPELLINGS: [(&str, &str); 8] = [
        ("&quot;", "&#34;"),
        ("&#x27;", "&#39;"),
        ("&#039;", "&#39;"),
        ("&#38;", "&amp;"),
        ("&#60;", "&lt;"),
        ("&#62;", "&gt;"),
        ("&#x2f;", "/"),
        ("&#x2F;", "/"),
    ];
    SPELLINGS.iter().fold(output.split_whitespace().collect(), |text: String, (from, to)| text.replace(from, to))
}
