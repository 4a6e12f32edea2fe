//! Where templates come from.

mod decode;
mod embedded;
mod folder;

use std::borrow::Cow;

pub use decode::decode_text;
pub use embedded::EmbeddedLoader;
pub use folder::FolderLoader;

use crate::limits::source_too_large;
use crate::{Error, Result};

/// A source of templates, for [`Environment::add_loader`](crate::Environment::add_loader). A closure is one.
///
/// Names may come from templates, so treat them as a stranger's input.
///
/// ```
/// let mut env = stencast::Environment::new();
/// env.add_loader(|name: &str| Ok((name == "greeting").then(|| "Hello".to_owned())));
/// assert_eq!(env.render_str("{% include 'greeting' %}!", ())?, "Hello!");
/// # Ok::<(), stencast::Error>(())
/// ```
pub trait Loader: Send + Sync {
    /// The source of the template `name`, or `None` if there is none.
    ///
    /// # Errors
    ///
    /// It may exist, but cannot be read. Later loaders are then not asked.
    fn load(&self, name: &str) -> Result<Option<String>>;

    /// The names of all its templates, for checks and suggestions. By default there are none.
    ///
    /// # Errors
    ///
    /// They cannot be listed.
    fn names(&self) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// The one name under which a template with several, such as `./a` and `a`, is loaded and kept.
    fn canonical_name<'n>(&self, name: &'n str) -> Cow<'n, str> {
        name.into()
    }

    /// As [`Loader::load`], but a source of more than `max_bytes` is an error. The environment calls this one, so a
    /// loader that knows sizes beforehand can refuse without reading.
    ///
    /// # Errors
    ///
    /// As for [`Loader::load`], or the source is too large.
    fn load_at_most(&self, name: &str, max_bytes: usize) -> Result<Option<String>> {
        match self.load(name)? {
            Some(source) if source.len() > max_bytes => Err(Error(source_too_large(name, max_bytes))),
            source => Ok(source),
        }
    }
}

impl<F: Fn(&str) -> Result<Option<String>> + Send + Sync> Loader for F {
    fn load(&self, name: &str) -> Result<Option<String>> {
        self(name)
    }
}

/// A relative path without the `.` and empty parts that do not change what it refers to.
fn tidy_path(name: &str) -> Cow<'_, str> {
    let is_needed = |part: &&str| !matches!(*part, "" | ".");
    if name.starts_with('/') || name.split('/').all(|part| is_needed(&part)) {
        return name.into();
    }
    name.split('/').filter(is_needed).collect::<Vec<_>>().join("/").into()
}
