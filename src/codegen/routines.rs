//! code for a program and for a procedure declaration, and code_P.

use super::Generator;
use super::emitter::StackDepth;
use crate::pcode::Instruction::*;
use crate::pcode::debug::Role;
use crate::sema::typed::{DynamicArray, Routine, RoutineId};

impl Generator<'_> {
    /// `parent` is the position in the debug table of the routine that declares this one.
    pub(super) fn code_routine(&mut self, id: RoutineId, parent: Option<usize>) {
        let routine = &self.source.routines[id.0];
        let has_result = self.has_result_cell(routine);
        let has_inner = !routine.inner.is_empty();
        self.begin(routine.heading.to(routine.end));
        self.by(match (id, has_result, has_inner) {
            (RoutineId::MAIN, _, false) => equation!(code "program p; vars; begin st end." = "ssp n; sep k; code st; stp"),
            (RoutineId::MAIN, _, true) => {
                equation!(code "program p; vars; procs; begin st end." = "ssp n; sep k; ujp l; code procs; l: code st; stp")
            }
            (_, false, false) => equation!(code "procedure p(specs); vars; begin st end" = "p: ssp n; code_P specs; code_P vars; sep k; code st; retp"),
            (_, true, false) => equation!(code "function f(specs): t; vars; begin st end" = "f: ssp n; code_P specs; code_P vars; sep k; code st; retf"),
            (_, false, true) => {
                equation!(code "procedure p(specs); vars; procs; begin st end" = "p: ssp n; code_P specs; code_P vars; sep k; ujp l; code procs; l: code st; retp")
            }
            (_, true, true) => {
                equation!(code "function f(specs): t; vars; procs; begin st end" = "f: ssp n; code_P specs; code_P vars; sep k; ujp l; code procs; l: code st; retf")
            }
        });
        self.applied_to(|this| Some(this.routine_subject(id)));
        let described = self.describe_routine(id, parent);
        if let Some(entry) = self.target.debug.routines[described].entry {
            self.place(entry);
        }

        self.routine = id;
        self.stop_at(routine.heading);
        self.emit_for(routine.heading, Ssp(routine.frame_size));
        routine.dynamic_arrays.iter().for_each(|array| self.code_p(array));
        let sep = self.here();
        self.emit_for(routine.heading, Sep(0));

        if has_inner {
            let l = self.new_label();
            self.emit_for(routine.heading, Ujp(l));
            routine.inner.iter().for_each(|&inner| self.code_routine(inner, Some(described)));
            self.place(l);
        }

        self.routine = id;
        self.stack = StackDepth::default();
        let body = self.here();
        routine.body.iter().for_each(|statement| self.code(statement));
        self.stop_at(routine.end);
        let last = match id {
            RoutineId::MAIN => Stp,
            _ if has_result => Retf,
            _ => Retp,
        };
        self.emit_for(routine.end, last);

        debug_assert_eq!(self.stack.now, 0, "the body of {} leaves operands behind", routine.name);
        self.complete_sep(sep);
        self.explain_frame(routine, body);
        self.target.debug.routines[described].code.end = self.here();
        self.end();
    }

    /// A function whose result is a structure has none: it is given the address to put that at.
    fn has_result_cell(&self, routine: &Routine) -> bool {
        let first = routine.variables.first().map(|first| &self.source.variables[first.0]);
        first.is_some_and(|first| first.role == Role::Result && !first.is_reference)
    }

    /// Only now that the body is translated is k known.
    fn complete_sep(&mut self, sep: usize) {
        let k = self.stack.greatest;
        self.target.code[sep] = Sep(k);
        for address in std::mem::take(&mut self.jumps_out[self.routine.0]) {
            if let Gto(_, waiting, _) = &mut self.target.code[address] {
                *waiting = k;
            }
        }
    }

    /// code_P: puts the elements of a dynamic array above the static part of the frame.
    fn code_p(&mut self, array: &DynamicArray) {
        let (DynamicArray::Parameter(id) | DynamicArray::Local { descriptor: id, .. }) = array;
        let descriptor = &self.source.variables[id.0];
        let (ra, nd) = (descriptor.offset, self.nd());
        self.begin(descriptor.span);
        self.given(format_args!("ρ({}) = ({ra}, {nd})", descriptor.name));
        match *array {
            DynamicArray::Parameter(_) => {
                self.by(equation!(code_P "value x: array [l₁..u₁; …; lₙ..uₙ] of t" = "movd ra"));
                self.emit(Movd(ra));
            }
            DynamicArray::Local { ref bounds, rank: n, element_size: g, .. } => {
                self.by(equation!(code_P "var x: array [l₁..u₁, …, lₙ..uₙ] of t" = "store l₁, u₁, …, lₙ, uₙ in the descriptor; ald ra n g"));
                self.given(format_args!("n = {n}; g = {g}"));
                bounds.iter().for_each(|bound| self.code(bound));
                self.emit(Ald(ra, n, g));
            }
        }
        self.end();
    }
}
