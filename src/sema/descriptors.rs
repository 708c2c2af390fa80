//! Arrays whose bounds are known only at run time: conformant parameters and local arrays.
//!
//! Such an array with n dimensions has a descriptor of 3n + 2 cells in its frame:
//! the adjusted address, the size, the subtracted part, n pairs of bounds, and d₂ … dₙ.

use super::Analyzer;
use super::arguments::Actual;
use super::scopes::Symbol;
use super::typed::*;
use super::types::{Bounds, Kind, Parameter, TypeId, Types};
use crate::pcode::Instruction;
use crate::pcode::debug::{Role, Subject};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Mode, Name, TypeKind};

/// The offset in a descriptor of the first lower bound.
const BOUNDS: i64 = 3;

/// An array as a row of elements in the store.
pub struct ArrayView {
    /// The address of its first element.
    pub start: Expression,
    /// For each dimension, the lowest and the highest index, as integers.
    pub bounds: Vec<[Expression; 2]>,
    pub element: TypeId,
}

impl ArrayView {
    /// In cells.
    pub fn size(&self, types: &Types, span: Span) -> Expression {
        let count = self.bounds.iter().map(length).reduce(Expression::times).unwrap_or(Expression::integer(1, span));
        count.times(Expression::integer(types[self.element].size, span))
    }

    /// The cells of a descriptor for it.
    pub fn descriptor(self, types: &Types, span: Span) -> Vec<Expression> {
        let d = self
            .bounds
            .iter()
            .skip(1)
            .fold(self.bounds[0][0].clone(), |d, bounds| d.times(length(bounds)).plus(bounds[0].clone()));
        let subtracted = d.times(Expression::integer(types[self.element].size, span));
        let (size, lengths) = (self.size(types, span), self.bounds.iter().skip(1).map(length).collect::<Vec<_>>());
        let adjusted = match subtracted.kind {
            ExpressionKind::Constant(Value::Ordinal(0)) => self.start,
            ExpressionKind::Constant(Value::Ordinal(gd)) => {
                self.start.through(Instruction::Dec(crate::pcode::Type::Address, gd))
            }
            _ => {
                Expression::primitive(Instruction::Ixa(-1), vec![self.start, subtracted.clone()], TypeId::POINTER, span)
            }
        };
        [adjusted, size, subtracted].into_iter().chain(self.bounds.into_iter().flatten()).chain(lengths).collect()
    }
}

pub fn length([low, high]: &[Expression; 2]) -> Expression {
    high.clone().minus(low.clone()).plus(Expression::integer(1, high.span))
}

impl Analyzer {
    /// Declares the names of a conformant array's bounds, as other names for cells of its descriptor.
    pub(super) fn declare_bounds(&mut self, descriptor: VariableId) {
        let Variable { mut ty, offset, .. } = self.variables[descriptor.0];
        for (dimension, names) in (0..).zip(self.bound_names(ty).chunks(2)) {
            let &Kind::Dynamic { index, element, .. } = self.types.kind(ty) else { break };
            for (cell, name) in (offset + BOUNDS + 2 * dimension..).zip(names) {
                let id = self.new_variable(&name.text, name.span, index, Role::Temporary);
                (self.variables[id.0].offset, self.variables[id.0].is_read_only) = (cell, true);
                self.declare_again(name, id);
            }
            ty = element;
        }
    }

    /// The value of a bound identifier. A descriptor holds integers, whatever the index type.
    pub(super) fn bound(&self, id: VariableId, span: Span) -> Option<Expression> {
        let variable = Some(&self.variables[id.0]).filter(|variable| variable.role == Role::Temporary)?;
        Some(Place { ty: TypeId::INTEGER, ..self.place_of(id, span) }.value().converted(variable.ty))
    }

