//! The required functions on numbers and ordinal values.

use super::Invocation;
use crate::pcode::debug::Subject;
use crate::pcode::{Instruction, StandardProcedure, Type};
use crate::sema::Analyzer;
use crate::sema::typed::*;
use crate::sema::types::TypeId;

impl Analyzer {
    fn number_argument(&mut self, call: &Invocation) -> Option<Expression> {
        self.value_argument(call, 0, "a number", |this, ty| this.types.is_number(ty))
    }

    fn ordinal_argument(&mut self, call: &Invocation) -> Option<Expression> {
        let needed = "an integer, a character, a Boolean or an enumeration";
        self.value_argument(call, 0, needed, |this, ty| this.types.is_ordinal(ty))
    }

    /// Only ISO Pascal insists that what is rounded is a real already.
    fn real_argument(&mut self, call: &Invocation) -> Option<Expression> {
        let x = self.value_argument(call, 0, "a real number", |this, ty| {
            ty == TypeId::REAL || !this.is_iso() && this.types.is_number(ty)
        })?;
        Some(self.as_real(x))
    }

    pub(super) fn abs(&mut self, call: &Invocation) -> Option<Expression> {
        let x = self.number_argument(call)?;
        let ty = self.types.host(x.ty);
        Some(Expression::primitive(Instruction::Abs(self.types.letter(ty)), vec![x], ty, call.span))
    }

    pub(super) fn sqr(&mut self, call: &Invocation) -> Option<Expression> {
        let x = self.number_argument(call)?;
        let ty = self.types.host(x.ty);
        Some(Expression::new(ExpressionKind::Square(Box::new(x)), ty, call.span))
    }

    pub(super) fn real_function(&mut self, call: &Invocation, function: StandardProcedure) -> Option<Expression> {
        let x = self.number_argument(call)?;
        Some(Expression::standard(function, vec![self.as_real(x)], TypeId::REAL, call.span))
    }

    pub(super) fn trunc(&mut self, call: &Invocation) -> Option<Expression> {
        Some(self.real_argument(call)?.converted(TypeId::INTEGER))
    }

    pub(super) fn round(&mut self, call: &Invocation) -> Option<Expression> {
        let x = self.real_argument(call)?;
        Some(Expression::standard(StandardProcedure::Round, vec![x], TypeId::INTEGER, call.span))
    }

    pub(super) fn ord(&mut self, call: &Invocation) -> Option<Expression> {
        Some(self.ordinal_argument(call)?.converted(TypeId::INTEGER))
    }

    /// Free Pascal's `chr` keeps the low 8 bits, and programs count on it.
    pub(super) fn chr(&mut self, call: &Invocation) -> Option<Expression> {
        let mut code = self.integer_argument(call, 0)?.at(call.span);
        if self.is_iso() || self.checks_all() {
            code = self.checked(code, Range::integers(0, 255), Subject::Result);
        }
        Some(code.converted(TypeId::CHAR))
    }

    pub(super) fn odd(&mut self, call: &Invocation) -> Option<Expression> {
        Some(Expression::primitive(Instruction::Odd, vec![self.integer_argument(call, 0)?], TypeId::BOOLEAN, call.span))
    }

    /// `succ` and `pred`.
    pub(super) fn neighbour(&mut self, call: &Invocation, direction: Direction) -> Option<Expression> {
        let x = self.ordinal_argument(call)?;
        let host = self.types.host(x.ty);
        let step = match direction {
            Direction::Up => Instruction::Inc(Type::Integer, 1),
            Direction::Down => Instruction::Dec(Type::Integer, 1),
        };
        let next = Expression::primitive(step, vec![self.ordinal_number(x)], TypeId::INTEGER, call.span);
        Some(self.with_ordinal_number(next, host))
    }

    /// The value of an ordinal type that has this number, which must exist.
    pub(in crate::sema) fn with_ordinal_number(&mut self, number: Expression, host: TypeId) -> Expression {
        if host == TypeId::INTEGER {
            return number;
        }
        self.checked(number, self.types.range(host), Subject::Result).converted(host)
    }
}
