//! The result of a function as a variable, and results that do not fit in one cell.

use crate::pcode::debug::Role;
use crate::sema::Analyzer;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::Span;
use crate::syntax::Dialect;
use crate::syntax::tree::Name;

impl Analyzer {
    /// `Result`, unless the program gives that name a meaning of its own.
    pub(in crate::sema) fn result_alias(&self, name: &Name) -> Option<VariableId> {
        if self.is_iso() || !name.text.eq_ignore_ascii_case("result") {
            return None;
        }
        let function = self.frames.iter().rev().find(|frame| frame.result.is_some())?;
        let hides_outer_names = matches!(self.context.switches.mode_at(name.span), Dialect::ObjFpc | Dialect::Delphi);
        match self.scopes.meanings(&name.text).next() {
            Some((level, _)) if level >= function.scope_level || !hides_outer_names => None,
            _ => function.result,
        }
    }

    /// Whether a function's name with no arguments reads its result, as in Free Pascal, or calls it again.
    pub(in crate::sema) fn is_result_readable(&self, result: VariableId, span: Span) -> bool {
        let needs_arguments = !self.routines[self.variables[result.0].owner.0].signature.parameters.is_empty();
        !self.is_iso()
            && (needs_arguments || matches!(self.context.switches.mode_at(span), Dialect::Fpc | Dialect::ObjFpc))
    }

    /// The caller makes room for such a result, and passes its address before the arguments.
    pub(in crate::sema) fn is_returned_by_reference(&self, ty: TypeId) -> bool {
        matches!(self.types.kind(ty), Kind::Array { .. } | Kind::Record(_) | Kind::Set { .. })
    }

    fn short_string_result(&mut self) -> Option<VariableId> {
        self.frame()
            .result
            .filter(|result| matches!(self.types.kind(self.variables[result.0].ty), Kind::ShortString(_)))
    }

    /// A `string[n]` result is built in a variable, after the parameters.
    pub(in crate::sema) fn allocate_string_result(&mut self) {
        if let Some(result) = self.short_string_result() {
            self.variables[result.0].role = Role::Variable;
            self.allocate(result);
        }
    }

    /// At the end, a copy of that variable goes into the result cell.
    pub(in crate::sema) fn return_string(&mut self) {
        let Some(built) = self.short_string_result() else { return };
        let end = self.routines[self.current().0].end;
        let cell = self.new_variable("result", end, TypeId::STRING, Role::Result);
        let copy = self.place_of(cell, end).set(self.shared(self.place_of(built, end).value()));
        self.current_mut().variables.insert(0, cell);
        self.current_mut().body.push(copy);
    }
}