    /// `a[i][j]` is `a[i, j]`: all indexes go through the one descriptor together.
    pub(super) fn dynamic_index(&self, mut array: Place, index: Index, span: Span) -> Place {
        let Kind::Dynamic { element, .. } = *self.types.kind(array.ty) else { return array };
        let mut indexes = match array.selectors.pop() {
            Some(Selector { kind: SelectorKind::DynamicIndex { indexes, .. }, .. }) => indexes,
            _ => Vec::new(),
        };
        indexes.push(index);
        let g = self.types[self.types.dimensions(element).1].size;
        array.select(SelectorKind::DynamicIndex { indexes, g }, element, span)
    }

    /// The bounds of the dimensions of a dynamic array that have no index yet.
    pub(super) fn dynamic_bounds(&self, array: &Place) -> Vec<[Expression; 2]> {
        let Some(descriptor) = array.root() else { return Vec::new() };
        let rank = self.types.dimensions(self.variables[descriptor.0].ty).0;
        let cell = |name, offset| self.place_of(descriptor, array.span).cell(name, offset, TypeId::INTEGER).value();
        let remaining = rank - self.types.dimensions(array.ty).0..rank;
        remaining.map(|j| [cell("lower bound", BOUNDS + 2 * j), cell("upper bound", BOUNDS + 2 * j + 1)]).collect()
    }

