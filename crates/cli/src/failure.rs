//! Why a command ends early.

use std::{fmt, io};

pub enum Failure {
    Engine(stencast::Error),
    /// What was being done, such as "read `a.json`", and why that failed.
    Io(String, io::Error),
}

impl Failure {
    pub fn writing(cause: io::Error) -> Failure {
        Failure::Io("write the output".to_owned(), cause)
    }

    /// Whether the reader of the output has merely had enough, as `head` does.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Failure::Io(_, cause) if cause.kind() == io::ErrorKind::BrokenPipe)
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
        }
    }
}
