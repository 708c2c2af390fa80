//! Open array parameters: `array of t`, and `array of const`.

use crate::pcode::StandardProcedure as Csp;
use crate::sema::Analyzer;
use crate::sema::arguments::Actual;
use crate::sema::construct::Extent;
use crate::sema::descriptors::ArrayView;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::sema::types::{Bounds, Kind, Parameter, TypeId};
use crate::syntax::tree::{self, TypeKind};

impl Analyzer {
    /// `array of t` in a parameter list.
    pub(in crate::sema) fn open_array_type(&mut self, denoter: &tree::Type) -> Option<TypeId> {
        let element = match &denoter.kind {
            TypeKind::ArrayOf(element) => self.type_denoter(element),
            TypeKind::ArrayOfConst => self.variant_record(),
            _ => return None,
        };
        let kind = Kind::Dynamic { index: TypeId::INTEGER, element, is_packed: false, bounds: Bounds::Open };
        Some(self.structure(kind, denoter.span))
    }

    /// The element type of `array of const`.
    pub(super) fn variant_record(&self) -> TypeId {
        if let Some(&Symbol::Type(ty)) = self.system_symbol("TVarRec") { ty } else { TypeId::ERROR }
    }

    /// An open array is a conformant array whose indexes start at 0.
    pub(in crate::sema) fn open_array_argument(
        &mut self,
        parameter: &Parameter,
        element: TypeId,
        actual: Actual,
    ) -> Argument {
        let operand = match actual {
            Actual::Written(tree::Expression { kind: tree::ExpressionKind::Set(members), span }) => {
                let ty = self.types.add(Kind::GrowableArray(element));
                self.array_literal(members, element, ty, *span)
            }
            other => self.analysed(other),
        };
        let span = operand.span;
        let mut before = Vec::new();
        let array = if parameter.is_variable() {
            self.passed_by_reference(parameter, operand)
        } else {
            Some(self.materialize(operand))
        };
        let mut view = match array {
            Some(array) if self.element_type(array.ty).is_some_and(|actual| self.is_same_type(actual, element)) => {
                self.array_view(array, &mut before)
            }
            // One variable passes for an array of one.
            Some(single) if self.is_same_type(single.ty, element) => {
                ArrayView { start: single.address(), bounds: vec![Extent::of(Range::integers(0, 0), span)], element }
            }
            Some(other) => {
                return Argument::Value(self.convert(other.value(), parameter.ty, Some(parameter.name.span)));
            }
            None => return Argument::error(span),
        };
        view.bounds = vec![Extent::from_zero(view.bounds[0].length(), span)];
        if self.types[element].holds_vector && parameter.mode == tree::Mode::Value {
            let operands = vec![view.start.clone(), view.size(&self.types, span)];
            view.start = Expression::standard(Csp::ShareAll, operands, TypeId::POINTER, span);
        }
        view.start = view.start.after(before);
        Argument::Descriptor(view.descriptor(&self.types, span), span)
    }
}
