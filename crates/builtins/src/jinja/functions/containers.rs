//! `range`, `dict` and `namespace`.

use stencast_vm::{Args, Error, Range, Result, State, Table, Value};

use crate::Catalog;
use crate::jinja::arguments::{self, integer, keywords_table};
use crate::python::methods;

pub const FUNCTIONS: Catalog = &[("dict", dict), ("namespace", namespace), ("range", range)];

fn range<'r>(_: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([first], [second, step]) = args.bind([""], ["", ""])?;
    let (start, stop) = match second {
        Some(stop) => (integer(first)?, integer(stop)?),
        None => (0, integer(first)?),
    };
    match step.map_or(Ok(1), integer)? {
        0 => Err(Error::runtime("a range cannot have a step of zero")),
        step => Ok(Range { start, stop, step }.into()),
    }
}

fn dict<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    entries(state, args).map(Value::from)
}

fn namespace<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    entries(state, args).map(Value::namespace)
}

/// What Python's `dict` makes of a dict or pairs, and of keyword arguments.
fn entries<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Table<'r>> {
    if args.positional().is_empty() {
        return keywords_table(state, args);
    }
    let values = [&[Value::from(Table::default())], args.values()].concat();
    methods::update(state, Args::with_keywords(&values, args.names()))?;
    arguments::dict(&values[0])?.edit(state, |table| Ok(std::mem::take(table)))
}
