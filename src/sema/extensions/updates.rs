//! Changing a variable in place: `+=` and its kin, `inc`, `dec`, `include` and `exclude`.

use crate::pcode::Instruction;
use crate::sema::Analyzer;
use crate::sema::places::Intent;
use crate::sema::required::Invocation;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::Span;
use crate::syntax::tree::{self, BinaryOperator};

impl Analyzer {
    /// `x += e`
    pub(in crate::sema) fn update(
        &mut self,
        target: &tree::Expression,
        operator: BinaryOperator,
        value: &tree::Expression,
        span: Span,
    ) -> Statement {
        let target = self.whole(target, Intent::Assign);
        let value = self.expression(value);
        let target = self.read(target);
        match self.changed(target, "be assigned to") {
            Some(place) => self.replace(place, span, |this, old| this.operation(operator, old, value, span)),
            None => Statement::nothing(span),
        }
    }

    /// Gives a variable a value that is made from its old one, and finds the variable only once.
    pub(super) fn replace(
        &mut self,
        place: Place,
        span: Span,
        new: impl FnOnce(&mut Self, Expression) -> Expression,
    ) -> Statement {
        let mut statements = Vec::new();
        let place = if is_repeatable(&place) { place } else { self.fixed("variable address", place, &mut statements) };
        let value = new(self, place.clone().value());
        statements.push(self.assign(place, value, span));
        Statement::sequence(statements, span)
    }

    /// `inc` and `dec`.
    pub(super) fn step_by(&mut self, call: &Invocation, operator: Operator) -> Option<Statement> {
        let operand = self.expression(call.argument(0));
        let amount = self.integer_argument_or(call, 1, 1)?;
        let operand =
            self.demand(call, operand, "a variable of an ordinal type", |this, ty| this.types.is_ordinal(ty))?;
        let place = self.changed(operand, &format!("be changed by `{}`", call.name))?;
        let host = self.types.host(place.ty);
        Some(self.replace(place, call.span, |this, old| {
            let number = Expression::binary(operator, this.ordinal_number(old), amount, TypeId::INTEGER, call.span);
            this.with_ordinal_number(number, host)
        }))
    }

    /// `include` and `exclude`.
    pub(super) fn change_set(&mut self, call: &Invocation, instruction: Instruction) -> Option<Statement> {
        let set = self.changed_argument(call, 0, "a set", |this, ty| this.possible_members(ty).is_some())?;
        let Kind::Set { element: Some(element), .. } = *self.types.kind(set.ty) else { return None };
        let (ty, span) = (set.ty, call.span);
        let member = self.expression_of(call.argument(1), element);
        let single = Expression::primitive(Instruction::Sgs, vec![self.ordinal_number(member)], ty, span);
        Some(self.replace(set, span, |_, old| Expression::primitive(instruction, vec![old, single], ty, span)))
    }
}

/// Whether finding the place twice is sure to give the same, with no effect.
fn is_repeatable(place: &Place) -> bool {
    let is_simple = |index: &Index| match &index.value.kind {
        ExpressionKind::Variable(place) => place.entire().is_some(),
        kind => matches!(kind, ExpressionKind::Constant(_)),
    };
    place.root().is_some()
        && place.selectors.iter().all(|selector| match &selector.kind {
            SelectorKind::Index { indexes, .. } | SelectorKind::DynamicIndex { indexes, .. } => {
                indexes.iter().all(is_simple)
            }
            SelectorKind::Element { index, .. } => is_simple(index),
            SelectorKind::Field { .. } | SelectorKind::Follow { .. } => true,
            SelectorKind::Apply(_) => false,
        })
}
