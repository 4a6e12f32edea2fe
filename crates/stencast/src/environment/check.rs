//! Finding mistakes without rendering.

use std::sync::Arc;

use stencast_compiler::CalleeKind;
use stencast_vm::{self as vm, Host, NameKind, Place, Role, TemplateId};

use super::{Engine, Environment};
use crate::{Error, Result};

impl Environment {
    /// Loads and checks every template that [`Environment::template_names`] lists, as a server would at start-up.
    ///
    /// # Errors
    ///
    /// All that [`Environment::check_template`] finds in any of them; see [`Error::all`].
    pub fn check(&self) -> Result<()> {
        Error::from_all(self.template_names()?.iter().filter_map(|name| self.check_template(name).err()))
    }

    /// Loads the template `name`, and checks that all it names exists.
    ///
    /// # Errors
    ///
    /// Its syntax errors, or else each unknown filter, unknown test and missing template, even where no render would
    /// reach it; see [`Error::all`].
    pub fn check_template(&self, name: &str) -> Result<()> {
        let id = self.0.find_template(name).map_err(Error)?.ok_or_else(|| Error(self.0.not_found(name)))?;
        Error::from_all(self.0.missing_names(id).map_err(Error)?.into_iter().map(Error))?;
        self.0.template(id).map(drop).map_err(Error)
    }
}

impl Engine {
    /// An error for each filter, test and template that is named and does not exist, in the order of the source.
    fn missing_names(&self, id: TemplateId) -> vm::Result<Vec<vm::Error>> {
        /// Each error costs a search for a suggestion, so a template cannot be allowed any number of them.
        const MOST_REPORTED: usize = 100;
        let program = self.program(id)?;
        let unknown = |what: &str, kind: NameKind, name: &str| {
            self.with_suggestion(vm::Error::new(vm::ErrorKind::Syntax, format!("unknown {what} `{name}`")), kind, name)
        };
        let callees = program.callees().filter_map(|callee| {
            let name = &callee.name;
            let error = match callee.kind {
                CalleeKind::Filter if self.filter(name).is_none() => unknown("filter", NameKind::Filter, name),
                CalleeKind::Test if self.test(name).is_none() => unknown("test", NameKind::Test, name),
                _ => return None,
            };
            Some((callee.span, error))
        });
        let templates = program.templates().filter(|template| !template.optional).filter_map(|template| {
            let found =
                self.find_template(&template.name).and_then(|id| id.ok_or_else(|| self.not_found(&template.name)));
            Some((template.span, found.err()?))
        });
        let mut missing: Vec<_> = callees.chain(templates).take(MOST_REPORTED).collect();
        missing.sort_by_key(|(span, _)| span.start);
        let source = &self.store.entry(id).source;
        let place = |span| Place { source: Arc::clone(source), span, role: Role::Template };
        Ok(missing.into_iter().map(|(span, error)| error.at(place(span))).collect())
    }
}
