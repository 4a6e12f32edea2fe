//! Turns a JSON file into the statements that render it.

mod assertions;
mod directives;
mod expansion;

pub use directives::Directives;

use super::nodes::{Nodes, SCOPE, literal, string, variable};
use super::strings::Expressions;
use super::{Content, Document, Member};
use crate::ast::{Body, Expr, Literal, Stmt, StmtKind};
use crate::depth::with_stack;
use crate::{Error, Span};

/// After this many mistakes, more would help nobody.
const MOST_ERRORS: usize = 20;

type Statements<'a> = Vec<Stmt<'a>>;

/// Carries on after a mistake, so that all are reported at once.
struct Lowering<'e, 'a> {
    nodes: Nodes<'a>,
    expressions: &'e Expressions<'a>,
    errors: Vec<Error>,
    /// How many arrays and objects are being built around the current one.
    depth: usize,
}

pub fn file<'a>(root: &Document<'a>, nodes: Nodes<'a>, expressions: &Expressions<'a>) -> Result<Body<'a>, Vec<Error>> {
    let directives = Directives::of(root).map_err(|error| vec![error])?;
    let mut lowering = Lowering { nodes, expressions, errors: Vec::new(), depth: 0 };
    // The opening brace stands for the whole file in errors.
    let span = Span { end: root.span.start + 1, ..root.span };
    let as_file = lowering.as_file(root, &directives, span);
    if !lowering.errors.is_empty() {
        return Err(lowering.errors);
    }
    let as_module = lowering.as_module(&directives, span);
    if !lowering.errors.is_empty() {
        return Err(lowering.errors);
    }
    let [as_module, as_file] = [as_module, as_file].map(|body| nodes.with(SCOPE, literal(Literal::None, span), &body));
    Ok(nodes.many(&[nodes.branch(nodes.call("is_extending", &[], span), &[as_module], &[as_file])]))
}

impl<'a> Lowering<'_, 'a> {
    /// What runs when the file is rendered.
    fn as_file(&mut self, root: &Document<'a>, directives: &Directives<'a>, span: Span) -> Statements<'a> {
        let nodes = self.nodes;
        let mut out = Vec::new();
        let output = if directives.template.is_none() && directives.extend.is_none() {
            nodes.call("output_verbatim", &[self.verbatim(root)], span)
        } else {
            self.enter_scope("file_scope", directives, span, &mut out);
            let template = directives.template.unwrap_or(Document { content: Content::Object(&[]), span });
            let value = match (directives.extend, template.content) {
                (Some(names), Content::Object(members)) => self.extended(&names, members, span, &mut out),
                _ => self.value(&template, &mut out),
            };
            nodes.call("output", &[value], span)
        };
        out.push(Stmt { kind: StmtKind::Print(nodes.one(output)), span });
        out
    }

    /// What runs when another file extends this one.
    fn as_module(&mut self, directives: &Directives<'a>, span: Span) -> Statements<'a> {
        if directives.module.is_none() {
            let message = "this file has no `$module`, so it cannot be extended";
            return vec![self.nodes.run("fail", &[string(message, span)], span)];
        }
        let mut out = Vec::new();
        self.enter_scope("module_scope", directives, span, &mut out);
        if let Some(template) = directives.template {
            let value = self.value(&template, &mut out);
            out.push(self.nodes.run("add_module", &[value], span));
        }
        out
    }

    fn enter_scope(&mut self, intrinsic: &'static str, of: &Directives<'a>, span: Span, out: &mut Statements<'a>) {
        let variables = of.scope.map_or(self.nodes.dict(&[], span), |scope| self.value(&scope, out));
        out.push(self.nodes.set(SCOPE, self.nodes.call(intrinsic, &[variables], span)));
    }

    /// Runs the modules, and expands `members` on top of what they made.
    fn extended(
        &mut self,
        names: &Document<'a>,
        members: &[Member<'a>],
        span: Span,
        out: &mut Statements<'a>,
    ) -> Expr<'a> {
        const MODULE: &str = "json module";
        let nodes = self.nodes;
        let scope = variable(SCOPE, span);
        let include = StmtKind::Include {
            template: nodes.one(variable(MODULE, names.span)),
            ignore_missing: false,
            with_context: true,
        };
        let include = Stmt { kind: include, span: names.span };
        let names = self.value(names, out);
        out.push(nodes.for_each(MODULE, nodes.call("begin_modules", &[scope, names], names.span), &[include]));
        self.overlay(nodes.call("end_modules", &[], span), members, span, out)
    }

    /// A value with nothing in it expanded.
    fn verbatim(&self, value: &Document<'a>) -> Expr<'a> {
        with_stack(|| match value.content {
            Content::Scalar(scalar) => literal(scalar, value.span),
            Content::String(text) => string(text.value, text.span),
            Content::Array(elements) => {
                self.nodes.list(&elements.iter().map(|element| self.verbatim(element)).collect::<Vec<_>>(), value.span)
            }
            Content::Object(members) => {
                let parts = members
                    .iter()
                    .flat_map(|Member { key, value }| [string(key.value, key.span), self.verbatim(value)]);
                self.nodes.dict(&parts.collect::<Vec<_>>(), value.span)
            }
        })
    }

    fn report(&mut self, error: Error) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    /// The expression, or a stand-in once its mistake is noted.
    fn recover(&mut self, parsed: Result<Expr<'a>, Error>) -> Expr<'a> {
        parsed.unwrap_or_else(|error| {
            let stand_in = literal(Literal::None, error.span);
            self.report(error);
            stand_in
        })
    }
}
