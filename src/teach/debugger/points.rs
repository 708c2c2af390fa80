//! Breakpoints and watches.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::expression::{Evaluator, Value};
use super::history::{Direction, History};
use super::{Answer, Debugger, did_you_mean};
use crate::pcode::debug::Routine;
use crate::teach::code::{index_at, is_pascal};
use crate::teach::frames::Frame;
use crate::teach::table::{Align, table};

#[derive(Default)]
pub struct Points {
    breakpoints: Vec<Breakpoint>,
    watches: Vec<Watch>,
    last_number: usize,
}

struct Breakpoint {
    number: usize,
    instruction: usize,
    place: String,
}

struct Watch {
    number: usize,
    expression: String,
    /// The position of the innermost frame whose names it uses, and that frame.
    home: (usize, Frame),
    seen: Observation,
}

/// A watched value, and the cells on which it depends.
#[derive(Default)]
struct Observation {
    text: String,
    own_cells: Range<i64>,
    cells_read: FxHashSet<i64>,
}

impl Observation {
    /// Also gives the position of the innermost frame whose names the expression uses.
    fn of(expression: &str, history: &History, frame: usize) -> (Observation, Result<usize, String>) {
        let cells_read = RefCell::new(FxHashSet::default());
        let read = |address| {
            cells_read.borrow_mut().insert(address);
            history.cell(address)
        };
        let mut evaluator = Evaluator::new(history, &read, frame);
        let (text, own_cells, home) = match evaluator.evaluate(expression) {
            Ok(value @ Value::Variable { address, ty }) => {
                let end = address.saturating_add(history.machine().debug().ty(ty).size);
                (evaluator.text(value), address..end, Ok(evaluator.innermost_frame_used))
            }
            Ok(value) => (evaluator.text(value), 0..0, Ok(evaluator.innermost_frame_used)),
            Err(complaint) => ("(no value)".to_owned(), 0..0, Err(complaint)),
        };
        (Observation { text, own_cells, cells_read: cells_read.into_inner() }, home)
    }
}

impl Points {
    pub fn breakpoint_at(&self, instruction: usize) -> Option<usize> {
        self.breakpoints.iter().find(|point| point.instruction == instruction).map(|point| point.number)
    }

    /// Reports the watched values that the move just made has changed. `sp` is SP before that move.
    pub fn check_watches(&mut self, history: &History, direction: Direction, sp: i64) -> String {
        let mut report = String::new();
        self.watches.retain_mut(|watch| {
            let Watch { number, expression, home: (position, frame), seen } = watch;
            if *position > 0 && history.frames().get(*position) != Some(frame) {
                report += &format!("Watch {number} is removed: `{expression}` has gone with its frame.\n");
                return false;
            }
            let is_touched = |address| seen.own_cells.contains(&address) || seen.cells_read.contains(&address);
            if !history.changed(direction).any(is_touched) {
                return true;
            }
            let old = std::mem::replace(seen, Observation::of(expression, history, *position).0);
            // `ssp` clears the cells that it makes room for, which is no assignment.
            let now = history.registers().sp;
            let is_being_made =
                !old.own_cells.is_empty() && (sp.min(now) + 1..=sp.max(now)).contains(&old.own_cells.start);
            if is_being_made {
                return true;
            }
            let changed_cell = history.changed(direction).find(|address| old.own_cells.contains(address));
            if old.text != seen.text {
                report += &format!("Watch {number}: {expression} changes from {} to {}\n", old.text, seen.text);
            } else if seen.text.contains('…')
                && let Some(address) = changed_cell
            {
                // The change lies in a part of a long value that is not shown.
                report += &format!("Watch {number}: {expression} changes in cell {address}\n");
            }
            true
        });
        report
    }

    /// Carries the watches over to a new run.
    pub fn restart(&mut self, history: &History) -> String {
        let local = self.watches.extract_if(.., |watch| watch.home.0 > 0);
        let report = local.map(|watch| format!("Watch {} is removed with its frame.\n", watch.number)).collect();
        for watch in &mut self.watches {
            watch.seen = Observation::of(&watch.expression, history, 0).0;
        }
        report
    }

    pub fn delete(&mut self, argument: &str) -> Answer {
        let count = |points: &Points| points.breakpoints.len() + points.watches.len();
        let (before, number) = (count(self), super::number_or(argument, 0)?);
        let stays = |other: usize| !argument.is_empty() && other != number;
        self.breakpoints.retain(|point| stays(point.number));
        self.watches.retain(|watch| stays(watch.number));
        match before - count(self) {
            0 if !argument.is_empty() => Err(format!("There is no breakpoint or watch {number}.")),
            _ => Ok(String::new()),
        }
    }

