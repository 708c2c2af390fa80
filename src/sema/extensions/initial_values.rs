//! Typed constants and initialised variables, which become assignments before the body.

use crate::sema::Analyzer;
use crate::sema::blocks::Lifetime;
use crate::sema::typed::*;
use crate::sema::types::Kind;
use crate::source::{Diagnostic, counted};
use crate::syntax::tree::{self, ExpressionKind as Written, Name};

impl Analyzer {
    /// As in Turbo Pascal, it is a variable that keeps its value from one call to the next.
    pub(in crate::sema) fn typed_constant(&mut self, name: &Name, denoter: &tree::Type, value: &tree::Expression) {
        let ty = self.type_denoter(denoter);
        let is_in_main_block = !self.linker.is_in_unit && self.current() == RoutineId::MAIN;
        let id = self.variable(name, ty, if is_in_main_block { Lifetime::Call } else { Lifetime::Static });
        self.initialize(id, value);
    }

    pub(in crate::sema) fn initialize(&mut self, id: VariableId, value: &tree::Expression) {
        let mut statements = Vec::new();
        self.initial_value(self.place_of(id, self.variables[id.0].span), value, &mut statements);
        self.usages[id.0].is_set = true;
        let span = self.variables[id.0].span.to(value.span);
        let is_written = !self.is_library(span);
        self.initialization_of(id).push(Statement { span, is_written, ..Statement::sequence(statements, span) });
    }

    fn initial_value(&mut self, place: Place, value: &tree::Expression, statements: &mut Vec<Statement>) {
        let list = match &value.kind {
            Written::ArrayValue(elements) => Some(&elements[..]),
            Written::Parenthesized(only) => Some(std::slice::from_ref(&**only)),
            _ => None,
        };
        match (self.types.kind(place.ty).clone(), list, &value.kind) {
            (Kind::Error, ..) => {}
            (Kind::Array { index, element, .. }, Some(elements), _) => {
                let count = self.types.range(index).length();
                if elements.len() as i64 != count {
                    let message = format!("the array has {}", counted(count as usize, "element"));
                    let error = Diagnostic::error("element-count", message);
                    return self.report(error.at(value.span, format!("this list has {}", elements.len())));
                }
                for (position, value) in (0..).zip(elements) {
                    let cells = place.clone().cell("element", position * self.types[element].size, element);
                    self.initial_value(cells, value, statements);
                }
            }
            (Kind::GrowableArray(element), Some(elements), _) => {
                let length = Expression::integer(elements.len() as i64, value.span);
                statements.push(self.resize(place.clone(), length, element));
                for (position, value) in (0..).zip(elements) {
                    let cells = self.element(place.clone(), Expression::integer(position, value.span), value.span);
                    self.initial_value(cells, value, statements);
                }
            }
            (Kind::Record(_), _, Written::RecordValue(fields)) => {
                for (name, value) in fields {
                    let field = self.field(place.clone().value(), name, name.span);
                    let mut field = self.materialize(field);
                    self.prepare_for_writing(&mut field);
                    self.initial_value(field, value, statements);
                }
            }
            _ => {
                let value = self.expression_for(value, place.ty);
                let span = value.span;
                let value = match value.kind {
                    ExpressionKind::Routine(_) => value,
                    ExpressionKind::Address(ref target) if self.is_global(target) => value,
                    _ => self.folded(&value),
                };
                statements.push(self.assign(place, value, span));
            }
        }
    }

    /// Whether it is a whole variable whose address is the same throughout the run.
    fn is_global(&self, place: &Place) -> bool {
        place.entire().is_some_and(|id| self.variables[id.0].owner == RoutineId::MAIN)
    }
}
