//! The value of an expression, where the compiler can know it.
//!
//! Declarations and `case` labels need it. The code for an expression is never folded.

use std::cmp::Ordering;

use super::Analyzer;
use super::typed::*;
use super::types::TypeId;
use crate::pcode::{Instruction, Set, StandardProcedure, Type};
use crate::source::Diagnostic;
use crate::syntax::tree;

/// A constant string longer than this is left to be built at run time.
const MAX_TEXT: usize = 1 << 20;

impl Analyzer {
    /// The value of an expression that has to be constant.
    pub(super) fn constant(&mut self, expression: &tree::Expression) -> Option<(Value, TypeId)> {
        let expression = self.expression(expression);
        self.required_value(&expression).map(|value| (value, expression.ty))
    }

    pub(super) fn required_value(&mut self, expression: &Expression) -> Option<Value> {
        let value = self.evaluate(expression);
        if value.is_none() && !expression.is_error() {
            let error = Diagnostic::error("not-constant", "a constant is needed here");
            let error = match expression.as_place().and_then(|place| self.declaration_of(place)) {
                Some(declaration) => self.with_declaration(error, declaration)
                    .at(expression.span, "this is a variable, whose value is known only when the program runs")
                    .help("name a fixed value in a `const` part, as in `const max = 100;`, and use that"),
                None => error.at(expression.span, "the compiler cannot work this out").note(
                    "a constant uses no variable and no function of the program, and neither overflows nor divides by zero",
                ),
            };
            self.violation(error, "6.3", "a constant is a number, a string or the name of a constant");
        }
        value
    }

    /// An expression that has to be constant, as the constant that it comes to.
    pub(super) fn folded(&mut self, expression: &Expression) -> Expression {
        match self.required_value(expression) {
            Some(value) => Expression::constant(value, expression.ty, expression.span),
            None => Expression::error(expression.span),
        }
    }

    /// A constant of an ordinal type, and that type's host.
    pub(super) fn ordinal_constant(&mut self, expression: &tree::Expression) -> Option<(i64, TypeId)> {
        let expression = self.ordinal(expression);
        match self.required_value(&expression)? {
            Value::Ordinal(value) => Some((value, self.types.host(expression.ty))),
            _ => None,
        }
    }

    pub(super) fn evaluate_ordinal(&self, expression: &Expression) -> Option<i64> {
        match self.evaluate(expression)? {
            Value::Ordinal(value) => Some(value),
            _ => None,
        }
    }

    /// Nothing if the value depends on the run, or if computing it would fail.
    pub(super) fn evaluate(&self, expression: &Expression) -> Option<Value> {
        use Value::{Ordinal, Real};
        match &expression.kind {
            _ if expression.is_error() => None,
            ExpressionKind::Constant(value) => Some(value.clone()),
            ExpressionKind::Negate(operand) => match self.evaluate(operand)? {
                Real(x) => Some(Real(-x)),
                other => binary(Operator::Subtract, Ordinal(0), other),
            },
            ExpressionKind::Not(operand) => Some(Ordinal(1 - self.evaluate_ordinal(operand)?)),
            ExpressionKind::Square(operand) => {
                self.evaluate(operand).and_then(|x| binary(Operator::Multiply, x.clone(), x))
            }
            ExpressionKind::Binary(operator, left, right) | ExpressionKind::ShortCircuit(operator, left, right) => {
                binary(*operator, self.evaluate(left)?, self.evaluate(right)?)
            }
            ExpressionKind::Convert(operand) => match (self.evaluate(operand)?, self.types.letter(expression.ty)) {
                (Ordinal(n), Type::Real) => Some(Real(n as f64)),
                (Ordinal(n), Type::Character) => Some(Ordinal(n & 255)),
                (Ordinal(n), Type::Boolean) => Some(Ordinal((n != 0).into())),
                (Real(x), Type::Integer) => whole(x),
                (value, _) => Some(value),
            },
            ExpressionKind::Check(operand, range, _) => self.evaluate(operand).filter(|value| lies_in(value, *range)),
            ExpressionKind::Primitive(instruction, operands) => {
                let values: Option<Vec<Value>> = operands.iter().map(|operand| self.evaluate(operand)).collect();
                primitive(instruction, &values?)
            }
            _ => None,
        }
    }
}

pub fn lies_in(value: &Value, range: Range) -> bool {
    match value {
        Value::Ordinal(value) => range.contains(*value),
        Value::Set(set) => set.members().all(|member| range.contains(member.into())),
        _ => true,
    }
}

