//! What `str.encode` returns: enough of Python's `bytes` to print it, measure it and decode it again.

use std::any::Any;
use std::cmp::Ordering;
use std::fmt::Write;
use std::rc::Rc;

use stencast_vm::{Args, Error, Iteration, Object, Range, Result, State, Value, View};

use super::argument::{integer, string, wrong_type};
use super::methods::bound_method;
use super::text::{make_room, push_code_escape};

/// Python's `bytes`.
#[derive(Clone)]
pub(super) struct Bytes(Rc<[u8]>);

impl Bytes {
    pub(super) fn value<'r>(bytes: Vec<u8>) -> Value<'r> {
        Value::object(Bytes(bytes.into()))
    }

    fn of<'v>(value: &'v Value<'_>) -> Result<&'v [u8]> {
        let own = if let View::Object(object) = value.view() { object.as_any() } else { None };
        own.and_then(<dyn Any>::downcast_ref::<Bytes>).map(|bytes| &*bytes.0).ok_or_else(|| wrong_type("bytes", value))
    }
}

impl<'r> Object<'r> for Bytes {
    fn type_name(&self) -> &'static str {
        "bytes"
    }

    fn attribute(&self, _: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        let method = match name {
            "decode" => decode,
            "hex" => hex,
            _ => return Ok(None),
        };
        Ok(Some(bound_method(&Value::object(self.clone()), name, method)))
    }

    fn item(&self, _: &State<'r>, key: &Value<'r>) -> Result<Option<Value<'r>>> {
        let from_start = |index: i64| usize::try_from(if index < 0 { index + self.0.len() as i64 } else { index }).ok();
        let byte = integer(key).ok().and_then(from_start).and_then(|index| self.0.get(index));
        Ok(byte.map(|&byte| i64::from(byte).into()))
    }

    fn pick(&self, indices: Range) -> Option<Value<'r>> {
        Some(Bytes::value((0..).map_while(|at| self.0.get(indices.get(at)? as usize).copied()).collect()))
    }

    fn length(&self, _: &State<'r>) -> Result<Option<usize>> {
        Ok(Some(self.0.len()))
    }

    fn iteration(&self, state: &State<'r>) -> Result<Iteration<'r>> {
        state.reserve_items(self.0.len())?;
        Ok(Iteration::Over(Value::tuple(self.0.iter().map(|&byte| i64::from(byte).into()))))
    }

    fn compare(&self, other: &Value<'r>) -> Option<Ordering> {
        Bytes::of(other).ok().map(|other| (*self.0).cmp(other))
    }

    fn write_repr(&self, state: &State<'r>, out: &mut String) -> Result<()> {
        make_room(state, self.0.len().saturating_mul(r"\x00".len()), out)?;
        let quote = if self.0.contains(&b'\'') && !self.0.contains(&b'"') { '"' } else { '\'' };
        out.extend(['b', quote]);
        for &byte in self.0.iter() {
            match char::from(byte) {
                other_quote @ ('"' | '\'') if other_quote != quote => out.push(other_quote),
                _ => out.extend(byte.escape_ascii().map(char::from)),
            }
        }
        out.push(quote);
        Ok(())
    }

    fn held_bytes(&self) -> usize {
        self.0.len()
    }

    fn as_any(&self) -> Option<&dyn Any> {
        Some(self)
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    /// Each character up to this one is the byte with its code: ASCII or Latin-1.
    SingleByte(char),
}

/// The arguments of `encode` and `decode`: the receiver, the encoding, and what to do with what it lacks.
fn bind_codec<'a, 'r>(args: Args<'a, 'r>) -> Result<(&'a Value<'r>, Encoding, &'a str)> {
    let ([receiver], [encoding, errors]) = args.bind([""], ["encoding", "errors"])?;
    let name = encoding.map_or(Ok("utf-8"), string)?;
    let encoding = match name.to_ascii_lowercase().replace(['-', '_', ' '], "").as_str() {
        "utf8" | "utf" | "u8" => Encoding::Utf8,
        "ascii" | "usascii" => Encoding::SingleByte('\x7f'),
        "latin1" | "latin" | "l1" | "iso88591" => Encoding::SingleByte('\u{ff}'),
        _ => return Err(Error::runtime(format!("the encoding `{name}` is not one of `utf-8`, `ascii` and `latin-1`"))),
    };
    Ok((receiver, encoding, errors.map_or(Ok("strict"), string)?))
}

/// `text.encode(encoding, errors)`
pub(super) fn encode<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let (receiver, encoding, errors) = bind_codec(args)?;
    let text = string(receiver)?;
    state.reserve(text.len().saturating_mul(2))?;
    let Encoding::SingleByte(highest) = encoding else { return Ok(Bytes::value(text.into())) };
    let mut narrowed = String::new();
    for character in text.chars() {
        match errors {
            _ if character <= highest => narrowed.push(character),
            "ignore" => {}
            "replace" => narrowed.push('?'),
            "backslashreplace" => push_code_escape(character, &mut narrowed),
            "xmlcharrefreplace" => drop(write!(narrowed, "&#{};", u32::from(character))),
            _ => return Err(Error::runtime(format!("the encoding has no `{}`", character.escape_debug()))),
        }
        state.check_memory(narrowed.len())?;
    }
    Ok(Bytes::value(narrowed.chars().map(|character| character as u8).collect()))
}

fn decode<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let (receiver, encoding, errors) = bind_codec(args)?;
    let bytes = Bytes::of(receiver)?;
    state.reserve(bytes.len())?;
    let replace = |invalid: &[u8], out: &mut String| {
        match (invalid, errors) {
            ([], _) | (_, "ignore") => {}
            (_, "replace") => out.push(char::REPLACEMENT_CHARACTER),
            (_, "backslashreplace") => invalid.iter().for_each(|&byte| push_code_escape(byte.into(), out)),
            ([byte, ..], _) => return Err(Error::runtime(format!("the byte {byte:#04x} cannot be decoded"))),
        }
        state.check_memory(out.len())
    };
    Value::build_str(|out| match encoding {
        Encoding::Utf8 => bytes.utf8_chunks().try_for_each(|chunk| {
            out.push_str(chunk.valid());
            replace(chunk.invalid(), out)
        }),
        Encoding::SingleByte(highest) => bytes.iter().try_for_each(|&byte| {
            if char::from(byte) > highest {
                return replace(&[byte], out);
            }
            out.push(byte.into());
            Ok(())
        }),
    })
}

fn hex<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([receiver], []) = args.bind([""], [])?;
    let bytes = Bytes::of(receiver)?;
    state.reserve(bytes.len().saturating_mul(2))?;
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    Ok(digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect::<String>().into())
}
