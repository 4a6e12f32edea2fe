//! A template that is ready to render.

use std::collections::BTreeSet;
use std::{fmt, io};

use serde::Serialize;
use serde::de::DeserializeOwned;
use stencast_compiler::Program;
use stencast_vm::{self as vm, Host};

use crate::environment::Engine;
use crate::{Context, Render, Result};

/// A template of an [`Environment`](crate::Environment), ready to render.
///
/// Each way of rendering is also a method of [`Render`], which has the settings of a single render.
///
/// ```
/// let mut env = stencast::Environment::new();
/// env.add_template("list.txt", "{{ title }}: {{ items|join(', ') }}")?;
/// let template = env.get_template("list.txt")?;
/// assert_eq!(template.variables(), ["items", "title"]);
/// assert_eq!(template.render(stencast::context! { title => "Menu", items => ["tea", "cake"] })?, "Menu: tea, cake");
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Template<'env> {
    pub(crate) engine: &'env Engine,
    pub(crate) id: vm::TemplateId,
    pub(crate) linked: &'env vm::Template,
}

impl<'env> Template<'env> {
    /// Renders it with the variables in `context`.
    ///
    /// # Errors
    ///
    /// An operation in the template failed, a template that it needs cannot be had, or a limit was passed.
    #[inline]
    pub fn render(&self, context: impl Context) -> Result<String> {
        self.configure().render(context)
    }

    /// Appends the output to `buffer`, whose memory can so be used again.
    ///
    /// # Errors
    ///
    /// As for [`Template::render`]; `buffer` then stays as it was.
    #[inline]
    pub fn render_into(&self, context: impl Context, buffer: &mut String) -> Result<()> {
        self.configure().render_into(context, buffer)
    }

    /// Streams the output to `writer`, in large pieces and bounded memory.
    ///
    /// # Errors
    ///
    /// As for [`Template::render`], or `writer` failed. Part of the output may have been written.
    pub fn render_to(&self, context: impl Context, writer: impl io::Write) -> Result<()> {
        self.configure().render_to(context, writer)
    }

    /// Renders a template whose output is JSON, as that of [`Dialect::Json`](crate::Dialect::Json) always is, and
    /// reads that into a type of your own, a `serde_json::Value`, or a [`Value`](crate::Value), which keeps the
    /// keys' order.
    ///
    /// ```
    /// use stencast::{Dialect, Environment, context};
    ///
    /// let mut env = Environment::with_dialect(Dialect::Json);
    /// env.add_template("ports.json", r#"{"$template": {"ports": "{{first..first + 1}}"}}"#)?;
    /// let value: serde_json::Value = env.get_template("ports.json")?.render_json(context! { first => 80 })?;
    /// assert_eq!(value, serde_json::json!({"ports": [80, 81]}));
    /// # Ok::<(), stencast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Template::render`], or the output is not JSON, is past the limits on data, or is not a `T`.
    pub fn render_json<T: DeserializeOwned>(&self, context: impl Context) -> Result<T> {
        self.configure().render_json(context)
    }

    /// Renders only the block `name`. It sees the variables, imports and macros that it would see in the whole page.
    ///
    /// ```
    /// let mut env = stencast::Environment::new();
    /// env.add_template("cart.html", "<h1>Cart</h1>{% block count %}{{ items }} items{% endblock %}")?;
    /// assert_eq!(env.get_template("cart.html")?.render_block("count", stencast::context! { items => 3 })?, "3 items");
    /// # Ok::<(), stencast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Template::render`], or there is no such block.
    pub fn render_block(&self, name: &str, context: impl Context) -> Result<String> {
        self.configure().block(name).render(context)
    }

    /// Calls the template's macro `name`. `arguments` is a tuple or a list to pass them by position, or a struct or
    /// a map to pass them by name.
    ///
    /// ```
    /// use stencast::{Environment, context};
    ///
    /// let mut env = Environment::new();
    /// env.add_template("forms.html", "{% macro input(name, kind='text') %}{{ name }}: {{ kind }}{% endmacro %}")?;
    /// let forms = env.get_template("forms.html")?;
    /// assert_eq!(forms.call_macro("input", ("age", "number"), ())?, "age: number");
    /// assert_eq!(forms.call_macro("input", context! { name => "city" }, ())?, "city: text");
    /// # Ok::<(), stencast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Template::render`], or there is no such macro, or it does not take these arguments.
    pub fn call_macro(&self, name: &str, arguments: impl Serialize, context: impl Context) -> Result<String> {
        self.configure().call_macro(name, arguments, context)
    }

    /// Starts a render with settings of its own.
    #[inline]
    pub fn configure(&self) -> Render<'env, Template<'env>> {
        Render::new(self.engine, self.linked)
    }

    /// Its name.
    pub fn name(&self) -> &'env str {
        &self.engine.store.entry(self.id).source.name
    }

    /// Its source.
    pub fn source(&self) -> &'env str {
        &self.engine.store.entry(self.id).source.text
    }

    /// The variables that it may read from its context, sorted, without the environment's globals. Those of the
    /// templates that it includes or extends are not among them.
    ///
    /// A JSON template resolves its names during the render, so it lists none.
    pub fn variables(&self) -> Vec<&'env str> {
        context_variables(self.engine, self.program())
    }

    /// The templates that it extends, includes or imports by a constant name, sorted. A JSON template lists none.
    pub fn templates(&self) -> Vec<&'env str> {
        sorted(self.program().templates().map(|template| template.name.as_str()))
    }

    /// The blocks that it defines itself, sorted.
    pub fn blocks(&self) -> Vec<&'env str> {
        sorted(self.program().block_names())
    }

    /// Its bytecode as text, for people to read. The form may change in any release.
    pub fn disassemble(&self) -> String {
        stencast_compiler::disassemble(self.program(), self.source())
    }

    fn program(&self) -> &'env Program {
        self.engine.program(self.id).expect("a linked template keeps its bytecode")
    }
}

pub(crate) fn context_variables<'p>(engine: &Engine, program: &'p Program) -> Vec<&'p str> {
    sorted(program.variables().map(|(name, _)| name).filter(|name| engine.global(name).is_none()))
}

fn sorted<'n>(names: impl Iterator<Item = &'n str>) -> Vec<&'n str> {
    names.collect::<BTreeSet<_>>().into_iter().collect()
}

impl fmt::Debug for Template<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Template").field(&self.name()).finish()
    }
}
