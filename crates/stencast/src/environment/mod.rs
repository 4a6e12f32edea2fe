//! The environment: its templates here, its settings in `configure`, and what renders see of it in `engine`.

mod builtins;
mod check;
mod configure;
mod django;
mod engine;
mod modules;
mod store;

use std::fmt;
use std::sync::Arc;

pub(crate) use builtins::Builtins;
pub(crate) use configure::Autoescape;
pub(crate) use engine::Engine;
use stencast_vm::{Host, Source};

use crate::{Context, Dialect, Error, Expression, Loader, Result, Template};

/// Templates, with the settings, filters and globals that they run with.
///
/// These may be given in any order. Share one environment among all threads: once a template has been used, finding
/// and rendering it takes no lock. A clone is cheap, and later changes to either do not reach the other.
///
/// ```
/// use stencast::{Environment, context};
///
/// let mut env = Environment::new();
/// env.add_template("page.html", "{% extends 'base.html' %}{% block body %}{{ text|shout }}{% endblock %}")?;
/// env.add_template("base.html", "<p>{% block body %}{% endblock %}</p>")?;
/// env.add_filter("shout", |text: &str| format!("{}!", text.to_uppercase()));
/// assert_eq!(env.get_template("page.html")?.render(context! { text => "hi" })?, "<p>HI!</p>");
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone)]
pub struct Environment(Arc<Engine>);

impl Environment {
    /// An environment for Jinja templates.
    pub fn new() -> Environment {
        Environment::with_dialect(Dialect::Jinja)
    }

    /// An environment for templates in `dialect`, with that dialect's default settings.
    pub fn with_dialect(dialect: Dialect) -> Environment {
        Environment(Arc::new(Engine::new(dialect)))
    }

    /// The language of its templates.
    pub fn dialect(&self) -> Dialect {
        self.0.dialect
    }

    /// Adds a template, or replaces the one of that name.
    ///
    /// # Errors
    ///
    /// Every syntax error in `source`, as the settings so far read it; the environment then stays as it was. The
    /// filters and templates that it names are only looked for when it is used, or by [`Environment::check`].
    pub fn add_template(&mut self, name: impl Into<String>, source: impl Into<String>) -> Result<()> {
        let source = Arc::new(Source { name: name.into(), text: source.into() });
        let program = match self.0.compile(&source) {
            Ok(program) => Some(program),
            Err(error) => self.0.excuse_unregistered(&source, error).map(|()| None).map_err(Error)?,
        };
        self.edit().store.add(source, program);
        Ok(())
    }

    /// Removes a template that was added, and says whether there was one.
    pub fn remove_template(&mut self, name: &str) -> bool {
        self.edit().store.remove(name)
    }

    /// Adds a place to look for templates, after the added ones and the earlier loaders. What it finds is kept.
    pub fn add_loader(&mut self, loader: impl Loader + 'static) {
        self.edit().loaders.push(Arc::new(loader));
    }

    /// Forgets what the loaders have found, so that each template is loaded again when it is next used.
    pub fn clear_loaded(&mut self) {
        self.edit().store.forget_loaded();
    }

    /// The template `name`, which is loaded and compiled if this is its first use.
    ///
    /// # Errors
    ///
    /// It does not exist, cannot be loaded, has syntax errors, or uses an unknown filter or test.
    #[inline]
    pub fn get_template(&self, name: &str) -> Result<Template<'_>> {
        let engine = &*self.0;
        match engine.store.find_linked(name) {
            Some((id, linked)) => Ok(Template { engine, id, linked }),
            None => self.prepare_template(name),
        }
    }

    #[cold]
    fn prepare_template(&self, name: &str) -> Result<Template<'_>> {
        let engine = &*self.0;
        let id = engine.find_template(name).map_err(Error)?.ok_or_else(|| Error(engine.not_found(name)))?;
        Ok(Template { engine, id, linked: engine.template(id).map_err(Error)? })
    }

    /// The names of the added templates and of those that the loaders can list, sorted.
    ///
    /// # Errors
    ///
    /// A loader failed.
    pub fn template_names(&self) -> Result<Vec<String>> {
        self.0.template_names()
    }

    /// Compiles `source`, renders it once and forgets it. It has the empty name, so in Jinja's default nothing is
    /// escaped: for HTML, call [`Environment::set_autoescape`] first.
    ///
    /// # Errors
    ///
    /// As for [`Environment::add_template`] and [`Template::render`].
    pub fn render_str(&self, source: &str, context: impl Context) -> Result<String> {
        let source = Arc::new(Source { name: String::new(), text: source.to_owned() });
        let linked = self.0.compile(&source).and_then(|program| self.0.link(program, source)).map_err(Error)?;
        crate::Render::<Template<'_>>::new(&self.0, &linked).render(context)
    }

    /// Compiles an expression without delimiters, such as `user.age >= 18`, for the environment as it is now.
    ///
    /// # Errors
    ///
    /// It has a syntax error, or uses an unknown filter or test.
    pub fn compile_expression(&self, source: &str) -> Result<Expression> {
        Expression::compile(Arc::clone(&self.0), source).map_err(Error)
    }

    /// The engine, to change it. Any change may alter what a name in a template refers to.
    fn edit(&mut self) -> &mut Engine {
        let engine = Arc::make_mut(&mut self.0);
        engine.store.forget_links();
        engine
    }
}

impl Default for Environment {
    fn default() -> Environment {
        Environment::new()
    }
}

impl fmt::Debug for Environment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Environment")
            .field("dialect", &self.0.dialect)
            .field("templates", &self.0.store.added_names().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
