//! What is valid, but probably a mistake.

use std::fmt;
use std::sync::Arc;

use stencast_syntax as syntax;
use stencast_vm::Source;

use super::{Error, report, syntax_errors};

/// Something in a template that is valid but probably a mistake, from
/// [`Environment::warnings`](crate::Environment::warnings). It prints as an [`Error`] does.
pub struct Warning(Error);

impl Warning {
    pub(crate) fn new(source: &Arc<Source>, finding: syntax::Error) -> Warning {
        Warning(Error(syntax_errors(source, vec![finding])))
    }

    /// What is doubtful, without the place.
    pub fn message(&self) -> &str {
        self.0.message()
    }

    /// Advice on how to mend it.
    pub fn help(&self) -> Option<&str> {
        self.0.help()
    }

    /// Its line, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line()
    }

    /// Its column, in characters, from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.column()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if formatter.alternate() {
            return report::write_line(&self.0, formatter);
        }
        report::write_one("warning", &self.0, formatter)
    }
}

impl fmt::Debug for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        report::write_one("warning", &self.0, formatter)
    }
}
