//! The routines that no Pascal heading can describe, such as `write` and `succ`.
//!
//! Each is a row of a table with the function that rewrites a call of it. This folder has those that
//! ISO 7185 requires; the others have their table in `extensions`.

mod arithmetic;
mod file_signature;
mod files;
mod packing;
mod pointers;
mod text;

use std::ops::RangeInclusive;

use super::Analyzer;
use super::arguments::Actual;
use super::calls::argument_count;
use super::typed::{Direction, Expression, Place, Statement};
use super::types::{Kind, TypeId};
use crate::pcode::StandardProcedure as Csp;
use crate::source::{Diagnostic, Span};
use crate::syntax::tree;
use packing::Transfer;
use text::Line;

#[derive(Debug)]
pub struct Required {
    pub name: &'static str,
    arguments: RangeInclusive<usize>,
    rewrite: Rewrite,
}

/// Each gives nothing once it has reported an error. It analyses all its arguments before it gives up,
/// so that one wrong argument does not hide another.
#[derive(Debug)]
enum Rewrite {
    Function(fn(&mut Analyzer, &Invocation) -> Option<Expression>),
    Procedure(fn(&mut Analyzer, &Invocation) -> Option<Statement>),
}

/// One call, with a number of arguments that its row allows.
pub struct Invocation<'a> {
    pub name: &'static str,
    pub arguments: &'a [tree::Argument],
    pub span: Span,
}

/// No limit on the number of arguments.
pub const MANY: usize = usize::MAX;

pub static REQUIRED: &[Required] = &[
    function("abs", 1..=1, Analyzer::abs),
    function("sqr", 1..=1, Analyzer::sqr),
    function("sin", 1..=1, |this, call| this.real_function(call, Csp::Sin)),
    function("cos", 1..=1, |this, call| this.real_function(call, Csp::Cos)),
    function("exp", 1..=1, |this, call| this.real_function(call, Csp::Exp)),
    function("ln", 1..=1, |this, call| this.real_function(call, Csp::Ln)),
    function("sqrt", 1..=1, |this, call| this.real_function(call, Csp::Sqrt)),
    function("arctan", 1..=1, |this, call| this.real_function(call, Csp::Arctan)),
    function("trunc", 1..=1, Analyzer::trunc),
    function("round", 1..=1, Analyzer::round),
    function("ord", 1..=1, Analyzer::ord),
    function("chr", 1..=1, Analyzer::chr),
    function("succ", 1..=1, |this, call| this.neighbour(call, Direction::Up)),
    function("pred", 1..=1, |this, call| this.neighbour(call, Direction::Down)),
    function("odd", 1..=1, Analyzer::odd),
    function("eof", 0..=1, |this, call| this.file_test(call, Csp::EndOfFile)),
    function("eoln", 0..=1, |this, call| this.file_test(call, Csp::EndOfLine)),
    procedure("read", 0..=MANY, |this, call| this.read_statement(call, Line::GoesOn)),
    procedure("readln", 0..=MANY, |this, call| this.read_statement(call, Line::Ends)),
    procedure("write", 0..=MANY, |this, call| this.write_statement(call, Line::GoesOn)),
    procedure("writeln", 0..=MANY, |this, call| this.write_statement(call, Line::Ends)),
    procedure("page", 0..=1, Analyzer::page),
    procedure("reset", 1..=1, |this, call| this.open_file(call, Csp::ResetText, Csp::Reset)),
    procedure("rewrite", 1..=1, |this, call| this.open_file(call, Csp::RewriteText, Csp::Rewrite)),
    procedure("get", 1..=1, |this, call| this.file_procedure(call, Csp::Get)),
    procedure("put", 1..=1, |this, call| this.file_procedure(call, Csp::Put)),
    procedure("new", 1..=MANY, Analyzer::new_statement),
    procedure("dispose", 1..=MANY, Analyzer::dispose),
    procedure("pack", 3..=3, |this, call| this.transfer(call, Transfer::Pack)),
    procedure("unpack", 3..=3, |this, call| this.transfer(call, Transfer::Unpack)),
];

pub(super) const fn function(
    name: &'static str,
    arguments: RangeInclusive<usize>,
    rewrite: fn(&mut Analyzer, &Invocation) -> Option<Expression>,
) -> Required {
    Required { name, arguments, rewrite: Rewrite::Function(rewrite) }
}

pub(super) const fn procedure(
    name: &'static str,
    arguments: RangeInclusive<usize>,
    rewrite: fn(&mut Analyzer, &Invocation) -> Option<Statement>,
) -> Required {
    Required { name, arguments, rewrite: Rewrite::Procedure(rewrite) }
}

