//! Matching an argument with its parameter: by value, by reference, or as a routine.

use std::rc::Rc;

use super::Analyzer;
use super::scopes::Symbol;
use super::typed::*;
use super::types::{Kind, Parameter, Signature, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Mode};

/// An argument on its way to a parameter.
pub enum Actual<'a> {
    Written(&'a tree::Expression),
    Analysed(Expression),
}

/// What the arguments of one call have to do with each other.
#[derive(Default)]
pub struct Passing {
    /// The type of the first array that was passed for the current conformant section.
    section_type: Option<TypeId>,
    /// The standard procedures that must run once the routine has returned.
    pub afterwards: Vec<Expression>,
}

impl Analyzer {
    pub(super) fn analysed(&mut self, actual: Actual) -> Expression {
        match actual {
            Actual::Written(written) => self.operand(written),
            Actual::Analysed(operand) => operand,
        }
    }

    pub(super) fn argument(&mut self, parameter: &Parameter, actual: Actual, passing: &mut Passing) -> Argument {
        let ty = parameter.ty;
        if parameter.starts_section {
            passing.section_type = None;
        }
        let value = match (self.types.kind(ty), actual) {
            (Kind::Routine { is_formal: true, .. }, Actual::Written(written)) => {
                return self.routine_argument(parameter, written);
            }
            (Kind::Dynamic { .. }, actual) => return self.array_argument(parameter, actual, &mut passing.section_type),
            (Kind::Error, actual) => {
                self.skip_arguments([actual]);
                Expression::error(parameter.name.span)
            }
            (_, actual) if parameter.is_variable() => return self.variable_argument(parameter, actual, passing),
            (_, Actual::Written(written)) => self.expression_for(written, ty),
            (_, Actual::Analysed(operand)) => self.read(operand),
        };
        let value = self.convert(value, ty, Some(parameter.name.span));
        self.value_passed(value, ty, parameter.mode)
    }

    /// How a value travels to a value parameter or a `const` parameter.
    fn value_passed(&mut self, value: Expression, ty: TypeId, mode: Mode) -> Argument {
        let is_structured = self.types.is_structured(ty);
        match (self.types.kind(ty), mode) {
            (Kind::ShortString(_), Mode::Const) => Argument::Reference(self.string_with_room(value, ty)),
            // The routine makes its own copy.
            (Kind::ShortString(_), _) => Argument::Value(value),
            (_, Mode::Const) if is_structured => Argument::Reference(self.materialize(value)),
            (_, Mode::Const) => Argument::Value(value),
            _ if is_structured => Argument::Copy(self.shared(value), self.types[ty].size),
            _ => Argument::Value(self.shared(value)),
        }
    }

    fn variable_argument(&mut self, parameter: &Parameter, actual: Actual, passing: &mut Passing) -> Argument {
        let operand = self.analysed(actual);
        let span = operand.span;
        let Some(place) = self.passed_by_reference(parameter, operand) else {
            return Argument::error(span);
        };
        if let (Kind::ShortString(_), Kind::ShortString(_)) = (self.types.kind(place.ty), self.types.kind(parameter.ty))
        {
            return Argument::Reference(self.string_variable_with_room(place, parameter.ty, &mut passing.afterwards));
        }
        if !self.is_same_type(place.ty, parameter.ty) && !self.is_stored_alike(place.ty, parameter.ty) {
            let message =
                format!("a `var` parameter needs a variable of exactly its type, `{}`", self.types.name(parameter.ty));
            let mut error = Diagnostic::error("var-argument-type", message)
                .at(span, format!("this has the type `{}`", self.types.name(place.ty)));
            error = self.with_declaration(error, parameter.name.span);
            self.violation(error, "6.6.3.3", "a variable argument has the same type as its parameter");
        }
        Argument::Reference(place)
    }

    pub(super) fn passed_by_reference(&mut self, parameter: &Parameter, operand: Expression) -> Option<Place> {
        let place = self.changed_with_advice(operand, "be passed to a `var` parameter", |this, error| {
            let error = error.help("put the value in a variable first, or make this a value parameter");
            this.with_declaration(error, parameter.name.span)
        })?;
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
        // Free Pascal writes `@name`.
        let actual = if let tree::ExpressionKind::AddressOf(name) = &actual.kind { name } else { actual };
        let found = match self.resolve(actual) {
            Some(Symbol::Routines(routines)) => {
                let id = self.fitting_routine(&routines, parameter.ty);
                self.note_use_of_routine(id);
                let routine = &self.routines[id.0];
                match routine.definition {
                    Definition::Standard(_) => None,
                    _ => Some((Callee::Declared(id), Rc::clone(&routine.signature))),
                }
            }
            Some(Symbol::Variable(id)) => match self.types.kind(self.variables[id.0].ty) {
                Kind::Routine { signature, is_formal: true } => Some((Callee::Formal(id), Rc::clone(signature))),
                _ => None,
            },
            Some(Symbol::Required(_)) => None,
            _ if self.operand(actual).is_error() => return Argument::error(span),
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
        let error = self.with_declaration(error, parameter.name.span);
        self.violation(
            error,
            "6.6.3.6",
            "a routine argument is declared in the program, and its heading matches the parameter's",
        );
        Argument::error(span)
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
