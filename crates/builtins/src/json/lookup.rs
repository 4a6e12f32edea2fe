//! `x.name` and `x[key]`.

use stencast_syntax::suggest::closest;
use stencast_vm::{Args, Error, ErrorKind, Result, State, Value, View, ops};

use super::arguments::exactly;
use super::value::{Json, Number, describe, quote};
use super::writer::text;
use crate::Catalog;

pub const INTRINSICS: Catalog = &[("lookup", lookup), ("lookup_or_null", lookup_or_null)];

fn lookup<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [target, key] = exactly(args)?;
    match find(state, target, key)? {
        Some(found) => Ok(found),
        None => Err(miss(state, target, key)?),
    }
}

fn lookup_or_null<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [target, key] = exactly(args)?;
    Ok(find(state, target, key)?.unwrap_or_default())
}

pub fn find<'r>(state: &State<'r>, target: &Value<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
    Ok(match (Json::of(target), Json::of(key)) {
        (Json::Object(object), Json::String(_)) => object.get(state, key)?,
        (Json::Object(object), Json::Number(index)) => {
            let position = index.to_integer().ok().and_then(|index| usize::try_from(index).ok());
            let mut members = object.iter(state)?;
            position.and_then(|position| members.nth(position)).map(|[_, value]| value)
        }
        (Json::Array(array), Json::Number(index)) => {
            position(index, array.length(state)).and_then(|position| array.get(state, position))
        }
        (Json::String(_), Json::Number(index)) if let Ok(index) = index.to_integer() => {
            ops::item(state, target, &index.into())?.map(|character| character.with_safety(false))
        }
        (Json::Version(version), Json::String(name)) => version.part(name).map(Value::from),
        (Json::Opaque, _) => match (target.view(), key.as_str()) {
            (View::Object(object), Some(name)) => object.attribute(state, name)?,
            (View::Object(object), None) => object.item(state, key)?,
            _ => None,
        },
        _ => None,
    })
}

/// A negative index counts from the end.
fn position(index: Number, length: usize) -> Option<usize> {
    let index = index.to_integer().ok()?;
    let distance = usize::try_from(index.unsigned_abs()).ok()?;
    if index < 0 { length.checked_sub(distance) } else { Some(distance) }
}

#[cold]
fn miss<'r>(state: &State<'r>, target: &Value<'r>, key: &Value<'r>) -> Result<Error> {
    const MOST_CANDIDATES: usize = 1000;
    let what = match Json::of(key) {
        Json::String(name) => format!("member {}", quote(name)),
        Json::Number(_) => format!("index {}", text(state, key)?.as_str().unwrap_or_default()),
        _ => format!("index that is {}", describe(key)),
    };
    let keys: Vec<Value> = match target.as_dict() {
        Some(object) => object.iter(state)?.take(MOST_CANDIDATES).map(|[key, _]| key).collect(),
        None => Vec::new(),
    };
    let help = match key.as_str().and_then(|name| closest(name, keys.iter().filter_map(Value::as_str))) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "write `?.` or `?[` to get null instead".into(),
    };
    Ok(Error::new(ErrorKind::Undefined, format!("{} has no {what}", describe(target))).with_help(help))
}
