//! Variable accesses: a name, and the selectors `.f`, `[i]` and `^` that follow it.

use super::Analyzer;
use super::scopes::Symbol;
use super::typed::*;
use super::types::{Field, Kind, Record, TypeId};
use crate::pcode::debug::Role;
use crate::pcode::{Instruction, StandardFile, StandardProcedure};
use crate::source::{Diagnostic, Span, closest};
use crate::syntax::tree::{self, ExpressionKind as Written, Name};

/// Where a designator stands, which decides whether a function's name means its result or a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intent {
    Use,
    Assign,
}

impl Analyzer {
    /// A designator that is used as a whole, and not to select from.
    pub(super) fn whole(&mut self, designator: &tree::Expression, intent: Intent) -> Expression {
        let mut whole = self.designator(designator, intent);
        // What `new(p, tag)` has made may be used only field by field.
        if let ExpressionKind::Variable(place) = &mut whole.kind
            && self.checks_all()
            && matches!(self.types.kind(place.ty), Kind::Record(record) if record.variant_part.is_some())
            && matches!(place.selectors.last(), Some(Selector { kind: SelectorKind::Follow { is_checked: true }, .. }))
        {
            place.selectors.push(Selector { kind: SelectorKind::Apply(Instruction::Chw), span: place.span });
        }
        whole
    }

    pub(super) fn designator(&mut self, designator: &tree::Expression, intent: Intent) -> Expression {
        let span = designator.span;
        if let Some(symbol) = self.resolve(designator) {
            return self.named(symbol, intent, span);
        }
        match &designator.kind {
            Written::Name(name) => {
                self.unknown_name(name);
                Expression::error(span)
            }
            Written::Field(record, name) => {
                let record = self.prefix(record, intent);
                let record = self.followed_implicitly(record);
                self.field(record, name, span)
            }
            Written::Index(array, indexes) => {
                let array = self.prefix(array, intent);
                let array = self.followed_implicitly(array);
                let indexes = indexes.iter().map(|index| self.expression(index)).collect();
                self.indexed(array, indexes, span)
            }
            Written::Follow(pointer) => {
                let pointer = self.prefix(pointer, intent);
                self.follow(pointer, span)
            }
            Written::Call(callee, arguments) => self.function_call(callee, arguments, span),
            _ => self.operand(designator),
        }
    }

    /// What a selector is applied to.
    fn prefix(&mut self, prefix: &tree::Expression, intent: Intent) -> Expression {
        let prefix = self.designator(prefix, if self.is_iso() { Intent::Use } else { intent });
        if !self.is_iso() || prefix.is_error() || prefix.as_place().is_some() {
            return prefix;
        }
        let error =
            self.not_a_variable(&prefix, "be followed by `.`, `[` or `^`").help("assign it to a variable first");
        self.reject(error, "6.5.1", "only a variable has components")
    }

    fn named(&mut self, symbol: Symbol, intent: Intent, span: Span) -> Expression {
        match symbol {
            Symbol::Constant(value, ty) if intent == Intent::Use => Expression::constant(value, ty, span),
            Symbol::Variable(id) if !self.is_formal_routine(id) => self.variable_access(id, span),
            Symbol::Field(place) => place.value(),
            Symbol::File(file) => standard_file(file, span).value(),
            Symbol::Routines(routines) if let Some(result) = self.result_named(&routines, intent, span) => {
                self.place_of(result, span).value()
            }
            _ if intent == Intent::Assign => {
                self.wrong_kind(&symbol, span, "a variable");
                Expression::error(span)
            }
            _ => self.call_for_value(symbol, span, &[], span),
        }
    }

    pub(super) fn is_formal_routine(&self, id: VariableId) -> bool {
        matches!(self.types.kind(self.variables[id.0].ty), Kind::Routine { is_formal: true, .. })
    }

    pub(super) fn variable_access(&mut self, id: VariableId, span: Span) -> Expression {
        self.note_use_of_variable(id);
        self.bound(id, span).unwrap_or_else(|| self.place_of(id, span).value())
    }

    /// The result of one of these functions, if analysis is within its block.
    pub(super) fn result_of(&self, routines: &[RoutineId]) -> Option<VariableId> {
        routines.iter().find_map(|&id| {
            let frame = self.frames.get(self.routines[id.0].depth as usize - 1)?;
            if frame.routine == id { frame.result } else { None }
        })
    }

    fn result_named(&self, routines: &[RoutineId], intent: Intent, span: Span) -> Option<VariableId> {
        self.result_of(routines).filter(|&result| intent == Intent::Assign || self.is_result_readable(result, span))
    }

    /// A place that holds a value, so that a selector can be applied to it.
    pub(super) fn materialize(&mut self, value: Expression) -> Place {
        let (ty, span) = (value.ty, value.span);
        let address = match value.kind {
            ExpressionKind::Variable(place) => return *place,
            _ if self.types.is_structured(ty) => value,
            _ => {
                let temporary = self.temporary("value", ty, span);
                temporary.clone().address().after(vec![temporary.set(value)])
            }
        };
        let is_read_only = ty != TypeId::ERROR;
        Place { is_read_only, ..Place::at(address, ty) }
    }

    /// Where a variable is declared, for a message to point at.
    pub(super) fn declaration_of(&self, place: &Place) -> Option<Span> {
        let variable = &self.variables[place.entire()?.0];
        (variable.role != Role::Temporary).then_some(variable.span)
    }

