//! Looking a variable up by name: in the running context, then in the host's data, then among the globals.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::context::Context;
use crate::state::Holder;
use crate::value::Name;
use crate::{Error, Node, Result, State, Template, Value, View};

/// The part of a render's state that says where names are looked up.
#[derive(Default)]
pub(crate) struct Names<'r> {
    template: Cell<Option<&'r Template>>,
    data: OnceCell<Value<'r>>,
    no_data: Value<'r>,
    /// The running context. Most renders need none, so the first is only made when it is asked for.
    context: RefCell<Option<Rc<Context<'r>>>>,
    /// The running context's `names`.
    pub(super) shadowed: Cell<u64>,
}

/// Breaks the cycle between the first context and its macros. It is the running one once all frames have ended.
impl Drop for Names<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.context.get_mut().iter().for_each(|context| context.clear());
    }
}

fn check_other_data(data: &Value<'_>) -> Result<()> {
    match data.view() {
        View::Object(_) | View::None => Ok(()),
        _ => {
            Err(Error::runtime(format!("the data must be a map or a struct, not a value of type {}", data.type_name())))
        }
    }
}

impl<'r> State<'r> {
    #[inline(always)]
    pub(super) fn begin(&self, template: &'r Template, data: Value<'r>) -> Result<()> {
        if !data.is_dict() {
            check_other_data(&data)?;
        }
        self.names.template.set(Some(template));
        let _ = self.names.data.set(data);
        self.autoescape.set(template.program.autoescape());
        Ok(())
    }

    #[inline(always)]
    pub(super) fn data(&self) -> &Value<'r> {
        self.names.data.get().unwrap_or(&self.names.no_data)
    }

    /// The running context.
    #[inline]
    pub(super) fn context(&self) -> Rc<Context<'r>> {
        let running = self.names.context.borrow().clone();
        running.unwrap_or_else(|| self.names.context.borrow_mut().insert(self.first_context()).clone())
    }

    #[inline(never)]
    fn first_context(&self) -> Rc<Context<'r>> {
        let template = self.names.template.get().expect("code only runs after `begin`");
        Rc::new(Context::new(template, true))
    }

    #[inline]
    pub(super) fn runs_in(&self, context: &Rc<Context<'r>>) -> bool {
        self.names.context.borrow().as_ref().is_some_and(|running| Rc::ptr_eq(running, context))
    }

    /// Makes `context` the running one, and returns the one that was.
    #[inline]
    pub(super) fn switch_context(&self, context: Rc<Context<'r>>) -> Rc<Context<'r>> {
        self.names.shadowed.set(context.names.get());
        self.autoescape.set(context.autoescape.get());
        let previous = self.names.context.replace(Some(context));
        previous.unwrap_or_else(|| self.first_context())
    }

    #[inline(always)]
    fn may_be_shadowed(&self, name: &Name) -> bool {
        name.bit() & self.names.shadowed.get() != 0
    }

    /// What `LoadName` loads, if that is in the data where it was last time.
    #[inline(always)]
    pub(super) fn remembered_name(&self, name: &Name) -> Option<Node<'r>> {
        if self.may_be_shadowed(name) { None } else { name.remembered(self.data(), &self.plain) }
    }

    /// What `LoadName` loads, unless finding it runs the host's code or fails.
    #[inline(never)]
    pub(super) fn known_name(&self, name: &'r Name) -> Option<Value<'r>> {
        self.data().is_dict().then(|| self.find_name(name).ok())?
    }

    /// What `LoadName` loads.
    #[inline(never)]
    pub(super) fn load_name(&self, name: &'r Name) -> Result<Value<'r>> {
        self.find_name(name)
    }

    #[inline(always)]
    fn find_name(&self, name: &'r Name) -> Result<Value<'r>> {
        let mut sees_data = true;
        if self.may_be_shadowed(name)
            && let Some(context) = &*self.names.context.borrow()
        {
            if let Some(value) = context.find(self, *name.key.node())? {
                return Ok(value);
            }
            sees_data = context.sees_data;
        }
        let found = match self.data() {
            _ if !sees_data => None,
            data if let Some(data) = data.as_dict() => name.find_key(self, data),
            data if let View::Object(data) = data.view() => data.attribute(self, name.text())?,
            _ => None,
        };
        let global = || name.global.as_ref().map(|global| global.value().clone());
        Ok(found.or_else(global).unwrap_or_else(|| Value::undefined_variable(name)))
    }

    /// The variable `name` in the context or among the globals, as the running template sees it.
    pub fn lookup(&self, name: &str) -> Result<Option<Value<'r>>> {
        let context = self.names.context.borrow().clone();
        if let Some(value) = context.as_ref().map(|context| context.find(self, Node::str(name))).transpose()?.flatten()
        {
            return Ok(Some(value));
        }
        self.given(name)
    }

    /// As [`State::lookup`], but passing over the variables that templates have made.
    pub fn given(&self, name: &str) -> Result<Option<Value<'r>>> {
        let found = match self.data().view() {
            _ if self.names.context.borrow().as_ref().is_some_and(|context| !context.sees_data) => None,
            View::Dict(data) => data.get_str(self, name),
            View::Object(data) => data.attribute(self, name)?,
            _ => None,
        };
        Ok(found.or_else(|| self.host.global(name).map(|global| global.value().clone())))
    }

    /// The name of the template whose context is running.
    pub fn template_name(&self) -> &'r str {
        let first = || self.names.template.get().map_or("", |template| &template.source.name);
        self.names.context.borrow().as_ref().map_or_else(first, |context| context.template_name())
    }

    /// The names of the variables that the running template can see, for suggestions.
    pub(super) fn visible_names(&self) -> Vec<String> {
        const MOST_FROM_DATA: usize = 1000;
        let mut names = self.host.names(crate::NameKind::Global);
        self.context().visible_names(&mut names);
        if let Some(Ok(entries)) = self.data().as_dict().map(|data| data.iter(self)) {
            names.extend(entries.take(MOST_FROM_DATA).filter_map(|[key, _]| key.as_str().map(str::to_owned)));
        }
        names
    }
}
