//! `while`, `repeat` and `for`.

use super::Analyzer;
use super::scopes::Symbol;
use super::typed::*;
use super::types::TypeId;
use crate::pcode::Instruction;
use crate::pcode::debug::{Role, Subject};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

impl Analyzer {
    pub(super) fn while_loop(&mut self, condition: &tree::Expression, body: &tree::Statement, span: Span) -> Statement {
        self.leavable(span, |this| {
            let condition = this.condition(condition);
            let body = this.statement(body);
            Statement::new(StatementKind::While(condition, Box::new(this.continuable(body))), span)
        })
    }

    pub(super) fn repeat_loop(
        &mut self,
        body: &[tree::Statement],
        condition: &tree::Expression,
        span: Span,
    ) -> Statement {
        self.leavable(span, |this| {
            let mut body = this.statements(body, Some(span));
            body.extend(this.continue_label(span));
            Statement::new(StatementKind::Repeat(body, this.condition(condition)), span)
        })
    }

    pub(super) fn for_loop(
        &mut self,
        name: &Name,
        limits: [&tree::Expression; 2],
        direction: Direction,
        body: &tree::Statement,
        span: Span,
    ) -> Statement {
        let header = Span::new(span.start, limits[1].span.end);
        let limits = limits.map(|limit| self.expression(limit));
        let variable = self.control_variable(name).filter(|variable| self.check_counts(variable));
        self.leavable(span, |this| {
            let Some(variable) = variable else { return this.statement(body) };
            let host = this.types.host(variable.ty);
            let declaration = this.declaration_of(&variable);
            let limits = limits.map(|limit| this.convert(limit, host, declaration));
            let counting = this.counting_loop(variable.clone(), limits, direction, header, |this| {
                this.controlled_body(&variable, header, body)
            });
            let counting = Statement { span, ..counting };
            if !this.checks_all() {
                return counting;
            }
            // The standard leaves the variable undefined once the loop has run out.
            let undefine = Statement::primitive(Instruction::Und(1), vec![variable.address()], header);
            Statement::sequence(vec![counting, undefine], span)
        })
    }

    /// The body of a `for` statement, in which its variable must not change.
    pub(super) fn controlled_body(&mut self, variable: &Place, header: Span, body: &tree::Statement) -> Statement {
        let id = variable.entire();
        let outer = id.and_then(|id| self.usages[id.0].controls.replace(header));
        let body = self.statement(body);
        if let Some(id) = id {
            self.usages[id.0].controls = outer;
        }
        self.continuable(body)
    }

    /// The parts of the scheme for `for`. The limits have the host type of the variable.
    pub(super) fn counting_loop(
        &mut self,
        variable: Place,
        [first, last]: [Expression; 2],
        direction: Direction,
        span: Span,
        body: impl FnOnce(&mut Self) -> Statement,
    ) -> Statement {
        let host = self.types.host(variable.ty);
        let t1 = self.temporary("for start", host, first.span);
        let t2 = self.temporary("for limit", host, last.span);
        let (reaches, is_before, next) = match direction {
            Direction::Up => (Operator::LessOrEqual, Operator::Less, Instruction::Inc(self.types.letter(host), 1)),
            Direction::Down => {
                (Operator::GreaterOrEqual, Operator::Greater, Instruction::Dec(self.types.letter(host), 1))
            }
        };
        let mut start = vec![variable.clone().set(self.within(t1.clone().value(), variable.ty, Subject::Value))];
        // The standard wants the limit too to be a value of the variable, even if the loop is left early.
        if self.checks_all() && !self.types.capacity(variable.ty).covers(self.types.capacity(host)) {
            start.push(self.within(t2.clone().value(), variable.ty, Subject::Value).into_statement());
        }
        let successor = Expression::primitive(next, vec![variable.clone().value()], host, span);
        let parts = For {
            limits: [t1.clone().set(first), t2.clone().set(last)],
            is_entered: t1.value().compared(reaches, t2.clone().value()).at(span),
            start: Statement::sequence(start, span),
            is_unfinished: variable.clone().value().compared(is_before, t2.value()).at(span),
            step: variable.clone().set(self.within(successor, variable.ty, Subject::Value)),
            body: body(self),
            direction,
        };
        Statement::new(StatementKind::For(Box::new(parts)), span)
    }

    pub(super) fn control_variable(&mut self, name: &Name) -> Option<Place> {
        let symbol = match self.lookup(name) {
            Symbol::Routines(routines) if !self.is_iso() => {
                self.result_of(&routines).map_or(Symbol::Routines(routines), Symbol::Variable)
            }
            other => other,
        };
        let place = match symbol {
            Symbol::Variable(id) => {
                self.check_is_local(id, name);
                self.variable_access(id, name.span)
            }
            Symbol::Field(place) if !self.is_iso() => place.value(),
            other => {
                self.wrong_kind(&other, name.span, "a plain variable");
                return None;
            }
        };
        self.changed(place, "control a `for` loop")
    }

    fn check_counts(&mut self, variable: &Place) -> bool {
        if self.types.is_ordinal(variable.ty) {
            return true;
        }
        let message = format!("a `for` loop cannot count with {}", self.types.phrase(variable.ty));
        let mut error = Diagnostic::error("loop-variable-type", message).at(variable.span, "the loop's variable");
        error = self.with_declaration(error, self.declaration_of(variable));
        let help =
            if variable.ty == TypeId::REAL { "count with an integer, or use `while`" } else { "count with an integer" };
        self.violation(error.help(help), "6.8.3.9", "the control variable has an ordinal type");
        false
    }

    fn check_is_local(&mut self, id: VariableId, name: &Name) {
        let variable = &self.variables[id.0];
        let error = || {
            Diagnostic::error("loop-variable-not-local", format!("`{}` cannot control this `for` loop", name.text))
                .help("declare a variable for the loop in this block's own `var` part")
        };
        if !self.is_iso() || variable.is_read_only {
            return;
        }
        if variable.owner != self.current() || variable.role != Role::Variable {
            let error =
                error().at(name.span, "this is not a variable of this block").see(variable.span, "declared here");
            self.violation(error, "6.8.3.9", "the control variable is declared in the block that contains the loop");
        } else if let Some(change) = self.usages[id.0].changed_from_within {
            let error = error().at(name.span, "an inner routine can change this").see(change, "changed here");
            self.violation(error, "6.8.3.9", "no routine of the block may threaten the control variable");
        }
    }
}
