//! Turns a JSON file into the statements that render it.

mod assertions;
mod directives;
mod expansion;

pub use directives::Directives;

use super::nodes::{Nodes, SCOPE};
use super::strings::Expressions;
use super::{Content, Document, Member};
use crate::ast::{Body, Branch, Expr, Literal, Stmt, StmtKind, Target};
use crate::depth::with_stack;
use crate::error::MOST_ERRORS;
use crate::{Error, Span};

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
    let at = nodes.at(span);
    let no_scope = at.binding(SCOPE, at.literal(Literal::None));
    let [as_module, as_file] = [as_module, as_file].map(|body| at.slice(&[at.with(&[no_scope], &body)]));
    Ok(at.slice(&[at.choice(&[Branch { test: at.intrinsic("is_extending", &[]), body: as_module }], as_file)]))
}

impl<'a> Lowering<'_, 'a> {
    /// What runs when the file is rendered.
    fn as_file(&mut self, root: &Document<'a>, directives: &Directives<'a>, span: Span) -> Statements<'a> {
        let at = self.nodes.at(span);
        let mut out = Vec::new();
        let output = if directives.template.is_none() && directives.extend.is_none() {
            at.intrinsic("output_verbatim", &[self.verbatim(root)])
        } else {
            self.enter_scope("file_scope", directives, span, &mut out);
            let template = directives.template.unwrap_or(Document { content: Content::Object(&[]), span });
            let value = match (directives.extend, template.content) {
                (Some(names), Content::Object(members)) => self.extended(&names, members, span, &mut out),
                _ => self.value(&template, &mut out),
            };
            at.intrinsic("output", &[value])
        };
        out.push(at.print(output));
        out
    }

    /// What runs when another file extends this one.
    fn as_module(&mut self, directives: &Directives<'a>, span: Span) -> Statements<'a> {
        let at = self.nodes.at(span);
        if directives.module.is_none() {
            let message = "this file has no `$module`, so it cannot be extended";
            return vec![at.run(at.intrinsic("fail", &[at.string(message)]))];
        }
        let mut out = Vec::new();
        self.enter_scope("module_scope", directives, span, &mut out);
        if let Some(template) = directives.template {
            let value = self.value(&template, &mut out);
            out.push(at.run(at.intrinsic("add_module", &[value])));
        }
        out
    }

    fn enter_scope(&mut self, intrinsic: &'static str, of: &Directives<'a>, span: Span, out: &mut Statements<'a>) {
        let at = self.nodes.at(span);
        let variables = of.scope.map_or(at.dict(&[]), |scope| self.value(&scope, out));
        out.push(at.set(SCOPE, at.intrinsic(intrinsic, &[variables])));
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
        let at = self.nodes.at(names.span);
        let template = at.arena.alloc(at.name(MODULE));
        let include = at.stmt(StmtKind::Include { template, ignore_missing: false, with_context: true });
        let names = at.intrinsic("begin_modules", &[at.name(SCOPE), self.value(names, out)]);
        out.push(at.for_each(Target::Name(at.ident(MODULE)), names, at.slice(&[include]), &[]));
        self.overlay(self.nodes.at(span).intrinsic("end_modules", &[]), members, span, out)
    }

    /// A value with nothing in it expanded.
    fn verbatim(&self, value: &Document<'a>) -> Expr<'a> {
        let at = self.nodes.at(value.span);
        with_stack(|| match value.content {
            Content::Scalar(scalar) => at.literal(scalar),
            Content::String(text) => at.string(text.value),
            Content::Array(elements) => {
                at.list(&elements.iter().map(|element| self.verbatim(element)).collect::<Vec<_>>())
            }
            Content::Object(members) => {
                let parts =
                    members.iter().flat_map(|Member { key, value }| [at.string(key.value), self.verbatim(value)]);
                at.dict(&parts.collect::<Vec<_>>())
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
            let stand_in = self.nodes.at(error.span).literal(Literal::None);
            self.report(error);
            stand_in
        })
    }
}
