//! Calls: finding the routine, and giving it the right number of arguments.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::Analyzer;
use super::arguments::{Actual, Passing};
use super::scopes::Symbol;
use super::typed::*;
use super::types::{Kind, Signature, TypeId};
use crate::source::{Diagnostic, Span, counted};
use crate::syntax::tree::{self, ExpressionKind as Written};

impl Analyzer {
    pub(super) fn procedure_statement(&mut self, statement: &tree::Expression) -> Statement {
        let (callee, arguments) = match &statement.kind {
            Written::Call(callee, arguments) => (&**callee, &arguments[..]),
            _ => (statement, &[][..]),
        };
        let symbol = self.callee(callee);
        let call = match symbol {
            Symbol::Required(required)
                if let Some(call) = self.required_procedure(required, arguments, statement.span) =>
            {
                return call;
            }
            Symbol::Type(_) | Symbol::Constant(..) => self.not_callable(&symbol, callee.span, arguments, "a procedure"),
            _ => self.call(symbol, callee.span, arguments, statement.span, "a procedure"),
        };
        if self.is_iso() && !matches!(call.ty, TypeId::NOTHING | TypeId::ERROR) {
            let error = Diagnostic::error("result-unused", format!("`{}` is a function", self.quote(callee.span)))
                .at(statement.span, "its result is not used")
                .help("assign the result to a variable");
            self.violation(error, "6.8.2.3", "a procedure statement calls a procedure");
        }
        call.into_statement()
    }

    pub(super) fn function_call(
        &mut self,
        callee: &tree::Expression,
        arguments: &[tree::Argument],
        span: Span,
    ) -> Expression {
        let symbol = self.callee(callee);
        self.call_for_value(symbol, callee.span, arguments, span)
    }

    /// What is called. A procedural variable that has no name of its own comes as a field.
    fn callee(&mut self, callee: &tree::Expression) -> Symbol {
        self.resolve(callee).unwrap_or_else(|| match self.expression(callee) {
            value if value.is_error() => Symbol::Error,
            value => Symbol::Field(Box::new(self.materialize(value))),
        })
    }

    pub(super) fn call_for_value(
        &mut self,
        symbol: Symbol,
        name: Span,
        arguments: &[tree::Argument],
        span: Span,
    ) -> Expression {
        let wanted = if name == span { "a value" } else { "a function" };
        let call = self.call(symbol, name, arguments, span, wanted);
        if call.ty != TypeId::NOTHING {
            return call;
        }
        let error =
            Diagnostic::error("no-result", format!("`{}` is a procedure, so it has no value", self.quote(name)))
                .at(span, "a value is needed here")
                .help("call it in a statement of its own, or declare it as a `function`");
        self.reject(error, "6.7.3", "only a function is called within an expression")
    }

    /// A call of whatever `name` stands for. If that cannot be called, the message says what was `wanted`.
    fn call(
        &mut self,
        symbol: Symbol,
        name: Span,
        arguments: &[tree::Argument],
        span: Span,
        wanted: &str,
    ) -> Expression {
        let variable = match &symbol {
            Symbol::Required(required) if let Some(call) = self.required_function(required, arguments, span) => {
                return call;
            }
            Symbol::Type(ty) if !self.is_iso() && arguments.len() == 1 => {
                return self.cast(*ty, &arguments[0].value, span);
            }
            // Free Pascal's `pi` is a function, so programs may write `pi()`.
            Symbol::Constant(value, ty) if arguments.is_empty() && !self.is_iso() => {
                return Expression::constant(value.clone(), *ty, span);
            }
            Symbol::Routines(routines) => {
                let actuals = self.actuals(arguments);
                return self.call_one_of(routines, actuals, span);
            }
            Symbol::Variable(id) => self.variable_access(*id, name),
            Symbol::Field(place) => place.clone().value(),
            _ => return self.not_callable(&symbol, name, arguments, wanted),
        };
        let Kind::Routine { signature, is_formal } = self.types.kind(variable.ty).clone() else {
            let symbol = if variable.is_error() { Symbol::Error } else { symbol };
            return self.not_callable(&symbol, name, arguments, wanted);
        };
        let actuals = self.actuals(arguments);
        let mut before = Vec::new();
        let formal = match symbol {
            Symbol::Variable(id) if is_formal => id,
            _ => self.as_formal(variable, &signature, &mut before),
        };
        self.call_with(Callee::Formal(formal), &signature, &self.quote(name), actuals, span).after(before)
    }

    fn not_callable(&mut self, symbol: &Symbol, name: Span, arguments: &[tree::Argument], wanted: &str) -> Expression {
        self.wrong_kind(symbol, name, wanted);
        self.skip_arguments(arguments.iter().map(|argument| Actual::Written(&argument.value)));
        Expression::error(name)
    }

