//! The words for a value that a check has refused.

use super::Report;
use crate::pcode::Instruction;
use crate::pcode::debug::{Check, Subject};
use crate::source::Diagnostic;

impl Report<'_, '_> {
    pub(super) fn out_of_range(&self, value: i64, low: i64, high: i64) -> Diagnostic {
        let (shown, range) = (self.ordinal(value), self.range(low, high));
        let is_vector = matches!(self.instruction(), Some(Instruction::Chl(_)));
        let is_index = is_vector || matches!(self.instruction(), Some(Instruction::Chd(_)));
        let label = format!("this is {shown}");
        match self.check().map_or(if is_index { Subject::Index } else { Subject::Value }, |check| check.subject) {
            Subject::Index if is_vector && high < low => {
                let what = if low == 1 { "string" } else { "array" };
                let message = format!("there is no element {shown}, because the {what} is empty");
                self.labelled_error("index-out-of-range", message, label)
                    .help("give it a length with `setlength` first")
            }
            Subject::Index => {
                let message = format!("the index {shown} is outside the bounds {range}");
                self.labelled_error("index-out-of-range", message, label)
            }
            Subject::Value => {
                let message = format!("the value {shown} is outside the range {range}");
                self.labelled_error("value-out-of-range", message, label)
            }
            Subject::Result => {
                let side = if value < low { "before the first" } else { "after the last" };
                let message = format!("the result would lie {side} value of {range}");
                self.labelled_error("result-out-of-range", message, format!("its number would be {value}"))
            }
        }
    }

    pub(super) fn member_out_of_range(&self, value: i64, low: i64, high: i64) -> Diagnostic {
        let (value, range) = (self.ordinal(value), self.range(low, high));
        self.error("member-out-of-range", format!("{value} cannot be in this set, whose members lie in {range}"))
    }

    pub(super) fn no_case(&self, value: i64) -> Diagnostic {
        let value = self.ordinal(value);
        self.labelled_error("no-case", format!("no `case` label matches {value}"), format!("this is {value}"))
            .iso_rule("6.8.3.5", "one of the labels must equal the value")
            .help("add a label for it, or test the value with `if` first")
    }

    pub(super) fn check(&self) -> Option<Check> {
        self.machine.program.debug.checks.get(&self.machine.pc).copied()
    }

    /// A value in the terms of the type that is being checked.
    pub(super) fn ordinal(&self, value: i64) -> String {
        self.check().map_or_else(|| value.to_string(), |check| self.values.scalar(check.ty, value))
    }

    fn range(&self, low: i64, high: i64) -> String {
        format!("{}..{}", self.ordinal(low), self.ordinal(high))
    }
}
