//! The `regroup` tag.

use stencast_vm::{Args, Iteration, Object, Result, State, Value, ops};

use super::convert::expected;
use crate::Catalog;

pub const INTRINSICS: Catalog = &[("add_to_group", add_to_group)];

/// Adds an item to the last of the groups if that has the same key, and else to a new one.
fn add_to_group<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([groups, key, item], []) = args.bind(["", "", ""], [])?;
    let last = ops::item(state, groups, &(-1i64).into())?.map(|last| last.to_vec(state)).transpose()?;
    let (list, added) = match last.as_deref() {
        Some([last_key, members]) if ops::same_or_equal(state, last_key, key)? => (members, item.clone()),
        _ => (groups, Value::object(Group([key.clone(), vec![item.clone()].into()]))),
    };
    list.as_list().ok_or_else(|| expected("a list", list))?.edit(state, |items| items.push(added))?;
    Ok(Value::none())
}

/// A key and the list of the items that have it. It is a pair, and has attributes too.
struct Group<'r>([Value<'r>; 2]);

impl<'r> Group<'r> {
    fn pair(&self) -> Value<'r> {
        Value::tuple(self.0.clone())
    }
}

impl<'r> Object<'r> for Group<'r> {
    fn type_name(&self) -> &'static str {
        "GroupedResult"
    }

    fn attribute(&self, _: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        Ok(["grouper", "list"].iter().position(|known| *known == name).map(|index| self.0[index].clone()))
    }

    fn item(&self, state: &State<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
        ops::item(state, &self.pair(), key)
    }

    fn length(&self, _: &State<'r>) -> Result<Option<usize>> {
        Ok(Some(self.0.len()))
    }

    fn iteration(&self, _: &State<'r>) -> Result<Iteration<'r>> {
        Ok(Iteration::Over(self.pair()))
    }

    fn write_repr(&self, state: &State<'r>, out: &mut String) -> Result<()> {
        for (before, member) in ["GroupedResult(grouper=", ", list="].into_iter().zip(&self.0) {
            out.push_str(before);
            ops::write_repr(state, member, out)?;
        }
        out.push(')');
        Ok(())
    }
}
