//! Reading, testing and combining values, where their own sixteen bytes say enough.

use std::hint::cold_path;

use stencast_compiler::operand::{Kind, NameId, Reg, Src};

use super::Dispatch;
use crate::ops::{self, Arithmetic, Comparison};
use crate::run::members::member;
use crate::value::Why;
use crate::{Result, Value};

impl<'r> Dispatch<'_, '_, 'r> {
    #[inline(always)]
    pub(super) fn load_name(&self, name: NameId) -> Result<Value<'r>> {
        let (state, name) = (self.state, self.cursor.name(name));
        if let Some(found) = state.remembered_name(name) {
            return Ok(found.into());
        }
        cold_path();
        state.load_name(name)
    }

    #[inline(always)]
    pub(super) fn member(&self, object: Reg, name: NameId) -> Result<Value<'r>> {
        let (object, name) = (self.reg(object), self.cursor.name(name));
        match name.remembered(object, &self.state.plain) {
            Some(found) => Ok(found.into()),
            None => {
                cold_path();
                member(self.state, object, name)
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_true(&self, value: &Value<'r>) -> Result<bool> {
        let Some(truth) = value.plain_truth(&self.state.plain) else {
            cold_path();
            return ops::is_true(self.state, value);
        };
        Ok(truth)
    }

    /// Whether `value` equals the short string `text`.
    #[inline(always)]
    pub(super) fn is_text(&self, value: &Value<'r>, text: Src) -> Result<bool> {
        let text = self.src(text);
        if value.is_str() || value.plain_truth(&self.state.plain).is_some() {
            return Ok(value.text_identity() == text.words());
        }
        cold_path();
        ops::equals(self.state, value, text)
    }

    #[inline(always)]
    pub(super) fn arithmetic(&self, op: Arithmetic, left: Src, right: Src) -> Result<Value<'r>> {
        let (left, right) = (self.src(left), self.src(right));
        if let (Some(a), Some(b)) = (left.as_int(), right.as_int())
            && let Some(result) = ops::small_integers(op, a, b)
        {
            return Ok(result.into());
        }
        cold_path();
        ops::arithmetic(self.state, op, left, right)
    }

    #[inline(always)]
    pub(super) fn compare(&self, op: Comparison, left: Src, right: Src) -> Result<bool> {
        // For each operator up to `>=`, whether it holds when the left side is less, equal and greater.
        const HOLDS: [u8; 6] = [0b010, 0b101, 0b001, 0b011, 0b100, 0b110];
        let (left, right) = (self.src(left), self.src(right));
        match (left.as_int(), right.as_int(), HOLDS.get(op as usize)) {
            (Some(a), Some(b), Some(holds)) => Ok(holds >> (a.cmp(&b) as i8 + 1) & 1 != 0),
            _ => {
                cold_path();
                ops::compare(self.state, op, left, right)
            }
        }
    }
}

#[inline(always)]
pub(super) fn is_kind(value: &Value<'_>, kind: Kind) -> bool {
    match kind {
        Kind::Defined => !value.is_undefined(),
        Kind::None => value.is_none(),
        Kind::String => value.is_str(),
        Kind::True => value.as_bool() == Some(true),
        Kind::False => value.as_bool() == Some(false),
        Kind::Given => value.words() != Value::undefined_at(Why::NOT_GIVEN, None).words(),
    }
}
