//! Why a command ends early.

use std::path::Path;
use std::process::ExitCode;
use std::{fmt, io};

pub enum Failure {
    Engine(stencast::Error),
    /// What was being done, such as "read `a.json`", and why that failed.
    Io(String, io::Error),
    /// Arguments that are invalid, or do not go together.
    Usage(String),
    /// The whole report, after "error: ".
    Other(String),
}

impl Failure {
    pub fn writing(cause: io::Error) -> Failure {
        Failure::Io("write the output".to_owned(), cause)
    }

    /// The library has refused what a flag was given.
    pub fn of_flag(error: stencast::Error) -> Failure {
        Failure::Usage(error.message().to_owned())
    }

    /// `verb` is what could not be done to the file.
    pub fn of_file(verb: &str, path: &Path, cause: io::Error) -> Failure {
        Failure::Io(format!("{verb} `{}`", path.display()), cause)
    }

    /// Whether the reader of the output has merely had enough, as `head` does.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Failure::Io(_, cause) if cause.kind() == io::ErrorKind::BrokenPipe)
    }

    pub fn status(&self) -> ExitCode {
        ExitCode::from(if matches!(self, Failure::Usage(_)) { 2 } else { 1 })
    }
}

impl From<stencast::Error> for Failure {
    fn from(error: stencast::Error) -> Failure {
        Failure::Engine(error)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Engine(error) => error.fmt(formatter),
            Failure::Io(action, cause) => write!(formatter, "error: cannot {action}: {cause}"),
            Failure::Usage(message) | Failure::Other(message) => write!(formatter, "error: {message}"),
        }
    }
}
