//! What a register holds: a [`Node`], or a counted pointer in the same sixteen bytes.

use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::in_place::{HostList, HostRecord};
use super::node::{Node, PlainTags, tag};
use crate::value::{Boxed, Heap};

/// A value of a template, during the render `'r`. Cloning one is cheap, and shares lists and dicts.
#[repr(transparent)]
pub struct Value<'r> {
    /// A true node, unless its tag has `COUNTED` set: then `word` owns one count of an `Rc<Boxed<'r>>`.
    bits: Node<'r>,
    /// Invariant, since lists of values can be changed.
    owns: PhantomData<Rc<RefCell<&'r ()>>>,
}

/// The two things that a value can be.
pub(crate) enum Storage<'v, 'r> {
    Node(&'v Node<'r>),
    Heap(&'v Heap<'r>),
}

impl<'r> From<Node<'r>> for Value<'r> {
    #[inline(always)]
    fn from(node: Node<'r>) -> Value<'r> {
        Value { bits: node, owns: PhantomData }
    }
}

impl<'r> Value<'r> {
    /// Takes over `boxed`. If it is text, it is longer than a small string.
    #[inline]
    pub(crate) fn from_rc(boxed: Rc<Boxed<'r>>) -> Value<'r> {
        let tag = if matches!(boxed.heap, Heap::Text(_)) { tag::COUNTED | tag::STR } else { tag::COUNTED };
        Value { bits: Node::pointing(tag, 0, Rc::into_raw(boxed)), owns: PhantomData }
    }

    /// Nodes, seen as values.
    #[inline(always)]
    pub(crate) fn from_nodes<'s>(nodes: &'s [Node<'r>]) -> &'s [Value<'r>] {
        // SAFETY: `Value` is transparent over `Node`, and every node is a valid value.
        unsafe { std::slice::from_raw_parts(nodes.as_ptr().cast(), nodes.len()) }
    }

    #[inline(always)]
    pub(crate) fn is_counted(&self) -> bool {
        self.bits.tag() & tag::COUNTED != 0
    }

    #[inline(always)]
    pub(crate) fn boxed(&self) -> Option<&Boxed<'r>> {
        // SAFETY: this value's count keeps the box alive.
        self.is_counted().then(|| unsafe { &*self.bits.target() })
    }

    /// The `Rc` that this value is, without a count of its own.
    #[inline(always)]
    fn lend_rc(&self) -> Option<ManuallyDrop<Rc<Boxed<'r>>>> {
        // SAFETY: the address came from `Rc::into_raw`, and `ManuallyDrop` leaves the count to this value.
        self.is_counted().then(|| ManuallyDrop::new(unsafe { Rc::from_raw(self.bits.target()) }))
    }

