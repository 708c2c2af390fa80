//! The words for what goes wrong in P-code written by hand, in the machine's own terms.

use super::Report;
use crate::pcode::{FRAME_HEADER, Instruction};
use crate::source::{Diagnostic, counted};
use crate::vm::machine::PMachine;
use crate::vm::observe::Cell;
use crate::vm::store::real;
use crate::vm::values::show_real;

impl Report<'_, '_> {
    pub(super) fn outside_store(&self, address: i64) -> Diagnostic {
        let (needed, _) = self.instruction().map_or((0, 0), Instruction::stack_effect);
        let held = self.machine.sp + 1;
        if needed > held {
            let needed = counted(needed as usize, "cell");
            self.error("stack-underflow", format!("this needs {needed} on the stack, which holds {held}"))
        } else if held + FRAME_HEADER > self.machine.store.size() {
            self.stack_overflow()
        } else {
            self.damage(self.error("outside-store", format!("the address {address} is outside the store")))
        }
    }

    pub(super) fn outside_code(&self, address: i64) -> Diagnostic {
        if address == self.machine.pc as i64 {
            return self.error("past-the-end", "the program ran past its last instruction").help("end it with `stp`");
        }
        self.damage(self.error("outside-code", format!("there is no instruction at address {address}")))
    }

    pub(super) fn broken_link(&self, frame: i64, link: i64) -> Diagnostic {
        let message = format!("a link of the frame at {frame} leads to {link}, where no earlier frame is");
        self.damage(self.error("broken-link", message))
    }

    /// A Pascal program gets so far only by writing where it should not.
    fn damage(&self, diagnostic: Diagnostic) -> Diagnostic {
        if self.is_listing() {
            return diagnostic;
        }
        diagnostic.help("an index out of range or a dangling pointer can cause this; `--checks all` finds where")
    }

    pub(super) fn machine_state(&self) -> String {
        const SHOWN: i64 = 6;
        let PMachine { sp, mp, ep, ref heap, ref store, .. } = *self.machine;
        let show = |address| match store.cell(address) {
            Cell::Real(x) => show_real(x),
            // Without a shadow, only its size gives a real away.
            Cell::Integer(bits) if (1e-30..1e30).contains(&real(bits).abs()) => show_real(real(bits)),
            _ => store.get(address).unwrap_or(0).to_string(),
        };
        let cells: Vec<String> = ((sp - SHOWN + 1).max(0)..=sp).map(show).collect();
        let stack = match sp {
            ..0 => "the stack is empty".to_owned(),
            0..SHOWN => format!("the stack, with its top on the right: {}", cells.join(" ")),
            _ => format!("the stack, with its top on the right: … {}", cells.join(" ")),
        };
        format!("SP = {sp}, MP = {mp}, EP = {ep}, NP = {}\n{stack}", heap.np)
    }
}
