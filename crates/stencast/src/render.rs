//! One render, with its own settings.

use std::cell::Cell;
use std::marker::PhantomData;
use std::{fmt, io};

use serde::Serialize;
use serde::de::DeserializeOwned;
use stencast_builtins::maxbot;
use stencast_vm::{self as vm, Entry, Frozen, Shape};

use crate::data::ToNode;
use crate::environment::Engine;
use crate::extend::Adapter;
use crate::settings::Translate;
use crate::{CancelHandle, Context, Data, Error, Expression, Limits, Message, Object, Result, Template, Value};

/// One render of a [`Template`], or one evaluation of an [`Expression`], with settings of its own. Their method
/// `configure` starts one.
///
/// ```
/// use stencast::{CancelHandle, Environment, Limits, context};
///
/// let mut env = Environment::new();
/// env.add_template("hi.txt", "{{ _('Hello') }} {{ name }}")?;
/// let cancel = CancelHandle::new();
/// let text = env
///     .get_template("hi.txt")?
///     .configure()
///     .limits(Limits::untrusted())
///     .cancel_with(&cancel)
///     .translator(|message| (message.text == "Hello").then(|| "Hola".to_owned()))
///     .render(context! { name => "Ana" })?;
/// assert_eq!(text, "Hola Ana");
/// # Ok::<(), stencast::Error>(())
/// ```
#[must_use = "it does nothing until it is rendered or evaluated"]
pub struct Render<'a, Target = Template<'a>> {
    engine: &'a Engine,
    linked: &'a vm::Template,
    settings: vm::Settings<'a>,
    block: Option<&'a str>,
    /// Boxed, so that a render without any of it pays next to nothing.
    extras: Option<Box<Extras<'a>>>,
    target: PhantomData<Target>,
}

#[derive(Default)]
struct Extras<'a> {
    translator: Option<Box<dyn vm::Translator + 'a>>,
    state: Option<&'a mut Value>,
    lent: Vec<(&'a str, Lent<'a>)>,
}

enum Lent<'a> {
    Data(vm::Node<'a>),
    Object(&'a dyn Object),
}

impl<'a, Target> Render<'a, Target> {
    #[inline]
    pub(crate) fn new(engine: &'a Engine, linked: &'a vm::Template) -> Self {
        Render { engine, linked, settings: engine.settings(), block: None, extras: None, target: PhantomData }
    }

    /// Sets its limits, in place of the environment's.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits.of_render();
        self
    }

    /// Lets `handle` stop it from another thread.
    pub fn cancel_with(mut self, handle: &'a CancelHandle) -> Self {
        self.settings.cancelled = Some(&handle.0);
        self
    }

    /// Sets its translator, in place of [the environment's](crate::Environment::set_translator).
    pub fn translator(mut self, translate: impl Fn(Message<'_>) -> Option<String> + 'a) -> Self {
        self.extras().translator = Some(Box::new(Translate(translate)));
        self
    }

    /// Adds the variable `name`, which is read in place. It hides one of that name in the context.
    pub fn data(mut self, name: &'a str, data: &'a (impl Data + ?Sized)) -> Self {
        self.extras().lent.push((name, Lent::Data(data.view().0)));
        self
    }

    /// Adds an [`Object`], which may borrow from the caller, as the variable `name`. It hides one of that name in the
    /// context.
    pub fn object(mut self, name: &'a str, object: &'a dyn Object) -> Self {
        self.extras().lent.push((name, Lent::Object(object)));
        self
    }

    /// Gives a MaxBot template its state, `{"slots": {...}, "user": {...}}`, and takes the changed state back. None,
    /// the default value, is the empty state. A failure leaves `state` as it was, and other dialects leave it alone.
    ///
    /// ```
    /// use stencast::{Dialect, Environment, Value};
    ///
    /// let mut env = Environment::with_dialect(Dialect::Maxbot);
    /// env.add_template("reply", "{% set slots.visits = slots.visits|default(0) + 1 %}Visit {{ slots.visits }}")?;
    /// let (reply, mut state) = (env.get_template("reply")?, Value::default());
    /// assert_eq!(reply.configure().state(&mut state).render(())?, "Visit 1");
    /// assert_eq!(reply.configure().state(&mut state).render(())?, "Visit 2");
    /// assert_eq!(state.to_json()?, r#"{"slots":{"visits":2},"user":{}}"#);
    /// # Ok::<(), stencast::Error>(())
    /// ```
    pub fn state(mut self, state: &'a mut Value) -> Self {
        self.extras().state = Some(state);
        self
    }

    fn extras(&mut self) -> &mut Extras<'a> {
        self.extras.get_or_insert_default()
    }

    #[inline]
    fn entry(&self) -> Entry<'a> {
        self.block.map_or(Entry::Whole, Entry::Block)
    }

    #[inline]
    fn run<T>(
        self,
        context: &dyn ToNode,
        entry: Entry<'_>,
        deliver: impl FnOnce(&vm::Render<'_>) -> vm::Result<T>,
    ) -> Result<T> {
        let Render { engine, linked: template, settings, extras, .. } = self;
        let (input, language) = (&Converted(context), engine.language);
        let plain = vm::Render { template, host: engine, language, settings: &settings, input, entry };
        if extras.is_none() && !engine.has_state {
            return deliver(&plain).map_err(Error);
        }
        let Extras { translator, state, lent } = extras.map(|extras| *extras).unwrap_or_default();
        let stored = engine.has_state.then(|| state.as_deref().cloned().unwrap_or_default().0);
        let input = &Extended { context: input, lent: &lent, stored, changed: Cell::new(None) };
        let settings = &vm::Settings { translator: translator.as_deref().or(settings.translator), ..settings };
        let result = deliver(&vm::Render { input, settings, ..plain }).map_err(Error)?;
        if let Some((state, changed)) = state.zip(input.changed.take()) {
            *state = Value(changed);
        }
        Ok(result)
    }
}

