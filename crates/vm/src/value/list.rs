//! Lists, wherever they are stored.

use super::Heap;
use crate::{Node, Result, Shape, State, Value};

/// A list: the render's own, or the host's. The first change to one of the host's makes a copy that stands for it
/// from then on, through every alias; this is why reading one takes the state.
#[derive(Clone, Copy)]
pub struct List<'v, 'r>(pub(crate) &'v Value<'r>);

impl<'v, 'r> List<'v, 'r> {
    /// How many items it has.
    #[inline(always)]
    pub fn length(self, state: &State<'r>) -> usize {
        match (self.0.as_plain_list(&state.plain), self.0.heap()) {
            (Some(items), _) => items.len(),
            (_, Some(Heap::List(items))) => items.borrow().len(),
            _ => self.length_elsewhere(state),
        }
    }

    /// The same, for a list that is read in place or may have been changed.
    fn length_elsewhere(self, state: &State<'r>) -> usize {
        match (state.edited(self.0), self.0.as_node().map(Node::shape)) {
            (Some(copy), _) => List(&copy).length(state),
            (None, Some(Shape::List(items))) => items.len(),
            (None, Some(Shape::HostList(items))) => items.length(),
            _ => 0,
        }
    }

    /// The item at `index`, if there is one.
    #[inline(always)]
    pub fn get(self, state: &State<'r>, index: usize) -> Option<Value<'r>> {
        match (self.0.as_plain_list(&state.plain), self.0.heap()) {
            (Some(items), _) => items.get(index).copied().map(Value::from),
            (_, Some(Heap::List(items))) => items.borrow().get(index).cloned(),
            _ => self.get_elsewhere(state, index),
        }
    }

    /// The same, for a list that is read in place or may have been changed.
    fn get_elsewhere(self, state: &State<'r>, index: usize) -> Option<Value<'r>> {
        match (state.edited(self.0), self.0.as_node()?.shape()) {
            (Some(copy), _) => List(&copy).get(state, index),
            (None, Shape::List(items)) => items.get(index).copied().map(Value::from),
            (None, Shape::HostList(items)) => items.item(index).map(Value::from),
            _ => None,
        }
    }

    /// The items, paid for in advance.
    #[inline]
    pub fn iter<'s>(self, state: &'s State<'r>) -> Result<impl Iterator<Item = Value<'r>> + use<'s, 'v, 'r>> {
        let length = self.length(state);
        state.charge(length)?;
        Ok((0..length).map_while(
            #[inline(always)]
            move |index| self.get(state, index),
        ))
    }

    /// A copy of the items.
    pub fn to_vec(self, state: &State<'r>) -> Result<Vec<Value<'r>>> {
        let length = self.length(state);
        state.reserve_items(length)?;
        let mut items = Vec::with_capacity(length);
        items.extend((0..length).map_while(|index| self.get(state, index)));
        Ok(items)
    }

    /// Changes the list. `change` must do nothing but move values in and out, since the list is locked meanwhile; the
    /// caller pays for that work.
    pub fn edit<T>(self, state: &State<'r>, change: impl FnOnce(&mut Vec<Value<'r>>) -> T) -> Result<T> {
        let own = self.own(state)?;
        let Some(boxed) = own.boxed() else { unreachable!("the render's own lists are boxed") };
        let Heap::List(items) = &boxed.heap else { unreachable!("a list's box holds a list") };
        let result = change(&mut items.borrow_mut());
        boxed.recharge();
        state.suspect(&own);
        state.check_memory(0)?;
        Ok(result)
    }

    fn own(self, state: &State<'r>) -> Result<Value<'r>> {
        if self.0.is_counted() {
            return Ok(self.0.clone());
        }
        state.edited(self.0).map(Ok).unwrap_or_else(|| {
            let copy = Value::from(self.to_vec(state)?);
            state.begin_editing(self.0, copy.clone());
            Ok(copy)
        })
    }
}
