//! Statements: `break`, `continue`, `exit`, `for … in`, `case` on strings, and `+=` with its kin.

use crate::pcode::Instruction;
use crate::sema::Analyzer;
use crate::sema::jumps::LoopExits;
use crate::sema::places::Intent;
use crate::sema::required::Invocation;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, BinaryOperator, Choice, Name};

impl Analyzer {
    /// `break` or `continue`: a jump to one of the innermost loop's labels.
    pub(super) fn leave_loop(
        &mut self,
        call: &Invocation,
        exit: fn(&mut LoopExits) -> &mut Option<LabelId>,
    ) -> Option<Statement> {
        let fresh = self.new_label(call.span);
        let Some(exits) = self.frame().exits.loops.last_mut() else {
            let error = Diagnostic::error("outside-loop", format!("`{}` stands outside any loop", call.name))
                .at(call.span, "there is no loop to leave")
                .help("`exit` leaves a routine; a branch of `case` ends by itself");
            self.report(error);
            return None;
        };
        Some(Statement::new(StatementKind::Goto(*exit(exits).get_or_insert(fresh)), call.span))
    }

    pub(super) fn exit(&mut self, call: &Invocation) -> Option<Statement> {
        let mut statements = Vec::new();
        if let [argument] = call.arguments {
            let Some(result) = self.frame().result else {
                let error = Diagnostic::error("exit-with-value", "only a function can `exit` with a value");
                self.report(
                    error.at(argument.value.span, "remove this").help("`halt(n)` ends the program with a status"),
                );
                return None;
            };
            let value = self.expression_for(&argument.value, self.variables[result.0].ty);
            self.usages[result.0].is_set = true;
            statements.push(self.assign(self.place_of(result, call.span), value, call.span));
        }
        let fresh = self.new_label(call.span);
        statements
            .push(Statement::new(StatementKind::Goto(*self.frame().exits.routine.get_or_insert(fresh)), call.span));
        Some(Statement::sequence(statements, call.span))
    }

    /// `x += e`
    pub(in crate::sema) fn update(
        &mut self,
        target: &tree::Expression,
        operator: BinaryOperator,
        value: &tree::Expression,
        span: Span,
    ) -> Statement {
        let (target, value) = (self.whole(target, Intent::Assign), self.expression(value));
        let target = self.read(target);
        match self.changed(target, "be assigned to") {
            Some(place) => self.replace(place, span, |this, old| this.operation(operator, old, value, span)),
            None => Statement::nothing(span),
        }
    }

    /// Gives a variable a value that is made from its old one, and finds the variable only once.
    pub(super) fn replace(
        &mut self,
        place: Place,
        span: Span,
        new: impl FnOnce(&mut Self, Expression) -> Expression,
    ) -> Statement {
        let mut statements = Vec::new();
        let place = if is_repeatable(&place) { place } else { self.fixed("variable address", place, &mut statements) };
        let value = new(self, place.clone().value());
        statements.push(self.assign(place, value, span));
        Statement::sequence(statements, span)
    }

    /// `inc` and `dec`.
    pub(super) fn step_by(&mut self, call: &Invocation, operator: Operator) -> Option<Statement> {
        let operand = self.expression(call.argument(0));
        let amount =
            if call.arguments.len() == 2 { self.integer_argument(call, 1)? } else { Expression::integer(1, call.span) };
        let operand =
            self.demand(call, operand, "a variable of an ordinal type", |this, ty| this.types.is_ordinal(ty))?;
        let place = self.changed(operand, &format!("be changed by `{}`", call.name))?;
        let host = self.types.host(place.ty);
        Some(self.replace(place, call.span, |this, old| {
            let number = Expression::binary(operator, this.ordinal_number(old), amount, TypeId::INTEGER, call.span);
            this.with_ordinal_number(number, host)
        }))
    }

    /// `include` and `exclude`.
    pub(super) fn change_set(&mut self, call: &Invocation, instruction: Instruction) -> Option<Statement> {
        let set = self.changed_argument(call, 0, "a set", |this, ty| this.possible_members(ty).is_some())?;
        let Kind::Set { element: Some(element), .. } = *self.types.kind(set.ty) else { return None };
        let (ty, member) = (set.ty, self.expression_of(call.argument(1), element));
        let single = Expression::primitive(Instruction::Sgs, vec![self.ordinal_number(member)], ty, call.span);
        Some(
            self.replace(set, call.span, |_, old| Expression::primitive(instruction, vec![old, single], ty, call.span)),
        )
    }

