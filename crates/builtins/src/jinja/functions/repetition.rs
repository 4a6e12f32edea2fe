//! `cycler` and `joiner`, which remember how often they were used.

use std::cell::Cell;
use std::rc::Rc;

use stencast_vm::{Args, Error, Object, Result, State, Value};

use crate::Catalog;
use crate::jinja::arguments::items_of_tuple;

pub const FUNCTIONS: Catalog = &[("cycler", cycler), ("joiner", joiner)];

fn cycler<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    if args.values().is_empty() || !args.names().is_empty() {
        return Err(Error::runtime("`cycler` takes one or more items, and no keyword arguments"));
    }
    state.reserve_items(args.values().len())?;
    Ok(Value::object(Cycler { items: Value::tuple(args.values().iter().cloned()), position: Rc::default() }))
}

#[derive(Clone)]
struct Cycler<'r> {
    /// A tuple that is not empty.
    items: Value<'r>,
    /// Shared with its methods, which a template can keep.
    position: Rc<Cell<usize>>,
}

impl<'r> Cycler<'r> {
    fn current(&self) -> Value<'r> {
        items_of_tuple(&self.items)[self.position.get()].clone()
    }

    fn advance(&self) -> Value<'r> {
        let current = self.current();
        self.position.set((self.position.get() + 1) % items_of_tuple(&self.items).len());
        current
    }

    fn reset(&self) -> Value<'r> {
        self.position.set(0);
        Value::none()
    }
}

impl<'r> Object<'r> for Cycler<'r> {
    fn type_name(&self) -> &'static str {
        "Cycler"
    }

    fn attribute(&self, _: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        let method = |run| Value::object(CyclerMethod { cycler: self.clone(), run });
        Ok(Some(match name {
            "current" => self.current(),
            "items" => self.items.clone(),
            "pos" => self.position.get().into(),
            "next" => method(Cycler::advance),
            "reset" => method(Cycler::reset),
            _ => return Ok(None),
        }))
    }
}

struct CyclerMethod<'r> {
    cycler: Cycler<'r>,
    run: fn(&Cycler<'r>) -> Value<'r>,
}

impl<'r> Object<'r> for CyclerMethod<'r> {
    fn type_name(&self) -> &'static str {
        "method"
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        args.bind([], [])?;
        Ok((self.run)(&self.cycler))
    }
}

fn joiner<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([], [separator]) = args.bind([], ["sep"])?;
    Ok(Value::object(Joiner { separator: separator.cloned().unwrap_or_else(|| ", ".into()), used: Cell::new(false) }))
}

struct Joiner<'r> {
    separator: Value<'r>,
    used: Cell<bool>,
}

impl<'r> Object<'r> for Joiner<'r> {
    fn type_name(&self) -> &'static str {
        "Joiner"
    }

    fn attribute(&self, _: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        Ok(match name {
            "sep" => Some(self.separator.clone()),
            "used" => Some(self.used.get().into()),
            _ => None,
        })
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        args.bind([], [])?;
        Ok(if self.used.replace(true) { self.separator.clone() } else { "".into() })
    }
}
