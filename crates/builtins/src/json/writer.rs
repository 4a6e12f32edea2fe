//! The text of a value, and JSON text.

use std::fmt::Write;

use stencast_vm::{Dict, Error, List, Result, State, Value, View, ops};

use super::merge::settle;

use super::value::{Json, Number, describe, is_null};
use crate::python::text::{make_room, push};

const INDENT: &str = "  ";

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Compact,
    Indented,
    /// Indented, after the last merge, and without the members that are null.
    Settled,
}

pub fn text<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    if value.is_str() { Ok(value.clone()) } else { Value::build_str(|out| write_text(state, value, out)) }
}

/// A string as it is, and anything else much as in compact JSON.
pub fn write_text<'r>(state: &State<'r>, value: &Value<'r>, out: &mut String) -> Result<()> {
    match Json::of(value) {
        Json::String(text) => push(state, text, out),
        Json::Version(version) => push(state, &version.to_string(), out),
        Json::Number(Number::Decimal(value)) => push(state, &value.to_string(), out),
        _ => write_json(state, value, Style::Compact, out),
    }
}

pub fn write_json<'r>(state: &State<'r>, value: &Value<'r>, style: Style, out: &mut String) -> Result<()> {
    Writer { state, style, depth: 0, out }.value(value)
}

struct Writer<'w, 'r> {
    state: &'w State<'r>,
    style: Style,
    depth: usize,
    out: &'w mut String,
}

impl<'r> Writer<'_, 'r> {
    fn value(&mut self, value: &Value<'r>) -> Result<()> {
        let state = self.state;
        state.check_memory(self.out.len())?;
        match Json::of(value) {
            Json::Null => self.out.push_str("null"),
            Json::Bool(value) => self.out.push_str(if value { "true" } else { "false" }),
            Json::Number(Number::Integer(value)) => self.out.push_str(itoa::Buffer::new().format(value)),
            Json::Number(Number::Decimal(value)) => {
                let start = self.out.len();
                let _ = write!(self.out, "{value}{}", if value.fract() == 0.0 { ".0" } else { "" });
                state.charge_bytes(self.out.len() - start)?;
            }
            Json::Huge(_) => ops::write_str(state, value, self.out)?,
            Json::String(text) => self.string(text)?,
            Json::Version(version) => self.string(&version.to_string())?,
            Json::Array(array) => state.nested(|| self.array(array))?,
            Json::Object(object) if self.style == Style::Settled => {
                if let View::Dict(settled) = settle(state, object)?.view() {
                    state.nested(|| self.object(settled))?;
                }
            }
            Json::Object(object) => state.nested(|| self.object(object))?,
            Json::Opaque => return Err(Error::runtime(format!("{} cannot be written as JSON", describe(value)))),
        }
        Ok(())
    }

    fn array(&mut self, array: List<'_, 'r>) -> Result<()> {
        self.bracketed(['[', ']'], array.iter(self.state)?, |writer, element| writer.value(&element))
    }

    fn object(&mut self, object: Dict<'_, 'r>) -> Result<()> {
        let style = self.style;
        let members = object.iter(self.state)?.filter(|[_, value]| style != Style::Settled || !is_null(value));
        self.bracketed(['{', '}'], members, |writer, [key, value]| {
            // The host's maps can have keys that are not strings.
            writer.string(text(writer.state, &key)?.as_str().unwrap_or_default())?;
            writer.out.push_str(if style == Style::Compact { ":" } else { ": " });
            writer.value(&value)
        })
    }

    fn bracketed<T>(
        &mut self,
        [opener, closer]: [char; 2],
        items: impl Iterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.out.push(opener);
        self.depth += 1;
        let mut is_empty = true;
        for item in items {
            if !std::mem::take(&mut is_empty) {
                self.out.push(',');
            }
            self.new_line()?;
            write(self, item)?;
        }
        self.depth -= 1;
        if !is_empty {
            self.new_line()?;
        }
        self.out.push(closer);
        Ok(())
    }

    fn new_line(&mut self) -> Result<()> {
        if self.style != Style::Compact {
            make_room(self.state, self.depth * INDENT.len(), self.out)?;
            self.out.push('\n');
            (0..self.depth).for_each(|_| self.out.push_str(INDENT));
        }
        Ok(())
    }

    fn string(&mut self, mut text: &str) -> Result<()> {
        make_room(self.state, text.len(), self.out)?;
        self.out.push('"');
        while let Some(at) = text.bytes().position(|byte| matches!(byte, ..b' ' | b'"' | b'\\')) {
            self.out.push_str(&text[..at]);
            match text.as_bytes()[at] {
                b'"' => self.out.push_str("\\\""),
                b'\\' => self.out.push_str("\\\\"),
                b'\n' => self.out.push_str("\\n"),
                b'\r' => self.out.push_str("\\r"),
                b'\t' => self.out.push_str("\\t"),
                control => self.out.push_str(&format!("\\u{control:04x}")),
            }
            self.state.charge(1)?;
            self.state.check_memory(self.out.len())?;
            text = &text[at + 1..];
        }
        self.out.push_str(text);
        self.out.push('"');
        Ok(())
    }
}
