//! Reading a builtin's arguments as the Python function behind it would.

use std::ops::Deref;

use stencast_vm::{Args, Result, State, Table, Value, View, ops};

pub(crate) use crate::python::argument::{dict, given, integer, wrong_type};

/// The input of a filter or test that takes no arguments.
#[inline(always)]
pub fn only_input<'a, 'r>(args: Args<'a, 'r>) -> Result<&'a Value<'r>> {
    let ([input], []) = args.bind([""], [])?;
    Ok(input)
}

/// The truth of an optional argument that is false by default.
#[inline]
pub fn flag<'r>(state: &State<'r>, argument: Option<&Value<'r>>) -> Result<bool> {
    argument.map_or(Ok(false), |value| ops::is_true(state, value))
}

/// The truth of an optional argument that is true by default.
#[inline]
pub fn flag_or_true<'r>(state: &State<'r>, argument: Option<&Value<'r>>) -> Result<bool> {
    argument.map_or(Ok(true), |value| ops::is_true(state, value))
}

/// An indent: a string, or a number of spaces.
pub fn margin<'r>(state: &State<'r>, width: &Value<'r>) -> Result<Text<'r>> {
    if width.is_str() {
        return Text::of(state, width);
    }
    Text::of(state, &ops::arithmetic(state, ops::Arithmetic::Multiply, &" ".into(), &integer(width)?.into())?)
}

/// The `indent` for writing `input` as JSON. Python writes a lone string without looking at it.
#[inline]
pub fn json_indent<'r>(state: &State<'r>, input: &Value<'r>, indent: Option<&Value<'r>>) -> Result<Option<Text<'r>>> {
    given(indent).filter(|_| !input.is_str()).map(|indent| margin(state, indent)).transpose()
}

/// The items of a tuple that a builtin made itself.
#[inline]
pub fn items_of_tuple<'v, 'r>(tuple: &'v Value<'r>) -> &'v [Value<'r>] {
    if let View::Tuple(items) = tuple.view() { items } else { &[] }
}

/// Python's `**kwargs`.
#[inline]
pub fn keywords_table<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Table<'r>> {
    state.charge(args.names().len())?;
    let mut table = Table::with_capacity(args.names().len());
    for (name, value) in args.keywords() {
        table.insert(state, name.clone(), value.clone())?;
    }
    Ok(table)
}

/// A string, safe or not. One pass over it is paid for.
pub struct Text<'r>(Value<'r>);

impl<'r> Text<'r> {
    /// The text of any value.
    #[inline]
    pub fn of(state: &State<'r>, value: &Value<'r>) -> Result<Text<'r>> {
        let text = Text(ops::to_str(state, value)?);
        state.charge_bytes(text.len())?;
        Ok(text)
    }

    /// An argument that must be a string already.
    #[inline]
    pub fn require(state: &State<'r>, value: &Value<'r>) -> Result<Text<'r>> {
        if value.is_str() { Text::of(state, value) } else { Err(wrong_type("a string", value)) }
    }

    /// The string as a value.
    #[inline]
    pub fn value(&self) -> &Value<'r> {
        &self.0
    }
}

impl Deref for Text<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.0.as_str().unwrap_or_default()
    }
}
