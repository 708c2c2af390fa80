//! Statements: assignments, `if` and `with`, and the way to the others.

use super::Analyzer;
use super::places::Intent;
use super::typed::*;
use super::types::{Kind, TypeId};
use crate::pcode::{Instruction, StandardProcedure};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, StatementKind as Written};

impl Analyzer {
    /// A sequence of statements. Its labels can be reached from within `reach`, or without one from anywhere.
    pub(super) fn statements(&mut self, statements: &[tree::Statement], reach: Option<Span>) -> Vec<Statement> {
        statements.iter().map(|statement| self.statement_within(statement, reach)).collect()
    }

    pub(super) fn statement(&mut self, statement: &tree::Statement) -> Statement {
        self.statement_within(statement, Some(statement.span))
    }

    pub(super) fn statement_within(&mut self, statement: &tree::Statement, reach: Option<Span>) -> Statement {
        let span = statement.span;
        let analysed = self.with_temporaries(|this| match &statement.kind {
            Written::Empty | Written::Error => Statement::nothing(span),
            Written::Labelled(label, inner) => this.labelled(label, inner, reach),
            Written::Assign { target, operator: None, value } => this.assignment(target, value, span),
            Written::Assign { target, operator: Some(operator), value } => this.update(target, *operator, value, span),
            Written::Call(call) => this.procedure_statement(call),
            Written::Goto(label) => this.goto(label, span),
            Written::Compound(inner) => {
                Statement::new(StatementKind::Sequence(this.statements(inner, Some(span))), span)
            }
            Written::If { condition, then, otherwise } => {
                let condition = this.condition(condition);
                let then = Box::new(this.branch(then));
                let otherwise = otherwise.as_ref().map(|otherwise| Box::new(this.branch(otherwise)));
                Statement::new(StatementKind::If(condition, then, otherwise), span)
            }
            Written::Case { selector, arms, otherwise } => this.case(selector, arms, otherwise.as_deref(), span),
            Written::While { condition, body } => this.while_loop(condition, body, span),
            Written::Repeat { body, condition } => this.repeat_loop(body, condition, span),
            Written::For { variable, first, last, downward, body } => {
                let direction = if *downward { Direction::Down } else { Direction::Up };
                this.for_loop(variable, [first, last], direction, body, span)
            }
            Written::ForIn { variable, collection, body } => this.for_in_loop(variable, collection, body, span),
            Written::With { records, body } => this.with(records, body, span),
        });
        // These only hold other statements, so the debugger does not stop at them.
        let is_only_a_frame = matches!(statement.kind, Written::Empty | Written::Compound(_) | Written::Labelled(..));
        Statement { span, is_written: !is_only_a_frame, ..analysed }
    }

    /// A statement that runs only under some condition.
    pub(super) fn branch(&mut self, statement: &tree::Statement) -> Statement {
        self.conditionally(|this| this.statement(statement))
    }

    pub(super) fn condition(&mut self, condition: &tree::Expression) -> Expression {
        let condition = self.expression(condition);
        if condition.is_error() || self.types.host(condition.ty) == TypeId::BOOLEAN {
            return condition;
        }
        let mut error = Diagnostic::error("not-a-condition", "a condition must be true or false")
            .at(condition.span, format!("this is {}", self.types.phrase(condition.ty)));
        if self.types.is_number(condition.ty) {
            error = error.help(format!("compare it with something: `{} <> 0`", self.quote(condition.span)));
        }
        self.reject(error, "6.7.2.3", "a condition is a Boolean expression")
    }

    fn assignment(&mut self, target: &tree::Expression, value: &tree::Expression, span: Span) -> Statement {
        let target = self.whole(target, Intent::Assign);
        let value = self.expression_for(value, target.ty);
        let Some(place) = self.changed(target, "be assigned to") else { return Statement::nothing(span) };
        self.assign(place, value, span)
    }

    /// Converts and checks a value, and stores it.
    pub(super) fn assign(&mut self, place: Place, value: Expression, span: Span) -> Statement {
        if self.types[place.ty].holds_file && !value.is_error() {
            let error = Diagnostic::error("file-assigned", "a file cannot be assigned")
                .at(place.span, "this is a file, or contains one")
                .help("copy its elements one by one");
            self.violation(error, "6.4.6", "no value is assignment-compatible with a type that contains a file");
            return Statement::nothing(span);
        }
        let value = self.convert(value, place.ty, self.declaration_of(&place));
        Statement { span, ..self.store(place, value) }
    }

    pub(super) fn store(&mut self, mut place: Place, value: Expression) -> Statement {
        let span = place.span;
        match (self.types.kind(place.ty), place.selectors.last().map(|selector| &selector.kind)) {
            _ if value.is_error() => Statement::nothing(span),
            (Kind::String | Kind::ShortString(_), _) => self.store_string(place, value),
            (Kind::Dynamic { .. }, _) => {
                let mut before = Vec::new();
                let source = self.materialize(value);
                let target = self.array_view(place, &mut before);
                let source = self.array_view(source, &mut before);
                let size = target.size(&self.types, span);
                before.push(Statement::standard(StandardProcedure::Move, vec![target.start, source.start, size], span));
                Statement::sequence(before, span)
            }
            (_, Some(&SelectorKind::Field { tag_of: Some(part), .. })) if self.checks_all() => {
                place.selectors.pop();
                Statement::primitive(Instruction::Stg(part), vec![place.address(), value], span)
            }
            _ => place.set(self.shared(value)),
        }
    }

    fn with(&mut self, records: &[tree::Expression], body: &tree::Statement, span: Span) -> Statement {
        let (outer_records, outer_references) = (self.open_records.len(), self.frame().references);
        let mut addresses = Vec::new();
        for record in records {
            let record = self.record_of_with(record);
            let record = self.hold(record);
            let record = self.fixed("with address", record, &mut addresses);
            self.open_records.push(record);
        }
        let body = Box::new(self.statement(body));
        self.open_records.truncate(outer_records);
        let mut statements = vec![Statement::new(StatementKind::With(addresses, body), span)];
        if let Some(release) = self.release(outer_references) {
            statements.push(Statement::primitive(release, Vec::new(), span));
        }
        Statement::sequence(statements, span)
    }

    fn record_of_with(&mut self, record: &tree::Expression) -> Place {
        let mut record = self.designator(record, Intent::Use);
        if !record.is_error() && !matches!(self.types.kind(record.ty), Kind::Record(_)) {
            let mut error = Diagnostic::error("with-needs-record", "`with` needs a record")
                .at(record.span, format!("this is {}", self.types.phrase(record.ty)));
            if let Kind::Pointer(_) = self.types.kind(record.ty) {
                error = error.help(format!("follow the pointer: `{}^`", self.quote(record.span)));
            }
            record = self.reject(error, "6.8.3.10", "a with statement names record variables");
        }
        let mut place = self.materialize(record);
        self.prepare_for_writing(&mut place);
        place
    }
}
