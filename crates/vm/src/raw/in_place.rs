//! Nodes that read the host's own values where they are.
//!
//! A trait object would make a node 24 bytes, so each kind has a small vtable of its own, whose address fits beside
//! the tag. Every function in a vtable takes the address of a value of the one type that the vtable was made for.
//!
//! The traits' parameter `Via` is only a marker. It lets one type have several views, as an enum's variants need, and
//! lets another crate implement them for the standard collections.

use std::any::TypeId;
use std::hash::{BuildHasher, BuildHasherDefault};

use ahash::AHasher;

use super::node::{Node, PlainTags, tag};
use crate::Object;

/// A host type that templates see as a list.
pub trait Sequence<Via = ()> {
    /// How many items it has.
    fn length(&self) -> usize;

    /// The item at `index`, if there is one.
    fn item(&self, index: usize) -> Option<Node<'_>>;
}

/// A host type that templates see as a dict with fixed keys, such as a struct.
pub trait Record<Via = ()> {
    /// The keys, distinct and in order.
    const KEYS: &'static [&'static str];

    /// The value of `KEYS[index]`, or `None` if this value leaves that key out.
    fn field(&self, index: usize) -> Option<Node<'_>>;
}

/// A host type that templates see as a dict.
pub trait Mapping<Via = ()> {
    /// How many entries it has.
    fn length(&self) -> usize;

    /// The value under `key`, which is a string, an integer or a boolean.
    fn get(&self, key: Node<'_>) -> Option<Node<'_>>;

    /// Gives each key with its value to `visit`, in order.
    fn visit<'a>(&'a self, visit: &mut dyn FnMut(Node<'a>, Node<'a>));
}

/// Reads one part of the host's value. The result's true lifetime is that value's.
type ReadPart = unsafe fn(*const (), usize) -> Option<Node<'static>>;

struct ListTable {
    view: fn() -> TypeId,
    length: unsafe fn(*const ()) -> usize,
    item: ReadPart,
}

struct RecordTable {
    view: fn() -> TypeId,
    keys: &'static [&'static str],
    field: ReadPart,
}

type Visit<'v> = &'v mut dyn FnMut(Node<'static>, Node<'static>);

struct MapTable {
    view: fn() -> TypeId,
    length: unsafe fn(*const ()) -> usize,
    get: unsafe fn(*const (), Node<'_>) -> Option<Node<'static>>,
    visit: unsafe fn(*const (), Visit<'_>),
}

struct ObjectTable {
    widen: unsafe fn(*const ()) -> *const dyn for<'r> Object<'r>,
}

/// Forgets a node's lifetime on its way through a vtable. The wrappers below put it back.
#[inline(always)]
fn erase(node: Node<'_>) -> Node<'static> {
    Node::new(node.tag(), node.head.get() >> 8, node.word)
}

impl<'a> Node<'a> {
    #[inline(always)]
    fn hosted<T, Table>(tag: u8, value: &'a T, table: &'static Table) -> Node<'a> {
        Node::pointing(tag, std::ptr::from_ref(table).expose_provenance() as u64, value)
    }

    /// # Safety
    /// The node was made by `hosted` with a table of this type.
    #[inline(always)]
    unsafe fn table<Table>(&self) -> &'static Table {
        // SAFETY: the caller's promise.
        unsafe { &*std::ptr::with_exposed_provenance(self.extra()) }
    }

    /// A list that is read in place.
    #[inline]
    pub fn sequence<Via, T: Sequence<Via>>(value: &'a T) -> Node<'a> {
        let table = &ListTable {
            view: typeid::of::<(Via, T)>,
            // SAFETY: the table is only ever paired with the address of a live `T`.
            length: |this| unsafe { &*this.cast::<T>() }.length(),
            // SAFETY: as above.
            item: |this, index| unsafe { &*this.cast::<T>() }.item(index).map(erase),
        };
        Node::hosted(tag::HOST_LIST, value, table)
    }

    /// A dict with fixed keys that is read in place.
    #[inline]
    pub fn record<Via, T: Record<Via>>(value: &'a T) -> Node<'a> {
        let table = &RecordTable {
            view: typeid::of::<(Via, T)>,
            keys: T::KEYS,
            // SAFETY: the table is only ever paired with the address of a live `T`.
            field: |this, index| unsafe { &*this.cast::<T>() }.field(index).map(erase),
        };
        Node::hosted(tag::HOST_RECORD, value, table)
    }

    /// A dict that is read in place.
    #[inline]
    pub fn mapping<Via, T: Mapping<Via>>(value: &'a T) -> Node<'a> {
        let table = &MapTable {
            view: typeid::of::<(Via, T)>,
            // SAFETY: the table is only ever paired with the address of a live `T`.
            length: |this| unsafe { &*this.cast::<T>() }.length(),
            // SAFETY: as above.
            get: |this, key| unsafe { &*this.cast::<T>() }.get(key).map(erase),
            // SAFETY: as above.
            visit: |this, visit| unsafe { &*this.cast::<T>() }.visit(&mut |key, value| visit(erase(key), erase(value))),
        };
        Node::hosted(tag::HOST_MAP, value, table)
    }

    /// An object that the host lends.
    #[inline]
    pub fn object<T: for<'r> Object<'r>>(value: &'a T) -> Node<'a> {
        let table = &ObjectTable {
            widen: |this| {
                let object: *const (dyn for<'r> Object<'r> + '_) = this.cast::<T>();
                // SAFETY: only the lifetime of a raw pointer changes, and `object_from_node` narrows it to `'a` again.
                unsafe { std::mem::transmute(object) }
            },
        };
        Node::hosted(tag::HOST_OBJECT, value, table)
    }

    /// What tells a list or a dict that is read in place from all others: its address, and the type of its view, since
    /// a struct starts where its first field does. The table's address will not do: Rust may make several copies of it.
    #[inline]
    pub(super) fn identity_in_place(&self) -> Option<[u64; 2]> {
        // SAFETY: each of these tags is only made with this kind of table.
        let view = unsafe {
            match self.tag() {
                tag::HOST_LIST => self.table::<ListTable>().view,
                tag::HOST_RECORD => self.table::<RecordTable>().view,
                tag::HOST_MAP => self.table::<MapTable>().view,
                _ => return None,
            }
        };
        let hash = BuildHasherDefault::<AHasher>::default().hash_one(view());
        Some([hash << 8 | u64::from(self.tag()), self.word])
    }

    #[inline(always)]
    pub(super) fn as_plain_sequence(&self, plain: &PlainTags) -> Option<HostList<'a>> {
        (self.tag() == plain.sequence.get()).then_some(HostList(*self))
    }

    #[inline(always)]
    pub(super) fn as_plain_record(&self, plain: &PlainTags) -> Option<HostRecord<'a>> {
        (self.tag() == plain.record.get()).then_some(HostRecord(*self))
    }
}

/// # Safety
/// The node's tag is `HOST_OBJECT`.
#[inline]
pub(super) unsafe fn object_from_node<'a>(node: Node<'a>) -> &'a dyn for<'r> Object<'r> {
    // SAFETY: only `Node::object` makes that tag, from an object borrowed for `'a` and the table for its type.
    unsafe { &*(node.table::<ObjectTable>().widen)(node.target()) }
}

/// A borrowed [`Sequence`].
#[derive(Clone, Copy)]
pub struct HostList<'a>(Node<'a>);

impl<'a> HostList<'a> {
    /// # Safety
    /// The node's tag is `HOST_LIST`.
    #[inline(always)]
    pub(super) unsafe fn from_node(node: Node<'a>) -> Self {
        HostList(node)
    }

