//! A routine's own arrays, with bounds that it computes when it is called.

use crate::pcode::debug::Role;
use crate::sema::Analyzer;
use crate::sema::construct::Extent;
use crate::sema::descriptors::BOUNDS;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::sema::types::{Bounds, Kind, TypeId};
use crate::syntax::tree::{self, Name, TypeKind};

impl Analyzer {
    /// Whether the type in a `var` part is an array with a bound that is not constant.
    pub(in crate::sema) fn has_run_time_bounds(&mut self, mut denoter: &tree::Type) -> bool {
        if self.is_iso() || self.current() == RoutineId::MAIN {
            return false;
        }
        while let TypeKind::Array { indexes, element, .. } = &denoter.kind {
            if indexes.iter().any(|index| self.is_run_time_range(index)) {
                return true;
            }
            denoter = element;
        }
        false
    }

    fn is_run_time_range(&mut self, index: &tree::Type) -> bool {
        let TypeKind::Subrange(low, high) = &index.kind else { return false };
        // This is only a trial: whatever is wrong will be reported when the type is analysed.
        let (reported, unknown) = (self.diagnostics.len(), self.unknown_names.clone());
        let bounds = [low, high].map(|bound| self.operand(bound));
        self.diagnostics.truncate(reported);
        self.unknown_names = unknown;
        bounds.iter().any(|bound| !bound.is_error() && self.evaluate(bound).is_none())
    }

    pub(in crate::sema) fn local_dynamic_arrays(&mut self, names: &[Name], mut denoter: &tree::Type) {
        let span = denoter.span;
        let mut dimensions = Vec::new();
        while self.has_run_time_bounds(denoter)
            && let TypeKind::Array { indexes, element, .. } = &denoter.kind
        {
            dimensions.extend(indexes.iter().map(|index| self.run_time_range(index)));
            denoter = element;
        }
        let mut ty = self.type_denoter(denoter);
        let element_size = self.types[ty].size;
        for &(index, _) in dimensions.iter().rev() {
            ty = self.structure(Kind::Dynamic { index, element: ty, is_packed: false, bounds: Bounds::Local }, span);
        }
        for name in names {
            let descriptor = self.local(&name.text, name.span, ty, Role::Variable);
            self.declare(name, Symbol::Variable(descriptor));
            let cell = |offset| self.place_of(descriptor, name.span).cell("bound", offset, TypeId::INTEGER);
            let values = dimensions.iter().flat_map(|(_, extent)| extent.clone().ends());
            let bounds = (BOUNDS..).zip(values).map(|(offset, value)| cell(offset).set(value)).collect();
            let rank = dimensions.len() as i64;
            self.current_mut().dynamic_arrays.push(DynamicArray::Local { descriptor, bounds, rank, element_size });
        }
    }

    /// The type of an index, and its two bounds as integers.
    fn run_time_range(&mut self, index: &tree::Type) -> (TypeId, Extent) {
        let TypeKind::Subrange(low, high) = &index.kind else {
            let ty = self.ordinal_type(index);
            return (self.types.host(ty), Extent::of(self.types.range(ty), index.span));
        };
        let low = self.ordinal(low);
        let ty = self.types.host(low.ty);
        let high = self.expression_of(high, ty);
        (ty, Extent { low: self.ordinal_number(low), high: self.ordinal_number(high) })
    }
}
