//! Filters that count, take, regroup or join the items of a sequence.

use stencast_vm::ops::{self, Arithmetic, Comparison};
use stencast_vm::{Args, DictPart, Error, HtmlSpelling, Iter, Iteration, List, Result, State, Value, View};

use crate::Catalog;
use crate::jinja::arguments::{dict, given, integer, only_input, wrong_type};
use crate::jinja::attribute_path::AttributePath;
use crate::jinja::generator::generator;
use crate::python::text::push;

pub const FILTERS: Catalog = &[
    ("batch", batch),
    ("count", length),
    ("first", first),
    ("items", items),
    ("join", join),
    ("last", last),
    ("length", length),
    ("list", list),
    ("random", random),
    ("reverse", reverse),
    ("slice", slice),
    ("sum", sum),
];

fn length<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(ops::length(state, only_input(args)?)?.into())
}

fn list<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(only_input(args)?.to_vec(state)?.into())
}

fn items<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let input = only_input(args)?.clone();
    Ok(generator(move |state| {
        let mut pairs =
            if input.is_undefined() { None } else { Some(dict(&input)?.part(DictPart::Items).iter(state)?) };
        Ok(move |state: &State<'r>| pairs.as_mut().map_or(Ok(None), |pairs| pairs.next(state)))
    }))
}

fn first<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let item = only_input(args)?.iter(state)?.next(state)?;
    Ok(item.unwrap_or_else(|| Value::undefined("No first item, sequence was empty.")))
}

fn last<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let input = only_input(args)?;
    let Some(sequence) = reversible(state, input)? else {
        return Err(wrong_type("a sequence that can be read from its end", input).with_help("apply `list` first"));
    };
    let item = ops::item(state, &sequence, &Value::from(-1i64))?;
    Ok(item.unwrap_or_else(|| Value::undefined("No last item, sequence was empty.")))
}

/// The items of `value` in something that can be indexed, if Python's `reversed` accepts it.
fn reversible<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Option<Value<'r>>> {
    Ok(match value.view() {
        View::Str(_) | View::List(_) | View::Tuple(_) | View::Range(_) => Some(value.clone()),
        View::Undefined | View::Dict(_) | View::DictView(..) => Some(value.to_vec(state)?.into()),
        View::Object(object) if object.length(state)?.is_some() => match object.iteration(state)? {
            Iteration::Over(items) => Some(items.to_vec(state)?.into()),
            _ => None,
        },
        _ => None,
    })
}

fn reverse<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let input = only_input(args)?;
    if input.is_str() {
        return ops::slice(state, input, [&Value::none(), &Value::none(), &Value::from(-1i64)]);
    }
    let Some(sequence) = reversible(state, input)? else {
        let mut items = input.to_vec(state)?;
        items.reverse();
        return Ok(items.into());
    };
    let length = ops::length(state, &sequence)?;
    let (input, mut indices) = (input.clone(), (0..length).rev());
    Ok(Value::lazy(move |state| {
        if let View::Dict(dict) | View::DictView(_, dict) = input.view() {
            dict.reject_if_resized(state, length)?;
        }
        indices.next().map_or(Ok(None), |index| ops::item(state, &sequence, &index.into()))
    }))
}

fn random<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let input = only_input(args)?;
    match ops::length(state, input)? {
        0 => Ok(Value::undefined("No random item, sequence was empty.")),
        length => ops::item(state, input, &fastrand::usize(..length).into())?
            .ok_or_else(|| wrong_type("a sequence that can be indexed", input)),
    }
}

fn sum<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [attribute, start]) = args.bind([""], ["attribute", "start"])?;
    let (mut items, path) = (input.iter(state)?, AttributePath::new(state, attribute)?);
    let mut total = start.cloned().unwrap_or(0i64.into());
    if total.is_str() {
        return Err(Error::runtime("strings cannot be summed").with_help("use `join`"));
    }
    while let Some(item) = items.next(state)? {
        total = ops::arithmetic(state, Arithmetic::Add, &total, &path.follow(state, &item)?)?;
    }
    Ok(total)
}

fn join<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [separator, attribute]) = args.bind([""], ["d", "attribute"])?;
    if let (Some(list), Some(separator), None) = (input.as_list(), separator.map_or(Some(""), plain_text), attribute)
        && let Some(joined) = join_plain(state, list, separator)?
    {
        return Ok(joined);
    }
    let separator = separator.cloned().unwrap_or_else(|| "".into());
    separator.reject_if_strict(state)?;
    let (items, path) = (input.iter(state)?, AttributePath::new(state, attribute)?);
    let plain = |part: &Value<'r>, out: &mut String| ops::write_str(state, part, out);
    let escaped = |part: &Value<'r>, out: &mut String| ops::write_escaped(state, part, &HtmlSpelling::DECIMAL, out);
    if state.autoescape() && separator.is_safe() {
        let escaped_text = |part: &Value<'r>, out: &mut String| escaped(&ops::to_str(state, part)?, out);
        return Ok(write_joined(state, items, &path, &separator, escaped_text)?.with_safety(true));
    }
    if !state.autoescape() || ops::is_html(state, &separator) {
        return write_joined(state, items, &path, &separator, plain);
    }
    // One safe part makes the whole safe, so all must be seen before the first is written.
    let mut parts = items.into_vec(state)?;
    for part in &mut parts {
        *part = path.follow(state, part)?;
    }
    let is_safe = parts.iter().any(|part| ops::is_html(state, part));
    let write = |part: &Value<'r>, out: &mut String| if is_safe { escaped(part, out) } else { plain(part, out) };
    let parts = Value::from(parts).iter(state)?;
    Ok(write_joined(state, parts, &AttributePath::Whole, &separator, write)?.with_safety(is_safe))
}

