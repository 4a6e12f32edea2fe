//! Why something failed, and where.

mod position;
mod report;
mod warning;

use std::sync::Arc;
use std::{fmt, io};

use position::Position;
use stencast_syntax::{self as syntax, Span};
use stencast_vm::{self as vm, Place, Role, Source};
pub use warning::Warning;

/// A result with this crate's error.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong. It prints as its name in snake case, such as `not_found`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A template, an expression or a JSON text is malformed, or names an unknown filter or test.
    Syntax,
    /// An undefined value was used.
    Undefined,
    /// A template does not exist.
    NotFound,
    /// A limit was passed, or the render was cancelled.
    Limit,
    /// Any other operation failed.
    Runtime,
    /// A writer failed, or a file cannot be read.
    Io,
}

/// Why something failed, and where.
///
/// `{}` and `{:?}` show the source with the place underlined, and what led there; `{:#}` is one line, for logs.
///
/// ```
/// let mut env = stencast::Environment::new();
/// env.add_template("bill.txt", "Total:\n{{ 10 // count }}")?;
/// let error = env.get_template("bill.txt")?.render(stencast::context! { count => 0 }).unwrap_err();
/// assert_eq!(error.kind(), stencast::ErrorKind::Runtime);
/// assert_eq!((error.template(), error.line()), (Some("bill.txt"), Some(2)));
/// # Ok::<(), stencast::Error>(())
/// ```
pub struct Error(pub(crate) vm::Error);

/// What the VM's error has no field for. It travels as that error's cause, and so survives the way out of an include.
#[derive(Debug)]
struct Extras {
    related: Option<(Span, String)>,
    /// The errors that were found along with this one, itself first. None of them has any in turn.
    all: Vec<Error>,
}

impl Error {
    /// An error for a filter, function or object to return. The place is added as it leaves the template.
    pub fn new(message: impl Into<String>) -> Error {
        Error(vm::Error::runtime(message))
    }

    /// As [`Error::new`], from another error, which becomes its [`source`](std::error::Error::source). A boxed
    /// error of this crate comes back as it was, with its kind and its place.
    pub fn other(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
        match cause.into().downcast() {
            Ok(own) => *own,
            Err(cause) => Error(vm::Error::runtime(cause.to_string()).with_cause(cause)),
        }
    }

    /// Adds advice on how to mend it.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Error {
        Error(self.0.with_help(help))
    }

    /// Names the text that it is in, if that has no name: an expression, a JSON text or a string that was rendered.
    #[must_use]
    pub fn with_name(self, name: &str) -> Error {
        let mut named = None;
        self.map_sources(&mut |source: &Arc<Source>| {
            let rename = || Arc::new(Source { name: name.to_owned(), text: source.text.clone() });
            Arc::clone(if source.name.is_empty() { named.get_or_insert_with(rename) } else { source })
        })
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        match self.0.kind() {
            vm::ErrorKind::Syntax => ErrorKind::Syntax,
            vm::ErrorKind::Undefined => ErrorKind::Undefined,
            vm::ErrorKind::NotFound => ErrorKind::NotFound,
            vm::ErrorKind::Limit => ErrorKind::Limit,
            vm::ErrorKind::Runtime => ErrorKind::Runtime,
            vm::ErrorKind::Io => ErrorKind::Io,
        }
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        self.0.message()
    }

    /// Advice on how to mend it.
    pub fn help(&self) -> Option<&str> {
        self.0.help()
    }

    /// The name of the template in which it happened.
    pub fn template(&self) -> Option<&str> {
        Some(self.0.trace().first()?.source.name.as_str()).filter(|name| !name.is_empty())
    }

    /// The line on which it happened, from 1.
    pub fn line(&self) -> Option<usize> {
        Some(self.position()?.line)
    }

    /// The column at which it happened, in characters, from 1.
    pub fn column(&self) -> Option<usize> {
        Some(self.position()?.column)
    }

    /// This error and each that was found with it, such as the further syntax errors of a file, one by one.
    pub fn all(&self) -> impl Iterator<Item = &Error> {
        let all = self.extras().map(|extras| extras.all.as_slice()).filter(|all| !all.is_empty());
        all.unwrap_or(std::slice::from_ref(self)).iter()
    }

    fn position(&self) -> Option<Position> {
        let place = self.0.trace().first()?;
        Some(Position::of(&place.source.text, place.span.start))
    }

    fn extras(&self) -> Option<&Extras> {
        std::error::Error::source(&self.0)?.downcast_ref()
    }

    /// One error that stands for all of `errors`, if there are any.
    pub(crate) fn from_all(errors: impl Iterator<Item = Error>) -> Result<()> {
        let mut all = Vec::new();
        for mut error in errors {
            match error.extras_mut().filter(|extras| !extras.all.is_empty()) {
                Some(extras) => all.append(&mut extras.all),
                None => all.push(error),
            }
        }
        if all.len() <= 1 {
            return all.pop().map_or(Ok(()), Err);
        }
        let first = &all[0];
        let mut summary =
            first.0.trace().iter().cloned().fold(vm::Error::new(first.0.kind(), first.message()), vm::Error::at);
        if let Some(help) = first.help() {
            summary = summary.with_help(help);
        }
        let related = first.extras().and_then(|extras| extras.related.clone());
        Err(Error(summary.with_cause(Extras { related, all })))
    }

    fn extras_mut(&mut self) -> Option<&mut Extras> {
        self.0.cause_mut()?.downcast_mut()
    }

    fn map_sources(mut self, map: &mut dyn FnMut(&Arc<Source>) -> Arc<Source>) -> Error {
        for place in self.0.trace_mut() {
            place.source = map(&place.source);
        }
        if let Some(extras) = self.extras_mut() {
            extras.all = extras.all.drain(..).map(|error| error.map_sources(map)).collect();
        }
        self
    }
}

/// One error for all the reasons why `source` cannot be compiled.
pub(crate) fn syntax_errors(source: &Arc<Source>, errors: Vec<syntax::Error>) -> vm::Error {
    let convert = |syntax::Error { message, span, related, help, past_limit }| {
        let kind = if past_limit { vm::ErrorKind::Limit } else { vm::ErrorKind::Syntax };
        let place = Place { source: Arc::clone(source), span, role: Role::Template };
        let error = vm::Error::new(kind, message).at(place).with_cause(Extras { related, all: Vec::new() });
        help.into_iter().fold(Error(error), Error::with_help)
    };
    Error::from_all(errors.into_iter().map(convert)).expect_err("a failed compilation gives a reason").0
}

/// As [`Error::other`], so that `?` works on what the host's own functions return.
impl From<Box<dyn std::error::Error + Send + Sync>> for Error {
    fn from(cause: Box<dyn std::error::Error + Send + Sync>) -> Error {
        Error::other(cause)
    }
}

/// An error of kind [`Io`](ErrorKind::Io), as a [`Loader`](crate::Loader) would return.
impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Error {
        Error(vm::Error::new(vm::ErrorKind::Io, cause.to_string()).with_cause(cause))
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Undefined => "undefined",
            ErrorKind::NotFound => "not_found",
            ErrorKind::Limit => "limit",
            ErrorKind::Runtime => "runtime",
            ErrorKind::Io => "io",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if formatter.alternate() { report::write_line(self, formatter) } else { report::write_all(self, formatter) }
    }
}

/// The same as `Display`, since this is what `unwrap` and `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        report::write_all(self, formatter)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source().filter(|cause| !cause.is::<Extras>())
    }
}

impl fmt::Display for Extras {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("further details")
    }
}

impl std::error::Error for Extras {}
