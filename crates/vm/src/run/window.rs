//! A frame's registers, for the handlers that are too long to be part of the dispatch loop.

use smallvec::SmallVec;
use stencast_compiler::operand::{Collection, Join, NameId, Reg, Regs, Src, Srcs};

use crate::ops::{self, Arithmetic};
use crate::value::{Heap, Name};
use crate::{Error, Result, State, Table, Template, Value};

/// The arguments of a call, or the operands of an instruction.
pub(super) type Values<'r> = SmallVec<[Value<'r>; 4]>;

pub(super) struct Window<'w, 'r> {
    pub(super) registers: &'w mut [Value<'r>],
    pub(super) constants: &'r [Value<'r>],
    pub(super) template: &'r Template,
    pub(super) state: &'w State<'r>,
}

impl<'r> Window<'_, 'r> {
    #[inline(always)]
    pub(super) fn reg(&self, reg: Reg) -> &Value<'r> {
        &self.registers[reg.index()]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, reg: Reg, value: Value<'r>) {
        self.registers[reg.index()] = value;
    }

    #[inline(always)]
    pub(super) fn src(&self, src: Src) -> &Value<'r> {
        &(if src.is_constant() { self.constants } else { &*self.registers })[src.index()]
    }

    #[inline(always)]
    pub(super) fn name(&self, name: NameId) -> &'r Name {
        &self.template.names[name.index()]
    }

    #[inline(always)]
    pub(super) fn each(&self, srcs: Srcs) -> impl ExactSizeIterator<Item = &Value<'r>> + Clone {
        self.template.program.sources(srcs).iter().map(|src| self.src(*src))
    }

    #[inline(always)]
    pub(super) fn values(&self, srcs: Srcs) -> Values<'r> {
        let mut values = Values::new();
        self.each(srcs).for_each(|value| values.push(value.clone()));
        values
    }

    #[inline(never)]
    pub(super) fn collect(&self, into: Collection, items: Srcs) -> Result<Value<'r>> {
        if into == Collection::List && items.length() == 0 {
            return Value::build_list(|_| Ok(()));
        }
        self.state.reserve_items(items.length())?;
        let mut values = self.each(items).cloned();
        Ok(match into {
            Collection::List => Value::build_list(|list| {
                list.extend(values);
                Ok(())
            })?,
            Collection::Tuple => Value::tuple(values),
            Collection::Dict => {
                let mut table = Table::with_capacity(items.length() / 2);
                while let (Some(key), Some(value)) = (values.next(), values.next()) {
                    table.insert(self.state, key, value)?;
                }
                table.into()
            }
        })
    }

    #[inline(never)]
    pub(super) fn join(&self, join: Join, parts: Srcs) -> Result<Value<'r>> {
        join_values(self.state, join, self.each(parts))
    }

    /// Spreads the items of `value` over `dst`.
    pub(super) fn unpack(&mut self, dst: Regs, value: &Value<'r>) -> Result<()> {
        if let Some(Heap::Tuple(items, _)) = value.heap()
            && items.len() == dst.length()
        {
            self.registers[dst.range()].clone_from_slice(items);
            return self.state.charge(items.len());
        }
        let mut items = value.iter(self.state)?;
        let wrong_count = |found: &str| {
            let error = Error::runtime(format!("expected {} values to unpack, found {found}", dst.length()));
            // Looping over a dict gives its keys.
            let may_be_key = value.as_str().is_some() && dst.length() == 2;
            if may_be_key {
                error.with_help("for the keys and values of a dict, loop over its `items()`")
            } else {
                error
            }
        };
        for (count, reg) in dst.range().enumerate() {
            self.registers[reg] = items.next(self.state)?.ok_or_else(|| wrong_count(&count.to_string()))?;
        }
        items.next(self.state)?.map_or(Ok(()), |_| Err(wrong_count("more")))
    }
}

/// Whether joining `value` to plain strings just appends its text.
#[inline(always)]
pub(super) fn is_plain_str(value: &Value<'_>) -> bool {
    value.is_str() && !value.is_safe()
}

pub(super) fn join_values<'v, 'r: 'v>(
    state: &State<'r>,
    join: Join,
    mut parts: impl Iterator<Item = &'v Value<'r>> + Clone,
) -> Result<Value<'r>> {
    if join != Join::Sum || parts.clone().all(is_plain_str) {
        return ops::concat(state, parts, join == Join::MarkupConcat);
    }
    let first = parts.next().cloned().unwrap_or_default();
    parts.try_fold(first, |sum, part| ops::arithmetic(state, Arithmetic::Add, &sum, part))
}
