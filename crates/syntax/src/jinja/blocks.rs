//! Nests a flat run of tags into statements with bodies, on an explicit stack.

use super::grammar::State;
use super::tag::{BlockKind, Divider, Header, Keyword, Tag};
use super::trans::{self, Plural};
use crate::ast::{Block, Body, Branch, For, Ident, Macro, Stmt, StmtKind};
use crate::text::is_space;
use crate::{Error, Span};

#[derive(Default)]
pub struct Blocks<'a> {
    /// The statements of every unfinished body, outermost first.
    statements: Vec<Stmt<'a>>,
    /// The dividers of every open block, outermost first.
    divisions: Vec<Division<'a>>,
    open: Vec<OpenBlock<'a>>,
}

struct OpenBlock<'a> {
    kind: BlockKind,
    header: &'a Header<'a>,
    tag: Span,
    first_statement: usize,
    first_division: usize,
    /// A mistake has been reported that may be why this block is never closed.
    excused: bool,
}

struct Division<'a> {
    body_before: Body<'a>,
    divider: Divider<'a>,
    tag: Span,
}

impl OpenBlock<'_> {
    fn name(&self) -> &'static str {
        Keyword::Open(self.kind).spelling()
    }

    fn closer(&self) -> &'static str {
        Keyword::Close(self.kind).spelling()
    }

    fn place(&self) -> Option<(Span, String)> {
        Some((self.tag, format!("the `{}` opens here", self.name())))
    }
}

impl<'a> Blocks<'a> {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn innermost(&self) -> Option<BlockKind> {
        self.open.last().map(|block| block.kind)
    }

    /// The opening tag of the innermost block, as the second place of an error.
    pub fn innermost_place(&self) -> Option<(Span, String)> {
        self.open.last()?.place()
    }

    /// Keeps the innermost block from being reported if it is never closed.
    pub fn excuse_innermost(&mut self) {
        if let Some(block) = self.open.last_mut() {
            block.excused = true;
        }
    }

    pub fn push(&mut self, kind: StmtKind<'a>, span: Span) {
        self.statements.push(Stmt { kind, span });
    }

    pub fn add(&mut self, tag: Tag<'a>, span: Span, state: &mut State<'a>) {
        match tag {
            Tag::Statement(kind) => self.push(kind, span),
            Tag::PrintEach(values) => values.iter().for_each(|value| self.push(StmtKind::Print(value), span)),
            Tag::Open(kind, header) => self.open.push(OpenBlock {
                kind,
                header,
                tag: span,
                first_statement: self.statements.len(),
                first_division: self.divisions.len(),
                excused: false,
            }),
            Tag::Divide(divider) => self.divide(divider, span, state),
            Tag::Close(kind, name) => self.close(kind, name, span, state),
        }
    }

