//! code for a program and for a procedure declaration, and code_P.

use super::Generator;
use super::emitter::StackDepth;
use crate::pcode::Instruction::*;
use crate::pcode::debug::Role;
use crate::sema::typed::{DynamicArray, Routine, RoutineId};
use crate::source::Span;

impl Generator<'_> {
    /// `parent` is the position in the debug table of the routine that declares this one.
    pub(super) fn code_routine(&mut self, id: RoutineId, parent: Option<usize>) {
        let routine = &self.source.routines[id.0];
        let has_result = routine.variables.first().is_some_and(|first| {
            let first = &self.source.variables[first.0];
            first.role == Role::Result && !first.is_reference
        });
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
        let described = self.describe_routine(id, parent);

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

        (self.routine, self.stack) = (id, StackDepth::default());
        routine.body.iter().for_each(|statement| self.code(statement));
        self.stop_at(routine.end);
        self.emit_for(
            routine.end,
            if id == RoutineId::MAIN {
                Stp
            } else if has_result {
                Retf
            } else {
                Retp
            },
        );

        self.complete_sep(sep, routine);
        self.target.debug.routines[described].code.end = self.here();
        self.end();
    }

    /// Only now that the body is translated is k known.
    fn complete_sep(&mut self, sep: usize, routine: &Routine) {
        debug_assert_eq!(self.stack.now, 0, "the body of {} leaves operands behind", routine.name);
        let k = self.stack.greatest;
        self.target.code[sep] = Sep(k);
        for address in std::mem::take(&mut self.jumps_out[self.routine.0]) {
            if let Gto(_, waiting, _) = &mut self.target.code[address] {
                *waiting = k;
            }
        }
        if self.recorder.current().is_some() {
            let sum = self.frame_sum(routine);
            self.given(format_args!("nd = {}", routine.depth));
            self.given(format_args!("n = {sum} = {}", routine.frame_size));
            self.given(format_args!("k = {k}, the most cells that the body's operands take at once"));
        }
    }

    /// The arithmetic behind `ssp n`.
    fn frame_sum(&self, routine: &Routine) -> String {
        let mut sum = "5".to_owned();
        for (role, name) in [
            (Role::Result, "result address"),
            (Role::Parameter, "parameters"),
            (Role::Variable, "variables"),
            (Role::Temporary, "temporaries"),
        ] {
            let variables = routine.variables.iter().map(|id| &self.source.variables[id.0]);
            let variables = variables.filter(|variable| variable.role == role && variable.offset > 0);
            let cells: i64 = variables
                .map(|variable| if variable.is_reference { 1 } else { self.source.types[variable.ty].size })
                .sum();
            if cells > 0 {
                sum += &format!(" + {cells} ({name})");
            }
        }
        sum
    }

    /// code_P: puts the elements of a dynamic array above the static part of the frame.
    fn code_p(&mut self, array: &DynamicArray) {
        let (DynamicArray::Parameter(id) | DynamicArray::Local { descriptor: id, .. }) = array;
        let descriptor = &self.source.variables[id.0];
        let (ra, span): (i64, Span) = (descriptor.offset, descriptor.span);
        self.begin(span);
        self.given(format_args!("ρ({}) = ({ra}, {})", descriptor.name, self.source.routines[self.routine.0].depth));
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
