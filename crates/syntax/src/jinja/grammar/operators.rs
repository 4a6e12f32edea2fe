//! Binary operators. A run of them is parsed as a flat list and grouped by precedence afterwards, so that an operand
//! on its own costs one look at the next token instead of one for each level. chumsky's `pratt` would nest a
//! long run as deeply as it is long.

use chumsky::prelude::*;

use super::State;
use super::combinators::{Expected, Failure, Node, Rule, after, token};
use crate::ast::{Arithmetic, Comparison, ExprKind};
use crate::jinja::lexer::Token;

#[derive(Clone, Copy)]
pub enum Operator {
    Or,
    And,
    Compare(Comparison),
    Concat,
    Arithmetic(Arithmetic),
}

impl Operator {
    /// Higher binds tighter. All group to the left, even `**`.
    fn precedence(self) -> u8 {
        match self {
            Operator::Or => 0,
            Operator::And => 1,
            Operator::Compare(_) => 2,
            Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 3,
            Operator::Concat => 4,
            Operator::Arithmetic(Arithmetic::Power) => 6,
            Operator::Arithmetic(_) => 5,
        }
    }
}

/// The operators that bind less tightly than `not`.
pub fn logical_operator<'a, E: Failure<'a>>() -> impl Rule<'a, Operator, E> {
    token(Expected::OPERATOR, |token| match token {
        Token::Or => Some(Operator::Or),
        Token::And => Some(Operator::And),
        _ => None,
    })
}

/// The operators that bind more tightly than `not`.
pub fn value_operator<'a, E: Failure<'a>>() -> impl Rule<'a, Operator, E> {
    let single = token(Expected::OPERATOR, |token| {
        Some(match token {
            Token::Equal => Operator::Compare(Comparison::Equal),
            Token::NotEqual => Operator::Compare(Comparison::NotEqual),
            Token::Less => Operator::Compare(Comparison::Less),
            Token::LessOrEqual => Operator::Compare(Comparison::LessOrEqual),
            Token::Greater => Operator::Compare(Comparison::Greater),
            Token::GreaterOrEqual => Operator::Compare(Comparison::GreaterOrEqual),
            Token::In => Operator::Compare(Comparison::In),
            Token::Tilde => Operator::Concat,
            Token::Plus => Operator::Arithmetic(Arithmetic::Add),
            Token::Minus => Operator::Arithmetic(Arithmetic::Subtract),
            Token::Star => Operator::Arithmetic(Arithmetic::Multiply),
            Token::Slash => Operator::Arithmetic(Arithmetic::Divide),
            Token::DoubleSlash => Operator::Arithmetic(Arithmetic::FloorDivide),
            Token::Percent => Operator::Arithmetic(Arithmetic::Remainder),
            Token::DoubleStar => Operator::Arithmetic(Arithmetic::Power),
            _ => return None,
        })
    });
    single.or(after(Token::Not, just(Token::In)).to(Operator::Compare(Comparison::NotIn)))
}

/// Operands with operators between them.
pub fn chain<'a, E: Failure<'a>>(
    operand: impl Rule<'a, Node<'a>, E>,
    operator: impl Rule<'a, Operator, E>,
) -> impl Rule<'a, Node<'a>, E> {
    operand.then(operator.then(operand).repeated().collect::<Vec<_>>()).map_with(|(first, mut rest), matched| {
        if rest.is_empty() { first } else { group(first, &mut rest, matched.state()) }
    })
}

/// Splits the run at its loosest operators and groups each part. Recurses at most once for each precedence.
fn group<'a>(first: Node<'a>, rest: &mut [(Operator, Node<'a>)], state: &State<'a>) -> Node<'a> {
    let Some(loosest) = rest.iter().map(|(operator, _)| operator.precedence()).min() else { return first };
    let next_split = |rest: &[(Operator, Node)], from: usize| {
        (from..rest.len()).find(|&index| rest[index].0.precedence() == loosest).unwrap_or(rest.len())
    };
    let mut split = next_split(rest, 0);
    let first = group(first, &mut rest[..split], state);
    // The grouped parts overwrite the start of the run, which has been read by then.
    let mut parts = 0;
    while let Some(&(operator, operand)) = rest.get(split) {
        let end = next_split(rest, split + 1);
        rest[parts] = (operator, group(operand, &mut rest[split + 1..end], state));
        parts += 1;
        split = end;
    }
    join(first, &rest[..parts], state)
}

/// One node for operators of the same precedence. `rest` is not empty.
fn join<'a>(first: Node<'a>, rest: &[(Operator, Node<'a>)], state: &State<'a>) -> Node<'a> {
    let arena = state.arena;
    let operands = || arena.alloc_slice_fill_with(rest.len() + 1, |at| if at == 0 { *first } else { *rest[at - 1].1 });
    let kind = match rest[0].0 {
        Operator::Or => ExprKind::Or(operands()),
        Operator::And => ExprKind::And(operands()),
        Operator::Concat => ExprKind::Concat(operands()),
        Operator::Compare(leading) => {
            let comparison = |operator| if let Operator::Compare(own) = operator { own } else { leading };
            let rest = rest.iter().map(|&(operator, operand)| (comparison(operator), *operand));
            ExprKind::Compare { first, rest: arena.alloc_slice_fill_iter(rest) }
        }
        Operator::Arithmetic(leading) => {
            let arithmetic = |operator| if let Operator::Arithmetic(own) = operator { own } else { leading };
            let rest = rest.iter().map(|&(operator, operand)| (arithmetic(operator), *operand));
            ExprKind::Arithmetic { first, rest: arena.alloc_slice_fill_iter(rest) }
        }
    };
    state.expr(kind, first.span.to(rest[rest.len() - 1].1.span))
}
