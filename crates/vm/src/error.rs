//! Why a render failed, and where.

use std::fmt;
use std::sync::Arc;

use stencast_syntax::Span;

/// A result with this crate's error.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// A template cannot be compiled.
    Syntax,
    /// An undefined value was used.
    Undefined,
    /// A template does not exist.
    NotFound,
    /// A limit was passed, or the render was cancelled. No template can catch this.
    Limit,
    /// Any other failure of an operation.
    Runtime,
    /// A writer or a loader failed. No template can catch this.
    Io,
}

/// A template's name and text.
#[derive(Debug)]
pub struct Source {
    /// The name it was loaded under.
    pub name: String,
    /// The text that spans refer to.
    pub text: String,
}

/// What was running at a [`Place`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// The top level of a template.
    Template,
    /// The block with this name.
    Block(String),
    /// The macro with this name.
    Macro(String),
    /// The body of a `call` block or of a recursive loop, a loop's filter, or a lambda.
    Anonymous,
}

/// A stretch of a template.
#[derive(Clone, Debug)]
pub struct Place {
    /// The template.
    pub source: Arc<Source>,
    /// The stretch.
    pub span: Span,
    /// What it is part of.
    pub role: Role,
}

/// A failure. It is one pointer wide, so that results stay small.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    trace: Vec<Place>,
    /// The address of the name that is undefined, until the interpreter has looked up how it is spelled.
    subject: Option<usize>,
    cause: Option<Box<dyn std::error::Error + Send + Sync>>,
}

impl Error {
    /// An error with no place yet; the interpreter adds the places as it unwinds.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error(Box::new(Details {
            kind,
            message: shortened(message.into()),
            help: None,
            trace: Vec::new(),
            subject: None,
            cause: None,
        }))
    }

    /// An operation failed. Messages are in lower case, without a full stop.
    #[cold]
    pub fn runtime(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Runtime, message)
    }

    /// Adds advice on how to mend it.
    pub fn with_help(mut self, help: impl Into<String>) -> Error {
        self.0.help = Some(shortened(help.into()));
        self
    }

    /// Adds the host's error that led to this one.
    pub fn with_cause(mut self, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
        self.0.cause = Some(cause.into());
        self
    }

    /// Adds the next place outwards: first where it happened, then each call that led there.
    pub fn at(mut self, place: Place) -> Error {
        self.0.trace.push(place);
        self
    }

    pub(crate) fn with_message(mut self, message: String) -> Error {
        self.0.message = message;
        self
    }

    pub(crate) fn about(mut self, subject: Option<usize>) -> Error {
        self.0.subject = subject;
        self
    }

    pub(crate) fn take_subject(&mut self) -> Option<usize> {
        self.0.subject.take()
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether a builtin may swallow this error, as Python code would with `except`.
    pub fn is_catchable(&self) -> bool {
        !matches!(self.0.kind, ErrorKind::Limit | ErrorKind::Io)
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Advice on how to mend it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Where it happened, then each call that led there.
    pub fn trace(&self) -> &[Place] {
        &self.0.trace
    }

    /// The same places, to change them.
    pub fn trace_mut(&mut self) -> &mut [Place] {
        &mut self.0.trace
    }

    /// Drops the places that `keep` refuses.
    pub fn retain_places(&mut self, keep: impl FnMut(&Place) -> bool) {
        self.0.trace.retain(keep);
    }

    /// What [`Error::with_cause`] added, to change it.
    pub fn cause_mut(&mut self) -> Option<&mut (dyn std::error::Error + Send + Sync + 'static)> {
        self.0.cause.as_deref_mut()
    }
}

/// A message can quote a template's value, which may be as large as the memory.
fn shortened(text: String) -> String {
    const LONGEST: usize = 16 << 10;
    if text.len() <= LONGEST { text } else { format!("{}...", &text[..text.floor_char_boundary(LONGEST)]) }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}

impl serde::ser::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Error {
        Error::runtime(format!("the data cannot be serialized: {message}"))
    }
}