    pub(crate) fn to_rc(&self) -> Option<Rc<Boxed<'r>>> {
        self.lend_rc().map(|rc| Rc::clone(&rc))
    }

    /// How many values share this one's box; zero if it has none.
    #[inline]
    pub(crate) fn owners(&self) -> usize {
        self.lend_rc().map_or(0, |rc| Rc::strong_count(&rc))
    }

    /// The text, if this is a counted string that nothing else refers to. It may only be appended to.
    #[inline]
    pub(crate) fn unique_text(&mut self) -> Option<&mut String> {
        let mut rc = self.lend_rc()?;
        let Heap::Text(text) = &mut Rc::get_mut(&mut rc)?.heap else { return None };
        // SAFETY: this value is the only owner, and stays mutably borrowed while the result lives.
        Some(unsafe { &mut *std::ptr::from_mut(text) })
    }

    #[inline(always)]
    pub(crate) fn storage(&self) -> Storage<'_, 'r> {
        self.boxed().map_or(Storage::Node(&self.bits), |boxed| Storage::Heap(&boxed.heap))
    }

    /// The node that it is, unless it owns something.
    #[inline(always)]
    pub fn as_node(&self) -> Option<&Node<'r>> {
        (!self.is_counted()).then_some(&self.bits)
    }

    /// Equal for the same scalar, the same short string, or references to the same thing: Python's `id`.
    #[inline]
    pub fn identity(&self) -> [u64; 2] {
        self.bits.identity_in_place().unwrap_or(self.words())
    }

    /// Its sixteen bytes. They are its `identity`, unless it is a list or a dict that is read in place.
    #[inline(always)]
    pub(crate) fn words(&self) -> [u64; 2] {
        self.bits.words()
    }

    /// As `words`, whether a string is safe or not.
    #[inline(always)]
    pub(crate) fn text_identity(&self) -> [u64; 2] {
        self.bits.text_identity()
    }

    /// Whether it is a string, safe or not.
    #[inline(always)]
    pub fn is_str(&self) -> bool {
        self.bits.is_str()
    }

    #[inline(always)]
    pub(crate) fn is_small_str(&self) -> bool {
        self.bits.is_small_str()
    }

    /// Whether it is a string that needs no escaping: Python's `Markup`.
    #[inline(always)]
    pub fn is_safe(&self) -> bool {
        self.bits.is_safe()
    }

    /// Marks a string as needing no escaping, or as needing it. Anything else stays as it is.
    #[inline(always)]
    pub fn with_safety(mut self, safe: bool) -> Value<'r> {
        self.bits = self.bits.with_safety(safe);
        self
    }

    /// Whether it is `none`.
    #[inline(always)]
    pub fn is_none(&self) -> bool {
        self.bits.tag() == tag::NONE
    }

    /// The boolean, if it is one.
    #[inline(always)]
    pub fn as_bool(&self) -> Option<bool> {
        (self.bits.tag() == tag::BOOL).then_some(self.bits.word != 0)
    }

    /// The integer, if it is one that fits. A boolean is not.
    #[inline(always)]
    pub fn as_int(&self) -> Option<i64> {
        (self.bits.tag() == tag::INT).then_some(self.bits.word as i64)
    }

    /// The items of a borrowed list, unless the render may have changed it.
    #[inline(always)]
    pub(crate) fn as_plain_list(&self, plain: &PlainTags) -> Option<&'r [Node<'r>]> {
        self.bits.as_plain_list(plain)
    }

    /// The entries of a borrowed dict, unless the render may have changed it.
    #[inline(always)]
    pub(crate) fn as_plain_dict(&self, plain: &PlainTags) -> Option<&'r [[Node<'r>; 2]]> {
        self.bits.as_plain_dict(plain)
    }

    /// A list that is read in place, unless the render may have changed it.
    #[inline(always)]
    pub(crate) fn as_plain_sequence(&self, plain: &PlainTags) -> Option<HostList<'r>> {
        self.bits.as_plain_sequence(plain)
    }

    /// A record that is read in place, unless the render may have changed it.
    #[inline(always)]
    pub(crate) fn as_plain_record(&self, plain: &PlainTags) -> Option<HostRecord<'r>> {
        self.bits.as_plain_record(plain)
    }

    #[inline(always)]
    pub(crate) fn is_dict(&self) -> bool {
        matches!(self.bits.tag(), tag::DICT..=tag::HOST_MAP) || matches!(self.heap(), Some(Heap::Dict(_)))
    }

    /// Whether it is one of the host's lists.
    #[inline(always)]
    pub(crate) fn is_host_list(&self) -> bool {
        matches!(self.bits.tag(), tag::LIST | tag::HOST_LIST)
    }

    /// Its truth, if that can be read off its own sixteen bytes.
    #[inline(always)]
    pub(crate) fn plain_truth(&self, plain: &PlainTags) -> Option<bool> {
        match self.bits.tag() {
            tag::NONE | tag::BOOL | tag::INT => Some(self.bits.word != 0),
            tag if tag == plain.undefined => Some(false),
            tag if self.is_str() => Some(tag & !tag::SAFE != tag::SMALL),
            tag if tag == plain.list.get() || tag == plain.dict.get() => Some(self.bits.extra() != 0),
            _ => None,
        }
    }

    /// The integer in a register that holds a count. For any other value it means nothing.
    #[inline(always)]
    pub(crate) fn count(&self) -> u64 {
        self.bits.word
    }

    /// Stores a count in a register that holds one. Whatever else was there would be leaked.
    #[inline(always)]
    pub(crate) fn set_count(&mut self, count: u64) {
        debug_assert!(!self.is_counted());
        self.bits = Node::int(count as i64);
    }
}

impl Clone for Value<'_> {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(rc) = self.lend_rc() {
            std::mem::forget(Rc::clone(&rc));
        }
        Value { bits: self.bits, owns: PhantomData }
    }
}

impl Drop for Value<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.is_counted() {
            std::hint::cold_path();
            // SAFETY: the value owns this count, and is never used again.
            unsafe { release(self.bits.target()) }
        }
    }
}

/// Boxes that are freed within each other deeper than this wait their turn, so that no value overflows the stack.
const DEEPEST_DROP: usize = 48;

thread_local! {
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static WAITING: RefCell<Vec<*const ()>> = const { RefCell::new(Vec::new()) };
}

/// # Safety
/// `address` owns one count of an `Rc<Boxed>`, which the caller gives up.
#[inline(never)]
unsafe fn release(address: *const ()) {
    // SAFETY: the caller's promise.
    let rc = unsafe { Rc::from_raw(address.cast::<Boxed<'_>>()) };
    if Rc::strong_count(&rc) > 1 {
        return;
    }
    if matches!(rc.heap, Heap::Text(_)) {
        return Boxed::recycle(rc);
    }
    let depth = DROP_DEPTH.get();
    if depth > DEEPEST_DROP {
        let address = Rc::into_raw(rc).cast();
        // This fails only while the thread ends, and then the box is leaked.
        let _ = WAITING.try_with(|waiting| waiting.borrow_mut().push(address));
        return;
    }
    let _level = DropLevel::enter(depth + 1);
    Boxed::recycle(rc);
    if depth == DEEPEST_DROP {
        while let Ok(Some(address)) = WAITING.try_with(|waiting| waiting.borrow_mut().pop()) {
            // SAFETY: the list owns this count. The box was part of the one just dropped, so what it borrows is alive.
            drop(unsafe { Rc::from_raw(address.cast::<Boxed<'_>>()) });
        }
    }
}

/// Restores the depth when a level ends, also if one of the host's destructors panics.
struct DropLevel(usize);

impl DropLevel {
    #[inline(always)]
    fn enter(depth: usize) -> DropLevel {
        DropLevel(DROP_DEPTH.replace(depth))
    }
}

impl Drop for DropLevel {
    #[inline(always)]
    fn drop(&mut self) {
        DROP_DEPTH.set(self.0);
        if self.0 == DEEPEST_DROP {
            // After a panic, leak what still waits: it must not be dropped once its render is over.
            let _ = WAITING.try_with(|waiting| waiting.borrow_mut().clear());
        }
    }
}
