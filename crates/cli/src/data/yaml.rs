//! YAML 1.2, with merge keys.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_saphyr::budget::BudgetBreach;
use serde_saphyr::options::{MergeKeyPolicy, NonFiniteFloatPolicy};
use serde_saphyr::{Location, Options, Spanned, UserMessageFormatter};
use stencast::{Limits, Value, ValueKind};

use super::merge::map_of;
use super::mistake::Mistake;

/// The reader recurses with large frames, so it gets less than the limit on other data.
const DEEPEST: usize = 128;
/// How many values, and starts and ends of lists and maps, all aliases together may stand for.
const MOST_FROM_ALIASES: usize = 250_000;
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
    // The default budget refuses honest files of a few megabytes.
    let nodes = limits.max_memory / BYTES_FOR_EACH_NODE;
    serde_saphyr::options! {
        // The country `no`, the key `on` and the postcode `01234` stay as they were written.
        strict_booleans: true,
        leading_zero_numbers_as_strings: true,
        // Otherwise `!Ref name` would silently become `name`.
        reject_unsupported_tags: true,
        non_finite_float_policy: NonFiniteFloatPolicy::PassThrough,
        // The reader would put merged keys last.
        merge_keys: MergeKeyPolicy::AsOrdinary,
        alias_limits: serde_saphyr::alias_limits! { max_total_replayed_events: MOST_FROM_ALIASES },
        with_snippet: false,
        budget: serde_saphyr::budget! {
            max_depth: DEEPEST,
            max_nodes: nodes,
            max_events: 2 * nodes,
            max_aliases: nodes,
            max_anchors: nodes,
            max_total_scalar_bytes: limits.max_memory / 4,
            enforce_alias_anchor_ratio: false,
        },
    }
}

fn describe(error: serde_saphyr::Error) -> Mistake {
    let place = error.location().map(line_and_column);
    let message = match (error.budget_breach(), error.original_error()) {
        (Some(BudgetBreach::Depth { .. }), _) => format!("it is nested more than {DEEPEST} deep"),
        (Some(_), _) => "it is too large for `max_memory`, or an anchored part has over a million values".to_owned(),
        (_, serde_saphyr::Error::AliasReplayLimitExceeded { .. }) => {
            format!("it is too large: its aliases stand for more than {MOST_FROM_ALIASES} values")
        }
        _ => error.render_with_formatter(&UserMessageFormatter),
    };
    let suffix = place.map(|(line, column)| format!(" at line {line}, column {column}")).unwrap_or_default();
    Mistake { message: message.strip_suffix(&suffix).unwrap_or(&message).to_owned(), place }
}

fn line_and_column(location: Location) -> (u64, u64) {
    (location.line(), location.column())
}

fn mistake_at(location: Location, message: &str) -> Mistake {
    Mistake { message: message.to_owned(), place: Some(line_and_column(location)) }
}

fn convert(Spanned { value, defined, .. }: Spanned<Node>, text: &str) -> Result<Value, Mistake> {
    match value {
        Node::Scalar(value) => Ok(value),
        Node::Float(number) => convert_float(number, defined, text),
        Node::List(items) => items.into_iter().map(|item| convert(item, text)).collect(),
        Node::Map(entries) => convert_map(entries, defined, text),
    }
}

fn convert_float(number: f64, at: Location, text: &str) -> Result<Value, Mistake> {
    match spelling(at, text) {
        // The reader rounds an integer of more than 128 bits to a float, so that is read again from the text.
        Some(digits) if is_long_integer(digits) && !has_tag("!!float", at, text) => {
            Value::from_json(digits.trim_start_matches('+')).map_err(|_| mistake_at(at, "the integer is too large"))
        }
        // A hash such as `12e3456` must not silently become infinity.
        Some(digits) if number.is_infinite() && digits.contains(|digit: char| digit.is_ascii_digit()) => {
            Err(mistake_at(at, "the float is too large; if it is text, put it in quotes"))
        }
        _ => Ok(number.into()),
    }
}

/// What `<<` merges comes first, and gives way to the map's own keys. Of several merged maps, the first wins.
fn convert_map(entries: Vec<(Spanned<Node>, Spanned<Node>)>, at: Location, text: &str) -> Result<Value, Mistake> {
    let (mut own, mut layers) = (Vec::new(), Vec::new());
    for (key, value) in entries {
        let (key_at, value) = (key.defined, convert(value, text)?);
        if spelling(key_at, text) != Some("<<") || has_tag("!!str", key_at, text) {
            own.push((convert(key, text)?, value));
            continue;
        }
        layers = if value.kind() == ValueKind::List { value.items().collect() } else { vec![value] };
        if layers.iter().any(|layer| layer.kind() != ValueKind::Map) {
            return Err(mistake_at(key_at, "`<<` must be given a map, or a list of maps"));
        }
    }
    let build = |entries| map_of(entries).map_err(|error| mistake_at(at, error.message()));
    let (written, own) = (own.len(), build(own)?);
    if own.entries().count() < written {
        return Err(mistake_at(at, "two keys of this map are the same to a template, as 1, 1.0 and true are"));
    }
    if layers.is_empty() {
        Ok(own)
    } else {
        build(layers.iter().rev().chain([&own]).flat_map(Value::entries).collect())
    }
}

fn spelling(location: Location, text: &str) -> Option<&str> {
    let start = usize::try_from(location.span().byte_offset()?).ok()?;
    text.get(start..)?.get(..usize::try_from(location.span().byte_len()?).ok()?)
}

/// The reader applies a tag, but does not say that there was one.
fn has_tag(tag: &str, location: Location, text: &str) -> bool {
    let before = location.span().byte_offset().and_then(|start| text.get(..usize::try_from(start).ok()?));
    before.is_some_and(|before| before.trim_end_matches(' ').ends_with(tag))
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
