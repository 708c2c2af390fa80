//! Walks the routines that the program needs, and keeps track of what is on the stack.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::blocks::scalar;
use super::refusal::{Lack, Translated};
use super::{Frame, Line, Op, Target, Translation};
use crate::pcode::debug::{Role, Routine};
use crate::pcode::{Constant, FRAME_HEADER, Label, Program, Set, StandardFile, Text, frame};
use crate::source::{Diagnostic, Span};

/// The program or the support library. The frames and labels of the two are numbered through.
#[derive(Clone, Copy)]
pub struct Unit<'a> {
    pub program: &'a Program,
    pub first_frame: usize,
    first_label: u32,
}

impl<'a> Unit<'a> {
    pub fn label(&self, label: Label) -> Label {
        Label(self.first_label + label.0)
    }

    pub fn is_support(&self) -> bool {
        self.first_frame > 0
    }

    /// The addresses of a routine's own instructions, without those of the routines within it.
    pub fn addresses(&self, routine: &'a Routine) -> impl Iterator<Item = usize> + use<'a> {
        let routines = self.program.debug.routines.iter();
        let inner = routines.filter(|other| other.code != routine.code && routine.code.contains(&other.code.start));
        let ends: FxHashMap<usize, usize> = inner.map(|other| (other.code.start, other.code.end)).collect();
        let skip = move |address: usize| std::iter::successors(Some(address), |at| ends.get(at).copied()).last();
        std::iter::successors(Some(routine.code.start), move |address| skip(address + 1))
            .take_while(|&address| address < routine.code.end)
    }
}

/// An operand, as the translation knows it before the program runs.
#[derive(Clone, Default, PartialEq)]
pub struct Slot {
    /// The line at which its code starts, if that code stands on its own. A call can be begun there.
    pub start: Option<usize>,
    pub known: Known,
}

#[derive(Clone, Default, PartialEq)]
pub enum Known {
    #[default]
    Nothing,
    Constant(Constant),
    /// The address of these characters.
    Characters(Text),
    /// The frame of a call, whose operand of `mst` this is.
    Mark(i64),
    /// The frame of a call of the formal procedure at this depth and offset.
    FormalMark(i64, i64),
    /// The machines have no such values, so no code has been written for these three.
    File(StandardFile),
    String(Text),
    Set(Set),
}

/// An instruction of the program or of the support library. Those of the program sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    is_support: bool,
    address: usize,
}

pub struct Translator<'a> {
    pub target: &'a Target,
    pub user: Unit<'a>,
    pub support: Unit<'a>,
    pub frames: Vec<Frame>,
    labels: Vec<Option<String>>,
    /// The lines so far, each with the instruction that it came from. That decides their final order.
    pub lines: Vec<(Origin, Line)>,
    pub diagnostics: Vec<Diagnostic>,
    /// The routines still to translate, each with the place in the program that first needed it.
    pending: VecDeque<(usize, Span)>,
    is_needed: Vec<bool>,
    /// The cells of the main frame that the translation has claimed for good, by their purpose.
    pub globals: FxHashMap<Global, i64>,
    /// The frames of the routines that are used as values, and the code that calls one of them.
    pub procedure_values: Vec<usize>,
    pub dispatcher: Option<Label>,

    // The instruction that is being translated, and what is known there.
    pub unit: Unit<'a>,
    pub frame: usize,
    pub address: usize,
    pub span: Span,
    pub stack: Vec<Slot>,
    stack_at_label: FxHashMap<Label, Vec<Slot>>,
    /// The current frame's spare cells, and how many of them the current instruction has taken.
    pub temporaries: Vec<i64>,
    pub temporaries_taken: usize,
    /// The cell that points past the current frame's arrays with run-time bounds.
    pub frame_top: Option<i64>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Global {
    /// A variable of the support library, by its offset there.
    Support(i64),
    Characters(Text),
    /// The number and the static link of the formal procedure that is being called.
    Callee,
    Heap,
}

