//! `pack` and `unpack`, which become the loops that the standard defines them by.

use super::Invocation;
use crate::sema::Analyzer;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::Diagnostic;

impl Analyzer {
    /// Copies between all of a packed array z and the part of an array a that begins at index i.
    /// `positions` says which arguments are a, i and z; the packed array comes last in `pack`.
    pub(super) fn transfer(&mut self, call: &Invocation, positions: [usize; 3]) -> Option<Statement> {
        let (span, is_pack, mut statements) = (call.span, positions[2] == 2, Vec::new());
        let (a, index, element) = self.array_to_transfer(call, positions[0], false, !is_pack, &mut statements)?;
        let (z, z_index, z_element) = self.array_to_transfer(call, positions[2], true, is_pack, &mut statements)?;
        if !self.is_same_type(element, z_element) {
            let error = Diagnostic::error("element-types-differ", "the two arrays must have elements of the same type")
                .at(z.span, format!("its elements are `{}`", self.types.name(z_element)))
                .see(a.span, format!("its elements are `{}`", self.types.name(element)));
            self.violation(error, "6.6.5.4", "pack and unpack take arrays with the same component type");
            return None;
        }
        let first = self.expression_of(call.argument(positions[1]), self.types.host(index));
        let [low, high] = self.array_view(z.clone(), &mut statements).bounds.swap_remove(0);
        let shift = self.saved("first index", self.ordinal_number(first).minus(low.clone()), &mut statements);
        let j = self.temporary("index", TypeId::INTEGER, span);
        let k = self.with_ordinal_number(j.clone().value().plus(shift), self.types.host(index));
        let a_k = self.indexed(a.value(), vec![k], span);
        let z_j = self.indexed(z.value(), vec![j.clone().value().converted(self.types.host(z_index))], span);
        let (target, source) = if is_pack { (z_j, a_k) } else { (a_k, z_j) };
        let target = self.materialize(target);
        statements.push(self.counting_loop(j, [low, high], false, span, |this| this.assign(target, source, span)));
        Some(Statement::sequence(statements, span))
    }

    /// One of the two arrays, with its index type and its element type.
    fn array_to_transfer(
        &mut self,
        call: &Invocation,
        position: usize,
        wants_packed: bool,
        is_target: bool,
        before: &mut Vec<Statement>,
    ) -> Option<(Place, TypeId, TypeId)> {
        let operand = self.operand(call.argument(position));
        match *self.types.kind(operand.ty) {
            Kind::Array { index, element, is_packed } | Kind::Dynamic { index, element, is_packed, .. }
                if is_packed == wants_packed || !self.is_iso() =>
            {
                let is_dynamic = self.types.dimensions(operand.ty).0 > 0;
                let array = match operand.kind {
                    ExpressionKind::Variable(place) if !is_target => *place,
                    _ => self.changed(operand, "be packed or unpacked")?,
                };
                Some((if is_dynamic { array } else { self.fixed("array address", array, before) }, index, element))
            }
            _ => {
                let needed = if wants_packed { "a packed array" } else { "an array that is not packed" };
                self.wrong_argument(call, operand.ty, operand.span, needed)
            }
        }
    }
}
