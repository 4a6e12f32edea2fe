//! From a [`Value`] to the host's own types.

use serde::de::value::{self, MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, Deserializer, Error as _, IntoDeserializer, Visitor};
use stencast_vm::Shape;

use super::value::nested;
use crate::{Error, Result, Value, ValueKind};

impl Value {
    /// Converts it to any type that is [`Deserialize`](serde::Deserialize). An undefined value counts as none.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Offer {
    ///     percent: u8,
    ///     code: Option<String>,
    /// }
    ///
    /// let rule = stencast::Environment::new().compile_expression("{'percent': 10 if vip else 0}")?;
    /// let offer: Offer = rule.evaluate(stencast::context! { vip => true })?.deserialize_into()?;
    /// assert_eq!((offer.percent, offer.code), (10, None));
    /// # Ok::<(), stencast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// It does not have the shape of `T`, or `T` asks for an object or for an integer of more than 128 bits. The
    /// message starts with the path to the part that is wrong.
    pub fn deserialize_into<T: DeserializeOwned>(&self) -> Result<T> {
        serde_path_to_error::deserialize(Reader(self.clone())).map_err(|cause| Error::new(cause.to_string()))
    }
}

struct Reader(Value);

impl Reader {
    fn entries<'de>(&self) -> MapDeserializer<'de, impl Iterator<Item = (Reader, Reader)>, value::Error> {
        MapDeserializer::new(self.0.entries().map(|(key, value)| (Reader(key), Reader(value))))
    }
}

impl IntoDeserializer<'_> for Reader {
    type Deserializer = Reader;

    fn into_deserializer(self) -> Reader {
        self
    }
}

impl<'de> Deserializer<'de> for Reader {
    type Error = value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, value::Error> {
        nested(|| match self.0.shape() {
            Shape::Undefined | Shape::None => visitor.visit_unit(),
            Shape::Bool(value) => visitor.visit_bool(value),
            Shape::Int(value) => visitor.visit_i64(value),
            Shape::Big(value) => match value.get() {
                value if let Ok(value) = u64::try_from(&value) => visitor.visit_u64(value),
                value if let Ok(value) = i128::try_from(&value) => visitor.visit_i128(value),
                value if let Ok(value) = u128::try_from(&value) => visitor.visit_u128(value),
                _ => Err(value::Error::custom("an integer does not fit in 128 bits")),
            },
            Shape::Float(value) => visitor.visit_f64(value),
            Shape::Str(text) => visitor.visit_str(text),
            Shape::List(_) => SeqDeserializer::new(self.0.items().map(Reader)).deserialize_any(visitor),
            Shape::Dict(_) => self.entries().deserialize_any(visitor),
            _ => Err(value::Error::custom("an object cannot be deserialized")),
        })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, value::Error> {
        match self.0.kind() {
            ValueKind::Undefined | ValueKind::None => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, value::Error> {
        visitor.visit_newtype_struct(self)
    }

    /// A variant is its name, or a map from its name to its content.
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, value::Error> {
        match self.0.shape() {
            Shape::Str(name) => visitor.visit_enum(name.into_deserializer()),
            Shape::Dict([_]) => nested(|| visitor.visit_enum(MapAccessDeserializer::new(self.entries()))),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, value::Error> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct map struct identifier
    }
}
