//! `sizeof`, `fillchar` and `move`, which act as if variables had Free Pascal's sizes in bytes.

use crate::pcode::StandardProcedure;
use crate::pcode::debug::Subject;
use crate::sema::Analyzer;
use crate::sema::construct::Extent;
use crate::sema::required::Invocation;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::Diagnostic;

impl Analyzer {
    pub(super) fn size_of(&mut self, call: &Invocation) -> Option<Expression> {
        let (ty, operand) = self.type_or_operand(call.argument(0))?;
        let bytes = Expression::integer(self.types[self.types.innermost(ty)].bytes, call.span);
        let bounds = operand.as_ref().and_then(Expression::as_place).map(|array| self.dynamic_bounds(array));
        Some(bounds.iter().flatten().map(Extent::length).fold(bytes, Expression::times))
    }

    pub(super) fn fill(&mut self, call: &Invocation) -> Option<Statement> {
        let target = self.changed_argument(call, 0, "a variable", |_, _| true);
        let count = self.integer_argument(call, 1);
        let byte = self.ordinal(call.argument(2));
        let target = target?;
        let pattern = self.cell_filled_with(self.ordinal_number(byte), self.unit_of(target.ty), call)?;
        let cells = self.cells_for(count?, &target);
        let mut statements = Vec::new();
        let start = self.first_cell(target, &mut statements);
        statements.push(Statement::standard(StandardProcedure::Fill, vec![start, cells, pattern], call.span));
        Some(Statement::sequence(statements, call.span))
    }

    /// What a cell of the type `unit` holds if each of its bytes is this one.
    fn cell_filled_with(&mut self, byte: Expression, unit: TypeId, call: &Invocation) -> Option<Expression> {
        let span = call.span;
        Some(match self.types.host(unit) {
            _ if self.evaluate_ordinal(&byte) == Some(0) => Expression::integer(0, span),
            TypeId::BOOLEAN => byte.converted(TypeId::BOOLEAN).converted(TypeId::INTEGER),
            TypeId::CHAR => byte.converted(TypeId::CHAR).converted(TypeId::INTEGER),
            host if host == TypeId::REAL || self.types.is_ordinal(host) => {
                let bytes = Expression::integer(self.types[unit].bytes, span);
                let is_signed = Expression::boolean(self.types.range(unit).low < 0, span);
                self.call_system("RepeatedByte", vec![byte, bytes, is_signed], span)
            }
            _ => {
                let error =
                    Diagnostic::error("fill-pattern", format!("`{}` can fill this variable only with 0", call.name))
                        .at(byte.span, "another byte has a meaning only for numbers, characters and Booleans")
                        .help("assign the fields one by one");
                self.report(error);
                return None;
            }
        })
    }

    pub(super) fn move_bytes(&mut self, call: &Invocation) -> Option<Statement> {
        let source = self.expression(call.argument(0));
        let unit = self.unit_of(source.ty);
        let needed = format!("a variable made of `{}`, like its first argument,", self.types.name(unit));
        let target = self.changed_argument(call, 1, &needed, |this, ty| this.is_same_type(this.unit_of(ty), unit))?;
        let count = self.integer_argument(call, 2)?;
        let source = self.materialize(source);
        let cells = self.cells_for(count, &target);
        let mut statements = Vec::new();
        let [to, from] = [target, source].map(|place| self.first_cell(place, &mut statements));
        statements.push(Statement::standard(StandardProcedure::Move, vec![to, from, cells], call.span));
        Some(Statement::sequence(statements, call.span))
    }

    /// Whether Free Pascal lets a variable of one ordinal type be passed for a `var` parameter of a wider one.
    pub(in crate::sema) fn is_stored_alike(&self, actual: TypeId, formal: TypeId) -> bool {
        let types = &self.types;
        !self.is_iso()
            && types.is_ordinal(actual)
            && types.host(actual) == types.host(formal)
            && types[actual].bytes == types[formal].bytes
            && types.range(formal).covers(types.range(actual))
    }

    /// `getmem(p, n)` is taken as `new(p)`: only p's target can be reached, however many bytes are asked for.
    pub(super) fn by_bytes(
        &mut self,
        call: &Invocation,
        standard: fn(&mut Self, &Invocation) -> Option<Statement>,
    ) -> Option<Statement> {
        if call.arguments.len() == 2 {
            self.integer_argument(call, 1)?;
        }
        standard(self, &Invocation { arguments: &call.arguments[..1], ..*call })
    }

    /// What a variable is a row of, or its own type.
    fn unit_of(&self, ty: TypeId) -> TypeId {
        match *self.types.kind(ty) {
            Kind::Array { element, .. } | Kind::Dynamic { element, .. } => self.unit_of(element),
            Kind::ShortString(_) => TypeId::CHAR,
            _ => ty,
        }
    }

    /// The cells that so many bytes cover. Only from an array's element may they reach past the variable.
    fn cells_for(&mut self, bytes: Expression, place: &Place) -> Expression {
        let (span, unit) = (bytes.span, &self.types[self.unit_of(place.ty)]);
        let size = Expression::integer(unit.size, span);
        let unit_bytes = Expression::integer(unit.bytes.max(1), span);
        let cells = Expression::binary(Operator::Divide, bytes, unit_bytes, TypeId::INTEGER, span).times(size);
        let cells = self.evaluate_ordinal(&cells).map_or(cells, |known| Expression::integer(known, span));
        if place.entire().is_none() || self.types.is_dynamic(place.ty) {
            return cells;
        }
        self.checked(cells, Range::integers(0, self.types[place.ty].size), Subject::Value)
    }

    fn first_cell(&mut self, place: Place, before: &mut Vec<Statement>) -> Expression {
        if self.types.is_dynamic(place.ty) { self.array_view(place, before).start } else { place.address() }
    }
}
