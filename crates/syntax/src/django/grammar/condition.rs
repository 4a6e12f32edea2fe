//! The condition of an `if` tag. From loosest to tightest: `or`, `and`, `not`, `in`, the comparisons.

use chumsky::prelude::*;

use super::{Rule, flag, keyword, word_as};
use crate::Arena;
use crate::ast::{Comparison, Ident};

/// Its parts live in the arena, so dropping a deep one does not recurse.
#[derive(Clone, Copy)]
pub enum Condition<'a> {
    Value(Ident<'a>),
    Not(&'a Condition<'a>),
    Compare(&'a Condition<'a>, Operator, &'a Condition<'a>),
    /// Two operands or more.
    And(&'a [Condition<'a>]),
    /// Two operands or more.
    Or(&'a [Condition<'a>]),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Comparison(Comparison),
    Is { negated: bool },
}

pub fn comparison(spelling: &str) -> Option<Comparison> {
    Some(match spelling {
        "==" => Comparison::Equal,
        "!=" => Comparison::NotEqual,
        "<" => Comparison::Less,
        "<=" => Comparison::LessOrEqual,
        ">" => Comparison::Greater,
        ">=" => Comparison::GreaterOrEqual,
        _ => return None,
    })
}

fn is_operator(spelling: &str) -> bool {
    matches!(spelling, "or" | "and" | "not" | "in" | "is") || comparison(spelling).is_some()
}

/// No condition made of `words` is deeper than this. It is known before parsing, which recurses.
pub fn depth(words: &[Ident]) -> usize {
    let clauses = words.split(|word| matches!(word.name, "and" | "or"));
    clauses.map(|clause| clause.iter().filter(|word| is_operator(word.name)).count()).max().unwrap_or(0)
}

pub fn condition<'w, 'a: 'w>(arena: &'a Arena) -> impl Rule<'w, 'a, Condition<'a>> {
    let clause = recursive(|clause| {
        let value = word_as(|word| (!is_operator(word.name)).then_some(Condition::Value(word)));
        // A `not` may stand wherever a value does, and then takes the rest of the clause.
        let negation = keyword("not").ignore_then(clause).map(|operand| Condition::Not(arena.alloc(operand)));
        let compares = word_as(|word| comparison(word.name).map(Operator::Comparison))
            .or(keyword("is").ignore_then(flag("not")).map(|negated| Operator::Is { negated }));
        let contains = flag("not")
            .then_ignore(keyword("in"))
            .map(|negated| Operator::Comparison(if negated { Comparison::NotIn } else { Comparison::In }));
        grouped_left(arena, grouped_left(arena, value.or(negation), compares), contains)
    });
    joined(arena, joined(arena, clause, "and", Condition::And), "or", Condition::Or)
}

fn grouped_left<'w, 'a: 'w>(
    arena: &'a Arena,
    operand: impl Rule<'w, 'a, Condition<'a>>,
    operator: impl Rule<'w, 'a, Operator>,
) -> impl Rule<'w, 'a, Condition<'a>> {
    operand.clone().foldl(operator.then(operand).repeated(), |left, (operator, right)| {
        Condition::Compare(arena.alloc(left), operator, arena.alloc(right))
    })
}

fn joined<'w, 'a: 'w>(
    arena: &'a Arena,
    operand: impl Rule<'w, 'a, Condition<'a>>,
    separator: &'static str,
    join: fn(&'a [Condition<'a>]) -> Condition<'a>,
) -> impl Rule<'w, 'a, Condition<'a>> {
    let operands = operand.separated_by(keyword(separator)).at_least(1).collect::<Vec<_>>();
    operands.map(move |operands| if let [only] = operands[..] { only } else { join(arena.alloc_slice_copy(&operands)) })
}
