//! Expressions: from each form in the tree to its typed form.

use super::Analyzer;
use super::places::Intent;
use super::typed::*;
use super::types::{Kind, TypeId};
use crate::source::Diagnostic;
use crate::syntax::tree::{self, ExpressionKind as Written};

impl Analyzer {
    /// An expression whose value is used.
    pub(super) fn expression(&mut self, expression: &tree::Expression) -> Expression {
        let operand = self.operand(expression);
        self.read(operand)
    }

    /// An expression on its way into a variable, whose type decides what `[…]` or a routine's name means.
    pub(super) fn expression_for(&mut self, expression: &tree::Expression, ty: TypeId) -> Expression {
        match (self.types.kind(ty), &expression.kind) {
            (Kind::Routine { .. }, _) => self.routine_value(expression, ty),
            (&Kind::GrowableArray(element), Written::Set(members)) => {
                self.array_literal(members, element, ty, expression.span)
            }
            _ => self.expression(expression),
        }
    }

    /// An expression that may yet turn out to be a variable that is changed and not read.
    pub(super) fn operand(&mut self, expression: &tree::Expression) -> Expression {
        let span = expression.span;
        match &expression.kind {
            Written::Integer(value) => Expression::integer(*value, span),
            Written::Real(value) => Expression::constant(Value::Real(*value), TypeId::REAL, span),
            Written::Text(text) => match text[..] {
                [character] => Expression::constant(Value::Ordinal(character.into()), TypeId::CHAR, span),
                _ => Expression::text(text, span),
            },
            Written::Nil => Expression::nil(span),
            Written::Name(_) | Written::Field(..) | Written::Index(..) | Written::Follow(_) | Written::Call(..) => {
                self.whole(expression, Intent::Use)
            }
            Written::AddressOf(operand) => self.address_of(operand, span),
            Written::Set(members) => self.set_constructor(members, span),
            Written::Parenthesized(inner) => {
                let inner = self.expression(inner);
                let ty = inner.ty;
                // `(x)` is no longer a variable.
                if inner.as_place().is_some() { inner.converted(ty).at(span) } else { inner }
            }
            Written::Unary(operator, operand) => {
                let operand = self.expression(operand);
                self.unary(*operator, operand, span)
            }
            Written::Binary(operator, left, right) => self.binary(*operator, left, right, span),
            Written::ArrayValue(_) | Written::RecordValue(_) => {
                let error = Diagnostic::error("misplaced-list", "a list of values does not fit here");
                self.report(error.at(span, "only an array or a record starts with such a list"));
                Expression::error(span)
            }
            Written::Error => Expression::error(span),
        }
    }

    pub(super) fn ordinal(&mut self, expression: &tree::Expression) -> Expression {
        let expression = self.expression(expression);
        self.require_ordinal(expression)
    }

    pub(super) fn require_ordinal(&mut self, expression: Expression) -> Expression {
        if self.types.is_ordinal(expression.ty) || expression.is_error() {
            return expression;
        }
        let error = Diagnostic::error("not-ordinal", "an ordinal value is needed here")
            .at(expression.span, format!("this is {}", self.types.phrase(expression.ty)))
            .note("integers, characters, Booleans and enumerations are ordinal");
        self.reject(error, "6.4.2.1", "only the values of an ordinal type are numbered")
    }

    /// An expression that must be compatible with a type.
    pub(super) fn expression_of(&mut self, expression: &tree::Expression, ty: TypeId) -> Expression {
        let expression = self.expression_for(expression, ty);
        self.convert(expression, ty, None)
    }

    /// `ord(e)`, as the machine's checks and indexes need it.
    pub(super) fn ordinal_number(&self, expression: Expression) -> Expression {
        if self.types.is_integer(expression.ty) || expression.is_error() {
            expression
        } else {
            expression.converted(TypeId::INTEGER)
        }
    }
}
