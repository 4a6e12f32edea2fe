//! The variables that are looked up by name: what `LoadName` searches before the host's data and the globals.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use smallvec::SmallVec;

use crate::memory::Charge;
use crate::state::Holder;
use crate::value::{Name, hash_str};
use crate::{Node, Result, State, Table, Template, Value};

/// Few templates have more top-level variables.
const FIRST_CAPACITY: usize = 16;

/// What the top level of a template, its parents, its blocks and its macros share. An include has one of its own.
#[derive(Clone)]
pub(crate) struct Context<'r> {
    /// Where the search goes on.
    outer: RefCell<Option<Rc<Context<'r>>>>,
    /// Whether it and all outer ones are copies, which nothing changes.
    is_snapshot: bool,
    /// Whether it ends in the host's data.
    pub(super) sees_data: bool,
    /// The locals that it was handed.
    local_names: &'r [Value<'r>],
    locals: SmallVec<[Value<'r>; 4]>,
    /// The top-level variables.
    pub(super) variables: RefCell<Table<'r>>,
    /// Those of the variables that were last assigned by an import.
    imported: RefCell<Table<'r>>,
    /// The bits of all names that it or an outer one has. A name whose bit is clear goes straight to the data.
    pub(super) names: Cell<u64>,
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
            outer: RefCell::new(None),
            is_snapshot: false,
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
        *self.outer.get_mut() = Some(outer);
        self
    }

    /// The outer contexts, from the inside out.
    fn outer_ones(&self) -> impl Iterator<Item = Rc<Context<'r>>> + use<'r> {
        std::iter::successors(self.outer.borrow().clone(), |context| context.outer.borrow().clone())
    }

    /// The variable `name`, if this context or an outer one has it.
    #[inline(always)]
    pub(super) fn find(&self, state: &State<'r>, name: Node<'_>) -> Result<Option<Value<'r>>> {
        state.charge(self.locals.len() / 16)?;
        self.find_own(name).map_or_else(|| self.find_outside(state, name), |found| Ok(Some(found)))
    }

    fn find_outside(&self, state: &State<'r>, name: Node<'_>) -> Result<Option<Value<'r>>> {
        for context in self.outer_ones() {
            state.charge(1 + context.locals.len() / 16)?;
            if let Some(found) = context.find_own(name) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn find_own(&self, name: Node<'_>) -> Option<Value<'r>> {
        let variables = self.variables.borrow();
        if let Some(value) = variables.find_str(name).and_then(|at| variables.value_at(at)) {
            return Some(value.clone());
        }
        let is_named = |local: &Value<'r>| {
            local.words() == name.words() || !name.is_small_str() && local.as_str() == name.as_str()
        };
        let local = self.locals.get(self.local_names.iter().position(is_named)?)?;
        // A local that has not been assigned yet hides nothing.
        (!local.is_unassigned(name)).then(|| local.clone())
    }

    /// Replaces the outer contexts by copies. Jinja hands an include a copy at its start; that only shows in a macro
    /// that outlives the include, so here the copy is only made for one.
    #[inline(never)]
    pub(super) fn detach(&self, state: &State<'r>) -> Result<()> {
        let live: Vec<_> = self.outer_ones().take_while(|context| !context.is_snapshot).collect();
        let Some(outermost) = live.last() else { return Ok(()) };
        let mut outer = outermost.outer.borrow().clone();
        for context in live.iter().rev() {
            let mut copy = Context::clone(context);
            state.charge(1 + copy.locals.len() + copy.variables.get_mut().length())?;
            (*copy.outer.get_mut(), copy.is_snapshot) = (outer, true);
            outer = Some(Rc::new(copy));
        }
        self.outer.replace(outer);
        state.check_memory(0)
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
    pub(super) fn visible_names(self: &Rc<Self>, into: &mut Vec<String>) {
        for context in std::iter::once(self.clone()).chain(self.outer_ones()) {
            let variables = context.variables.borrow();
            let names = variables.iter().map(|[name, _]| name).chain(context.local_names);
            into.extend(names.filter_map(Value::as_str).map(str::to_owned));
        }
    }
}

/// Frees the chain of outer ones in a loop. Macros that outlive their includes can make it any length.
impl Drop for Context<'_> {
    fn drop(&mut self) {
        let mut next = self.outer.take();
        while let Some(outer) = next.and_then(Rc::into_inner) {
            next = outer.outer.take();
        }
    }
}

impl Holder for Context<'_> {
    fn clear(&self) {
        drop(self.variables.take());
    }
}
