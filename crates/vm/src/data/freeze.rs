//! Data that outlives a render: making it, reading it, and copying it back in.

use num_bigint::BigInt;
use serde::Serialize;

use super::build::DictBuilder;
use crate::state::with_stack;
use crate::value::get_borrowed;
use crate::{Arena, Error, Frozen, Node, Result, Shape, State, Table, Value, View};

impl Frozen {
    /// Converts `value`, whose lists and maps may be nested `max_nesting` deep.
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T, max_nesting: usize) -> Result<Frozen> {
        super::with_stack_for(max_nesting, || Frozen::build(|arena| super::serialize(value, arena, max_nesting)))
    }

    /// An integer of any size.
    pub fn integer(value: &BigInt) -> Result<Frozen> {
        Frozen::build(|arena| Ok(arena.integer(value)))
    }

    /// A deep copy. Sequences of every kind become lists, and an object that is not one is an error.
    pub fn from_value<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Frozen> {
        Frozen::build(|arena| freeze(state, value, arena))
    }

    /// The same, but a string is marked as needing no escaping, or as needing it.
    pub fn with_safety(&self, safe: bool) -> Frozen {
        self.part(|node| Some(node.with_safety(safe))).unwrap_or_else(|| self.clone())
    }

    /// A dict's value under `key`.
    pub fn get(&self, key: &Frozen) -> Option<Frozen> {
        self.part(|node| get_borrowed(&node, key.value()))
    }

    /// A list's item at `index`.
    pub fn item(&self, index: usize) -> Option<Frozen> {
        self.part(|node| if let Shape::List(items) = node.shape() { items.get(index).copied() } else { None })
    }

    /// A dict's key and value at `index`.
    pub fn entry(&self, index: usize) -> Option<(Frozen, Frozen)> {
        let side = |side: usize| {
            self.part(
                |node| if let Shape::Dict(entries) = node.shape() { Some(entries.get(index)?[side]) } else { None },
            )
        };
        side(0).zip(side(1))
    }

    /// A deep copy that the render owns, and frees as soon as it is done with it.
    pub fn thaw<'r>(&self, state: &State<'r>) -> Result<Value<'r>> {
        state.charge(1)?;
        Ok(match self.node().shape() {
            Shape::Undefined => Value::undefined("the host gave an undefined value"),
            Shape::None => Value::none(),
            Shape::Bool(value) => value.into(),
            Shape::Int(value) => value.into(),
            Shape::Big(value) => value.get().into(),
            Shape::Float(value) => value.into(),
            Shape::Str(text) => {
                state.reserve(text.len()).map(|()| Value::from(text).with_safety(self.node().is_safe()))?
            }
            Shape::List(_) => with_stack(|| {
                let items = (0..).map_while(|index| self.item(index));
                items.map(|item| item.thaw(state)).collect::<Result<Vec<_>>>()
            })?
            .into(),
            Shape::Dict(entries) => with_stack(|| {
                let mut table = Table::with_capacity(entries.len());
                for (key, value) in (0..).map_while(|index| self.entry(index)) {
                    table.insert(state, key.thaw(state)?, value.thaw(state)?)?;
                }
                Ok::<_, Error>(table.into())
            })?,
            // An object cannot be copied, so it is kept until the render ends.
            _ => state.keep(self.clone())?,
        })
    }
}

fn freeze<'a, 'r>(state: &State<'r>, value: &Value<'r>, arena: &'a Arena) -> Result<Node<'a>> {
    state.check_memory(arena.bump.allocated_bytes())?;
    Ok(match value.view() {
        View::Undefined => Node::undefined(0, None),
        View::None => Node::NONE,
        View::Bool(value) => Node::bool(value),
        View::Int(value) => Node::int(value),
        View::Big(value) => state.reserve(value.size()).map(|()| arena.integer(&value.get()))?,
        View::Float(value) => Node::float(value),
        View::Str(text) => state.reserve(text.len()).map(|()| arena.str(text).with_safety(value.is_safe()))?,
        View::Dict(dict) => state.nested(|| {
            let mut copy = DictBuilder::new(arena, dict.length(state));
            for [key, value] in dict.iter(state)? {
                copy.insert(freeze(state, &key, arena)?, freeze(state, &value, arena)?)?;
            }
            Ok(copy.finish())
        })?,
        _ => state.nested(|| {
            let Some(mut items) = value.try_iter(state)? else {
                return Err(Error::runtime(format!("a value of type {} cannot leave its render", value.type_name())));
            };
            let mut copy = arena.room(4);
            while let Some(item) = items.next(state)? {
                copy.push(&arena.bump, freeze(state, &item, arena)?);
            }
            Ok(Node::list(copy.finish()))
        })?,
    })
}
