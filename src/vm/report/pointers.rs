//! The words for a pointer that leads nowhere.

use super::Report;
use crate::pcode::{Instruction, Type};
use crate::source::Diagnostic;

impl Report<'_, '_> {
    pub(super) fn nil_pointer(&self) -> Diagnostic {
        let message = format!("the pointer{} is nil, so it points at nothing", self.pointer());
        self.labelled_error("nil-pointer", message, "nil is followed here")
            .help("give it a variable with `new`, or test it with `<> nil` first")
    }

    pub(super) fn not_allocated(&self, address: i64) -> Diagnostic {
        if !(self.machine.heap.lowest..self.machine.heap.top).contains(&address) {
            return self.error("not-allocated", "`dispose` was given a pointer that did not come from `new`");
        }
        self.labelled_error("disposed-twice", "this variable has been disposed already", "disposed a second time here")
            .help("when two pointers lead to one variable, dispose only one of them")
    }

    pub(super) fn wrong_size(&self, size: i64) -> Diagnostic {
        self.error("wrong-size", format!("the variable was made with {size} cells, and is disposed with another size"))
    }

    /// The pointer that is used or followed here, to stand after "the pointer".
    pub(super) fn pointer(&self) -> String {
        let Some(access) = self.variable() else { return String::new() };
        let name = if self.is_following() { access.strip_suffix('^').unwrap_or(&access) } else { &access };
        format!(" `{name}`")
    }

    /// Whether a pointer is being checked, or loaded to be checked, in order to be followed.
    pub(super) fn is_following(&self) -> bool {
        let mut next_two = self.machine.program.code.iter().skip(self.machine.pc).take(2);
        next_two.any(|instruction| *instruction == Instruction::Chn)
    }

    /// Whether the `chn` that failed guards a procedure variable.
    pub(super) fn is_nil_procedure(&self) -> bool {
        use Instruction::*;
        let load = self.machine.program.code.get(self.machine.pc.wrapping_sub(1));
        matches!(load, Some(Ind(Type::Procedure) | Lod(Type::Procedure, ..) | Ldo(Type::Procedure, _)))
    }
}
