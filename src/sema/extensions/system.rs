//! What the compiler and pascalc's own units do for each other.
//!
//! The compiler calls routines that `library/system.pas` has for its use, and a unit reaches the machine
//! by declaring a routine `external`.

use crate::pcode::{Instruction, StandardProcedure};
use crate::sema::Analyzer;
use crate::sema::arguments::Actual;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::source::Span;
use crate::syntax::tree::Name;

impl Analyzer {
    /// The meaning of a name of `system`, whatever the program has redeclared.
    pub(super) fn system_symbol(&self, name: &str) -> Option<&Symbol> {
        let in_system = self.linker.units.first().and_then(|system| self.scopes.find_among(&system.entries, name));
        // While `system` itself is being analysed, its names are simply in scope.
        let entry = in_system.or_else(|| self.scopes.find(name))?;
        Some(&self.scopes[entry].symbol)
    }

    /// A call of one of the routines that `system` has for the compiler's use.
    pub(super) fn call_system(&mut self, name: &str, arguments: Vec<Expression>, span: Span) -> Expression {
        match self.system_symbol(name) {
            Some(Symbol::Routines(routines)) => {
                self.call_routine(routines[0], arguments.into_iter().map(Actual::Analysed).collect(), span)
            }
            _ => unreachable!("library/system.pas lacks {name}"),
        }
    }

    /// The parser has refused `external` outside pascalc's own units.
    pub(in crate::sema) fn external(&mut self, id: RoutineId, name: &Name) {
        self.routines[id.0].definition =
            StandardProcedure::named(&name.text).map_or(Definition::Block, Definition::Standard);
    }

    /// The call of an external routine becomes one `csp`.
    pub(in crate::sema) fn as_standard_call(&self, procedure: StandardProcedure, call: Expression) -> Expression {
        let operands = match call.kind {
            ExpressionKind::Call(inner) => inner.arguments.into_iter().filter_map(|argument| match argument {
                Argument::Value(value) => Some(value),
                Argument::Reference(place) => Some(place.address()),
                _ => None,
            }),
            // The `rel` of `--checks all` stays around the call.
            ExpressionKind::Primitive(release, mut inner) => {
                return self.as_standard_call(procedure, inner.remove(0)).through(release);
            }
            _ => return call,
        };
        let keeps_failure = procedure.sets_ioresult() && !self.context.switches.io_checks_at(call.span);
        let instruction = if keeps_failure { Instruction::Csq } else { Instruction::Csp };
        Expression::primitive(instruction(procedure), operands.collect(), call.ty, call.span)
    }
}
