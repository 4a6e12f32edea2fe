//! A dialect's builtins by name.

use ahash::AHashMap;
use stencast_builtins::{Catalog, Library};
use stencast_vm::{Frozen, Function};

pub(crate) struct Builtins {
    pub(super) filters: AHashMap<&'static str, Function>,
    pub(super) tests: AHashMap<&'static str, Function>,
    pub(super) globals: AHashMap<&'static str, Frozen>,
}

impl Builtins {
    pub(crate) fn index(library: &Library) -> Builtins {
        Builtins {
            filters: functions(library.filters).collect(),
            tests: functions(library.tests).collect(),
            globals: functions(library.functions).map(|(name, function)| (name, Frozen::object(function))).collect(),
        }
    }
}

fn functions(catalogs: &'static [Catalog]) -> impl Iterator<Item = (&'static str, Function)> {
    catalogs.iter().copied().flatten().map(|&(name, builtin)| (name, Function::Builtin(builtin)))
}
