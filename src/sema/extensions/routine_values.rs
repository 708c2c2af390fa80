//! `@` and other liberties with pointers, and routines as the values of variables.

use std::rc::Rc;

use crate::pcode::Instruction;
use crate::sema::Analyzer;
use crate::sema::required::Invocation;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::sema::types::{Kind, Signature, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::{Dialect, tree};

impl Analyzer {
    pub(in crate::sema) fn address_of(&mut self, operand: &tree::Expression, span: Span) -> Expression {
        if let Some(Symbol::Routines(routines)) = self.resolve(operand) {
            let signature = Rc::clone(&self.routines[routines[0].0].signature);
            let ty = self.types.add(Kind::Routine { signature, is_formal: false });
            return self.routine_address(routines[0], ty, span);
        }
        let operand = self.operand(operand);
        match operand.kind {
            ExpressionKind::Variable(mut place) if !self.types.is_dynamic(place.ty) => {
                self.prepare_for_writing(&mut place);
                place.address().at(span)
            }
            _ if operand.is_error() => operand,
            _ => {
                self.report(self.not_a_variable(&operand, "have its address taken"));
                Expression::error(span)
            }
        }
    }

    /// Delphi writes `p.x` for `p^.x`.
    pub(in crate::sema) fn followed_implicitly(&mut self, prefix: Expression) -> Expression {
        let span = prefix.span;
        let is_delphi = !self.is_iso() && self.context.switches.mode_at(span) == Dialect::Delphi;
        if is_delphi && matches!(self.types.kind(prefix.ty), Kind::Pointer(Some(_))) {
            self.follow(prefix, span)
        } else {
            prefix
        }
    }

    /// A value for a procedural variable. Turbo Pascal writes a routine's name, and Free Pascal `@name`.
    pub(in crate::sema) fn routine_value(&mut self, value: &tree::Expression, ty: TypeId) -> Expression {
        let name = if let tree::ExpressionKind::AddressOf(name) = &value.kind { name } else { value };
        let Some(Symbol::Routines(routines)) = self.resolve(name) else { return self.expression(value) };
        let id = self.fitting_routine(&routines, ty);
        let actual = &self.routines[id.0].signature;
        match self.types.kind(ty) {
            Kind::Routine { signature, .. } if self.congruent(actual, signature) => {
                self.routine_address(id, ty, value.span)
            }
            _ if actual.result == Some(ty) => self.expression(value),
            _ => {
                self.report(self.with_heading(self.incongruent(actual, ty, value.span), actual));
                Expression::error(value.span)
            }
        }
    }

    fn routine_address(&mut self, id: RoutineId, ty: TypeId, span: Span) -> Expression {
        let routine = &self.routines[id.0];
        if routine.parent != Some(RoutineId::MAIN) || matches!(routine.definition, Definition::Standard(_)) {
            let error =
                Diagnostic::error("routine-not-global", format!("`{}` cannot be kept in a variable", routine.name))
                    .at(span, "only a routine that the main program declares can")
                    .help("move it out, or take it through a parameter such as `function f(x: real): real`");
            self.report(error);
        }
        self.note_use_of_routine(id);
        Expression::new(ExpressionKind::Routine(id), ty, span)
    }

    /// Copies a procedural variable into the two cells of a formal routine, so that the book's scheme can call it.
    pub(in crate::sema) fn as_formal(
        &mut self,
        value: Expression,
        signature: &Rc<Signature>,
        before: &mut Vec<Statement>,
    ) -> VariableId {
        let (ty, span) = (value.ty, value.span);
        let formal = self.types.add(Kind::Routine { signature: Rc::clone(signature), is_formal: true });
        let cells = self.temporary("callee", formal, span);
        let main_frame = Expression::nil(span);
        before.push(cells.clone().cell("code", 0, ty).set(value.through(Instruction::Chn)));
        before.push(cells.clone().cell("static link", 1, TypeId::POINTER).set(main_frame));
        cells.root().expect("a temporary is a variable")
    }

    pub(super) fn assigned(&mut self, call: &Invocation) -> Option<Expression> {
        let nil = Expression::nil(call.span);
        let value = self.value_argument(call, 0, "a pointer", |this, ty| this.is_same_reference(&nil, ty))?;
        Some(value.compared(Operator::NotEqual, nil))
    }
}
