//! Arithmetic and comparisons on integers.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::values::Int;
use crate::pcode::Type;
use crate::vm::decode::{Op, Relation};
use crate::vm::jit::range::Range;

impl Translator<'_> {
    pub(super) fn add(&mut self, x: Int, y: Int) -> Int {
        let (x, y) = if x.value.is_none() { (y, x) } else { (x, y) };
        let sum = self.range(x).plus(self.range(y));
        let needs_check = sum.fitting().is_none() && !self.is_checked_next(x, y);
        if let Some(constant) = y.as_constant() {
            if needs_check {
                self.require(x, Range::ANY.minus(Range::only(constant)).checked());
            }
            return self.offset_within(x, constant, if needs_check { sum.checked() } else { sum.wrapped() });
        }
        let (a, b) = (self.value(x), self.value(y));
        if needs_check {
            let result = self.builder.ins().sadd_overflow(a, b);
            return self.without_overflow(result, sum.checked());
        }
        let result = self.builder.ins().iadd(a, b);
        self.bounded(result, sum.wrapped())
    }

    /// `x + constant`, with all that is known of it.
    fn offset_within(&mut self, x: Int, constant: i64, range: Range) -> Int {
        let result = x.plus(constant);
        self.learn(result, range);
        result
    }

    pub(super) fn subtract(&mut self, x: Int, y: Int) -> Int {
        if let Some(negated) = y.as_constant().and_then(i64::checked_neg) {
            return self.add(x, Int::constant(negated));
        }
        let difference = self.range(x).minus(self.range(y));
        let (a, b) = (self.value(x), self.value(y));
        if difference.fitting().is_none() && !self.is_checked_next(x, y) {
            let result = self.builder.ins().ssub_overflow(a, b);
            return self.without_overflow(result, difference.checked());
        }
        let result = self.builder.ins().isub(a, b);
        self.bounded(result, difference.wrapped())
    }

    /// Whether a `chk` follows that would catch an overflow too. If one operand is modest, a sum or a
    /// difference that has wrapped around is huge.
    fn is_checked_next(&self, x: Int, y: Int) -> bool {
        matches!(self.op(self.pc + 1), Op::Chk(low, high) if Range::new(low, high).is_within(Range::MODEST))
            && !self.is_join(self.pc + 1)
            && [x, y].iter().any(|&operand| self.range(operand).is_within(Range::MODEST))
    }

    pub(super) fn multiply(&mut self, x: Int, y: Int) -> Int {
        let product = self.range(x).times(self.range(y));
        let (a, b) = (self.value(x), self.value(y));
        if let Some(range) = product.fitting() {
            let result = self.builder.ins().imul(a, b);
            return self.bounded(result, range);
        }
        let result = self.builder.ins().smul_overflow(a, b);
        let Range { low, high } = product.checked();
        self.without_overflow(result, Range::new(if x == y { low.max(0) } else { low }, high))
    }

    fn without_overflow(&mut self, (result, has_overflowed): (Value, Value), range: Range) -> Int {
        self.leave_if(has_overflowed);
        self.bounded(result, range)
    }

    /// Leaves for a divisor of 0, and for -1, with which the processor's division may trap.
    fn check_divisor(&mut self, y: Int) {
        let range = self.range(y);
        if range.low >= 0 {
            self.require(y, Range::new(1, i64::MAX));
        } else if range.high >= -1 {
            self.leave_when(IntCC::UnsignedLessThanOrEqual, y.plus(1), Int::constant(1));
        }
    }

    pub(super) fn divide(&mut self, x: Int, y: Int) -> Int {
        self.check_divisor(y);
        let (dividend, divisor, a, b) = (self.range(x), self.range(y), self.value(x), self.value(y));
        let is_natural = dividend.low >= 0 && divisor.low > 0;
        let result = if is_natural { self.builder.ins().udiv(a, b) } else { self.builder.ins().sdiv(a, b) };
        self.bounded(result, if divisor.low > 0 { dividend.divided_by(divisor).wrapped() } else { Range::ANY })
    }

    pub(super) fn remainder(&mut self, x: Int, y: Int) -> Int {
        self.check_divisor(y);
        let (dividend, divisor, a, b) = (self.range(x), self.range(y), self.value(x), self.value(y));
        let is_natural = dividend.low >= 0 && divisor.low > 0;
        let result = if is_natural { self.builder.ins().urem(a, b) } else { self.builder.ins().srem(a, b) };
        let most = if divisor.low > 0 { divisor.high - 1 } else { i64::MAX };
        self.bounded(result, Range::new(dividend.low.clamp(-most, 0), dividend.high.clamp(0, most)))
    }

    pub(super) fn modulo(&mut self, x: Int, y: Int) -> Int {
        self.require(y, Range::new(1, i64::MAX));
        let remainder = self.remainder(x, y);
        if self.range(remainder).low >= 0 {
            return remainder;
        }
        let (remainder, divisor) = (self.value(remainder), self.value(y));
        let sign = self.builder.ins().sshr_imm_u(remainder, 63);
        let correction = self.builder.ins().band(sign, divisor);
        let result = self.builder.ins().iadd(remainder, correction);
        self.bounded(result, Range::new(0, self.range(y).high.max(1) - 1))
    }

    pub(super) fn absolute(&mut self, x: Int) -> Int {
        self.require(x, Range::new(-i64::MAX, i64::MAX));
        let (Range { low, high }, value) = (self.range(x), self.value(x));
        let result = self.builder.ins().iabs(value);
        self.bounded(result, Range::new(0, low.saturating_abs().max(high.saturating_abs())))
    }

    /// `and`, `or`, `ixor`, `shl` and `shr`
    pub(super) fn bitwise(&mut self, op: Op, x: Int, y: Int) -> Int {
        let (left, right, a, b) = (self.range(x), self.range(y), self.value(x), self.value(y));
        let natural = |range: Range| (range.low >= 0).then_some(range.high);
        let up_to = |highest: Option<i64>| highest.map_or(Range::ANY, |highest| Range::new(0, highest));
        let shift = y.as_constant().map(|count| count & 63);
        let ins = self.builder.ins();
        let (result, range) = match (op, shift) {
            (Op::And, _) => (ins.band(a, b), up_to(natural(left).into_iter().chain(natural(right)).min())),
            (Op::Shl, Some(count @ ..63)) => (ins.ishl(a, b), left.times(Range::only(1 << count)).wrapped()),
            (Op::Shl, _) => (ins.ishl(a, b), Range::ANY),
            (Op::Shr, Some(count)) if left.low >= 0 => {
                (ins.ushr(a, b), Range::new(left.low >> count, left.high >> count))
            }
            (Op::Shr, Some(count @ 1..)) => (ins.ushr(a, b), Range::new(0, (u64::MAX >> count) as i64)),
            (Op::Shr, _) => (ins.ushr(a, b), up_to(natural(left))),
            _ => {
                let ones = |(x, y): (i64, i64)| u64::MAX.unbounded_shr((x | y).leading_zeros()) as i64;
                let result = if op == Op::Or { ins.bor(a, b) } else { ins.bxor(a, b) };
                (result, up_to(natural(left).zip(natural(right)).map(ones)))
            }
        };
        self.bounded(result, range)
    }

    pub(super) fn not(&mut self, x: Int) -> Int {
        let (relation, left, right) = self.comparison_behind(x);
        self.compare(relation.negated(), left, right)
    }

    /// A comparison that holds just if `condition` is not 0.
    fn comparison_behind(&self, condition: Int) -> (Relation, Int, Int) {
        let known = condition.value.filter(|_| condition.offset == 0).and_then(|v| self.knowledge.comparisons.get(&v));
        known.copied().unwrap_or((Relation::Neq, condition, Int::constant(0)))
    }

    pub(super) fn compare(&mut self, relation: Relation, x: Int, y: Int) -> Int {
        for (truth, opposite) in [(1, relation.negated()), (0, relation)] {
            if narrowed(opposite, self.range(x), self.range(y)).is_none() {
                return Int::constant(truth);
            }
        }
        let condition = match relation {
            Relation::Equ => IntCC::Equal,
            Relation::Neq => IntCC::NotEqual,
            Relation::Les => IntCC::SignedLessThan,
            Relation::Leq => IntCC::SignedLessThanOrEqual,
            Relation::Grt => IntCC::SignedGreaterThan,
            Relation::Geq => IntCC::SignedGreaterThanOrEqual,
        };
        let (a, b) = (self.value(x), self.value(y));
        let holds = self.builder.ins().icmp(condition, a, b);
        let result = self.boolean(holds);
        self.knowledge.comparisons.extend(result.value.map(|value| (value, (relation, x, y))));
        result
    }

    pub(super) fn boolean(&mut self, flag: Value) -> Int {
        let result = self.builder.ins().uextend(I64, flag);
        self.bounded(result, Range::BOOLEAN)
    }

    /// Notes what follows on the path where a condition has turned out true, or false.
    pub(super) fn assume(&mut self, condition: Int, truth: bool) {
        let (relation, x, y) = self.comparison_behind(condition);
        let relation = if truth { relation } else { relation.negated() };
        for (relation, x, y) in [(relation, x, y), (relation.mirrored(), y, x)] {
            if let Some(range) = narrowed(relation, self.range(x), self.range(y)) {
                self.learn(x, range);
            }
        }
    }

    pub(super) fn convert(&mut self, from: Type, to: Type) {
        match (from, to) {
            (Type::Real, Type::Integer) => self.truncate(),
            (Type::Real, _) => self.interpret(),
            (_, Type::Real) => self.float(),
            (_, Type::Boolean) => self.unary(|t, x| t.compare(Relation::Neq, x, Int::constant(0))),
            _ => self.unary(Self::low_byte),
        }
    }

    pub(super) fn low_byte(&mut self, x: Int) -> Int {
        if self.range(x).is_within(Range::new(0, 255)) { x } else { self.bitwise(Op::And, x, Int::constant(255)) }
    }
}

