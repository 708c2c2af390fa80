//! `low`, `high` and `length`: asking a type, an array or a string how far it reaches.

use super::arrays::vector_length;
use crate::sema::Analyzer;
use crate::sema::construct::Extent;
use crate::sema::required::Invocation;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::syntax::tree;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Low,
    High,
}

impl End {
    fn of<T>(self, low: T, high: T) -> T {
        if self == End::Low { low } else { high }
    }
}

impl Analyzer {
    /// The argument of `sizeof`, `low` or `high`: a type, or an expression that is not evaluated.
    pub(super) fn type_or_operand(&mut self, argument: &tree::Expression) -> Option<(TypeId, Option<Expression>)> {
        let (ty, operand) = match self.resolve(argument) {
            Some(Symbol::Type(ty)) => (ty, None),
            _ => {
                let operand = self.operand(argument).without_parentheses();
                (operand.ty, Some(operand))
            }
        };
        (ty != TypeId::ERROR).then_some((ty, operand))
    }

    /// `low` and `high`.
    pub(super) fn extreme(&mut self, call: &Invocation, end: End) -> Option<Expression> {
        let span = call.span;
        let (ty, operand) = self.type_or_operand(call.argument(0))?;
        let known = |range: Range| Expression::constant(Value::Ordinal(end.of(range.low, range.high)), range.ty, span);
        Some(match (self.types.kind(ty).clone(), operand) {
            _ if self.types.is_ordinal(ty) => known(self.types.range(ty)),
            (Kind::Array { index, .. } | Kind::Set { element: Some(index), .. }, _) => known(self.types.range(index)),
            (Kind::ShortString(capacity), _) => known(Range::integers(0, capacity)),
            (Kind::Dynamic { index, .. }, Some(array))
                if let Some(Extent { low, high }) = self.first_extent(&array) =>
            {
                end.of(low, high).converted(self.types.host(index))
            }
            (Kind::String, _) if end == End::Low => Expression::integer(1, span),
            (Kind::GrowableArray(_), _) if end == End::Low => Expression::integer(0, span),
            (Kind::String, Some(string)) => vector_length(string),
            (Kind::GrowableArray(_), Some(array)) => vector_length(array).minus_one(span),
            _ => return self.wrong_argument(call, ty, call.argument(0).span, "an ordinal type, an array or a string"),
        })
    }

    fn first_extent(&self, dynamic_array: &Expression) -> Option<Extent> {
        self.dynamic_bounds(dynamic_array.as_place()?).into_iter().next()
    }

    pub(super) fn length(&mut self, call: &Invocation) -> Option<Expression> {
        let span = call.span;
        let operand = self.operand(call.argument(0)).without_parentheses();
        Some(match *self.types.kind(self.types.host(operand.ty)) {
            Kind::Char => Expression::integer(1, span),
            Kind::Array { index, .. } => Expression::integer(self.types.range(index).length(), span),
            Kind::Dynamic { .. } if let Some(extent) = self.first_extent(&operand) => extent.length(),
            Kind::String | Kind::ShortString(_) | Kind::GrowableArray(_) => match self.evaluate(&operand) {
                Some(Value::Text(text)) => Expression::integer(text.len() as i64, span),
                _ => vector_length(operand),
            },
            _ => return self.wrong_argument(call, operand.ty, operand.span, "a string or an array"),
        })
    }
}
