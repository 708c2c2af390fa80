//! Conformant array parameters: the names of their bounds, and the arguments that fit them.

use super::Analyzer;
use super::arguments::Actual;
use super::construct::Extent;
use super::descriptors::BOUNDS;
use super::typed::*;
use super::types::{Bounds, Kind, Parameter, TypeId};
use crate::pcode::debug::{Role, Subject};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::Mode;

impl Analyzer {
    /// Declares the names of a conformant array's bounds, as other names for cells of its descriptor.
    pub(super) fn declare_bounds(&mut self, descriptor: VariableId) {
        let Variable { mut ty, offset, .. } = self.variables[descriptor.0];
        for (dimension, names) in (0..).zip(self.bound_names(ty).chunks(2)) {
            let &Kind::Dynamic { index, element, .. } = self.types.kind(ty) else { break };
            for (cell, name) in (offset + BOUNDS + 2 * dimension..).zip(names) {
                let id = self.new_variable(&name.text, name.span, index, Role::Temporary);
                self.variables[id.0].offset = cell;
                self.variables[id.0].is_read_only = true;
                self.declare_again(name, id);
            }
            ty = element;
        }
    }

    /// The value of a name, if it is that of a bound. A descriptor holds integers, whatever the index type.
    pub(super) fn bound(&self, id: VariableId, span: Span) -> Option<Expression> {
        let Variable { role: Role::Temporary, ty, .. } = self.variables[id.0] else { return None };
        let cell = Place { ty: TypeId::INTEGER, ..self.place_of(id, span) };
        Some(cell.value().converted(ty))
    }

    /// The parameters of one section share their bounds, so `section_type` remembers the first argument's type.
    pub(super) fn array_argument(
        &mut self,
        parameter: &Parameter,
        actual: Actual,
        section_type: &mut Option<TypeId>,
    ) -> Argument {
        if let Kind::Dynamic { bounds: Bounds::Open, element, .. } = *self.types.kind(parameter.ty) {
            return self.open_array_argument(parameter, element, actual);
        }
        let operand = self.analysed(actual);
        let span = operand.span;
        let is_constant = operand.as_text().is_some();
        let array = match operand.as_text() {
            _ if parameter.is_variable() => self.passed_by_reference(parameter, operand),
            Some(text) => {
                let index = self.types.add(Kind::Subrange(Range::integers(1, text.len() as i64)));
                let ty = self.types.add(Kind::Array { index, element: TypeId::CHAR, is_packed: true });
                Some(Place::at(self.characters(operand), ty))
            }
            None => Some(self.materialize(operand.without_parentheses())),
        };
        let Some(array) = array.filter(|array| array.ty != TypeId::ERROR) else {
            return Argument::error(span);
        };
        let earlier = *section_type.get_or_insert(array.ty);
        let is_like_earlier = self.is_same_type(earlier, array.ty)
            || is_constant && self.types[earlier].size == self.types[array.ty].size;
        let is_dynamic = self.types.is_dynamic(array.ty);
        let problem = match self.nonconformity(array.ty, parameter.ty) {
            None if !is_like_earlier => {
                Some("its type differs from that of the array before it, in the same section".to_owned())
            }
            None if is_dynamic && parameter.mode == Mode::Value && self.is_iso() => {
                Some("a conformant array can be passed on only to a `var` parameter".to_owned())
            }
            problem => problem,
        };
        if let Some(problem) = problem {
            let error =
                Diagnostic::error("array-does-not-conform", "this array does not fit the parameter").at(span, problem);
            let error = self.with_declaration(error, parameter.name.span);
            self.violation(error, "6.6.3.8", "an array argument conforms to the parameter's schema");
            return Argument::error(span);
        }
        self.conformant_descriptor(array, parameter.ty)
    }

    /// Why an array of one type cannot be passed for a conformant array, if it cannot.
    fn nonconformity(&self, mut actual: TypeId, mut formal: TypeId) -> Option<String> {
        while let &Kind::Dynamic { index: allowed, element: inner, is_packed: wants_packed, .. } =
            self.types.kind(formal)
        {
            let (&Kind::Array { index, element, is_packed } | &Kind::Dynamic { index, element, is_packed, .. }) =
                self.types.kind(actual)
            else {
                return Some(format!("{} stands where an array is needed", self.types.phrase(actual)));
            };
            let is_static = matches!(self.types.kind(actual), Kind::Array { .. });
            let fits = !is_static || self.types.capacity(allowed).covers(self.types.range(index));
            if allowed != TypeId::ERROR && (self.types.host(index) != self.types.host(allowed) || !fits) {
                let (index, allowed) = (self.types.name(index), self.types.name(allowed));
                return Some(format!("its index type `{index}` does not lie within `{allowed}`"));
            }
            if self.is_iso() && is_packed != wants_packed {
                return Some("only one of the two is packed".to_owned());
            }
            actual = element;
            formal = inner;
        }
        if self.is_same_type(actual, formal) {
            return None;
        }
        Some(format!("its elements are `{}`, not `{}`", self.types.name(actual), self.types.name(formal)))
    }

    fn conformant_descriptor(&mut self, array: Place, mut formal: TypeId) -> Argument {
        let span = array.span;
        // An array that has such a descriptor already passes a copy of it.
        if array.entire().is_some() && self.is_same_parameter_type(array.ty, formal) {
            return Argument::Copy(array.address(), self.types[formal].size);
        }
        let mut view = self.array_view(array, &mut Vec::new());
        while (view.bounds.len() as i64) < self.types.rank(formal)
            && let Kind::Array { index, element, .. } = *self.types.kind(view.element)
        {
            view.bounds.push(Extent::of(self.types.range(index), span));
            view.element = element;
        }
        let mut cells = view.descriptor(&self.types, span);
        // Each pair of bounds must lie within the index type that the parameter names.
        for pair in cells[BOUNDS as usize..].chunks_mut(2) {
            let Kind::Dynamic { index, element, .. } = *self.types.kind(formal) else { break };
            if !matches!(self.types.kind(index), Kind::Integer { .. }) {
                for bound in pair {
                    *bound = self.checked(bound.clone(), self.types.range(index), Subject::Index);
                }
            }
            formal = element;
        }
        Argument::Descriptor(cells, span)
    }
}
