//! Printing in full generality. The dispatch loop does it itself for strings and integers, while there is room.

use stencast_compiler::operand::{Escape, ShortText, Text};

use super::machine::Machine;
use crate::value::with_buffer;
use crate::{Error, Result, Value, ops};

impl<'r> Machine<'_, '_, 'r> {
    pub(super) fn write_text(&mut self, text: Text) -> Result<()> {
        let text = self.frame().position.template().text(text);
        self.output.write(self.state, text)
    }

    pub(super) fn print_between(
        &mut self,
        [before, after]: [ShortText; 2],
        value: &Value<'r>,
        escape: Escape,
    ) -> Result<()> {
        self.write_text(before.text())?;
        self.print(value, escape)?;
        self.write_text(after.text())
    }

    /// Whether printing in this mode escapes what is not safe.
    #[inline]
    pub(super) fn escapes(&self, escape: Escape) -> bool {
        match escape {
            Escape::Off | Escape::TextOnly => false,
            Escape::Html | Escape::Custom => true,
            Escape::Dynamic => self.state.autoescape(),
        }
    }

    pub(super) fn print(&mut self, value: &Value<'r>, escape: Escape) -> Result<()> {
        let state = self.state;
        let escaped = self.escapes(escape) && !ops::is_html(state, value);
        let custom = escaped && self.frame().position.template().custom_escape;
        match value.as_str() {
            Some(text) if !escaped => return self.output.write(state, text),
            Some(text) if !custom => return self.output.write_escaped(state, text),
            None if escape == Escape::TextOnly => {
                return Err(Error::runtime(format!(
                    "expected text to print, found a value of type {}",
                    value.type_name()
                )));
            }
            _ => {}
        }
        with_buffer(|text| {
            (state.language.print)(state, value, escaped && !custom, text)?;
            if !custom {
                return self.output.write(state, text);
            }
            with_buffer(|own| match state.host.escape(text, own) {
                true => self.output.write(state, own),
                false => self.output.write_escaped(state, text),
            })
        })
    }
}
