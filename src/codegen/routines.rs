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
        self.applied_to(|this| match id {
            RoutineId::MAIN => Some(format!("program {}; …", routine.name).replace(" ;", ";")),
            _ => Some(this.target.debug.sources.excerpt(routine.heading, 80) + " …"),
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
        let body = self.here();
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

        self.complete_sep(sep, body, routine);
        self.target.debug.routines[described].code.end = self.here();
        self.end();
    }

    /// Only now that the body is translated is k known.
    fn complete_sep(&mut self, sep: usize, body: usize, routine: &Routine) {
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
            let sum = self.stack_sum(body, k);
            self.given(format_args!("k = {sum}"));
        }
    }

    /// The arithmetic behind `ssp n`.
    fn frame_sum(&self, routine: &Routine) -> String {
        let mut sum = "5 (header)".to_owned();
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

    /// The arithmetic behind `sep k`: what lies on the stack where the body first needs k cells.
    fn stack_sum(&self, body: usize, k: i64) -> String {
        /// With more operands than this, only their sum is given.
        const MOST_TERMS: usize = 10;
        let (depths, sources) = (&self.recorder.stack_depths, &self.target.debug.sources);
        let in_short = format!("{k}, the most cells that the body's operands take at once");
        let Some(peak) = (body + 1..depths.len()).find(|&address| depths[address] == k && k > 0) else {
            return in_short;
        };
        let (mut terms, mut operands) = (Vec::new(), Vec::new());
        let mut end = peak;
        // An operand's code starts where the stack was last lower than after it.
        while let Some(start) = (body..end).rfind(|&address| depths[address] < depths[end]) {
            terms.insert(0, (depths[end] - depths[start]).to_string());
            operands.insert(
                0,
                match (self.recorder.step_of(start..end), &self.target.code[start]) {
                    (Some(step), _) if step.equation.scheme.starts_with("code_L") => {
                        format!("the address of {}", step.quote(sources, 24))
                    }
                    (Some(step), _) => step.quote(sources, 24),
                    (None, Mst(_) | Mstf(..)) => "a frame's header".to_owned(),
                    (None, first) => format!("what began with {}", self.target.text(first)),
                },
            );
            end = start;
            if terms.len() > MOST_TERMS {
                return in_short;
            }
        }
        let sum = if terms.len() > 1 { format!("{} = {k}", terms.join(" + ")) } else { k.to_string() };
        let line = sources.line(self.target.debug.spans[peak - 1]).unwrap_or_default();
        format!("{sum}: the stack is deepest on line {line}, with {}", operands.join("; "))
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
