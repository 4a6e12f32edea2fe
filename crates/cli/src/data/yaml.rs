//! YAML 1.2, with merge keys.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_saphyr::options::NonFiniteFloatPolicy;
use serde_saphyr::{Location, Options, Spanned, UserMessageFormatter};
use stencast::{Limits, Value};

use super::merge::map_of;
use super::mistake::Mistake;

/// The reader recurses with large frames, so it gets less than the limit on other data.
const DEEPEST: usize = 64;
/// About what one value costs while it is read.
const BYTES_FOR_EACH_NODE: usize = 256;

pub fn read(text: &str, limits: Limits) -> Result<Value, Mistake> {
    let document: Spanned<Node> = serde_saphyr::from_str_with_options(text, options(limits)).map_err(describe)?;
    match document.value {
        // A file with nothing but comments has no variables.
        Node::Scalar(none) if none == Value::default() => Ok(Value::from_iter([] as [(&str, Value); 0])),
        _ => convert(document, text),
    }
}

fn options(limits: Limits) -> Options {
    // The default budget refuses honest files of a few megabytes. What aliases expand to keeps its default bound.
    let nodes = limits.max_memory / BYTES_FOR_EACH_NODE;
    serde_saphyr::options! {
        // The country `no`, the key `on` and the postcode `01234` stay as they were written.
        strict_booleans: true,
        leading_zero_numbers_as_strings: true,
        // Otherwise `!Ref name` would silently become `name`.
        reject_unsupported_tags: true,
        non_finite_float_policy: NonFiniteFloatPolicy::PassThrough,
        with_snippet: false,
        budget: serde_saphyr::budget! {
            // Each level counts once more for its `Spanned`.
            max_depth: 2 * DEEPEST + 1,
            max_nodes: nodes,
            max_events: 2 * nodes,
            max_aliases: nodes,
            max_anchors: nodes,
            max_merge_keys: nodes,
            max_total_scalar_bytes: limits.max_memory / 4,
            enforce_alias_anchor_ratio: false,
        },
    }
}

fn describe(error: serde_saphyr::Error) -> Mistake {
    let (message, place) = (error.render_with_formatter(&UserMessageFormatter), error.location().map(line_and_column));
    let suffix = place.map(|(line, column)| format!(" at line {line}, column {column}")).unwrap_or_default();
    Mistake { message: message.strip_suffix(&suffix).unwrap_or(&message).to_owned(), place }
}

fn line_and_column(location: Location) -> (u64, u64) {
    (location.line(), location.column())
}

fn convert(node: Spanned<Node>, text: &str) -> Result<Value, Mistake> {
    let place = Some(line_and_column(node.defined));
    let mistake = |error: stencast::Error| Mistake { message: error.message().to_owned(), place };
    match node.value {
        Node::Scalar(value) => Ok(value),
        // The reader rounds an integer of more than 128 bits to a float, so that is read again from the text.
        Node::Float(number) => match spelling(node.defined, text).filter(|spelling| is_long_integer(spelling)) {
            Some(digits) => Value::from_json(digits.trim_start_matches('+')).map_err(mistake),
            None => Ok(number.into()),
        },
        Node::List(items) => items.into_iter().map(|item| convert(item, text)).collect(),
        Node::Map(entries) => {
            let written = entries.len();
            let entries = entries.into_iter().map(|(key, value)| Ok((convert(key, text)?, convert(value, text)?)));
            let map = map_of(entries.collect::<Result<_, _>>()?).map_err(mistake)?;
            if map.entries().count() < written {
                let message = "two keys of this map are the same to a template, as 1, 1.0 and true are".to_owned();
                return Err(Mistake { message, place });
            }
            Ok(map)
        }
    }
}

fn spelling(location: Location, text: &str) -> Option<&str> {
    let start = usize::try_from(location.span().byte_offset()?).ok()?;
    text.get(start..)?.get(..usize::try_from(location.span().byte_len()?).ok()?)
}

fn is_long_integer(spelling: &str) -> bool {
    spelling.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit())
        && spelling.parse::<i128>().is_err()
}

/// A value whose parts know their places.
enum Node {
    Scalar(Value),
    Float(f64),
    List(Vec<Spanned<Node>>),
    Map(Vec<(Spanned<Node>, Spanned<Node>)>),
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Node, D::Error> {
        deserializer.deserialize_any(NodeVisitor)
    }
}

struct NodeVisitor;

macro_rules! scalars {
    ($($method:ident($type:ty)),*) => {$(
        fn $method<E>(self, scalar: $type) -> Result<Node, E> {
            Ok(Node::Scalar(scalar.into()))
        }
    )*};
}

impl<'de> Visitor<'de> for NodeVisitor {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a scalar, a list or a map")
    }

    scalars!(visit_bool(bool), visit_i64(i64), visit_i128(i128), visit_u64(u64), visit_u128(u128), visit_str(&str));

    fn visit_f64<E>(self, number: f64) -> Result<Node, E> {
        Ok(Node::Float(number))
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(Node::Scalar(Value::default()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Node::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect::<Result<_, _>>().map(Node::Map)
    }
}
