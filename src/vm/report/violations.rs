//! The words for what `--checks all` finds.

use super::Report;
use crate::source::{Diagnostic, Standard};
use crate::vm::checker::Violation;

impl Report<'_, '_> {
    pub(super) fn violation(&self, violation: Violation) -> Diagnostic {
        let diagnostic = self.word_violation(violation);
        if self.machine.program.standard != Standard::Iso {
            return diagnostic;
        }
        let (clause, rule) = self.broken_rule(violation);
        diagnostic.iso_rule(clause, rule)
    }

    fn word_violation(&self, violation: Violation) -> Diagnostic {
        const INACTIVE: &str = "this field belongs to a variant that is not active";
        match violation {
            Violation::Undefined if self.is_following() => {
                let message = format!("the pointer{} has no value", self.pointer());
                self.labelled_error("undefined-value", message, "it is followed here")
                    .help("give it a variable with `new` first")
            }
            Violation::Undefined => {
                let name = self.variable().map_or("the variable".into(), |name| format!("`{name}`"));
                self.labelled_error("undefined-value", format!("{name} has no value"), "it is undefined here")
                    .help("assign a value to it before it is used")
            }
            Violation::UndefinedCharacter(number) => self
                .error("undefined-value", format!("character {number} of the string has no value"))
                .help("fill the whole string, with spaces if need be"),
            Violation::TotallyUndefined => self
                .error("undefined-value", "no part of the array or record that is copied has a value")
                .help("fill it first; if a routine is to fill it, pass it as a `var` parameter"),
            Violation::UndefinedBuffer => self
                .error("undefined-value", "the file's buffer variable has no value to write")
                .help("assign to the buffer variable before each `put`"),
            Violation::NoResult => {
                let routine = self.chain.inner.first().and_then(|call| call.routine);
                let name = routine.map_or("the function".to_owned(), |routine| format!("`{}`", routine.name));
                self.error("no-result", format!("{name} has ended without a result"))
                    .help("assign to the function's name on every path through it")
            }
            Violation::Dangling => {
                let message = format!("the pointer{} leads to a variable that has been disposed", self.pointer());
                self.error("dangling-pointer", message)
                    .help("take what is needed from a variable before `dispose`, and set other pointers to it to nil")
            }
            Violation::InactiveVariant { record, tag } => {
                let state = match self.values.bits(record.wrapping_add(tag)) {
                    Some(value) if self.check().is_some() => format!("the tag field is {}", self.ordinal(value)),
                    Some(_) => "the tag field selects another".to_owned(),
                    None => "the tag field has no value".to_owned(),
                };
                self.labelled_error("inactive-variant", INACTIVE, state)
                    .help("set the tag field before the fields of its variant, and test it before reading them")
            }
            Violation::OverwrittenVariant => self
                .error("inactive-variant", INACTIVE)
                .note("a field of another variant was assigned last, which left this one undefined"),
            Violation::FixedVariant => self
                .error("fixed-variant", "`new` made this variable for another variant")
                .help("make it with `new(p)` alone if its variant is to change"),
            Violation::OtherVariants => self
                .error("dispose-variants", "`dispose` does not name the variants that `new` named")
                .help("give `dispose` the same constants as `new`"),
            Violation::PartialVariable => self
                .error("partial-variable", "`new` made this variable for one variant, so it cannot be used as a whole")
                .help("use its fields one by one, or make it with `new(p)` alone"),
            Violation::VariableInUse => self.in_use("the variable is disposed"),
            Violation::BufferInUse => self.in_use("the file's buffer variable is changed"),
            Violation::VariantInUse => self.in_use("the variant is changed"),
        }
    }

    /// The clause of ISO 7185, and what it says.
    fn broken_rule(&self, violation: Violation) -> (&'static str, &'static str) {
        use Violation::*;
        match violation {
            Undefined if self.is_following() => ("6.5.4", "a pointer must be defined when it is followed"),
            Undefined | UndefinedCharacter(_) | TotallyUndefined => {
                ("6.7.1", "a variable must be defined when its value is used")
            }
            UndefinedBuffer => ("6.6.5.2", "the buffer variable must be defined before `put`"),
            NoResult => ("6.7.3", "the result must be defined when a function ends"),
            Dangling => ("6.6.5.3", "`dispose` leaves every pointer to the variable undefined"),
            InactiveVariant { .. } | OverwrittenVariant => {
                ("6.5.3.3", "a variant must be active while its fields are used")
            }
            FixedVariant => ("6.6.5.3", "a variant that `new` named must stay the active one"),
            OtherVariants => ("6.6.5.3", "`dispose` must name the same variants as the `new` that made the variable"),
            PartialVariable => ("6.6.5.3", "such a variable may not be assigned, or be an operand or an argument"),
            VariableInUse => ("6.5.4", "a variable must not be disposed while a reference to it exists"),
            BufferInUse => ("6.5.5", "a file must not be altered while a reference to its buffer variable exists"),
            VariantInUse => ("6.5.3.3", "a variant must stay active while a reference into it exists"),
        }
    }

    fn in_use(&self, what: &str) -> Diagnostic {
        self.error("still-referred-to", format!("{what} while a `var` parameter or a `with` statement refers to it"))
            .help("do this after the call or the `with` statement has ended")
    }
}
