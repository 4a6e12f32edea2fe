//! Writes a tree as nested lists on one line, so that a test can show its whole shape beside the source.

use stencast_syntax::ast::{Arguments, Body, Expr, ExprKind, Literal, Macro, Stmt, StmtKind, Target};

/// `(head item item)`
fn list(head: &str, items: impl IntoIterator<Item = String>) -> String {
    format!("({})", std::iter::once(head.to_owned()).chain(items).collect::<Vec<_>>().join(" "))
}

fn flag(name: &str, is_set: bool) -> Option<String> {
    is_set.then(|| name.to_owned())
}

/// `[statement statement]`
pub fn body(body: Body) -> String {
    format!("[{}]", body.iter().map(statement).collect::<Vec<_>>().join(" "))
}

fn statement(statement: &Stmt) -> String {
    match statement.kind {
        StmtKind::Text(text) => format!("{text:?}"),
        StmtKind::Print(value) => list("print", [expr(value)]),
        StmtKind::Do(value) => list("do", [expr(value)]),
        StmtKind::If { branches, otherwise } => {
            let branches = branches.iter().flat_map(|branch| [expr(&branch.test), body(branch.body)]);
            list("if", branches.chain([body(otherwise)]))
        }
        StmtKind::For(each) => {
            let options = each.filter.iter().map(expr).chain(flag("recursive", each.recursive));
            let header = [target(&each.target), expr(&each.items)].into_iter().chain(options);
            list("for", header.chain([body(each.body), body(each.otherwise)]))
        }
        StmtKind::Reassign(_) | StmtKind::IncludeOnly { .. } => unreachable!("Jinja has no such statement"),
        StmtKind::Break => list("break", []),
        StmtKind::Continue => list("continue", []),
        StmtKind::Set(binding) => list("set", [target(&binding.target), expr(&binding.value)]),
        StmtKind::SetBlock { target: destination, filter, body: content } => {
            list("set", [target(destination)].into_iter().chain(filter.map(expr)).chain([body(content)]))
        }
        StmtKind::FilterBlock { filter, body: content } => list("filter", [expr(filter), body(content)]),
        StmtKind::With { bindings, body: content } => {
            let bindings = bindings.iter().flat_map(|binding| [target(&binding.target), expr(&binding.value)]);
            list("with", bindings.chain([body(content)]))
        }
        StmtKind::Autoescape { enabled, body: content } => list("autoescape", [expr(enabled), body(content)]),
        StmtKind::Macro { name, definition } => list("macro", [name.name.to_owned(), callable(definition)]),
        StmtKind::CallBlock { call, caller } => list("call-block", [expr(call), callable(caller)]),
        StmtKind::Extends(parent) => list("extends", [expr(parent)]),
        StmtKind::Block(block) => {
            let flags = flag("scoped", block.scoped).into_iter().chain(flag("required", block.required));
            list("block", [block.name.name.to_owned()].into_iter().chain(flags).chain([body(block.body)]))
        }
        StmtKind::Include { template, ignore_missing, with_context } => {
            let flags = flag("optional", ignore_missing).into_iter().chain(flag("context", with_context));
            list("include", [expr(template)].into_iter().chain(flags))
        }
        StmtKind::Import { template, target, with_context } => {
            list("import", [expr(template), target.name.to_owned()].into_iter().chain(flag("context", with_context)))
        }
        StmtKind::FromImport { template, names, with_context } => {
            let names = names.iter().map(|imported| format!("{}={}", imported.alias.name, imported.name.name));
            list("from", [expr(template)].into_iter().chain(names).chain(flag("context", with_context)))
        }
    }
}

fn callable(definition: &Macro) -> String {
    let parameters = definition.parameters.iter().map(|parameter| match parameter.default {
        Some(default) => format!("{}={}", parameter.name.name, expr(&default)),
        None => parameter.name.name.to_owned(),
    });
    format!("{} {}", list("takes", parameters), body(definition.body))
}

fn target(destination: &Target) -> String {
    match destination {
        Target::Name(name) => name.name.to_owned(),
        Target::Attribute { object, name } => format!("{}.{}", object.name, name.name),
        Target::Unpack(targets, _) => list("tuple", targets.iter().map(target)),
    }
}

pub fn expr(value: &Expr) -> String {
    match value.kind {
        ExprKind::Literal(constant) => literal(constant),
        ExprKind::Name(name) => name.to_owned(),
        ExprKind::Attempt { .. } | ExprKind::ReplacedBlock | ExprKind::Lambda { .. } => {
            unreachable!("Jinja has no such expression")
        }
        ExprKind::Captured => "<body>".to_owned(),
        ExprKind::List(items) => list("list", items.iter().map(expr)),
        ExprKind::Tuple(items) => list("tuple", items.iter().map(expr)),
        ExprKind::Dict(items) => list("dict", items.iter().map(expr)),
        ExprKind::Attribute { object, name } => list(&format!(".{name}"), [expr(object)]),
        ExprKind::Item { object, key } => list("item", [object, key].map(expr)),
        ExprKind::Slice { object, bounds } => list("slice", [object].into_iter().chain(bounds).map(expr)),
        ExprKind::Sign(sign, operand) => list(&format!("{sign:?}"), [expr(operand)]),
        ExprKind::Not(operand) => list("not", [expr(operand)]),
        ExprKind::Arithmetic { first, rest } => chain(first, rest),
        ExprKind::Compare { first, rest } => chain(first, rest),
        ExprKind::Concat(operands) => list("~", operands.iter().map(expr)),
        ExprKind::And(operands) => list("and", operands.iter().map(expr)),
        ExprKind::Or(operands) => list("or", operands.iter().map(expr)),
        ExprKind::Conditional { test, then, otherwise } => {
            list("if", [test, then].into_iter().chain(otherwise).map(expr))
        }
        ExprKind::Call { callee, arguments } => call("call", callee, arguments),
        ExprKind::Filter(filter) => call(&format!("|{}", filter.name.name), &filter.input, &filter.arguments),
        ExprKind::Test(test) => call(&format!("{}?", test.name.name), &test.input, &test.arguments),
        ExprKind::Intrinsic { name, arguments } => list(&format!("#{name}"), arguments.iter().map(expr)),
    }
}

fn literal(constant: Literal) -> String {
    match constant {
        Literal::None => "<none>".to_owned(),
        Literal::Bool(value) => format!("<{value}>"),
        Literal::Int(value) => value.to_string(),
        Literal::BigInt { digits, radix } => format!("<{digits} base {radix}>"),
        Literal::Float(value) => format!("{value:?}"),
        Literal::Str(text) => format!("{text:?}"),
        Literal::SafeStr(text) => format!("<safe {text:?}>"),
    }
}

fn chain(first: &Expr, rest: &[(impl std::fmt::Debug, Expr)]) -> String {
    list(&expr(first), rest.iter().map(|(operator, operand)| format!("{operator:?} {}", expr(operand))))
}

fn call(head: &str, subject: &Expr, arguments: &Arguments) -> String {
    let keywords = arguments.keywords.iter().map(|(name, value)| format!("{}={}", name.name, expr(value)));
    let spread = arguments.spread.map(|items| format!("*{}", expr(items)));
    let spread_keywords = arguments.spread_keywords.map(|entries| format!("**{}", expr(entries)));
    let positional = [subject].into_iter().chain(arguments.positional).map(expr);
    list(head, positional.chain(keywords).chain(spread).chain(spread_keywords))
}
