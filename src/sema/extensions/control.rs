//! `break`, `continue` and `exit`, which become jumps to hidden labels.

use crate::sema::Analyzer;
use crate::sema::jumps::LoopExits;
use crate::sema::required::Invocation;
use crate::sema::typed::*;
use crate::source::Diagnostic;

impl Analyzer {
    /// `break` or `continue`: a jump to one of the innermost loop's labels.
    pub(super) fn leave_loop(
        &mut self,
        call: &Invocation,
        exit: fn(&mut LoopExits) -> &mut Option<LabelId>,
    ) -> Option<Statement> {
        let fresh = self.new_label(call.span);
        let Some(exits) = self.frame().exits.loops.last_mut() else {
            let error = Diagnostic::error("outside-loop", format!("`{}` stands outside any loop", call.name))
                .at(call.span, "there is no loop to leave")
                .help("`exit` leaves a routine; a branch of `case` ends by itself");
            self.report(error);
            return None;
        };
        let label = *exit(exits).get_or_insert(fresh);
        Some(Statement::goto(label, call.span))
    }

    pub(super) fn exit(&mut self, call: &Invocation) -> Option<Statement> {
        let mut statements = Vec::new();
        if let [argument] = call.arguments {
            let Some(result) = self.frame().result else {
                let error = Diagnostic::error("exit-with-value", "only a function can `exit` with a value");
                self.report(
                    error.at(argument.value.span, "remove this").help("`halt(n)` ends the program with a status"),
                );
                return None;
            };
            let value = self.expression_for(&argument.value, self.variables[result.0].ty);
            self.usages[result.0].is_set = true;
            statements.push(self.assign(self.place_of(result, call.span), value, call.span));
        }
        let fresh = self.new_label(call.span);
        let end = *self.frame().exits.routine.get_or_insert(fresh);
        statements.push(Statement::goto(end, call.span));
        Some(Statement::sequence(statements, call.span))
    }
}
