//! Sets: their types, constructors and operators.

use super::Analyzer;
use super::typed::*;
use super::types::{Kind, TypeId};
use crate::pcode::{Instruction, Set};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, BinaryOperator, Choice};

/// The ordinal numbers that a set can hold.
const MEMBERS: Range = Range::integers(0, 255);

/// `low` or `low..high` in a set constructor, as integers.
type Member = (Expression, Option<Expression>);

impl Analyzer {
    pub(super) fn set_type(&mut self, is_packed: bool, denoter: &tree::Type) -> TypeId {
        let element = self.ordinal_type(denoter);
        if element == TypeId::ERROR {
            return element;
        }
        if !MEMBERS.covers(self.types.range(element)) {
            let error =
                Diagnostic::error("set-too-large", format!("there can be no set of `{}`", self.types.name(element)))
                    .at(denoter.span, "the members of a set lie in 0..255")
                    .help("use a smaller range, or an array of `boolean`");
            self.report(error);
            return TypeId::ERROR;
        }
        self.types.add(Kind::Set { element: Some(element), is_packed: Some(is_packed) })
    }

    pub(super) fn set_constructor(&mut self, choices: &[Choice], span: Span) -> Expression {
        let (members, element) = self.members(choices);
        self.set_of(members, element, span)
    }

    /// The members, and the type that the first of them sets for all.
    fn members(&mut self, choices: &[Choice]) -> (Vec<Member>, Option<TypeId>) {
        let mut element = None;
        let mut member = |value: &tree::Expression| {
            let value = self.ordinal(value);
            let ty = *element.get_or_insert(self.types.host(value.ty));
            let value = self.convert(value, ty, None);
            self.ordinal_number(value)
        };
        let members =
            choices.iter().map(|choice| (member(&choice.low), choice.high.as_ref().map(&mut member))).collect();
        (members, element)
    }

    /// The constant members make one `ldc s`, and the others are joined to it.
    fn set_of(&mut self, members: Vec<Member>, element: Option<TypeId>, span: Span) -> Expression {
        let ty = match element {
            None => TypeId::EMPTY_SET,
            Some(TypeId::ERROR) => return Expression::error(span),
            Some(_) => self.types.add(Kind::Set { element, is_packed: None }),
        };
        let (mut known, mut parts) = (Set::default(), Vec::new());
        for member in members {
            let (low, high) = &member;
            let span = low.span.to(high.as_ref().unwrap_or(low).span);
            match (self.constant_range(&member), member) {
                (Some(range), _) if MEMBERS.covers(range) || range.low > range.high => {
                    (range.low..=range.high).for_each(|value| known.insert(value as u8));
                }
                (_, (single, None)) => parts.push(Expression::primitive(Instruction::Sgs, vec![single], ty, span)),
                (_, (low, Some(high))) => {
                    parts.push(Expression::primitive(Instruction::Rgs, vec![low, high], ty, span))
                }
            }
        }
        if parts.is_empty() || known != Set::default() {
            parts.insert(0, Expression::constant(Value::Set(Box::new(known)), ty, span));
        }
        let union = Expression::join(parts, |a, b| Expression::primitive(Instruction::Uni, vec![a, b], ty, span));
        union.unwrap_or_else(|| Expression::error(span))
    }

    fn constant_range(&self, (low, high): &Member) -> Option<Range> {
        let (low, high) = (self.evaluate_ordinal(low)?, self.evaluate_ordinal(high.as_ref().unwrap_or(low))?);
        Some(Range::integers(low, high))
    }

