//! `== != < <= > >= in`

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::Comparison;
use crate::{Dict, DictPart, Error, Node, Object, Result, State, Value, View};

/// `left op right`
pub fn compare<'r>(state: &State<'r>, op: Comparison, left: &Value<'r>, right: &Value<'r>) -> Result<bool> {
    let ordered = |holds: fn(Ordering) -> bool| Ok(order(state, left, right)?.is_some_and(holds));
    match op {
        Comparison::Equal => equals(state, left, right),
        Comparison::NotEqual => Ok(!equals(state, left, right)?),
        Comparison::Less => ordered(Ordering::is_lt),
        Comparison::LessOrEqual => ordered(Ordering::is_le),
        Comparison::Greater => ordered(Ordering::is_gt),
        Comparison::GreaterOrEqual => ordered(Ordering::is_ge),
        Comparison::In => contains(state, right, left),
        Comparison::NotIn => Ok(!contains(state, right, left)?),
    }
}

/// The exact order of two numbers of any kind: `None` unless both are numbers, and `Some(None)` if one is NaN.
#[inline]
pub fn compare_numbers(left: View<'_, '_>, right: View<'_, '_>) -> Option<Option<Ordering>> {
    Some(match (left, right) {
        (View::Int(a), View::Int(b)) => Some(a.cmp(&b)),
        (View::Float(a), View::Float(b)) => a.partial_cmp(&b),
        (View::Bool(a), _) => return compare_numbers(View::Int(a.into()), right),
        (_, View::Bool(b)) => return compare_numbers(left, View::Int(b.into())),
        (View::Int(a), View::Float(b)) => {
            (a as f64).partial_cmp(&b).map(|near| near.then(i128::from(a).cmp(&(b as i128))))
        }
        (View::Big(a), View::Int(b)) => Some(a.get().cmp(&b.into())),
        (View::Big(a), View::Big(b)) => Some(a.get().cmp(&b.get())),
        (View::Big(a), View::Float(b)) => compare_big_with_float(&a.get(), b),
        (View::Float(_), View::Int(_) | View::Big(_)) | (View::Int(_), View::Big(_)) => {
            compare_numbers(right, left)?.map(Ordering::reverse)
        }
        _ => return None,
    })
}

/// A float with a fraction is far smaller than any big integer, so dropping the fraction changes nothing.
pub(crate) fn compare_big_with_float(big: &BigInt, float: f64) -> Option<Ordering> {
    BigInt::from_f64(float).map_or_else(|| 0f64.partial_cmp(&float), |whole| Some(big.cmp(&whole)))
}

fn charged_numbers<'r>(state: &State<'r>, left: View<'_, 'r>, right: View<'_, 'r>) -> Result<Option<Option<Ordering>>> {
    for side in [left, right] {
        if let View::Big(big) = side {
            state.charge_bytes(big.size() * 8)?;
        }
    }
    Ok(compare_numbers(left, right))
}

fn charged_object<'r>(state: &State<'r>, object: &dyn Object<'r>, other: &Value<'r>) -> Result<Option<Ordering>> {
    state.charge_bytes(object.held_bytes()).map(|()| object.compare(other))
}

/// How containers compare their items: a value is equal to itself, whatever it is.
#[inline]
pub fn same_or_equal<'r>(state: &State<'r>, left: &Value<'r>, right: &Value<'r>) -> Result<bool> {
    if left.words() == right.words() && !left.is_undefined() { Ok(true) } else { equals(state, left, right) }
}

/// `left == right`
#[inline]
pub fn equals<'r>(state: &State<'r>, left: &Value<'r>, right: &Value<'r>) -> Result<bool> {
    if left.is_small_str() && right.is_str() {
        return Ok(left.text_identity() == right.text_identity());
    }
    left.as_bool().zip(right.as_bool()).map_or_else(|| equal_in_full(state, left, right), |(a, b)| Ok(a == b))
}

fn equal_in_full<'r>(state: &State<'r>, left: &Value<'r>, right: &Value<'r>) -> Result<bool> {
    Ok(match (left.view(), right.view()) {
        (View::Str(a), View::Str(b)) => a.len() == b.len() && state.charge_bytes(a.len()).map(|()| a == b)?,
        (View::Undefined, _) | (_, View::Undefined) => {
            left.reject_if_strict(state)?;
            right.reject_if_strict(state)?;
            left.undefined_mode(state) == right.undefined_mode(state)
        }
        (View::None, View::None) => true,
        (View::List(a), View::List(b)) => {
            a.length(state) == b.length(state) && first_difference(state, left, right)?.is_none()
        }
        // Python compares the items of tuples even if their lengths differ, and that can fail.
        (View::Tuple(a), View::Tuple(b)) => first_difference(state, left, right)?.is_none() && a.len() == b.len(),
        (View::Range(a), View::Range(b)) => (a.length(), a.get(0), a.get(1)) == (b.length(), b.get(0), b.get(1)),
        (View::Dict(a), View::Dict(b)) => a.length(state) == b.length(state) && has_entries_of(state, b, a)?,
        (View::DictView(DictPart::Values, _), _) | (_, View::DictView(DictPart::Values, _)) => {
            left.words() == right.words()
        }
        (View::DictView(..), View::DictView(..)) => order(state, left, right)? == Some(Ordering::Equal),
        (View::Object(object), _) => {
            charged_object(state, object, right)?.map_or(left.words() == right.words(), Ordering::is_eq)
        }
        (_, View::Object(object)) => charged_object(state, object, left)? == Some(Ordering::Equal),
        (a, b) => charged_numbers(state, a, b)? == Some(Some(Ordering::Equal)),
    })
}

