//! The `if` tag. An operator is false if it fails, or if one of its operands does.

use super::scopes::ScopeKind;
use super::values::Missing;
use super::{Lowering, Result, Statements, Tag};
use crate::Span;
use crate::ast::{Branch, Comparison, Expr, ExprKind, Literal};
use crate::depth::with_stack;
use crate::django::grammar::condition::{Condition, Operator, condition, depth};
use crate::django::words;

pub fn if_tag<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let mut branches = Vec::new();
    let mut test = this.test(tag)?;
    let mut end = loop {
        let (body, end) = this.part(tag, &["elif", "else"])?;
        branches.push(Branch { test, body });
        if end.name.name != "elif" {
            break end;
        }
        test = this.test(&end)?;
    };
    let mut otherwise: &[_] = &[];
    if end.name.name == "else" {
        end.expect_no_arguments()?;
        (otherwise, end) = this.part(tag, &[])?;
    }
    end.expect_no_arguments()?;
    out.push(this.at(tag.span).choice(&branches, otherwise));
    Ok(())
}

/// Operators have been guarded already, so only a filter can still fail.
fn may_fail(operand: &Expr<'_>) -> bool {
    matches!(operand.kind, ExprKind::Filter(_))
}

/// In Python each literal is an object of its own, small integers aside. A new list is as unlike any other object.
fn as_object(operand: Expr<'_>) -> Expr<'_> {
    match operand.kind {
        ExprKind::Literal(Literal::Int(-5..=256)) => operand,
        ExprKind::Literal(_) => Expr { kind: ExprKind::List(&[]), ..operand },
        _ => operand,
    }
}

impl<'a> Lowering<'a, '_> {
    /// A condition with no tag around it.
    pub fn bare_condition(&mut self, source: &'a str) -> Result<&'a Expr<'a>> {
        let at = self.at(Span::new(0, source.len()));
        let content = at.ident(source);
        let tag = Tag { name: at.ident("if"), arguments: words::split(content), content, span: at.span };
        let (test, _) = self.in_scope(ScopeKind::Template, [], |this| this.test(&tag))?;
        Ok(self.arena.alloc(test))
    }

    fn test(&mut self, tag: &Tag<'a>) -> Result<Expr<'a>> {
        self.check_depth(depth(&tag.arguments), tag.span)?;
        let test = self.condition(&tag.parse(condition(self.arena), "a == b and not c")?)?;
        // With no operator around it, a filter's failure counts, unless its argument is missing.
        Ok(if may_fail(&test) { self.at(test.span).attempt(test, Literal::Bool(false), true) } else { test })
    }

    fn guard(&self, operation: Expr<'a>, is_needed: bool) -> Expr<'a> {
        if is_needed { self.at(operation.span).attempt(operation, Literal::Bool(false), false) } else { operation }
    }

    fn condition(&mut self, condition: &Condition<'a>) -> Result<Expr<'a>> {
        with_stack(|| match condition {
            Condition::Value(word) => self.loose_value(*word, Missing::None),
            Condition::Not(operand) => {
                let operand = self.condition(operand)?;
                Ok(self.guard(self.at(operand.span).not(operand), may_fail(&operand)))
            }
            Condition::Compare(left, operator, right) => {
                let (left, right) = (self.condition(left)?, self.condition(right)?);
                Ok(self.comparison(left, *operator, right))
            }
            Condition::And(operands) => self.chain(operands, ExprKind::And),
            Condition::Or(operands) => self.chain(operands, ExprKind::Or),
        })
    }

    /// The operators group to the left, so a failure of the first operand also skips the second.
    fn chain(&mut self, operands: &[Condition<'a>], join: fn(&'a [Expr<'a>]) -> ExprKind<'a>) -> Result<Expr<'a>> {
        let operands: Vec<Expr> = operands.iter().map(|operand| self.condition(operand)).collect::<Result<_>>()?;
        let at = self.at(operands[0].span.to(operands[operands.len() - 1].span));
        let (pair, others) = operands.split_at(2);
        let pair = self.guard(at.expr(join(at.slice(pair))), pair.iter().any(may_fail));
        let all: Vec<Expr> =
            [pair].into_iter().chain(others.iter().map(|other| self.guard(*other, may_fail(other)))).collect();
        Ok(if others.is_empty() { pair } else { at.expr(join(at.slice(&all))) })
    }

    fn comparison(&self, left: Expr<'a>, operator: Operator, right: Expr<'a>) -> Expr<'a> {
        use Comparison::{Equal, In, NotEqual, NotIn};
        let at = self.at(left.span.to(right.span));
        let operand_may_fail = may_fail(&left) || may_fail(&right);
        let [left_or_none, right_or_none] = [left, right].map(|operand| self.replace_missing(operand, Missing::None));
        // Against a string or a number, an undefined value fares as none does, and the compiler has shortcuts for it.
        let is_literal = |operand: Expr| matches!(operand.kind, ExprKind::Literal(_));
        match operator {
            Operator::Is { negated } => {
                let same = at.intrinsic("is", &[left_or_none, right_or_none].map(as_object));
                self.guard(if negated { at.not(same) } else { same }, operand_may_fail)
            }
            Operator::Comparison(comparison @ (Equal | NotEqual)) if is_literal(left) || is_literal(right) => {
                self.guard(at.compare(left, comparison, right), operand_may_fail)
            }
            Operator::Comparison(comparison @ (Equal | NotEqual)) => {
                self.guard(at.compare(left_or_none, comparison, right_or_none), operand_may_fail)
            }
            Operator::Comparison(comparison @ (In | NotIn)) => {
                self.guard(at.compare(left_or_none, comparison, right_or_none), true)
            }
            Operator::Comparison(order) => self.guard(at.compare(left, order, right), true),
        }
    }
}