    pub(super) fn membership(&mut self, value: Expression, set: &tree::Expression, span: Span) -> Expression {
        let value = self.require_ordinal(value);
        let set = match &set.kind {
            tree::ExpressionKind::Set(choices) => {
                let (members, element) = self.members(choices);
                let fits = |member| self.constant_range(member).is_some_and(|range| MEMBERS.covers(range));
                if element == Some(TypeId::INTEGER) && self.types.is_integer(value.ty) && !members.iter().all(fits) {
                    return self.membership_by_comparing(value, members, span);
                }
                self.set_of(members, element, set.span)
            }
            _ => self.expression(set),
        };
        let error = match *self.types.kind(set.ty) {
            _ if value.is_error() || set.is_error() => return Expression::error(span),
            Kind::Set { element, .. }
                if element.is_none_or(|element| self.types.host(element) == self.types.host(value.ty)) =>
            {
                let operands = vec![self.ordinal_number(value), set];
                return Expression::primitive(Instruction::Inn, operands, TypeId::BOOLEAN, span);
            }
            Kind::Set { .. } => Diagnostic::error("operand-types", "this value cannot be a member of this set")
                .see(value.span, self.types.phrase(value.ty)),
            _ => Diagnostic::error("operand-types", "`in` needs a set on its right")
                .help("write a set in brackets: `[1, 2, 3]`"),
        };
        let error = error.at(set.span, self.types.phrase(set.ty));
        self.reject(error, "6.7.2.5", "`in` takes an ordinal value and a set of its type").at(span)
    }

    /// `year in [1990..2000]` needs no set, so its members may be of any size.
    fn membership_by_comparing(&mut self, value: Expression, members: Vec<Member>, span: Span) -> Expression {
        let mut before = Vec::new();
        let value = self.saved("member", value, &mut before);
        let both = |operator, a, b| Expression::binary(operator, a, b, TypeId::BOOLEAN, span);
        let tests = members.into_iter().map(|member| match member {
            (single, None) => value.clone().compared(Operator::Equal, single),
            (low, Some(high)) => {
                let is_above = value.clone().compared(Operator::GreaterOrEqual, low);
                both(Operator::And, is_above, value.clone().compared(Operator::LessOrEqual, high))
            }
        });
        let any = Expression::join(tests.collect(), |a, b| both(Operator::Or, a, b));
        any.unwrap_or_else(|| Expression::error(span)).after(before)
    }

    /// What two sets that go together have in common: the host of their members, and their packing.
    pub(super) fn common_set_type(&self, left: TypeId, right: TypeId) -> Option<Kind> {
        let (&Kind::Set { element: a, is_packed: p }, &Kind::Set { element: b, is_packed: q }) =
            (self.types.kind(left), self.types.kind(right))
        else {
            return None;
        };
        let [a, b] = [a, b].map(|element| element.map(|element| self.types.host(element)));
        let members_agree = a.is_none() || b.is_none() || a == b;
        let packings_agree = p.is_none() || q.is_none() || p == q || !self.is_iso();
        (members_agree && packings_agree).then_some(Kind::Set { element: a.or(b), is_packed: p.or(q) })
    }

    pub(super) fn set_operation(
        &mut self,
        operator: BinaryOperator,
        left: Expression,
        right: Expression,
        span: Span,
    ) -> Option<Expression> {
        let instruction = match operator {
            BinaryOperator::Add => Instruction::Uni,
            BinaryOperator::Subtract => Instruction::Dif,
            BinaryOperator::Multiply => Instruction::Int,
            _ => return None,
        };
        let common = self.common_set_type(left.ty, right.ty)?;
        // Only a union can have members that the left set cannot.
        let ty = if left.ty == right.ty || instruction != Instruction::Uni { left.ty } else { self.types.add(common) };
        Some(Expression::primitive(instruction, vec![left, right], ty, span))
    }

    /// The members that a set of this type may have.
    pub(super) fn possible_members(&self, set: TypeId) -> Option<Range> {
        let &Kind::Set { element: Some(element), .. } = self.types.kind(set) else { return None };
        let range = self.types.range(element);
        Some(Range { low: range.low.max(MEMBERS.low), high: range.high.min(MEMBERS.high), ..range })
    }
}
