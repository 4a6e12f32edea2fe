//! The text of a value, and JSON text.

use std::fmt::Write;

use stencast_vm::{Args, Dict, Error, List, Result, State, Table, Value, View, ops};

use super::merge::settle;
use super::value::{Json, Number, array, decimal, describe, exactly, is_null};
use crate::Catalog;
use crate::python::text::{make_room, push, push_repeated};

pub const INTRINSICS: Catalog = &[
    ("text", as_text),
    ("join_texts", interpolate),
    ("plain", |state, args| plain(state, &exactly::<1>(args)?[0])),
    ("output", |state, args| output(state, args, Style::Settled)),
    ("output_verbatim", |state, args| output(state, args, Style::Indented)),
];

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Compact,
    Indented,
    /// Indented, after the last merge, and without the members that are null.
    Settled,
}

pub fn as_text<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    text(state, value)
}

pub fn text<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    if value.is_str() { Ok(value.clone()) } else { Value::build_str(|out| write_text(state, value, out)) }
}

fn interpolate<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [parts] = exactly(args)?;
    join_texts(state, array(parts)?.iter(state)?, "")
}

/// The result is the template's own text only if nothing in it can be the data's.
pub fn join_texts<'r>(state: &State<'r>, parts: impl Iterator<Item = Value<'r>>, separator: &str) -> Result<Value<'r>> {
    let mut is_own = separator.is_empty();
    let joined = Value::build_str(|out| {
        for (index, part) in parts.enumerate() {
            is_own &= part.is_safe() || matches!(Json::of(&part), Json::Null | Json::Bool(_) | Json::Number(_));
            push(state, if index > 0 { separator } else { "" }, out)?;
            write_text(state, &part, out)?;
        }
        Ok(())
    })?;
    Ok(joined.with_safety(is_own))
}

pub fn write_text<'r>(state: &State<'r>, value: &Value<'r>, out: &mut String) -> Result<()> {
    match Json::of(value) {
        Json::String(text) => push(state, text, out),
        Json::Version(version) => push(state, &version.to_string(), out),
        Json::Number(Number::Decimal(value)) => push(state, &value.to_string(), out),
        _ => write_compact(state, value, out),
    }
}

pub fn write_compact<'r>(state: &State<'r>, value: &Value<'r>, out: &mut String) -> Result<()> {
    Writer { state, style: Style::Compact, depth: 0, out }.value(value)
}

/// The output is marked safe, so that it stays JSON even if the host has turned escaping on.
fn output<'r>(state: &State<'r>, args: Args<'_, 'r>, style: Style) -> Result<Value<'r>> {
    let [value] = exactly(args)?;
    Ok(Value::build_str(|out| Writer { state, style, depth: 0, out }.value(value))?.with_safety(true))
}

/// A copy of `value` for the host, in which no string is marked.
pub fn plain<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Value<'r>> {
    map_strings(state, value, &|string| Ok(string.with_safety(false)))
}

/// A copy of `value` with each string and key changed. Versions become strings, and decimals are rounded.
pub fn map_strings<'r>(
    state: &State<'r>,
    value: &Value<'r>,
    change: &dyn Fn(Value<'r>) -> Result<Value<'r>>,
) -> Result<Value<'r>> {
    match Json::of(value) {
        Json::Null => Ok(Value::none()),
        Json::Number(Number::Decimal(value)) => decimal(value),
        Json::String(_) | Json::Version(_) => change(text(state, value)?),
        Json::Array(elements) => state.nested(|| {
            let _held = state.hold(elements.length(state) * size_of::<Value<'_>>())?;
            let copies = elements.iter(state)?.map(|element| map_strings(state, &element, change));
            copies.collect::<Result<Vec<_>>>().map(Value::from)
        }),
        Json::Object(members) => state.nested(|| {
            let (mut copy, _held) = (Table::default(), state.hold(members.length(state) * Table::ENTRY_SIZE)?);
            for [key, value] in members.iter(state)? {
                copy.insert(state, map_strings(state, &key, change)?, map_strings(state, &value, change)?)?;
            }
            Ok(copy.into())
        }),
        _ => Ok(value.clone()),
    }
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
        const INDENT: usize = 2;
        if self.style == Style::Compact {
            return Ok(());
        }
        self.out.push('\n');
        push_repeated(self.state, ' ', self.depth * INDENT, self.out)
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
