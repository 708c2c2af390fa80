//! The words for arithmetic that has failed. Its operands are still on the stack.

use super::Report;
use crate::pcode::{Instruction, Type};
use crate::source::Diagnostic;
use crate::vm::store::real;
use crate::vm::values::show_real;

impl Report<'_, '_> {
    pub(super) fn overflow(&self) -> Diagnostic {
        self.failed_operation("overflow", "overflow: the result is too large for an integer")
            .note(format!("an integer has 64 bits, which reach to ±{}", i64::MAX))
            .help("a `real` holds larger numbers, to about 16 digits")
    }

    pub(super) fn failed_operation(&self, code: &'static str, message: &str) -> Diagnostic {
        self.labelled_error(code, message, self.operation().unwrap_or_default())
    }

    pub(super) fn wrong_argument(&self, code: &'static str, message: &str, argument: f64) -> Diagnostic {
        self.labelled_error(code, message, format!("the argument is {}", show_real(argument)))
    }

    /// The arithmetic that failed, with its operands.
    fn operation(&self) -> Option<String> {
        use Instruction::*;
        let operand = |depth, ty| {
            let value = self.machine.top(depth).ok()?;
            Some(if ty == Type::Real { show_real(real(value)) } else { value.to_string() })
        };
        let binary = |operator, ty| Some(format!("{} {operator} {}", operand(1, ty)?, operand(0, ty)?));
        let operation = match *self.instruction()? {
            Add(t) => binary("+", t)?,
            Sub(t) => binary("-", t)?,
            Mul(t) => binary("*", t)?,
            Div(t) => binary(if t == Type::Real { "/" } else { "div" }, t)?,
            Mod | Rem => binary("mod", Type::Integer)?,
            Inc(t, q) => format!("{} + {q}", operand(0, t)?),
            Dec(t, q) => format!("{} - {q}", operand(0, t)?),
            Neg(t) => format!("-({})", operand(0, t)?),
            Abs(t) => format!("abs({})", operand(0, t)?),
            // No other standard procedure can overflow.
            Csp(_) => format!("exp({})", operand(0, Type::Real)?),
            _ => return None,
        };
        Some(format!("this is {operation}"))
    }
}
