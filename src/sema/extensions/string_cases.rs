//! `case` on a string, which becomes a row of `if` statements.

use crate::pcode::Text;
use crate::sema::Analyzer;
use crate::sema::cases::span_of;
use crate::sema::typed::*;
use crate::sema::types::TypeId;
use crate::source::Span;
use crate::syntax::tree::{self, BinaryOperator, Choice};

/// The labels from `first` to `last`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TextRange {
    first: Text,
    last: Text,
    span: Span,
}

impl Analyzer {
    /// Each arm becomes `if` one of its labels matches `then begin` the arm; `goto` the end `end`.
    pub(in crate::sema) fn case_of_string(
        &mut self,
        selector: Expression,
        arms: &[(Vec<Choice>, tree::Statement)],
        otherwise: Option<&[tree::Statement]>,
        span: Span,
    ) -> Statement {
        let end = self.new_label(span);
        let mut statements = Vec::new();
        let selector = self.saved("case value", selector, &mut statements);
        let mut labels = Vec::new();
        for (choices, arm) in arms {
            let tests = choices.iter().map(|choice| self.string_test(&selector, choice, &mut labels)).collect();
            let matches = Expression::join(tests, |a, b| Expression::binary(Operator::Or, a, b, TypeId::BOOLEAN, span));
            let taken = Statement::sequence(vec![self.branch(arm), Statement::goto(end, arm.span)], arm.span);
            statements.push(taken.only_if(matches.unwrap_or(Expression::error(span))));
        }
        self.check_distinct(labels);
        statements.extend(otherwise.map(|otherwise| self.otherwise(otherwise, span)));
        statements.push(self.landing(end, span));
        Statement::sequence(statements, span)
    }

    /// The test for one label or range of labels, which is added to `labels`.
    fn string_test(&mut self, selector: &Expression, choice: &Choice, labels: &mut Vec<TextRange>) -> Expression {
        let span = span_of(choice);
        let (low, first) = self.string_label(&choice.low);
        let (test, last) = match &choice.high {
            None => (self.operation(BinaryOperator::Equal, selector.clone(), low, span), first.clone()),
            Some(written) => {
                let (high, last) = self.string_label(written);
                let is_above = self.operation(BinaryOperator::GreaterOrEqual, selector.clone(), low, choice.low.span);
                let is_below = self.operation(BinaryOperator::LessOrEqual, selector.clone(), high, written.span);
                (Expression::binary(Operator::And, is_above, is_below, TypeId::BOOLEAN, span), last)
            }
        };
        if let (Some(first), Some(last)) = (first, last) {
            labels.push(TextRange { first, last, span });
        }
        test
    }

    /// A label, and its characters unless it is wrong.
    fn string_label(&mut self, label: &tree::Expression) -> (Expression, Option<Text>) {
        let label = self.expression(label);
        let text = match self.required_value(&label) {
            Some(Value::Text(text)) => Some(text),
            Some(Value::Ordinal(character)) if label.ty == TypeId::CHAR => Some([character as u8].into()),
            _ => None,
        };
        (label, text)
    }

    fn check_distinct(&mut self, mut labels: Vec<TextRange>) {
        labels.sort_unstable();
        for [lower, upper] in labels.array_windows() {
            if upper.first <= lower.last {
                let label = self.types.show(&Value::Text(upper.first.clone()), TypeId::STRING);
                self.duplicate_label(&label, lower.span, upper.span);
            }
        }
    }
}
