//! The registers and the store, with the moves that every stack machine makes on them.

use super::store::Store;
use super::{Fault, Outcome, Value};
use crate::vm::observe::Registers;

pub struct State<V> {
    pub pc: i64,
    pub sp: i64,
    pub mp: i64,
    pub ep: i64,
    pub np: i64,
    pub store: Store<V>,
}

/// No program nests this deeply, so a longer chain of static links is a circle.
const DEEPEST_NESTING: i64 = 1000;

impl<V: Value> State<V> {
    pub fn new(registers: Registers, max_memory: u64) -> State<V> {
        let Registers { pc, sp, mp, ep, np } = registers;
        State { pc, sp, mp, ep, np, store: Store::new(max_memory) }
    }

    pub fn registers(&self) -> Registers {
        Registers { pc: self.pc, sp: self.sp, mp: self.mp, ep: self.ep, np: self.np }
    }

    #[inline(always)]
    pub fn push(&mut self, value: V) -> Outcome {
        self.sp = self.sp.wrapping_add(1);
        self.store.set(self.sp, value)
    }

    /// Pops a cell that must not lie below `bottom`. Its value stays in the store, so that a failed
    /// instruction is undone by putting SP back.
    #[inline(always)]
    pub fn pop(&mut self, bottom: i64) -> Outcome<V> {
        if self.sp < bottom {
            return Err(Fault::EmptyStack.into());
        }
        self.sp -= 1;
        Ok(self.store.get(self.sp + 1))
    }

    /// Jumps within code whose instructions are numbered from 0.
    #[inline(always)]
    pub fn go_to(&mut self, target: i64, code_size: usize) -> Outcome {
        if target as usize >= code_size {
            return Err(Fault::BadTarget { target, last: code_size as i64 - 1 }.into());
        }
        self.pc = target;
        Ok(())
    }

    /// The book's `base(levels, frame)`, where `link` finds the static link of one frame.
    #[inline(always)]
    pub fn base(&self, levels: i64, mut frame: i64, link: impl Fn(i64) -> Outcome<i64>) -> Outcome<i64> {
        if !(0..=DEEPEST_NESTING).contains(&levels) {
            return Err(Fault::Nesting(levels).into());
        }
        for _ in 0..levels {
            frame = link(frame)?;
        }
        Ok(frame)
    }
}

/// Cuts a real toward zero as the real machines' processor does: what does not fit becomes the smallest integer.
pub fn truncate(number: f64) -> i32 {
    if number.abs() < -f64::from(i32::MIN) { number as i32 } else { i32::MIN }
}
