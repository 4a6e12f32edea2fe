//! The inside of an environment: it compiles and links templates, and answers the VM's questions.

use std::sync::Arc;

use ahash::AHashMap;
use stencast_compiler::{self as compiler, Program};
use stencast_syntax::ast::Body;
use stencast_syntax::{self as syntax, Arena, suggest};
use stencast_vm::{self as vm, Frozen, Function, Host, NameKind, Source, SourceForm, TemplateId};

use super::store::Store;
use super::{Autoescape, Builtins};
use crate::dialect::Preset;
use crate::error::syntax_errors;
use crate::{Dialect, Limits, Loader, Result};

type Escaper = dyn Fn(&str, &mut String) + Send + Sync;
type Logger = dyn Fn(vm::Level, &str) + Send + Sync;

#[derive(Clone)]
pub(crate) struct Engine {
    pub(crate) dialect: Dialect,
    pub(crate) language: &'static vm::Language,
    pub(crate) has_state: bool,
    pub(crate) store: Store,
    pub(super) loaders: Vec<Arc<dyn Loader>>,
    pub(super) builtins: &'static Builtins,
    pub(super) filters: AHashMap<String, Function>,
    pub(super) tests: AHashMap<String, Function>,
    pub(super) globals: AHashMap<String, Frozen>,
    pub(super) django: super::django::Additions,
    pub(super) syntax: syntax::jinja::Options,
    pub(super) optimize: bool,
    pub(super) autoescape: Autoescape,
    pub(super) escaper: Option<Arc<Escaper>>,
    pub(super) limits: Limits,
    pub(super) undefined: vm::UndefinedMode,
    pub(super) lowercase_booleans: bool,
    pub(super) now: Option<String>,
    pub(super) translator: Option<Arc<dyn vm::Translator + Send + Sync>>,
    pub(super) logger: Option<Arc<Logger>>,
}

impl Engine {
    pub(super) fn new(dialect: Dialect) -> Engine {
        let Preset { library, autoescape, undefined, lowercase_booleans, has_state } = dialect.preset();
        let limits = Limits::default();
        Engine {
            dialect,
            language: library.language,
            has_state,
            store: Store::default(),
            loaders: Vec::new(),
            builtins: dialect.builtins(),
            filters: AHashMap::new(),
            tests: AHashMap::new(),
            globals: AHashMap::new(),
            django: Default::default(),
            syntax: syntax::jinja::Options { max_nesting: limits.max_nesting, ..dialect.syntax() },
            optimize: true,
            autoescape,
            escaper: None,
            limits,
            undefined,
            lowercase_booleans,
            now: None,
            translator: None,
            logger: None,
        }
    }

