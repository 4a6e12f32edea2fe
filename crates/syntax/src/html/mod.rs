//! Warnings about values that are printed where escaping for HTML does not make them harmless.

mod position;

use position::{Position, TagPart};

use crate::Error;
use crate::ast::{Body, Expr, ExprKind, Stmt, StmtKind};
use crate::depth::with_stack;
use crate::django::tag_of_filter;

/// The filters that give a number, and the one by which the author vouches for a value.
const FINE_ANYWHERE: [&str; 5] = ["int", "float", "length", "count", "safe"];
const FINE_IN_SCRIPTS: [&str; 2] = ["tojson", "escapejs"];
const FINE_UNQUOTED: [&str; 1] = ["urlencode"];

/// A warning for each value that is printed into an unquoted attribute or a `<script>`.
pub fn unprotected_prints(body: Body<'_>) -> Vec<Error> {
    let mut warnings = Vec::new();
    walk(body, Position::Text, &mut warnings);
    warnings
}

/// Returns the position after `body`.
fn walk(body: Body<'_>, start: Position, warnings: &mut Vec<Error>) -> Position {
    with_stack(|| body.iter().fold(start, |position, statement| step(statement, position, warnings)))
}

fn step(statement: &Stmt<'_>, position: Position, warnings: &mut Vec<Error>) -> Position {
    let mut walk_from = |body, start| walk(body, start, warnings);
    match statement.kind {
        StmtKind::Text(text) => position.after_text(text),
        StmtKind::Print(value) => {
            warnings.extend(warning(value, position));
            position.after_value()
        }
        // Branches nearly always end alike, so the first stands for them all.
        StmtKind::If { branches, otherwise } => {
            let bodies = branches.iter().map(|branch| branch.body).chain([otherwise]);
            bodies.map(|body| walk_from(body, position)).reduce(|first, _| first).unwrap_or(position)
        }
        StmtKind::For(each) => {
            walk_from(each.otherwise, position);
            walk_from(each.body, position)
        }
        StmtKind::Block(block) => walk_from(block.body, position),
        StmtKind::With { body, .. } | StmtKind::Autoescape { body, .. } | StmtKind::FilterBlock { body, .. } => {
            walk_from(body, position)
        }
        // Their output goes elsewhere, most likely between tags.
        StmtKind::Macro { definition, .. } | StmtKind::CallBlock { caller: definition, .. } => {
            walk_from(definition.body, Position::Text);
            position
        }
        StmtKind::SetBlock { body, .. } => {
            walk_from(body, Position::Text);
            position
        }
        _ => position,
    }
}

fn warning(value: &Expr<'_>, position: Position) -> Option<Error> {
    let (message, help) = match position {
        Position::Script if !is_fine(value, &FINE_IN_SCRIPTS) => (
            "a value is printed into a `<script>`, where escaping for HTML does not protect it",
            "pass it through `tojson`, or in Django through `escapejs` within quotes",
        ),
        Position::Tag { part: TagPart::AfterEquals | TagPart::Unquoted, .. } if !is_fine(value, &FINE_UNQUOTED) => (
            "a value is printed into an unquoted attribute, where a space in it would start another attribute",
            "put the attribute's value in quotes",
        ),
        _ => return None,
    };
    Some(Error::new(value.span, message).with_help(help))
}

/// Whether the author wrote the value, or it ends in one of `filters`.
fn is_fine(value: &Expr<'_>, filters: &[&str]) -> bool {
    match value.kind {
        ExprKind::Literal(_) | ExprKind::ReplacedBlock => true,
        ExprKind::Call { callee, .. } => callee.kind == ExprKind::Name("super"),
        // The host's tags, such as `url`, answer for their own output.
        ExprKind::Filter(filter) => {
            let name = filter.name.name;
            FINE_ANYWHERE.contains(&name) || filters.contains(&name) || tag_of_filter(name).is_some()
        }
        ExprKind::Conditional { then, otherwise, .. } => {
            with_stack(|| is_fine(then, filters) && otherwise.is_none_or(|otherwise| is_fine(otherwise, filters)))
        }
        _ => false,
    }
}
