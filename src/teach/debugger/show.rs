//! The commands that only look: at values, calls, frames, source and instructions.

use super::expression::Evaluator;
use super::{Answer, Debugger};
use crate::pcode::debug::{Role, Routine, Shape, Variable};
use crate::source::{Location, SourceFile};
use crate::teach::code::{cell_number, cell_text, index_at, named_registers, origin, routine_entered_at, values};
use crate::teach::frames::Frame;
use crate::teach::table::{Align, table};

/// How many calls `backtrace` shows unless asked for more.
pub const MOST_CALLS: usize = 40;

/// How many cells without a name `frame` shows, at the top of the frame.
const MOST_OPERANDS: i64 = 40;

/// How much of a value is shown beside others. `print` shows more.
const WIDEST_VALUE: usize = 60;

/// How many lines `list` and `disassemble` show.
const WINDOW: usize = 10;

/// A row of `frame`: addresses, role, name and value.
type CellRow = [String; 4];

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
    fn calls(&self) -> impl Iterator<Item = usize> {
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
    fn name_of(&self, frame: Frame) -> String {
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
    fn instruction_of(&self, position: usize) -> Option<usize> {
        match self.history.frames()[position + 1..].iter().find(|frame| frame.is_entered()) {
            Some(callee) => callee.call.map(|call| call as usize),
            None => self.history.next_instruction(),
        }
    }

    fn location_of(&self, position: usize) -> Option<Location<'_>> {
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

    /// The cells of the chosen frame, from its header up to the next frame or SP.
    pub(super) fn cells(&self) -> String {
        let (frames, position) = (self.history.frames(), self.chosen_position());
        let (frame, layout) = (frames[position], self.history.machine().layout());
        let callee = frames[position + 1..].iter().find(|frame| frame.is_entered());
        let top = callee.map_or(self.history.registers().sp, |callee| callee.base.saturating_sub(1));
        let routine = self.routine_of(frame);
        let variables = routine.map_or(&[][..], |routine| &routine.variables);
        // The main program of a listing need not leave room for a header.
        let has_header = position > 0 || routine.is_some();
        let header_size = if has_header { layout.frame_header.len() as i64 } else { 0 };
        let first = if has_header { frame.base } else { layout.stack_base };

        let mut rows = vec![["cell", "role", "name", "value"].map(str::to_owned)];
        let mut address = first;
        while address <= top {
            let offset = address.wrapping_sub(frame.base);
            let mut size = 1;
            if let Some(variable) = variables.iter().find(|variable| variable.offset == offset) {
                size =
                    if variable.is_reference { 1 } else { self.history.machine().debug().ty(variable.ty).size.max(1) };
                rows.extend(self.variable_rows(frame, variable, size));
            } else if offset < header_size && has_header {
                rows.push(self.header_row(address, offset, position > 0));
            } else if offset >= routine.map_or(0, |routine| routine.frame_size) && top - address >= MOST_OPERANDS {
                size = top - address - MOST_OPERANDS + 1;
                rows.push([cell_range(address, size), "…".to_owned(), String::new(), String::new()]);
            } else {
                rows.push(self.operand_row(address, position, routine));
            }
            address = address.saturating_add(size);
        }
        table([Align::Right, Align::Left, Align::Left, Align::Left], &rows) + "  " + &self.registers()
    }

    fn header_row(&self, address: i64, offset: i64, is_called: bool) -> CellRow {
        let (machine, cell) = (self.history.machine(), self.history.cell(address));
        let layout = machine.layout();
        let target = cell_number(cell).filter(|_| is_called).and_then(|value| {
            if offset == layout.static_link || offset == layout.dynamic_link {
                let frames = self.history.frames();
                let (number, position) =
                    self.calls().enumerate().find(|&(_, position)| frames[position].base == value)?;
                Some(format!("  → #{number} {}", self.name_of(frames[position])))
            } else if offset == layout.return_address {
                Some(format!("  → line {}", self.location_at(index_at(machine, value)?)?.line))
            } else {
                None
            }
        });
        let role = layout.frame_header[offset as usize].to_owned();
        [address.to_string(), role, String::new(), cell_text(cell) + &target.unwrap_or_default()]
    }

    fn variable_rows(&self, frame: Frame, variable: &Variable, size: i64) -> Vec<CellRow> {
        let address = frame.base.wrapping_add(variable.offset);
        let raw = |address| cell_text(self.history.cell(address));
        let role = match variable.role {
            Role::Result => "result",
            Role::Parameter if variable.is_reference => "var parameter",
            Role::Parameter => "parameter",
            Role::Variable => "variable",
            Role::Temporary => "temporary",
        };
        let value = self.value_of(frame, variable);
        let value = if variable.is_reference { format!("{}  → {value}", raw(address)) } else { value };
        let mut rows = vec![[cell_range(address, size), role.to_owned(), variable.name.clone(), value]];
        if let Shape::Descriptor { indexes, .. } = &self.history.machine().debug().ty(variable.ty).shape {
            let bounds = (1..=indexes.len()).flat_map(|j| [format!("lower bound {j}"), format!("upper bound {j}")]);
            let extents = (2..=indexes.len()).map(|j| format!("extent d{j}"));
            let parts = ["fictitious start", "size", "subtracted part"].map(str::to_owned).into_iter();
            let cells = parts.chain(bounds).chain(extents).zip(address..address.saturating_add(size));
            rows.extend(cells.map(|(part, cell)| [cell.to_string(), "  descriptor".to_owned(), part, raw(cell)]));
        }
        rows
    }

    /// A cell above the variables. It may belong to the header of a call that is being prepared.
    fn operand_row(&self, address: i64, position: usize, routine: Option<&Routine>) -> CellRow {
        let (frames, header) = (self.history.frames(), self.history.machine().layout().frame_header);
        let marked = frames[position + 1..].iter().rfind(|frame| frame.base <= address);
        let role = match marked.and_then(|frame| header.get(address.wrapping_sub(frame.base) as usize)) {
            Some(role) => format!("next call's {role}"),
            None => match routine {
                None => String::new(),
                Some(routine) if address - frames[position].base < routine.frame_size => "temporary".to_owned(),
                Some(_) if self.is_array_element(address, position) => "array element".to_owned(),
                Some(_) => "operand".to_owned(),
            },
        };
        [address.to_string(), role, String::new(), cell_text(self.history.cell(address))]
    }

    /// Whether a cell belongs to one of the frame's arrays with run-time bounds.
    fn is_array_element(&self, address: i64, position: usize) -> bool {
        let (frame, debug) = (self.history.frames()[position], self.history.machine().debug());
        let mut variables = self.routine_of(frame).into_iter().flat_map(|routine| &routine.variables);
        variables.any(|variable| {
            let cell = |offset: i64| cell_number(self.history.cell(frame.base + variable.offset + offset)).unwrap_or(0);
            let number = address.wrapping_sub(cell(0).wrapping_add(cell(2)));
            matches!(debug.ty(variable.ty).shape, Shape::Descriptor { .. }) && (0..cell(1)).contains(&number)
        })
    }

    pub(super) fn list(&mut self, place: &str) -> Answer {
        let sources = &self.history.machine().debug().sources;
        let here = self.location_of(self.chosen_position());
        let around = |location: Location| {
            let file = sources.index_of(location.file.span(0..0)).unwrap_or(0);
            (file, location.line.saturating_sub(WINDOW / 2).max(1))
        };
        let (file_number, first) = match place.parse::<usize>() {
            Ok(line) => (here.map_or(0, |here| around(here).0), line.saturating_sub(WINDOW / 2).max(1)),
            Err(_) if place.is_empty() => self.listed_up_to.or(here.map(around)).unwrap_or((0, 1)),
            Err(_) => {
                self.location_at(self.instruction_named(place)?).map(around).ok_or("That has no source to show.")?
            }
        };
        let Some(file) = sources.files().get(file_number) else { return Ok(self.disassemble()) };
        let count = file.text.lines().count();
        if first > count {
            return Err(format!("{} has only {count} lines.", file.name));
        }
        let is_here = |line| here.is_some_and(|here| here.line == line && here.file.start == file.start);
        let text = (first..=count).take(WINDOW).map(|line| source_line(file, line, is_here(line))).collect();
        self.listed_up_to = Some((file_number, first + WINDOW));
        Ok(text)
    }

    pub(super) fn disassemble(&self) -> String {
        let code = self.history.machine().code();
        let here = self.instruction_of(self.chosen_position());
        let line = |index: usize| {
            let labels: String = code[index].labels.iter().map(|label| format!("{label}:\n")).collect();
            let mark = if Some(index) == here { "=>" } else { "" };
            format!("{labels}{mark:2}{:>5}  {}\n", code[index].address, code[index].text)
        };
        (here.unwrap_or(0).saturating_sub(WINDOW / 2)..code.len()).take(WINDOW).map(line).collect()
    }

    /// The instruction that runs next, and what it will do.
    pub(super) fn instruction_line(&self, index: usize) -> String {
        let line = &self.history.machine().code()[index];
        format!("=>{:>5}  {:<14} ; {}\n", line.address, line.text, line.meaning)
    }
}

pub fn source_line(file: &SourceFile, line: usize, is_marked: bool) -> String {
    let text = file.line(line).replace(|character: char| character.is_control() && character != '\t', " ");
    format!("{:2}{line:>5}  {text}", if is_marked { "=>" } else { "" }).trim_end().to_owned() + "\n"
}

fn cell_range(address: i64, size: i64) -> String {
    if size == 1 { address.to_string() } else { format!("{address}..{}", address.saturating_add(size - 1)) }
}
