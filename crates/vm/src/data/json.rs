//! JSON text in and out, as Python's `json` module has it: keys in order, integers of any size, `NaN` and `Infinity`.

use std::sync::Arc;

use jiter::{Jiter, JiterError, JiterErrorType, Peek};
use num_bigint::BigInt;
use stencast_syntax::Span;

use super::build::DictBuilder;
use crate::limits::{exceeded, too_deeply_nested};
use crate::state::with_stack;
use crate::{Arena, Error, ErrorKind, Frozen, Limits, Node, Place, Result, Role, Shape, Source, ops};

impl Frozen {
    /// Reads `text`, within the limits on memory and on the nesting of data. An error's place is in a nameless source.
    pub fn from_json(text: &str, limits: &Limits) -> Result<Frozen> {
        Frozen::build(|arena| read(text, arena, limits))
    }

    /// Compact JSON text. An undefined value is `null`, and an object is an error.
    pub fn to_json(&self) -> Result<String> {
        let mut text = String::new();
        write_value(self.node(), &mut text)?;
        Ok(text)
    }
}

pub(super) fn read<'a>(text: &str, arena: &'a Arena, limits: &Limits) -> Result<Node<'a>> {
    let tokens = Jiter::new(text.as_bytes()).with_allow_inf_nan();
    Reader { tokens, arena, limits, pending: Vec::new() }.document().map_err(|failure| failure.placed_in(text))
}

/// An error, and the byte at which it was found.
struct Failure(Error, usize);

impl From<JiterError> for Failure {
    fn from(error: JiterError) -> Failure {
        let cause = match error.error_type {
            JiterErrorType::JsonError(cause) => cause.to_string(),
            JiterErrorType::WrongType { .. } => "expected value".to_owned(),
        };
        Failure(Error::new(ErrorKind::Syntax, format!("invalid JSON: {cause}")), error.index)
    }
}

impl Failure {
    fn placed_in(self, text: &str) -> Error {
        let Failure(error, index) = self;
        let Ok(start) = u32::try_from(text.floor_char_boundary(index)) else { return error };
        let source = Arc::new(Source { name: String::new(), text: text.to_owned() });
        error.at(Place { source, span: Span { start, end: start }, role: Role::Template })
    }
}

struct Reader<'t, 'a> {
    tokens: Jiter<'t>,
    arena: &'a Arena,
    limits: &'t Limits,
    /// The parts of every array and object that is still open. They move to the arena once their number is known.
    pending: Vec<Node<'a>>,
}

