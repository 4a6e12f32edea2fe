//! The host's additions to Django's language, and what its parser is told of them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use stencast_builtins::Catalog;
use stencast_builtins::django::{WITH_ARGUMENT, WITH_OPTIONAL_ARGUMENT, WITHOUT_ARGUMENT};
use stencast_syntax::Arena;
use stencast_syntax::django::{Argument, Options, Registry, parse, tag_of_filter};
use stencast_vm::{self as vm, Host, NameKind, Source};

use super::{Engine, Environment};
use crate::error::syntax_errors;
use crate::extend::host_function;
use crate::{Dialect, Function};

#[derive(Clone, Default)]
pub(super) struct Additions {
    tags: BTreeMap<String, vm::Function>,
    libraries: BTreeSet<String>,
}

impl Additions {
    /// The function of the tag that is compiled to the filter `name`.
    pub(super) fn tag_as_filter(&self, name: &str) -> Option<&vm::Function> {
        self.tags.get(tag_of_filter(name)?)
    }
}

impl Environment {
    /// Adds a simple tag for Django templates, or replaces a builtin tag; see [`Function`]. The tag passes its
    /// arguments, and prints the result or assigns it with `as name`. Other dialects have no such tags.
    ///
    /// ```
    /// use stencast::{Dialect, Environment};
    ///
    /// let mut env = Environment::with_dialect(Dialect::Django);
    /// env.add_tag("static", |path: &str| format!("/assets/{path}"));
    /// let source = "{% load static %}{% static 'a.css' %} {% static 'b.css' as sheet %}{{ sheet|upper }}";
    /// assert_eq!(env.render_str(source, ())?, "/assets/a.css /ASSETS/B.CSS");
    /// # Ok::<(), stencast::Error>(())
    /// ```
    pub fn add_tag<Signature>(&mut self, name: impl Into<String>, tag: impl Function<Signature>) {
        let tag = host_function(tag);
        let as_filter = vm::Function::Host(Arc::new(move |state, args| tag.invoke(state, args.split_first()?.1)));
        self.edit_compiler().django.tags.insert(name.into(), as_filter);
    }

    /// Lets Django templates `load` a library of this name. The host's filters and tags work whether they do or not.
    ///
    /// ```
    /// use stencast::{Dialect, Environment};
    ///
    /// let mut env = Environment::with_dialect(Dialect::Django);
    /// env.add_library("shop");
    /// env.add_filter("euros", |cents: i64| format!("€{}.{:02}", cents / 100, cents % 100));
    /// assert_eq!(env.render_str("{% load shop %}{{ 250|euros }}", ())?, "€2.50");
    /// # Ok::<(), stencast::Error>(())
    /// ```
    pub fn add_library(&mut self, name: impl Into<String>) {
        self.edit().django.libraries.insert(name.into());
    }
}

impl Engine {
    pub(super) fn django_options(&self) -> Options<'_> {
        Options { registry: self, checks_names: true, max_nesting: self.limits.max_nesting }
    }

    /// Sorts out the `error` of a template that is being added. Django's parser refuses names that the host may yet
    /// register, and those are not held against the template until it is used.
    pub(super) fn excuse_unregistered(&self, source: &Arc<Source>, error: vm::Error) -> vm::Result<()> {
        if self.dialect != Dialect::Django || error.kind() != vm::ErrorKind::Syntax {
            return Err(error);
        }
        let options = Options { checks_names: false, ..self.django_options() };
        parse(&source.name, &source.text, options, &Arena::new())
            .map(drop)
            .map_err(|errors| syntax_errors(source, errors))
    }
}

impl Registry for Engine {
    fn filter(&self, name: &str) -> Option<Argument> {
        let has_it = |catalog: Catalog| catalog.iter().any(|(known, _)| *known == name);
        match name {
            _ if self.filters.contains_key(name) || has_it(WITH_OPTIONAL_ARGUMENT) => Some(Argument::Optional),
            _ if has_it(WITH_ARGUMENT) => Some(Argument::Required),
            _ => has_it(WITHOUT_ARGUMENT).then_some(Argument::Refused),
        }
    }

    fn has_tag(&self, name: &str) -> bool {
        self.django.tags.contains_key(name)
    }

    fn has_library(&self, name: &str) -> bool {
        self.django.libraries.contains(name)
    }

    fn filter_names(&self) -> Vec<String> {
        self.names(NameKind::Filter)
    }

    fn tag_names(&self) -> Vec<String> {
        self.django.tags.keys().cloned().collect()
    }
}
