//! Versions, and `semver`, which makes them.

use std::any::Any;
use std::fmt;

use stencast_vm::{Args, Error, Object, Result, State, Value};

use super::arguments::{expected, integer, read_string, wrong_count};
use super::value::{Json, quote};

const PART_NAMES: [&str; 3] = ["major", "minor", "patch"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub [i64; 3]);

impl Version {
    pub fn part(self, name: &str) -> Option<i64> {
        PART_NAMES.iter().position(|known| *known == name).map(|at| self.0[at])
    }

    /// Missing parts are 0.
    fn from_parts(parts: impl Iterator<Item = Result<i64>>) -> Result<Version> {
        let parts = parts.take(PART_NAMES.len() + 1).collect::<Result<Vec<_>>>()?;
        if parts.is_empty() || parts.len() > PART_NAMES.len() {
            return Err(Error::runtime("a version has one to three parts"));
        }
        Ok(Version(std::array::from_fn(|at| parts.get(at).copied().unwrap_or(0))))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [major, minor, patch] = self.0;
        write!(formatter, "{major}.{minor}.{patch}")
    }
}

impl<'r> Object<'r> for Version {
    fn type_name(&self) -> &'static str {
        "version"
    }

    fn write_repr(&self, _: &State<'r>, out: &mut String) -> Result<()> {
        out.push_str(&self.to_string());
        Ok(())
    }

    fn as_any(&self) -> Option<&dyn Any> {
        Some(self)
    }
}

pub fn semver<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let version = match args.values() {
        [only] => match Json::of(only) {
            Json::Version(version) => version,
            Json::Array(parts) => Version::from_parts(parts.iter(state)?.map(|part| integer(&part)))?,
            Json::String(_) => {
                let text = read_string(state, only)?;
                let invalid = |_| Error::runtime(format!("{} is not a version", quote(text)));
                Version::from_parts(text.split('.').map(|part| part.parse().map_err(invalid)))?
            }
            _ => return Err(expected("a string, an array or a version", only)),
        },
        parts @ [_, _, _] => Version::from_parts(parts.iter().map(integer))?,
        _ => return Err(wrong_count(args, "1 or 3")),
    };
    Ok(Value::object(version))
}
