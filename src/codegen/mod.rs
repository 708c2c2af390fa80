//! The code-generation schemes of Wilhelm and Maurer: from the typed tree to P-code.
//!
//! | Scheme | Yields code that | File |
//! |---|---|---|
//! | code | runs a program, a procedure or a statement | `routines`, `statements` |
//! | code_P | completes a frame | `routines` |
//! | code_R | leaves a value on the stack | `values` |
//! | code_L, code_M, code_I, code_Ld, code_Id | leaves an address on the stack | `addresses` |
//! | code_A | passes an argument | `calls` |
//!
//! Each scheme has one arm for each equation. The arm states its equation, and then does what the
//! equation says. Nothing here can fail: analysis has decided everything.
//!
//! An application of a scheme is a *step*, which lies between `begin` and `end`. Within it `by` states the
//! equation, and `given` a value that goes into it. Both serve `--explain`; only `emit` and `place` make code.

/// `equation!(code_R "-e" = "code_R e; neg N")`
macro_rules! equation {
    ($scheme:ident $pattern:literal = $expansion:literal) => {
        &$crate::codegen::derivation::Equation { scheme: stringify!($scheme), pattern: $pattern, expansion: $expansion }
    };
}

mod addresses;
mod calls;
mod debug;
pub mod derivation;
mod emitter;
mod facts;
mod labels;
mod routines;
mod statements;
mod subjects;
mod values;

use crate::pcode::{self, Label};
use crate::sema::typed::{self, RoutineId};
use crate::sema::types::TypeId;
use crate::source::Checks;
use derivation::{Derivation, Recorder};

/// Adds the code and its debug table to `target`, which so far has only its settings and sources.
pub fn generate(source: &typed::Program, target: pcode::Program, explain: bool) -> (pcode::Program, Derivation) {
    let mut generator = Generator {
        source,
        target,
        recorder: Recorder::new(explain),
        routine: RoutineId::MAIN,
        declares_procedures: source.routines.iter().skip(1).any(|routine| !routine.is_library),
        stack: emitter::StackDepth::default(),
        entries: vec![None; source.routines.len()],
        labels: vec![None; source.label_owners.len()],
        jumps_out: vec![Vec::new(); source.routines.len()],
        described: debug::DescribedTypes::default(),
    };
    if generator.target.checks == Checks::All {
        generator.target.variant_parts = source.variant_parts.clone();
    }
    generator.code_routine(RoutineId::MAIN, None);
    generator.name_labels();
    generator.describe_types();
    (generator.target, generator.recorder.finish())
}

struct Generator<'a> {
    source: &'a typed::Program,
    target: pcode::Program,
    recorder: Recorder,
    /// The routine whose code is being generated.
    routine: RoutineId,
    /// Without procedures, addresses are absolute, as in the book's first chapters.
    declares_procedures: bool,
    stack: emitter::StackDepth,
    /// For each routine, its label, once it has one.
    entries: Vec<Option<Label>>,
    /// The same for each label of the typed tree.
    labels: Vec<Option<Label>>,
    /// For each routine, the `gto` instructions that wait for the operand of its `sep`.
    jumps_out: Vec<Vec<usize>>,
    described: debug::DescribedTypes,
}

impl Generator<'_> {
    /// The nesting depth of the code that is being generated.
    fn nd(&self) -> i64 {
        self.source.routines[self.routine.0].depth
    }

    /// nd − nd′: how many static links lead from the current frame to that of a routine.
    fn distance_to(&self, owner: RoutineId) -> i64 {
        self.nd() - self.source.routines[owner.0].depth
    }

    /// The T of the equations.
    fn letter(&self, ty: TypeId) -> pcode::Type {
        self.source.types.letter(ty)
    }
}
