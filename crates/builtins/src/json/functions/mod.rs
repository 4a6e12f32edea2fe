//! The functions that templates call, by topic.

mod arrays;
mod bits;
mod editing;
mod format;
mod math;
mod objects;
#[cfg(feature = "regex")]
mod patterns;
mod positions;
#[cfg(feature = "regex")]
mod re2;
mod strings;
mod types;
mod visit;

use std::sync::LazyLock;

use stencast_vm::{Args, Builtin, Error, Result, State, Value};

use crate::Catalog;

/// The functions that can also be written `first.name(rest)`.
const METHODS: &[Catalog] = &[
    arrays::FUNCTIONS,
    editing::FUNCTIONS,
    objects::FUNCTIONS,
    positions::FUNCTIONS,
    strings::FUNCTIONS,
    &[("format", format::format), ("encode", bits::encode), ("hash", bits::hash), ("number", types::number)],
    #[cfg(feature = "regex")]
    patterns::FUNCTIONS,
];

const OTHERS: &[Catalog] = &[math::FUNCTIONS, bits::FUNCTIONS, types::FUNCTIONS, &[("semver", super::version::semver)]];

/// In the order of their names in lower case.
static FUNCTIONS: LazyLock<Vec<Function>> = LazyLock::new(|| {
    let of = |catalogs: &'static [Catalog], is_method| {
        catalogs.iter().copied().flatten().map(move |&(name, builtin)| Function { name, builtin, is_method })
    };
    let mut functions: Vec<Function> = of(METHODS, true).chain(of(OTHERS, false)).collect();
    functions.sort_by_key(|function| function.name.to_ascii_lowercase());
    functions
});

pub struct Function {
    name: &'static str,
    builtin: Builtin,
    pub is_method: bool,
}

impl Function {
    /// An error of its own gets its name. One from inside a lambda has a place or a help already.
    pub fn call<'r>(&self, state: &State<'r>, arguments: &[Value<'r>]) -> Result<Value<'r>> {
        (self.builtin)(state, Args::new(arguments)).map_err(|error| {
            let is_own = error.is_catchable() && error.trace().is_empty() && error.help().is_none();
            if is_own { Error::new(error.kind(), format!("`{}`: {error}", self.name)) } else { error }
        })
    }
}

/// The function `name`, in any letter case.
pub fn find(name: &str) -> Option<&'static Function> {
    fn lowered(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().map(|byte| byte.to_ascii_lowercase())
    }
    FUNCTIONS.binary_search_by(|function| lowered(function.name).cmp(lowered(name))).ok().map(|at| &FUNCTIONS[at])
}

pub fn names() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().map(|function| function.name)
}