    /// The settings of a render that changes none.
    #[inline]
    pub(crate) fn settings(&self) -> vm::Settings<'_> {
        vm::Settings {
            limits: self.limits.of_render(),
            cancelled: None,
            undefined: self.undefined,
            lowercase_booleans: self.lowercase_booleans,
            now: self.now.as_deref(),
            newline_sequence: Some(&self.syntax.newline_sequence),
            translator: self.translator.as_deref().map(|translator| translator as _),
            log: self.logger.as_deref().map(|logger| logger as _),
        }
    }

    pub(super) fn compile(&self, source: &Arc<Source>) -> vm::Result<Arc<Program>> {
        self.compile_with(source, self.autoescape.applies_to(&source.name), |arena, options| {
            compiler::compile(self.parse(source, arena)?, options)
        })
    }

    pub(super) fn parse<'a>(&self, source: &'a Source, arena: &'a Arena) -> Result<Body<'a>, Vec<syntax::Error>> {
        match self.dialect {
            Dialect::Django => syntax::django::parse(&source.name, &source.text, self.django_options(), arena),
            Dialect::Json => syntax::json::parse(&source.text, self.limits.max_nesting, arena),
            _ => syntax::jinja::parse(&source.text, &self.syntax, arena),
        }
    }

    pub(crate) fn compile_expression(&self, source: &Arc<Source>) -> vm::Result<Arc<Program>> {
        self.compile_with(source, false, |arena, options| {
            let expression = match self.dialect {
                Dialect::Django => syntax::django::parse_expression(&source.text, self.django_options(), arena),
                Dialect::Json => syntax::json::parse_expression(&source.text, self.limits.max_nesting, arena),
                _ => syntax::jinja::parse_expression(&source.text, &self.syntax, arena),
            };
            compiler::compile_expression(expression?, options)
        })
    }

    fn compile_with(
        &self,
        source: &Arc<Source>,
        autoescape: bool,
        compile: impl FnOnce(&Arena, &compiler::Options<'_>) -> Result<Program, Vec<syntax::Error>>,
    ) -> vm::Result<Arc<Program>> {
        self.limits.admit(&source.name, &source.text)?;
        let is_replaced = &|name: &str| self.filters.contains_key(name) || self.tests.contains_key(name);
        let options = compiler::Options { autoescape, optimize: self.optimize, is_replaced };
        compile(&Arena::new(), &options).map(Arc::new).map_err(|errors| syntax_errors(source, errors))
    }

    pub(crate) fn link(&self, program: Arc<Program>, source: Arc<Source>) -> vm::Result<vm::Template> {
        vm::Template::link(program, source, self, self.language, self.escaper.is_some())
    }

    pub(crate) fn program(&self, id: TemplateId) -> vm::Result<&Arc<Program>> {
        let entry = self.store.entry(id);
        if let Some(program) = entry.program.get() {
            return Ok(program);
        }
        let program = self.compile(&entry.source)?;
        self.store.mark_warm(id);
        Ok(entry.program.get_or_init(|| program))
    }

    #[cold]
    fn link_entry(&self, id: TemplateId) -> vm::Result<&vm::Template> {
        let entry = self.store.entry(id);
        let linked = self.link(Arc::clone(self.program(id)?), Arc::clone(&entry.source))?;
        self.store.mark_warm(id);
        Ok(entry.linked.get_or_init(|| linked))
    }

    #[inline]
    pub(super) fn find_file(&self, name: &str) -> vm::Result<Option<TemplateId>> {
        self.store.find(name).map_or_else(|| self.load(name), |id| Ok(Some(id)))
    }

    #[cold]
    fn load(&self, name: &str) -> vm::Result<Option<TemplateId>> {
        for loader in &self.loaders {
            // Keeping each spelling of a name apart would let a template fill the memory with copies.
            let name = loader.canonical_name(name);
            if let Some(id) = self.store.find(&name) {
                return Ok(Some(id));
            }
            if let Some(text) = loader.load_at_most(&name, self.limits.max_source).map_err(|error| error.0)? {
                return Ok(Some(self.store.keep_loaded(Source { name: name.into_owned(), text })));
            }
        }
        Ok(None)
    }

    #[cold]
    pub(super) fn not_found(&self, name: &str) -> vm::Error {
        let error = vm::Error::new(vm::ErrorKind::NotFound, format!("template `{name}` does not exist"));
        match suggest::closest(name, self.suggested_templates().iter().map(String::as_str)) {
            Some(closest) => error.with_help(format!("did you mean `{closest}`?")),
            None => error,
        }
    }

    /// Listed once, since a server may be asked for missing templates all day. The names only improve another
    /// error's message, so a loader's failure is not worth reporting here.
    fn suggested_templates(&self) -> &[String] {
        self.store.listing.get_or_init(|| self.template_names().unwrap_or_default())
    }

    pub(super) fn template_names(&self) -> Result<Vec<String>> {
        let mut names: Vec<_> = self.store.added_names().map(str::to_owned).collect();
        for loader in &self.loaders {
            names.extend(loader.names()?);
        }
        names.sort_unstable();
        names.dedup();
        Ok(names)
    }
}

impl Host for Engine {
    fn filter(&self, name: &str) -> Option<&Function> {
        self.filters.get(name).or_else(|| self.builtins.filters.get(name)).or_else(|| self.django.tag_as_filter(name))
    }

    fn test(&self, name: &str) -> Option<&Function> {
        self.tests.get(name).or_else(|| self.builtins.tests.get(name))
    }

    fn global(&self, name: &str) -> Option<&Frozen> {
        self.globals.get(name).or_else(|| self.builtins.globals.get(name))
    }

    #[inline]
    fn find_template(&self, name: &str) -> vm::Result<Option<TemplateId>> {
        match self.find_file(name)? {
            None if self.dialect == Dialect::Json => self.find_module(name),
            found => Ok(found),
        }
    }

    fn compile(&self, source: Arc<Source>, form: SourceForm) -> vm::Result<vm::Template> {
        let program = match form {
            SourceForm::Template => self.compile(&source)?,
            SourceForm::Expression => self.compile_expression(&source)?,
        };
        self.link(program, source)
    }

    #[inline]
    fn template(&self, id: TemplateId) -> vm::Result<&vm::Template> {
        self.store.entry(id).linked.get().map_or_else(|| self.link_entry(id), Ok)
    }

    fn names(&self, kind: NameKind) -> Vec<String> {
        match kind {
            NameKind::Filter => sorted_names(&self.filters, &self.builtins.filters),
            NameKind::Test => sorted_names(&self.tests, &self.builtins.tests),
            NameKind::Global => sorted_names(&self.globals, &self.builtins.globals),
            NameKind::Template => self.suggested_templates().to_vec(),
        }
    }

    fn escape(&self, text: &str, out: &mut String) -> bool {
        self.escaper.as_ref().map(|escaper| escaper(text, out)).is_some()
    }
}

/// Sorted, so that the same mistake always gets the same suggestion.
fn sorted_names<T>(added: &AHashMap<String, T>, builtin: &AHashMap<&str, T>) -> Vec<String> {
    let mut names: Vec<_> = added.keys().cloned().chain(builtin.keys().map(|&name| name.to_owned())).collect();
    names.sort_unstable();
    names
}