fn has_entries_of<'r>(state: &State<'r>, dict: Dict<'_, 'r>, other: Dict<'_, 'r>) -> Result<bool> {
    state.nested(|| {
        for [key, value] in other.iter(state)? {
            match dict.get(state, &key)? {
                Some(found) if same_or_equal(state, &value, &found)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    })
}

/// The first items that differ, as far as both sequences go.
fn first_difference<'r>(state: &State<'r>, left: &Value<'r>, right: &Value<'r>) -> Result<Option<[Value<'r>; 2]>> {
    state.nested(|| {
        let (mut left, mut right) = (left.iter(state)?, right.iter(state)?);
        while let (Some(a), Some(b)) = (left.next(state)?, right.next(state)?) {
            if !same_or_equal(state, &a, &b)? {
                return Ok(Some([a, b]));
            }
        }
        Ok(None)
    })
}

/// The order of two values. `None` means that neither comes first, as with NaN; types with no order are an error.
pub fn order<'r>(state: &State<'r>, left: &Value<'r>, right: &Value<'r>) -> Result<Option<Ordering>> {
    use DictPart::{Items, Keys};
    match (left.view(), right.view()) {
        (View::Str(a), View::Str(b)) => state.charge_bytes(a.len().min(b.len())).map(|()| Some(a.cmp(b))),
        (a, b) if let Some(order) = charged_numbers(state, a, b)? => Ok(order),
        (View::List(_), View::List(_)) | (View::Tuple(_), View::Tuple(_)) => {
            match first_difference(state, left, right)? {
                Some([a, b]) => state.nested(|| order(state, &a, &b)),
                None => Ok(Some(super::length(state, left)?.cmp(&super::length(state, right)?))),
            }
        }
        // These views are sets, ordered by inclusion.
        (View::DictView(Keys | Items, a), View::DictView(Keys | Items, b)) => state.nested(|| {
            let by_size = a.length(state).cmp(&b.length(state));
            let (smaller, larger) = if by_size.is_le() { (left, right) } else { (right, left) };
            let mut members = smaller.iter(state)?;
            while let Some(member) = members.next(state)? {
                if !contains(state, larger, &member)? {
                    return Ok(None);
                }
            }
            Ok(Some(by_size))
        }),
        (View::Object(object), _) if let Some(order) = charged_object(state, object, right)? => Ok(Some(order)),
        (_, View::Object(object)) if let Some(order) = charged_object(state, object, left)? => {
            Ok(Some(order.reverse()))
        }
        _ => {
            left.reject_if_undefined()?;
            right.reject_if_undefined()?;
            let error = Error::runtime(format!("{} and {} have no order", left.type_name(), right.type_name()));
            let has_text = left.as_str().is_some() || right.as_str().is_some();
            Err(if has_text {
                error.with_help("to compare text as a number, convert it with `int` or `float`")
            } else {
                error
            })
        }
    }
}

/// `item in container`
pub fn contains<'r>(state: &State<'r>, container: &Value<'r>, item: &Value<'r>) -> Result<bool> {
    if let Some(members) = container.as_plain_list(&state.plain)
        && item.is_small_str()
        && members.first().is_some_and(Node::is_str)
    {
        let stop = members.iter().position(|member| !member.is_str() || member.text_identity() == item.text_identity());
        state.charge(stop.unwrap_or(members.len()))?;
        if stop.is_none_or(|at| members[at].is_str()) {
            return Ok(stop.is_some());
        }
    }
    match (container.view(), item.view()) {
        (View::Str(text), View::Str(part)) => {
            state.charge_bytes(text.len()).map(|()| super::find(text, part).is_some())
        }
        (View::Str(_), _) => {
            Err(Error::runtime(format!("a string cannot contain a value of type {}", item.type_name())))
        }
        (View::Dict(dict) | View::DictView(DictPart::Keys, dict), _) => Ok(dict.get(state, item)?.is_some()),
        (View::DictView(DictPart::Items, dict), View::Tuple([key, value])) => {
            dict.get(state, key)?.map_or(Ok(false), |found| same_or_equal(state, &found, value))
        }
        (View::DictView(DictPart::Items, _), _) => Ok(false),
        (View::Range(range), View::Int(number)) => Ok(range.position(number).is_some()),
        _ => {
            let mut members = container.iter(state)?;
            while let Some(member) = members.next(state)? {
                if same_or_equal(state, &member, item)? {
                    return Ok(true);
                }
            }
            Ok(false)
        }
    }
}
