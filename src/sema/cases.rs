//! The `case` statement, and the labels that it shares with variant records.

use super::Analyzer;
use super::typed::*;
use super::types::TypeId;
use crate::pcode::StandardProcedure;
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Choice};

impl Analyzer {
    pub(super) fn case(
        &mut self,
        selector: &tree::Expression,
        arms: &[(Vec<Choice>, tree::Statement)],
        otherwise: Option<&[tree::Statement]>,
        span: Span,
    ) -> Statement {
        let selector = self.expression(selector);
        if self.types.is_string(selector.ty) && !self.is_iso() {
            return self.case_of_string(selector, arms, otherwise, span);
        }
        let selector = self.require_ordinal(selector);
        let ty = selector.ty;
        let choices = self.choices(arms.iter().map(|(choices, _)| &choices[..]), ty);
        let temporary = self.temporary("case value", TypeId::INTEGER, selector.span);
        let arms = arms.iter().map(|(_, statement)| self.branch(statement)).collect();
        let otherwise = match otherwise {
            Some(statements) => Some(self.otherwise(statements, span)),
            None if self.is_iso() || self.checks_all() => {
                let value = Expression { ty, ..temporary.clone().value() };
                Some(Statement::standard(StandardProcedure::NoCase, vec![value], selector.span))
            }
            None => None,
        };
        let save = temporary.clone().set(self.ordinal_number(selector));
        let case = Case { save, selector: temporary.value(), choices, arms, otherwise };
        Statement::new(StatementKind::Case(Box::new(case)), span)
    }

    pub(super) fn otherwise(&mut self, statements: &[tree::Statement], span: Span) -> Statement {
        let statements = self.conditionally(|this| this.statements(statements, Some(span)));
        Statement::new(StatementKind::Sequence(statements), span)
    }

    /// The labels of all arms as ranges in rising order.
    pub(super) fn choices<'a>(&mut self, arms: impl Iterator<Item = &'a [Choice]>, ty: TypeId) -> Vec<CaseRange> {
        let mut labels = Vec::new();
        for (arm, choices) in arms.enumerate() {
            for choice in choices {
                let low = self.label_value(&choice.low, ty);
                let high = choice.high.as_ref().map_or(low, |high| self.label_value(high, ty));
                let span = span_of(choice);
                match low.zip(high) {
                    Some((low, high)) if low <= high => labels.push((CaseRange { low, high, arm }, span)),
                    Some(_) => self.report(
                        Diagnostic::error("empty-range", "this range is empty")
                            .at(span, "the first bound is greater than the second")
                            .help("write the smaller bound first"),
                    ),
                    None => {}
                }
            }
        }
        labels.sort_unstable();
        for pair in labels.windows(2) {
            let [(lower, one), (upper, other)] = [pair[0], pair[1]];
            if upper.low <= lower.high {
                self.duplicate_label(&self.types.show_ordinal(upper.low, ty), one, other);
            }
        }
        labels.into_iter().map(|(range, _)| range).collect()
    }

    pub(super) fn duplicate_label(&mut self, label: &str, one: Span, other: Span) {
        let error = Diagnostic::error("duplicate-label", format!("the label {label} is used twice"))
            .at(one.max(other), "used again here")
            .see(one.min(other), "first used here");
        self.violation(error, "6.8.3.5", "the case constants are distinct");
    }

    fn label_value(&mut self, label: &tree::Expression, ty: TypeId) -> Option<i64> {
        let label = self.expression(label);
        let label = self.convert(label, self.types.host(ty), None);
        match self.required_value(&label)? {
            Value::Ordinal(value) => Some(value),
            _ => None,
        }
    }
}

pub fn span_of(Choice { low, high }: &Choice) -> Span {
    high.as_ref().map_or(low.span, |high| low.span.to(high.span))
}