/// The part of `x` that stands in a relation to some member of `y`.
fn narrowed(relation: Relation, x: Range, y: Range) -> Option<Range> {
    x.intersection(match relation {
        Relation::Equ => y,
        Relation::Neq if y == Range::only(x.low) => Range::new(x.low.checked_add(1)?, i64::MAX),
        Relation::Neq if y == Range::only(x.high) => Range::new(i64::MIN, x.high.checked_sub(1)?),
        Relation::Neq => Range::ANY,
        Relation::Les => Range::new(i64::MIN, y.high.checked_sub(1)?),
        Relation::Leq => Range::new(i64::MIN, y.high),
        Relation::Grt => Range::new(y.low.checked_add(1)?, i64::MAX),
        Relation::Geq => Range::new(y.low, i64::MAX),
    })
}

impl Relation {
    /// The relation that holds between two integers just if this one does not.
    fn negated(self) -> Relation {
        match self {
            Relation::Equ => Relation::Neq,
            Relation::Neq => Relation::Equ,
            Relation::Les => Relation::Geq,
            Relation::Leq => Relation::Grt,
            Relation::Grt => Relation::Leq,
            Relation::Geq => Relation::Les,
        }
    }

    /// The same relation, read from right to left.
    fn mirrored(self) -> Relation {
        match self {
            Relation::Equ | Relation::Neq => self,
            Relation::Les => Relation::Grt,
            Relation::Leq => Relation::Geq,
            Relation::Grt => Relation::Les,
            Relation::Geq => Relation::Leq,
        }
    }
}
