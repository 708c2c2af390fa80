//! The frames on the stack, followed call by call.
//!
//! The dynamic links would give the same chain, but not while a call is being prepared, and not in a
//! listing whose links are wrong, which is when a student most needs to see them.

use super::code::index_at;
use crate::vm::observe::{Flow, Machine, Registers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// What MP holds while the frame is the current one.
    pub base: i64,
    /// The instruction that marked or called it. The main program has none.
    pub call: Option<u32>,
    /// The first instruction of its routine. A frame that is only marked has none yet.
    pub entry: Option<u32>,
}

impl Frame {
    /// The frame of the main program, on a machine that is about to start.
    pub fn main(machine: &dyn Machine) -> Frame {
        let registers = machine.registers();
        Frame { base: registers.mp, call: None, entry: Some(index_at(machine, registers.pc).unwrap_or(0) as u32) }
    }

    pub fn is_entered(&self) -> bool {
        self.entry.is_some()
    }
}

/// Keeps the lowest frames, and replaces the rest.
#[derive(Debug)]
pub struct FrameChange {
    pub keep: usize,
    pub above: Vec<Frame>,
}

impl FrameChange {
    /// What the step that the machine has just made did to the frames.
    pub fn of_step(machine: &dyn Machine, before: Registers, frames: &[Frame]) -> Option<FrameChange> {
        let index = index_at(machine, before.pc)?;
        let after = machine.registers();
        let call = Some(index as u32);
        let is_marking = frames.last().is_some_and(|frame| !frame.is_entered());
        let (keep, above) = match machine.code()[index].flow {
            Flow::Mark => (frames.len(), vec![Frame { base: before.sp.wrapping_add(1), call, entry: None }]),
            Flow::Call => {
                let entry = Some(index_at(machine, after.pc).unwrap_or(index) as u32);
                (frames.len() - usize::from(is_marking), vec![Frame { base: after.mp, call, entry }])
            }
            Flow::Return => (frames.iter().rposition(Frame::is_entered)?.max(1), vec![]),
            // `smp` points MP at the marked frame just before the call.
            Flow::Plain if after.mp == before.mp || is_marking && after.mp > before.mp => return None,
            Flow::Plain => match frames.iter().rposition(|frame| frame.is_entered() && frame.base == after.mp) {
                // A `goto` out of procedures.
                Some(target) => (target + 1, vec![]),
                None if frames.len() == 1 => (0, vec![Frame { base: after.mp, ..frames[0] }]),
                None => return None,
            },
        };
        Some(FrameChange { keep, above })
    }

    /// Makes the change, and becomes the change that undoes it.
    pub fn swap(&mut self, frames: &mut Vec<Frame>) {
        let removed = frames.split_off(self.keep);
        frames.extend(std::mem::replace(&mut self.above, removed));
    }
}
