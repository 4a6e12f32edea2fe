//! Tags with no body that print a result, or assign it with `as`.

use super::values::Missing;
use super::{Lowering, Result, Statements, Tag};
use crate::ast::{Branch, Comparison, Expr, ExprKind, Ident, Literal, Stmt, StmtKind};
use crate::django::grammar::tags;

impl<'a> Lowering<'a, '_> {
    pub(super) fn print_or_assign(&mut self, value: Expr<'a>, target: Option<Ident<'a>>) -> Stmt<'a> {
        match target {
            Some(name) => self.assign(name, value),
            None => self.at(value.span).print(value),
        }
    }

    /// As `print_or_assign`, for text that is not escaped when the tag prints it.
    pub(super) fn write_or_assign(&mut self, text: Expr<'a>, target: Option<Ident<'a>>) -> Stmt<'a> {
        let value = if target.is_some() { text } else { self.at(text.span).intrinsic("markup", &[text]) };
        self.print_or_assign(value, target)
    }
}

pub fn first_of<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    const USAGE: &str = "a b \"fallback\" as name";
    let at = this.at(tag.span);
    if tag.arguments.is_empty() {
        return Err(tag.misfit(None, USAGE));
    }
    let (words, target) = tag.parse(tags::words_and_target(), USAGE)?;
    let mut values: Vec<_> = words.iter().map(|&word| this.loose_value(word, Missing::None)).collect::<Result<_>>()?;
    values.push(at.string(""));
    let first = if let [only] = values[..] { only } else { at.expr(ExprKind::Or(at.slice(&values))) };
    out.push(this.write_or_assign(at.intrinsic("printed", &[first]), target));
    Ok(())
}

pub fn now<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let at = this.at(tag.span);
    let (quoted, target) = tag.parse(tags::word_and_target(), "\"Y-m-d\" as name")?;
    // Django drops the first and the last character, whatever they are, and leaves backslashes to the format.
    let mut format = quoted.name.chars();
    format.next();
    format.next_back();
    out.push(this.write_or_assign(at.intrinsic("now", &[at.string(format.as_str())]), target));
    Ok(())
}

pub fn width_ratio<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    const RATIO: &str = "<the ratio>";
    let at = this.at(tag.span);
    let (words, target) = tag.parse(tags::width_ratio(), "value maximum width as name")?;
    let numbers: Vec<_> = words.iter().map(|&word| this.value(word, Missing::Empty)).collect::<Result<_>>()?;
    // If a filter's argument is missing, the tag does nothing at all.
    let ratio = at.attempt(at.intrinsic("widthratio", &numbers), Literal::None, true);
    let test = at.compare(at.name(RATIO), Comparison::NotEqual, at.literal(Literal::None));
    let body = at.slice(&[this.print_or_assign(at.name(RATIO), target)]);
    out.push(at.with(&[at.binding(RATIO, ratio)], &[at.choice(&[Branch { test, body }], &[])]));
    Ok(())
}

pub fn lorem<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let at = this.at(tag.span);
    let ((count, unit), random) = tag.parse(tags::lorem(), "3 p random")?;
    let count = this.value(count.unwrap_or(at.ident("1")), Missing::Empty)?;
    let arguments = [count, at.string(unit.map_or("b", |unit| unit.name)), at.literal(Literal::Bool(random))];
    out.push(this.write_or_assign(at.intrinsic("lorem", &arguments), None));
    Ok(())
}

pub fn template_tag<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    out.push(this.at(tag.span).stmt(StmtKind::Text(tag.parse(tags::delimiter(), "openblock")?)));
    Ok(())
}

pub fn query_string<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let at = this.at(tag.span);
    let (arguments, target) = this.call_arguments(tag)?;
    let current = match arguments.positional {
        [] => at.attribute(at.name("request"), "GET"),
        [given] => *given,
        _ => return Err(tag.misfit(tag.arguments.get(1).copied(), "parameters name=value as name")),
    };
    let changes: Vec<_> = arguments.keywords.iter().flat_map(|&(name, value)| [at.string(name.name), value]).collect();
    let query = at.intrinsic("querystring", &[current, at.dict(&changes)]);
    out.push(this.print_or_assign(query, target));
    Ok(())
}