    /// Any array, by the dimensions that a descriptor gives it, or else by its first.
    pub(super) fn array_view(&mut self, mut array: Place, before: &mut Vec<Statement>) -> ArrayView {
        let span = array.span;
        match *self.types.kind(array.ty) {
            Kind::Array { index, element, .. } => {
                let Range { low, high, .. } = self.types.range(index);
                ArrayView {
                    start: array.address(),
                    bounds: vec![[low, high].map(|bound| Expression::integer(bound, span))],
                    element,
                }
            }
            Kind::Dynamic { .. } => {
                let bounds = self.dynamic_bounds(&array);
                for [low, _] in &bounds {
                    let index =
                        Index { value: low.clone(), range: self.types.range(TypeId::INTEGER), is_checked: false };
                    array = self.dynamic_index(array, index, span);
                }
                ArrayView { element: array.ty, start: array.address(), bounds }
            }
            _ => self.vector_view(array, before),
        }
    }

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
        let (span, is_constant) = (operand.span, operand.as_text().is_some());
        let array = match operand.as_text() {
            _ if parameter.is_variable() => self.passed_by_reference(parameter, operand),
            Some(text) => {
                let index =
                    self.types.add(Kind::Subrange(Range { low: 1, high: text.len() as i64, ty: TypeId::INTEGER }));
                let ty = self.types.add(Kind::Array { index, element: TypeId::CHAR, is_packed: true });
                Some(Place::at(self.characters(operand), ty))
            }
            None => Some(self.materialize(without_parentheses(operand))),
        };
        let Some(array) = array.filter(|array| array.ty != TypeId::ERROR) else {
            return Argument::Value(Expression::error(span));
        };
        let earlier = *section_type.get_or_insert(array.ty);
        let is_like_earlier = self.is_same_type(earlier, array.ty)
            || is_constant && self.types[earlier].size == self.types[array.ty].size;
        let is_dynamic = matches!(self.types.kind(array.ty), Kind::Dynamic { .. });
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
            return Argument::Value(self.reject(
                error,
                "6.6.3.8",
                "an array argument conforms to the parameter's schema",
            ));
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
                return Some(format!(
                    "its index type `{}` does not lie within `{}`",
                    self.types.name(index),
                    self.types.name(allowed)
                ));
            }
            if self.is_iso() && is_packed != wants_packed {
                return Some("only one of the two is packed".to_owned());
            }
            (actual, formal) = (element, inner);
        }
        let names = || format!("its elements are `{}`, not `{}`", self.types.name(actual), self.types.name(formal));
        (!self.is_same_type(actual, formal)).then(names)
    }

    fn conformant_descriptor(&mut self, array: Place, mut formal: TypeId) -> Argument {
        let (span, size, rank) = (array.span, self.types[formal].size, self.types.dimensions(formal).0);
        if array.entire().is_some() && self.is_same_parameter_type(array.ty, formal) {
            return Argument::Copy(array.address(), size);
        }
        let mut view = self.array_view(array, &mut Vec::new());
        while let (true, &Kind::Array { index, element, .. }) =
            ((view.bounds.len() as i64) < rank, self.types.kind(view.element))
        {
            let Range { low, high, .. } = self.types.range(index);
            view.bounds.push([low, high].map(|bound| Expression::integer(bound, span)));
            view.element = element;
        }
        let mut cells = view.descriptor(&self.types, span).into_iter();
        let mut checked: Vec<Expression> = cells.by_ref().take(BOUNDS as usize).collect();
        while let Kind::Dynamic { index, element, .. } = *self.types.kind(formal) {
            for bound in cells.by_ref().take(2) {
                let is_sure = matches!(self.types.kind(index), Kind::Integer { .. });
                checked.push(if is_sure {
                    bound
                } else {
                    self.checked(bound, self.types.range(index), Subject::Index)
                });
            }
            formal = element;
        }
        Argument::Descriptor(checked.into_iter().chain(cells).collect(), span)
    }

    /// Whether the type in a `var` part is an array with a bound that is not constant.
    pub(super) fn has_run_time_bounds(&mut self, mut denoter: &tree::Type) -> bool {
        while let (TypeKind::Array { indexes, element, .. }, false) =
            (&denoter.kind, self.is_iso() || self.frames.len() == 1)
        {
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

    pub(super) fn local_dynamic_arrays(&mut self, names: &[Name], mut denoter: &tree::Type) {
        let (span, mut dimensions) = (denoter.span, Vec::new());
        while let (TypeKind::Array { indexes, element, .. }, true) = (&denoter.kind, self.has_run_time_bounds(denoter))
        {
            dimensions.extend(indexes.iter().map(|index| self.run_time_range(index)));
            denoter = element;
        }
        let element = self.type_denoter(denoter);
        let ty = dimensions.iter().rev().fold(element, |element, &(index, _)| {
            self.structure(Kind::Dynamic { index, element, is_packed: false, bounds: Bounds::Local }, span)
        });
        for name in names {
            let descriptor = self.local(&name.text, name.span, ty, Role::Variable);
            self.declare(name, Symbol::Variable(descriptor));
            let values = dimensions.iter().flat_map(|(_, bounds)| bounds.clone());
            let bounds = (BOUNDS..).zip(values).map(|(offset, value)| {
                self.place_of(descriptor, name.span).cell("bound", offset, TypeId::INTEGER).set(value)
            });
            let (rank, element_size) = (dimensions.len() as i64, self.types[element].size);
            let array = DynamicArray::Local { descriptor, bounds: bounds.collect(), rank, element_size };
            let current = self.current();
            self.routines[current.0].dynamic_arrays.push(array);
        }
    }

    /// The type of an index, and its two bounds as integers.
    fn run_time_range(&mut self, index: &tree::Type) -> (TypeId, [Expression; 2]) {
        let TypeKind::Subrange(low, high) = &index.kind else {
            let ty = self.ordinal_type(index);
            let Range { low, high, ty } = self.types.range(ty);
            return (ty, [low, high].map(|bound| Expression::integer(bound, index.span)));
        };
        let low = self.ordinal(low);
        let ty = self.types.host(low.ty);
        let high = self.expression_of(high, ty);
        (ty, [low, high].map(|bound| self.ordinal_number(bound)))
    }
}

/// `(a)` is a value, but its elements are still those of `a`.
fn without_parentheses(operand: Expression) -> Expression {
    match operand.kind {
        ExpressionKind::Convert(inner) if inner.ty == operand.ty => without_parentheses(*inner),
        _ => operand,
    }
}
