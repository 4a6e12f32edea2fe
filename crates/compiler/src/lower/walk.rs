//! Looking ahead in the AST, before its code is written.

use stencast_syntax::ast::{Body, Expr, ExprKind, Ident, Macro, Stmt, StmtKind, Target};

use super::with_stack;

/// A direct part of a statement.
pub(super) enum Part<'p, 'a> {
    /// An expression that is evaluated in the statement's own scope.
    Expr(&'p Expr<'a>),
    /// A variable that is assigned in the statement's own scope.
    Assigned(Ident<'a>),
    /// Statements that may run, in the statement's own scope.
    Branch(Body<'a>),
    /// An expression that is evaluated in an inner scope.
    InnerExpr(&'p Expr<'a>),
    /// A variable of an inner scope.
    InnerVariable(Ident<'a>),
    /// Statements of an inner scope. A block's are not among them: it sees no scope around it.
    InnerBody(Body<'a>),
    /// The namespace whose attribute is assigned.
    Namespace(Ident<'a>),
}

/// Shows the direct parts of `stmt` to `visit`, in the order in which they take effect.
pub(super) fn parts<'a>(stmt: &Stmt<'a>, visit: &mut impl FnMut(Part<'_, 'a>)) {
    match stmt.kind {
        StmtKind::Text(_) | StmtKind::Break | StmtKind::Continue | StmtKind::Block(_) => {}
        StmtKind::Print(expr) | StmtKind::Do(expr) | StmtKind::Extends(expr) => visit(Part::Expr(expr)),
        StmtKind::Include { template, .. } => visit(Part::Expr(template)),
        StmtKind::IncludeOnly { template, variables } => {
            visit(Part::Expr(template));
            variables.iter().for_each(|(_, value)| visit(Part::Expr(value)));
        }
        StmtKind::Reassign(binding) => visit(Part::Expr(&binding.value)),
        StmtKind::If { branches, otherwise } => {
            for branch in branches {
                visit(Part::Expr(&branch.test));
                visit(Part::Branch(branch.body));
            }
            visit(Part::Branch(otherwise));
        }
        StmtKind::For(each) => {
            visit(Part::Expr(&each.items));
            targets(&each.target, Part::InnerVariable, visit);
            visit(Part::InnerBody(each.body));
            visit(Part::InnerBody(each.otherwise));
            each.filter.iter().for_each(|filter| visit(Part::InnerExpr(filter)));
        }
        StmtKind::Set(binding) => {
            visit(Part::Expr(&binding.value));
            targets(&binding.target, Part::Assigned, visit);
        }
        StmtKind::SetBlock { target, filter, body } => {
            visit(Part::InnerBody(body));
            filter.into_iter().for_each(|filter| visit(Part::InnerExpr(filter)));
            targets(target, Part::Assigned, visit);
        }
        StmtKind::FilterBlock { filter, body } => {
            visit(Part::InnerBody(body));
            visit(Part::Expr(filter));
        }
        StmtKind::With { bindings, body } => {
            bindings.iter().for_each(|binding| visit(Part::Expr(&binding.value)));
            bindings.iter().for_each(|binding| targets(&binding.target, Part::InnerVariable, visit));
            visit(Part::InnerBody(body));
        }
        StmtKind::Autoescape { enabled, body } => {
            visit(Part::InnerExpr(enabled));
            visit(Part::InnerBody(body));
        }
        StmtKind::Macro { name, definition } => {
            macro_parts(definition, visit);
            visit(Part::Assigned(name));
        }
        StmtKind::CallBlock { call, caller } => {
            visit(Part::Expr(call));
            macro_parts(caller, visit);
        }
        StmtKind::Import { template, target, .. } => {
            visit(Part::Expr(template));
            visit(Part::Assigned(target));
        }
        StmtKind::FromImport { template, names, .. } => {
            visit(Part::Expr(template));
            names.iter().for_each(|name| visit(Part::Assigned(name.alias)));
        }
    }
}

fn macro_parts<'a>(definition: &Macro<'a>, visit: &mut impl FnMut(Part<'_, 'a>)) {
    for parameter in definition.parameters {
        visit(Part::InnerVariable(parameter.name));
        parameter.default.iter().for_each(|default| visit(Part::InnerExpr(default)));
    }
    visit(Part::InnerBody(definition.body));
}

/// Shows each variable that `target` assigns to `visit`, as the part that `variable` makes of it.
pub(super) fn targets<'p, 'a: 'p>(
    target: &Target<'a>,
    variable: fn(Ident<'a>) -> Part<'p, 'a>,
    visit: &mut impl FnMut(Part<'_, 'a>),
) {
    match *target {
        Target::Name(name) => visit(variable(name)),
        Target::Attribute { object, .. } => visit(Part::Namespace(object)),
        Target::Unpack(items, _) => with_stack(|| items.iter().for_each(|item| targets(item, variable, visit))),
    }
}

/// Shows the direct operands of `expr` to `visit`, with room on the stack for it to recurse.
pub(super) fn operands<'a>(expr: &Expr<'a>, visit: &mut impl FnMut(&Expr<'a>)) {
    // Most expressions are leaves, which need no look at the stack.
    if !matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Name(_)) {
        with_stack(|| expr.for_each_operand(visit));
    }
}

/// Shows each variable that `expr` reads to `visit`.
pub(super) fn names<'a>(expr: &Expr<'a>, visit: &mut impl FnMut(&'a str)) {
    match expr.kind {
        ExprKind::Name(name) => visit(name),
        _ => operands(expr, &mut |operand| names(operand, visit)),
    }
}

/// Whether `expr` or any expression within it passes `test`.
pub(super) fn any_expr<'a>(expr: &Expr<'a>, test: &impl Fn(&Expr<'a>) -> bool) -> bool {
    let mut found = test(expr);
    operands(expr, &mut |operand| found = found || any_expr(operand, test));
    found
}

/// Whether any statement within `body`, blocks' statements aside, passes `test`.
pub(super) fn any_stmt<'a>(body: Body<'a>, test: &impl Fn(&Stmt<'a>) -> bool) -> bool {
    body.iter().any(|stmt| {
        let mut found = test(stmt);
        parts(stmt, &mut |part| {
            if let Part::Branch(inner) | Part::InnerBody(inner) = part {
                found = found || with_stack(|| any_stmt(inner, test));
            }
        });
        found
    })
}

/// For each of `wanted`, whether `body` reads it before anything in it assigns it. This is how Jinja decides
/// whether a macro takes `varargs`, or a loop has `loop`.
pub(super) fn reads_first<const N: usize>(body: Body<'_>, wanted: [&str; N]) -> [bool; N] {
    fn search<const N: usize>(body: Body<'_>, wanted: [&str; N], read: &mut [Option<bool>; N]) {
        let note = |read: &mut [Option<bool>; N], name: &str, is_read: bool| {
            if let Some(at) = wanted.iter().position(|wanted| *wanted == name) {
                read[at].get_or_insert(is_read);
            }
        };
        for stmt in body {
            if let StmtKind::Set(binding) = stmt.kind
                && let Target::Name(target) = binding.target
            {
                note(read, target.name, false);
            }
            parts(stmt, &mut |part| match part {
                Part::Expr(expr) | Part::InnerExpr(expr) => names(expr, &mut |name| note(read, name, true)),
                Part::Assigned(variable) | Part::InnerVariable(variable) => note(read, variable.name, false),
                Part::Branch(inner) | Part::InnerBody(inner) => with_stack(|| search(inner, wanted, read)),
                Part::Namespace(_) => {}
            });
        }
    }
    let mut read = [None; N];
    search(body, wanted, &mut read);
    read.map(|read| read == Some(true))
}