    pub fn list(&self) -> String {
        let breakpoints = self.breakpoints.iter().map(|point| (point.number, "breakpoint", &point.place));
        let watches = self.watches.iter().map(|watch| (watch.number, "watch", &watch.expression));
        let mut points: Vec<_> = breakpoints.chain(watches).collect();
        points.sort();
        let rows: Vec<_> =
            points.iter().map(|(n, kind, what)| [n.to_string(), kind.to_string(), what.to_string()]).collect();
        if rows.is_empty() {
            return "There are no breakpoints or watches.\n".to_owned();
        }
        table([Align::Right, Align::Left, Align::Left], &rows)
    }

    fn next_number(&mut self) -> usize {
        self.last_number += 1;
        self.last_number
    }
}

impl Debugger<'_> {
    pub(super) fn set_watch(&mut self, expression: &str) -> Answer {
        let (seen, home) = Observation::of(expression, &self.history, self.chosen_position());
        // Before its pointer is set, `p^.key` has no value, and can be watched all the same.
        let position =
            home.or_else(
                |complaint| if seen.cells_read.is_empty() { Err(complaint) } else { Ok(self.chosen_position()) },
            )?;
        let (number, home) = (self.points.next_number(), (position, self.history.frames()[position]));
        self.points.watches.push(Watch { number, expression: expression.to_owned(), home, seen });
        Ok(format!("Watch {number}: {expression}\n"))
    }

    pub(super) fn set_breakpoint(&mut self, place: &str) -> Answer {
        let instruction = self.instruction_named(place)?;
        let machine = self.history.machine();
        let place = match self.location_at(instruction) {
            Some(location) => format!("{}:{}", location.file.name, location.line),
            None => format!("address {}", machine.code()[instruction].address),
        };
        let number = self.points.next_number();
        let answer = format!("Breakpoint {number} at {place}\n");
        self.points.breakpoints.push(Breakpoint { number, instruction, place });
        Ok(answer)
    }

    /// Reads `12`, `unit.pas:12`, `fact`, `outer.inner`, `l3` or `*40`. Nothing at all means here.
    pub(super) fn instruction_named(&self, place: &str) -> Result<usize, String> {
        let machine = self.history.machine();
        let (file, line) = place.rsplit_once(':').unwrap_or(("", place));
        if place.is_empty() {
            self.history.next_instruction().ok_or("Name a line, a routine or a label.".to_owned())
        } else if let Some(address) = place.strip_prefix('*') {
            let index = address.trim().parse().ok().and_then(|address| index_at(machine, address));
            index.ok_or(format!("There is no instruction at address {address}."))
        } else if let Ok(line) = line.parse() {
            self.first_statement_from(file, line).ok_or(format!("There is no code on line {line} or after it."))
        } else if let Some(routine) = self.routine_named(place) {
            Ok(self.first_statement_of(routine))
        } else {
            let is_labelled = |labels: &[String]| labels.iter().any(|label| label.eq_ignore_ascii_case(place));
            machine.code().iter().position(|line| is_labelled(&line.labels)).ok_or_else(|| {
                let routines = machine.debug().routines.iter().map(|routine| routine.name.as_str());
                let labels = machine.code().iter().flat_map(|line| &line.labels).map(String::as_str);
                let kind = if is_pascal(machine) { "routine" } else { "label" };
                format!("There is no {kind} `{place}`.{}", did_you_mean(place, routines.chain(labels)))
            })
        }
    }

    fn first_statement_from(&self, file_name: &str, line: usize) -> Option<usize> {
        let sources = &self.history.machine().debug().sources;
        let file = match file_name {
            "" => 0,
            _ => sources.files().iter().position(|file| file.name.ends_with(file_name))?,
        };
        let stops = self.stops.iter().enumerate().filter_map(|(index, stop)| Some((index, (*stop)?)));
        let later = stops.filter(|(_, stop)| stop.line >= line && sources.index_of(stop.span).unwrap_or(0) == file);
        let (index, _) = later.min_by_key(|&(index, stop)| (stop.line, index))?;
        Some(index)
    }

    fn routine_named(&self, path: &str) -> Option<&Routine> {
        let routines = &self.history.machine().debug().routines;
        let matches = |routine: &&Routine| {
            let mut outward = std::iter::successors(Some(*routine), |inner| routines.get(inner.parent?));
            path.rsplit('.').all(|name| outward.next().is_some_and(|routine| routine.name.eq_ignore_ascii_case(name)))
        };
        // A procedure may share the program's name, or that of a library routine.
        let main = routines.first().filter(|_| path == "main");
        routines.iter().filter(matches).min_by_key(|routine| (routine.is_library, routine.parent.is_none())).or(main)
    }

    /// Where its body starts, with the frame complete.
    fn first_statement_of(&self, routine: &Routine) -> usize {
        let debug = self.history.machine().debug();
        let is_own = |index: usize| debug.routine_at(index).is_some_and(|owner| owner.code == routine.code);
        let mut body = routine.code.clone().skip(1).filter(|&index| self.stops.get(index).is_some_and(Option::is_some));
        body.find(|&index| is_own(index)).unwrap_or(routine.code.start)
    }
}
