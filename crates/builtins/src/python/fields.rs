//! Python's `str.format`: the fields in braces.

use stencast_vm::{Args, Error, HtmlSpelling, Result, State, Value, View, ops};

use super::argument::{string, wrong_type};
use super::methods::attribute;
use super::spec::{format_value, take, take_number};
use super::text::{push, write_ascii};

/// Where fields find their values.
#[derive(Clone, Copy)]
pub(super) enum Source<'a, 'r> {
    Arguments(Args<'a, 'r>),
    Mapping(&'a Value<'r>),
}

/// `format` with its fields filled in. If it is safe, their values are escaped, and the result is safe too.
pub(super) fn fill<'r>(state: &State<'r>, format: &Value<'r>, source: Source<'_, 'r>) -> Result<Value<'r>> {
    let mut filler = Filler { state, source, markup: format.is_safe(), numbering: Numbering::Unknown };
    Ok(Value::build_str(|out| filler.write(string(format)?, false, out))?.with_safety(format.is_safe()))
}

/// `{path!conversion:spec}`
struct Field<'f> {
    path: &'f str,
    conversion: Option<char>,
    spec: &'f str,
}

impl<'f> Field<'f> {
    /// Removes the field at the start of `rest`, which follows a `{`.
    fn parse(rest: &mut &'f str) -> Option<Field<'f>> {
        let mut in_brackets = false;
        let path_end = rest.find(|next| {
            in_brackets = if in_brackets { next != ']' } else { next == '[' };
            !in_brackets && matches!(next, '{' | '}' | ':' | '!')
        })?;
        let path = rest.get(..path_end)?;
        *rest = &rest[path_end..];
        let conversion = take(rest, |next| next == '!').and_then(|_| take(rest, |_| true));
        if take(rest, |next| next == ':' || next == '}')? == '}' {
            return Some(Field { path, conversion, spec: "" });
        }
        let mut depth = 1usize;
        let spec_end = rest.find(|next| {
            depth = depth + usize::from(next == '{') - usize::from(next == '}');
            depth == 0
        })?;
        let spec = &rest[..spec_end];
        *rest = &rest[spec_end + 1..];
        Some(Field { path, conversion, spec })
    }
}

/// A format uses either `{}` or `{0}`.
#[derive(Clone, Copy)]
enum Numbering {
    Unknown,
    Automatic { next: usize },
    Manual,
}

struct Filler<'a, 'r> {
    state: &'a State<'r>,
    source: Source<'a, 'r>,
    markup: bool,
    numbering: Numbering,
}

impl<'r> Filler<'_, 'r> {
    fn write(&mut self, mut rest: &str, in_spec: bool, out: &mut String) -> Result<()> {
        while let Some(at) = rest.find(['{', '}']) {
            let (literal, brace) = (&rest[..at], &rest[at..=at]);
            push(self.state, literal, out)?;
            self.state.charge(1)?;
            rest = &rest[at + 1..];
            if let Some(after) = rest.strip_prefix(brace) {
                out.push_str(brace);
                rest = after;
                continue;
            }
            let field = (brace == "{").then(|| Field::parse(&mut rest)).flatten().ok_or_else(|| {
                Error::runtime(format!("a `{brace}` in the format is not part of a whole field"))
                    .with_help(format!("write `{brace}{brace}` for the character itself"))
            })?;
            self.write_field(&field, in_spec, out)?;
        }
        push(self.state, rest, out)
    }

    fn write_field(&mut self, field: &Field<'_>, in_spec: bool, out: &mut String) -> Result<()> {
        let state = self.state;
        let value = self.find(field.path)?;
        let value = match field.conversion {
            None => value,
            Some('s') => ops::to_str(state, &value)?.with_safety(false),
            Some('r') => Value::build_str(|text| ops::write_repr(state, &value, text))?,
            Some('a') => Value::build_str(|text| write_ascii(state, &value, text))?,
            Some(other) => return Err(Error::runtime(format!("`!{other}` is not a conversion"))),
        };
        let mut filled = String::new();
        let spec = match field.spec.contains('{') {
            true if in_spec => return Err(Error::runtime("the format's fields are nested more than two deep")),
            true => self.write(field.spec, true, &mut filled).map(|()| filled.as_str())?,
            false => field.spec,
        };
        match (self.markup, ops::is_html(state, &value)) {
            (false, _) => format_value(state, &value, spec, out),
            (true, true) if spec.is_empty() => ops::write_str(state, &value, out),
            (true, true) => Err(Error::runtime("a safe format cannot apply a format spec to a safe value")),
            (true, false) => {
                let text = Value::build_str(|text| format_value(state, &value, spec, text))?;
                ops::write_escaped(state, &text, &HtmlSpelling::DECIMAL, out)
            }
        }
    }

    /// Follows a path such as `0.name[key]`.
    fn find(&mut self, path: &str) -> Result<Value<'r>> {
        let state = self.state;
        state.charge(path.len())?;
        let missing = || Error::runtime(format!("the format has no value for `{{{path}}}`"));
        let (first, mut rest) = split_name(path);
        let mut value = self.find_argument(first)?.ok_or_else(missing)?;
        while !rest.is_empty() {
            let found = if let Some((name, after)) = rest.strip_prefix('.').map(split_name) {
                rest = after;
                attribute(state, &value, name)?
            } else if let Some((key, after)) = rest.strip_prefix('[').and_then(|key| key.split_once(']'))
                && !key.is_empty()
            {
                rest = after;
                ops::item(state, &value, &as_index(key).map_or_else(|| key.into(), Value::from))?
            } else {
                None
            };
            value = found.ok_or_else(missing)?;
        }
        Ok(value)
    }

    fn find_argument(&mut self, name: &str) -> Result<Option<Value<'r>>> {
        let index = match (name, as_index(name), self.numbering) {
            ("", _, Numbering::Manual) | (_, Some(_), Numbering::Automatic { .. }) => {
                return Err(Error::runtime("a format cannot mix `{}` with numbered fields"));
            }
            ("", _, numbering) => {
                let index = if let Numbering::Automatic { next } = numbering { next } else { 0 };
                self.numbering = Numbering::Automatic { next: index + 1 };
                index
            }
            (_, Some(index), _) => {
                self.numbering = Numbering::Manual;
                index
            }
            (_, None, _) => return self.find_named(name),
        };
        let Source::Arguments(args) = self.source else { return Ok(None) };
        Ok(args.positional().get(index).cloned())
    }

    fn find_named(&self, name: &str) -> Result<Option<Value<'r>>> {
        match self.source {
            Source::Arguments(args) => self.state.charge(args.names().len()).map(|()| args.keyword(name).cloned()),
            Source::Mapping(mapping) => match mapping.view() {
                View::Dict(_) | View::Object(_) | View::Undefined => ops::item(self.state, mapping, &name.into()),
                _ => Err(wrong_type("a dict", mapping)),
            },
        }
    }
}

fn split_name(path: &str) -> (&str, &str) {
    path.split_at(path.find(['.', '[']).unwrap_or(path.len()))
}

fn as_index(mut name: &str) -> Option<usize> {
    take_number(&mut name).filter(|_| name.is_empty())
}
