//! The values that a render makes, each counted and charged to its memory.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use smallvec::SmallVec;

use super::object::Namespace;
use super::undefined::Why;
use crate::raw::spare::{self, Spare};
use crate::run::Closure;
use crate::state::Holder;
use crate::{Big, Dict, DictPart, List, Node, Object, Range, Result, Table, Value, View, memory};

/// What the allocator and the counts add to each box.
const BOX_OVERHEAD: usize = 32;

/// A larger buffer goes back to the allocator, so that a thread keeps little between renders.
const LARGEST_SPARE: usize = 2048;

pub(crate) enum Heap<'r> {
    /// What a spare box holds; no value refers to one.
    Vacant,
    Text(String),
    /// Little-endian, in two's complement.
    Big(Vec<u8>),
    List(RefCell<Vec<Value<'r>>>),
    Tuple(SmallVec<[Value<'r>; 2]>, &'static [&'static str]),
    Range(Range),
    Dict(RefCell<Table<'r>>),
    DictView(DictPart, Value<'r>),
    /// One of the host's maps, with a list of its entries for a loop to go through. Only an `Iter` holds one.
    ListedMap(Value<'r>, Table<'r>),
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
            Heap::Dict(_) | Heap::ListedMap(..) => View::Dict(Dict(owner)),
            Heap::DictView(part, dict) => View::DictView(*part, Dict(dict)),
            Heap::Undefined(..) | Heap::Vacant => View::Undefined,
            Heap::Namespace(namespace) => View::Object(namespace),
            Heap::Closure(closure) => View::Object(closure),
            Heap::Object(object) => View::Object(&**object),
        }
    }

    /// The bytes that it holds outside its box.
    #[inline(always)]
    fn size(&self) -> usize {
        match self {
            Heap::Text(text) => text.capacity(),
            Heap::Big(bytes) => bytes.capacity(),
            Heap::List(items) => items.borrow().capacity() * size_of::<Value<'_>>(),
            Heap::Tuple(items, _) if items.spilled() => items.capacity() * size_of::<Value<'_>>(),
            Heap::Dict(table) | Heap::Namespace(Namespace(table)) => table.borrow().size(),
            Heap::ListedMap(_, entries) => entries.size(),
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

impl<'r> Boxed<'r> {
    /// A box that is not counted yet.
    #[inline(always)]
    fn new(heap: Heap<'r>) -> Rc<Boxed<'r>> {
        let Some(mut boxed) = spare::take(Spare::Vacant) else {
            return Rc::new(Boxed {
                heap,
                charged: Cell::new(0),
                suspected: Cell::new(false),
                indexed: Cell::new(false),
            });
        };
        // What it replaces is `Vacant`, so the call that would drop it is saved.
        std::mem::forget(std::mem::replace(Boxed::contents(&mut boxed), heap));
        boxed
    }

    #[inline(always)]
    fn contents<'b>(unshared: &'b mut Rc<Boxed<'r>>) -> &'b mut Heap<'r> {
        &mut Rc::get_mut(unshared).expect("nothing refers to a box yet").heap
    }

    /// Empties a box that the last value has let go of, and keeps it for the next.
    #[inline(always)]
    pub(crate) fn recycle(mut last: Rc<Boxed<'r>>) {
        let Some(boxed) = Rc::get_mut(&mut last) else { return };
        let is_small = boxed.charged.get() <= LARGEST_SPARE;
        memory::resize(boxed.charged.take(), 0);
        boxed.suspected.set(false);
        boxed.indexed.set(false);
        match &mut boxed.heap {
            Heap::Text(text) if text.capacity() <= LARGEST_SPARE => text.clear(),
            Heap::List(items) if is_small => items.get_mut().clear(),
            _ => return Boxed::vacate(last),
        }
        spare::keep(last).unwrap_or_else(Boxed::vacate);
    }

    /// Drops all that a box holds, and keeps the box alone.
    #[inline(never)]
    fn vacate(mut last: Rc<Boxed<'r>>) {
        *Boxed::contents(&mut last) = Heap::Vacant;
        // One that finds no room is freed.
        let _ = spare::keep(last);
    }

    /// Brings the count of memory up to date after a change.
    #[inline(always)]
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
    }
}

impl<'r> From<Heap<'r>> for Value<'r> {
    #[inline(always)]
    fn from(heap: Heap<'r>) -> Value<'r> {
        let size = heap.size();
        Value::counting(Boxed::new(heap), size)
    }
}

impl<'r> Value<'r> {
    /// `size` is what `boxed` holds outside itself.
    #[inline(always)]
    fn counting(boxed: Rc<Boxed<'r>>, size: usize) -> Value<'r> {
        boxed.charged.set(size_of::<Boxed<'_>>() + BOX_OVERHEAD + size);
        memory::resize(0, boxed.charged.get());
        Value::from_rc(boxed)
    }

    /// The string that `write` appends to an empty buffer. Buffers are reused, so this is the cheapest way to make one.
    #[inline(always)]
    pub fn build_str(write: impl FnOnce(&mut String) -> Result<()>) -> Result<Value<'r>> {
        let mut boxed = spare_text();
        if let Heap::Text(text) = Boxed::contents(&mut boxed) {
            write(text)?;
        }
        Ok(Value::from_text(boxed))
    }

    #[inline(always)]
    fn from_text(boxed: Rc<Boxed<'r>>) -> Value<'r> {
        let Heap::Text(text) = &boxed.heap else { return Value::none() };
        let (small, size) = (Node::small(text), text.capacity());
        let Some(small) = small else { return Value::counting(boxed, size) };
        Boxed::recycle(boxed);
        small.into()
    }

    /// The list of what `fill` pushes to an empty one. Buffers are reused, so this is the cheapest way to make one.
    #[inline(always)]
    pub fn build_list(fill: impl FnOnce(&mut Vec<Value<'r>>) -> Result<()>) -> Result<Value<'r>> {
        let mut boxed = spare::take(Spare::List).unwrap_or_else(|| Boxed::new(Heap::List(RefCell::default())));
        let Heap::List(items) = Boxed::contents(&mut boxed) else { return Ok(Value::none()) };
        fill(items.get_mut())?;
        let size = items.get_mut().capacity() * size_of::<Value<'_>>();
        Ok(Value::counting(boxed, size))
    }
}

#[inline]
fn spare_text<'r>() -> Rc<Boxed<'r>> {
    spare::take(Spare::Text).unwrap_or_else(|| Boxed::new(Heap::Text(String::new())))
}

/// Lends `work` an empty buffer.
#[inline(always)]
pub(crate) fn with_buffer<T>(work: impl FnOnce(&mut String) -> T) -> T {
    let mut boxed = spare_text();
    let Heap::Text(text) = Boxed::contents(&mut boxed) else { unreachable!("a spare text holds a text") };
    let result = work(text);
    Boxed::recycle(boxed);
    result
}
