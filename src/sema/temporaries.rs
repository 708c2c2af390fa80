//! Temporaries: cells of the frame that hold a value while one statement runs.

use rustc_hash::FxHashMap;

use super::Analyzer;
use super::typed::*;
use super::types::TypeId;
use crate::pcode::debug::Role;
use crate::source::Span;

/// Those of one frame. A later statement takes over one that has the same purpose and type.
#[derive(Default)]
pub struct Temporaries {
    busy: Vec<(&'static str, VariableId)>,
    free: FxHashMap<(&'static str, TypeId), Vec<VariableId>>,
}

impl Analyzer {
    /// Cells that last until the end of the current statement. The purpose is their name in the debugger.
    pub(super) fn temporary(&mut self, purpose: &'static str, ty: TypeId, span: Span) -> Place {
        let free = self.frame().temporaries.free.get_mut(&(purpose, ty)).and_then(Vec::pop);
        let id = free.unwrap_or_else(|| self.local(purpose, span, ty, Role::Temporary));
        self.frame().temporaries.busy.push((purpose, id));
        self.place_of(id, span)
    }

    /// Analyses a statement, and then frees its temporaries for the next.
    pub(super) fn with_temporaries<T>(&mut self, analyse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.frame().temporaries.busy.len();
        let analysed = analyse(self);
        for (purpose, id) in self.frame().temporaries.busy.split_off(outer).into_iter().rev() {
            let ty = self.variables[id.0].ty;
            self.frame().temporaries.free.entry((purpose, ty)).or_default().push(id);
        }
        analysed
    }

    /// A value that can be used more than once. What must run first is added to `before`.
    pub(super) fn saved(
        &mut self,
        purpose: &'static str,
        value: Expression,
        before: &mut Vec<Statement>,
    ) -> Expression {
        if matches!(value.kind, ExpressionKind::Constant(_)) {
            return value;
        }
        let ty = if self.types.is_string(value.ty) { TypeId::STRING } else { value.ty };
        let temporary = self.temporary(purpose, ty, value.span);
        before.push(temporary.clone().set(value));
        temporary.value()
    }

    /// A place that stays the same however often it is used. A plain variable needs no temporary for that.
    pub(super) fn fixed(&mut self, purpose: &'static str, place: Place, before: &mut Vec<Statement>) -> Place {
        let is_plain = match &place.base {
            _ if !place.selectors.is_empty() => false,
            Base::Variable(..) => true,
            Base::At(address) => matches!(&address.kind, ExpressionKind::Primitive(_, operands) if operands.is_empty()),
        };
        if is_plain {
            return place;
        }
        let Place { ty, span, is_packed, is_read_only, .. } = place;
        let address = self.temporary(purpose, TypeId::POINTER, span);
        before.push(address.clone().set(place.address()));
        Place { is_packed, is_read_only, ..address.select(SelectorKind::Follow { is_checked: false }, ty, span) }
    }
}
