//! The arguments of one call, and how a function's parameters take them.

use std::cell::RefCell;
use std::fmt;

use smallvec::SmallVec;
use stencast_vm as vm;

use super::from_value::{Convert, collect_within_memory};
use super::value_ref::{Handle, Held};
use crate::{Error, FromValue, Result, State, ValueRef};

/// The arguments of a call to one of an [`Object`](crate::Object)'s methods. Any that it does not take are an error.
pub struct Args<'a> {
    state: &'a State<'a>,
    positional: &'a [&'a dyn Handle],
    taken: usize,
    keywords: Keywords<'a>,
}

/// The keyword arguments of a call. Any that the function does not ask for are an error.
///
/// ```
/// use stencast::{Environment, Keywords, Result};
///
/// let mut env = Environment::new();
/// env.add_filter("money", |amount: f64, keywords: Keywords| -> Result<String> {
///     let currency = keywords.get::<Option<&str>>("currency")?.unwrap_or("EUR");
///     Ok(format!("{amount:.2} {currency}"))
/// });
/// assert_eq!(env.render_str("{{ 3|money }}, {{ 4|money(currency='NOK') }}", ())?, "3.00 EUR, 4.00 NOK");
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Keywords<'a> {
    names: &'a [&'a str],
    values: &'a [&'a dyn Handle],
    asked: &'a RefCell<Vec<bool>>,
}

/// All the positional arguments that are left.
///
/// ```
/// let mut env = stencast::Environment::new();
/// env.add_function("path", |parts: stencast::Rest<&str>| parts.0.join("/"));
/// assert_eq!(env.render_str("{{ path('a', 'b', 'c') }}", ())?, "a/b/c");
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rest<T>(pub Vec<T>);

/// Lets `call` take its arguments. `Ok(None)` from it means that there is nothing to call, so none need be taken.
pub(super) fn with_args<'r, T>(
    state: &vm::State<'r>,
    args: vm::Args<'_, 'r>,
    call: impl FnOnce(&mut Args<'_>) -> Result<Option<T>>,
) -> vm::Result<Option<T>> {
    // The host's function is not charged for its work, so it is taken to read its input once.
    let text_bytes = args.values().iter().filter_map(vm::Value::as_str).map(str::len).sum();
    state.charge_bytes(text_bytes)?;
    let held: SmallVec<[_; 4]> = args.values().iter().map(|value| Held { state, value: value.clone() }).collect();
    let handles: SmallVec<[&dyn Handle; 4]> = held.iter().map(|held| held as _).collect();
    let names: SmallVec<[&str; 4]> = args.names().iter().map(|name| name.as_str().unwrap_or_default()).collect();
    let (positional, values) = handles.split_at(args.positional().len());
    let keywords = Keywords { names: &names, values, asked: &RefCell::new(vec![false; names.len()]) };
    let mut args = Args { state: &State::new(state), positional, taken: 0, keywords };
    let result = call(&mut args).map_err(|error| error.0)?;
    if result.is_some() {
        args.reject_extra_positional().and_then(|()| keywords.reject_unasked()).map_err(|error| error.0)?;
    }
    Ok(result)
}

impl<'a> Args<'a> {
    /// Takes what a function's next parameter of type `T` would: usually the next positional argument.
    ///
    /// # Errors
    ///
    /// The argument is missing, or of another type.
    pub fn take<T: Parameter<'a>>(&mut self) -> Result<T> {
        T::take_from(self)
    }

    pub(super) fn reject_extra_positional(&self) -> Result<()> {
        let (given, taken) = (self.positional.len(), self.taken);
        if given > taken {
            return Err(Error::new(format!("too many arguments: {given} given, and at most {taken} taken")));
        }
        Ok(())
    }
}

impl<'a> Keywords<'a> {
    /// The argument `name`. Ask for an `Option` if it may be left out.
    ///
    /// # Errors
    ///
    /// It is missing, or of another type.
    pub fn get<T: FromValue<'a>>(&self, name: &str) -> Result<T> {
        let position = self.names.iter().position(|given| *given == name);
        position.inspect(|&position| self.asked.borrow_mut()[position] = true);
        convert(position.map(|position| self.values[position]), format_args!("`{name}`"))
    }

    /// All of them with their names, in the order of the call.
    pub fn iter(&self) -> impl Iterator<Item = (&'a str, ValueRef<'a>)> + use<'a> {
        self.asked.borrow_mut().fill(true);
        self.names.iter().copied().zip(self.values.iter().copied().map(ValueRef::lent))
    }

    fn reject_unasked(&self) -> Result<()> {
        match self.asked.borrow().iter().position(|asked| !asked) {
            Some(position) => Err(Error::new(format!("unexpected keyword argument `{}`", self.names[position]))),
            None => Ok(()),
        }
    }
}

#[inline]
fn convert<'a, T: Convert<'a>>(given: Option<&'a dyn Handle>, which: impl fmt::Display) -> Result<T> {
    let Some(value) = given else {
        return T::missing().ok_or_else(|| Error::new(format!("argument {which} is missing")));
    };
    T::convert(value).map_err(|error| match (error.kind(), error.0.trace()) {
        (crate::ErrorKind::Runtime, []) => Error::new(format!("argument {which}: {}", error.message())),
        _ => error,
    })
}

/// What a [`Function`](crate::Function)'s parameter can be: a [`FromValue`] type, [`Rest`], [`Keywords`] or
/// [`&State`](State).
///
/// This trait is sealed.
pub trait Parameter<'a>: Take<'a> {}

impl<'a, T: Take<'a>> Parameter<'a> for T {}

/// The working part of [`Parameter`], which cannot be named outside this crate.
pub trait Take<'a>: Sized {
    /// The same type, borrowing for `'b`.
    type Borrowing<'b>: Take<'b>;

    fn take_from(args: &mut Args<'a>) -> Result<Self>;
}

impl<'a, T: Convert<'a>> Take<'a> for T {
    type Borrowing<'b> = T::Borrowing<'b>;

    #[inline]
    fn take_from(args: &mut Args<'a>) -> Result<T> {
        args.taken += 1;
        convert(args.positional.get(args.taken - 1).copied(), args.taken)
    }
}

impl<'a, T: Convert<'a>> Take<'a> for Rest<T> {
    type Borrowing<'b> = Rest<T::Borrowing<'b>>;

    fn take_from(args: &mut Args<'a>) -> Result<Rest<T>> {
        let Some(&first) = args.positional.get(args.taken) else { return Ok(Rest(Vec::new())) };
        collect_within_memory(first, (args.taken..args.positional.len()).map(|_| T::take_from(args))).map(Rest)
    }
}

impl<'a> Take<'a> for Keywords<'a> {
    type Borrowing<'b> = Keywords<'b>;

    fn take_from(args: &mut Args<'a>) -> Result<Keywords<'a>> {
        Ok(args.keywords)
    }
}

impl<'a> Take<'a> for &'a State<'a> {
    type Borrowing<'b> = &'b State<'b>;

    fn take_from(args: &mut Args<'a>) -> Result<&'a State<'a>> {
        Ok(args.state)
    }
}

impl fmt::Debug for Args<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Args")
            .field("positional", &self.positional.len())
            .field("keywords", &self.keywords)
            .finish()
    }
}

impl fmt::Debug for Keywords<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Keywords").field(&self.names).finish()
    }
}