impl<'a> Reader<'_, 'a> {
    fn document(&mut self) -> Result<Node<'a>, Failure> {
        let first = self.tokens.peek()?;
        let value = self.value(first, 0)?;
        self.tokens.finish()?;
        Ok(value)
    }

    fn value(&mut self, first: Peek, depth: usize) -> Result<Node<'a>, Failure> {
        let limit = self.limits.max_memory;
        if self.arena.bump.allocated_bytes() + size_of_val(self.pending.as_slice()) > limit {
            let what = format_args!("the JSON data needs more memory than the limit of {limit} bytes");
            return Err(self.fail(exceeded(what, "max_memory")));
        }
        match first {
            Peek::Array | Peek::Object if depth >= self.limits.max_data_nesting => {
                Err(self.fail(too_deeply_nested(depth)))
            }
            Peek::Array => with_stack(|| self.array(depth + 1)),
            Peek::Object => with_stack(|| self.object(depth + 1)),
            Peek::String => Ok(self.arena.str(self.tokens.known_str()?)),
            Peek::True | Peek::False => Ok(Node::bool(self.tokens.known_bool(first)?)),
            Peek::Null => Ok(self.tokens.known_null().map(|()| Node::NONE)?),
            _ => self.number(first),
        }
    }

    fn number(&mut self, first: Peek) -> Result<Node<'a>, Failure> {
        // The tokenizer refuses integers of more than 4300 digits, as Python does, so converting one is quick.
        let digits = std::str::from_utf8(self.tokens.known_number_bytes(first)?).unwrap_or_default();
        let number = if digits.contains(['.', 'e', 'E', 'N', 'I']) {
            digits.parse().ok().map(Node::float)
        } else {
            let big = || digits.parse::<BigInt>().ok().map(|value| self.arena.integer(&value));
            digits.parse().ok().map(Node::int).or_else(big)
        };
        number.ok_or_else(|| self.fail(Error::new(ErrorKind::Syntax, "invalid JSON: invalid number")))
    }

    fn array(&mut self, depth: usize) -> Result<Node<'a>, Failure> {
        let start = self.pending.len();
        let mut next = self.tokens.known_array()?;
        while let Some(first) = next {
            let item = self.value(first, depth)?;
            self.pending.push(item);
            next = self.tokens.array_step()?;
        }
        let mut items = self.arena.room(self.pending.len() - start);
        self.pending.drain(start..).for_each(|item| items.push(&self.arena.bump, item));
        Ok(Node::list(items.finish()))
    }

    fn object(&mut self, depth: usize) -> Result<Node<'a>, Failure> {
        let (arena, start) = (self.arena, self.pending.len());
        let mut next = self.tokens.known_object()?.map(|key| arena.str(key));
        while let Some(key) = next {
            let first = self.tokens.peek()?;
            let value = self.value(first, depth)?;
            self.pending.extend([key, value]);
            next = self.tokens.next_key()?.map(|key| arena.str(key));
        }
        let (entries, _) = self.pending[start..].as_chunks::<2>();
        let mut dict = DictBuilder::new(arena, entries.len());
        entries.iter().try_for_each(|&[key, value]| dict.insert(key, value)).map_err(|error| self.fail(error))?;
        self.pending.truncate(start);
        Ok(dict.finish())
    }

    fn fail(&self, error: Error) -> Failure {
        Failure(error, self.tokens.current_index())
    }
}

fn write_value(node: &Node<'_>, out: &mut String) -> Result<()> {
    match node.shape() {
        Shape::Undefined | Shape::None => out.push_str("null"),
        Shape::Bool(value) => out.push_str(if value { "true" } else { "false" }),
        Shape::Int(value) => out.push_str(itoa::Buffer::new().format(value)),
        Shape::Big(value) => out.push_str(&value.get().to_string()),
        Shape::Float(value) if value.is_nan() => out.push_str("NaN"),
        Shape::Float(value) if value.is_infinite() => out.push_str(if value < 0.0 { "-Infinity" } else { "Infinity" }),
        Shape::Float(value) => ops::write_float(value, out),
        Shape::Str(text) => write_string(text, out),
        Shape::List(items) => write_each(['[', ']'], items, out, write_value)?,
        Shape::Dict(entries) => write_each(['{', '}'], entries, out, write_entry)?,
        _ => return Err(Error::runtime("an object cannot be written as JSON")),
    }
    Ok(())
}

fn write_each<T>(
    [open, close]: [char; 2],
    parts: &[T],
    out: &mut String,
    write: impl Fn(&T, &mut String) -> Result<()>,
) -> Result<()> {
    out.push(open);
    for (index, part) in parts.iter().enumerate() {
        if index > 0 {
            out.push(',');
        }
        with_stack(|| write(part, out))?;
    }
    out.push(close);
    Ok(())
}

fn write_entry([key, value]: &[Node<'_>; 2], out: &mut String) -> Result<()> {
    // A key that is not a string is a scalar, whose text needs no escaping.
    let quote = if key.is_str() { "" } else { "\"" };
    out.push_str(quote);
    write_value(key, out)?;
    out.extend([quote, ":"]);
    write_value(value, out)
}

fn write_string(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            '\0'..' ' => {
                out.push_str("\\u00");
                out.extend(
                    [character as u32 >> 4, character as u32 & 15]
                        .map(|digit| char::from_digit(digit, 16))
                        .into_iter()
                        .flatten(),
                );
            }
            _ => out.push(character),
        }
    }
    out.push('"');
}
