//! Operators: which types each takes, and which instruction it becomes.

use super::Analyzer;
use super::typed::*;
use super::types::{Kind, TypeId};
use crate::pcode::{Instruction, StandardProcedure};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, BinaryOperator, UnaryOperator};

impl Analyzer {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: Expression, span: Span) -> Expression {
        let (ty, inner) = (self.types.host(operand.ty), operand.span);
        let kind = match (operator, ty) {
            (_, TypeId::ERROR) => return Expression::error(span),
            (UnaryOperator::Plus, TypeId::INTEGER | TypeId::REAL) => ExpressionKind::Convert(Box::new(operand)),
            (UnaryOperator::Minus, TypeId::INTEGER | TypeId::REAL) => ExpressionKind::Negate(Box::new(operand)),
            (UnaryOperator::Not, TypeId::BOOLEAN) => ExpressionKind::Not(Box::new(operand)),
            (UnaryOperator::Not, TypeId::INTEGER) if !self.is_iso() => return self.complement(operand, span),
            _ => {
                let message = match operator {
                    UnaryOperator::Not => "`not` needs a Boolean",
                    _ => "only a number can have a sign",
                };
                let mut error =
                    Diagnostic::error("operand-types", message).at(inner, format!("this is {}", self.types.phrase(ty)));
                if operator == UnaryOperator::Not {
                    error = error
                        .help("`not` binds tightly: put a comparison after it in parentheses, as in `not (a = b)`");
                }
                return self.reject(error, "6.7.2", "each operator takes operands of certain types");
            }
        };
        Expression::new(kind, ty, span)
    }

    pub(super) fn binary(
        &mut self,
        operator: BinaryOperator,
        left: &tree::Expression,
        right: &tree::Expression,
        span: Span,
    ) -> Expression {
        let left = self.expression(left);
        if operator == BinaryOperator::In {
            return self.membership(left, right, span);
        }
        let right = match operator {
            BinaryOperator::And | BinaryOperator::Or => self.conditionally(|this| this.expression(right)),
            BinaryOperator::Equal | BinaryOperator::NotEqual => self.expression_for(right, left.ty),
            _ => self.expression(right),
        };
        self.operation(operator, left, right, span)
    }

    pub(super) fn operation(
        &mut self,
        operator: BinaryOperator,
        left: Expression,
        right: Expression,
        span: Span,
    ) -> Expression {
        if left.is_error() || right.is_error() {
            return Expression::error(span);
        }
        let operands = [(left.ty, left.span), (right.ty, right.span)];
        let result = match scheme_operator(operator) {
            Some(comparison) if operator.is_comparison() => self.comparison(comparison, left, right, span),
            _ => self.computation(operator, left, right, span),
        };
        result.unwrap_or_else(|| self.wrong_operands(operator, operands, span))
    }

    /// Nothing if the operator does not take such operands, which the caller reports. The same goes for `comparison`.
    fn computation(
        &mut self,
        operator: BinaryOperator,
        left: Expression,
        right: Expression,
        span: Span,
    ) -> Option<Expression> {
        use BinaryOperator::*;
        const INTEGER: TypeId = TypeId::INTEGER;
        let hosts = (self.types.host(left.ty), self.types.host(right.ty));
        let are_numbers = self.types.is_number(left.ty) && self.types.is_number(right.ty);
        Some(match (operator, hosts) {
            (Add | Subtract | Multiply | Div, (INTEGER, INTEGER)) => {
                Expression::binary(scheme_operator(operator)?, left, right, INTEGER, span)
            }
            (Add | Subtract | Multiply | Divide, _) if are_numbers => {
                let (left, right) = (self.as_real(left), self.as_real(right));
                Expression::binary(scheme_operator(operator)?, left, right, TypeId::REAL, span)
            }
            (Mod, (INTEGER, INTEGER)) => {
                let instruction = if self.is_iso() { Instruction::Mod } else { Instruction::Rem };
                Expression::primitive(instruction, vec![left, right], INTEGER, span)
            }
            (And | Or, (TypeId::BOOLEAN, TypeId::BOOLEAN)) => self.logic(scheme_operator(operator)?, left, right, span),
            _ if matches!(self.types.kind(left.ty), Kind::Set { .. }) => {
                self.set_operation(operator, left, right, span)?
            }
            _ if self.is_iso() => return None,
            _ => self.extended_operation(operator, left, right, span)?,
        })
    }

    pub(super) fn as_real(&self, number: Expression) -> Expression {
        if self.types.is_integer(number.ty) { number.converted(TypeId::REAL) } else { number }
    }

    /// The book evaluates both sides of `and` and `or`. Free Pascal may skip the right one, so where that
    /// could be noticed the extended language does too.
    fn logic(&self, operator: Operator, left: Expression, right: Expression, span: Span) -> Expression {
        if self.is_iso() || self.is_harmless(&right) {
            return Expression::binary(operator, left, right, TypeId::BOOLEAN, span);
        }
        Expression::new(ExpressionKind::ShortCircuit(operator, Box::new(left), Box::new(right)), TypeId::BOOLEAN, span)
    }

    /// Whether evaluating it can neither fail nor have an effect.
    fn is_harmless(&self, expression: &Expression) -> bool {
        use {ExpressionKind::*, Operator::*};
        match &expression.kind {
            Constant(_) => true,
            Variable(place) => {
                let are_fields =
                    place.selectors.iter().all(|selector| matches!(selector.kind, SelectorKind::Field { .. }));
                place.root().is_some() && are_fields && !self.checks_all()
            }
            Binary(Add | Subtract | Multiply | Divide, ..) | Negate(_) => self.evaluate(expression).is_some(),
            Binary(_, left, right) => self.is_harmless(right) && self.is_harmless(left),
            Not(operand) => self.is_harmless(operand),
            Convert(operand) => operand.ty != TypeId::REAL && self.is_harmless(operand),
            Primitive(Instruction::Odd | Instruction::Inn, operands) => {
                operands.iter().all(|operand| self.is_harmless(operand))
            }
            _ => false,
        }
    }

    fn comparison(
        &mut self,
        operator: Operator,
        left: Expression,
        right: Expression,
        span: Span,
    ) -> Option<Expression> {
        use Operator::*;
        let is_equality = matches!(operator, Equal | NotEqual);
        let are_ordinals = self.types.is_ordinal(left.ty) && self.types.host(left.ty) == self.types.host(right.ty);
        let are_sets = self.common_set_type(left.ty, right.ty).is_some();
        let are_references = self.is_same_reference(&left, right.ty) || self.is_same_reference(&right, left.ty);
        let is_direct =
            are_ordinals || are_sets && !matches!(operator, Less | Greater) || are_references && is_equality;
        let (left, right) = if is_direct {
            (left, right)
        } else if self.types.is_number(left.ty) && self.types.is_number(right.ty) {
            (self.as_real(left), self.as_real(right))
        } else {
            (self.text_order(left, right, span)?, Expression::integer(0, span))
        };
        Some(Expression::binary(operator, left, right, TypeId::BOOLEAN, span))
    }

    /// -1, 0 or 1, as the left text comes before, with or after the right.
    fn text_order(&mut self, left: Expression, right: Expression, span: Span) -> Option<Expression> {
        match (self.string_length(&left), self.string_length(&right)) {
            (Some(length), Some(other))
                if length == other && (self.is_iso() || left.as_text().is_none() || right.as_text().is_none()) =>
            {
                let operands = vec![self.characters(left), self.characters(right), Expression::integer(length, span)];
                Some(Expression::standard(StandardProcedure::CompareCharacters, operands, TypeId::INTEGER, span))
            }
            _ if self.is_textual(left.ty) && self.is_textual(right.ty) => {
                let operands = vec![self.as_string(left), self.as_string(right)];
                Some(Expression::standard(StandardProcedure::Compare, operands, TypeId::INTEGER, span))
            }
            _ => None,
        }
    }

    fn wrong_operands(&mut self, operator: BinaryOperator, operands: [(TypeId, Span); 2], span: Span) -> Expression {
        let [(left, left_span), (right, right_span)] = operands;
        let [first, second] = [left, right].map(|ty| self.types.phrase(ty));
        let verb = if operator.is_comparison() { "compare" } else { "combine" };
        let message = format!("`{}` cannot {verb} {first} with {second}", operator.spelling());
        let mut error = Diagnostic::error("operand-types", message).at(right_span, second).see(left_span, first);
        error.help = self.operand_advice(operator, left, right).map(str::to_owned);
        self.reject(error, "6.7.2", "each operator takes operands of certain types").at(span)
    }

    fn operand_advice(&self, operator: BinaryOperator, left: TypeId, right: TypeId) -> Option<&'static str> {
        use BinaryOperator::*;
        let both = [left, right];
        let has_text = both.iter().any(|&ty| self.types.is_string(ty) || ty == TypeId::CHAR);
        let has_number = both.iter().any(|&ty| self.types.is_number(ty));
        Some(match operator {
            Div | Mod if both.contains(&TypeId::REAL) => "this is for integers: use `/`, or `trunc` or `round` first",
            And | Or => "put each comparison in parentheses, as in `(a > 0) and (b > 0)`",
            _ if operator.is_comparison() && left == TypeId::BOOLEAN && self.types.is_number(right) => {
                "comparisons do not chain: put each in parentheses, as in `(a < b) and (b < c)`"
            }
            Add if has_text && has_number => {
                "to print both, separate them with a comma; `ord` and `str` convert between text and numbers"
            }
            _ if has_text && has_number => {
                "text in quotes is not a number: `ord` gives a character's code, and `val` reads a number from a string"
            }
            _ if self.is_iso() && both.contains(&TypeId::STRING) => {
                "in ISO Pascal, only strings of the same length go together"
            }
            _ if left == right && self.types.is_structured(left) => "go through the elements or the fields one by one",
            _ => return None,
        })
    }
}

fn scheme_operator(operator: BinaryOperator) -> Option<Operator> {
    Some(match operator {
        BinaryOperator::Add => Operator::Add,
        BinaryOperator::Subtract => Operator::Subtract,
        BinaryOperator::Multiply => Operator::Multiply,
        BinaryOperator::Divide | BinaryOperator::Div => Operator::Divide,
        BinaryOperator::And => Operator::And,
        BinaryOperator::Or => Operator::Or,
        BinaryOperator::Equal => Operator::Equal,
        BinaryOperator::NotEqual => Operator::NotEqual,
        BinaryOperator::Less => Operator::Less,
        BinaryOperator::LessOrEqual => Operator::LessOrEqual,
        BinaryOperator::Greater => Operator::Greater,
        BinaryOperator::GreaterOrEqual => Operator::GreaterOrEqual,
        _ => return None,
    })
}
