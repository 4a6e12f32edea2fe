//! Filters that compare items with each other. All of them ignore case unless they are told not to.

use stencast_vm::ops::{self, Comparison};
use stencast_vm::{Args, Error, Result, State, Table, Value, View};

use crate::Catalog;
use crate::jinja::arguments::{dict, flag, given, integer};
use crate::jinja::attribute_path::AttributePath;
use crate::jinja::generator::generator;
use crate::python::sort::sort_by_keys;
use crate::python::text::{charge_case_change, lower, make_room};

pub const FILTERS: Catalog = &[
    ("dictsort", dictsort),
    ("groupby", groupby),
    ("max", |state, args| extreme(state, args, Comparison::Greater)),
    ("min", |state, args| extreme(state, args, Comparison::Less)),
    ("sort", sort),
    ("unique", unique),
];

/// What `value` is compared by.
fn comparable<'r>(state: &State<'r>, value: Value<'r>, case_sensitive: bool) -> Result<Value<'r>> {
    match value.as_str() {
        Some(text) if !case_sensitive && text.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) => {
            state.charge_bytes(text.len()).map(|()| value.clone().with_safety(false))
        }
        Some(text) if !case_sensitive => Value::build_str(|out| {
            make_room(state, text.len(), out)?;
            charge_case_change(state, text)?;
            lower(text, out);
            Ok(())
        }),
        _ => Ok(value),
    }
}

/// Each of `items` after its key.
fn with_keys<'r>(
    state: &State<'r>,
    items: Vec<Value<'r>>,
    key: impl Fn(&Value<'r>) -> Result<Value<'r>>,
) -> Result<Vec<(Value<'r>, Value<'r>)>> {
    state.reserve_items(items.len().saturating_mul(3))?;
    state.charge(items.len())?;
    items.into_iter().map(|item| Ok((key(&item)?, item))).collect()
}

/// Python's `sorted`, whose `reverse` must be an integer or a boolean.
fn sorted<'r>(
    state: &State<'r>,
    mut pairs: Vec<(Value<'r>, Value<'r>)>,
    reverse: Option<&Value<'r>>,
) -> Result<Value<'r>> {
    sort_by_keys(state, &mut pairs, reverse.map_or(Ok(0), integer)? != 0)?;
    Value::build_list(|items| {
        items.extend(pairs.into_iter().map(|(_, item)| item));
        Ok(())
    })
}

fn dictsort<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [case_sensitive, by, reverse]) = args.bind([""], ["case_sensitive", "by", "reverse"])?;
    let side = match by.map_or(Some("key"), Value::as_str) {
        Some("key") => 0,
        Some("value") => 1,
        _ => {
            by.map_or(Ok(()), |by| by.reject_if_strict(state))?;
            return Err(Error::runtime("a dict can only be sorted by `key` or by `value`"));
        }
    };
    let (dict, case_sensitive) = (dict(input)?, flag(state, case_sensitive)?);
    state.reserve_items(dict.length(state).saturating_mul(3))?;
    let mut pairs = Vec::with_capacity(dict.length(state));
    for entry in dict.iter(state)? {
        state.charge(1)?;
        pairs.push((comparable(state, entry[side].clone(), case_sensitive)?, Value::pair(entry)));
    }
    sorted(state, pairs, reverse)
}

