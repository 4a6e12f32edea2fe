//! Binary operators. A run of them is parsed as a flat list, and grouped by precedence afterwards.

use super::{OPERATOR, Rule, token};
use crate::ast::{Expr, ExprKind};
use crate::json::lexer::Kind;
use crate::json::nodes::Nodes;

/// The levels of precedence, loosest first. Most operators are the intrinsic of the same name.
const LEVELS: [&[&str]; 12] =
    [&["||"], &["&&"], &["!="], &[">="], &[">"], &["<="], &["<"], &["=="], &["??"], &[".."], &["+", "-"], &["*", "/"]];

#[derive(Clone, Copy)]
pub struct Operator {
    symbol: &'static str,
    level: usize,
}

pub(super) fn operator<'t, 'a: 't>() -> impl Rule<'t, 'a, Operator> {
    token(OPERATOR, |token| {
        let Kind::Symbol(symbol) = token.kind else { return None };
        LEVELS.iter().position(|level| level.contains(&symbol)).map(|level| Operator { symbol, level })
    })
}

/// Splits the run at its loosest operators and groups each part. Recurses at most once for each level.
pub fn group<'a>(nodes: Nodes<'a>, first: Expr<'a>, rest: &[(Operator, Expr<'a>)]) -> Expr<'a> {
    let Some(loosest) = rest.iter().map(|&(operator, _)| operator).min_by_key(|operator| operator.level) else {
        return first;
    };
    let split = rest.iter().take_while(|(operator, _)| operator.level != loosest.level).count();
    let first = group(nodes, first, &rest[..split]);
    let parts = rest[split..]
        .chunk_by(|_, (next, _)| next.level != loosest.level)
        .map(|part| (part[0].0.symbol, group(nodes, part[0].1, &part[1..])));
    let logical = match loosest.symbol {
        "||" => ExprKind::Or,
        "&&" => ExprKind::And,
        _ => {
            return parts
                .fold(first, |left, (name, right)| nodes.at(left.span.to(right.span)).intrinsic(name, &[left, right]));
        }
    };
    let operands = std::iter::once(first).chain(parts.map(|(_, operand)| operand));
    let operands: Vec<Expr> = operands.map(|operand| nodes.truth(operand)).collect();
    let at = nodes.at(first.span.to(operands[operands.len() - 1].span));
    at.expr(logical(at.slice(&operands)))
}
