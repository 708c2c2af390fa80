//! Calls: finding the routine, and matching each argument with its parameter.

use std::rc::Rc;

use super::Analyzer;
use super::notation::counted;
use super::scopes::Symbol;
use super::typed::*;
use super::types::{Kind, Parameter, Signature, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, ExpressionKind as Written, Mode};

/// An argument on its way to a parameter.
pub enum Actual<'a> {
    Written(&'a tree::Expression),
    Analysed(Expression),
}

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
            Symbol::Routines(routines) => {
                let actuals = self.actuals(arguments);
                return self.call_one_of(routines, actuals, span);
            }
            Symbol::Variable(id) => self.variable_access(*id, name),
            Symbol::Field(place) => place.clone().value(),
            _ => return self.not_callable(&symbol, name, arguments, wanted),
        };
        let Kind::Routine { signature, is_formal } = self.types.kind(variable.ty).clone() else {
            return self.not_callable(
                if variable.is_error() { &Symbol::Error } else { &symbol },
                name,
                arguments,
                wanted,
            );
        };
        let (actuals, mut before) = (self.actuals(arguments), Vec::new());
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

    pub(super) fn analysed(&mut self, actual: Actual) -> Expression {
        match actual {
            Actual::Written(written) => self.operand(written),
            Actual::Analysed(operand) => operand,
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
        let omitted = signature.parameters.get(actuals.len()..);
        let defaults = omitted
            .and_then(|omitted| omitted.iter().map(|parameter| parameter.default.clone()).collect::<Option<Vec<_>>>());
        let Some(defaults) = defaults else {
            let error = argument_count(name, &counted(signature.parameters.len(), "argument"), actuals.len(), span);
            let error = self.with_heading(error, signature);
            self.skip_arguments(actuals);
            return self.reject(error, "6.7.3", "there is one argument for each parameter");
        };
        let held = self.frame().references;
        let result = self.is_returned_by_reference(ty).then(|| self.temporary("result", ty, span));
        let mut arguments: Vec<Argument> = result.iter().cloned().map(Argument::Reference).collect();
        let mut section_type = None;
        let defaults = defaults.into_iter().map(|default| Actual::Analysed(default.at(span)));
        for (parameter, actual) in signature.parameters.iter().zip(actuals.into_iter().chain(defaults)) {
            section_type = section_type.filter(|_| !parameter.starts_section);
            arguments.push(self.argument(parameter, actual, &mut section_type));
        }
        let call_type = if result.is_some() { TypeId::NOTHING } else { ty };
        let mut call = Expression::new(ExpressionKind::Call(Box::new(Call { callee, arguments })), call_type, span);
        if let Some(release) = self.release(held) {
            call = call.through(release);
        }
        match result {
            Some(result) => result.value().after(vec![call.into_statement()]),
            None => call,
        }
    }

    pub(super) fn with_heading(&self, error: Diagnostic, signature: &Signature) -> Diagnostic {
        match self.is_library(signature.span) {
            true => error.note(format!("it is declared as `{}`", self.context.sources.excerpt(signature.span, 100))),
            false => error.see(signature.span, "declared here"),
        }
    }

    /// `section_type` is the type of the earlier arrays of the same conformant section.
    fn argument(&mut self, parameter: &Parameter, actual: Actual, section_type: &mut Option<TypeId>) -> Argument {
        let ty = parameter.ty;
        let value = match (self.types.kind(ty), actual) {
            (Kind::Routine { is_formal: true, .. }, Actual::Written(written)) => {
                return self.routine_argument(parameter, written);
            }
            (Kind::Dynamic { .. }, actual) => return self.array_argument(parameter, actual, section_type),
            (Kind::Error, actual) => {
                self.skip_arguments([actual]);
                Expression::error(parameter.name.span)
            }
            (_, actual) if parameter.is_variable() => return self.variable_argument(parameter, actual),
            (_, Actual::Written(written)) => self.expression_for(written, ty),
            (_, Actual::Analysed(operand)) => self.read(operand),
        };
        let value = self.convert(value, ty, Some(parameter.declaration()));
        let is_in_place = self.types.is_structured(ty) && !self.types.is_string(ty);
        match parameter.mode {
            Mode::Const if is_in_place => Argument::Reference(self.materialize(value)),
            _ if is_in_place => Argument::Copy(self.shared(value), self.types[ty].size),
            Mode::Const => Argument::Value(value),
            // The routine makes its own copy of a `string[n]`.
            _ if self.types.is_structured(ty) => Argument::Value(value),
            _ => Argument::Value(self.shared(value)),
        }
    }

    fn variable_argument(&mut self, parameter: &Parameter, actual: Actual) -> Argument {
        let operand = self.analysed(actual);
        let span = operand.span;
        let Some(place) = self.passed_by_reference(parameter, operand) else {
            return Argument::Value(Expression::error(span));
        };
        if !self.is_same_type(place.ty, parameter.ty) {
            let message =
                format!("a `var` parameter needs a variable of exactly its type, `{}`", self.types.name(parameter.ty));
            let mut error = Diagnostic::error("var-argument-type", message)
                .at(span, format!("this has the type `{}`", self.types.name(place.ty)));
            error = self.with_declaration(error, parameter.name.span, parameter.declaration().1);
            self.violation(error, "6.6.3.3", "a variable argument has the same type as its parameter");
        }
        Argument::Reference(place)
    }

    pub(super) fn passed_by_reference(&mut self, parameter: &Parameter, operand: Expression) -> Option<Place> {
        let reported = self.diagnostics.len();
        let place = self.changed(operand, "be passed to a `var` parameter");
        if place.is_none() && self.diagnostics.len() > reported {
            let error = self
                .diagnostics
                .remove(reported)
                .help("put the value in a variable first, or make this a value parameter");
            self.report(self.with_declaration(error, parameter.name.span, parameter.declaration().1));
        }
        let place = place?;
        let is_tag =
            matches!(place.selectors.last(), Some(Selector { kind: SelectorKind::Field { tag_of: Some(_), .. }, .. }));
        if self.is_iso() && (is_tag || place.is_packed) {
            let error = Diagnostic::error("var-argument-component", "this cannot be passed to a `var` parameter")
                .at(place.span, if is_tag { "a tag field" } else { "a component of a packed variable" })
                .help("copy it to a variable of its own, and back after the call");
            self.violation(
                error,
                "6.6.3.3",
                "a variable argument is no tag field and no component of a packed variable",
            );
        }
        Some(self.hold(place))
    }

    fn routine_argument(&mut self, parameter: &Parameter, actual: &tree::Expression) -> Argument {
        let span = actual.span;
        let found = match self.resolve(actual) {
            Some(Symbol::Routines(routines)) => {
                let id = self.fitting_routine(&routines, parameter.ty);
                self.note_use_of_routine(id);
                Some((Callee::Declared(id), Rc::clone(&self.routines[id.0].signature)))
                    .filter(|_| !matches!(self.routines[id.0].definition, Definition::Standard(_)))
            }
            Some(Symbol::Variable(id)) => match self.types.kind(self.variables[id.0].ty) {
                Kind::Routine { signature, is_formal: true } => Some((Callee::Formal(id), Rc::clone(signature))),
                _ => None,
            },
            Some(Symbol::Required(_)) => None,
            _ if self.operand(actual).is_error() => return Argument::Value(Expression::error(span)),
            _ => None,
        };
        let error = match (found, self.types.kind(parameter.ty)) {
            (Some((callee, actual)), Kind::Routine { signature, .. }) if self.congruent(&actual, signature) => {
                return Argument::Routine(callee, span);
            }
            (Some((_, actual)), _) => self.incongruent(&actual, parameter.ty, span),
            (None, _) => {
                Diagnostic::error("not-a-routine", "the name of a procedure or function of the program is needed here")
                    .at(span, "this cannot be passed")
                    .help("to pass a standard routine such as `sin`, wrap it in one of your own")
            }
        };
        let error = self.with_declaration(error, parameter.name.span, parameter.declaration().1);
        self.violation(
            error,
            "6.6.3.6",
            "a routine argument is declared in the program, and its heading matches the parameter's",
        );
        Argument::Value(Expression::error(span))
    }

    pub(super) fn incongruent(&self, actual: &Signature, wanted: TypeId, span: Span) -> Diagnostic {
        let (found, wanted) = (self.types.show_signature(actual), self.types.definition(wanted));
        let error = Diagnostic::error("heading-mismatch", format!("a `{wanted}` is needed here"))
            .at(span, format!("this is a `{found}`"));
        if found == wanted {
            error.note("the parameters must also be grouped alike: `a, b: t` is not `a: t; b: t`")
        } else {
            error
        }
    }
}

impl Parameter {
    pub(super) fn declaration(&self) -> (Span, String) {
        (self.name.span, format!("the parameter `{}`", self.name.text))
    }
}

pub fn argument_count(name: &str, wanted: &str, given: usize, span: Span) -> Diagnostic {
    let given = if given == 1 {
        "1 is".to_owned()
    } else if given == 0 {
        "none is".to_owned()
    } else {
        format!("{given} are")
    };
    Diagnostic::error("argument-count", format!("`{name}` takes {wanted}")).at(span, format!("{given} given here"))
}
