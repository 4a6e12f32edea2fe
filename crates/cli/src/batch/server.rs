//! From one line to its reply.

use std::collections::HashMap;
use std::path::PathBuf;

use stencast::{Dialect, Environment, Error, ErrorKind, FolderLoader, InPlace, Limits, Value};

use super::cache::Cache;
use super::options;
use super::request::{Invalid, Request, Setup};

/// A line is read to this depth whatever the limit on data, so that the reply to deep data can still have its `id`.
const DEEPEST_LINE: usize = 10_000;

pub struct Server {
    limits: Limits,
    folder: Option<PathBuf>,
    environments: Cache,
}

/// Why a line has no output.
enum Refusal {
    Invalid(Invalid),
    TooLarge(String),
    Failed(Error),
}

type Fields = Vec<(&'static str, Value)>;

impl Server {
    pub fn new(limits: Limits, folder: Option<PathBuf>) -> Server {
        Server { limits, folder, environments: Cache::default() }
    }

    /// A request may be as large as a render's memory, and always has room for the largest template.
    pub fn longest_line(&self) -> usize {
        self.limits.max_memory.max(self.limits.max_source.saturating_mul(2))
    }

    /// The reply to `line`, unless that is blank.
    pub fn answer(&self, line: &[u8]) -> Option<Value> {
        let (id, outcome) = match self.parse(line).transpose()? {
            Ok(fields) => (fields.get("id").unwrap_or_default(), self.render(&fields)),
            Err(refusal) => (Value::default(), Err(refusal)),
        };
        let fields = outcome.unwrap_or_else(|refusal| vec![("error", refusal.describe())]);
        Some([("id", id)].into_iter().chain(fields).collect())
    }

    fn parse(&self, line: &[u8]) -> Result<Option<Value>, Refusal> {
        let longest = self.longest_line();
        if line.len() > longest {
            let message = format!("the line is longer than {longest} bytes; raise `max_memory` to allow more");
            return Err(Refusal::TooLarge(message));
        }
        if line.contains(&0) {
            return Err(Refusal::Invalid("the line has a zero byte, so it is probably UTF-16; send UTF-8".to_owned()));
        }
        let text = str::from_utf8(line).map_err(|cause| Refusal::Invalid(format!("the line is not UTF-8: {cause}")))?;
        let text = text.trim_start_matches('\u{feff}').trim_ascii_end();
        if text.is_empty() {
            return Ok(None);
        }
        let limits = self.limits.max_data_nesting(DEEPEST_LINE).max_memory(longest);
        Value::from_json_within(text, limits).map(Some).map_err(|error| match error.kind() {
            ErrorKind::Limit => Refusal::TooLarge(error.message().to_owned()),
            _ => Refusal::Invalid(format!("{}, at column {}", error.message(), error.column().unwrap_or(1))),
        })
    }

    fn render(&self, fields: &Value) -> Result<Fields, Refusal> {
        let Request { setup, template, context, mut state } = Request::read(fields).map_err(Refusal::Invalid)?;
        let env =
            setup.key().and_then(|key| self.environments.get(key, || self.build(&setup))).map_err(Refusal::Invalid)?;
        let render = env.get_template(&template).map_err(Refusal::Failed)?.configure();
        let output = render.state(&mut state).render(InPlace(context)).map_err(Refusal::Failed)?;
        let mut reply = vec![("output", output.into())];
        if env.dialect() == Dialect::Maxbot {
            reply.push(("state", state));
        }
        Ok(reply)
    }

    fn build(&self, setup: &Setup) -> Result<Environment, Invalid> {
        let mut env = Environment::with_dialect(setup.dialect);
        env.set_limits(self.limits);
        options::apply(&setup.options, &mut env)?;
        env.add_loader(Sources::copy(&setup.templates));
        if let Some(folder) = &self.folder {
            env.add_loader(FolderLoader::new(folder));
        }
        Ok(env)
    }
}

/// A request's templates. They are loaded and not added, since a mistake in one that is never used must not count.
struct Sources(HashMap<String, String>);

impl Sources {
    /// Keeping the value itself would keep its whole request in memory, context and all.
    fn copy(templates: &Value) -> Sources {
        let text = |value: Value| value.as_str().map(str::to_owned);
        Sources(templates.entries().filter_map(|(name, source)| text(name).zip(text(source))).collect())
    }
}

impl stencast::Loader for Sources {
    fn load(&self, name: &str) -> stencast::Result<Option<String>> {
        Ok(self.0.get(name).cloned())
    }

    fn names(&self) -> stencast::Result<Vec<String>> {
        Ok(self.0.keys().cloned().collect())
    }
}

impl Refusal {
    fn describe(&self) -> Value {
        let (kind, message, error) = match self {
            Refusal::Invalid(message) => ("request", message.as_str(), None),
            Refusal::TooLarge(message) => ("limit", message.as_str(), None),
            Refusal::Failed(error) => (kind_name(error.kind()), error.message(), Some(error)),
        };
        Value::from_iter([
            ("kind", Value::from(kind)),
            ("message", message.into()),
            ("template", error.and_then(Error::template).into()),
            ("line", error.and_then(Error::line).into()),
            ("column", error.and_then(Error::column).into()),
        ])
    }
}

/// The protocol's kinds are fixed, whatever kinds the library gains.
fn kind_name(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::Syntax => "syntax",
        ErrorKind::Undefined => "undefined",
        ErrorKind::NotFound => "not_found",
        ErrorKind::Limit => "limit",
        _ => "runtime",
    }
}
