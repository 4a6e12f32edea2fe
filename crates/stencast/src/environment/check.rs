//! Finding mistakes without rendering.

use std::sync::Arc;

use stencast_compiler::{Callee, CalleeKind};
use stencast_syntax::{Arena, django, html};
use stencast_vm::{self as vm, Host, Place, Role, TemplateId};

use super::{Engine, Environment};
use crate::{Dialect, Error, Result, Warning};

/// Each finding costs a search, for its line or for a suggestion, so a template cannot be allowed any number of them.
const MOST_REPORTED: usize = 100;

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

    /// What is valid in the template `name` but probably a mistake, in the order of the source: a value printed where
    /// HTML escaping does not protect it, and Django's `a > b > c`. A template that cannot be loaded or parsed has
    /// none.
    ///
    /// ```
    /// let mut env = stencast::Environment::new();
    /// env.add_template("link.html", "<a href={{ url }}>")?;
    /// assert!(env.warnings("link.html")[0].message().contains("unquoted attribute"));
    /// # Ok::<(), stencast::Error>(())
    /// ```
    pub fn warnings(&self, name: &str) -> Vec<Warning> {
        let Ok(Some(id)) = self.0.find_template(name) else { return Vec::new() };
        let (source, arena) = (&self.0.store.entry(id).source, Arena::new());
        let Ok(body) = self.0.parse(source, &arena) else { return Vec::new() };
        let mut found = Vec::new();
        if self.0.autoescape.applies_to(&source.name) && self.0.escaper.is_none() {
            found.extend(html::unprotected_prints(body));
        }
        if self.0.dialect == Dialect::Django {
            found.extend(django::chained_comparisons(&source.text));
        }
        found.sort_by_key(|warning| warning.span.start);
        found.into_iter().take(MOST_REPORTED).map(|warning| Warning::new(source, warning)).collect()
    }
}

impl Engine {
    /// An error for each filter, test and template that is named and does not exist, in the order of the source.
    fn missing_names(&self, id: TemplateId) -> vm::Result<Vec<vm::Error>> {
        let program = self.program(id)?;
        let is_unknown = |callee: &&Callee| match callee.kind {
            CalleeKind::Filter => self.filter(&callee.name).is_none(),
            CalleeKind::Test => self.test(&callee.name).is_none(),
            CalleeKind::Intrinsic => false,
        };
        let unknown = program.callees().filter(is_unknown);
        let callees = unknown.map(|callee| (callee.span, vm::unknown_callee(callee, self, vm::ErrorKind::Syntax)));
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
