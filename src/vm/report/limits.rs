//! The words for a run that has reached a limit. Each names the flag that lifts it.

use super::{Report, span_at, thousands};
use crate::pcode::Instruction;
use crate::source::{Diagnostic, Span};

/// So many calls are hardly ever meant.
const SUSPICIOUS_DEPTH: u64 = 1000;

impl Report<'_, '_> {
    pub(super) fn step_limit(&self, steps: u64) -> Diagnostic {
        let debug = &self.machine.program.debug;
        let pc = self.chain.inner.first().map_or(self.machine.pc, |call| call.pc);
        // Which part of a statement had been reached is chance.
        let begun = &debug.statements[..debug.statements.partition_point(|&(address, _)| address <= pc)];
        let statement = begun.iter().rev().map(|&(_, span)| span).find(|span| span.contains(self.span));
        Diagnostic::error("step-limit", format!("the program is still running after {} steps", thousands(steps)))
            .at(statement.unwrap_or(self.span), "it was stopped here")
            .help("look for a loop whose condition never changes, or allow more with `--max-steps`")
    }

    pub(super) fn stack_overflow(&self) -> Diagnostic {
        let machine = self.machine;
        if machine.heap.top - machine.heap.np > machine.store.size() / 2 {
            return self.heap_overflow(0);
        }
        let error =
            |message: &str, label: &str| Diagnostic::error("stack-overflow", message).at(self.call_span(), label);
        let depth = self.chain.depth();
        if depth >= SUSPICIOUS_DEPTH {
            let message = format!("stack overflow at a depth of {} calls", thousands(depth));
            let advice = "check that the recursion has a case that ends it, and that each call comes nearer to it";
            self.name_limit(error(&message, "there is no room for this call"), advice)
        } else if let Some(&(Instruction::Ssp(cells) | Instruction::Ent(_, cells))) = self.instruction()
            && cells > machine.store.size()
        {
            let message = format!("store overflow: the variables need {}", size(cells));
            let advice = "every number, character and Boolean takes 8 bytes: declare smaller arrays";
            self.name_limit(error(&message, &self.largest_variable()), advice)
        } else if self.is_listing() {
            let advice = "look for a loop that pushes more than it pops";
            self.name_limit(error("store overflow: the stack has met the heap", ""), advice)
        } else {
            let advice = "declare smaller arrays, or pass large ones as `var` parameters";
            self.name_limit(error("stack overflow: there is no room for the variables", ""), advice)
        }
    }

    /// A routine that fails while it makes its frame is blamed on its call.
    fn call_span(&self) -> Span {
        let is_entering =
            matches!(self.instruction(), Some(Instruction::Ssp(_) | Instruction::Sep(_) | Instruction::Ent(..)));
        match self.chain.inner.get(1) {
            Some(caller) if is_entering && self.chain.library.is_none() => span_at(self.machine, caller.pc),
            _ => self.span,
        }
    }

    pub(super) fn heap_overflow(&self, cells: i64) -> Diagnostic {
        if cells > self.machine.store.size() / 2 {
            let error = self.error("out-of-memory", format!("out of memory: this needs {}", size(cells)));
            return self.name_limit(error, "every number, character and Boolean takes 8 bytes: ask for less");
        }
        let heap = size(self.machine.heap.top - self.machine.heap.np);
        let message = format!("out of memory: the heap has grown to {heap}");
        let error = self.labelled_error("out-of-memory", message, "there is no room for this");
        self.name_limit(error, "look for a loop that never stops taking memory, and `dispose` what is no longer needed")
    }

    fn largest_variable(&self) -> String {
        let debug = &self.machine.program.debug;
        let variables = debug.routine_at(self.machine.pc).into_iter().flat_map(|routine| &routine.variables);
        let sizes = variables
            .filter(|variable| !variable.is_reference)
            .map(|variable| (debug.ty(variable.ty).size, &variable.name));
        sizes.max().map(|(cells, name)| format!("`{name}` takes {}", size(cells))).unwrap_or_default()
    }

    fn name_limit(&self, diagnostic: Diagnostic, advice: &str) -> Diagnostic {
        let granted = self.machine.store.size();
        let allowed = (self.machine.host.limits.max_memory / 8) as i64;
        let limit = if granted < allowed {
            format!("the system granted {} of the {} that `--max-memory` allows", size(granted), size(allowed))
        } else {
            format!("the program may use {}; `--max-memory` allows more", size(allowed))
        };
        diagnostic.note(limit).help(advice)
    }
}

/// So many cells, in the largest unit that fits.
fn size(cells: i64) -> String {
    let bytes = cells as f64 * 8.0;
    let units =
        [(40, "TiB"), (30, "GiB"), (20, "MiB"), (10, "KiB")].map(|(power, name)| (bytes / 2f64.powi(power), name));
    let (count, unit) = units.into_iter().find(|&(count, _)| count >= 0.9995).unwrap_or((bytes, "bytes"));
    format!("{} {unit}", format!("{count:.1}").trim_end_matches(".0"))
}
