//! Reading and writing attributes.

use stencast_compiler::operand::{Join, Reg, Srcs};

use super::window::{Values, Window, is_plain_str, join_values};
use crate::value::{Heap, Name, Why};
use crate::{HtmlSpelling, Result, State, Value, View, ops};

/// `object.name` or `object["name"]`, where the site's remembered slot has missed.
#[inline(never)]
pub(super) fn member<'r>(state: &State<'r>, object: &Value<'r>, name: &'r Name) -> Result<Value<'r>> {
    if let Some(found) = name.find(state, object) {
        return Ok(found);
    }
    let lookup = if name.is_item { state.language.item } else { state.language.attribute };
    Ok(lookup(state, object, name.key.value())?
        .unwrap_or_else(|| Value::undefined_at(Why::member_of(object), Some(name))))
}

/// The same, if finding it needs neither an object's code nor the language's.
#[inline(never)]
pub(super) fn known_member<'r>(state: &State<'r>, object: &Value<'r>, name: &'r Name) -> Option<Value<'r>> {
    name.find(state, object)
}

/// `object[key]`
#[inline(never)]
pub(super) fn item<'r>(state: &State<'r>, object: &Value<'r>, key: &Value<'r>) -> Result<Value<'r>> {
    let found = match (object.as_list(), key.as_int().and_then(|index| isize::try_from(index).ok())) {
        (Some(list), Some(index)) => {
            let position = usize::try_from(index).ok().or_else(|| list.length(state).checked_add_signed(index));
            position.and_then(|at| list.get(state, at))
        }
        _ => None,
    };
    found.map_or_else(|| ops::get_item(state, object, key), Ok)
}

/// `object.name = value`
#[inline(never)]
pub(super) fn set_member<'r>(state: &State<'r>, object: &Value<'r>, name: &'r Name, value: Value<'r>) -> Result<()> {
    match (object.boxed(), object.view()) {
        (Some(boxed), _) if let Heap::Namespace(namespace) = &boxed.heap => {
            if value.may_hold_values() {
                state.suspect(object);
            }
            let replaced = namespace.0.borrow_mut().insert(state, name.key.value().clone(), value)?;
            if replaced.is_none() {
                boxed.recharge();
            }
            Ok(())
        }
        (_, View::Object(object)) => object.set_attribute(state, name.key.value(), value),
        _ => Err(ops::not_a_namespace(object.type_name())),
    }
}

impl<'r> Window<'_, 'r> {
    #[inline]
    pub(super) fn release(&mut self, first: Reg) -> Result<()> {
        let dead = &mut self.registers[first.index()..];
        dead.iter_mut().filter(|dead| dead.is_counted()).for_each(|dead| *dead = Value::none());
        self.state.charge(dead.len() / 32)
    }

    #[inline(never)]
    pub(super) fn accumulate(&mut self, join: Join, object: Reg, name: &'r Name, parts: Srcs) -> Result<()> {
        let (state, object) = (self.state, self.reg(object).clone());
        let mut values = self.values(parts);
        // Dead temporaries may still refer to the old value, and would make it look shared.
        if let Some(first) = self.template.program.sources(parts).first().and_then(|first| first.as_reg()) {
            self.release(first)?;
        }
        let sum = if grow_in_place(state, join, &object, name, &mut values)? {
            values.swap_remove(0)
        } else {
            join_values(state, join, values.iter())?
        };
        set_member(state, &object, name, sum)
    }
}

/// Appends the other values to the first, if only the namespace refers to that and no template could tell.
fn grow_in_place<'r>(
    state: &State<'r>,
    join: Join,
    object: &Value<'r>,
    name: &Name,
    values: &mut Values<'r>,
) -> Result<bool> {
    let (Some(Heap::Namespace(namespace)), [first, rest @ ..]) = (object.heap(), &mut values[..]) else {
        return Ok(false);
    };
    // Only strings and numbers, since the text of anything else could show the namespace while it is being changed.
    let is_flat =
        |value: &Value<'r>| value.is_str() || join != Join::Sum && !value.is_counted() && value.as_int().is_some();
    let appends = match first.view() {
        View::List(_) => join == Join::Sum && rest.iter().all(|part| part.as_list().is_some()),
        View::Str(_) if first.is_safe() || join == Join::Concat => rest.iter().all(is_flat),
        View::Str(_) => rest.iter().all(|part| is_flat(part) && (is_plain_str(part) || !part.is_str())),
        _ => false,
    };
    let mut table = namespace.0.borrow_mut();
    match table.find_str(*name.key.node()).and_then(|at| table.value_at_mut(at)) {
        Some(slot) if appends && first.owners() == 2 && slot.words() == first.words() => *slot = Value::none(),
        _ => return Ok(false),
    }
    drop(table);
    if let Some(list) = first.as_list() {
        for part in rest.iter() {
            let items = part.to_vec(state)?;
            list.edit(state, |list| list.extend(items))?;
        }
        return Ok(true);
    }
    let safe = first.is_safe() && join != Join::Concat;
    let Some(mut text) = first.unique_text().map(std::mem::take) else { return Ok(false) };
    // The buffer is counted again as it grows, so its box stops counting it.
    first.boxed().into_iter().for_each(|boxed| boxed.recharge());
    for part in rest.iter() {
        match safe {
            true => ops::write_escaped(state, part, &HtmlSpelling::DECIMAL, &mut text)?,
            false => ops::write_str(state, part, &mut text)?,
        }
    }
    first.unique_text().into_iter().for_each(|slot| std::mem::swap(slot, &mut text));
    first.boxed().into_iter().for_each(|boxed| boxed.recharge());
    *first = std::mem::take(first).with_safety(safe);
    Ok(true)
}