impl Required {
    pub fn is_function(&self) -> bool {
        matches!(self.rewrite, Rewrite::Function(_))
    }
}

impl Invocation<'_> {
    pub fn argument(&self, position: usize) -> &tree::Expression {
        &self.arguments[position].value
    }
}

impl Analyzer {
    /// Nothing if the routine is a function.
    pub(super) fn required_procedure(
        &mut self,
        required: &Required,
        arguments: &[tree::Argument],
        span: Span,
    ) -> Option<Statement> {
        let Rewrite::Procedure(rewrite) = required.rewrite else { return None };
        let statement = self.invocation(required, arguments, span).and_then(|call| rewrite(self, &call));
        Some(statement.unwrap_or(Statement::nothing(span)))
    }

    /// Nothing if the routine is a procedure.
    pub(super) fn required_function(
        &mut self,
        required: &Required,
        arguments: &[tree::Argument],
        span: Span,
    ) -> Option<Expression> {
        let Rewrite::Function(rewrite) = required.rewrite else { return None };
        let value = self.invocation(required, arguments, span).and_then(|call| rewrite(self, &call));
        Some(value.unwrap_or(Expression::error(span)).at(span))
    }

    fn invocation<'a>(
        &mut self,
        required: &Required,
        arguments: &'a [tree::Argument],
        span: Span,
    ) -> Option<Invocation<'a>> {
        if !matches!(required.name, "write" | "writeln" | "str") {
            self.forbid_widths(arguments);
        }
        if required.arguments.contains(&arguments.len()) {
            return Some(Invocation { name: required.name, arguments, span });
        }
        let error = argument_count(required.name, required.arguments.clone(), arguments.len(), span);
        self.violation(error, "6.6.4", "each required routine has its own parameters");
        self.skip_arguments(arguments.iter().map(|argument| Actual::Written(&argument.value)));
        None
    }

    /// Passes an argument on if its type passes a test, and else reports what the routine needs.
    pub(super) fn demand(
        &mut self,
        call: &Invocation,
        argument: Expression,
        needed: &str,
        test: impl FnOnce(&Self, TypeId) -> bool,
    ) -> Option<Expression> {
        if !argument.is_error() && test(self, argument.ty) {
            return Some(argument);
        }
        self.wrong_argument(call, argument.ty, argument.span, needed)
    }

    pub(super) fn wrong_argument<T>(&mut self, call: &Invocation, ty: TypeId, span: Span, needed: &str) -> Option<T> {
        if ty != TypeId::ERROR {
            let mut error = Diagnostic::error("argument-type", format!("`{}` needs {needed} here", call.name))
                .at(span, format!("this is {}", self.types.phrase(ty)));
            if call.name.starts_with("write") || call.name.starts_with("read") {
                error = match self.types.kind(ty) {
                    Kind::Array { .. } | Kind::Dynamic { .. } | Kind::GrowableArray(_) => {
                        error.help("take the elements one by one, in a loop")
                    }
                    Kind::Record(_) => error.help("take the fields one by one"),
                    Kind::Pointer(_) => error.help("follow the pointer with `^`"),
                    _ => error,
                };
            }
            self.violation(error, "6.6.4", "each required routine takes arguments of certain types");
        }
        None
    }

    /// The value of an argument whose type must pass a test.
    pub(super) fn value_argument(
        &mut self,
        call: &Invocation,
        position: usize,
        needed: &str,
        test: impl FnOnce(&Self, TypeId) -> bool,
    ) -> Option<Expression> {
        let argument = self.expression(call.argument(position));
        self.demand(call, argument, needed, test)
    }

    pub(super) fn integer_argument(&mut self, call: &Invocation, position: usize) -> Option<Expression> {
        self.value_argument(call, position, "an integer", |this, ty| this.types.is_integer(ty))
    }

    /// An integer argument that the call may leave out.
    pub(super) fn integer_argument_or(
        &mut self,
        call: &Invocation,
        position: usize,
        default: i64,
    ) -> Option<Expression> {
        if position < call.arguments.len() {
            self.integer_argument(call, position)
        } else {
            Some(Expression::integer(default, call.span))
        }
    }

    /// A variable that the routine changes, whose type must pass a test.
    pub(super) fn changed_argument(
        &mut self,
        call: &Invocation,
        position: usize,
        needed: &str,
        test: impl FnOnce(&Self, TypeId) -> bool,
    ) -> Option<Place> {
        let argument = self.operand(call.argument(position));
        let argument = self.demand(call, argument, needed, test)?;
        self.changed(argument, &format!("be changed by `{}`", call.name))
    }
}
