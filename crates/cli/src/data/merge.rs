//! One layer of data over another.

use serde::{Serialize, Serializer};
use stencast::{Result, Value, ValueKind};

/// Maps merge key by key, and anything else is replaced. A key keeps the place at which it first stood.
///
/// The readers bound the nesting of data, and so this recursion.
pub fn merge(earlier: &Value, later: &Value) -> Result<Value> {
    if earlier.kind() != ValueKind::Map || later.kind() != ValueKind::Map {
        return Ok(later.clone());
    }
    let mut entries: Vec<_> = earlier.entries().collect();
    for (key, value) in later.entries() {
        let merged = merge(&earlier.get(key.clone()).unwrap_or_default(), &value)?;
        entries.push((key, merged));
    }
    map_of(entries)
}

/// A map whose keys need not be strings. Of equal keys, the first keeps its place and the last gives the value.
pub fn map_of(entries: Vec<(Value, Value)>) -> Result<Value> {
    Value::from_serialize(Entries(entries))
}

struct Entries(Vec<(Value, Value)>);

impl Serialize for Entries {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}
