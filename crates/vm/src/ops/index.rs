//! `value[key]` and `value[start:stop:step]`

use super::character_offset;

use crate::{Error, Range, Result, State, UndefinedMode, Value, View};

/// Python's `value[key]`, with `None` wherever that raises a `LookupError` or a `TypeError`.
pub fn item<'r>(state: &State<'r>, value: &Value<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
    let index = key.as_int().or(key.as_bool().map(i64::from));
    let from_start =
        |length: u64| index.and_then(|index| u64::try_from(index).ok().or(length.checked_add_signed(index)));
    let position = |length: usize| from_start(length as u64).and_then(|index| usize::try_from(index).ok());
    Ok(match value.view() {
        View::Dict(dict) => match dict.get(state, key) {
            Err(error) if error.kind() == crate::ErrorKind::Runtime => None,
            found => found?,
        },
        View::List(list) => position(list.length(state)).and_then(|index| list.get(state, index)),
        View::Tuple(items) => position(items.len()).and_then(|index| items.get(index).cloned()),
        View::Range(range) => from_start(range.length()).and_then(|index| range.get(index)).map(Value::from),
        View::Str(text) => {
            let Some(index) = index else { return Ok(None) };
            let found = character_offset(state, value, index)?.and_then(|offset| text[offset..].chars().next());
            found.map(|character| Value::from(character).with_safety(value.is_safe()))
        }
        View::Undefined => Some(chain(state, value)?),
        View::Object(object) => object.item(state, key)?,
        _ => None,
    })
}

/// What a part of an undefined value is.
fn chain<'r>(state: &State<'r>, undefined: &Value<'r>) -> Result<Value<'r>> {
    match undefined.undefined_mode(state) {
        Some(UndefinedMode::Chainable | UndefinedMode::Unprintable) => Ok(undefined.clone()),
        _ => Err(undefined.undefined_error()),
    }
}

/// `value[start:stop:step]`, where a bound that is left out is `none`.
pub fn slice<'r>(state: &State<'r>, value: &Value<'r>, bounds: [&Value<'r>; 3]) -> Result<Value<'r>> {
    let pick = |indices: Range| (0..).map_while(move |at| indices.get(at)).map(|index| index as usize);
    let refusal = || Error::runtime(format!("a value of type {} cannot be sliced", value.type_name()));
    match value.view() {
        View::Str(text) => slice_str(state, value, text, bounds),
        View::List(list) => {
            let indices = indices(list.length(state) as u64, bounds)?;
            state.reserve_items(indices.length() as usize)?;
            Value::build_list(|items| {
                items.reserve(indices.length() as usize);
                items.extend(pick(indices).filter_map(|index| list.get(state, index)));
                Ok(())
            })
        }
        View::Tuple(items) => {
            let indices = indices(items.len() as u64, bounds)?;
            state.reserve_items(indices.length() as usize)?;
            Ok(Value::tuple(pick(indices).map(|index| items[index].clone())))
        }
        View::Range(range) => {
            let indices = indices(range.length(), bounds)?;
            let at = |index: i64| index.checked_mul(range.step)?.checked_add(range.start);
            let sliced = || {
                Some(Range {
                    start: at(indices.start)?,
                    stop: at(indices.stop)?,
                    step: range.step.checked_mul(indices.step)?,
                })
            };
            sliced().map(Value::from).ok_or_else(|| Error::runtime("the range's bounds do not fit in 64 bits"))
        }
        View::Undefined => chain(state, value),
        View::Object(object) if let Some(length) = object.length(state)? => {
            let indices = indices(length as u64, bounds)?;
            state.reserve(indices.length() as usize)?;
            object.pick(indices).ok_or_else(refusal)
        }
        _ => Err(refusal()),
    }
}

fn slice_str<'r>(state: &State<'r>, value: &Value<'r>, text: &str, bounds: [&Value<'r>; 3]) -> Result<Value<'r>> {
    let [start, stop, step] = [bound(bounds[0])?, bound(bounds[1])?, bound(bounds[2])?];
    if step.unwrap_or(1) == 1 {
        let offset = |index: i64| {
            let beyond = if index < 0 { 0 } else { text.len() };
            character_offset(state, value, index).map(|offset| offset.unwrap_or(beyond))
        };
        let part = text.get(offset(start.unwrap_or(0))?..stop.map_or(Ok(text.len()), offset)?).unwrap_or_default();
        state.charge_bytes(part.len())?;
        return Ok(value.substring(part));
    }
    state.reserve(text.len())?;
    let length = text.chars().count();
    let indices = indices(length as u64, bounds)?;
    let (count, stride) =
        (indices.length() as usize, usize::try_from(indices.step.unsigned_abs()).unwrap_or(usize::MAX));
    let picked: String = if indices.step > 0 {
        text.chars().skip(indices.start as usize).step_by(stride).take(count).collect()
    } else {
        text.chars().rev().skip((length as i64 - 1 - indices.start) as usize).step_by(stride).take(count).collect()
    };
    Ok(Value::from(picked).with_safety(value.is_safe()))
}

fn bound(value: &Value<'_>) -> Result<Option<i64>> {
    Ok(Some(match value.view() {
        View::None => return Ok(None),
        View::Bool(value) => value.into(),
        View::Int(value) => value,
        View::Big(value) if value.is_negative() => -i64::MAX,
        View::Big(_) => i64::MAX,
        _ => return Err(Error::runtime(format!("a slice cannot have a bound of type {}", value.type_name()))),
    }))
}

/// The indices that a slice picks from a sequence of this length.
fn indices(length: u64, bounds: [&Value<'_>; 3]) -> Result<Range> {
    let length = i64::try_from(length).map_err(|_| Error::runtime("the range is too long"))?;
    let step = bound(bounds[2])?.unwrap_or(1);
    let (first, last) = match step {
        0 => return Err(Error::runtime("a slice cannot have a step of zero")),
        1.. => (0, length),
        _ => (length - 1, -1),
    };
    let place = |index: i64| (if index < 0 { index + length } else { index }).clamp(first.min(last), first.max(last));
    Ok(Range { start: bound(bounds[0])?.map_or(first, place), stop: bound(bounds[1])?.map_or(last, place), step })
}
