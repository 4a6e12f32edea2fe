//! One pass of serde into an arena. The shapes are those of `serde_json`, but keys keep their type and their order.

use serde::ser::{self, Serialize};

use super::build::DictBuilder;
use super::hand_over::{FROZEN, receive};
use crate::limits::too_deeply_nested;
use crate::raw::filling::Filling;
use crate::{Arena, Error, ErrorKind, Limits, Node, Result};

/// A string in a newtype struct of this name needs no escaping.
pub const SAFE_STRING: &str = "$stencast::Safe";
/// With its `arbitrary_precision` and `raw_value` features, which any crate in a build can turn on, `serde_json`
/// passes numbers and raw values as text in structs of these names.
const JSON_NUMBER: &str = "$serde_json::private::Number";
const RAW_JSON: &str = "$serde_json::private::RawValue";

/// Converts `value`, whose lists and maps may be nested `max_nesting` deep.
#[inline]
pub fn serialize<'a, T: Serialize + ?Sized>(value: &T, arena: &'a Arena, max_nesting: usize) -> Result<Node<'a>> {
    // Only the depth has a limit here.
    value.serialize(Serializer { arena, levels_left: max_nesting }).map_err(|error| match error.kind() {
        ErrorKind::Limit => too_deeply_nested(max_nesting),
        _ => error,
    })
}

/// serde's recursion cannot move to a new stack halfway, so `convert` starts on one that is large enough.
#[inline]
pub(crate) fn with_stack_for<T>(max_nesting: usize, convert: impl FnOnce() -> T) -> T {
    /// What converting one level of nested data may take of the stack, in a debug build.
    const STACK_PER_LEVEL: usize = 4 << 10;
    let stack = max_nesting.saturating_mul(STACK_PER_LEVEL).min(1 << 30);
    stacker::maybe_grow(stack, stack, convert)
}

/// It is two words, so that it is passed in machine registers.
#[derive(Clone, Copy)]
struct Serializer<'a> {
    arena: &'a Arena,
    levels_left: usize,
}

impl<'a> Serializer<'a> {
    /// The serializer for the parts of a list or a map.
    #[inline(always)]
    fn inner(self) -> Result<Serializer<'a>> {
        match self.levels_left.checked_sub(1) {
            Some(levels_left) => Ok(Serializer { levels_left, ..self }),
            None => Err(Error::new(ErrorKind::Limit, "a value is nested too deeply")),
        }
    }

    /// `{variant: content}`
    #[inline]
    fn tagged(self, variant: &'static str, content: Node<'a>) -> Node<'a> {
        Node::dict(self.arena.bump.alloc([[Node::str(variant), content]]))
    }

    #[cold]
    fn json(self, text: Node<'a>) -> Result<Node<'a>> {
        let limits = Limits { max_data_nesting: self.levels_left + 1, ..Limits::default() };
        super::json::read(text.as_str().unwrap_or_default(), self.arena, &limits)
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty) => $node:ident,)*) => {$(
        #[inline(always)]
        fn $method(self, value: $type) -> Result<Node<'a>> {
            Ok(Node::$node(value.into()))
        }
    )*};
}

macro_rules! wide_integers {
    ($($method:ident($type:ty),)*) => {$(
        #[inline(always)]
        fn $method(self, value: $type) -> Result<Node<'a>> {
            Ok(i64::try_from(value).map_or_else(|_| self.arena.integer(&value.into()), Node::int))
        }
    )*};
}

impl<'a> ser::Serializer for Serializer<'a> {
    type Ok = Node<'a>;
    type Error = Error;
    type SerializeSeq = Items<'a>;
    type SerializeTuple = Items<'a>;
    type SerializeTupleStruct = Items<'a>;
    type SerializeTupleVariant = Variant<Items<'a>>;
    type SerializeMap = Entries<'a>;
    type SerializeStruct = Fields<'a>;
    type SerializeStructVariant = Variant<Fields<'a>>;

    scalars! {
        serialize_bool(bool) => bool,
        serialize_i8(i8) => int,
        serialize_i16(i16) => int,
        serialize_i32(i32) => int,
        serialize_i64(i64) => int,
        serialize_u8(u8) => int,
        serialize_u16(u16) => int,
        serialize_u32(u32) => int,
        serialize_f64(f64) => float,
    }

    wide_integers! {
        serialize_u64(u64),
        serialize_i128(i128),
        serialize_u128(u128),
    }

