//! Growable arrays and open array parameters, and asking any array for its bounds.

use crate::pcode::{Instruction, StandardProcedure as Csp, Type};
use crate::sema::Analyzer;
use crate::sema::arguments::Actual;
use crate::sema::descriptors::{ArrayView, length};
use crate::sema::required::Invocation;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::sema::types::{Bounds, Kind, Parameter, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Choice, TypeKind};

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
                index.range = Range { low: 0, high: capacity, ty: TypeId::INTEGER };
                vector.select(SelectorKind::Index { indexes: vec![index], g: 1 }, TypeId::CHAR, span)
            }
            Kind::GrowableArray(element) => {
                index.range.low = 0;
                let selector = SelectorKind::Element {
                    index: Box::new(index),
                    g: self.types[element].size,
                    takes_own_copy: false,
                };
                Place { is_read_only: false, ..vector.select(selector, element, span) }
            }
            _ => {
                index.range.low = 1;
                vector.select(
                    SelectorKind::Element { index: Box::new(index), g: 1, takes_own_copy: false },
                    TypeId::CHAR,
                    span,
                )
            }
        }
    }

    pub(in crate::sema) fn vector_view(&mut self, vector: Place, before: &mut Vec<Statement>) -> ArrayView {
        let (span, element) = (vector.span, self.element_type(vector.ty).unwrap_or(TypeId::ERROR));
        let vector = self.saved("vector", vector.value(), before);
        let last = vector_length(vector.clone()).minus(Expression::integer(1, span));
        let start = Expression::primitive(Instruction::Inc(Type::Address, 1), vec![vector], TypeId::POINTER, span);
        ArrayView { start, bounds: vec![[Expression::integer(0, span), last]], element }
    }

    /// `array of t` in a parameter list.
    pub(in crate::sema) fn open_array_type(&mut self, denoter: &tree::Type) -> Option<TypeId> {
        let element = match &denoter.kind {
            TypeKind::ArrayOf(element) => self.type_denoter(element),
            TypeKind::ArrayOfConst => self.variant_record(),
            _ => return None,
        };
        Some(self.structure(
            Kind::Dynamic { index: TypeId::INTEGER, element, is_packed: false, bounds: Bounds::Open },
            denoter.span,
        ))
    }

    /// The element type of `array of const`.
    fn variant_record(&self) -> TypeId {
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
        let (span, mut before) = (operand.span, Vec::new());
        let array = if parameter.is_variable() {
            self.passed_by_reference(parameter, operand)
        } else {
            Some(self.materialize(operand))
        };
        let mut view = match array {
            Some(array) if self.element_type(array.ty).is_some_and(|actual| self.is_same_type(actual, element)) => {
                self.array_view(array, &mut before)
            }
            Some(single) if self.is_same_type(single.ty, element) => ArrayView {
                start: single.address(),
                bounds: vec![[0, 0].map(|bound| Expression::integer(bound, span))],
                element,
            },
            Some(other) => {
                return Argument::Value(self.convert(other.value(), parameter.ty, Some(parameter.name.span)));
            }
            None => return Argument::Value(Expression::error(span)),
        };
        view.bounds = vec![[Expression::integer(0, span), length(&view.bounds[0]).minus(Expression::integer(1, span))]];
        if self.types[element].holds_vector && parameter.mode == tree::Mode::Value {
            view.start = Expression::standard(
                Csp::ShareAll,
                vec![view.start.clone(), view.size(&self.types, span)],
                TypeId::POINTER,
                span,
            );
        }
        view.start = view.start.after(before);
        Argument::Descriptor(view.descriptor(&self.types, span), span)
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
            array.clone().set(Expression::constant(Value::Nil, TypeId::POINTER, span)),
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
        Statement::standard(
            Csp::SetLength,
            vec![vector.address(), length, Expression::integer(self.types[element].size, span)],
            span,
        )
    }

    pub(super) fn set_length(&mut self, call: &Invocation) -> Option<Statement> {
        let is_vector =
            |this: &Self, ty| this.types.is_string(ty) || matches!(this.types.kind(ty), Kind::GrowableArray(_));
        let vector = self.changed_argument(call, 0, "a string or a growable array", is_vector);
        let lengths: Vec<_> = (1..call.arguments.len()).map(|position| self.integer_argument(call, position)).collect();
        let (mut vector, mut lengths, mut statements) =
            (vector?, lengths.into_iter().collect::<Option<Vec<_>>>()?, Vec::new());
        if lengths.len() > 1 {
            vector = self.fixed("array address", vector, &mut statements);
            lengths = lengths.into_iter().map(|length| self.saved("length", length, &mut statements)).collect();
        }
        statements.push(self.set_lengths(call, vector, &lengths)?);
        Some(Statement::sequence(statements, call.span))
    }

    /// Sets the length of a vector, and then that of each of its elements if more lengths follow.
    fn set_lengths(&mut self, call: &Invocation, vector: Place, lengths: &[Expression]) -> Option<Statement> {
        let (span, (length, inner)) = (call.span, lengths.split_first()?);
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
        let limits = [Expression::integer(0, span), length.clone().minus(Expression::integer(1, span))];
        Some(Statement::sequence(vec![resize, self.counting_loop(position, limits, false, span, |_| rows)], span))
    }

    /// The argument of `sizeof`, `low` or `high`: a type, or an expression that is not evaluated.
    pub(super) fn type_or_operand(&mut self, argument: &tree::Expression) -> Option<(TypeId, Option<Expression>)> {
        let (ty, operand) = match self.resolve(argument) {
            Some(Symbol::Type(ty)) => (ty, None),
            _ => Some(self.operand(argument)).map(|operand| (operand.ty, Some(operand)))?,
        };
        (ty != TypeId::ERROR).then_some((ty, operand))
    }

    /// `low` is end 0, and `high` is end 1.
    pub(super) fn extreme(&mut self, call: &Invocation, end: usize) -> Option<Expression> {
        let (span, (ty, operand)) = (call.span, self.type_or_operand(call.argument(0))?);
        let known = |range: Range| Expression::constant(Value::Ordinal([range.low, range.high][end]), range.ty, span);
        Some(match (self.types.kind(ty).clone(), operand) {
            _ if self.types.is_ordinal(ty) => known(self.types.range(ty)),
            (Kind::Array { index, .. } | Kind::Set { element: Some(index), .. }, _) => known(self.types.range(index)),
            (Kind::ShortString(high), _) => known(Range { low: 0, high, ty: TypeId::INTEGER }),
            (Kind::Dynamic { index, .. }, Some(array)) => {
                let bound = self.dynamic_bounds(array.as_place()?).first()?[end].clone();
                bound.converted(self.types.host(index))
            }
            (Kind::String, _) if end == 0 => Expression::integer(1, span),
            (Kind::GrowableArray(_), _) if end == 0 => Expression::integer(0, span),
            (Kind::String, Some(string)) => vector_length(string),
            (Kind::GrowableArray(_), Some(array)) => vector_length(array).minus(Expression::integer(1, span)),
            _ => return self.wrong_argument(call, ty, call.argument(0).span, "an ordinal type, an array or a string"),
        })
    }

    pub(super) fn length(&mut self, call: &Invocation) -> Option<Expression> {
        let (span, operand) = (call.span, self.operand(call.argument(0)));
        Some(match *self.types.kind(operand.ty) {
            Kind::Char => Expression::integer(1, span),
            Kind::Array { index, .. } => Expression::integer(self.types.range(index).length(), span),
            Kind::Dynamic { .. } if let Some(array) = operand.as_place() => length(self.dynamic_bounds(array).first()?),
            Kind::String | Kind::ShortString(_) | Kind::GrowableArray(_) => match self.evaluate(&operand) {
                Some(Value::Text(text)) => Expression::integer(text.len() as i64, span),
                _ => vector_length(operand),
            },
            _ => return self.wrong_argument(call, operand.ty, operand.span, "a string or an array"),
        })
    }
}

/// The first cell of a vector holds its length.
fn vector_length(vector: Expression) -> Expression {
    Place::at(vector, TypeId::INTEGER).value().converted(TypeId::INTEGER)
}
