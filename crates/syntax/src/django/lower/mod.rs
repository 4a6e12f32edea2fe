//! Turns tags into statements. What the shared AST has no node for becomes a call of an intrinsic.
//!
//! State that Django keeps in its context travels in variables whose names no template can spell. Includes and
//! blocks are handed those along with all other local variables.

mod conditions;
mod cycles;
mod dispatch;
mod i18n;
mod inheritance;
mod libraries;
mod loops;
mod scopes;
mod simple;
mod values;
mod wrappers;

use std::collections::HashSet;

use self::scopes::Scope;
use super::lexer::{Lexer, Piece, PieceKind};
use super::{Options, Registry, grammar, words};
use crate::ast::{Body, Ident, Stmt, StmtKind};
use crate::build::Builder;
use crate::depth::{too_deep, with_stack};
use crate::error::{MOST_ERRORS, check_size, quote};
use crate::{Arena, Error, Span};

/// What the innermost `autoescape` tag has chosen.
const ESCAPING: &str = "<escaping on>";
/// What `cycle` and `ifchanged` remember while a template and its parents run.
const TEMPLATE_NOTES: &str = "<template notes>";
/// What `ifchanged` remembers while the innermost loop runs.
const LOOP_NOTES: &str = "<loop notes>";

/// A mistake after which the rest of the source cannot be understood.
type Result<T> = std::result::Result<T, Box<Error>>;

type Statements<'a> = Vec<Stmt<'a>>;

/// A `{% ... %}`, cut into words.
struct Tag<'a> {
    name: Ident<'a>,
    arguments: Vec<Ident<'a>>,
    /// All between the delimiters.
    content: Ident<'a>,
    span: Span,
}

impl<'a> Tag<'a> {
    fn read(piece: Piece<'a>) -> Result<Tag<'a>> {
        let mut arguments = words::split(piece.content);
        if arguments.is_empty() {
            return Err(Error::new(piece.span, "this tag is empty").into());
        }
        Ok(Tag { name: arguments.remove(0), arguments, content: piece.content, span: piece.span })
    }

    /// Parses the arguments. `usage` shows how they should look.
    fn parse<'w, O>(&'w self, rule: impl grammar::Rule<'w, 'a, O>, usage: &str) -> Result<O> {
        grammar::parse(rule, &self.arguments).map_err(|found| self.misfit(found, usage))
    }

    /// The error for a word that does not fit, or else for a missing one.
    fn misfit(&self, found: Option<Ident<'a>>, usage: &str) -> Box<Error> {
        let name = self.name.name;
        let error = match found {
            Some(word) => Error::new(word.span, format!("`{name}` does not expect {} here", quote(word.name))),
            None => Error::new(self.span, format!("this `{name}` tag ends too early")),
        };
        error.with_help(format!("write it as `{{% {} %}}`", format!("{name} {usage}").trim_end())).into()
    }

    fn expect_no_arguments(&self) -> Result<()> {
        self.arguments.first().map_or(Ok(()), |&word| Err(self.misfit(Some(word), "")))
    }

    fn never_closed(&self) -> Box<Error> {
        let error = Error::new(self.span, format!("this `{}` is never closed", self.name.name));
        error.with_help(format!("close it with `end{}`", self.name.name)).into()
    }

    /// This tag, as the second place of an error.
    fn place(&self) -> Option<(Span, String)> {
        Some((self.span, format!("the `{}` opens here", self.name.name)))
    }
}

pub struct Lowering<'a, 'o> {
    template_name: &'a str,
    options: Options<'o>,
    arena: &'a Arena,
    lexer: Lexer<'a>,
    /// How many tags are open.
    depth: usize,
    /// Whether nothing but text and `{# comments #}` came before.
    at_start: bool,
    scopes: Vec<Scope<'a>>,
    /// Whether the template, or a block that replaces one of its own, may need [`TEMPLATE_NOTES`].
    needs_notes: bool,
    cycles: cycles::Cycles<'a>,
    blocks: inheritance::Blocks<'a>,
    /// The names that `load` has taken from `i18n`.
    loaded: HashSet<&'a str>,
    /// The mistakes after which reading goes on.
    errors: Vec<Error>,
}

