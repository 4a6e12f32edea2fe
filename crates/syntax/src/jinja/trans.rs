//! Lowers a `trans` block to a call of `gettext`, `ngettext`, `pgettext` or `npgettext`.

use std::collections::HashSet;

use super::grammar::State;
use crate::Span;
use crate::ast::{Arguments, Binding, Body, Expr, ExprKind, Ident, Literal, Stmt, StmtKind, Target};
use crate::error::first_repeated;
use crate::text::join_lines;

/// What the opening tag of a `trans` block holds.
#[derive(Clone, Copy)]
pub struct TransHeader<'a> {
    context: Option<&'a str>,
    trimmed: bool,
    pub variables: &'a [(Ident<'a>, Expr<'a>)],
}

impl<'a> TransHeader<'a> {
    /// `trimmed` is set if the list starts with that word or its opposite; otherwise the list may have one later.
    pub fn new(
        context: Option<&'a str>,
        mut trimmed: Option<bool>,
        list: Vec<(Ident<'a>, Option<&'a Expr<'a>>)>,
        state: &mut State<'a>,
    ) -> TransHeader<'a> {
        let mut variables = Vec::new();
        for (name, value) in list {
            match (name.name, value) {
                ("trimmed" | "notrimmed", None) if trimmed.is_none() => trimmed = Some(name.name == "trimmed"),
                _ => variables.push((name, value.copied().unwrap_or(variable(name)))),
            }
        }
        state.errors.extend(first_repeated("variable", variables.iter().map(|&(name, _)| name)));
        TransHeader { context, trimmed: trimmed == Some(true), variables: state.arena.alloc_slice_copy(&variables) }
    }
}

/// The part of a block from `pluralize` on.
pub struct Plural<'a> {
    pub tag: Span,
    pub count: Option<Ident<'a>>,
    pub body: Body<'a>,
}

fn variable(name: Ident<'_>) -> Expr<'_> {
    Expr { kind: ExprKind::Name(name.name), span: name.span }
}

/// Appends the statements that the block at `span` stands for. Its bodies hold only text and printed names.
pub fn lower<'a>(
    header: TransHeader<'a>,
    singular: Body<'a>,
    plural: Option<Plural<'a>>,
    span: Span,
    statements: &mut Vec<Stmt<'a>>,
    state: &mut State<'a>,
) {
    let arena = state.arena;
    let mut variables = header.variables.to_vec();
    // The first variable may be used as the count too, and a call should run only once.
    if let Some((_, value @ Expr { kind: ExprKind::Call { .. }, .. })) = variables.first_mut() {
        let result = Ident { name: "_trans", span: value.span };
        let binding = Binding { target: Target::Name(result), value: std::mem::replace(value, variable(result)) };
        statements.push(Stmt { kind: StmtKind::Set(arena.alloc(binding)), span });
    }

    let string = |text: &str| Expr { kind: ExprKind::Literal(Literal::Str(arena.alloc_str(text))), span };
    let mut positional: Vec<Expr> = header.context.map(string).into_iter().collect();
    positional.push(string(&message(singular, header.trimmed)));
    add_placeholders(singular, &mut variables);
    if let Some(plural) = &plural {
        let Some(index) = count_index(plural, header, variables.len(), state) else { return };
        let (count_name, count) = variables[index];
        positional.extend([string(&message(plural.body, header.trimmed)), count]);
        add_placeholders(plural.body, &mut variables);
        // The plural functions supply `num` themselves.
        if count_name.name == "num" {
            variables.remove(index);
        }
    }

    let function = match (plural.is_some(), header.context.is_some()) {
        (false, false) => "gettext",
        (false, true) => "pgettext",
        (true, false) => "ngettext",
        (true, true) => "npgettext",
    };
    let arguments = arena.alloc(Arguments {
        positional: arena.alloc_slice_copy(&positional),
        keywords: arena.alloc_slice_copy(&variables),
        ..Arguments::default()
    });
    let call = ExprKind::Call { callee: state.expr(ExprKind::Name(function), span), arguments };
    statements.push(Stmt { kind: StmtKind::Print(state.expr(call, span)), span });
}

/// Which variable picks the form: the one that `pluralize` names, or else the first.
fn count_index(plural: &Plural, header: TransHeader, variables: usize, state: &mut State) -> Option<usize> {
    let Some(count) = plural.count else {
        if variables == 0 {
            state.report(plural.tag, "`pluralize` needs a count, but this `trans` block has no variable before it");
        }
        return (variables > 0).then_some(0);
    };
    let index = header.variables.iter().position(|(name, _)| name.name == count.name);
    if index.is_none() {
        state.report(count.span, format!("`{}` is not among the variables of the `trans` tag", count.name));
    }
    index
}

fn placeholder<'a>(statement: &Stmt<'a>) -> Option<Ident<'a>> {
    match statement.kind {
        StmtKind::Print(&Expr { kind: ExprKind::Name(name), span }) => Some(Ident { name, span }),
        _ => None,
    }
}

/// Adds the names that `body` prints and that are not among `variables` yet.
fn add_placeholders<'a>(body: Body<'a>, variables: &mut Vec<(Ident<'a>, Expr<'a>)>) {
    let mut known: HashSet<&str> = variables.iter().map(|(name, _)| name.name).collect();
    let new_names = body.iter().filter_map(placeholder).filter(|name| known.insert(name.name));
    variables.extend(new_names.map(|name| (name, variable(name))));
}

/// The body as a `%` format string.
fn message(body: Body, trimmed: bool) -> String {
    let mut message = String::new();
    for statement in body {
        if let StmtKind::Text(text) = statement.kind {
            message.push_str(&text.replace('%', "%%"));
        } else if let Some(name) = placeholder(statement) {
            message.extend(["%(", name.name, ")s"]);
        }
    }
    if trimmed { join_lines(&message) } else { message }
}
