//! The values that a render makes, each counted and charged to its memory.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use smallvec::SmallVec;

use super::object::Namespace;
use super::undefined::Why;
use crate::run::Closure;
use crate::state::Holder;
use crate::{Big, Dict, DictPart, List, Object, Range, Table, Value, View, memory};

/// What the allocator and the counts add to each box.
const BOX_OVERHEAD: usize = 32;

pub(crate) enum Heap<'r> {
    Text(String),
    /// Little-endian, in two's complement.
    Big(Vec<u8>),
    List(RefCell<Vec<Value<'r>>>),
    Tuple(SmallVec<[Value<'r>; 2]>, &'static [&'static str]),
    Range(Range),
    Dict(RefCell<Table<'r>>),
    DictView(DictPart, Value<'r>),
    /// An undefined value with a key or a hint that was computed.
    Undefined(Why, Value<'r>),
    Namespace(Namespace<'r>),
    Closure(Closure<'r>),
    Object(Box<dyn Object<'r> + 'r>),
}

impl<'r> Heap<'r> {
    /// `owner` is the value that refers to this.
    #[inline(always)]
    pub(super) fn view<'v>(&'v self, owner: &'v Value<'r>) -> View<'v, 'r> {
        match self {
            Heap::Text(text) => View::Str(text),
            Heap::Big(bytes) => View::Big(Big { bytes, signed: true, word: 0 }),
            Heap::List(_) => View::List(List(owner)),
            Heap::Tuple(items, _) => View::Tuple(items),
            Heap::Range(range) => View::Range(range),
            Heap::Dict(_) => View::Dict(Dict(owner)),
            Heap::DictView(part, dict) => View::DictView(*part, Dict(dict)),
            Heap::Undefined(..) => View::Undefined,
            Heap::Namespace(namespace) => View::Object(namespace),
            Heap::Closure(closure) => View::Object(closure),
            Heap::Object(object) => View::Object(&**object),
        }
    }

    /// The bytes that it holds outside its box.
    #[inline]
    fn size(&self) -> usize {
        match self {
            Heap::Text(text) => text.capacity(),
            Heap::Big(bytes) => bytes.capacity(),
            Heap::List(items) => items.borrow().capacity() * size_of::<Value<'_>>(),
            Heap::Tuple(items, _) if items.spilled() => items.capacity() * size_of::<Value<'_>>(),
            Heap::Dict(table) | Heap::Namespace(Namespace(table)) => table.borrow().size(),
            Heap::Object(object) => size_of_val(&**object) + object.held_bytes(),
            _ => 0,
        }
    }
}

pub(crate) struct Boxed<'r> {
    pub(crate) heap: Heap<'r>,
    charged: Cell<usize>,
    /// Whether the render knows that this may be part of a cycle.
    pub(crate) suspected: Cell<bool>,
    /// Whether the render has indexed its characters, which tells it from an earlier box at the same address.
    pub(crate) indexed: Cell<bool>,
}

impl Boxed<'_> {
    /// Brings the count of memory up to date after a change.
    #[inline]
    pub(crate) fn recharge(&self) {
        let size = size_of::<Self>() + BOX_OVERHEAD + self.heap.size();
        memory::resize(self.charged.replace(size), size);
    }
}

impl Holder for Boxed<'_> {
    fn clear(&self) {
        match &self.heap {
            Heap::List(items) => drop(items.take()),
            Heap::Dict(table) | Heap::Namespace(Namespace(table)) => drop(table.take()),
            _ => {}
        }
    }
}

impl Drop for Boxed<'_> {
    #[inline]
    fn drop(&mut self) {
        memory::resize(self.charged.get(), 0);
        if let Heap::Text(text) = &mut self.heap {
            memory::return_buffer(std::mem::take(text));
        }
    }
}

impl<'r> From<Heap<'r>> for Value<'r> {
    #[inline]
    fn from(heap: Heap<'r>) -> Value<'r> {
        let boxed = Boxed { heap, charged: Cell::new(0), suspected: Cell::new(false), indexed: Cell::new(false) };
        boxed.recharge();
        Value::from_rc(Rc::new(boxed))
    }
}
