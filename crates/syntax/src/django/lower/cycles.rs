//! The tags that remember their last turn: `cycle`, `resetcycle` and `ifchanged`.

use std::collections::HashMap;

use chumsky::Parser;

use super::scopes::local_name;
use super::values::Missing;
use super::{LOOP_NOTES, Lowering, Result, Statements, TEMPLATE_NOTES, Tag};
use crate::ast::{Body, Branch, Comparison, Expr, Ident, Literal, StmtKind, Target};
use crate::django::grammar::tags;
use crate::error::quote;
use crate::{Error, Span};

/// A named cycle's code is repeated at each use and in each scope around it, so many of both would grow as a product.
const MOST_REPETITIONS: usize = 1 << 18;

#[derive(Default)]
pub struct Cycles<'a> {
    named: HashMap<&'a str, Cycle<'a>>,
    last: Option<Cycle<'a>>,
    repetitions: usize,
}

#[derive(Clone, Copy)]
struct Cycle<'a> {
    /// Its entry in the notes.
    key: Expr<'a>,
    values: &'a [Ident<'a>],
    name: Option<Ident<'a>>,
    silent: bool,
}

impl<'a> Cycles<'a> {
    pub fn count_repetitions(&mut self, count: usize, span: Span) -> Result<()> {
        self.repetitions += count;
        if self.repetitions > MOST_REPETITIONS {
            return Err(Error::limit(span, "named cycles are used more often than any setting allows").into());
        }
        Ok(())
    }

    fn find(&self, name: Ident<'a>) -> Result<Cycle<'a>> {
        let unknown = || Error::new(name.span, format!("no earlier cycle is named {}", quote(name.name))).into();
        self.named.get(name.name).copied().ok_or_else(unknown)
    }
}

impl<'a> Lowering<'a, '_> {
    /// What tells `tag` from all others, in this template and in those that share its notes.
    fn key_in_notes(&mut self, tag: &Tag<'a>) -> Expr<'a> {
        self.needs_notes = true;
        self.at(tag.span).string(self.arena.alloc_str(&format!("{} {}", tag.span.start, self.template_name)))
    }
}

pub fn cycle<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    const TURN: &str = "<the turn>";
    let at = this.at(tag.span);
    let cycle = match tag.parse(tags::cycle(), "'odd' 'even' as name silent")? {
        tags::Cycle::Again(name) => {
            let cycle = this.cycles.find(name)?;
            this.cycles.count_repetitions(cycle.values.iter().map(|value| value.name.len()).sum(), tag.span)?;
            cycle
        }
        tags::Cycle::New { values, name, silent } => {
            let cycle = Cycle { key: this.key_in_notes(tag), values: at.slice(&values), name, silent };
            this.cycles.named.extend(name.map(|name| (name.name, cycle)));
            *this.cycles.last.insert(cycle)
        }
    };
    let variable = cycle.name.map(|name| local_name(name.name));
    let mut branches = Vec::new();
    for (&word, index) in cycle.values.iter().zip(0..) {
        let take = match variable {
            Some(variable) => at.reassign(variable, this.value(word, Missing::Empty)?),
            None => at.print(this.printable(word)?),
        };
        let test = at.compare(at.name(TURN), Comparison::Equal, at.literal(Literal::Int(index)));
        branches.push(Branch { test, body: at.slice(&[take]) });
    }
    let count = at.literal(Literal::Int(branches.len() as i64));
    let turn = at.intrinsic("cycle", &[at.name(TEMPLATE_NOTES), cycle.key, count]);
    out.push(at.with(&[at.binding(TURN, turn)], &[at.choice(&branches, &[])]));
    if let Some(variable) = variable {
        this.note_cycled(variable);
        out.extend((!cycle.silent).then(|| at.print(at.name(variable))));
    }
    Ok(())
}

pub fn reset_cycle<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let at = this.at(tag.span);
    let cycle = match tag.parse(tags::word().or_not(), "name")? {
        Some(name) => this.cycles.find(name)?,
        None => this.cycles.last.ok_or_else(|| Error::new(tag.span, "there is no earlier cycle to reset"))?,
    };
    out.push(at.run(at.intrinsic("resetcycle", &[at.name(TEMPLATE_NOTES), cycle.key])));
    Ok(())
}

/// Watches its arguments, or with none its own output.
pub fn if_changed<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    const OUTPUT: &str = "<the output>";
    let at = this.at(tag.span);
    if let Some(needs) = this.innermost_loop() {
        needs.notes = true;
    }
    let key = this.key_in_notes(tag);
    let changed = |watched| at.intrinsic("ifchanged", &[at.name(LOOP_NOTES), at.name(TEMPLATE_NOTES), key, watched]);
    let watched: Vec<_> = tag.arguments.iter().map(|&word| this.value(word, Missing::None)).collect::<Result<_>>()?;
    let (body, end) = this.part(tag, &["else"])?;
    let mut otherwise: Body = &[];
    if end.name.name == "else" {
        end.expect_no_arguments()?;
        otherwise = this.body(tag)?;
    }
    if !watched.is_empty() {
        let test = changed(at.tuple(&watched));
        out.push(at.choice(&[Branch { test, body }], otherwise));
        return Ok(());
    }
    let target = this.arena.alloc(Target::Name(at.ident(OUTPUT)));
    let capture = at.stmt(StmtKind::SetBlock { target, filter: None, body });
    let body = at.slice(&[at.print(at.intrinsic("markup", &[at.name(OUTPUT)]))]);
    let choice = at.choice(&[Branch { test: changed(at.name(OUTPUT)), body }], otherwise);
    out.push(at.with(&[at.binding(OUTPUT, at.literal(Literal::None))], &[capture, choice]));
    Ok(())
}
