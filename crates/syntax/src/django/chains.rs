//! The warning about `a > b > c`, which Django accepts and reads as `(a > b) > c`.

use super::grammar::condition::comparison;
use super::lexer::{Lexer, PieceKind};
use super::words::split;
use crate::Error;
use crate::ast::Ident;

/// A warning for each clause of an `if` or `elif` that compares the result of a comparison. `source` must be valid.
pub fn chained_comparisons(source: &str) -> Vec<Error> {
    let (mut warnings, mut is_commented_out) = (Vec::new(), false);
    for tag in Lexer::new(source).filter(|piece| piece.kind == PieceKind::Tag) {
        let words = split(tag.content);
        match words.split_first().map(|(tag, condition)| (tag.name, condition)) {
            Some(("comment", _)) => is_commented_out = true,
            Some(("endcomment", _)) => is_commented_out = false,
            Some(("if" | "elif", condition)) if !is_commented_out => {
                let clauses = condition.split(|word| matches!(word.name, "and" | "or" | "not" | "in"));
                warnings.extend(clauses.filter_map(warning));
            }
            _ => {}
        }
    }
    warnings
}

fn warning(clause: &[Ident<'_>]) -> Option<Error> {
    let mut operators = clause.iter().filter(|word| comparison(word.name).is_some()).map(|word| word.name);
    let (first, second) = (operators.next()?, operators.next()?);
    let message = format!("Django reads `a {first} b {second} c` as `(a {first} b) {second} c`");
    let help = format!("to test both, write `a {first} b and b {second} c`");
    Some(Error::new(clause.first()?.span.to(clause.last()?.span), message).with_help(help))
}
