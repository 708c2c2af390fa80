//! What a run took, for `--stats`.

use std::time::Duration;

use super::machine::PMachine;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The instructions completed.
    pub steps: u64,
    /// The most cells that the stack reserved: one more than the highest EP.
    pub peak_stack: u64,
    /// The most cells from NP to the end of the heap.
    pub peak_heap: u64,
    pub compilation: Compilation,
}

impl Statistics {
    pub(super) fn read(&mut self, machine: &PMachine) {
        self.steps = machine.steps;
        self.peak_stack = (machine.highest_ep.max(machine.sp) + 1) as u64;
        self.peak_heap = (machine.heap.top - machine.heap.lowest) as u64;
    }
}

/// The work of the engine that compiles to machine code.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Compilation {
    /// The routines and loops compiled.
    pub pieces: usize,
    /// Those that were too long or too unusual, and stayed in the interpreter.
    pub refused: usize,
    /// Whether the whole program stayed there, because of its code or of the processor.
    pub is_impossible: bool,
    pub time: Duration,
}
