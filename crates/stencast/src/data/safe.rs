//! Text that needs no escaping.

use serde::{Serialize, Serializer};
use stencast_vm::data::SAFE_STRING;

/// Text that is HTML already, and is printed without escaping: Python's `Markup`. Other serializers see plain text.
///
/// ```
/// use stencast::{Environment, Safe, context};
///
/// let mut env = Environment::new();
/// env.set_autoescape(true);
/// assert_eq!(env.render_str("{{ a }}{{ b }}", context! { a => Safe("<hr>"), b => "<hr>" })?, "<hr>&lt;hr&gt;");
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Safe<T = String>(pub T);

impl<T: AsRef<str>> Serialize for Safe<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(SAFE_STRING, self.0.as_ref())
    }
}