fn sort<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [reverse, case_sensitive, attribute]) =
        args.bind([""], ["reverse", "case_sensitive", "attribute"])?;
    let case_sensitive = flag(state, case_sensitive)?;
    let part =
        |path: &AttributePath<'r>, item: &Value<'r>| comparable(state, path.follow(state, item)?, case_sensitive);
    let items = input.to_vec(state)?;
    if let Some(attributes) = attribute.and_then(Value::as_str).filter(|attributes| attributes.contains(',')) {
        state.reserve_items(attributes.len().saturating_mul(2))?;
        let paths = attributes.split(',').map(|attribute| AttributePath::new(state, Some(&attribute.into())));
        let paths = paths.collect::<Result<Vec<_>>>()?;
        let key = |item: &Value<'r>| {
            state.charge(paths.len())?;
            Ok(Value::tuple(paths.iter().map(|path| part(path, item)).collect::<Result<Vec<_>>>()?))
        };
        return sorted(state, with_keys(state, items, key)?, reverse);
    }
    let path = AttributePath::new(state, attribute)?;
    let mut pairs = with_keys(state, items, |item| part(&path, item))?;
    // Jinja2 wraps each key in a list, which lets equal keys that have no order, such as `none`, stand side by side.
    if !pairs.iter().all(|(key, _)| matches!(key.view(), View::Str(_) | View::Int(_) | View::Float(_))) {
        for (key, _) in &mut pairs {
            state.charge(1)?;
            *key = Value::tuple([key.clone()]);
        }
    }
    sorted(state, pairs, reverse)
}

fn groupby<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input, attribute], [default, case_sensitive]) =
        args.bind(["", "attribute"], ["default", "case_sensitive"])?;
    let (path, case_sensitive) = (AttributePath::new(state, Some(attribute))?, flag(state, case_sensitive)?);
    let grouper = |item: &Value<'r>| path.follow_or(state, item, given(default));
    let mut pairs = with_keys(state, input.to_vec(state)?, |item| comparable(state, grouper(item)?, case_sensitive))?;
    sort_by_keys(state, &mut pairs, false)?;

    let (mut pairs, mut groups) = (pairs.into_iter().peekable(), Vec::new());
    while let Some((key, first)) = pairs.next() {
        state.charge(1)?;
        let (name, mut members) = (grouper(&first)?, vec![first]);
        while let Some((next_key, _)) = pairs.peek()
            && ops::same_or_equal(state, &key, next_key)?
        {
            members.extend(pairs.next().map(|(_, item)| item));
        }
        groups.push(Value::named_tuple(&["grouper", "list"], [name, members.into()]));
    }
    Ok(groups.into())
}

/// The first item that no other `beats`.
fn extreme<'r>(state: &State<'r>, args: Args<'_, 'r>, beats: Comparison) -> Result<Value<'r>> {
    let ([input], [case_sensitive, attribute]) = args.bind([""], ["case_sensitive", "attribute"])?;
    let mut items = input.iter(state)?;
    let Some(mut best) = items.next(state)? else {
        return Ok(Value::undefined("No aggregated item, sequence was empty."));
    };
    let (path, case_sensitive) = (AttributePath::new(state, attribute)?, flag(state, case_sensitive)?);
    let key_of = |item: &Value<'r>| comparable(state, path.follow(state, item)?, case_sensitive);
    let mut best_key = key_of(&best)?;
    while let Some(item) = items.next(state)? {
        let key = key_of(&item)?;
        if ops::compare(state, beats, &key, &best_key)? {
            (best, best_key) = (item, key);
        }
    }
    Ok(best)
}

fn unique<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [case_sensitive, attribute]) = args.bind([""], ["case_sensitive", "attribute"])?;
    let (input, case_sensitive, attribute) = (input.clone(), case_sensitive.cloned(), attribute.cloned());
    Ok(generator(move |state| {
        let (path, case_sensitive) =
            (AttributePath::new(state, attribute.as_ref())?, flag(state, case_sensitive.as_ref())?);
        // The keys are kept in a value, so that they count towards the render's memory.
        let (mut items, seen) = (input.iter(state)?, Value::from(Table::default()));
        Ok(move |state: &State<'r>| {
            while let Some(item) = items.next(state)? {
                let key = comparable(state, path.follow(state, &item)?, case_sensitive)?;
                if dict(&seen)?.edit(state, |seen| seen.insert(state, key, Value::none()))?.is_none() {
                    return Ok(Some(item));
                }
            }
            Ok(None)
        })
    }))
}
