//! `-D key=text` and `-D key:=json`

use stencast::{Limits, Value};

/// An object with just that one variable, to merge over the files.
pub fn parse(definition: &str) -> Result<Value, String> {
    let (key, text) = definition.split_once('=').ok_or("expected KEY=TEXT or KEY:=JSON")?;
    let (key, is_json) = key.strip_suffix(':').map_or((key, false), |key| (key, true));
    let parts: Vec<_> = key.split('.').collect();
    if parts.contains(&"") {
        return Err("the key, or a part of it between dots, is empty".to_owned());
    }
    let limits = Limits::default();
    let nesting_left = limits.max_data_nesting.checked_sub(parts.len());
    let nesting_left = nesting_left.ok_or(format!("the key has more than {} parts", limits.max_data_nesting))?;
    let value = if is_json {
        let value = Value::from_json_within(text, limits.max_data_nesting(nesting_left));
        value.map_err(|error| format!("{}; for text, write `=` in place of `:=`", error.message()))?
    } else {
        text.into()
    };
    Ok(parts.into_iter().rfold(value, |inner, part| Value::from_iter([(part, inner)])))
}
