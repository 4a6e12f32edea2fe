//! Telling where an error happened. None of this costs anything until one does.

use stencast_compiler::{FunctionKind, NameUse};
use stencast_syntax::Span;

use super::machine::{Frame, Machine};
use crate::{Error, Place, Role, Template, Value};

/// A longer expression is not spelled out in a message, and a longer name is cut short.
const LONGEST_QUOTED: usize = 120;

impl<'r> Machine<'_, '_, 'r> {
    /// Adds the place of each frame to `error`, innermost first.
    #[cold]
    pub(super) fn report(&mut self, error: Error) -> Error {
        let error = self.explain_undefined(error);
        self.frames.iter().rev().map(place).fold(error, Error::at)
    }

    /// Names an undefined value as the template spells it, and suggests what a misspelt name may have meant.
    fn explain_undefined(&self, mut error: Error) -> Error {
        let Some(address) = error.take_subject() else { return error };
        let mut templates = self.frames.iter().rev().map(|frame| frame.position.template());
        let owner = |template: &'r Template| {
            let at = template.names.iter().position(|name| std::ptr::from_ref(name).addr() == address)?;
            Some((template, at))
        };
        let Some((template, at)) = templates.find_map(owner) else { return error };
        let (site, name) = (template.program.names()[at], template.names[at].text());
        let written = template.source.text.get(site.span.start as usize..site.span.end as usize).unwrap_or_default();
        let advice = match site.usage {
            NameUse::Variable => {
                // All uses of a variable share one site, so the operation that failed has to show this use.
                let failed = self.frames.last().map(failed_source).unwrap_or_default();
                self.advice_on_variable(template, name, failed.strip_prefix(name).unwrap_or_default())
            }
            NameUse::Attribute | NameUse::Item if (1..=LONGEST_QUOTED).contains(&written.len()) => {
                let message = error.message().replacen(&format!("`{name}`"), &format!("`{written}`"), 1);
                error = error.with_message(message);
                let after = template.source.text.get(site.span.end as usize..).unwrap_or_default();
                self.advice_on_attribute(name, written, after)
            }
            _ => None,
        };
        advice.into_iter().fold(error, Error::with_help)
    }
}

fn failed_source<'r>(frame: &Frame<'r>) -> &'r str {
    let template = frame.position.template();
    let span = template.program.span(frame.position.current());
    template.source.text.get(span.start as usize..span.end as usize).unwrap_or_default()
}

fn place(frame: &Frame<'_>) -> Place {
    let (template, function) = (frame.position.template(), frame.position.function());
    let name = template.function_name(function.name).and_then(Value::as_str);
    let role = match (function.kind, name.map(|name| &name[..name.floor_char_boundary(LONGEST_QUOTED)])) {
        (FunctionKind::Block, Some(name)) => Role::Block(name.to_owned()),
        (_, Some(name)) => Role::Macro(name.to_owned()),
        _ if std::ptr::eq(function, &template.program.functions()[0]) => Role::Template,
        _ => Role::Anonymous,
    };
    Place { source: template.source.clone(), span: template.program.span(frame.position.current()), role }
}

/// Gives an error that arose outside any frame the template's start as its place.
#[cold]
pub(super) fn place_at_start(error: Error, template: &Template) -> Error {
    if !error.trace().is_empty() {
        return error;
    }
    error.at(Place { source: template.source.clone(), span: Span::default(), role: Role::Template })
}
