//! What every scheme needs: emitting instructions, and recording its steps.

use std::fmt;

use super::Generator;
use super::derivation::Equation;
use crate::pcode::Instruction;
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
        self.emit_for(self.recorder.span(), instruction);
    }

    /// Emits an instruction whose failure is to be blamed on a smaller piece of source than the step's.
    pub(super) fn emit_for(&mut self, span: Span, instruction: Instruction) {
        if self.recorder.keeps_steps() {
            self.recorder.stack_depths.push(self.stack.now);
        }
        let (popped, pushed) = instruction.stack_effect();
        self.stack.change(pushed - popped);
        self.target.code.push(instruction);
        self.target.debug.spans.push(span);
    }

    /// Begins to apply a scheme to a piece of source.
    pub(super) fn begin(&mut self, span: Span) {
        self.recorder.begin(span, self.here());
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
        let address = self.here();
        let stops = &mut self.target.debug.statements;
        // The statement before may have had no code.
        stops.pop_if(|(last, _)| *last == address);
        stops.push((address, span));
    }
}
