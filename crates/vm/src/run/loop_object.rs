//! `loop` as a value, for the loops in which registers cannot serve.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use stencast_compiler::operand::{Reg, Src};

use super::loops::{no_next_item, no_previous_item};
use super::window::Window;
use crate::memory::Charge;
use crate::state::Holder;
use crate::{Args, Error, Iter, Iteration, Object, Result, State, Value, View, ops};

struct Loop<'r> {
    /// `None` while it is being read, since the filter is a template's code and could come back here.
    items: RefCell<Option<Iter<'r>>>,
    /// The value that is looped over, if its length is the loop's.
    whole: Option<Value<'r>>,
    filter: Value<'r>,
    recurse: Value<'r>,
    depth: i64,
    round: Cell<usize>,
    length: Cell<Option<usize>>,
    seen: RefCell<Seen<'r>>,
    charge: Charge,
}

#[derive(Default)]
struct Seen<'r> {
    previous: Value<'r>,
    current: Value<'r>,
    ahead: VecDeque<Value<'r>>,
    /// The arguments of the last call of `changed`.
    compared: Value<'r>,
}

impl<'r> Window<'_, 'r> {
    pub(super) fn make_loop(&self, items: Reg, filter: Src, depth: Src, recurse: Src) -> Result<Value<'r>> {
        let (items, filter) = (self.reg(items), self.src(filter));
        let shared = Rc::new(Loop {
            items: RefCell::new(Some(items.iter(self.state)?)),
            whole: filter.is_none().then(|| items.clone()),
            filter: filter.clone(),
            recurse: self.src(recurse).clone(),
            depth: self.src(depth).as_int().unwrap_or(1),
            round: Cell::new(0),
            length: Cell::new(None),
            seen: RefCell::default(),
            charge: Charge::new(size_of::<Loop<'_>>()),
        });
        self.state.watch(Rc::downgrade(&shared) as _);
        Ok(Value::object(shared))
    }
}

impl Holder for Loop<'_> {
    fn clear(&self) {
        drop((self.seen.take(), self.items.take()));
    }
}

impl<'r> Loop<'r> {
    /// Reads one more item that passes the filter, and returns whether there was one.
    fn read_ahead(&self, state: &State<'r>) -> Result<bool> {
        let mut items = self.items.take().ok_or_else(|| Error::runtime("a loop's filter asks for the loop's items"))?;
        let found = state.nested(|| {
            while let Some(item) = items.next(state)? {
                if self.filter.is_none() {
                    return Ok(Some(item));
                }
                if let View::Tuple([passed]) = state.call(&self.filter, Args::new(&[item]))?.view() {
                    return Ok(Some(passed.clone()));
                }
            }
            Ok(None)
        });
        // What has ended stays ended, whatever happens to the value afterwards.
        let has_ended = matches!(found, Ok(None));
        self.items.replace(Some(if has_ended { Iter { source: Value::none(), position: 0 } } else { items }));
        let Some(item) = found? else { return Ok(false) };
        let ahead = &mut self.seen.borrow_mut().ahead;
        ahead.push_back(item);
        self.charge.set(size_of::<Loop<'_>>() + ahead.capacity() * size_of::<Value<'_>>());
        Ok(true)
    }

    fn peek(&self, state: &State<'r>) -> Result<Option<Value<'r>>> {
        if self.seen.borrow().ahead.is_empty() {
            self.read_ahead(state)?;
        }
        Ok(self.seen.borrow().ahead.front().cloned())
    }

    fn count(&self, state: &State<'r>) -> Result<usize> {
        if self.length.get().is_none() {
            self.length.set(
                self.whole.as_ref().map(|whole| state.nested(|| ops::try_length(state, whole))).transpose()?.flatten(),
            );
        }
        if let Some(length) = self.length.get() {
            return Ok(length);
        }
        while self.read_ahead(state)? {}
        let length = self.round.get() + self.seen.borrow().ahead.len();
        self.length.set(Some(length));
        Ok(length)
    }

    fn method(&self, state: &State<'r>, name: &str, args: Args<'_, 'r>) -> Result<Option<Value<'r>>> {
        let values = args.positional();
        Ok(Some(match name {
            "cycle" | "changed" if !args.names().is_empty() => {
                return Err(Error::runtime(format!("`loop.{name}` takes no keyword arguments")));
            }
            "cycle" if values.is_empty() => {
                return Err(Error::runtime("`loop.cycle` needs something to cycle through"));
            }
            "cycle" => values[self.round.get().saturating_sub(1) % values.len()].clone(),
            "changed" => {
                let (before, now) = (self.seen.borrow().compared.clone(), Value::tuple(values.iter().cloned()));
                let changed = !ops::equals(state, &before, &now)?;
                if changed {
                    self.seen.borrow_mut().compared = now;
                }
                changed.into()
            }
            _ => return Ok(None),
        }))
    }
}

impl<'r> Object<'r> for Rc<Loop<'r>> {
    fn type_name(&self) -> &'static str {
        "LoopContext"
    }

    fn attribute(&self, state: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        let round = self.round.get() as i64;
        Ok(Some(match name {
            "index" => round.into(),
            "index0" => (round - 1).into(),
            "first" => (round == 1).into(),
            "last" => self.peek(state)?.is_none().into(),
            "length" => self.count(state)?.into(),
            "revindex" => (self.count(state)? as i64 - round + 1).into(),
            "revindex0" => (self.count(state)? as i64 - round).into(),
            "depth" => self.depth.into(),
            "depth0" => (self.depth - 1).into(),
            "previtem" if round > 1 => self.seen.borrow().previous.clone(),
            "previtem" => no_previous_item(),
            "nextitem" => self.peek(state)?.unwrap_or_else(no_next_item),
            "cycle" => Value::object(LoopMethod(self.clone(), "cycle")),
            "changed" => Value::object(LoopMethod(self.clone(), "changed")),
            _ => return Ok(None),
        }))
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        if self.recurse.is_none() {
            return Err(Error::runtime("only a loop that is marked `recursive` can be called"));
        }
        let ([items], []) = args.bind(["iterable"], [])?;
        state.call(&self.recurse, Args::new(&[items.clone(), (self.depth + 1).into(), self.recurse.clone()]))
    }

    fn call_method(&self, state: &State<'r>, name: &str, args: Args<'_, 'r>) -> Result<Option<Value<'r>>> {
        self.method(state, name, args)
    }

    fn length(&self, state: &State<'r>) -> Result<Option<usize>> {
        self.count(state).map(Some)
    }

    fn iteration(&self, _: &State<'r>) -> Result<Iteration<'r>> {
        Ok(Iteration::OnePass)
    }

    fn next(&self, state: &State<'r>) -> Result<Option<Value<'r>>> {
        let Some(item) = self.peek(state)? else { return Ok(None) };
        let mut seen = self.seen.borrow_mut();
        seen.ahead.pop_front();
        seen.previous = std::mem::replace(&mut seen.current, item.clone());
        self.round.set(self.round.get() + 1);
        Ok(Some(item))
    }

    fn write_repr(&self, state: &State<'r>, out: &mut String) -> Result<()> {
        out.push_str(&format!("<LoopContext {}/{}>", self.round.get(), self.count(state)?));
        Ok(())
    }
}

struct LoopMethod<'r>(Rc<Loop<'r>>, &'static str);

impl<'r> Object<'r> for LoopMethod<'r> {
    fn type_name(&self) -> &'static str {
        "method"
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        Ok(self.0.method(state, self.1, args)?.unwrap_or_default())
    }
}
