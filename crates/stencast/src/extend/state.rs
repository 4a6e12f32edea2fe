//! The render that a host's function is called from.

use std::fmt;

use stencast_vm as vm;

use crate::{Error, Result, ValueRef};

/// The render that calls a function. To get it, add a parameter of type `&State`, which takes no argument.
///
/// ```
/// use stencast::{Environment, Result, Safe, State, context};
///
/// fn link(state: &State, text: &str) -> Result<Safe> {
///     let language = state.lookup("language")?.to_text()?;
///     Ok(Safe(format!("<a href='/{}/'>{}</a>", state.escape(&language), state.escape(text))))
/// }
///
/// let mut env = Environment::new();
/// env.add_function("link", link);
/// assert_eq!(env.render_str("{{ link('Q&A') }}", context! { language => "nb" })?, "<a href='/nb/'>Q&amp;A</a>");
/// # Ok::<(), stencast::Error>(())
/// ```
pub struct State<'a>(&'a dyn Running);

impl<'a> State<'a> {
    pub(super) fn new(state: &'a vm::State<'_>) -> State<'a> {
        State(state)
    }

    /// The variable `name` of the context, of the template's top level or of the environment; else an undefined value.
    ///
    /// # Errors
    ///
    /// The context is an [`Object`](crate::Object) whose lookup failed, or a limit was passed.
    pub fn lookup(&self, name: &str) -> Result<ValueRef<'a>> {
        self.0.variable(name).map_err(Error)
    }

    /// The name of the running template.
    pub fn template_name(&self) -> &'a str {
        self.0.name()
    }

    /// Whether escaping is on where the function was called.
    pub fn autoescape(&self) -> bool {
        self.0.escapes()
    }

    /// `text` as the template would escape it.
    pub fn escape(&self, text: &str) -> String {
        self.0.escape(text)
    }

    /// Counts work against the render's limits, and looks at its deadline and its cancel handle.
    ///
    /// # Errors
    ///
    /// The render must stop; return this error.
    pub fn charge(&self, steps: usize) -> Result<()> {
        self.0.charge_steps(steps).map_err(Error)
    }

    /// Checks that this many more bytes fit in the render's memory. Call it before an allocation whose size the
    /// template chooses.
    ///
    /// # Errors
    ///
    /// The render must stop; return this error.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        self.0.reserve_bytes(bytes).map_err(Error)
    }
}

impl fmt::Debug for State<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("State").field("template_name", &self.template_name()).finish_non_exhaustive()
    }
}

/// The VM's state without its lifetime.
trait Running {
    fn variable(&self, name: &str) -> vm::Result<ValueRef<'_>>;
    fn name(&self) -> &str;
    fn escapes(&self) -> bool;
    fn escape(&self, text: &str) -> String;
    fn charge_steps(&self, steps: usize) -> vm::Result<()>;
    fn reserve_bytes(&self, bytes: usize) -> vm::Result<()>;
}

impl Running for vm::State<'_> {
    fn variable(&self, name: &str) -> vm::Result<ValueRef<'_>> {
        let value = self.lookup(name)?.unwrap_or_else(|| vm::Value::undefined(&format!("`{name}` is undefined")));
        Ok(ValueRef::own(self, value))
    }

    fn name(&self) -> &str {
        self.template_name()
    }

    fn escapes(&self) -> bool {
        self.autoescape()
    }

    fn escape(&self, text: &str) -> String {
        let mut escaped = String::new();
        if !self.host().escape(text, &mut escaped) {
            vm::escape_html(text, self.language().spelling, &mut escaped);
        }
        escaped
    }

    fn charge_steps(&self, steps: usize) -> vm::Result<()> {
        self.charge(steps)
    }

    fn reserve_bytes(&self, bytes: usize) -> vm::Result<()> {
        self.reserve(bytes)
    }
}
