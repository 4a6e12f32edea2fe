//! `stencast check`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use stencast::{Dialect, Environment, Error, FolderLoader, Limits, Loader, Value, Warning};

use crate::failure::Failure;
use crate::input::{folder_of, label, name_within, read_text};
use crate::language::DialectArgs;
use crate::output::print;
use crate::syntax::SyntaxArgs;

#[derive(Args)]
#[command(after_help = "\
Errors make the exit status 1; warnings do not.

Examples:
  stencast check templates
  stencast check --dialect django --json templates
  stencast check --templates templates templates/mail/*.html")]
pub struct Check {
    /// Templates, and folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Where included, imported and extended templates are [default: in each folder, or beside each file]
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// Print the findings as a JSON array
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    language: DialectArgs,
    #[command(flatten)]
    syntax: SyntaxArgs,
}

impl Check {
    pub fn run(&self) -> Result<(), Failure> {
        let mut base = self.language.environment(Dialect::default(), Limits::default());
        self.syntax.apply(&mut base)?;
        let (mut findings, mut checked) = (Vec::new(), 0);
        for path in &self.paths {
            let (files, own_folder) =
                if path.is_dir() { (files_in(path)?, &**path) } else { (vec![path.clone()], folder_of(path)) };
            let folder = self.templates.as_deref().unwrap_or(own_folder);
            let mut env = base.clone();
            env.add_loader(FolderLoader::new(folder));
            for file in &files {
                findings.extend(check_file(&mut env, folder, file));
            }
            checked += files.len();
        }
        let printed = print(if self.json {
            findings.iter().map(Finding::to_value).collect::<Value>().to_json()? + "\n"
        } else {
            findings.iter().map(|finding| format!("{}\n\n", finding.report)).collect()
        });

        let errors = findings.iter().filter(|finding| finding.is_error).count();
        let [templates, warnings] = [counted(checked, "template"), counted(findings.len() - errors, "warning")];
        let summary = format!("found {} and {warnings} in {templates}", counted(errors, "error"));
        // Errors count even if nobody reads the findings.
        if errors > 0 {
            return Err(Failure::Other(summary));
        }
        printed?;
        writeln!(io::stderr(), "{summary}").map_err(Failure::writing)
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut names = FolderLoader::new(folder).names()?;
    names.sort_unstable();
    Ok(names.iter().map(|name| folder.join(name)).collect())
}

fn check_file(env: &mut Environment, folder: &Path, file: &Path) -> Vec<Finding> {
    let name = name_within(folder, file);
    let added = read_text(file, env.limits().max_source, "max_source");
    let mut findings = match added.and_then(|source| Ok(env.add_template(&name, source)?)) {
        Ok(()) => {
            let errors = env.check_template(&name).err();
            let errors = errors.iter().flat_map(Error::all).map(Finding::of_error);
            errors.chain(env.warnings(&name).iter().map(Finding::of_warning)).collect()
        }
        Err(Failure::Engine(errors)) => errors.all().map(Finding::of_error).collect(),
        Err(failure) => vec![Finding::of_failure(&failure)],
    };
    findings.sort_by_key(|finding| (finding.line, finding.column));
    for finding in &mut findings {
        // An editor can open the path, but not the name within the folder.
        finding.file = label(file).into_owned();
        finding.report = finding.report.replacen(&format!("--> {name}:"), &format!("--> {}:", finding.file), 1);
    }
    findings
}

#[derive(Default)]
struct Finding {
    is_error: bool,
    file: String,
    line: Option<usize>,
    column: Option<usize>,
    message: String,
    help: Option<String>,
    /// All of the above, as people read it.
    report: String,
}

impl Finding {
    fn of_error(error: &Error) -> Finding {
        Finding {
            is_error: true,
            line: error.line(),
            column: error.column(),
            message: error.message().to_owned(),
            help: error.help().map(str::to_owned),
            report: error.to_string(),
            ..Finding::default()
        }
    }

    fn of_warning(warning: &Warning) -> Finding {
        Finding {
            line: warning.line(),
            column: warning.column(),
            message: warning.message().to_owned(),
            help: warning.help().map(str::to_owned),
            report: warning.to_string(),
            ..Finding::default()
        }
    }

    fn of_failure(failure: &Failure) -> Finding {
        let report = failure.to_string();
        let message = report.trim_start_matches("error: ").to_owned();
        Finding { is_error: true, message, report, ..Finding::default() }
    }

    fn to_value(&self) -> Value {
        Value::from_iter([
            ("severity", Value::from(if self.is_error { "error" } else { "warning" })),
            ("file", self.file.as_str().into()),
            ("line", self.line.into()),
            ("column", self.column.into()),
            ("message", self.message.as_str().into()),
            ("help", self.help.as_deref().into()),
        ])
    }
}