    fn serialize_f32(self, value: f32) -> Result<Node<'a>> {
        Ok(Node::from_f32(value))
    }

    fn serialize_char(self, value: char) -> Result<Node<'a>> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<Node<'a>> {
        Ok(self.arena.str(value))
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<Node<'a>> {
        self.collect_seq(value)
    }

    #[inline(always)]
    fn serialize_none(self) -> Result<Node<'a>> {
        Ok(Node::NONE)
    }

    #[inline(always)]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Node<'a>> {
        value.serialize(self)
    }

    #[inline(always)]
    fn serialize_unit(self) -> Result<Node<'a>> {
        Ok(Node::NONE)
    }

    #[inline(always)]
    fn serialize_unit_struct(self, _: &'static str) -> Result<Node<'a>> {
        Ok(Node::NONE)
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<Node<'a>> {
        Ok(Node::str(variant))
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, value: &T) -> Result<Node<'a>> {
        match name {
            SAFE_STRING => Ok(value.serialize(self)?.with_safety(true)),
            FROZEN => receive(self.arena, || value.serialize(self)),
            // This counts as a level, since a type can recurse through newtypes alone.
            _ => value.serialize(self.inner()?),
        }
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<Node<'a>> {
        Ok(self.tagged(variant, value.serialize(self.inner()?)?))
    }

    #[inline(always)]
    fn serialize_seq(self, length: Option<usize>) -> Result<Items<'a>> {
        Ok(Items { inner: self.inner()?, items: self.arena.room(length.unwrap_or(4)) })
    }

    #[inline(always)]
    fn serialize_tuple(self, length: usize) -> Result<Items<'a>> {
        self.serialize_seq(Some(length))
    }

    #[inline(always)]
    fn serialize_tuple_struct(self, _: &'static str, length: usize) -> Result<Items<'a>> {
        self.serialize_seq(Some(length))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        length: usize,
    ) -> Result<Variant<Items<'a>>> {
        Ok(Variant { name, content: self.serialize_seq(Some(length))? })
    }

    #[inline(always)]
    fn serialize_map(self, length: Option<usize>) -> Result<Entries<'a>> {
        Ok(Entries { inner: self.inner()?, dict: DictBuilder::new(self.arena, length.unwrap_or(4)), key: Node::NONE })
    }

    #[inline(always)]
    fn serialize_struct(self, name: &'static str, length: usize) -> Result<Fields<'a>> {
        Ok(Fields {
            inner: self.inner()?,
            entries: self.arena.room(length),
            is_json: name == JSON_NUMBER || name == RAW_JSON,
        })
    }

    fn serialize_struct_variant(
        self,
        type_name: &'static str,
        _: u32,
        name: &'static str,
        length: usize,
    ) -> Result<Variant<Fields<'a>>> {
        Ok(Variant { name, content: self.serialize_struct(type_name, length)? })
    }
}

struct Items<'a> {
    inner: Serializer<'a>,
    items: Filling<'a, Node<'a>>,
}

macro_rules! serializes_items {
    ($($trait:ident::$method:ident),*) => {$(
        impl<'a> ser::$trait for Items<'a> {
            type Ok = Node<'a>;
            type Error = Error;

            #[inline(always)]
            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
                self.items.push(&self.inner.arena.bump, item.serialize(self.inner)?);
                Ok(())
            }

            #[inline(always)]
            fn end(self) -> Result<Node<'a>> {
                Ok(Node::list(self.items.finish()))
            }
        }
    )*};
}

serializes_items!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field
);

struct Entries<'a> {
    inner: Serializer<'a>,
    dict: DictBuilder<'a>,
    key: Node<'a>,
}

impl<'a> ser::SerializeMap for Entries<'a> {
    type Ok = Node<'a>;
    type Error = Error;

    #[inline(always)]
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.key = key.serialize(self.inner)?;
        Ok(())
    }

    #[inline(always)]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.dict.insert(self.key, value.serialize(self.inner)?)
    }

    #[inline(always)]
    fn serialize_entry<K: Serialize + ?Sized, V: Serialize + ?Sized>(&mut self, key: &K, value: &V) -> Result<()> {
        self.dict.insert(key.serialize(self.inner)?, value.serialize(self.inner)?)
    }

    #[inline(always)]
    fn end(self) -> Result<Node<'a>> {
        Ok(self.dict.finish())
    }
}

/// A struct's fields are distinct, and found by their remembered slots, so they need no checks and no index.
struct Fields<'a> {
    inner: Serializer<'a>,
    entries: Filling<'a, [Node<'a>; 2]>,
    /// Whether the struct only wraps JSON text.
    is_json: bool,
}

impl<'a> ser::SerializeStruct for Fields<'a> {
    type Ok = Node<'a>;
    type Error = Error;

    #[inline(always)]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        let value = value.serialize(self.inner)?;
        self.entries.push(&self.inner.arena.bump, [Node::str(key), value]);
        Ok(())
    }

    #[inline(always)]
    fn end(self) -> Result<Node<'a>> {
        match self.entries.finish() {
            [[_, text]] if self.is_json => self.inner.json(*text),
            entries => Ok(Node::dict(entries)),
        }
    }
}

struct Variant<T> {
    name: &'static str,
    content: T,
}

impl<'a> ser::SerializeTupleVariant for Variant<Items<'a>> {
    type Ok = Node<'a>;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        ser::SerializeSeq::serialize_element(&mut self.content, item)
    }

    fn end(self) -> Result<Node<'a>> {
        Ok(self.content.inner.tagged(self.name, ser::SerializeSeq::end(self.content)?))
    }
}

impl<'a> ser::SerializeStructVariant for Variant<Fields<'a>> {
    type Ok = Node<'a>;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        ser::SerializeStruct::serialize_field(&mut self.content, key, value)
    }

    fn end(self) -> Result<Node<'a>> {
        Ok(self.content.inner.tagged(self.name, ser::SerializeStruct::end(self.content)?))
    }
}

impl Node<'_> {
    /// The float with the same digits, so that `0.1f32` prints as `0.1`.
    pub fn from_f32(value: f32) -> Self {
        Node::float(zmij::Buffer::new().format(value).parse().unwrap_or(value.into()))
    }
}
