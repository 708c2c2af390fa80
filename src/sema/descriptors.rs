//! Arrays whose bounds are known only at run time: conformant parameters, open arrays and local arrays.
//!
//! Such an array with n dimensions has a descriptor of 3n + 2 cells in its frame:
//! the adjusted address, the size, the subtracted part, n pairs of bounds, and d₂ … dₙ.

use super::Analyzer;
use super::construct::Extent;
use super::typed::*;
use super::types::{Kind, TypeId, Types};
use crate::pcode::{Instruction, Type};
use crate::source::Span;

/// The offset in a descriptor of the first lower bound.
pub const BOUNDS: i64 = 3;

/// An array as a row of elements in the store.
pub struct ArrayView {
    /// The address of its first element.
    pub start: Expression,
    /// For each dimension, its bounds as integers.
    pub bounds: Vec<Extent>,
    pub element: TypeId,
}

impl ArrayView {
    /// How many elements it has.
    pub fn count(&self, span: Span) -> Expression {
        self.bounds.iter().map(Extent::length).reduce(Expression::times).unwrap_or(Expression::integer(1, span))
    }

    /// In cells.
    pub fn size(&self, types: &Types, span: Span) -> Expression {
        self.count(span).times(Expression::integer(types[self.element].size, span))
    }

    /// The cells of a descriptor for it.
    pub fn descriptor(self, types: &Types, span: Span) -> Vec<Expression> {
        // d = Σ lⱼ·d⁽ʲ⁾, by Horner's rule.
        let mut d = self.bounds[0].low.clone();
        for extent in &self.bounds[1..] {
            d = d.times(extent.length()).plus(extent.low.clone());
        }
        let subtracted = d.times(Expression::integer(types[self.element].size, span));
        let size = self.size(types, span);
        let adjusted = match subtracted.kind {
            ExpressionKind::Constant(Value::Ordinal(0)) => self.start,
            ExpressionKind::Constant(Value::Ordinal(gd)) => self.start.through(Instruction::Dec(Type::Address, gd)),
            _ => {
                Expression::primitive(Instruction::Ixa(-1), vec![self.start, subtracted.clone()], TypeId::POINTER, span)
            }
        };
        let mut cells = vec![adjusted, size, subtracted];
        cells.extend(self.bounds.iter().cloned().flat_map(Extent::ends));
        cells.extend(self.bounds[1..].iter().map(Extent::length));
        cells
    }
}

impl Analyzer {
    /// `a[i][j]` is `a[i, j]`: all indexes go through the one descriptor together.
    pub(super) fn dynamic_index(&self, mut array: Place, index: Index, span: Span) -> Place {
        let Kind::Dynamic { element, .. } = *self.types.kind(array.ty) else { return array };
        let mut indexes = match array.selectors.pop() {
            Some(Selector { kind: SelectorKind::DynamicIndex { indexes, .. }, .. }) => indexes,
            _ => Vec::new(),
        };
        indexes.push(index);
        let g = self.types[self.types.innermost(element)].size;
        array.select(SelectorKind::DynamicIndex { indexes, g }, element, span)
    }

    /// The bounds of the dimensions of a dynamic array that have no index yet.
    pub(super) fn dynamic_bounds(&self, array: &Place) -> Vec<Extent> {
        let Some(descriptor) = array.root() else { return Vec::new() };
        let rank = self.types.rank(self.variables[descriptor.0].ty);
        let indexed = rank - self.types.rank(array.ty);
        let cell = |name, offset| self.place_of(descriptor, array.span).cell(name, offset, TypeId::INTEGER).value();
        let extent =
            |j| Extent { low: cell("lower bound", BOUNDS + 2 * j), high: cell("upper bound", BOUNDS + 2 * j + 1) };
        (indexed..rank).map(extent).collect()
    }

    /// Any array, by the dimensions that a descriptor gives it, or else by its first.
    pub(super) fn array_view(&mut self, mut array: Place, before: &mut Vec<Statement>) -> ArrayView {
        let span = array.span;
        match *self.types.kind(array.ty) {
            Kind::Array { index, element, .. } => {
                ArrayView { start: array.address(), bounds: vec![Extent::of(self.types.range(index), span)], element }
            }
            Kind::Dynamic { .. } => {
                let bounds = self.dynamic_bounds(&array);
                let range = self.types.range(TypeId::INTEGER);
                // The first element is the one with the lowest indexes.
                for extent in &bounds {
                    let index = Index { value: extent.low.clone(), range, is_checked: false };
                    array = self.dynamic_index(array, index, span);
                }
                ArrayView { element: array.ty, start: array.address(), bounds }
            }
            _ => self.vector_view(array, before),
        }
    }
}
