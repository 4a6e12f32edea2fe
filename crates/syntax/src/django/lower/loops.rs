//! The tags `for` and `regroup`.

use super::scopes::{LoopNeeds, ScopeKind, local_name};
use super::values::Missing;
use super::{LOOP_NOTES, Lowering, Result, Statements, Tag};
use crate::ast::{Body, Ident, Target};
use crate::django::grammar::tags;
use crate::django::grammar::value::{Term, Value};
use crate::django::words::{is_name_character, part};

const FOR_USAGE: &str = "item in items";
const OUTER_NOTES: &str = "<the outer notes>";

pub fn for_loop<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let at = this.at(tag.span);
    let header = tag.parse(tags::for_header(), FOR_USAGE)?;
    let names = split_at_commas(&header.names).map_err(|found| tag.misfit(Some(found), FOR_USAGE))?;
    let items = this.loose_value(header.items, Missing::None)?;
    let items = this.at(items.span).intrinsic(if header.reversed { "reversed_items" } else { "items" }, &[items]);

    let (kind, bound) = (ScopeKind::Loop(LoopNeeds::default()), names.iter().map(|name| name.name));
    let ((mut body, end), scope) = this.in_scope(kind, bound, |this| this.part(tag, &["empty"]))?;
    let needs = if let ScopeKind::Loop(needs) = scope.kind { needs } else { LoopNeeds::default() };
    if needs.dict {
        let [round, length] = ["index", "length"].map(|name| at.attribute(at.name("loop"), name));
        let forloop = at.intrinsic("forloop", &[round, length, this.variable(at.ident("forloop"))]);
        body = at.slice(&[at.with(&[at.binding("forloop", forloop)], body)]);
    }
    let mut otherwise: Body = &[];
    if end.name.name == "empty" {
        end.expect_no_arguments()?;
        let (body, scope) = this.in_scope(ScopeKind::Plain, [], |this| this.body(tag))?;
        otherwise = this.close_scope(scope, body, end.span)?;
        // This part belongs to the loop around this one.
        if needs.notes {
            otherwise = at.slice(&[at.with(&[at.binding(LOOP_NOTES, at.name(OUTER_NOTES))], otherwise)]);
        }
    }

    let targets: Vec<_> =
        names.iter().map(|&name| Target::Name(Ident { name: local_name(name.name), ..name })).collect();
    // What a round assigns lasts into the next, unless the loop unpacks its items.
    let whole = if let [target] = targets[..] {
        this.close_scope(scope, at.slice(&[this.at(items.span).for_each(target, items, body, otherwise)]), tag.span)?
    } else {
        let target = Target::Unpack(at.slice(&targets), names[0].span.to(names[names.len() - 1].span));
        let body = this.close_scope(scope, body, tag.span)?;
        at.slice(&[this.at(items.span).for_each(target, items, body, otherwise)])
    };
    if needs.notes {
        let notes = [at.binding(LOOP_NOTES, at.dict(&[])), at.binding(OUTER_NOTES, at.name(LOOP_NOTES))];
        out.push(at.with(&notes[..if otherwise.is_empty() { 1 } else { 2 }], whole));
    } else {
        out.extend(whole);
    }
    Ok(())
}

/// The names that `words` list with commas between them, or else the word where that goes wrong.
fn split_at_commas<'a>(words: &[Ident<'a>]) -> std::result::Result<Vec<Ident<'a>>, Ident<'a>> {
    let (mut names, mut expects_name) = (Vec::new(), true);
    for &word in words {
        let mut start = 0;
        for piece in word.name.split_inclusive(',') {
            let name = piece.trim_end_matches(',');
            if name.is_empty() == expects_name || name.contains(['"', '\'', '|']) {
                return Err(word);
            }
            names.extend(expects_name.then(|| part(word, start..start + name.len())));
            (expects_name, start) = (piece.ends_with(','), start + piece.len());
        }
    }
    words.last().filter(|_| expects_name).map_or(Ok(names), |&last| Err(last))
}

pub fn regroup<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    const USAGE: &str = "items by attribute as groups";
    const GROUPS: &str = "<the groups>";
    let at = this.at(tag.span);
    let (items, key, name) = tag.parse(tags::regroup(), USAGE)?;
    if name.name.starts_with('_') || !name.name.chars().all(is_name_character) {
        return Err(tag.misfit(Some(name), USAGE));
    }
    let items = at.intrinsic("items", &[this.loose_value(items, Missing::None)?]);
    // While the keys are worked out, the result's name stands for the item.
    let item = at.name(local_name(name.name));
    let Value { first: Term::Bare(path), filters } = this.read_value(key) else {
        return Err(tag.misfit(Some(key), USAGE));
    };
    let (key, _) = this.in_scope(ScopeKind::HiddenLoop, [name.name], |this| {
        let found = this.attributes(item, path, 0)?;
        this.filtered(found, &filters, Missing::None)
    })?;
    let add = at.run(at.intrinsic("add_to_group", &[at.name(GROUPS), this.replace_missing(key, Missing::None), item]));
    let each =
        this.at(items.span).for_each(Target::Name(at.ident(local_name(name.name))), items, at.slice(&[add]), &[]);
    let result = this.assign(name, at.name(GROUPS));
    out.push(at.with(&[at.binding(GROUPS, at.list(&[]))], &[each, result]));
    Ok(())
}
