//! Filters that choose between values.

use stencast_vm::{Args, Result, State, Value, ops};

use crate::django::convert::{empty, may_be_number, string};
use crate::django::translate::gettext;
use crate::python::number::try_float;

pub fn default<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, fallback], []) = args.bind(["", ""], [])?;
    Ok(if ops::is_true(state, value)? { value } else { fallback }.clone())
}

pub fn default_if_none<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value, fallback], []) = args.bind(["", ""], [])?;
    Ok(if value.is_none() { fallback } else { value }.clone())
}

pub fn yesno<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], [choices]) = args.bind([""], [""])?;
    let choices = match choices.filter(|choices| !choices.is_none()) {
        Some(choices) => string(state, choices)?.into(),
        None => gettext(state, None, "yes,no,maybe"),
    };
    let mut words = choices.split(',');
    let (Some(yes), Some(no)) = (words.next(), words.next()) else { return Ok(value.clone()) };
    Ok(Value::from(match (words.next(), words.next()) {
        (Some(maybe), None) if value.is_none() => maybe,
        _ if ops::is_true(state, value)? => yes,
        _ => no,
    }))
}

pub fn pluralize<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], [suffixes]) = args.bind([""], [""])?;
    let suffixes = suffixes.map_or(Ok("s"), |suffixes| string(state, suffixes))?;
    let (singular, plural) = suffixes.split_once(',').unwrap_or(("", suffixes));
    if plural.contains(',') {
        return Ok(empty());
    }
    let is_one = match may_be_number(value) {
        true => try_float(state, value)?.map(|number| number == 1.0),
        false => ops::try_length(state, value)?.map(|length| length == 1),
    };
    Ok(is_one.map_or("", |is_one| if is_one { singular } else { plural }).into())
}