    /// How many items it has.
    #[inline]
    pub fn length(self) -> usize {
        // SAFETY: `Node::sequence` made the node, from a value borrowed for `'a` and the table for its type.
        unsafe { (self.0.table::<ListTable>().length)(self.0.target()) }
    }

    /// The item at `index`, if there is one.
    #[inline(always)]
    pub fn item(self, index: usize) -> Option<Node<'a>> {
        // SAFETY: as in `length`.
        unsafe { (self.0.table::<ListTable>().item)(self.0.target(), index) }
    }
}

/// A borrowed [`Record`].
#[derive(Clone, Copy)]
pub struct HostRecord<'a>(Node<'a>);

impl<'a> HostRecord<'a> {
    /// # Safety
    /// The node's tag is `HOST_RECORD`.
    #[inline(always)]
    pub(super) unsafe fn from_node(node: Node<'a>) -> Self {
        HostRecord(node)
    }

    /// The keys that its type has.
    #[inline(always)]
    pub fn keys(self) -> &'static [&'static str] {
        // SAFETY: `Node::record` made the node, with this kind of table.
        unsafe { self.0.table::<RecordTable>() }.keys
    }

    /// The value of the key at `index`, unless it is left out.
    #[inline(always)]
    pub fn field(self, index: usize) -> Option<Node<'a>> {
        // SAFETY: `Node::record` made the node, from a value borrowed for `'a` and the table for its type.
        unsafe { (self.0.table::<RecordTable>().field)(self.0.target(), index) }
    }

    /// Records that agree in this have the same keys. It is less than 2^56.
    #[inline(always)]
    pub(crate) fn table_address(self) -> u64 {
        self.0.head.get() >> 8
    }
}

/// A borrowed [`Mapping`].
#[derive(Clone, Copy)]
pub struct HostMap<'a>(Node<'a>);

impl<'a> HostMap<'a> {
    /// # Safety
    /// The node's tag is `HOST_MAP`.
    #[inline(always)]
    pub(super) unsafe fn from_node(node: Node<'a>) -> Self {
        HostMap(node)
    }

    /// How many entries it has.
    pub fn length(self) -> usize {
        // SAFETY: `Node::mapping` made the node, from a value borrowed for `'a` and the table for its type.
        unsafe { (self.0.table::<MapTable>().length)(self.0.target()) }
    }

    /// The value under `key`.
    #[inline]
    pub fn get(self, key: Node<'_>) -> Option<Node<'a>> {
        // SAFETY: as in `length`.
        unsafe { (self.0.table::<MapTable>().get)(self.0.target(), key) }
    }

    /// Gives each key with its value to `visit`, in order.
    pub fn visit(self, mut visit: impl FnMut(Node<'a>, Node<'a>)) {
        // SAFETY: as in `length`.
        unsafe { (self.0.table::<MapTable>().visit)(self.0.target(), &mut |key, value| visit(key, value)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Value;

    struct Empty;

    impl<Via> Sequence<Via> for Empty {
        fn length(&self) -> usize {
            0
        }

        fn item(&self, _: usize) -> Option<Node<'_>> {
            None
        }
    }

    #[test]
    fn identity_goes_by_the_view_and_not_by_the_copy_of_its_table() {
        let list = &Empty;
        let node = Node::sequence::<(), _>(list);
        // SAFETY: `sequence` has just made the node.
        let table = Box::leak(Box::new(ListTable { ..*unsafe { node.table() } }));
        let [first, copy, other_view] =
            [node, Node::hosted(tag::HOST_LIST, list, table), Node::sequence::<u8, _>(list)].map(Value::from);
        assert_eq!(first.identity(), copy.identity());
        assert_ne!(first.identity(), other_view.identity());
    }
}
