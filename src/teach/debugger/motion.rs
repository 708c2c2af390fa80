//! Moving through a run: by instruction, by line, out of a routine or to a breakpoint, in either direction.

use std::sync::atomic::Ordering;

use super::history::Direction;
use super::list::source_line;
use super::{Answer, Debugger};
use crate::pcode::debug::Role;
use crate::source::render_text;
use crate::teach::code::{Stop, is_pascal};
use crate::teach::frames::Frame;
use crate::vm::Ending;

/// How far one command goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    Instruction,
    Line,
    LineOverCalls,
    OutOfRoutine,
    Breakpoint,
}

/// Where a stride began.
#[derive(Clone, Copy)]
struct Start {
    instruction: usize,
    /// The line of the statement that starts exactly there.
    line: Option<usize>,
    /// The position of the frame that is to be left or stepped in.
    frame: usize,
}

impl Debugger<'_> {
    pub(super) fn travel(&mut self, stride: Stride, direction: Direction, times: usize) -> Answer {
        let frame = self.chosen_position();
        if stride == Stride::OutOfRoutine && frame == 0 {
            return Err("The main program has no caller to return to.".to_owned());
        }
        let (routine, called) = (self.history.current_frame(), self.history.frames()[frame]);
        self.interrupt.store(false, Ordering::Relaxed);
        let interruption = (0..times).find_map(|_| self.stride(stride, direction).err());
        self.chosen_frame = 0;
        self.listed_up_to = None;

        let is_elsewhere = interruption.is_some() || routine != self.history.current_frame();
        let report = match interruption {
            None if stride == Stride::OutOfRoutine && direction == Direction::Forward => self.returned_value(called),
            other => other.unwrap_or_default(),
        };
        match self.history.ending() {
            Some(Ending::Finished(status)) if self.history.is_at_end() => {
                let steps = self.history.steps();
                Ok(format!("{report}The program has ended with status {status}, after {steps} instructions.\n"))
            }
            _ => Ok(report + &self.arrival(stride == Stride::Instruction, is_elsewhere)),
        }
    }

    /// Makes one stride, or says what stopped it.
    fn stride(&mut self, stride: Stride, direction: Direction) -> Result<(), String> {
        let instruction = self.history.next_instruction().unwrap_or(0);
        let frame = if stride == Stride::OutOfRoutine { self.chosen_position() } else { self.history.current_frame() };
        let start = Start { instruction, line: self.stop_here().map(|stop| stop.line), frame };
        self.chosen_frame = 0;
        loop {
            let sp = self.history.registers().sp;
            if !self.history.step(direction) {
                return Err(self.dead_end(direction));
            }
            let changes = self.points.check_watches(&self.history, direction, sp);
            let hit = if self.has_finished() { None } else { self.breakpoint_here() };
            if !changes.is_empty() || hit.is_some() {
                return Err(changes + &hit.unwrap_or_default());
            }
            if self.has_arrived(stride, direction, start) {
                return Ok(());
            }
            if self.interrupt.load(Ordering::Relaxed) {
                return Err("Interrupted.\n".to_owned());
            }
        }
    }

    fn has_arrived(&self, stride: Stride, direction: Direction, start: Start) -> bool {
        let frame = self.history.current_frame();
        match stride {
            Stride::Instruction => true,
            Stride::Breakpoint => false,
            Stride::OutOfRoutine => frame < start.frame,
            Stride::LineOverCalls if frame > start.frame => false,
            Stride::Line | Stride::LineOverCalls => self.stop_here().is_some_and(|stop| {
                let here = self.history.next_instruction().unwrap_or(0);
                let is_same_line = frame == start.frame && start.line == Some(stop.line);
                match direction {
                    // A loop on one line stops each time round.
                    Direction::Forward => !is_same_line || here <= start.instruction,
                    Direction::Backward => self.is_start_of_line(here, stop),
                }
            }),
        }
    }

    /// Whether stepping forward stops here too: the line was not just entered at an earlier statement.
    fn is_start_of_line(&self, here: usize, stop: Stop) -> bool {
        let frame = self.history.frames()[self.history.current_frame()];
        let earlier = self.history.earlier_instructions().find_map(|(index, mp)| Some((index, mp, self.stops[index]?)));
        earlier.is_none_or(|(index, mp, earlier)| earlier.line != stop.line || mp != frame.base || here <= index)
    }

    fn stop_here(&self) -> Option<Stop> {
        self.stops[self.history.next_instruction()?]
    }

    fn has_finished(&self) -> bool {
        self.history.is_at_end() && matches!(self.history.ending(), Some(Ending::Finished(_)))
    }

    pub(super) fn breakpoint_here(&self) -> Option<String> {
        let number = self.points.breakpoint_at(self.history.next_instruction()?)?;
        Some(format!("Breakpoint {number}, "))
    }

    fn dead_end(&self, direction: Direction) -> String {
        match (direction, self.history.ending()) {
            (Direction::Forward, Some(Ending::Failed(error))) => {
                let report = render_text(error, &self.history.machine().debug().sources, false);
                report + "The state is as it was before the instruction that failed.\n"
            }
            (Direction::Forward, _) => String::new(),
            (Direction::Backward, _) if self.history.steps() == 0 => "This is the start of the run.\n".to_owned(),
            (Direction::Backward, _) => "The debugger remembers nothing earlier; `run` starts again.\n".to_owned(),
        }
    }

    /// Where the run now stands: the routine if that is news, the line, and the instruction if it matters.
    pub(super) fn arrival(&self, with_instruction: bool, with_routine: bool) -> String {
        let machine = self.history.machine();
        let mut text = if with_routine { self.call_text(self.history.current_frame()) + "\n" } else { String::new() };
        let Some(index) = self.history.next_instruction() else { return text };
        let location = if is_pascal(machine) { self.location_at(index) } else { None };
        if let Some(location) = location {
            text += &source_line(location.file, location.line, false);
        }
        if with_instruction || location.is_none() {
            text += &self.instruction_line(index);
        }
        text
    }

    /// After `finish`, a function's result is on top of the stack, where its frame began.
    fn returned_value(&self, frame: Frame) -> String {
        if self.history.registers().sp == frame.base
            && let Some(routine) = self.routine_of(frame)
            && let Some(result) =
                routine.variables.iter().find(|variable| variable.role == Role::Result && variable.offset == 0)
        {
            return format!("{} returned {}\n", routine.name, self.value_of(frame, result));
        }
        String::new()
    }
}
