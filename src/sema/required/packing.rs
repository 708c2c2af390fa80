//! `pack` and `unpack`, which become the loops that the standard defines them by.

use super::Invocation;
use crate::sema::Analyzer;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::Diagnostic;

/// `pack(a, i, z)` or `unpack(z, a, i)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Transfer {
    Pack,
    Unpack,
}

/// One of the two arrays of a call.
struct Side {
    position: usize,
    is_packed: bool,
    is_target: bool,
}

impl Analyzer {
    /// Copies between all of a packed array z and the part of an array a that begins at index i.
    pub(super) fn transfer(&mut self, call: &Invocation, transfer: Transfer) -> Option<Statement> {
        let span = call.span;
        let is_pack = transfer == Transfer::Pack;
        let [a_position, i_position, z_position] = if is_pack { [0, 1, 2] } else { [1, 2, 0] };
        let unpacked = Side { position: a_position, is_packed: false, is_target: !is_pack };
        let packed = Side { position: z_position, is_packed: true, is_target: is_pack };
        let mut statements = Vec::new();
        let (a, index, element) = self.array_to_transfer(call, unpacked, &mut statements)?;
        let (z, z_index, z_element) = self.array_to_transfer(call, packed, &mut statements)?;
        if !self.is_same_type(element, z_element) {
            let error = Diagnostic::error("element-types-differ", "the two arrays must have elements of the same type")
                .at(z.span, format!("its elements are `{}`", self.types.name(z_element)))
                .see(a.span, format!("its elements are `{}`", self.types.name(element)));
            self.violation(error, "6.6.5.4", "pack and unpack take arrays with the same component type");
            return None;
        }
        // for j := low to high do z[j] := a[j + (i - low)], or the other way round.
        let first = self.expression_of(call.argument(i_position), self.types.host(index));
        let [low, high] = self.array_view(z.clone(), &mut statements).bounds.swap_remove(0).ends();
        let shift = self.saved("first index", self.ordinal_number(first).minus(low.clone()), &mut statements);
        let j = self.temporary("index", TypeId::INTEGER, span);
        let k = self.with_ordinal_number(j.clone().value().plus(shift), self.types.host(index));
        let a_k = self.indexed(a.value(), vec![k], span);
        let z_j = self.indexed(z.value(), vec![j.clone().value().converted(self.types.host(z_index))], span);
        let (target, source) = if is_pack { (z_j, a_k) } else { (a_k, z_j) };
        let target = self.materialize(target);
        statements
            .push(self.counting_loop(j, [low, high], Direction::Up, span, |this| this.assign(target, source, span)));
        Some(Statement::sequence(statements, span))
    }

    /// One of the two arrays, with its index type and its element type.
    fn array_to_transfer(
        &mut self,
        call: &Invocation,
        side: Side,
        before: &mut Vec<Statement>,
    ) -> Option<(Place, TypeId, TypeId)> {
        let operand = self.operand(call.argument(side.position));
        match *self.types.kind(operand.ty) {
            Kind::Array { index, element, is_packed } | Kind::Dynamic { index, element, is_packed, .. }
                if is_packed == side.is_packed || !self.is_iso() =>
            {
                let is_dynamic = self.types.is_dynamic(operand.ty);
                let array = match operand.kind {
                    ExpressionKind::Variable(place) if !side.is_target => *place,
                    _ => self.changed(operand, "be packed or unpacked")?,
                };
                Some((if is_dynamic { array } else { self.fixed("array address", array, before) }, index, element))
            }
            _ => {
                let needed = if side.is_packed { "a packed array" } else { "an array that is not packed" };
                self.wrong_argument(call, operand.ty, operand.span, needed)
            }
        }
    }
}