    /// The call is wrong, but its arguments may hold errors of their own, and it may have set variables.
    pub(super) fn skip_arguments<'a>(&mut self, actuals: impl IntoIterator<Item = Actual<'a>>) {
        for actual in actuals {
            let operand = match actual {
                Actual::Written(written) if self.needs_parameter_type(written) => continue,
                other => self.analysed(other),
            };
            if let Some(id) = operand.as_place().and_then(Place::root) {
                self.usages[id.0].is_set = true;
            }
        }
    }

    fn actuals<'a>(&mut self, arguments: &'a [tree::Argument]) -> Vec<Actual<'a>> {
        self.forbid_widths(arguments);
        arguments.iter().map(|argument| Actual::Written(&argument.value)).collect()
    }

    pub(super) fn forbid_widths(&mut self, arguments: &[tree::Argument]) {
        if let Some(width) = arguments.iter().find_map(|argument| argument.width.as_ref()) {
            let error = Diagnostic::error("misplaced-width", "a field width does not belong here")
                .at(width.span, "only `write` and `writeln` take one, and only for a text file");
            self.violation(error, "6.9.3", "field widths belong to the parameters of write and writeln");
        }
    }

    pub(super) fn call_routine(&mut self, id: RoutineId, actuals: Vec<Actual>, span: Span) -> Expression {
        self.note_use_of_routine(id);
        let Routine { signature, name, definition, .. } = &self.routines[id.0];
        let (signature, name, definition) = (Rc::clone(signature), name.clone(), *definition);
        let call = self.call_with(Callee::Declared(id), &signature, &name, actuals, span);
        if let Definition::Standard(procedure) = definition { self.as_standard_call(procedure, call) } else { call }
    }

    fn call_with(
        &mut self,
        callee: Callee,
        signature: &Signature,
        name: &str,
        actuals: Vec<Actual>,
        span: Span,
    ) -> Expression {
        let ty = signature.result.unwrap_or(TypeId::NOTHING);
        let Some(defaults) = signature.defaults_after(actuals.len()) else {
            let needed = signature.parameters.iter().filter(|parameter| parameter.default.is_none()).count();
            let error = argument_count(name, needed..=signature.parameters.len(), actuals.len(), span);
            let error = self.with_heading(error, signature);
            self.skip_arguments(actuals);
            return self.reject(error, "6.7.3", "there is one argument for each parameter");
        };
        let held = self.frame().references;
        // The address for a result that is a structure goes before the arguments.
        let result = self.is_returned_by_reference(ty).then(|| self.temporary("result", ty, span));
        let mut arguments: Vec<Argument> = result.iter().cloned().map(Argument::Reference).collect();
        let mut passing = Passing::default();
        let defaults = defaults.into_iter().map(|default| Actual::Analysed(default.at(span)));
        for (parameter, actual) in signature.parameters.iter().zip(actuals.into_iter().chain(defaults)) {
            arguments.push(self.argument(parameter, actual, &mut passing));
        }
        let call_type = if result.is_some() { TypeId::NOTHING } else { ty };
        let mut call = Expression::new(ExpressionKind::Call(Box::new(Call { callee, arguments })), call_type, span);
        if let Some(release) = self.release(held) {
            call = call.through(release);
        }
        let call = self.followed_by(call, passing.afterwards);
        match result {
            Some(result) => result.value().after(vec![call.into_statement()]),
            None => call,
        }
    }

    /// A call after which more must run, with its result kept meanwhile.
    fn followed_by(&mut self, call: Expression, mut afterwards: Vec<Expression>) -> Expression {
        let mut statements = Vec::new();
        let last = if afterwards.is_empty() {
            return call;
        } else if call.ty == TypeId::NOTHING {
            statements.push(call.into_statement());
            afterwards.remove(afterwards.len() - 1)
        } else {
            self.saved("result", call, &mut statements)
        };
        statements.extend(afterwards.into_iter().map(Expression::into_statement));
        last.after(statements)
    }

    pub(super) fn with_heading(&self, error: Diagnostic, signature: &Signature) -> Diagnostic {
        match self.is_library(signature.span) {
            true => error.note(format!("it is declared as `{}`", self.context.sources.excerpt(signature.span, 100))),
            false => error.see(signature.span, "declared here"),
        }
    }
}

pub fn argument_count(name: &str, allowed: RangeInclusive<usize>, given: usize, span: Span) -> Diagnostic {
    let wanted = match allowed.into_inner() {
        (least, usize::MAX) => format!("at least {}", counted(least, "argument")),
        (least, most) if least == most => counted(least, "argument"),
        (0, most) => format!("at most {}", counted(most, "argument")),
        (least, most) => format!("{least} to {most} arguments"),
    };
    let label = format!("this call has {}", counted(given, "argument"));
    Diagnostic::error("argument-count", format!("`{name}` takes {wanted}")).at(span, label)
}