fn binary(operator: Operator, left: Value, right: Value) -> Option<Value> {
    use {Operator::*, Value::*};
    let order = match (operator, left, right) {
        (Add, Ordinal(a), Ordinal(b)) => return a.checked_add(b).map(Ordinal),
        (Subtract, Ordinal(a), Ordinal(b)) => return a.checked_sub(b).map(Ordinal),
        (Multiply, Ordinal(a), Ordinal(b)) => return a.checked_mul(b).map(Ordinal),
        (Divide, Ordinal(a), Ordinal(b)) => return a.checked_div(b).map(Ordinal),
        (And, Ordinal(a), Ordinal(b)) => return Some(Ordinal(a & b)),
        (Or, Ordinal(a), Ordinal(b)) => return Some(Ordinal(a | b)),
        (Add, Real(a), Real(b)) => return finite(a + b),
        (Subtract, Real(a), Real(b)) => return finite(a - b),
        (Multiply, Real(a), Real(b)) => return finite(a * b),
        (Divide, Real(a), Real(b)) => return finite(a / b),
        (_, Ordinal(a), Ordinal(b)) => a.cmp(&b),
        (_, Real(a), Real(b)) => a.partial_cmp(&b)?,
        _ => return None,
    };
    let holds = match order {
        Ordering::Less => matches!(operator, Less | LessOrEqual | NotEqual),
        Ordering::Equal => matches!(operator, Equal | LessOrEqual | GreaterOrEqual),
        Ordering::Greater => matches!(operator, Greater | GreaterOrEqual | NotEqual),
    };
    Some(Ordinal(holds.into()))
}

fn primitive(instruction: &Instruction, operands: &[Value]) -> Option<Value> {
    use {Instruction::*, StandardProcedure::*, Value::Ordinal, Value::Real, Value::Text};
    let combine = |a: &Set, b: &Set, bits: fn(u64, u64) -> u64| {
        Some(Value::Set(Box::new(Set(std::array::from_fn(|cell| bits(a.0[cell], b.0[cell]))))))
    };
    match (instruction, operands) {
        (Rem, &[Ordinal(a), Ordinal(b)]) => a.checked_rem(b).map(Ordinal),
        (Iand, &[Ordinal(a), Ordinal(b)]) => Some(Ordinal(a & b)),
        (Ior, &[Ordinal(a), Ordinal(b)]) => Some(Ordinal(a | b)),
        (Ixor, &[Ordinal(a), Ordinal(b)]) => Some(Ordinal(a ^ b)),
        (Shl, &[Ordinal(a), Ordinal(b)]) => Some(Ordinal(a << (b & 63))),
        (Shr, &[Ordinal(a), Ordinal(b)]) => Some(Ordinal((a as u64 >> (b & 63)) as i64)),
        (&Inc(_, q), &[Ordinal(a)]) => a.checked_add(q).map(Ordinal),
        (&Dec(_, q), &[Ordinal(a)]) => a.checked_sub(q).map(Ordinal),
        (Abs(_), &[Ordinal(a)]) => a.checked_abs().map(Ordinal),
        (Abs(_), &[Real(x)]) => Some(Real(x.abs())),
        (Odd, &[Ordinal(a)]) => Some(Ordinal(a & 1)),
        (Uni, [Value::Set(a), Value::Set(b)]) => combine(a, b, |a, b| a | b),
        (Int, [Value::Set(a), Value::Set(b)]) => combine(a, b, |a, b| a & b),
        (Dif, [Value::Set(a), Value::Set(b)]) => combine(a, b, |a, b| a & !b),
        (Inn, [Ordinal(a), Value::Set(set)]) => Some(Ordinal(set.contains(*a).into())),
        (Csp(Sin), &[Real(x)]) => finite(x.sin()),
        (Csp(Cos), &[Real(x)]) => finite(x.cos()),
        (Csp(Arctan), &[Real(x)]) => finite(x.atan()),
        (Csp(Exp), &[Real(x)]) => finite(x.exp()),
        (Csp(Ln), &[Real(x)]) => finite(x.ln()),
        (Csp(Sqrt), &[Real(x)]) => finite(x.sqrt()),
        // Only the extended language has constant expressions, and it rounds a half to the even side.
        (Csp(Round), &[Real(x)]) => whole(x.round_ties_even()),
        (Csp(StringOf), &[Ordinal(c)]) => Some(Text([c as u8].into())),
        (Csp(Concatenate), [Text(a), Text(b)]) if a.len() + b.len() <= MAX_TEXT => {
            Some(Text([&**a, &**b].concat().into()))
        }
        (Csp(Compare), [Text(a), Text(b)]) => Some(Ordinal(a.cmp(b) as i64)),
        _ => None,
    }
}

fn finite(x: f64) -> Option<Value> {
    x.is_finite().then_some(Value::Real(x))
}

fn whole(x: f64) -> Option<Value> {
    (x.abs() < i64::MAX as f64).then_some(Value::Ordinal(x as i64))
}