    pub(super) fn field(&mut self, record: Expression, name: &Name, span: Span) -> Expression {
        let error = match self.types.kind(record.ty).clone() {
            Kind::Error => return Expression::error(span),
            Kind::Record(fields) => match fields.field(&name.text) {
                Some(field) => {
                    let record = self.materialize(record);
                    return self.select_field(record, field, span).value();
                }
                None if self.context.is_damaged && fields.fields.iter().any(|field| field.ty == TypeId::ERROR) => {
                    return Expression::error(span);
                }
                None => self.unknown_field(&fields, record.span, name),
            },
            _ => self.wrong_selector(&record, "a record", &format!(".{}", name.text)),
        };
        self.reject(error, "6.5.3.3", "a field designator names a field of a record variable").at(span)
    }

    fn unknown_field(&self, record: &Record, variable: Span, name: &Name) -> Diagnostic {
        const MOST_LISTED: usize = 12;
        let names: Vec<&str> = record.fields.iter().map(|field| &*field.name).collect();
        let message = format!("`{}` has no field `{}`", self.quote(variable), name.text);
        let error = Diagnostic::error("unknown-field", message).at(name.span, "unknown field");
        match closest(&name.text, names.iter().copied()) {
            Some(similar) => error.help(format!("did you mean `{similar}`?")),
            None if (1..=MOST_LISTED).contains(&names.len()) => {
                error.help(format!("its fields are `{}`", names.join("`, `")))
            }
            None => error,
        }
    }

    pub(super) fn select_field(&self, mut record: Place, field: &Field, span: Span) -> Place {
        record.is_packed |= matches!(self.types.kind(record.ty), Kind::Record(fields) if fields.is_packed);
        if self.checks_all() {
            for &(part, variant) in &field.variants {
                record = record.select(SelectorKind::Apply(Instruction::Chv(part, variant)), field.ty, span);
            }
        }
        let Field { ref name, offset, tag_of, .. } = *field;
        record.select(SelectorKind::Field { name: name.clone(), offset, tag_of }, field.ty, span)
    }

    pub(super) fn indexed(&mut self, array: Expression, indexes: Vec<Expression>, span: Span) -> Expression {
        let mut place = self.materialize(array);
        // The indexes between one pair of brackets make one application of code_I.
        let mut continues_selector = false;
        for value in indexes {
            let is_static = matches!(self.types.kind(place.ty), Kind::Array { .. });
            place = match *self.types.kind(place.ty) {
                Kind::Error => return Expression::error(span),
                Kind::Array { index, element, is_packed } => {
                    let index = self.index(value, index);
                    let g = self.types[element].size;
                    let begun = if continues_selector { place.selectors.pop() } else { None };
                    let mut indexes = match begun {
                        Some(Selector { kind: SelectorKind::Index { indexes, .. }, .. }) => indexes,
                        _ => Vec::with_capacity(1),
                    };
                    indexes.push(index);
                    place.is_packed |= is_packed;
                    place.select(SelectorKind::Index { indexes, g }, element, span)
                }
                Kind::Dynamic { index, is_packed, .. } => {
                    let index = self.index(value, index);
                    place.is_packed |= is_packed;
                    self.dynamic_index(place, index, span)
                }
                Kind::String | Kind::ShortString(_) | Kind::GrowableArray(_) => self.element(place, value, span),
                _ => {
                    let error = match continues_selector {
                        false => self.wrong_selector(&place.value(), "an array", "[…]"),
                        true => Diagnostic::error("too-many-indexes", "the array has fewer dimensions than this")
                            .at(value.span, "one index too many"),
                    };
                    return self.reject(error, "6.5.3.2", "only an array variable is indexed").at(span);
                }
            };
            continues_selector = is_static;
        }
        place.value()
    }

    pub(super) fn index(&mut self, value: Expression, ty: TypeId) -> Index {
        let range = self.types.range(ty);
        let value = self.convert(value, range.ty, None);
        self.warn_if_outside(&value, range, "index");
        Index { value: self.ordinal_number(value), range, is_checked: self.checks_bounds() }
    }

    pub(super) fn follow(&mut self, pointer: Expression, span: Span) -> Expression {
        let (selector, target, pointer) = match *self.types.kind(pointer.ty) {
            Kind::Error => return Expression::error(span),
            Kind::Pointer(Some(target)) => {
                (SelectorKind::Follow { is_checked: self.checks_bounds() }, target, self.read(pointer))
            }
            Kind::File { element } => {
                (SelectorKind::Apply(Instruction::Csp(StandardProcedure::Buffer)), element, pointer)
            }
            _ => {
                let error = self.wrong_selector(&pointer, "a pointer to a known type, or a file", "^");
                return self.reject(error, "6.5.4", "only a pointer or a file is followed by `^`").at(span);
            }
        };
        let place = self.materialize(pointer).select(selector, target, span);
        Place { is_packed: false, is_read_only: false, ..place }.value()
    }

    fn wrong_selector(&self, prefix: &Expression, needed: &str, selector: &str) -> Diagnostic {
        let text = self.quote(prefix.span);
        let mut error = Diagnostic::error("wrong-selector", format!("`{text}` cannot be followed by `{selector}`"))
            .at(prefix.span, format!("this is {}, not {needed}", self.types.phrase(prefix.ty)));
        error = self.with_declaration(error, prefix.as_place().and_then(|place| self.declaration_of(place)));
        match self.types.kind(prefix.ty) {
            Kind::Pointer(Some(_)) => error.help(format!("follow the pointer first: `{text}^{selector}`")),
            Kind::Array { .. } if selector != "^" => {
                error.help(format!("choose an element first: `{text}[…]{selector}`"))
            }
            _ => error,
        }
    }
}

pub fn standard_file(file: StandardFile, span: Span) -> Place {
    Place::at(Expression::primitive(Instruction::Lfa(file), Vec::new(), TypeId::POINTER, span), TypeId::TEXT)
}
