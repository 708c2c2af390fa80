//! Arithmetic on reals.
//!
//! An operation that overflows, or has no result, gives an infinity or a NaN, and those survive further
//! arithmetic. A branch after each operation would double the time, so results stay *unchecked* for as long as
//! the code can still go back to its checkpoint, and then one check of their sum does for all of them.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::values::{Int, Item};
use crate::vm::decode::{Op, Relation};
use crate::vm::jit::range::Range;

/// Each takes a register until it is checked.
const MOST_UNCHECKED: usize = 6;

impl Translator<'_> {
    pub(super) fn push_real_constant(&mut self, real: f64) {
        let value = self.builder.ins().f64const(real);
        self.push(Item::Real(value));
    }

    pub(super) fn pop_real(&mut self) -> Value {
        let item = self.pop(true);
        self.real(item)
    }

    /// Pops an operand whose being infinite or a NaN would show in the result, so that it needs no check itself.
    pub(super) fn pop_contagious(&mut self) -> Value {
        let real = self.pop_real();
        self.state.unchecked.retain(|&unchecked| unchecked != real);
        real
    }

    pub(super) fn push_unchecked(&mut self, result: Value) {
        if self.state.unchecked.len() == MOST_UNCHECKED {
            self.check_reals();
        }
        self.state.unchecked.push(result);
        self.push(Item::Real(result));
    }

    /// Leaves unless all unchecked reals are finite.
    pub(super) fn check_reals(&mut self) {
        let unchecked = std::mem::take(&mut self.state.unchecked);
        if let Some(sum) = unchecked.into_iter().reduce(|x, y| self.builder.ins().fadd(x, y)) {
            // x - x is a NaN for an infinity and for a NaN, and 0 otherwise.
            let difference = self.builder.ins().fsub(sum, sum);
            let is_not_finite = self.builder.ins().fcmp(FloatCC::Unordered, difference, difference);
            self.leave_if(is_not_finite);
        }
    }

    pub(super) fn real_arithmetic(&mut self, op: Op) {
        // An infinite divisor would vanish in the quotient. A divisor of 0 shows there.
        let y = if op == Op::DivR { self.pop_real() } else { self.pop_contagious() };
        let x = if matches!(op, Op::NegR | Op::AbsR) { y } else { self.pop_contagious() };
        let ins = self.builder.ins();
        let result = match op {
            Op::AddR => ins.fadd(x, y),
            Op::SubR => ins.fsub(x, y),
            Op::MulR => ins.fmul(x, y),
            Op::DivR => ins.fdiv(x, y),
            Op::NegR => ins.fneg(x),
            _ => ins.fabs(x),
        };
        self.push_unchecked(result);
    }

    pub(super) fn compare_reals(&mut self, relation: Relation) {
        let (y, x) = (self.pop_real(), self.pop_real());
        let condition = match relation {
            Relation::Equ => FloatCC::Equal,
            Relation::Neq => FloatCC::NotEqual,
            Relation::Les => FloatCC::LessThan,
            Relation::Leq => FloatCC::LessThanOrEqual,
            Relation::Grt => FloatCC::GreaterThan,
            Relation::Geq => FloatCC::GreaterThanOrEqual,
        };
        let holds = self.builder.ins().fcmp(condition, x, y);
        let result = self.boolean(holds);
        self.push(result);
    }

    /// `conv i r`
    pub(super) fn float(&mut self) {
        let int = self.pop_int();
        if let Int { value: None, offset } = int {
            return self.push_real_constant(offset as f64);
        }
        let value = self.value(int);
        let real = self.builder.ins().fcvt_from_sint(F64, value);
        self.push(Item::Real(real));
    }

    /// `conv r i`
    pub(super) fn truncate(&mut self) {
        let real = self.pop_contagious();
        let (size, limit) = (self.builder.ins().fabs(real), self.builder.ins().f64const(Range::MODEST.high as f64));
        let is_too_large = self.builder.ins().fcmp(FloatCC::UnorderedOrGreaterThanOrEqual, size, limit);
        self.leave_if(is_too_large);
        let result = self.builder.ins().fcvt_to_sint_sat(I64, real);
        let result = self.bounded(result, Range::MODEST);
        self.push(result);
    }
}
