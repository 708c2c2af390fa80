//! `for x in c`, which becomes a `for` loop over the positions in c.

use crate::pcode::Instruction;
use crate::sema::Analyzer;
use crate::sema::construct::Extent;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

/// How `for … in` goes through a collection.
struct Walk {
    positions: Extent,
    /// The element at the current position.
    element: Expression,
    /// Whether the position holds one.
    condition: Option<Expression>,
}

impl Analyzer {
    /// Counts through the positions of a string, an array, a set or an ordinal type.
    pub(in crate::sema) fn for_in_loop(
        &mut self,
        name: &Name,
        collection: &tree::Expression,
        body: &tree::Statement,
        span: Span,
    ) -> Statement {
        let header = Span::new(span.start, collection.span.end);
        let mut statements = Vec::new();
        let variable = self.control_variable(name);
        let position = self.temporary("position", TypeId::INTEGER, header);
        let walk = variable
            .as_ref()
            .and_then(|variable| self.walk(collection, variable.ty, position.clone().value(), &mut statements));
        self.leavable(span, |this| {
            let (Some(variable), Some(Walk { positions, element, condition })) = (variable, walk) else {
                // The heading has been reported, but the body may hold errors of its own.
                return this.statement(body);
            };
            statements.push(this.counting_loop(position, positions.ends(), Direction::Up, header, |this| {
                let take = this.assign(variable.clone(), element, header);
                let round = Statement::sequence(vec![take, this.controlled_body(&variable, header, body)], span);
                if let Some(condition) = condition { round.only_if(condition) } else { round }
            }));
            Statement::sequence(statements, span)
        })
    }

    fn walk(
        &mut self,
        collection: &tree::Expression,
        wanted: TypeId,
        position: Expression,
        before: &mut Vec<Statement>,
    ) -> Option<Walk> {
        let span = collection.span;
        let over = |range: Range, condition| Walk {
            positions: Extent::of(range, span),
            element: position.clone().converted(range.ty),
            condition,
        };
        let collection = match (self.resolve(collection), &collection.kind) {
            (Some(Symbol::Type(ty)), _) if self.types.is_ordinal(ty) => return Some(over(self.types.range(ty), None)),
            // For strings or reals, `[…]` can only be an array.
            (_, tree::ExpressionKind::Set(members)) if !self.types.is_ordinal(wanted) => {
                let ty = self.types.add(Kind::GrowableArray(wanted));
                self.array_literal(members, wanted, ty, span)
            }
            _ => self.expression(collection),
        };
        if let Some(range) = self.possible_members(collection.ty) {
            let set = self.saved("set", collection, before);
            let is_member = Expression::primitive(Instruction::Inn, vec![position.clone(), set], TypeId::BOOLEAN, span);
            return Some(over(range, Some(is_member)));
        }
        let collection = match collection.ty {
            TypeId::ERROR => return None,
            TypeId::EMPTY_SET => return Some(over(Range { low: 1, high: 0, ty: wanted }, None)),
            ty if self.types.host(ty) == TypeId::CHAR => self.as_string(collection),
            // The loop goes through the string as it is now, whatever the body does to it.
            ty if self.types.is_string(ty) => self.shared(collection),
            ty if self.element_type(ty).is_some() => collection,
            ty => {
                let message = "`for … in` needs a string, an array, a set or an ordinal type";
                let error = Diagnostic::error("not-a-collection", message);
                self.report(error.at(span, format!("this is {}", self.types.phrase(ty))));
                return None;
            }
        };
        let array = self.materialize(collection);
        let view = self.array_view(array, before);
        let start = self.saved("elements", view.start.clone(), before);
        let g = self.types[view.element].size;
        let address = Expression::primitive(Instruction::Ixa(g), vec![start, position], TypeId::POINTER, span);
        let element = Place::at(address, view.element).value();
        Some(Walk { positions: Extent::from_zero(view.count(span), span), element, condition: None })
    }
}
