//! Source that only exists once a render is running.

use std::any::Any;
use std::sync::Arc;

use super::Closure;
use crate::{Args, Frozen, Object, Result, Shape, Source, SourceForm, State, Template, Value};

/// What compiling one byte of source is taken to need at its peak, and to leave behind.
const PEAK_BYTES_PER_BYTE: usize = 1024;
const KEPT_BYTES_PER_BYTE: usize = 256;
/// Even an empty source costs as much as this many bytes.
const SHORTEST_SOURCE: usize = 32;

struct Kept(Template);

impl Object<'_> for Kept {
    fn type_name(&self) -> &'static str {
        "template"
    }

    fn as_any(&self) -> Option<&dyn Any> {
        Some(self)
    }
}

impl<'r> State<'r> {
    /// Has the host compile `source`, and runs it in the running context. The result is the value of an expression,
    /// or the output of a template. The code stays in memory until the render ends, so remember what is needed again.
    pub fn run_source(&self, source: Source, form: SourceForm) -> Result<Value<'r>> {
        let length = source.text.len().max(SHORTEST_SOURCE);
        self.reserve(length.saturating_mul(PEAK_BYTES_PER_BYTE))?;
        self.hold_until_the_end(length * KEPT_BYTES_PER_BYTE)?;
        let kept = self.arena().keep(Frozen::object(Kept(self.host.compile(Arc::new(source), form)?)));
        let object = if let Shape::Object(object) = kept.shape() { object.as_any() } else { None };
        let Kept(template) = object.and_then(|any| any.downcast_ref()).expect("the arena lends out what it was given");
        Closure { template, index: 0, level: 0, context: self.context(), captured: None }.call(self, Args::new(&[]))
    }
}
