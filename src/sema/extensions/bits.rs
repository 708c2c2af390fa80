//! The operators that ISO Pascal lacks, and casts.

use crate::pcode::Instruction;
use crate::sema::Analyzer;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, BinaryOperator};

impl Analyzer {
    pub(in crate::sema) fn extended_operation(
        &mut self,
        operator: BinaryOperator,
        left: Expression,
        right: Expression,
        span: Span,
    ) -> Option<Expression> {
        use BinaryOperator::*;
        let are_integers = self.types.is_integer(left.ty) && self.types.is_integer(right.ty);
        let instruction = match operator {
            And if are_integers => Instruction::Iand,
            Or if are_integers => Instruction::Ior,
            Xor if are_integers => Instruction::Ixor,
            Shl if are_integers => Instruction::Shl,
            Shr if are_integers => Instruction::Shr,
            Xor if self.types.host(left.ty) == TypeId::BOOLEAN && self.types.host(right.ty) == TypeId::BOOLEAN => {
                return Some(left.compared(Operator::NotEqual, right).at(span));
            }
            Power if self.types.is_number(left.ty) && self.types.is_number(right.ty) => {
                let name = if are_integers { "IntegerPower" } else { "RealPower" };
                return Some(self.call_system(name, vec![left, right], span));
            }
            Add if self.is_textual(left.ty) && self.is_textual(right.ty) => {
                let (left, right) = (self.as_string(left), self.as_string(right));
                return Some(super::strings::joined(left, right).at(span));
            }
            _ => return None,
        };
        Some(bitwise(instruction, left, right).at(span))
    }

    /// `not` of an integer. Of a `byte` or a `word` it turns over only their bits.
    pub(in crate::sema) fn complement(&self, operand: Expression, span: Span) -> Expression {
        let bytes = self.types[operand.ty].bytes;
        let mask = if self.types.capacity(operand.ty).low >= 0 && bytes < 8 { (1 << (8 * bytes)) - 1 } else { -1 };
        bitwise(Instruction::Ixor, operand, Expression::integer(mask, span)).at(span)
    }

    pub(in crate::sema) fn cast(&mut self, ty: TypeId, operand: &tree::Expression, span: Span) -> Expression {
        let value = self.expression_for(operand, ty);
        match (self.types.kind(value.ty), self.types.kind(ty)) {
            _ if value.is_error() || ty == TypeId::ERROR => Expression::error(span),
            _ if self.types.is_ordinal(value.ty) && self.types.is_ordinal(ty) => self.cast_ordinal(value, ty).at(span),
            (Kind::Pointer(_), Kind::Pointer(_)) => match value.kind {
                ExpressionKind::Variable(place) => Place { ty, span, ..*place }.value(),
                _ => value.converted(ty).at(span),
            },
            _ if self.is_assignable(&value, ty) => self.convert(value, ty, None).at(span),
            _ => {
                let message = format!("{} cannot be cast to `{}`", self.types.phrase(value.ty), self.types.name(ty));
                let error =
                    Diagnostic { help: self.conversion_advice(&value, ty), ..Diagnostic::error("cast", message) };
                self.report(error.at(span, "a cast changes only between ordinal types, or between pointers"));
                Expression::error(span)
            }
        }
    }

    /// Keeps as many bits as the type has under Free Pascal.
    fn cast_ordinal(&self, value: Expression, ty: TypeId) -> Expression {
        let span = value.span;
        let bits = 8 * self.types[ty].bytes;
        let range = self.types.range(ty);
        let fits = range.covers(self.types.capacity(value.ty));
        let number = self.ordinal_number(value);
        if !self.types.is_integer(ty) || fits || bits == 64 {
            return number.converted(self.types.host(ty));
        }
        // `integer` holds more here than Free Pascal's 16 bits, so it is cut like `longint`.
        let bits = if ty == TypeId::INTEGER { 32 } else { bits };
        let low_bits = bitwise(Instruction::Iand, number, Expression::integer((1 << bits) - 1, span));
        if range.low >= 0 {
            return low_bits;
        }
        // Turning the sign bit over and then subtracting it spreads it over the higher bits.
        let sign = Expression::integer(1 << (bits - 1), span);
        bitwise(Instruction::Ixor, low_bits, sign.clone()).minus(sign)
    }
}

fn bitwise(instruction: Instruction, left: Expression, right: Expression) -> Expression {
    let span = left.span;
    Expression::primitive(instruction, vec![left, right], TypeId::INTEGER, span)
}
