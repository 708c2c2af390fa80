//! The commands that look at values and calls.

use super::expression::Evaluator;
use super::{Answer, Debugger};
use crate::pcode::debug::{Role, Routine, Variable};
use crate::source::Location;
use crate::teach::code::{named_registers, origin, routine_entered_at, values};
use crate::teach::frames::Frame;

/// How many calls `backtrace` shows unless asked for more.
pub const MOST_CALLS: usize = 40;

/// How much of a value is shown beside others. `print` shows more.
const WIDEST_VALUE: usize = 60;

impl Debugger<'_> {
    pub(super) fn print(&self, expression: &str) -> Answer {
        let read = |address| self.history.cell(address);
        let mut evaluator = Evaluator::new(&self.history, &read, self.chosen_position());
        let value = evaluator.evaluate(expression)?;
        Ok(format!("{expression} = {}\n", evaluator.text(value)))
    }

    pub(super) fn value_of(&self, frame: Frame, variable: &Variable) -> String {
        values(self.history.machine(), &|address| self.history.cell(address)).variable(
            variable,
            frame.base,
            WIDEST_VALUE,
        )
    }

    /// The positions of the frames that have been entered, the running routine's first.
    pub(super) fn calls(&self) -> impl Iterator<Item = usize> {
        let frames = self.history.frames();
        (0..frames.len()).rev().filter(|&position| frames[position].is_entered())
    }

    pub(super) fn chosen_position(&self) -> usize {
        self.calls().nth(self.chosen_frame).unwrap_or(0)
    }

    pub(super) fn choose_frame(&mut self, number: Option<usize>) -> Answer {
        let count = self.calls().count();
        self.chosen_frame =
            number.filter(|&number| number < count).ok_or(format!("The frames are #0 to #{}.", count - 1))?;
        self.listed_up_to = None;
        Ok(format!("#{}  {}\n", self.chosen_frame, self.call_text(self.chosen_position())))
    }

    pub(super) fn backtrace(&self, most: usize) -> String {
        let line = |(number, position)| format!("#{number:<2} {}\n", self.call_text(position));
        let text: String = self.calls().enumerate().take(most).map(line).collect();
        match self.calls().count() {
            count if count > most => format!("{text}… and {} more; `backtrace {count}` shows all.\n", count - most),
            _ => text,
        }
    }

    pub(super) fn routine_of(&self, frame: Frame) -> Option<&Routine> {
        routine_entered_at(self.history.machine(), frame.entry? as usize)
    }

    /// The routine's name, or in a listing its label or address.
    pub(super) fn name_of(&self, frame: Frame) -> String {
        let entry = frame.entry.and_then(|entry| self.history.machine().code().get(entry as usize));
        match (self.routine_of(frame), entry) {
            (Some(routine), _) => routine.name.clone(),
            (None, Some(entry)) if frame.call.is_some() => {
                entry.labels.last().cloned().unwrap_or(format!("the routine at {}", entry.address))
            }
            (None, _) => "the main program".to_owned(),
        }
    }

    /// The instruction at which a frame stands: the next to run, or the call that it waits for.
    pub(super) fn instruction_of(&self, position: usize) -> Option<usize> {
        match self.history.frames()[position + 1..].iter().find(|frame| frame.is_entered()) {
            Some(callee) => callee.call.map(|call| call as usize),
            None => self.history.next_instruction(),
        }
    }

    pub(super) fn location_of(&self, position: usize) -> Option<Location<'_>> {
        self.location_at(self.instruction_of(position)?)
    }

    /// The statement that starts at an instruction, or else the piece of source that it comes from.
    pub(super) fn location_at(&self, index: usize) -> Option<Location<'_>> {
        let machine = self.history.machine();
        let statement = self.stops[index].and_then(|stop| machine.debug().sources.locate(stop.span));
        statement.or_else(|| origin(machine, index))
    }

    /// `fact(n = 3) at fact.pas:6`.
    pub(super) fn call_text(&self, position: usize) -> String {
        let frame = self.history.frames()[position];
        let variables = self.routine_of(frame).map_or(&[][..], |routine| &routine.variables);
        let parameters = variables.iter().filter(|variable| variable.role == Role::Parameter).map(|parameter| {
            let value = self.value_of(frame, parameter);
            format!("{} = {}", parameter.name, if value.chars().count() > 32 { "…" } else { &value })
        });
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        let call = self.name_of(frame) + &if parameters.is_empty() { parameters } else { format!("({parameters})") };
        match self.location_of(position) {
            Some(location) => format!("{call} at {}:{}", location.file.name, location.line),
            None if self.routine_of(frame).is_some_and(|routine| routine.is_library) => call + " in pascalc's library",
            None => call,
        }
    }

    pub(super) fn locals(&self) -> String {
        let frame = self.history.frames()[self.chosen_position()];
        let variables = self.routine_of(frame).into_iter().flat_map(|routine| &routine.variables);
        let named = variables.filter(|variable| variable.role != Role::Temporary);
        let text: String =
            named.map(|variable| format!("{} = {}\n", variable.name, self.value_of(frame, variable))).collect();
        if text.is_empty() { "This frame has no named variables.\n".to_owned() } else { text }
    }

    pub(super) fn registers(&self) -> String {
        let registers = named_registers(self.history.machine(), self.history.registers());
        registers.map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join("  ") + "\n"
    }
}
