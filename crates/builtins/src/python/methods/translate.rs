//! Replacing characters by a table of their codes.

use stencast_vm::{Args, Dict, Error, Result, State, Table, Value, View, ops};

use crate::python::argument::{character, character_code, integer, string, wrong_type};
use crate::python::text::push;

pub(super) fn translate<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver, table], []) = args.bind(["", ""], [])?;
    let text = string(receiver)?;
    let has_no_items = matches!(
        table.view(),
        View::None | View::Bool(_) | View::Int(_) | View::Big(_) | View::Float(_) | View::DictView(..)
    );
    if has_no_items && !text.is_empty() {
        return Err(wrong_type("a dict", table));
    }
    state.reserve(text.len())?;
    let translated = Value::build_str(|out| {
        for original in text.chars() {
            state.charge(1)?;
            match ops::item(state, table, &code(original))? {
                None => out.push(original),
                Some(found) if found.is_none() => {}
                Some(found) if found.is_str() => push(state, string(&found)?, out)?,
                Some(found) => out.push(character_code(&found)?),
            }
        }
        Ok(())
    });
    Ok(translated?.with_safety(receiver.is_safe()))
}

/// `maketrans(dict)` and `maketrans(old, new, removed)`
pub(super) fn make_table<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([_, old], [new, removed]) = args.bind(["", ""], ["", ""])?;
    let Some(new) = new else { return table_from_dict(state, old.as_dict().ok_or_else(|| wrong_type("a dict", old))?) };
    let (old, new, removed) = (string(old)?, string(new)?, removed.map_or(Ok(""), string)?);
    state.charge(old.len() + new.len() + removed.len())?;
    if old.chars().count() != new.chars().count() {
        return Err(Error::runtime("the two strings of `maketrans` differ in length"));
    }
    let mut table = Table::default();
    let replacements = old.chars().zip(new.chars().map(code));
    for (original, replacement) in replacements.chain(removed.chars().map(|original| (original, Value::none()))) {
        table.insert(state, code(original), replacement)?;
    }
    Ok(table.into())
}

fn table_from_dict<'r>(state: &State<'r>, dict: Dict<'_, 'r>) -> Result<Value<'r>> {
    let mut table = Table::default();
    for [key, replacement] in dict.iter(state)? {
        let key = if key.is_str() { code(character(&key)?) } else { integer(&key).map(|_| key)? };
        table.insert(state, key, replacement)?;
    }
    Ok(table.into())
}

fn code<'r>(character: char) -> Value<'r> {
    i64::from(u32::from(character)).into()
}
