//! Filters that lazily apply another filter or a test to each item.

use smallvec::SmallVec;
use stencast_vm::{Args, Error, Function, Iter, Result, State, Value, ops};

use crate::Catalog;
use crate::jinja::arguments::{given, items_of_tuple, wrong_type};
use crate::jinja::attribute_path::AttributePath;
use crate::jinja::generator::generator;

pub const FILTERS: Catalog = &[
    ("map", map),
    ("select", |state, args| pick(state, args, Subject::Item, true)),
    ("reject", |state, args| pick(state, args, Subject::Item, false)),
    ("selectattr", |state, args| pick(state, args, Subject::Attribute, true)),
    ("rejectattr", |state, args| pick(state, args, Subject::Attribute, false)),
];

/// The arguments of a call, kept in a tuple so that they count towards the render's memory.
struct SavedArgs<'r> {
    values_then_names: Value<'r>,
    value_count: usize,
}

impl<'r> SavedArgs<'r> {
    fn new(state: &State<'r>, args: Args<'_, 'r>) -> Result<SavedArgs<'r>> {
        state.charge(args.values().len())?;
        let values_then_names = Value::tuple(args.values().iter().chain(args.names()).cloned());
        Ok(SavedArgs { values_then_names, value_count: args.values().len() })
    }

    fn get(&self) -> Args<'_, 'r> {
        let (values, names) = items_of_tuple(&self.values_then_names).split_at(self.value_count);
        Args::with_keywords(values, names)
    }
}

/// A filter or test that is named by one of the arguments, and is given those after it.
struct Application<'r> {
    kind: &'static str,
    /// An unknown name is an error only once there is an item to apply it to.
    function: Option<&'r Function>,
    args: SavedArgs<'r>,
    name_position: usize,
}

impl<'r> Application<'r> {
    fn apply(&self, state: &State<'r>, item: Value<'r>) -> Result<Value<'r>> {
        let args = self.args.get();
        let Some(function) = self.function else { return Err(self.unknown(&args.values()[self.name_position])) };
        let further = &args.values()[self.name_position + 1..];
        state.charge(further.len())?;
        let mut values = SmallVec::<[Value<'r>; 4]>::new();
        values.push(item);
        values.extend(further.iter().cloned());
        function.invoke(state, Args::with_keywords(&values, args.names()))
    }

    fn unknown(&self, name: &Value<'r>) -> Error {
        match name.as_str() {
            Some(name) => Error::runtime(format!("there is no {} named `{name}`", self.kind)),
            None => wrong_type("a name", name).with_help(format!("put the name of the {} in quotes", self.kind)),
        }
    }
}

/// The name of a filter or test, if it is a string. Looking it up is paid for.
fn read_name<'v>(state: &State<'_>, name: &'v Value<'_>) -> Result<Option<&'v str>> {
    name.as_str().map(|name| state.charge_bytes(name.len()).map(|()| name)).transpose()
}

/// The items of `input`. Anything false has none, even `none` or zero, and then no argument is looked at.
fn items_if_true<'r>(state: &State<'r>, input: &Value<'r>) -> Result<Option<Iter<'r>>> {
    ops::is_true(state, input)?.then(|| input.iter(state)).transpose()
}

/// What `map` does to each item.
enum Mapping<'r> {
    Attribute { path: AttributePath<'r>, default: Option<Value<'r>> },
    Filter(Application<'r>),
}

impl<'r> Mapping<'r> {
    fn new(state: &State<'r>, saved: SavedArgs<'r>) -> Result<Mapping<'r>> {
        let args = saved.get();
        if let Some(name) = args.positional().first() {
            let function = read_name(state, name)?.and_then(|name| state.host().filter(name));
            return Ok(Mapping::Filter(Application { kind: "filter", function, args: saved, name_position: 0 }));
        }
        if args.keyword("attribute").is_none() {
            return Err(Error::runtime("`map` needs the name of a filter, or `attribute=`"));
        }
        let ([attribute], [default]) = args.bind(["attribute"], ["default"])?;
        Ok(Mapping::Attribute { path: AttributePath::new(state, Some(attribute))?, default: given(default).cloned() })
    }

    fn apply(&self, state: &State<'r>, item: Value<'r>) -> Result<Value<'r>> {
        match self {
            Mapping::Attribute { path, default } => path.follow_or(state, &item, default.as_ref()),
            Mapping::Filter(filter) => filter.apply(state, item),
        }
    }
}

fn map<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let (input, args) = args.split_first()?;
    let (input, args) = (input.clone(), SavedArgs::new(state, args)?);
    Ok(generator(move |state| {
        let mut work = match items_if_true(state, &input)? {
            Some(items) => Some((items, Mapping::new(state, args)?)),
            None => None,
        };
        Ok(move |state: &State<'r>| {
            let Some((items, mapping)) = &mut work else { return Ok(None) };
            items.next(state)?.map(|item| mapping.apply(state, item)).transpose()
        })
    }))
}

/// What a test is applied to.
#[derive(Clone, Copy)]
enum Subject {
    Item,
    /// The attribute that the first argument names.
    Attribute,
}

/// What `select` and its relatives ask of each item.
struct Condition<'r> {
    path: AttributePath<'r>,
    /// Without one, the subject itself must be true.
    test: Option<Application<'r>>,
}

impl<'r> Condition<'r> {
    fn new(state: &State<'r>, args: SavedArgs<'r>, subject: Subject) -> Result<Condition<'r>> {
        let positional = args.get().positional();
        let (path, name_position) = match (subject, positional.first()) {
            (Subject::Item, _) => (AttributePath::Whole, 0),
            (Subject::Attribute, None) => return Err(Error::runtime("the name of the attribute to test is missing")),
            (Subject::Attribute, attribute) => (AttributePath::new(state, attribute)?, 1),
        };
        let name = positional.get(name_position).map(|name| read_name(state, name)).transpose()?;
        let function = name.map(|name| state.host().test(name?));
        Ok(Condition {
            path,
            test: function.map(|function| Application { kind: "test", function, args, name_position }),
        })
    }

    fn holds(&self, state: &State<'r>, item: &Value<'r>) -> Result<bool> {
        let subject = self.path.follow(state, item)?;
        match &self.test {
            Some(test) => ops::is_true(state, &test.apply(state, subject)?),
            None => ops::is_true(state, &subject),
        }
    }
}

/// The items for which the test gives `wanted`.
fn pick<'r>(state: &State<'r>, args: Args<'_, 'r>, subject: Subject, wanted: bool) -> Result<Value<'r>> {
    let (input, args) = args.split_first()?;
    let (input, args) = (input.clone(), SavedArgs::new(state, args)?);
    Ok(generator(move |state| {
        let mut work = match items_if_true(state, &input)? {
            Some(items) => Some((items, Condition::new(state, args, subject)?)),
            None => None,
        };
        Ok(move |state: &State<'r>| {
            let Some((items, condition)) = &mut work else { return Ok(None) };
            while let Some(item) = items.next(state)? {
                if condition.holds(state, &item)? == wanted {
                    return Ok(Some(item));
                }
            }
            Ok(None)
        })
    }))
}
