//! A 16-byte value that owns nothing: a scalar, a short string, or a reference.
//!
//! The low byte of `head` is a tag, which says what the other fifteen bytes are:
//!
//! | tag | rest of `head` | `word` |
//! | --- | --- | --- |
//! | `NONE`, `BOOL`, `INT`, `FLOAT` | zero | the scalar |
//! | `UNDEFINED` | why it is undefined | `&Name`, or zero |
//! | `BIG`, `BIG_UNSIGNED` | length | address of little-endian bytes |
//! | `BIG_UNSIGNED` | zero | the integer itself |
//! | `LIST`, `DICT` | length | address of nodes, or of pairs of nodes |
//! | `INDEXED_DICT` | zero | `&Indexed` |
//! | `HOST_*` | address of a vtable | address of the host's value |
//! | `SMALL` + length | the text, padded with zeros | more of it |
//! | `STR` | length | address of the text |
//!
//! A string of up to 15 bytes is always `SMALL`, so two words decide whether it equals another.

use std::cell::Cell;
use std::marker::PhantomData;
use std::num::NonZeroU64;

use num_bigint::{BigInt, Sign};

use super::in_place::{HostList, HostMap, HostRecord};
use crate::Object;
use crate::value::{Indexed, Name};

pub(super) mod tag {
    pub const NONE: u8 = 1;
    pub const BOOL: u8 = 2;
    pub const INT: u8 = 3;
    pub const FLOAT: u8 = 4;
    pub const UNDEFINED: u8 = 5;
    pub const BIG: u8 = 6;
    pub const BIG_UNSIGNED: u8 = 7;
    pub const LIST: u8 = 8;
    pub const HOST_LIST: u8 = 9;
    pub const DICT: u8 = 10;
    pub const INDEXED_DICT: u8 = 11;
    pub const HOST_RECORD: u8 = 12;
    pub const HOST_MAP: u8 = 13;
    pub const HOST_OBJECT: u8 = 14;
    /// No value has this tag.
    pub const NEVER: u8 = 15;
    /// Set in the tag of a string that needs no escaping.
    pub const SAFE: u8 = 0x10;
    pub const SMALL: u8 = 0x20;
    pub const STR: u8 = 0x40;
    /// Set in the tag of a `Value` that owns a count; never in a node's.
    pub const COUNTED: u8 = 0x80;
}

/// The longest string that fits in a node.
pub(crate) const SMALL_CAPACITY: usize = 15;

/// Data that is borrowed for `'a`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Node<'a> {
    pub(super) head: NonZeroU64,
    pub(super) word: u64,
    /// Not `Send`, since it may refer to any of the host's types.
    borrow: PhantomData<*const &'a ()>,
}

/// What a [`Node`] holds. A short string is borrowed from the node itself, for `'n`.
#[allow(missing_docs, reason = "the names say it all")]
pub enum Shape<'n, 'a> {
    Undefined,
    None,
    Bool(bool),
    Int(i64),
    Big(Big<'a>),
    Float(f64),
    Str(&'n str),
    List(&'a [Node<'a>]),
    /// Keys with their values.
    Dict(&'a [[Node<'a>; 2]]),
    HostList(HostList<'a>),
    HostRecord(HostRecord<'a>),
    HostMap(HostMap<'a>),
    Object(&'a dyn for<'r> Object<'r>),
}

/// An integer that does not fit in an `i64`.
#[derive(Clone, Copy)]
pub struct Big<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) signed: bool,
    /// The integer itself, where there are no `bytes`.
    pub(crate) word: u64,
}

impl Big<'_> {
    /// Its value.
    pub fn get(self) -> BigInt {
        if self.bytes.is_empty() {
            self.word.into()
        } else if self.signed {
            BigInt::from_signed_bytes_le(self.bytes)
        } else {
            BigInt::from_bytes_le(Sign::Plus, self.bytes)
        }
    }

    /// Its sign, without the work of `get`.
    pub fn is_negative(self) -> bool {
        self.signed && self.bytes.last().is_some_and(|highest| highest & 0x80 != 0)
    }

    /// How many bytes it takes, which is what work on it is charged by.
    pub fn size(self) -> usize {
        self.bytes.len().max(size_of::<u64>())
    }
}