/// Lets `lower` read the source, and gathers the mistakes.
pub fn run<'a, 'o, T>(
    name: &'a str,
    source: &'a str,
    options: Options<'o>,
    arena: &'a Arena,
    lower: impl FnOnce(&mut Lowering<'a, 'o>) -> Result<T>,
) -> std::result::Result<T, Vec<Error>> {
    check_size(source).map_err(|error| vec![error])?;
    let mut lowering = Lowering {
        template_name: name,
        options,
        arena,
        lexer: Lexer::new(source),
        depth: 0,
        at_start: true,
        scopes: Vec::new(),
        needs_notes: false,
        cycles: cycles::Cycles::default(),
        blocks: inheritance::Blocks::default(),
        loaded: HashSet::new(),
        errors: Vec::new(),
    };
    match lower(&mut lowering) {
        Ok(lowered) if lowering.errors.is_empty() => return Ok(lowered),
        Ok(_) => {}
        Err(fatal) => lowering.report(*fatal),
    }
    Err(lowering.errors)
}

impl<'a> Lowering<'a, '_> {
    fn at(&self, span: Span) -> Builder<'a> {
        Builder { arena: self.arena, span }
    }

    fn report(&mut self, error: Error) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    /// Reports a name that the host may yet register.
    fn report_unregistered(&mut self, error: impl FnOnce(&dyn Registry) -> Error) {
        if self.options.checks_names && self.errors.len() < MOST_ERRORS {
            self.report(error(self.options.registry));
        }
    }

    /// Fails unless this many more levels fit within the open tags.
    fn check_depth(&self, levels: usize, span: Span) -> Result<()> {
        let limit = self.options.max_nesting;
        if self.depth + levels > limit { Err(too_deep(span, limit).into()) } else { Ok(()) }
    }

    /// The statements up to the tag that closes `opener`.
    fn body(&mut self, opener: &Tag<'a>) -> Result<Body<'a>> {
        Ok(self.part(opener, &[])?.0)
    }

    /// The statements up to the tag that closes `opener` or is one of its `dividers`, and that tag.
    fn part(&mut self, opener: &Tag<'a>, dividers: &[&str]) -> Result<(Body<'a>, Tag<'a>)> {
        self.check_depth(1, opener.span)?;
        self.depth += 1;
        let (statements, end) = with_stack(|| self.statements())?;
        self.depth -= 1;
        let end = end.ok_or_else(|| opener.never_closed())?;
        let (opened, found) = (opener.name.name, end.name.name);
        if found.strip_prefix("end") != Some(opened) && !dividers.contains(&found) {
            let error = Error::new(end.span, format!("expected `end{opened}`, found `{found}`"));
            return Err(Error { related: opener.place(), ..error }.into());
        }
        Ok((self.arena.alloc_slice_copy(&statements), end))
    }

    /// The statements up to the end of the source, or up to a tag that divides or closes another.
    fn statements(&mut self) -> Result<(Statements<'a>, Option<Tag<'a>>)> {
        let mut statements = Vec::new();
        while self.errors.len() < MOST_ERRORS
            && let Some(piece) = self.lexer.next()
        {
            let at = self.at(piece.span);
            match piece.kind {
                PieceKind::Comment => {}
                PieceKind::Text => statements.push(at.stmt(StmtKind::Text(piece.content.name))),
                PieceKind::Variable if piece.content.name.is_empty() => {
                    self.report(Error::new(piece.span, "there is nothing here to print"));
                }
                PieceKind::Variable => {
                    self.at_start = false;
                    statements.push(at.print(self.printable(piece.content)?));
                }
                PieceKind::Tag => {
                    let tag = Tag::read(piece)?;
                    if dispatch::ends_a_part(tag.name.name) {
                        return Ok((statements, Some(tag)));
                    }
                    self.at_start &= tag.name.name == "extends";
                    self.tag(&tag, &mut statements)?;
                }
            }
        }
        Ok((statements, None))
    }
}
