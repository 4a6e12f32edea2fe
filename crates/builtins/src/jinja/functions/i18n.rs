//! Jinja's new-style `gettext` functions: each translates its message, then fills in the keyword arguments with `%`.

use stencast_vm::ops::{self, Arithmetic};
use stencast_vm::{Args, Result, State, Value};

use crate::Catalog;
use crate::jinja::arguments::keywords_table;

pub const FUNCTIONS: Catalog = &[
    ("_", underscore),
    ("gettext", gettext),
    ("ngettext", ngettext),
    ("pgettext", pgettext),
    ("npgettext", npgettext),
];

/// Calls whatever `gettext` is where the template runs, so that the host or the context can replace that alone.
fn underscore<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    match state.lookup("gettext")? {
        // A template can make `gettext` this very function.
        Some(function) => state.nested(|| state.call(&function, args)),
        None => gettext(state, args),
    }
}

fn gettext<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([singular], []) = Args::new(args.positional()).bind([""], [])?;
    Message { context: None, singular, plural: None }.render(state, args)
}

fn ngettext<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([singular, plural, count], []) = Args::new(args.positional()).bind(["", "", ""], [])?;
    Message { context: None, singular, plural: Some((plural, count)) }.render(state, args)
}

fn pgettext<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([context, singular], []) = Args::new(args.positional()).bind(["", ""], [])?;
    Message { context: Some(context), singular, plural: None }.render(state, args)
}

fn npgettext<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([context, singular, plural, count], []) = Args::new(args.positional()).bind(["", "", "", ""], [])?;
    Message { context: Some(context), singular, plural: Some((plural, count)) }.render(state, args)
}

struct Message<'a, 'r> {
    context: Option<&'a Value<'r>>,
    singular: &'a Value<'r>,
    /// The plural form, and the count that picks a form.
    plural: Option<(&'a Value<'r>, &'a Value<'r>)>,
}

impl<'r> Message<'_, 'r> {
    fn render(&self, state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        let mut format = match (self.translation(state), self.plural) {
            (Some(translation), _) => translation.into(),
            (None, Some((plural, count))) if !ops::equals(state, count, &1i64.into())? => plural.clone(),
            (None, _) => self.singular.clone(),
        };
        // A message is the author's markup, so only the variables are escaped.
        if state.autoescape() {
            format = ops::to_str(state, &format)?.with_safety(true);
        }
        if let Some(text) = format.as_str().filter(|text| !text.contains('%')) {
            return state.charge_bytes(text.len()).map(|()| format.clone());
        }
        let mut variables = keywords_table(state, args)?;
        for (name, value) in [("context", self.context), ("num", self.plural.map(|(_, count)| count))] {
            if let (Some(value), None) = (value, args.keyword(name)) {
                variables.insert(state, name.into(), value.clone())?;
            }
        }
        ops::arithmetic(state, Arithmetic::Remainder, &format, &variables.into())
    }

    /// `None` if the host has none, or if this is not made of strings and a number.
    fn translation(&self, state: &State<'r>) -> Option<String> {
        let translator = state.settings().translator?;
        let context = match self.context {
            Some(context) => Some(context.as_str()?),
            None => None,
        };
        let plural = match self.plural {
            Some((plural, count)) => {
                Some((plural.as_str()?, count.as_int().or_else(|| Some(ops::to_float(count).ok()? as i64))?))
            }
            None => None,
        };
        translator.translate(context, self.singular.as_str()?, plural)
    }
}