impl<'a> Translator<'a> {
    pub fn new(program: &'a Program, support: &'a Program, target: &'a Target) -> Translator<'a> {
        let user = Unit { program, first_frame: 0, first_label: 0 };
        let first_label = program.labels.len() as u32;
        let support = Unit { program: support, first_frame: program.debug.routines.len(), first_label };
        let mut labels = vec![None; program.labels.len() + support.program.labels.len()];
        let mut frames = Vec::new();
        for unit in [user, support] {
            for routine in &unit.program.debug.routines {
                frames.push(frame_of(routine, unit.program));
                if let Some(entry) = routine.entry {
                    labels[unit.label(entry).0 as usize] = Some(routine.name.clone());
                }
            }
        }
        Translator {
            target,
            user,
            support,
            is_needed: vec![false; frames.len()],
            frames,
            labels,
            lines: Vec::new(),
            diagnostics: Vec::new(),
            pending: VecDeque::new(),
            globals: FxHashMap::default(),
            procedure_values: Vec::new(),
            dispatcher: None,
            unit: user,
            frame: 0,
            address: 0,
            span: Span::NOWHERE,
            stack: Vec::new(),
            stack_at_label: FxHashMap::default(),
            temporaries: Vec::new(),
            temporaries_taken: 0,
            frame_top: None,
        }
    }

    pub fn run(mut self) -> Result<Translation, Vec<Diagnostic>> {
        for (frame, routine) in self.user.program.debug.routines.iter().enumerate() {
            if !routine.is_library {
                self.need(frame);
            }
        }
        let places = [self.user, self.support].map(Places::of);
        while let Some((frame, caller)) = self.pending.pop_front() {
            self.translate_routine(frame, caller, &places[usize::from(frame >= self.support.first_frame)]);
        }
        self.write_dispatcher();
        self.clear_support_variables();
        self.check_frame_sizes();
        self.diagnostics.sort_by_key(Diagnostic::span);
        let sources = &self.user.program.debug.sources;
        self.diagnostics.dedup_by_key(|diagnostic| (sources.line(diagnostic.span()), diagnostic.message.clone()));
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(self.diagnostics);
        }
        self.lines.sort_by_key(|(origin, _)| *origin);
        let lines = self.lines.into_iter().map(|(_, line)| line).collect();
        Ok(Translation { lines, frames: self.frames, labels: self.labels, warnings: self.diagnostics })
    }

    /// Sees to it that a routine is translated.
    pub fn need(&mut self, frame: usize) {
        if !std::mem::replace(&mut self.is_needed[frame], true) {
            self.pending.push_back((frame, self.span));
        }
    }

    pub fn routine(&self, frame: usize) -> (Unit<'a>, &'a Routine) {
        let unit = if frame < self.support.first_frame { self.user } else { self.support };
        (unit, &unit.program.debug.routines[frame - unit.first_frame])
    }

    /// What goes wrong in a library is reported at `caller`, in the program.
    fn translate_routine(&mut self, frame: usize, caller: Span, places: &Places) {
        let (unit, routine) = self.routine(frame);
        let debug = &unit.program.debug;
        self.unit = unit;
        self.frame = frame;
        self.frame_top = None;
        self.temporaries.clear();
        self.stack.clear();
        let (mut last_line, mut has_failed) = (None, false);
        for address in unit.addresses(routine) {
            let is_library = routine.is_library || unit.is_support();
            self.address = address;
            self.span = if is_library { caller } else { debug.spans[address] };
            if let Some(&statement) = places.statements.get(&address) {
                has_failed = false;
                if let Some(place) = debug.sources.locate(statement)
                    && last_line.replace(place.line) != Some(place.line)
                {
                    self.remark(place.file.line(place.line).trim());
                }
            }
            for &label in places.labels.get(&address).into_iter().flatten() {
                self.arrive_at(unit.label(label));
            }
            // After a refusal the stack is unknown until the next statement.
            self.temporaries_taken = 0;
            if !has_failed && let Err(lack) = self.instruction(&unit.program.code[address]) {
                self.refuse(if is_library { Lack::ROUTINE } else { lack });
                self.stack.clear();
                has_failed = true;
            }
        }
    }

    fn check_frame_sizes(&mut self) {
        for (frame, routine) in self.user.program.debug.routines.iter().enumerate() {
            if self.frames[frame].size >= self.target.cells {
                self.refuse_frame(routine, self.frames[frame].size);
            }
        }
    }

    pub fn emit(&mut self, op: Op) {
        let line = Line { op, frame: self.frame, depth: 0, span: self.span };
        self.lines.push((self.origin(), line));
    }