/// The tags of the host's containers that may be read without asking whether the render has changed them. After the
/// first change they match nothing, so templates that change nothing pay nothing.
pub(crate) struct PlainTags {
    pub(super) list: Cell<u8>,
    pub(super) dict: Cell<u8>,
    pub(super) sequence: Cell<u8>,
    pub(super) record: Cell<u8>,
    /// The tag of undefined values, if they are false rather than an error.
    pub(super) undefined: u8,
}

impl PlainTags {
    #[inline(always)]
    pub(crate) fn unedited(strict: bool) -> PlainTags {
        let [list, dict, sequence, record] = [tag::LIST, tag::DICT, tag::HOST_LIST, tag::HOST_RECORD].map(Cell::new);
        PlainTags { list, dict, sequence, record, undefined: if strict { tag::NEVER } else { tag::UNDEFINED } }
    }

    pub(crate) fn mark_edited(&self) {
        [&self.list, &self.dict, &self.sequence, &self.record].into_iter().for_each(|plain| plain.set(tag::NEVER));
    }

    #[inline(always)]
    pub(crate) fn is_edited(&self) -> bool {
        self.list.get() == tag::NEVER
    }
}

impl<'a> Node<'a> {
    /// `none`
    pub const NONE: Node<'static> = Node::new(tag::NONE, 0, 0);

