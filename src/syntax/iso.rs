//! The extensions that show in the text alone, each with the rule of ISO 7185 that excludes it.

use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extension {
    Underscore,
    LineComment,
    BasedInteger,
    BareDecimalPoint,
    NumberTouchingWord,
    CharacterCode,
    EmptyString,
    Operator,
    TextAfterEnd,
    NoHeading,
    DottedName,
    Units,
    PartOrder,
    NamedLabel,
    LargeLabel,
    SecondLabel,
    ConstantExpression,
    TypedConstant,
    InitialValue,
    SizedString,
    UnboundedArray,
    RoutineType,
    TagType,
    EmptyParentheses,
    ParameterMode,
    DefaultParameter,
    PackedSchema,
    Directive,
    ForIn,
    CaseRange,
    CaseElse,
    InnerSign,
    SelectedValue,
    CalledValue,
    AssignedCall,
}

impl Extension {
    pub fn refusal(self, span: Span) -> Diagnostic {
        let (what, clause, rule) = self.description();
        Diagnostic::error("not-iso", format!("standard Pascal does not allow {what}"))
            .at(span, "this needs `--std extended`")
            .iso_rule(clause, rule)
    }

    /// What it is, and the clause and the rule that it breaks.
    #[rustfmt::skip]
    fn description(self) -> (&'static str, &'static str, &'static str) {
        use Extension::*;
        match self {
            Underscore => ("`_` in a name", "6.1.3", "a name consists of letters and digits"),
            LineComment => ("`//` comments", "6.1.8", "a comment stands between `{` and `}`, or `(*` and `*)`"),
            BasedInteger => ("numbers in another base", "6.1.5", "numbers are decimal"),
            BareDecimalPoint => ("a number that ends in a point", "6.1.5", "a digit must follow the decimal point"),
            NumberTouchingWord => ("a word right after a number", "6.1.8", "a space must separate the two"),
            CharacterCode => ("character codes in a string", "6.1.7", "a string stands in quotes; `chr` takes a code"),
            EmptyString => ("an empty string", "6.1.7", "a string has at least one character"),
            Operator => ("this operator", "6.1.2", "it is not among the language's symbols and reserved words"),
            TextAfterEnd => ("text after the final `end.`", "6.10", "a program ends with its full stop"),
            NoHeading => ("a program without a heading", "6.10", "a program begins like `program name(output);`"),
            DottedName => ("a dot in this name", "6.1.3", "a name consists of letters and digits"),
            Units => ("units", "6.10", "a program is a heading and one block"),
            PartOrder => ("declarations in this order", "6.2.1",
                "`label`, `const`, `type` and `var` come at most once each, in that order, before the routines"),
            NamedLabel => ("a name as a label", "6.1.6", "a label is a number from 0 to 9999"),
            LargeLabel => ("a label this large", "6.1.6", "a label is a number from 0 to 9999"),
            SecondLabel => ("two labels on one statement", "6.8.1", "a statement has at most one label"),
            ConstantExpression => ("an expression as a constant", "6.3",
                "a constant is a string, or a number or a constant's name with an optional sign"),
            TypedConstant => ("a constant with a type", "6.3", "a constant is defined as `name = value`"),
            InitialValue => ("a variable with an initial value", "6.5.1", "a variable is declared as `name: type`"),
            SizedString => ("`string[n]`", "6.4.3.2", "a string type is `packed array [1..n] of char`"),
            UnboundedArray => ("an array without bounds", "6.4.3.2", "an array type has an index type in brackets"),
            RoutineType => ("procedural types", "6.4.1", "a type is simple, structured or a pointer"),
            TagType => ("a new type for a variant's tag", "6.4.3.3", "the tag's type is given by its name"),
            EmptyParentheses => ("empty parentheses", "6.6.3.1", "a list of parameters holds at least one"),
            ParameterMode => ("this kind of parameter", "6.6.3.1", "a parameter is a value, a `var` or a routine"),
            DefaultParameter => ("a default for a parameter", "6.6.3.1", "a parameter is declared as `name: type`"),
            PackedSchema => ("this packed conformant array", "6.6.3.7.1",
                "a packed conformant array has one index, and its elements' type is given by name"),
            Directive => ("this directive", "6.1.4", "the only directive is `forward`"),
            ForIn => ("`for … in`", "6.8.3.9", "a `for` statement counts with `to` or `downto`"),
            CaseRange => ("a range as a case label", "6.8.3.5", "case labels are single constants"),
            CaseElse => ("a default branch in `case`", "6.8.3.5", "every branch has its own list of constants"),
            InnerSign => ("a sign after an operator", "6.7.1",
                "a sign stands only at the start of a sum, so write `a * (-b)`"),
            SelectedValue => ("selecting from a value", "6.5.1", "only a variable can be followed by `[`, `.` or `^`"),
            CalledValue => ("calling this", "6.7.3", "a routine is called by its name alone"),
            AssignedCall => ("assigning to this", "6.8.2.2", "a variable or a function's name stands before `:=`"),
        }
    }
}
