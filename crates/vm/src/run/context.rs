//! The variables that are looked up by name: what `LoadName` searches before the host's data and the globals.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use smallvec::SmallVec;

use crate::memory::Charge;
use crate::state::Holder;
use crate::value::{Name, hash_str};
use crate::{Error, Node, Result, State, Table, Template, Value, View};

/// Few templates have more top-level variables.
const FIRST_CAPACITY: usize = 16;

/// What the top level of a template, its parents, its blocks and its macros share. An include has one of its own.
#[derive(Clone)]
pub(crate) struct Context<'r> {
    /// Where the search goes on.
    outer: Option<Rc<Context<'r>>>,
    /// Whether it ends in the host's data.
    sees_data: bool,
    /// The locals that it was handed.
    local_names: &'r [Value<'r>],
    locals: SmallVec<[Value<'r>; 4]>,
    /// The top-level variables.
    pub(super) variables: RefCell<Table<'r>>,
    /// Those of the variables that were last assigned by an import.
    imported: RefCell<Table<'r>>,
    /// The bits of all names that it or an outer one has. A name whose bit is clear goes straight to the data.
    names: Cell<u64>,
    /// The template, then its parents.
    pub(super) line: RefCell<SmallVec<[&'r Template; 4]>>,
    pub(super) autoescape: Cell<bool>,
    charge: Charge,
}

impl<'r> Context<'r> {
    /// A context in which `template` starts.
    #[inline(always)]
    pub(super) fn new(template: &'r Template, sees_data: bool) -> Context<'r> {
        Context {
            outer: None,
            sees_data,
            local_names: &[],
            locals: SmallVec::new(),
            variables: RefCell::default(),
            imported: RefCell::default(),
            names: Cell::new(if sees_data { 0 } else { u64::MAX }),
            line: RefCell::new(SmallVec::from_buf_and_len([template; 4], 1)),
            autoescape: Cell::new(template.program.autoescape()),
            charge: Charge::new(size_of::<Context<'_>>()),
        }
    }

    /// The same, seeing these locals and then `outer`.
    #[inline(always)]
    pub(super) fn within(
        mut self,
        outer: Rc<Context<'r>>,
        names: &'r [Value<'r>],
        locals: SmallVec<[Value<'r>; 4]>,
    ) -> Context<'r> {
        let bits = names.iter().filter_map(Value::as_node).fold(0, |bits, name| bits | 1 << (hash_str(*name) % 64));
        self.names.set(outer.names.get() | bits);
        self.charge.set(size_of::<Context<'_>>() + size_of_val(names) + size_of_val(self.line.get_mut().as_slice()));
        (self.sees_data, self.local_names, self.locals) = (outer.sees_data, names, locals);
        self.outer = Some(outer);
        self
    }

    /// The variable `name`, if this context or an outer one has it.
    #[inline(always)]
    pub(super) fn find(&self, state: &State<'r>, name: Node<'_>) -> Result<Option<Value<'r>>> {
        let mut next = Some(self);
        while let Some(context) = next {
            let variables = context.variables.borrow();
            if let Some(value) = variables.find_str(name).and_then(|at| variables.value_at(at)) {
                return Ok(Some(value.clone()));
            }
            let is_named = |local: &Value<'r>| {
                local.words() == name.words() || !name.is_small_str() && local.as_str() == name.as_str()
            };
            let local = context.local_names.iter().position(is_named).and_then(|at| context.locals.get(at));
            // A local that has not been assigned yet hides nothing.
            if let Some(value) = local.filter(|value| !value.is_unassigned(name)) {
                return Ok(Some(value.clone()));
            }
            next = context.outer.as_deref();
            state.charge(usize::from(next.is_some()) + context.locals.len() / 16)?;
        }
        Ok(None)
    }

    #[inline(never)]
    pub(super) fn export(&self, state: &State<'r>, name: &'r Name, value: Value<'r>, imported: bool) -> Result<()> {
        let key = name.key.value();
        let mut variables = self.variables.borrow_mut();
        if variables.length() == 0 {
            *variables = Table::with_capacity(FIRST_CAPACITY);
        }
        let replaced = variables.insert(state, key.clone(), value)?;
        self.charge.set(size_of::<Context<'_>>() + size_of_val(self.local_names) + variables.size());
        drop((variables, replaced));
        let mut marked = self.imported.borrow_mut();
        if imported {
            marked.insert(state, key.clone(), Value::none())?;
        } else if marked.length() > 0 {
            marked.remove(state, key)?;
        }
        self.names.set(self.names.get() | name.bit());
        state.names.shadowed.set(self.names.get());
        Ok(())
    }

    /// The name of the template that it was made for.
    pub(super) fn template_name(&self) -> &'r str {
        self.line.borrow().first().map_or("", |template| &template.source.name)
    }

    /// The variable `name`, if importers may see it.
    pub(super) fn exported(&self, name: &str) -> Option<Value<'r>> {
        let public = !name.starts_with('_') && self.imported.borrow().get_str(name).is_none();
        self.variables.borrow().get_str(name).filter(|_| public).cloned()
    }

    /// The names of all variables that can be found from here, for suggestions.
    fn visible_names(&self, into: &mut Vec<String>) {
        let mut next = Some(self);
        while let Some(context) = next {
            let variables = context.variables.borrow();
            let names = variables.iter().map(|[name, _]| name).chain(context.local_names);
            into.extend(names.filter_map(Value::as_str).map(str::to_owned));
            next = context.outer.as_deref();
        }
    }
}

/// Frees the chain of outer ones in a loop. Macros that outlive their includes can make it any length.
impl Drop for Context<'_> {
    fn drop(&mut self) {
        let mut next = self.outer.take();
        while let Some(mut outer) = next.and_then(Rc::into_inner) {
            next = outer.outer.take();
        }
    }
}

impl Holder for Context<'_> {
    fn clear(&self) {
        drop(self.variables.take());
    }
}

/// The part of a render's state that says where names are looked up.
#[derive(Default)]
pub(crate) struct Names<'r> {
    template: Cell<Option<&'r Template>>,
    data: OnceCell<Value<'r>>,
    no_data: Value<'r>,
    /// The running context. Most renders need none, so the first is only made when it is asked for.
    context: RefCell<Option<Rc<Context<'r>>>>,
    /// The running context's `names`.
    shadowed: Cell<u64>,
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
