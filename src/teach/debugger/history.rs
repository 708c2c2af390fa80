//! A run that can go backwards.
//!
//! The machine itself only moves forward, so input is read and output written once. Each step leaves a
//! note of what it overwrote. Going back swaps those values into a view that lies over the store, and
//! going forward again swaps them out, until the view has caught up with the machine.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::teach::code::index_at;
use crate::teach::frames::{Frame, FrameChange};
use crate::vm::Ending;
use crate::vm::observe::{Cell, Machine, Registers};

/// How many steps and overwritten cells, counted together, are remembered.
const MEMORY: usize = 2_000_000;

pub struct History<'a> {
    machine: Box<dyn Machine + 'a>,
    registers: Registers,
    frames: Vec<Frame>,
    /// The cells in which the moment shown may differ from the machine.
    overlay: FxHashMap<i64, Cell>,
    past: VecDeque<Change>,
    future: Vec<Change>,
    remembered: usize,
    steps: u64,
    ending: Option<Ending>,
}

/// The other side of one step: what was before it, or, once undone, what came after it.
struct Change {
    registers: Registers,
    cells: Box<[(i64, Cell)]>,
    frames: Option<Box<FrameChange>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl<'a> History<'a> {
    pub fn new(machine: Box<dyn Machine + 'a>) -> History<'a> {
        History {
            registers: machine.registers(),
            frames: vec![Frame::main(&*machine)],
            machine,
            overlay: FxHashMap::default(),
            past: VecDeque::new(),
            future: Vec::new(),
            remembered: 0,
            steps: 0,
            ending: None,
        }
    }

    /// Moves by one instruction, unless the run, or what is remembered of it, ends here.
    pub fn step(&mut self, direction: Direction) -> bool {
        match direction {
            Direction::Forward => {
                if let Some(mut change) = self.future.pop() {
                    self.swap(&mut change);
                    self.past.push_back(change);
                    if self.future.is_empty() {
                        self.overlay.clear();
                    }
                } else if !self.run_machine() {
                    return false;
                }
                self.steps += 1;
            }
            Direction::Backward => {
                let Some(mut change) = self.past.pop_back() else { return false };
                self.swap(&mut change);
                self.future.push(change);
                self.steps -= 1;
            }
        }
        true
    }

    fn run_machine(&mut self) -> bool {
        if self.ending.is_some() {
            return false;
        }
        self.ending = self.machine.step();
        if let Some(Ending::Failed(_)) = self.ending {
            return false;
        }
        let before = std::mem::replace(&mut self.registers, self.machine.registers());
        let mut frames = FrameChange::of_step(&*self.machine, before, &self.frames).map(Box::new);
        if let Some(change) = &mut frames {
            change.swap(&mut self.frames);
        }
        let cells: Box<[_]> = self.machine.written().into();
        self.remembered += 1 + cells.len();
        self.past.push_back(Change { registers: before, cells, frames });
        while self.remembered > MEMORY && self.past.len() > 1 {
            self.remembered -= self.past.pop_front().map_or(0, |forgotten| 1 + forgotten.cells.len());
        }
        true
    }

    fn swap(&mut self, change: &mut Change) {
        std::mem::swap(&mut self.registers, &mut change.registers);
        if let Some(frames) = &mut change.frames {
            frames.swap(&mut self.frames);
        }
        // A step may write one cell twice, so it is undone in the opposite order each time.
        change.cells.reverse();
        for (address, cell) in &mut change.cells {
            std::mem::swap(self.overlay.entry(*address).or_insert_with(|| self.machine.cell(*address)), cell);
        }
    }

    /// For the code and its tables. Its registers and cells may be ahead of the moment shown.
    pub fn machine(&self) -> &dyn Machine {
        &*self.machine
    }

    pub fn registers(&self) -> Registers {
        self.registers
    }

    pub fn cell(&self, address: i64) -> Cell {
        self.overlay.get(&address).copied().unwrap_or_else(|| self.machine.cell(address))
    }

    /// The main program's first.
    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    /// The position in [`History::frames`] of the frame whose code is running.
    pub fn current_frame(&self) -> usize {
        self.frames.iter().rposition(Frame::is_entered).unwrap_or(0)
    }

    /// The position in the code of the instruction that runs next.
    pub fn next_instruction(&self) -> Option<usize> {
        index_at(self.machine(), self.registers.pc)
    }

    /// The instructions that led here, the latest first, each with the MP that it ran under.
    pub fn earlier_instructions(&self) -> impl Iterator<Item = (usize, i64)> {
        let registers = self.past.iter().rev().map(|change| change.registers);
        registers.filter_map(|registers| Some((index_at(self.machine(), registers.pc)?, registers.mp)))
    }

    /// The addresses of the cells that the move just made has changed.
    pub fn changed(&self, direction: Direction) -> impl Iterator<Item = i64> {
        let change = if direction == Direction::Forward { self.past.back() } else { self.future.last() };
        let cells = change.into_iter().flat_map(|change| &change.cells);
        cells.filter(|&&(address, other)| self.cell(address) != other).map(|&(address, _)| address)
    }

    /// How many instructions lie before the moment shown.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Whether the machine has been asked for any step.
    pub fn has_run(&self) -> bool {
        self.steps > 0 || !self.future.is_empty() || self.ending.is_some()
    }

    /// How the run ended, if the machine has got that far.
    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    /// Whether the moment shown is the last of a run that has ended.
    pub fn is_at_end(&self) -> bool {
        self.ending.is_some() && self.future.is_empty()
    }
}