    /// The whole template, at the end of the source.
    pub fn finish(self, state: &mut State<'a>) -> Body<'a> {
        for block in self.open.iter().filter(|block| !block.excused) {
            let error = Error::new(block.tag, format!("this `{}` is never closed", block.name()));
            let help = match block.kind {
                BlockKind::Set => "close it with `endset`, or give the value after `=`".into(),
                _ => format!("close it with `{}`", block.closer()),
            };
            state.errors.push(error.with_help(help));
        }
        state.arena.alloc_slice_copy(&self.statements)
    }

    fn take_body(&mut self, first_statement: usize, state: &State<'a>) -> Body<'a> {
        let body = state.arena.alloc_slice_copy(&self.statements[first_statement..]);
        self.statements.truncate(first_statement);
        body
    }

    fn divide(&mut self, divider: Divider<'a>, tag: Span, state: &mut State<'a>) {
        let word = divider.keyword().spelling();
        let (owners, described): (&[BlockKind], _) = match divider {
            Divider::Elif(_) => (&[BlockKind::If], "an `if` block"),
            Divider::Else => (&[BlockKind::If, BlockKind::For], "an `if` or `for` block"),
            Divider::Pluralize(_) => (&[BlockKind::Trans], "a `trans` block"),
        };
        let Some(block) = self.open.last().filter(|block| owners.contains(&block.kind)) else {
            let error = Error::new(tag, format!("`{word}` must be directly inside {described}"));
            state.errors.push(Error { related: self.innermost_place(), ..error });
            return self.excuse_innermost();
        };
        if let Some(previous) = self.divisions[block.first_division..].last()
            && !matches!(previous.divider, Divider::Elif(_))
        {
            let previous_word = previous.divider.keyword().spelling();
            let error = Error::new(tag, format!("`{word}` cannot follow `{previous_word}` in the same block"));
            let related = Some((previous.tag, format!("this `{previous_word}` starts the last part")));
            return state.errors.push(Error { related, ..error });
        }
        let body_before = self.take_body(block.first_statement, state);
        self.divisions.push(Division { body_before, divider, tag });
    }

    fn close(&mut self, kind: BlockKind, repeated_name: Option<Ident<'a>>, tag: Span, state: &mut State<'a>) {
        if self.innermost() != Some(kind) {
            self.mismatched_close(kind, tag, state);
        }
        let Some(block) = self.open.pop_if(|block| block.kind == kind) else { return };
        if let (Header::Block { name, .. }, Some(repeated)) = (block.header, repeated_name)
            && name.name != repeated.name
        {
            let message = format!("`endblock` names `{}`, but closes the block `{}`", repeated.name, name.name);
            state.errors.push(Error { related: block.place(), ..Error::new(repeated.span, message) });
        }
        let last_body = self.take_body(block.first_statement, state);
        self.build(&block, last_body, state);
        self.divisions.truncate(block.first_division);
    }

    /// Reports a closing tag that does not fit the innermost block. If it fits an outer one, gives up those inside it.
    fn mismatched_close(&mut self, kind: BlockKind, tag: Span, state: &mut State<'a>) {
        let found = Keyword::Close(kind).spelling();
        let outer = self.open.iter().rposition(|block| block.kind == kind);
        let suspects = &self.open[outer.map_or(self.open.len().saturating_sub(1), |outer| outer + 1)..];
        match suspects.iter().rfind(|block| !block.excused) {
            Some(block) => {
                let error = Error::new(tag, format!("expected `{}`, found `{found}`", block.closer()));
                state.errors.push(Error { related: block.place(), ..error });
            }
            None if outer.is_none() => {
                state.report(tag, format!("`{found}` has no `{}` block to close", Keyword::Open(kind).spelling()));
            }
            None => {}
        }
        match outer {
            Some(outer) => {
                self.divisions.truncate(self.open[outer + 1].first_division);
                self.open.truncate(outer + 1);
            }
            None => self.excuse_innermost(),
        }
    }

    /// Appends the statement for a block that has just been closed.
    fn build(&mut self, block: &OpenBlock<'a>, last_body: Body<'a>, state: &mut State<'a>) {
        let arena = state.arena;
        let divisions = &self.divisions[block.first_division..];
        let body = divisions.first().map_or(last_body, |division| division.body_before);
        let has_else = matches!(divisions.last(), Some(Division { divider: Divider::Else, .. }));
        let otherwise = if has_else { last_body } else { &[] };
        let kind = match *block.header {
            Header::If(first_test) => {
                let branches = arena.alloc_slice_fill_with(1 + divisions.len() - usize::from(has_else), |index| {
                    let test = match index.checked_sub(1).map(|before| divisions[before].divider) {
                        Some(Divider::Elif(Some(test))) => test,
                        _ => first_test,
                    };
                    Branch { test: *test, body: divisions.get(index).map_or(last_body, |next| next.body_before) }
                });
                StmtKind::If { branches, otherwise }
            }
            Header::For { target, items, filter, recursive } => StmtKind::For(arena.alloc(For {
                target,
                items: *items,
                filter: filter.copied(),
                recursive,
                body,
                otherwise,
            })),
            Header::Set { target, filter } => StmtKind::SetBlock { target: arena.alloc(target), filter, body },
            Header::With(bindings) => StmtKind::With { bindings, body },
            Header::Block { name, scoped, required } => {
                if required && let Some(content) = body.iter().find(|statement| !is_blank(statement)) {
                    let error = Error::new(content.span, "a required block can hold only white space and comments");
                    state.errors.push(Error { related: block.place(), ..error });
                }
                StmtKind::Block(arena.alloc(Block { name, scoped, required, body }))
            }
            Header::Macro { name, parameters } => {
                StmtKind::Macro { name, definition: arena.alloc(Macro { parameters, body }) }
            }
            Header::Call { parameters, call } => {
                StmtKind::CallBlock { call, caller: arena.alloc(Macro { parameters, body }) }
            }
            Header::Filter(filter) => StmtKind::FilterBlock { filter, body },
            Header::Autoescape(enabled) => StmtKind::Autoescape { enabled, body },
            Header::Trans(header) => {
                let plural = divisions.iter().find_map(|division| match division.divider {
                    Divider::Pluralize(count) => Some(Plural { tag: division.tag, count, body: last_body }),
                    _ => None,
                });
                return trans::lower(header, body, plural, block.tag, &mut self.statements, state);
            }
            Header::Broken => return,
        };
        self.push(kind, block.tag);
    }
}

fn is_blank(statement: &Stmt) -> bool {
    matches!(statement.kind, StmtKind::Text(text) if text.chars().all(is_space))
}
