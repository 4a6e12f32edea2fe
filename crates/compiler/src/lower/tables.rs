//! Adding to the program's tables: text, constants, names and lists of operands.

use stencast_syntax::Span;
use stencast_syntax::ast::{Expr, ExprKind, Literal, Sign};

use super::Compiler;
use crate::operand::{ConstId, Consts, NameId, Src, Srcs, Text};
use crate::{Constant, NameSite, NameUse};

/// The literal that `expr` is, counting a number with a sign as one.
pub(super) fn as_literal<'a>(expr: &Expr<'a>) -> Option<Literal<'a>> {
    match expr.kind {
        ExprKind::Literal(literal) => Some(literal),
        ExprKind::Sign(Sign::Minus, Expr { kind: ExprKind::Literal(number), .. }) => match *number {
            Literal::Int(value) => value.checked_neg().map(Literal::Int),
            Literal::Float(value) => Some(Literal::Float(-value)),
            _ => None,
        },
        _ => None,
    }
}

impl Compiler<'_, '_> {
    pub(super) fn add_text(&mut self, text: &str) -> Text {
        let start = self.program.text.len() as u32;
        self.program.text.push_str(text);
        Text { start, length: text.len() as u32 }
    }

    pub(super) fn constant(&mut self, constant: Constant) -> ConstId {
        self.program.constants.push(constant);
        ConstId(self.program.constants.len() as u32 - 1)
    }

    pub(super) fn string(&mut self, text: &str) -> ConstId {
        let text = self.add_text(text);
        self.constant(Constant::Str(text))
    }

    pub(super) fn int(&mut self, value: i64) -> Src {
        self.constant(Constant::Int(value)).into()
    }

    pub(super) fn literal(&mut self, literal: Literal<'_>) -> ConstId {
        let constant = match literal {
            Literal::None => Constant::None,
            Literal::Bool(value) => Constant::Bool(value),
            Literal::Int(value) => Constant::Int(value),
            Literal::BigInt { digits, radix } => Constant::BigInt { digits: self.add_text(digits), radix },
            Literal::Float(value) => Constant::Float(value),
            Literal::Str(text) => Constant::Str(self.add_text(text)),
            Literal::SafeStr(text) => Constant::SafeStr(self.add_text(text)),
        };
        self.constant(constant)
    }

    /// The constants that `add` adds.
    pub(super) fn constants(&mut self, add: impl FnOnce(&mut Self)) -> Consts {
        let start = self.program.constants.len() as u32;
        add(self);
        Consts { start, length: self.program.constants.len() as u32 - start }
    }

    pub(super) fn name(&mut self, name: &str, usage: NameUse) -> NameId {
        self.name_at(name, usage, Span::default())
    }

    pub(super) fn name_at(&mut self, name: &str, usage: NameUse, span: Span) -> NameId {
        self.pay_for_name(name);
        let name = self.string(name);
        self.program.names.push(NameSite { name, usage, span });
        NameId(self.program.names.len() as u32 - 1)
    }

    pub(super) fn sources(&mut self, sources: &[Src]) -> Srcs {
        self.pay_for_operands(sources.len());
        let start = self.program.sources.len() as u32;
        self.program.sources.extend(sources);
        Srcs { start, length: sources.len() as u32 }
    }
}
