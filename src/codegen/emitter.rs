//! What every scheme needs: emitting instructions, making labels and recording its steps.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Generator;
use super::derivation::Equation;
use crate::pcode::{Instruction, Label, LabelDefinition};
use crate::sema::typed::{LabelId, RoutineId};
use crate::source::Span;

/// The cells on the operand stack at this point of the code, and the most so far: the operand of `sep`.
#[derive(Default)]
pub struct StackDepth {
    pub now: i64,
    pub greatest: i64,
}

impl StackDepth {
    pub fn change(&mut self, cells: i64) {
        self.now += cells;
        self.greatest = self.greatest.max(self.now);
    }
}

impl Generator<'_> {
    /// The address of the next instruction.
    pub(super) fn here(&self) -> usize {
        self.target.code.len()
    }

    pub(super) fn emit(&mut self, instruction: Instruction) {
        let (popped, pushed) = instruction.stack_effect();
        if self.recorder.current().is_some() {
            self.recorder.stack_depths.push(self.stack.now);
        }
        self.stack.change(pushed - popped);
        self.target.code.push(instruction);
        self.target.debug.spans.push(self.recorder.span());
    }

    /// Emits an instruction whose failure is to be blamed on a smaller piece of source than the step's.
    pub(super) fn emit_for(&mut self, span: Span, instruction: Instruction) {
        self.emit(instruction);
        self.target.debug.spans.pop();
        self.target.debug.spans.push(span);
    }

    /// Begins to apply a scheme to a piece of source.
    pub(super) fn begin(&mut self, span: Span) {
        self.recorder.begin(span, self.here(), false);
    }

    /// States which equation the current step uses.
    pub(super) fn by(&mut self, equation: &'static Equation) {
        if let Some(step) = self.recorder.current() {
            step.equation = equation;
        }
    }

    /// States a value that goes into the equation.
    pub(super) fn given(&mut self, fact: fmt::Arguments) {
        if let Some(step) = self.recorder.current() {
            step.facts.push(fact.to_string());
        }
    }

    pub(super) fn end(&mut self) {
        self.recorder.end(self.here());
    }

    /// Marks the start of a line's code, for the listing's comments and the debugger's `step`.
    pub(super) fn stop_at(&mut self, span: Span) {
        let (address, stops) = (self.here(), &mut self.target.debug.statements);
        stops.pop_if(|(last, _)| *last == address);
        stops.push((address, span));
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.target.labels.push(LabelDefinition { name: String::new(), address: 0 });
        Label(self.target.labels.len() as u32 - 1)
    }

    /// `l:`
    pub(super) fn place(&mut self, label: Label) {
        self.target.labels[label.0 as usize].address = self.here();
    }

    pub(super) fn entry_of(&mut self, routine: RoutineId) -> Label {
        self.entries[routine.0].unwrap_or_else(|| {
            let label = self.new_label();
            self.target.labels[label.0 as usize].name = self.source.routines[routine.0].name.clone();
            *self.entries[routine.0].insert(label)
        })
    }

    pub(super) fn label_of(&mut self, label: LabelId) -> Label {
        self.labels[label.0].unwrap_or_else(|| {
            let fresh = self.new_label();
            *self.labels[label.0].insert(fresh)
        })
    }

    /// A routine's label is its name. The others are `l1`, `l2`, … in the order of the listing.
    pub(super) fn name_labels(&mut self) {
        let mut labels: Vec<&mut LabelDefinition> = self.target.labels.iter_mut().collect();
        labels.sort_by_key(|label| (label.name.is_empty(), label.address));
        let (mut taken, mut counts) = (FxHashSet::default(), FxHashMap::default());
        for label in labels {
            let stem = std::mem::take(&mut label.name);
            let count: &mut usize = counts.entry(stem.to_lowercase()).or_default();
            while label.name.is_empty() || !taken.insert(label.name.to_lowercase()) {
                *count += 1;
                label.name = match *count {
                    _ if stem.is_empty() => format!("l{count}"),
                    1 => stem.clone(),
                    _ => format!("{stem}_{count}"),
                };
            }
        }
    }
}