    /// Counts through the positions of a string, an array, a set or an ordinal type.
    pub(in crate::sema) fn for_in_loop(
        &mut self,
        name: &Name,
        collection: &tree::Expression,
        body: &tree::Statement,
        span: Span,
    ) -> Statement {
        let (header, mut statements) = (Span::new(span.start, collection.span.end), Vec::new());
        let variable = self.control_variable(name);
        let position = self.temporary("position", TypeId::INTEGER, header);
        let walk = variable
            .as_ref()
            .and_then(|variable| self.walk(collection, variable.ty, position.clone().value(), &mut statements));
        self.leavable(span, |this| {
            let (Some(variable), Some(Walk { limits, element, condition })) = (variable, walk) else {
                return this.statement(body);
            };
            statements.push(this.counting_loop(position, limits, false, header, |this| {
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
            limits: [range.low, range.high].map(|limit| Expression::integer(limit, span)),
            element: position.clone().converted(range.ty),
            condition,
        };
        let collection = match (self.resolve(collection), &collection.kind) {
            (Some(Symbol::Type(ty)), _) if self.types.is_ordinal(ty) => return Some(over(self.types.range(ty), None)),
            (_, tree::ExpressionKind::Set(members)) if !self.types.is_ordinal(wanted) => {
                let ty = self.types.add(Kind::GrowableArray(wanted));
                self.array_literal(members, wanted, ty, span)
            }
            _ => self.expression(collection),
        };
        if let Some(range) = self.possible_members(collection.ty) {
            let set = self.saved("set", collection, before);
            return Some(over(
                range,
                Some(Expression::primitive(Instruction::Inn, vec![position.clone(), set], TypeId::BOOLEAN, span)),
            ));
        }
        let collection = if collection.ty == TypeId::CHAR { self.as_string(collection) } else { collection };
        if self.element_type(collection.ty).is_none() {
            if !collection.is_error() && collection.ty != TypeId::EMPTY_SET {
                let error = Diagnostic::error(
                    "not-a-collection",
                    "`for … in` needs a string, an array, a set or an ordinal type",
                );
                self.report(error.at(span, format!("this is {}", self.types.phrase(collection.ty))));
            }
            return None;
        }
        let array = self.materialize(collection);
        let view = self.array_view(array, before);
        let (start, size) = (self.saved("elements", view.start.clone(), before), self.types[view.element].size);
        let count = view.bounds.iter().map(crate::sema::descriptors::length).reduce(Expression::times)?;
        let address = Expression::primitive(Instruction::Ixa(size), vec![start, position], TypeId::POINTER, span);
        let limits = [Expression::integer(0, span), count.minus(Expression::integer(1, span))];
        Some(Walk { limits, element: Place::at(address, view.element).value(), condition: None })
    }

    /// Becomes a row of `if` statements.
    pub(in crate::sema) fn case_of_string(
        &mut self,
        selector: Expression,
        arms: &[(Vec<Choice>, tree::Statement)],
        otherwise: Option<&[tree::Statement]>,
        span: Span,
    ) -> Statement {
        let (end, mut statements) = (self.new_label(span), Vec::new());
        let selector = self.saved("case value", selector, &mut statements);
        for (choices, arm) in arms {
            let mut test = |operator, label: &tree::Expression| {
                let label = self.expression(label);
                self.required_value(&label);
                let span = label.span;
                self.operation(operator, selector.clone(), label, span)
            };
            let join = |operator, a, b| Expression::binary(operator, a, b, TypeId::BOOLEAN, span);
            let tests = choices.iter().map(|Choice { low, high }| match high {
                None => test(BinaryOperator::Equal, low),
                Some(high) => join(
                    Operator::And,
                    test(BinaryOperator::GreaterOrEqual, low),
                    test(BinaryOperator::LessOrEqual, high),
                ),
            });
            let matches =
                Expression::join(tests.collect(), |a, b| join(Operator::Or, a, b)).unwrap_or(Expression::error(span));
            let leave = Statement::new(StatementKind::Goto(end), arm.span);
            statements.push(Statement::sequence(vec![self.branch(arm), leave], arm.span).only_if(matches));
        }
        statements.extend(otherwise.map(|otherwise| self.otherwise(otherwise, span)));
        statements.push(self.landing(end, span));
        Statement::sequence(statements, span)
    }
}

/// How `for … in` goes through a collection.
struct Walk {
    limits: [Expression; 2],
    /// The element at the current position.
    element: Expression,
    /// Whether the position holds one.
    condition: Option<Expression>,
}

/// Whether finding the place twice is sure to give the same, with no effect.
fn is_repeatable(place: &Place) -> bool {
    let is_simple = |index: &Index| match &index.value.kind {
        ExpressionKind::Variable(place) => place.entire().is_some(),
        kind => matches!(kind, ExpressionKind::Constant(_)),
    };
    place.root().is_some()
        && place.selectors.iter().all(|selector| match &selector.kind {
            SelectorKind::Index { indexes, .. } | SelectorKind::DynamicIndex { indexes, .. } => {
                indexes.iter().all(is_simple)
            }
            SelectorKind::Element { index, .. } => is_simple(index),
            SelectorKind::Field { .. } | SelectorKind::Follow { .. } => true,
            SelectorKind::Apply(_) => false,
        })
}