    /// `extra` must fit in 56 bits, and with `word` must be what the table above says for `tag`.
    #[inline(always)]
    pub(super) const fn new(tag: u8, extra: u64, word: u64) -> Node<'a> {
        debug_assert!(extra >> 56 == 0);
        let head = NonZeroU64::new(extra << 8 | tag as u64).expect("tags are not zero");
        Node { head, word, borrow: PhantomData }
    }

    #[inline(always)]
    pub(super) fn pointing<T>(tag: u8, extra: u64, target: *const T) -> Node<'a> {
        Node::new(tag, extra, target.expose_provenance() as u64)
    }

    #[inline(always)]
    pub(super) fn tag(&self) -> u8 {
        self.head.get() as u8
    }

    #[inline(always)]
    pub(super) fn extra(&self) -> usize {
        (self.head.get() >> 8) as usize
    }

    #[inline(always)]
    pub(super) fn target<T>(&self) -> *const T {
        std::ptr::with_exposed_provenance(self.word as usize)
    }

    /// A boolean.
    #[inline(always)]
    pub const fn bool(value: bool) -> Node<'a> {
        Node::new(tag::BOOL, 0, value as u64)
    }

    /// An integer.
    #[inline(always)]
    pub const fn int(value: i64) -> Node<'a> {
        Node::new(tag::INT, 0, value as u64)
    }

    /// A float.
    #[inline(always)]
    pub const fn float(value: f64) -> Node<'a> {
        Node::new(tag::FLOAT, 0, value.to_bits())
    }

    /// An integer.
    #[inline]
    pub fn u64(value: u64) -> Node<'a> {
        i64::try_from(value).map_or_else(|_| Node::new(tag::BIG_UNSIGNED, 0, value), Node::int)
    }

    /// An integer, read in place if it is large.
    #[inline]
    pub fn u128(value: &'a u128) -> Node<'a> {
        i64::try_from(*value).map_or_else(|_| Node::pointing(tag::BIG_UNSIGNED, 16, value), Node::int)
    }

    /// An integer, read in place if it is large.
    #[inline]
    pub fn i128(value: &'a i128) -> Node<'a> {
        i64::try_from(*value).map_or_else(|_| Node::pointing(tag::BIG, 16, value), Node::int)
    }

    /// An integer too large for an `i64`, in two's complement.
    pub(crate) fn big(bytes: &'a [u8]) -> Node<'a> {
        Node::pointing(tag::BIG, bytes.len() as u64, bytes.as_ptr())
    }

    /// A string.
    #[inline(always)]
    pub fn str(text: &'a str) -> Node<'a> {
        Node::small(text).unwrap_or_else(|| Node::pointing(tag::STR, text.len() as u64, text.as_ptr()))
    }

    /// A string that is short enough to need no borrowing.
    #[inline(always)]
    pub fn small(text: &str) -> Option<Node<'static>> {
        let bytes = text.as_bytes();
        let length = bytes.len();
        // Two overlapping loads cover any length in a class, with no loop and no call.
        let (first, rest) = if length > SMALL_CAPACITY {
            return None;
        } else if let (Some(first), Some(last)) = (bytes.first_chunk::<8>(), bytes.last_chunk::<8>()) {
            (u64::from_le_bytes(*first) & (u64::MAX >> 8), u64::from_le_bytes(*last) >> (8 * (15 - length)))
        } else if let (Some(first), Some(last)) = (bytes.first_chunk::<4>(), bytes.last_chunk::<4>()) {
            (u64::from(u32::from_le_bytes(*first)) | u64::from(u32::from_le_bytes(*last)) << (8 * (length - 4)), 0)
        } else if length > 0 {
            let placed = |at: usize| u64::from(bytes[at]) << (8 * at);
            (placed(0) | placed(length / 2) | placed(length - 1), 0)
        } else {
            (0, 0)
        };
        Some(Node::new(tag::SMALL | length as u8, first, rest))
    }

    /// A list. Its address is its identity, so an empty one needs an address of its own too.
    #[inline(always)]
    pub(crate) fn list(items: &'a [Node<'a>]) -> Node<'a> {
        Node::pointing(tag::LIST, items.len() as u64, items.as_ptr())
    }

    /// A dict whose keys are distinct scalars and strings, none of them marked safe.
    #[inline(always)]
    pub(crate) fn dict(entries: &'a [[Node<'a>; 2]]) -> Node<'a> {
        Node::pointing(tag::DICT, entries.len() as u64, entries.as_ptr())
    }

    pub(crate) fn indexed_dict(dict: &'a Indexed<'a>) -> Node<'a> {
        Node::pointing(tag::INDEXED_DICT, 0, dict)
    }

    /// An undefined value; `why` is the caller's to interpret.
    #[inline(always)]
    pub(crate) fn undefined(why: u16, name: Option<&'a Name>) -> Node<'a> {
        Node::pointing(tag::UNDEFINED, why.into(), name.map_or(std::ptr::null(), std::ptr::from_ref))
    }

    /// Marks a string as needing no escaping, or as needing it. Anything else stays as it is.
    #[inline(always)]
    pub fn with_safety(self, safe: bool) -> Node<'a> {
        if !self.is_str() {
            return self;
        }
        let tag = self.tag() & !tag::SAFE | if safe { tag::SAFE } else { 0 };
        Node::new(tag, self.head.get() >> 8, self.word)
    }

    /// Whether it is a string that needs no escaping.
    #[inline(always)]
    pub fn is_safe(&self) -> bool {
        self.tag() & tag::SAFE != 0
    }

    #[inline(always)]
    pub(crate) fn is_str(&self) -> bool {
        self.tag() & (tag::SMALL | tag::STR) != 0
    }

    #[inline(always)]
    pub(crate) fn is_small_str(&self) -> bool {
        self.tag() & tag::SMALL != 0
    }

    /// Its sixteen bytes. Nodes that agree in them are the same value.
    #[inline(always)]
    pub(crate) fn words(&self) -> [u64; 2] {
        [self.head.get(), self.word]
    }

    /// As `words`, whether a string is safe or not.
    #[inline(always)]
    pub(crate) fn text_identity(&self) -> [u64; 2] {
        [self.head.get() & !u64::from(tag::SAFE), self.word]
    }

    /// The text, if it is a string.
    #[inline(always)]
    pub fn as_str(&self) -> Option<&str> {
        if self.is_small_str() {
            // SAFETY: `small` put this many bytes of a `str` right after the tag, and the layout is `repr(C)`.
            Some(unsafe { text(std::ptr::from_ref(self).cast::<u8>().add(1), usize::from(self.tag() & 15)) })
        } else {
            self.as_long_str()
        }
    }

    /// The text, if it is a borrowed string.
    #[inline(always)]
    pub(crate) fn as_long_str(&self) -> Option<&'a str> {
        // SAFETY: only `str` makes this tag, from a `&'a str`.
        (self.tag() & !tag::SAFE == tag::STR).then(|| unsafe { text(self.target(), self.extra()) })
    }

    #[inline(always)]
    pub(crate) fn as_plain_list(&self, plain: &PlainTags) -> Option<&'a [Node<'a>]> {
        // SAFETY: the tag is `LIST`, which only `list` makes, from this slice; no node has the tag `NEVER`.
        (self.tag() == plain.list.get()).then(|| unsafe { std::slice::from_raw_parts(self.target(), self.extra()) })
    }

    #[inline(always)]
    pub(crate) fn as_plain_dict(&self, plain: &PlainTags) -> Option<&'a [[Node<'a>; 2]]> {
        // SAFETY: the tag is `DICT`, which only `dict` makes, from this slice; no node has the tag `NEVER`.
        (self.tag() == plain.dict.get()).then(|| unsafe { std::slice::from_raw_parts(self.target(), self.extra()) })
    }

    #[inline(always)]
    pub(crate) fn as_indexed_dict(&self) -> Option<&'a Indexed<'a>> {
        // SAFETY: only `indexed_dict` makes this tag, from this reference.
        (self.tag() == tag::INDEXED_DICT).then(|| unsafe { &*self.target() })
    }

    #[inline(always)]
    pub(crate) fn as_undefined(&self) -> Option<(u16, Option<&'a Name>)> {
        // SAFETY: only `undefined` makes this tag, from this optional reference.
        (self.tag() == tag::UNDEFINED).then(|| (self.extra() as u16, unsafe { self.target::<Name>().as_ref() }))
    }

    /// What it holds.
    #[inline(always)]
    pub fn shape(&self) -> Shape<'_, 'a> {
        // SAFETY: each arm undoes the one constructor that makes its tag, whose argument was borrowed for `'a`.
        unsafe {
            match self.tag() {
                tag::NONE => Shape::None,
                tag::BOOL => Shape::Bool(self.word != 0),
                tag::INT => Shape::Int(self.word as i64),
                tag::FLOAT => Shape::Float(f64::from_bits(self.word)),
                tag::BIG | tag::BIG_UNSIGNED => Shape::Big(Big {
                    // Without a length, the word is no address.
                    bytes: if self.extra() == 0 {
                        &[]
                    } else {
                        std::slice::from_raw_parts(self.target(), self.extra())
                    },
                    signed: self.tag() == tag::BIG,
                    word: self.word,
                }),
                tag::LIST => Shape::List(std::slice::from_raw_parts(self.target(), self.extra())),
                tag::DICT => Shape::Dict(std::slice::from_raw_parts(self.target(), self.extra())),
                tag::INDEXED_DICT => Shape::Dict((*self.target::<Indexed<'a>>()).entries),
                tag::HOST_LIST => Shape::HostList(HostList::from_node(*self)),
                tag::HOST_RECORD => Shape::HostRecord(HostRecord::from_node(*self)),
                tag::HOST_MAP => Shape::HostMap(HostMap::from_node(*self)),
                tag::HOST_OBJECT => Shape::Object(super::in_place::object_from_node(*self)),
                _ => self.as_str().map_or(Shape::Undefined, Shape::Str),
            }
        }
    }
}

/// # Safety
/// The bytes are UTF-8, and stay valid and unchanged for `'t`.
#[inline(always)]
unsafe fn text<'t>(start: *const u8, length: usize) -> &'t str {
    // SAFETY: the caller's promise.
    let bytes = unsafe { std::slice::from_raw_parts(start, length) };
    debug_assert!(length > SMALL_CAPACITY || std::str::from_utf8(bytes).is_ok());
    // SAFETY: the caller's promise.
    unsafe { std::str::from_utf8_unchecked(bytes) }
}
