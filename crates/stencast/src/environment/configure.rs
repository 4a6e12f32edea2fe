//! An environment's settings, and the host's additions to its language.

use std::sync::Arc;

use stencast_vm::Frozen;

use super::{Engine, Environment};
use crate::extend::host_function;
use crate::settings::Translate;
use crate::{Error, Function, Limits, LogLevel, Message, Result, Syntax, Undefined, Value};

/// Which templates escape what they print.
#[derive(Clone)]
pub(crate) enum Autoescape {
    ByExtension,
    Fixed(bool),
    Custom(Arc<dyn Fn(&str) -> bool + Send + Sync>),
}

impl Autoescape {
    pub(super) fn applies_to(&self, name: &str) -> bool {
        match self {
            Autoescape::ByExtension => {
                let name = strip_any(name, &[".j2", ".jinja", ".jinja2"]).unwrap_or(name);
                strip_any(name, &[".html", ".htm", ".xml", ".svg"]).is_some()
            }
            Autoescape::Fixed(enabled) => *enabled,
            Autoescape::Custom(decide) => decide(name),
        }
    }
}

/// `name` without whichever of `extensions` it ends in, in any case.
fn strip_any<'n>(name: &'n str, extensions: &[&str]) -> Option<&'n str> {
    let (stem, extension) = name.split_at(name.rfind('.')?);
    extensions.iter().any(|known| known.eq_ignore_ascii_case(extension)).then_some(stem)
}

impl Environment {
    /// Adds a filter, or replaces a builtin one. Its input is the function's first argument; see [`Function`].
    ///
    /// ```
    /// let mut env = stencast::Environment::new();
    /// env.add_filter("repeat", |text: &str, times: Option<u8>| text.repeat(times.unwrap_or(2).into()));
    /// assert_eq!(env.render_str("{{ 'ab'|repeat }} {{ 'c'|repeat(3) }}", ())?, "abab ccc");
    /// # Ok::<(), stencast::Error>(())
    /// ```
    pub fn add_filter<Signature>(&mut self, name: impl Into<String>, filter: impl Function<Signature>) {
        let name = name.into();
        self.edit_callee(&name).filters.insert(name, host_function(filter));
    }

    /// Adds a test, or replaces a builtin one. Its input is the function's first argument; see [`Function`].
    ///
    /// ```
    /// let mut env = stencast::Environment::new();
    /// env.add_test("longer_than", |text: &str, length: usize| text.chars().count() > length);
    /// assert_eq!(env.render_str("{{ 'four' is longer_than(3) }}", ())?, "True");
    /// # Ok::<(), stencast::Error>(())
    /// ```
    pub fn add_test<Signature>(&mut self, name: impl Into<String>, test: impl Function<Signature>) {
        let name = name.into();
        self.edit_callee(&name).tests.insert(name, host_function(test));
    }

    /// Adds a function that every template can call; see [`Function`].
    ///
    /// ```
    /// let mut env = stencast::Environment::new();
    /// env.add_function("asset", |path: &str| format!("/static/{path}?v=7"));
    /// assert_eq!(env.render_str("{{ asset('site.css') }}", ())?, "/static/site.css?v=7");
    /// # Ok::<(), stencast::Error>(())
    /// ```
    pub fn add_function<Signature>(&mut self, name: impl Into<String>, function: impl Function<Signature>) {
        self.edit().globals.insert(name.into(), Frozen::object(host_function(function)));
    }

    /// Adds a variable that every template sees, unless its context has one of that name.
    ///
    /// ```
    /// use stencast::{Environment, Value, context};
    ///
    /// let mut env = Environment::new();
    /// env.add_global("year", 2030);
    /// env.add_global("site", Value::from_serialize(context! { name => "Shop" })?);
    /// assert_eq!(env.render_str("{{ site.name }} {{ year }}", ())?, "Shop 2030");
    /// # Ok::<(), stencast::Error>(())
    /// ```
    pub fn add_global(&mut self, name: impl Into<String>, value: impl Into<Value>) {
        self.edit().globals.insert(name.into(), value.into().0);
    }

    /// Sets how source is read, in place of any earlier call. Templates that were added before are read again.
    ///
    /// # Errors
    ///
    /// A delimiter is empty or longer than 64 bytes, two opening delimiters are the same, or the newline sequence is
    /// not a line end.
    pub fn set_syntax(&mut self, syntax: Syntax) -> Result<()> {
        let mut options = self.0.dialect.syntax();
        options.max_nesting = self.0.limits.max_nesting;
        syntax.apply_to(&mut options);
        options.validate().map_err(Error::new)?;
        self.edit_compiler().syntax = options;
        Ok(())
    }

