//! Finds the expressions in the strings of a file, and parses them.

use super::Text;
use super::grammar::{ExpressionGrammar, Lookups};
use super::lexer::{self, Decoded, Ending, Token};
use super::nodes::Nodes;
use crate::ast::{Arguments, Expr, ExprKind, Literal};
use crate::depth::{is_deeper, too_deep};
use crate::{Arena, Error};

/// A key that decides how often its value is expanded.
#[derive(Clone, Copy)]
pub enum Action<'a> {
    If(Expr<'a>),
    Each { items: Expr<'a>, element: &'a str, index: &'a str },
}

/// What stands between `{{` and `}}`.
struct Tag<'a> {
    /// The `=`, `?` or `#` that it starts with.
    sigil: Option<char>,
    tokens: Vec<Token<'a>>,
    /// The offset after it.
    end: usize,
}

pub struct Expressions<'a> {
    source: &'a str,
    max_nesting: usize,
    nodes: Nodes<'a>,
    strict: ExpressionGrammar<'a>,
    lenient: ExpressionGrammar<'a>,
}

impl<'a> Expressions<'a> {
    pub fn new(source: &'a str, max_nesting: usize, arena: &'a Arena) -> Expressions<'a> {
        let nodes = Nodes(arena);
        let [strict, lenient] = [Lookups::Strict, Lookups::Lenient].map(|mode| ExpressionGrammar::new(nodes, mode));
        Expressions { source, max_nesting, nodes, strict, lenient }
    }

    /// The value that a string expands to.
    pub fn interpolate(&self, text: Text<'a>) -> Result<Expr<'a>, Error> {
        if !text.has_expressions() {
            return Ok(self.nodes.own_text(text.value, text.span));
        }
        let decoded = Decoded::string(text, self.source);
        let (mut parts, mut forced, mut offset) = (Vec::new(), None, 0);
        while offset < text.value.len() {
            let rest = &text.value[offset..];
            let plain = &rest[..rest.find("{{").unwrap_or(rest.len())];
            if !plain.is_empty() {
                parts.push(self.nodes.own_text(plain, decoded.span(offset, plain.len())));
                offset += plain.len();
                continue;
            }
            let tag = self.tag(&decoded, offset)?;
            if matches!(tag.sigil, Some('?' | '#')) {
                return Err(Error::new(decoded.span(offset, tag.end - offset), "an action must be an entire key"));
            }
            let value = self.shallow(self.strict.expression(&tag.tokens)?)?;
            forced = forced.or(tag.sigil.map(|_| value));
            parts.push(value);
            offset = tag.end;
        }
        Ok(match (forced, parts.as_slice()) {
            (Some(value), _) | (None, &[value]) => value,
            _ => {
                let at = self.nodes.at(text.span);
                at.intrinsic("join_texts", &[at.list(&parts)])
            }
        })
    }

    /// Parses a key that starts as an action.
    pub fn action(&self, key: Text<'a>) -> Result<Action<'a>, Error> {
        let tag = self.tag(&Decoded::string(key, self.source), 0)?;
        if tag.end < key.value.len() {
            return Err(Error::new(key.span, "an action must be an entire key"));
        }
        if tag.sigil == Some('?') {
            return Ok(Action::If(self.shallow(self.lenient.expression(&tag.tokens)?)?));
        }
        let (items, names) = self.strict.loop_header(&tag.tokens)?;
        let element = names.map_or("value", |(element, _)| element.name);
        let index = names.and_then(|(_, index)| index).map_or("index", |index| index.name);
        Ok(Action::Each { items: self.shallow(items)?, element, index })
    }

    /// The expression that a string is, with or without braces around it.
    pub fn condition(&self, text: Text<'a>) -> Result<Expr<'a>, Error> {
        let decoded = Decoded::string(text, self.source);
        let trimmed = text.value.trim_ascii();
        if !trimmed.starts_with("{{") {
            return self.shallow(self.strict.expression(&self.all_tokens(&decoded)?)?);
        }
        let tag = self.tag(&decoded, text.value.len() - text.value.trim_ascii_start().len())?;
        if tag.end < text.value.trim_ascii_end().len() || matches!(tag.sigil, Some('?' | '#')) {
            return Err(Error::new(text.span, "a condition must be one expression"));
        }
        self.shallow(self.strict.expression(&tag.tokens)?)
    }

    /// The source as a lambda, or else as an expression that is evaluated against the global scope.
    pub fn whole_source(&self) -> Result<&'a Expr<'a>, Error> {
        let arena = self.nodes.0;
        let tokens = self.all_tokens(&Decoded::whole(self.source))?;
        if lexer::starts_as_lambda(self.source) {
            return Ok(arena.alloc(self.shallow(self.strict.lambda(&tokens)?)?));
        }
        let value = self.shallow(self.strict.expression(&tokens)?)?;
        let at = self.nodes.at(value.span);
        let callee = arena.alloc(self.nodes.function_of_scope(at.intrinsic("plain", &[value]), at.span));
        let no_scope = Arguments { positional: at.slice(&[at.literal(Literal::None)]), ..Arguments::default() };
        Ok(arena.alloc(at.expr(ExprKind::Call { callee, arguments: arena.alloc(no_scope) })))
    }

    fn all_tokens(&self, decoded: &Decoded<'a>) -> Result<Vec<Token<'a>>, Error> {
        Ok(lexer::expression(decoded, 0, Ending::Text, self.max_nesting, self.nodes.0)?.0)
    }

    /// The tag whose `{{` is at `opening`.
    fn tag(&self, decoded: &Decoded<'a>, opening: usize) -> Result<Tag<'a>, Error> {
        let inside = decoded.text[opening + "{{".len()..].trim_ascii_start();
        let sigil = inside.chars().next().filter(|first| matches!(first, '=' | '?' | '#'));
        let start = decoded.text.len() - inside.len() + usize::from(sigil.is_some());
        let (tokens, end) = lexer::expression(decoded, start, Ending::Braces(opening), self.max_nesting, self.nodes.0)?;
        Ok(Tag { sigil, tokens, end })
    }

    /// Chains of operators and suffixes are parsed in loops, but make deep trees.
    fn shallow(&self, value: Expr<'a>) -> Result<Expr<'a>, Error> {
        if is_deeper(&value, self.max_nesting) { Err(too_deep(value.span, self.max_nesting)) } else { Ok(value) }
    }
}
