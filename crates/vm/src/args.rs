//! Functions written in Rust, and their arguments.

use std::sync::Arc;

use crate::{Error, Object, Result, State, Value};

/// A filter, test, function or method. A filter's or test's input, and a method's receiver, is its first argument.
pub type Builtin = for<'r> fn(&State<'r>, Args<'_, 'r>) -> Result<Value<'r>>;

type Closure = dyn for<'r> Fn(&State<'r>, Args<'_, 'r>) -> Result<Value<'r>> + Send + Sync;

/// A builtin, or the host's own function.
#[derive(Clone)]
pub enum Function {
    /// One of ours.
    Builtin(Builtin),
    /// One of the host's.
    Host(Arc<Closure>),
}

impl Function {
    /// Calls it.
    #[inline]
    pub fn invoke<'r>(&self, state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        match self {
            Function::Builtin(builtin) => builtin(state, args),
            Function::Host(closure) => closure(state, args),
        }
    }
}

impl<'r> Object<'r> for Function {
    fn type_name(&self) -> &'static str {
        "function"
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
        self.invoke(state, args)
    }
}

/// The arguments of one call.
#[derive(Clone, Copy)]
pub struct Args<'a, 'r> {
    values: &'a [Value<'r>],
    names: &'a [Value<'r>],
}

/// The required arguments, and those of the optional ones that were given.
type Bound<'a, 'r, const R: usize, const O: usize> = ([&'a Value<'r>; R], [Option<&'a Value<'r>>; O]);

impl<'a, 'r> Args<'a, 'r> {
    /// Positional arguments alone.
    #[inline]
    pub fn new(values: &'a [Value<'r>]) -> Self {
        Args { values, names: &[] }
    }

    /// The last of `values` are passed under `names`, which are distinct strings.
    #[inline]
    pub fn with_keywords(values: &'a [Value<'r>], names: &'a [Value<'r>]) -> Self {
        assert!(names.len() <= values.len());
        Args { values, names }
    }

    /// The positional arguments, then the values of the keyword arguments.
    #[inline]
    pub fn values(&self) -> &'a [Value<'r>] {
        self.values
    }

    /// The names of the keyword arguments.
    #[inline]
    pub fn names(&self) -> &'a [Value<'r>] {
        self.names
    }

    /// The positional arguments.
    #[inline]
    pub fn positional(&self) -> &'a [Value<'r>] {
        &self.values[..self.values.len() - self.names.len()]
    }

    /// The keyword arguments' names and values, in order.
    #[inline]
    pub fn keywords(&self) -> impl Iterator<Item = (&'a Value<'r>, &'a Value<'r>)> + use<'a, 'r> {
        self.names.iter().zip(&self.values[self.values.len() - self.names.len()..])
    }

    /// The keyword argument `name`.
    pub fn keyword(&self, name: &str) -> Option<&'a Value<'r>> {
        self.keywords().find(|(given, _)| given.as_str() == Some(name)).map(|(_, value)| value)
    }

    /// The first positional argument, and all the other arguments.
    #[inline]
    pub fn split_first(&self) -> Result<(&'a Value<'r>, Args<'a, 'r>)> {
        match self.positional().first() {
            Some(first) => Ok((first, Args { values: &self.values[1..], names: self.names })),
            None => Err(Error::runtime("an argument is missing")),
        }
    }

    /// Matches the arguments to parameters, by position or by name, as Python does.
    ///
    /// A parameter named `""` can only be given by position.
    #[inline(always)]
    pub fn bind<const R: usize, const O: usize>(
        &self,
        required: [&str; R],
        optional: [&str; O],
    ) -> Result<Bound<'a, 'r, R, O>> {
        let values = self.values;
        if self.names.is_empty() && (R..=R + O).contains(&values.len()) {
            return Ok((std::array::from_fn(|at| &values[at]), std::array::from_fn(|at| values.get(R + at))));
        }
        self.check(&required, &optional)?;
        let find = |at: usize, name: &str| self.positional().get(at).or_else(|| self.keyword(name));
        Ok((
            std::array::from_fn(|at| find(at, required[at]).expect("`check` found every required argument")),
            std::array::from_fn(|at| find(R + at, optional[at])),
        ))
    }

    fn check(&self, required: &[&str], optional: &[&str]) -> Result<()> {
        let (given, most) = (self.positional().len(), required.len() + optional.len());
        if given > most {
            return Err(Error::runtime(format!("too many arguments: {given} given, and at most {most} taken")));
        }
        for name in self.names {
            let name = name.as_str().unwrap_or_default();
            match required.iter().chain(optional).position(|known| !name.is_empty() && *known == name) {
                None => return Err(Error::runtime(format!("unexpected keyword argument `{name}`"))),
                Some(at) if at < given => return Err(Error::runtime(format!("argument `{name}` is given twice"))),
                Some(_) => {}
            }
        }
        match required.iter().skip(given).find(|name| self.keyword(name).is_none()) {
            Some(&"") => Err(Error::runtime("an argument is missing")),
            Some(name) => Err(Error::runtime(format!("argument `{name}` is missing"))),
            None => Ok(()),
        }
    }
}
