//! The variables of a generated template.

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use serde_json::{Value, json};

/// The grammars use these as variables and as keys.
const NAMES: [&str; 5] = ["a", "b", "c", "a_name_too_long_for_a_register", "items"];

const TEXTS: [&str; 8] = [
    "",
    "12",
    "fifteen <bytes>",
    "sixteen <bytes>!",
    "É 'ß' & \"ǆ\"\r\n\t€𝄞",
    "<p>See www.example.com, or <b>not</b>.</p>\n\n",
    "2031-02-28T23:59:00+01:00",
    "%s {0} {{a}} %(a)s",
];

/// A context. The variables `list` and `text` always have those types, so that more templates get far.
pub fn context(choices: &mut Unstructured<'_>) -> Result<Value> {
    let mut context = json!({"list": [3, 1, 2, 1], "text": choices.choose(&TEXTS)?});
    for name in &NAMES[..4] {
        context[name] = value(choices, 3)?;
    }
    Ok(context)
}

fn value(choices: &mut Unstructured<'_>, depth: usize) -> Result<Value> {
    let parts = |choices: &mut Unstructured<'_>| {
        let count = if depth == 0 { 0 } else { choices.int_in_range(0..=NAMES.len())? };
        (0..count).map(|_| value(choices, depth - 1)).collect::<Result<Vec<_>>>()
    };
    Ok(match choices.int_in_range(0..=9u8)? {
        0 => Value::Null,
        1 => choices.arbitrary::<bool>()?.into(),
        2 => choices.arbitrary::<i8>()?.into(),
        3 => choices.arbitrary::<i64>()?.into(),
        4 => choices.arbitrary::<u64>()?.into(),
        5 => choices.arbitrary::<f64>()?.into(),
        6 => choices.choose(&TEXTS)?.repeat(*choices.choose(&[1, 1, 2, 100])?).into(),
        7 => {
            let length = choices.int_in_range(0..=20)?.min(choices.len());
            String::from_utf8_lossy(choices.bytes(length)?).into()
        }
        8 => parts(choices)?.into(),
        _ => NAMES.into_iter().zip(parts(choices)?).collect(),
    })
}
