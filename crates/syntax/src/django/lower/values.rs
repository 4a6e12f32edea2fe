//! Literals, variables and filters.

use std::collections::HashMap;

use super::libraries::I18N;
use super::scopes::{ScopeKind, local_name};
use super::{Lowering, Result};
use crate::ast::{Application, Arguments, Binding, Expr, ExprKind, Ident, Literal, Sign, Target};
use crate::django::grammar::tags::Assignment;
use crate::django::grammar::value::{Filter, Term, Value, parse_value};
use crate::django::words::part;
use crate::django::{Argument, Registry};
use crate::error::quote;
use crate::suggest::closest;
use crate::text::{MOST_DIGITS, is_space};
use crate::{Error, Span};

/// What stands in for a variable that is missing.
#[derive(Clone, Copy)]
pub enum Missing {
    Empty,
    None,
    /// It is an error.
    Fails,
}

impl<'a> Lowering<'a, '_> {
    /// The value that `word` spells.
    pub(super) fn value(&mut self, word: Ident<'a>, missing: Missing) -> Result<Expr<'a>> {
        let value = self.loose_value(word, missing)?;
        Ok(self.replace_missing(value, missing))
    }

    /// As `value`, but a missing variable with no filters stays undefined, for a place where that does as well.
    pub(super) fn loose_value(&mut self, word: Ident<'a>, missing: Missing) -> Result<Expr<'a>> {
        let Value { first, filters } = self.read_value(word);
        let first = self.term(first)?;
        self.filtered(first, &filters, missing)
    }

    pub(super) fn printable(&mut self, word: Ident<'a>) -> Result<Expr<'a>> {
        self.loose_value(word, Missing::Empty)
    }

    /// Of two values for one name, only the later is evaluated.
    pub(super) fn variables(&mut self, assignments: &[Assignment<'a>]) -> Result<Vec<(Ident<'a>, Expr<'a>)>> {
        let (mut variables, mut positions) = (Vec::new(), HashMap::new());
        for &Assignment { name, value } in assignments {
            let variable = (Ident { name: local_name(name.name), ..name }, self.value(value, Missing::Empty)?);
            let position = *positions.entry(name.name).or_insert(variables.len());
            if position < variables.len() { variables[position] = variable } else { variables.push(variable) }
        }
        Ok(variables)
    }

    pub(super) fn bindings(&mut self, assignments: &[Assignment<'a>]) -> Result<Vec<Binding<'a>>> {
        let variables = self.variables(assignments)?.into_iter();
        Ok(variables.map(|(name, value)| Binding { target: Target::Name(name), value }).collect())
    }

    pub(super) fn replace_missing(&self, value: Expr<'a>, missing: Missing) -> Expr<'a> {
        match value.kind {
            ExprKind::Literal(_) | ExprKind::Filter(_) => value,
            _ => self.call_for_missing(value, missing),
        }
    }

    fn call_for_missing(&self, value: Expr<'a>, missing: Missing) -> Expr<'a> {
        let name = match missing {
            Missing::Empty => "or_empty",
            Missing::None => "or_none",
            Missing::Fails => "or_fail",
        };
        self.at(value.span).intrinsic(name, &[value])
    }

    /// After a mistake, which is reported, a stand-in.
    pub(super) fn read_value(&mut self, word: Ident<'a>) -> Value<'a> {
        parse_value(word).unwrap_or_else(|rest| {
            self.report(unreadable(word, rest));
            Value { first: Term::Bare(self.at(word.span).ident("None")), filters: Vec::new() }
        })
    }

    pub(super) fn filtered(&mut self, input: Expr<'a>, filters: &[Filter<'a>], missing: Missing) -> Result<Expr<'a>> {
        if filters.is_empty() {
            return Ok(input);
        }
        self.check_depth(filters.len(), input.span)?;
        // A literal takes the call too, or the compiler would settle its escaping before the render.
        let mut value = self.call_for_missing(input, missing);
        for &Filter { name, argument } in filters {
            self.check_filter(name, argument.is_some());
            let argument = argument.map(|argument| self.term(argument)).transpose()?;
            let argument = argument.map(|argument| self.replace_missing(argument, Missing::Fails));
            let at = self.at(input.span.to(argument.map_or(name.span, |argument| argument.span)));
            let arguments = Arguments { positional: at.slice(argument.as_slice()), ..Arguments::default() };
            value = at.expr(ExprKind::Filter(self.arena.alloc(Application { name, input: value, arguments })));
        }
        Ok(value)
    }

    fn check_filter(&mut self, Ident { name, span }: Ident<'a>, has_argument: bool) {
        let error = match (self.options.registry.filter(name), has_argument) {
            (Some(Argument::Refused), true) => Error::new(span, format!("the filter `{name}` takes no argument")),
            (Some(Argument::Required), false) => {
                let error = Error::new(span, format!("the filter `{name}` needs an argument"));
                error.with_help(format!("write it as `{name}:argument`"))
            }
            (Some(_), _) if I18N.contains(&name) => return self.check_loaded(Ident { name, span }),
            (Some(_), _) => return,
            (None, _) => return self.report_unregistered(|registry| unknown_filter(Ident { name, span }, registry)),
        };
        self.report(error);
    }

    pub(super) fn term(&mut self, term: Term<'a>) -> Result<Expr<'a>> {
        Ok(match term {
            Term::Quoted(string) => self.string(string),
            Term::Translated(string) => self.at(string.span).intrinsic("translate", &[self.string(string)]),
            Term::Bare(word) if let Some(number) = self.number(word) => number,
            Term::Bare(path) => {
                let length = path.name.find('.').unwrap_or(path.name.len());
                let (variable, skipped) = self.start_of_path(part(path, 0..length), path);
                self.attributes(variable, path, skipped)?
            }
        })
    }

    /// The author's own strings are never escaped. A backslash escapes only the quote and itself.
    fn string(&self, quoted: Ident<'a>) -> Expr<'a> {
        let (quote, mut text) = (&quoted.name[..1], &quoted.name[1..quoted.name.len() - 1]);
        if text.contains('\\') {
            text = self.arena.alloc_str(&text.replace(&format!("\\{quote}"), quote).replace(r"\\", r"\"));
        }
        self.at(quoted.span).literal(Literal::SafeStr(text))
    }

    /// Whatever Python's `int` or `float` accepts, unless it ends with a dot.
    fn number(&self, word: Ident<'a>) -> Option<Expr<'a>> {
        let at = self.at(word.span);
        let unsigned = word.name.trim_start_matches(['+', '-']);
        let is_digit = |character: char| character.is_ascii_digit();
        let between_digits =
            |(index, _)| unsigned[..index].ends_with(is_digit) && unsigned[index + 1..].starts_with(is_digit);
        if !unsigned.trim_start_matches('.').starts_with(is_digit) || !unsigned.match_indices('_').all(between_digits) {
            return None;
        }
        let plain = word.name.replace('_', "");
        if plain.contains(['.', 'e', 'E']) {
            return plain
                .parse()
                .ok()
                .filter(|_| !plain.ends_with('.'))
                .map(|number| at.literal(Literal::Float(number)));
        }
        if let Ok(number) = plain.parse() {
            return Some(at.literal(Literal::Int(number)));
        }
        let digits = plain.trim_start_matches(['+', '-']);
        (digits.len() <= MOST_DIGITS && digits.chars().all(is_digit)).then(|| {
            let size = at.literal(Literal::BigInt { digits: self.arena.alloc_str(digits), radix: 10 });
            if plain.starts_with('-') { at.expr(ExprKind::Sign(Sign::Minus, self.arena.alloc(size))) } else { size }
        })
    }

    /// What `path` starts with, and how many of its names that stands for.
    fn start_of_path(&mut self, first: Ident<'a>, path: Ident<'a>) -> (Expr<'a>, usize) {
        let second = path.name.split('.').nth(1).unwrap_or_default();
        let at = self.at(part(path, 0..path.name.len().min(first.name.len() + 1 + second.len())).span);
        let member = match (first.name, second) {
            ("forloop", _) => self.loop_counter(second).map(|counter| at.attribute(at.name("loop"), counter)),
            ("block", "super") => self.innermost_block().map(|_| {
                self.expose_loop();
                at.expr(ExprKind::ReplacedBlock)
            }),
            ("block", "name") => self.innermost_block().map(|name| at.intrinsic("or_empty", &[at.string(name)])),
            _ => None,
        };
        member.map_or_else(|| (self.variable(first), 1), |member| (member, 2))
    }

    /// The attribute of the compiler's `loop` that holds `forloop.name`.
    fn loop_counter(&mut self, name: &str) -> Option<&'static str> {
        let is_loop = |kind: &&mut ScopeKind| matches!(kind, ScopeKind::Loop(_) | ScopeKind::HiddenLoop);
        let ScopeKind::Loop(_) = self.scopes_without("forloop").find(is_loop)? else { return None };
        Some(match name {
            "counter" => "index",
            "counter0" => "index0",
            "revcounter" => "revindex",
            "revcounter0" => "revindex0",
            "first" => "first",
            "last" => "last",
            _ => return None,
        })
    }

    fn innermost_block(&mut self) -> Option<&'a str> {
        self.scopes_without("block").find_map(|kind| if let ScopeKind::Block(name) = kind { Some(*name) } else { None })
    }

    pub(super) fn variable(&mut self, Ident { name, span }: Ident<'a>) -> Expr<'a> {
        let at = self.at(span);
        if name == "forloop"
            && let Some(needs) = self.innermost_loop()
        {
            needs.dict = true;
        }
        let (local, true_name) = (at.name(local_name(name)), at.string(name));
        let or_constant = |constant| at.intrinsic("or_given", &[local, true_name, at.literal(constant)]);
        match name {
            "True" => or_constant(Literal::Bool(true)),
            "False" => or_constant(Literal::Bool(false)),
            "None" => or_constant(Literal::None),
            _ if local_name(name) == name => local,
            _ => at.intrinsic("or_given", &[local, true_name]),
        }
    }

    /// Looks up the names of `path` in turn, starting in `value`, which stands for the first `skipped` of them.
    pub(super) fn attributes(&mut self, mut value: Expr<'a>, path: Ident<'a>, skipped: usize) -> Result<Expr<'a>> {
        self.check_depth(path.name.matches('.').count(), path.span)?;
        let mut start = path.span.start;
        for (index, name) in path.name.split('.').enumerate() {
            let span = Span { start, end: start + name.len() as u32 };
            if name.starts_with('_') {
                self.report(Error::new(span, "a variable or an attribute cannot start with an underscore"));
            }
            if index >= skipped {
                value = self.at(path.span.to(span)).attribute(value, name);
            }
            start = span.end + 1;
        }
        Ok(value)
    }
}

fn unknown_filter(Ident { name, span }: Ident<'_>, registry: &dyn Registry) -> Error {
    let help = match closest(name, registry.filter_names().iter().map(String::as_str)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "the host can add it with `Environment::add_filter`".to_owned(),
    };
    Error::new(span, format!("unknown filter {}", quote(name))).with_help(help)
}

/// The error for a value that leaves the grammar at `rest`.
pub fn unreadable(word: Ident<'_>, rest: Ident<'_>) -> Error {
    let before = &word.name[..word.name.len() - rest.name.len()];
    let help = match rest.name.trim_start_matches(is_space).chars().next() {
        None => return Error::new(word.span, format!("the value {} ends too early", quote(word.name))),
        Some('(' | ')') if before.is_empty() || rest.name == ")" => "there are no parentheses: nest `if` tags instead",
        Some('(') => "there are no calls: a filter's argument follows a colon, and a method needs no parentheses",
        Some('[') => "an index or a key follows a dot, as in `items.0`",
        Some('=' | '<' | '>' | '!') => "a comparison needs spaces around it, and can only stand in an `if` tag",
        Some('+' | '-' | '*' | '/') => "there is no arithmetic, but there is the filter `add`",
        _ if before.ends_with(':') => "a filter's argument follows the colon with no space",
        _ => "a value is a variable, a number or a quoted string, and then any filters",
    };
    Error::new(rest.span, format!("cannot read {} as part of a value", quote(rest.name))).with_help(help)
}
