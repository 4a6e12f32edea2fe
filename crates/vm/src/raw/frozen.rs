//! Nodes together with the memory that they borrow.

use std::any::Any;
use std::cell::RefCell;
use std::sync::Arc;

use bumpalo::Bump;

use super::node::Node;
use crate::{Object, Result, Value};

/// Memory for nodes, freed all at once.
#[derive(Default)]
pub struct Arena {
    pub(crate) bump: Bump,
    kept: RefCell<Vec<Frozen>>,
}

impl Arena {
    /// Lends out `frozen` for as long as the arena lives.
    pub fn keep(&self, frozen: Frozen) -> Node<'_> {
        let node = frozen.node;
        self.kept.borrow_mut().push(frozen);
        node
    }

    /// Frees the nodes, and keeps the largest chunk of memory for the next ones.
    #[inline]
    pub(crate) fn reset(&mut self) {
        self.bump.reset();
        self.kept.get_mut().clear();
    }
}

/// An arena that is never touched again until it is dropped.
struct Sealed(Arena);

/// The host can put values within values to any depth, and each keeps the next.
impl Drop for Sealed {
    fn drop(&mut self) {
        crate::state::with_stack(|| self.0.kept.get_mut().clear());
    }
}

// SAFETY: nothing reaches the arena through a shared `Sealed`.
unsafe impl Sync for Sealed {}

/// Data that never changes, is cheap to clone, and can be shared between renders and threads.
#[derive(Clone)]
pub struct Frozen {
    /// Not truly `'static`: it borrows from `owner`, so it is only handed out for as long as that is kept.
    node: Node<'static>,
    owner: Option<Arc<dyn Any + Send + Sync>>,
}

// SAFETY: the node refers only to unchanging plain data, or to objects that are `Send + Sync`: see the constructors.
unsafe impl Send for Frozen {}
// SAFETY: as above.
unsafe impl Sync for Frozen {}

impl Frozen {
    /// Keeps what `build` makes. That may refer to the arena, to static data and to other `Frozen` values, and must
    /// not refer to any other host value, since those need not be `Sync`. This is why it is private to the crate.
    pub(crate) fn build(build: impl for<'a> FnOnce(&'a Arena) -> Result<Node<'a>>) -> Result<Frozen> {
        let arena = Arena::default();
        let node = build(&arena)?;
        let node = Node::new(node.tag(), node.head.get() >> 8, node.word);
        let borrows = arena.bump.allocated_bytes() > 0 || !arena.kept.borrow().is_empty();
        Ok(Frozen { node, owner: borrows.then(|| Arc::new(Sealed(arena)) as _) })
    }

    /// An object that every render can use.
    pub fn object<T: for<'r> Object<'r> + Send + Sync + 'static>(object: T) -> Frozen {
        let owner = Arc::new(object);
        // SAFETY: the object does not move, and lives as long as `owner`.
        Frozen { node: Node::object(unsafe { &*Arc::as_ptr(&owner) }), owner: Some(owner) }
    }

    /// A string.
    pub fn str(text: &str) -> Frozen {
        if let Some(node) = Node::small(text) {
            return Frozen { node, owner: None };
        }
        let owner = Arc::new(text.to_owned());
        // SAFETY: the text does not move or change, and lives as long as `owner`.
        Frozen { node: Node::str(unsafe { &*std::ptr::from_ref(owner.as_str()) }), owner: Some(owner) }
    }

    /// The data.
    #[inline(always)]
    pub fn node(&self) -> &Node<'_> {
        &self.node
    }

    /// The data, as a value.
    #[inline(always)]
    pub fn value<'r>(&'r self) -> &'r Value<'r> {
        &Value::from_nodes(std::slice::from_ref(self.node()))[0]
    }

    /// The part that `pick` finds in the data, sharing its memory. `pick` is bound as in `build`.
    pub(crate) fn part(&self, pick: impl for<'a> FnOnce(Node<'a>) -> Option<Node<'a>>) -> Option<Frozen> {
        Some(Frozen { node: pick(self.node)?, owner: self.owner.clone() })
    }
}
