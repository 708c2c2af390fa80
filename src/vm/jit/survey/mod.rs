//! What can be known of a program before any of it is compiled.
//!
//! The survey follows every path through the code. It finds the routines, and verifies what compiled code
//! takes for granted: that the operand stack has one depth at each instruction, and that calls and returns
//! pair up. A program that fails is not wrong, only unusual, and stays in the interpreter.

mod variables;
mod walk;

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::pcode::Program;
use crate::vm::decode::Op;
pub use variables::{Cell, LARGEST_PIECEWISE, Variables};

/// An index into [`Survey::routines`].
pub type RoutineId = usize;

pub const MAIN: RoutineId = 0;

#[derive(Clone, Debug, Default)]
pub struct Routine {
    pub entry: usize,
    /// The address of its last instruction. Inner routines may lie between.
    pub last: usize,
    /// How many instructions are its own.
    pub length: usize,
    /// The routine in which it is declared. Only the debug table tells.
    pub parent: Option<RoutineId>,
    pub parameter_cells: i64,
    pub frame_size: i64,
    /// The address and the operand of its `sep`.
    pub sep: Option<(usize, i64)>,
    /// The most cells that it puts on the operand stack, or reserves there.
    pub reach: i64,
    pub is_function: bool,
    /// Whether `movd` or `ald` puts arrays between its frame and its operands.
    pub has_dynamic_part: bool,
    pub makes_calls: bool,
    pub has_inner_routines: bool,
}

pub struct Survey {
    /// Whether a debug table vouches for the code: it is as our compiler made it, so nothing reaches a
    /// variable but through that variable's address. Results rely on this; the safety of the host never does.
    pub is_pascal: bool,
    pub routines: Vec<Routine>,
    pub variables: Variables,
    by_entry: FxHashMap<usize, RoutineId>,
    /// Each jump as target and source, in that order.
    jumps: Vec<(usize, usize)>,
    /// For each target of a jump, its routine and the depth of the operand stack there.
    targets: FxHashMap<usize, (RoutineId, i64)>,
}

/// The code from the target of a backward jump to the last such jump.
#[derive(Clone, Debug)]
pub struct Loop {
    pub routine: RoutineId,
    pub code: RangeInclusive<usize>,
    /// The depth of the operand stack at its head.
    pub depth: i64,
}

impl Survey {
    /// Nothing, if the program fails the verification.
    pub fn of(program: &Program, code: &[Op]) -> Option<Survey> {
        walk::survey(program, code)
    }

    pub fn routine_starting_at(&self, address: usize) -> Option<RoutineId> {
        self.by_entry.get(&address).copied()
    }

    pub fn loop_starting_at(&self, head: usize) -> Option<Loop> {
        let &(routine, depth) = self.targets.get(&head)?;
        let &(_, last) = self.jumps_into(head..=head).last().filter(|(_, source)| *source >= head)?;
        Some(Loop { routine, code: head..=last, depth })
    }

    /// The heads of the loops that start in a piece of code.
    pub fn loop_heads(&self, code: RangeInclusive<usize>) -> impl Iterator<Item = usize> {
        self.jumps_into(code).iter().filter(|(target, source)| target <= source).map(|(target, _)| *target)
    }

    /// Whether the head is the only way into a loop. With `goto` it need not be.
    pub fn has_one_entrance(&self, code: &RangeInclusive<usize>) -> bool {
        self.jumps_into(code.start() + 1..=*code.end()).iter().all(|(_, source)| code.contains(source))
    }

    pub fn is_jump_target(&self, address: usize) -> bool {
        self.targets.contains_key(&address)
    }

    fn jumps_into(&self, code: RangeInclusive<usize>) -> &[(usize, usize)] {
        let from = self.jumps.partition_point(|(target, _)| target < code.start());
        let rest = &self.jumps[from..];
        &rest[..rest.partition_point(|(target, _)| target <= code.end())]
    }

    /// The routine whose frame is `base(levels, MP)`.
    pub fn ancestor(&self, routine: RoutineId, levels: i64) -> Option<RoutineId> {
        (0..levels).try_fold(routine, |routine, _| self.routines[routine].parent)
    }
}

/// Where the jumps in the table of an `ixj` lead.
pub fn jump_table(code: &[Op], start: usize) -> impl Iterator<Item = usize> {
    code[start..].iter().map_while(|op| if let Op::Ujp(target) = op { Some(*target) } else { None })
}