    pub fn origin(&self) -> Origin {
        Origin { is_support: self.unit.is_support(), address: self.address }
    }

    pub fn remark(&mut self, text: &str) {
        const LONGEST: usize = 200;
        let plain = |letter: char| match letter {
            ' '..='~' => letter,
            '\t' => ' ',
            _ => '?',
        };
        self.emit(Op::Remark(text.chars().take(LONGEST).map(plain).collect()));
    }

    pub fn new_label(&mut self) -> Label {
        self.labels.push(None);
        Label(self.labels.len() as u32 - 1)
    }

    /// Notes the stack that a jump takes along.
    pub fn leave_for(&mut self, label: Label) {
        self.stack_at_label.entry(label).or_insert_with(|| self.stack.clone());
    }

    /// Where two paths meet, an operand on which they differ is no longer known.
    fn arrive_at(&mut self, label: Label) {
        if let Some(mut jumped) = self.stack_at_label.remove(&label) {
            for (slot, _) in jumped.iter_mut().zip(&self.stack).filter(|(one, other)| *one != *other) {
                *slot = Slot::default();
            }
            self.stack = jumped;
        }
        self.emit(Op::Label(label));
    }

    /// Pushes an operand whose code is about to be written.
    pub fn begin_operand(&mut self, known: Known) {
        self.stack.push(Slot { start: Some(self.lines.len()), known });
    }

    /// Pops operands that must be real cells. Gives the line at which their code starts, if that is known.
    pub fn pop_operands(&mut self, count: usize) -> Translated<Option<usize>> {
        let slots = self.stack.split_off(self.stack.len().saturating_sub(count));
        for slot in &slots {
            match slot.known {
                Known::File(_) => return Err(Lack::FILES),
                Known::String(_) => return Err(Lack::STRINGS),
                Known::Set(_) => return Err(Lack::SETS),
                _ => {}
            }
        }
        if slots.iter().any(|slot| slot.start.is_none()) {
            return Ok(None);
        }
        Ok(slots.first().map_or(Some(self.lines.len()), |slot| slot.start))
    }

    /// Pops the operands of code that is about to be written, and pushes its results.
    pub fn replace_operands(&mut self, popped: usize, pushed: usize) -> Translated {
        let start = self.pop_operands(popped)?;
        self.stack.extend(std::iter::repeat_n(Slot { start, known: Known::Nothing }, pushed));
        Ok(())
    }

    /// If `accept` likes what is known of the top operand, pops it and takes back its code.
    pub fn take_known<T>(&mut self, accept: impl FnOnce(&Known) -> Option<T>) -> Option<T> {
        let slot = self.stack.last()?;
        let (start, value) = (slot.start?, accept(&slot.known)?);
        self.stack.pop();
        self.lines.truncate(start);
        Some(value)
    }

    pub fn take_integer(&mut self) -> Option<i64> {
        self.take_known(
            |known| if let Known::Constant(Constant::Integer(number)) = known { Some(*number) } else { None },
        )
    }
}

/// The labels and statements of a unit, by address.
struct Places {
    labels: FxHashMap<usize, Vec<Label>>,
    statements: FxHashMap<usize, Span>,
}

impl Places {
    fn of(Unit { program, .. }: Unit) -> Places {
        let mut labels: FxHashMap<usize, Vec<Label>> = FxHashMap::default();
        for (number, label) in (0..).zip(&program.labels) {
            labels.entry(label.address).or_default().push(Label(number));
        }
        Places { labels, statements: program.debug.statements.iter().copied().collect() }
    }
}

/// The support library's routines are taken to be declared in the program, whose frame has the same number as
/// the library's own main frame.
fn frame_of(routine: &Routine, program: &Program) -> Frame {
    let passed = routine.variables.iter().filter(|variable| matches!(variable.role, Role::Parameter | Role::Result));
    let ends = passed
        .map(|variable| variable.offset + if variable.is_reference { 1 } else { program.debug.ty(variable.ty).size });
    let result = routine.variables.iter().find(|variable| variable.offset == frame::RESULT);
    Frame {
        parent: routine.parent,
        parameter_cells: ends.fold(FRAME_HEADER, i64::max) - FRAME_HEADER,
        result: result.and_then(|result| scalar(&program.debug, result.ty)),
        size: routine.frame_size,
    }
}