#[expect(clippy::missing_errors_doc, reason = "each method refers to its namesake")]
impl<'a> Render<'a, Template<'_>> {
    /// Renders only the block `name`, as [`Template::render_block`] does.
    pub fn block(mut self, name: &'a str) -> Self {
        self.block = Some(name);
        self
    }

    /// As [`Template::render`].
    #[inline]
    pub fn render(self, context: impl Context) -> Result<String> {
        let mut output = String::new();
        self.render_into(context, &mut output)?;
        Ok(output)
    }

    /// As [`Template::render_into`].
    #[inline]
    pub fn render_into(self, context: impl Context, buffer: &mut String) -> Result<()> {
        let entry = self.entry();
        self.run(&context, entry, |render| render.append_to(buffer))
    }

    /// As [`Template::render_to`].
    pub fn render_to(self, context: impl Context, mut writer: impl io::Write) -> Result<()> {
        let entry = self.entry();
        self.run(&context, entry, |render| render.write_to(&mut writer))
    }

    /// As [`Template::render_json`].
    pub fn render_json<T: DeserializeOwned>(self, context: impl Context) -> Result<T> {
        let limits = self.settings.limits;
        let json = Frozen::from_json(&self.render(context)?, &limits);
        Value(json.map_err(|error| Error(error).with_name("<output>"))?).deserialize_into()
    }

    /// As [`Template::call_macro`].
    pub fn call_macro(self, name: &str, arguments: impl Serialize, context: impl Context) -> Result<String> {
        let arguments = Frozen::from_serialize(&arguments, self.settings.limits.max_data_nesting).map_err(Error)?;
        let (keywords, values) = split_arguments(&arguments)?;
        let entry = Entry::Macro { name, values: &values, keywords: &keywords };
        let mut output = String::new();
        self.run(&context, entry, |render| render.append_to(&mut output))?;
        Ok(output)
    }
}

#[expect(clippy::missing_errors_doc, reason = "the method refers to its namesake")]
impl Render<'_, Expression> {
    /// As [`Expression::evaluate`].
    pub fn evaluate(self, context: impl Context) -> Result<Value> {
        self.run(&context, Entry::Whole, |render| render.evaluate()).map(Value)
    }
}

impl<Target> fmt::Debug for Render<'_, Target> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Render").field("block", &self.block).finish_non_exhaustive()
    }
}

/// The names, if any, and the values of a macro's arguments.
fn split_arguments(arguments: &Frozen) -> Result<(Vec<&str>, Vec<Frozen>)> {
    let misshapen = || Error::new("a macro's arguments must be a tuple, a list, a struct or a map with string keys");
    match arguments.node().shape() {
        Shape::None => Ok((Vec::new(), Vec::new())),
        Shape::List(_) => Ok((Vec::new(), (0..).map_while(|index| arguments.item(index)).collect())),
        Shape::Dict(entries) => {
            let names = entries.iter().map(|[name, _]| name.as_str().ok_or_else(misshapen)).collect::<Result<_>>()?;
            Ok((names, (0..).map_while(|index| Some(arguments.entry(index)?.1)).collect()))
        }
        _ => Err(misshapen()),
    }
}

/// A context alone.
struct Converted<'a>(&'a dyn ToNode);

impl vm::Input for Converted<'_> {
    #[inline]
    fn data<'r>(&'r self, state: &vm::State<'r>) -> vm::Result<vm::Value<'r>> {
        Ok(self.0.to_node(state.arena(), state.settings().limits.max_data_nesting)?.into())
    }
}

/// A context with lent variables, or with MaxBot's state.
struct Extended<'a> {
    context: &'a Converted<'a>,
    lent: &'a [(&'a str, Lent<'a>)],
    stored: Option<Frozen>,
    changed: Cell<Option<Frozen>>,
}

impl Extended<'_> {
    fn add_lent<'r>(&'r self, state: &vm::State<'r>, context: &vm::Value<'r>) -> vm::Result<vm::Value<'r>> {
        let mut variables = match context.view() {
            vm::View::Dict(variables) => variables.to_table(state)?,
            vm::View::None => vm::Table::default(),
            _ => return Err(vm::Error::runtime("variables can only be added to a context that is a struct or a map")),
        };
        for (name, lent) in self.lent {
            let value = match *lent {
                Lent::Data(node) => node.into(),
                Lent::Object(object) => vm::Value::object(Adapter::lent(object)),
            };
            variables.insert(state, vm::Value::borrowed_str(name), value)?;
        }
        Ok(variables.into())
    }
}

impl vm::Input for Extended<'_> {
    fn data<'r>(&'r self, state: &vm::State<'r>) -> vm::Result<vm::Value<'r>> {
        let mut context = self.context.data(state)?;
        if !self.lent.is_empty() {
            context = self.add_lent(state, &context)?;
        }
        match &self.stored {
            Some(stored) => maxbot::open_state(state, context, stored),
            None => Ok(context),
        }
    }

    fn finish<'r>(&'r self, state: &vm::State<'r>) -> vm::Result<()> {
        if self.stored.is_some() {
            self.changed.set(Some(maxbot::close_state(state)?));
        }
        Ok(())
    }
}
