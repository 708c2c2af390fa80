//! Vectors, which are strings and growable arrays: their elements, and giving them a length.

use crate::pcode::{Instruction, StandardProcedure as Csp, Type};
use crate::sema::Analyzer;
use crate::sema::arguments::Actual;
use crate::sema::construct::Extent;
use crate::sema::descriptors::ArrayView;
use crate::sema::required::Invocation;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::Choice;

impl Analyzer {
    /// What indexing a value of the type gives.
    pub(in crate::sema) fn element_type(&self, ty: TypeId) -> Option<TypeId> {
        match *self.types.kind(ty) {
            Kind::Array { element, .. } | Kind::Dynamic { element, .. } | Kind::GrowableArray(element) => Some(element),
            Kind::String | Kind::ShortString(_) => Some(TypeId::CHAR),
            _ => None,
        }
    }

    /// An element of a string or of a growable array. Element 0 of a `string[n]` is its length.
    pub(in crate::sema) fn element(&mut self, vector: Place, index: Expression, span: Span) -> Place {
        let mut index = self.index(index, TypeId::INTEGER);
        match *self.types.kind(vector.ty) {
            Kind::ShortString(capacity) => {
                index.range = Range::integers(0, capacity);
                vector.select(SelectorKind::Index { indexes: vec![index], g: 1 }, TypeId::CHAR, span)
            }
            Kind::GrowableArray(element) => {
                index.range.low = 0;
                let g = self.types[element].size;
                let selector = SelectorKind::Element { index: Box::new(index), g, takes_own_copy: false };
                Place { is_read_only: false, ..vector.select(selector, element, span) }
            }
            _ => {
                index.range.low = 1;
                let selector = SelectorKind::Element { index: Box::new(index), g: 1, takes_own_copy: false };
                vector.select(selector, TypeId::CHAR, span)
            }
        }
    }

    pub(in crate::sema) fn vector_view(&mut self, vector: Place, before: &mut Vec<Statement>) -> ArrayView {
        let span = vector.span;
        let element = self.element_type(vector.ty).unwrap_or(TypeId::ERROR);
        let vector = self.saved("vector", vector.value(), before);
        let extent = Extent::from_zero(vector_length(vector.clone()), span);
        let start = Expression::primitive(Instruction::Inc(Type::Address, 1), vec![vector], TypeId::POINTER, span);
        ArrayView { start, bounds: vec![extent], element }
    }

    /// `[a, b, c]` as a new growable array.
    pub(in crate::sema) fn array_literal(
        &mut self,
        members: &[Choice],
        element: TypeId,
        ty: TypeId,
        span: Span,
    ) -> Expression {
        let array = self.temporary("array", ty, span);
        let mut statements = vec![
            array.clone().set(Expression::nil(span)),
            self.resize(array.clone(), Expression::integer(members.len() as i64, span), element),
        ];
        for (position, Choice { low, high }) in (0..).zip(members) {
            if let Some(high) = high {
                let error = Diagnostic::error("range-in-array", "the elements of an array cannot be given as a range");
                self.report(error.at(low.span.to(high.span), "list them one by one"));
            }
            let mut value = self.expression_for(low, element);
            if element == self.variant_record() && value.ty != element {
                let Some(Symbol::Routines(makers)) = self.system_symbol("VarRecOf").cloned() else { continue };
                value = self.call_one_of(&makers, vec![Actual::Analysed(value)], low.span);
            }
            let cells = self.element(array.clone(), Expression::integer(position, low.span), low.span);
            statements.push(self.assign(cells, value, low.span));
        }
        array.value().after(statements)
    }

    pub(super) fn resize(&self, vector: Place, length: Expression, element: TypeId) -> Statement {
        let span = vector.span;
        let g = Expression::integer(self.types[element].size, span);
        Statement::standard(Csp::SetLength, vec![vector.address(), length, g], span)
    }

    pub(super) fn set_length(&mut self, call: &Invocation) -> Option<Statement> {
        let is_vector =
            |this: &Self, ty| this.types.is_string(ty) || matches!(this.types.kind(ty), Kind::GrowableArray(_));
        let vector = self.changed_argument(call, 0, "a string or a growable array", is_vector);
        let lengths: Vec<_> = (1..call.arguments.len()).map(|position| self.integer_argument(call, position)).collect();
        let mut vector = vector?;
        let mut lengths: Vec<Expression> = lengths.into_iter().collect::<Option<_>>()?;
        let mut statements = Vec::new();
        if lengths.len() > 1 {
            vector = self.fixed("array address", vector, &mut statements);
            lengths = lengths.into_iter().map(|length| self.saved("length", length, &mut statements)).collect();
        }
        statements.push(self.set_lengths(call, vector, &lengths)?);
        Some(Statement::sequence(statements, call.span))
    }

    /// Sets the length of a vector, and then that of each of its elements if more lengths follow.
    fn set_lengths(&mut self, call: &Invocation, vector: Place, lengths: &[Expression]) -> Option<Statement> {
        let span = call.span;
        let (length, inner) = lengths.split_first()?;
        let resize = match *self.types.kind(vector.ty) {
            Kind::ShortString(capacity) => {
                let length =
                    self.call_system("Clamped", vec![length.clone(), Expression::integer(capacity, span)], span);
                vector.clone().cell("length", 0, TypeId::INTEGER).set(length)
            }
            Kind::String => self.resize(vector.clone(), length.clone(), TypeId::CHAR),
            Kind::GrowableArray(element) => self.resize(vector.clone(), length.clone(), element),
            _ => return self.wrong_argument(call, vector.ty, length.span, "a growable array for each length"),
        };
        if inner.is_empty() {
            return Some(resize);
        }
        let position = self.temporary("position", TypeId::INTEGER, span);
        let row = self.element(vector, position.clone().value(), span);
        let rows = self.set_lengths(call, row, inner)?;
        let limits = Extent::from_zero(length.clone(), span).ends();
        let each_row = self.counting_loop(position, limits, Direction::Up, span, |_| rows);
        Some(Statement::sequence(vec![resize, each_row], span))
    }
}

/// The first cell of a vector holds its length.
pub fn vector_length(vector: Expression) -> Expression {
    Place::at(vector, TypeId::INTEGER).value().converted(TypeId::INTEGER)
}