fn plain_text<'v>(value: &'v Value<'_>) -> Option<&'v str> {
    value.as_str().filter(|_| !value.is_safe())
}

/// The usual `join`, in which nothing is escaped: `None` unless each item is an integer or a string that is not safe.
fn join_plain<'r>(state: &State<'r>, list: List<'_, 'r>, separator: &str) -> Result<Option<Value<'r>>> {
    let mut is_plain = true;
    let joined = Value::build_str(|out| {
        for (index, item) in list.iter(state)?.enumerate() {
            is_plain = plain_text(&item).is_some() || item.as_int().is_some();
            if !is_plain {
                break;
            }
            if index > 0 {
                push(state, separator, out)?;
            }
            ops::write_str(state, &item, out)?;
        }
        Ok(())
    })?;
    Ok(is_plain.then_some(joined))
}

fn write_joined<'r>(
    state: &State<'r>,
    mut items: Iter<'r>,
    path: &AttributePath<'r>,
    separator: &Value<'r>,
    write: impl Fn(&Value<'r>, &mut String) -> Result<()>,
) -> Result<Value<'r>> {
    let separator = ops::to_str(state, separator)?;
    Value::build_str(|out| {
        let mut is_first = true;
        while let Some(item) = items.next(state)? {
            if !std::mem::take(&mut is_first) {
                write(&separator, out)?;
            }
            write(&path.follow(state, &item)?, out)?;
        }
        Ok(())
    })
}

/// Swaps the items of the list `kept`. A lazy sequence keeps its input's items in one, since it may be among them
/// itself, and only a cycle through a changed list is freed.
fn exchange<'r>(state: &State<'r>, kept: &Value<'r>, items: Vec<Value<'r>>) -> Result<Vec<Value<'r>>> {
    kept.as_list().ok_or_else(|| wrong_type("a list", kept))?.edit(state, |kept| std::mem::replace(kept, items))
}

/// Rows of `linecount` items. That may be any value: a row is full when its length equals it.
fn batch<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input, size], [filler]) = args.bind(["", "linecount"], ["fill_with"])?;
    let (input, size, filler) = (input.clone(), size.clone(), given(filler).cloned());
    Ok(generator(move |state| {
        let (mut items, next_row) = (input.iter(state)?, Value::from(Vec::new()));
        Ok(move |state: &State<'r>| {
            let mut row = exchange(state, &next_row, Vec::new())?;
            while let Some(item) = items.next(state)? {
                if ops::equals(state, &row.len().into(), &size)? {
                    exchange(state, &next_row, vec![item])?;
                    return Ok(Some(row.into()));
                }
                state.check_memory(size_of_val(row.as_slice()))?;
                row.push(item);
            }
            (!row.is_empty()).then(|| fill_row(state, row, &size, filler.as_ref())).transpose()
        })
    }))
}

fn fill_row<'r>(
    state: &State<'r>,
    row: Vec<Value<'r>>,
    size: &Value<'r>,
    filler: Option<&Value<'r>>,
) -> Result<Value<'r>> {
    let (length, row) = (Value::from(row.len()), Value::from(row));
    let Some(filler) = filler else { return Ok(row) };
    if !ops::compare(state, Comparison::Less, &length, size)? {
        return Ok(row);
    }
    let missing = ops::arithmetic(state, Arithmetic::Subtract, size, &length)?;
    let filling = ops::arithmetic(state, Arithmetic::Multiply, &vec![filler.clone()].into(), &missing)?;
    ops::arithmetic(state, Arithmetic::Add, &row, &filling)
}

/// `slices` columns, of which the first ones take what is left over.
fn slice<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input, count], [filler]) = args.bind(["", "slices"], ["fill_with"])?;
    let (input, count, filler) = (input.clone(), count.clone(), given(filler).cloned());
    Ok(generator(move |state| {
        let items = input.to_vec(state)?;
        let (length, kept) = (items.len(), Value::from(Vec::new()));
        exchange(state, &kept, items)?;
        let mut items = kept.iter(state)?;
        let count = match integer(&count)? {
            0 => return Err(Error::runtime("a sequence cannot be cut into zero slices")),
            count => usize::try_from(count).unwrap_or(0),
        };
        let mut columns = 0..count;
        Ok(move |state: &State<'r>| {
            let Some(index) = columns.next() else { return Ok(None) };
            let is_long = index < length % count;
            let mut column = Vec::new();
            for _ in 0..length / count + usize::from(is_long) {
                column.extend(items.next(state)?);
            }
            column.extend(filler.clone().filter(|_| !is_long));
            Ok(Some(column.into()))
        })
    }))
}
