//! Sets. Each is four integers on the operand stack.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::values::Int;
use crate::pcode::{Constant, Instruction, Set};
use crate::vm::decode::{Op, Relation};
use crate::vm::interpreter::range_set;
use crate::vm::jit::range::Range;

const MEMBERS: Range = Range::new(0, 255);

impl Translator<'_> {
    fn pop_set(&mut self) -> [Int; 4] {
        let items = self.pop_items(Set::CELLS);
        std::array::from_fn(|index| self.int(items[index]))
    }

    fn push_set(&mut self, set: Set) {
        set.0.into_iter().for_each(|bits| self.push(Int::constant(bits as i64)));
    }

    pub(super) fn push_constant_set(&mut self) {
        if let Instruction::Ldc(Constant::Set(set)) = &self.env.machine.program.code[self.pc] {
            self.push_set(**set);
        }
    }

    /// `sgs`
    pub(super) fn singleton(&mut self) {
        let member = self.peek(0);
        if member.value.is_none() {
            self.push(member);
            return self.range_set();
        }
        self.discard(1);
        self.require(member, MEMBERS);
        let number = self.bitwise(Op::Shr, member, Int::constant(6));
        for cell in 0..Set::CELLS {
            let is_here = self.compare(Relation::Equ, number, Int::constant(cell));
            let bits = self.bitwise(Op::Shl, is_here, member);
            self.push(if is_here == Int::constant(0) { is_here } else { bits });
        }
    }

    /// `rgs`
    pub(super) fn range_set(&mut self) {
        let (last, first) = (self.pop_int(), self.pop_int());
        if let Some(Ok(set)) = first.as_constant().zip(last.as_constant()).map(|(first, last)| range_set(first, last)) {
            return self.push_set(set);
        }
        // An empty range may lie anywhere, but then the interpreter can see to it.
        self.require(first, Range::new(0, 256));
        self.require(last, Range::new(-1, 255));
        for offset in [0, 64, 128, 192] {
            let [upper, lower] = [last.plus(1), first].map(|member| self.bits_below(member.plus(-offset)));
            let bits = self.builder.ins().band_not(upper, lower);
            self.push(Int::from(bits));
        }
    }

    /// A cell with the lowest `count` bits set; none if `count` is negative, and all if it is above 63.
    fn bits_below(&mut self, count: Int) -> Value {
        let [count, zero, one, all] =
            [count, Int::constant(0), Int::constant(1), Int::constant(-1)].map(|x| self.value(x));
        let count = self.builder.ins().smax(count, zero);
        let bit = self.builder.ins().ishl(one, count);
        let some = self.builder.ins().iadd(bit, all);
        let is_all = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, count, 63);
        self.builder.ins().select(is_all, all, some)
    }

    /// `uni`, `int` and `dif`
    pub(super) fn combine_sets(&mut self, op: Op) {
        let (y, x) = (self.pop_set(), self.pop_set());
        for (x, y) in x.into_iter().zip(y) {
            let cell = self.combine_cells(op, x, y);
            self.push(cell);
        }
    }

    fn combine_cells(&mut self, op: Op, x: Int, y: Int) -> Int {
        match (op, x.as_constant(), y.as_constant()) {
            (Op::Uni, Some(x), Some(y)) => Int::constant(x | y),
            (Op::Uni, ..) => self.bitwise(Op::Or, x, y),
            (Op::Int, ..) => self.bitwise(Op::And, x, y),
            _ => {
                let others = self.bitwise(Op::Xor, y, Int::constant(-1));
                self.bitwise(Op::And, x, others)
            }
        }
    }

    pub(super) fn compare_sets(&mut self, relation: Relation) -> Option<()> {
        let (y, x) = (self.pop_set(), self.pop_set());
        let mut against = Int::constant(0);
        for (x, y) in x.into_iter().zip(y) {
            let members = match relation {
                Relation::Equ | Relation::Neq => self.bitwise(Op::Xor, x, y),
                Relation::Leq => self.combine_cells(Op::Dif, x, y),
                Relation::Geq => self.combine_cells(Op::Dif, y, x),
                Relation::Les | Relation::Grt => return None,
            };
            against = self.bitwise(Op::Or, against, members);
        }
        let test = if relation == Relation::Neq { Relation::Neq } else { Relation::Equ };
        let holds = self.compare(test, against, Int::constant(0));
        self.push(holds);
        Some(())
    }

    /// `inn`
    pub(super) fn membership(&mut self) {
        let set = self.pop_set();
        self.unary(|t, member| {
            t.is_member(member, |t, number| {
                let (number, mut chosen) = (t.value(number), t.value(Int::constant(0)));
                for (cell, index) in set.into_iter().zip(0..).filter(|(cell, _)| *cell != Int::constant(0)) {
                    let (is_it, cell) = (t.builder.ins().icmp_imm_s(IntCC::Equal, number, index), t.value(cell));
                    chosen = t.builder.ins().select(is_it, cell, chosen);
                }
                chosen
            })
        });
    }

    /// Whether a set holds a member. `cell` gives the set's cell with a number in 0..3.
    pub(super) fn is_member(&mut self, member: Int, cell: impl FnOnce(&mut Self, Int) -> Value) -> Int {
        let number = self.bitwise(Op::Shr, member, Int::constant(6));
        let is_possible = self.compare(Relation::Leq, number, Int::constant(3));
        let number = self.bitwise(Op::And, number, Int::constant(3));
        let cell = cell(self, number);
        let shifted = self.bitwise(Op::Shr, cell.into(), member);
        self.bitwise(Op::And, shifted, is_possible)
    }

    /// `chs`
    pub(super) fn check_members(&mut self, low: i64, high: i64) {
        let allowed = range_set(low.max(0), high.min(255)).unwrap_or_default();
        let mut strays = Int::constant(0);
        for (bits, below) in allowed.0.into_iter().zip([3, 2, 1, 0]) {
            let cell = self.peek(below);
            let outside = self.bitwise(Op::And, cell, Int::constant(!bits as i64));
            strays = self.bitwise(Op::Or, strays, outside);
        }
        self.require(strays, Range::only(0));
    }
}