    /// Turns escaping on or off for every template.
    ///
    /// In Jinja's default it is on for names that end in `.html`, `.htm`, `.xml` or `.svg`, with or without a further
    /// `.j2`, `.jinja` or `.jinja2`.
    pub fn set_autoescape(&mut self, enabled: bool) {
        self.edit_compiler().autoescape = Autoescape::Fixed(enabled);
    }

    /// Lets `decide` choose, by each template's name, whether it escapes what it prints.
    pub fn set_autoescape_by(&mut self, decide: impl Fn(&str) -> bool + Send + Sync + 'static) {
        self.edit_compiler().autoescape = Autoescape::Custom(Arc::new(decide));
    }

    /// Replaces HTML escaping where values are printed: `escape` appends the escaped form of a text to a buffer.
    ///
    /// ```
    /// let mut env = stencast::Environment::new();
    /// env.set_autoescape_by(|name| name.ends_with(".tex"));
    /// env.set_escaper(|text, out| out.push_str(&text.replace('%', r"\%")));
    /// env.add_template("note.tex", "{{ share }} {{ share|safe }}")?;
    /// assert_eq!(env.get_template("note.tex")?.render(stencast::context! { share => "<5%" })?, r"<5\% <5%");
    /// # Ok::<(), stencast::Error>(())
    /// ```
    pub fn set_escaper(&mut self, escape: impl Fn(&str, &mut String) + Send + Sync + 'static) {
        self.edit().escaper = Some(Arc::new(escape));
    }

    /// Sets what templates may do with an undefined value.
    pub fn set_undefined(&mut self, undefined: Undefined) {
        self.edit().undefined = undefined.mode();
    }

    /// Prints booleans as `true` and `false`. Inside a printed list, or after `~`, they stay `True` and `False`.
    pub fn set_lowercase_booleans(&mut self, enabled: bool) {
        self.edit().lowercase_booleans = enabled;
    }

    /// Fixes the clock that templates read at a local time such as `2025-01-15T12:00:00`.
    ///
    /// # Errors
    ///
    /// `now` is not such a time.
    pub fn set_now(&mut self, now: &str) -> Result<()> {
        let invalid = |cause| Error::new(format!("`{now}` is not a local time such as 2025-01-15T12:00:00: {cause}"));
        self.edit().now = Some(now.parse::<jiff::civil::DateTime>().map_err(invalid)?.to_string());
        Ok(())
    }

    /// Sets the function that translates `trans` blocks and `gettext` calls; `None` keeps a message as it is. One
    /// render can have its own: see [`Render::translator`](crate::Render::translator).
    ///
    /// ```
    /// let mut env = stencast::Environment::new();
    /// env.set_translator(|message| (message.text == "Hello %(name)s").then(|| "Hola %(name)s".to_owned()));
    /// assert_eq!(env.render_str("{% trans name='Ana' %}Hello {{ name }}{% endtrans %}", ())?, "Hola Ana");
    /// # Ok::<(), stencast::Error>(())
    /// ```
    pub fn set_translator(&mut self, translate: impl Fn(Message<'_>) -> Option<String> + Send + Sync + 'static) {
        self.edit().translator = Some(Arc::new(Translate(translate)));
    }

    /// Sets the function that receives MaxBot's `{% debug ... %}` and `{% warning ... %}` messages.
    pub fn set_logger(&mut self, log: impl Fn(LogLevel, &str) + Send + Sync + 'static) {
        self.edit().logger = Some(Arc::new(move |level, message| log(LogLevel::of(level), message)));
    }

    /// The limits of every render that does not set its own.
    pub fn limits(&self) -> Limits {
        self.0.limits
    }

    /// Sets the limits on loading, and those of every render that does not set its own.
    pub fn set_limits(&mut self, limits: Limits) {
        let on_source = |limits: &Limits| (limits.max_source, limits.max_nesting);
        let engine = if on_source(&limits) == on_source(&self.0.limits) { self.edit() } else { self.edit_compiler() };
        engine.syntax.max_nesting = limits.max_nesting;
        engine.limits = limits;
    }

    /// Turns the optimiser off, for tests that compare its output with the plain bytecode's. It is not part of the API.
    #[doc(hidden)]
    pub fn set_optimize(&mut self, enabled: bool) {
        self.edit_compiler().optimize = enabled;
    }

    /// The engine, to change something that bytecode depends on.
    pub(super) fn edit_compiler(&mut self) -> &mut Engine {
        let engine = self.edit();
        engine.store.forget_programs();
        engine
    }

    /// The engine, to add a filter or a test. The compiler may have inlined a builtin of that name.
    fn edit_callee(&mut self, name: &str) -> &mut Engine {
        let builtins = self.0.builtins;
        let is_builtin = builtins.filters.contains_key(name) || builtins.tests.contains_key(name);
        if is_builtin { self.edit_compiler() } else { self.edit() }
    }
}
