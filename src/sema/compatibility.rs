//! Which values may go into which variables, and the conversions and checks on the way.

use super::Analyzer;
use super::constants::lies_in;
use super::typed::*;
use super::types::{Bounds, Kind, Signature, TypeId};
use crate::pcode::Instruction;
use crate::pcode::debug::Subject;
use crate::source::{Diagnostic, Span};

impl Analyzer {
    /// The value as a variable of the type holds it. A message points at the `declaration` too.
    pub(super) fn convert(&mut self, value: Expression, ty: TypeId, declaration: Option<Span>) -> Expression {
        if value.is_error() || ty == TypeId::ERROR {
            return Expression::error(value.span);
        }
        if !self.is_assignable(&value, ty) {
            let error = self.with_declaration(self.mismatch(&value, ty), declaration);
            return self.reject(error, "6.4.6", "a value must be assignment-compatible with the type that receives it");
        }
        match self.types.kind(ty) {
            Kind::Real => self.as_real(value),
            Kind::String | Kind::ShortString(_) => self.as_string(value),
            Kind::Array { .. } if self.types.is_string(value.ty) || value.ty == TypeId::CHAR => {
                self.as_characters(value, ty)
            }
            _ => self.within(value, ty, Subject::Value),
        }
    }

    pub(super) fn is_assignable(&self, value: &Expression, ty: TypeId) -> bool {
        match self.types.kind(ty) {
            _ if self.is_same_type(value.ty, ty) => true,
            _ if self.types.is_ordinal(ty) => self.types.host(value.ty) == self.types.host(ty),
            Kind::Real => self.types.is_number(value.ty),
            Kind::Set { .. } => self.common_set_type(value.ty, ty).is_some(),
            Kind::String | Kind::ShortString(_) => self.is_textual(value.ty),
            Kind::Array { .. } if self.is_iso() => {
                self.length_of_string_type(ty).is_some_and(|n| self.string_length(value) == Some(n))
            }
            Kind::Array { .. } => {
                self.is_character_array(ty) && (self.types.is_string(value.ty) || value.ty == TypeId::CHAR)
            }
            _ => self.is_same_reference(value, ty),
        }
    }

    /// Whether a pointer, a routine or a growable array can stand for one of the type.
    pub(super) fn is_same_reference(&self, value: &Expression, ty: TypeId) -> bool {
        match (self.types.kind(value.ty), self.types.kind(ty)) {
            (Kind::Pointer(None), Kind::Pointer(_)) | (Kind::Pointer(_), Kind::Pointer(None)) => true,
            (Kind::Pointer(None), Kind::Routine { .. } | Kind::GrowableArray(_)) => {
                matches!(value.kind, ExpressionKind::Constant(Value::Nil))
            }
            (Kind::Pointer(_) | Kind::Routine { .. } | Kind::GrowableArray(_), _) => self.is_same_type(value.ty, ty),
            _ => false,
        }
    }

    /// ISO Pascal goes by name alone. Free Pascal also takes types of the same build for the same.
    pub(super) fn is_same_type(&self, mut a: TypeId, mut b: TypeId) -> bool {
        let same_range = |a: Range, b: Range| a.ty == b.ty && a.covers(b) && b.covers(a);
        // Types that are made of elements go round again with those.
        loop {
            (a, b) = match (self.types.kind(a), self.types.kind(b)) {
                _ if a == b => return true,
                (Kind::Error, _) | (_, Kind::Error) => return true,
                _ if self.is_iso() || a == TypeId::TEXT || b == TypeId::TEXT => return false,
                (Kind::Integer { .. }, Kind::Integer { .. }) | (Kind::Real, Kind::Real) => return true,
                (Kind::String, Kind::String) => return true,
                (Kind::ShortString(m), Kind::ShortString(n)) => return m == n,
                (Kind::Subrange(r), Kind::Subrange(s)) => return same_range(*r, *s),
                (Kind::Pointer(Some(x)), Kind::Pointer(Some(y))) => return self.types.host(*x) == self.types.host(*y),
                (
                    Kind::Routine { signature: x, is_formal: false },
                    Kind::Routine { signature: y, is_formal: false },
                ) => {
                    return self.congruent(x, y);
                }
                (&Kind::Array { index: i, element: x, .. }, &Kind::Array { index: j, element: y, .. })
                    if same_range(self.types.range(i), self.types.range(j)) =>
                {
                    (x, y)
                }
                (&Kind::Set { element: Some(x), .. }, &Kind::Set { element: Some(y), .. })
                | (&Kind::GrowableArray(x), &Kind::GrowableArray(y))
                | (&Kind::File { element: x }, &Kind::File { element: y }) => (x, y),
                _ => return false,
            };
        }
    }

    /// Whether a routine with one heading can stand for a routine with the other.
    pub(super) fn congruent(&self, a: &Signature, b: &Signature) -> bool {
        let results_agree = match (a.result, b.result) {
            (Some(x), Some(y)) => self.is_same_parameter_type(x, y),
            (x, y) => x == y,
        };
        results_agree
            && a.parameters.len() == b.parameters.len()
            && a.parameters.iter().zip(&b.parameters).all(|(p, q)| {
                let sections_agree = !self.is_iso() || p.starts_section == q.starts_section;
                p.mode == q.mode && sections_agree && self.is_same_parameter_type(p.ty, q.ty)
            })
    }

    pub(super) fn is_same_parameter_type(&self, a: TypeId, b: TypeId) -> bool {
        match (self.types.kind(a), self.types.kind(b)) {
            (Kind::Routine { signature: x, is_formal: true }, Kind::Routine { signature: y, is_formal: true }) => {
                self.congruent(x, y)
            }
            (
                Kind::Dynamic { index: i, element: x, is_packed: p, bounds: m },
                Kind::Dynamic { index: j, element: y, is_packed: q, bounds: n },
            ) => {
                let same_kind = matches!(m, Bounds::Open) == matches!(n, Bounds::Open);
                same_kind && p == q && self.is_same_type(*i, *j) && self.is_same_parameter_type(*x, *y)
            }
            // Going into procedural types within procedural types could take without end.
            (Kind::Routine { .. }, _) => a == b,
            _ => self.is_same_type(a, b),
        }
    }

    /// Adds the check that a value lies within a subrange or a set type, unless that is sure.
    pub(super) fn within(&mut self, value: Expression, ty: TypeId, subject: Subject) -> Expression {
        let (allowed, possible) = match self.types.is_ordinal(ty) {
            true => (Some(self.types.capacity(ty)), Some(self.types.capacity(value.ty))),
            false => (self.possible_members(ty), self.possible_members(value.ty)),
        };
        match allowed.zip(possible) {
            Some((allowed, possible)) if !allowed.covers(possible) => self.checked(value, allowed, subject),
            _ => value,
        }
    }

    /// Adds the check that a value lies within a range, unless it is a constant that does.
    pub(super) fn checked(&mut self, value: Expression, range: Range, subject: Subject) -> Expression {
        self.warn_if_outside(&value, range, "value");
        if !self.checks_bounds() || self.evaluate(&value).is_some_and(|value| lies_in(&value, range)) {
            return value;
        }
        let (ty, span) = (value.ty, value.span);
        if !self.types.is_ordinal(ty) {
            return Expression::new(ExpressionKind::Check(Box::new(value), range, subject), ty, span);
        }
        let check = ExpressionKind::Check(Box::new(self.ordinal_number(value)), range, subject);
        Expression::new(check, TypeId::INTEGER, span).converted(ty)
    }

    /// It is only an error if the statement runs, so the check stays.
    pub(super) fn warn_if_outside(&mut self, value: &Expression, range: Range, noun: &str) {
        if self.evaluate(value).is_some_and(|value| !lies_in(&value, range)) {
            let message = format!("this {noun} lies outside {}", self.types.show_range(range));
            self.report(
                Diagnostic::warning("constant-out-of-range", message).at(value.span, "this is an error when it runs"),
            );
        }
    }

    /// The length of a string constant, or of what the standard calls a string type.
    pub(super) fn string_length(&self, value: &Expression) -> Option<i64> {
        value.as_text().map(|text| text.len() as i64).or_else(|| self.length_of_string_type(value.ty))
    }

    /// ISO Pascal's string types are `packed array [1..n] of char`. Free Pascal takes any that does not start at 0.
    fn length_of_string_type(&self, ty: TypeId) -> Option<i64> {
        let &Kind::Array { index, element: TypeId::CHAR, is_packed } = self.types.kind(ty) else { return None };
        let range = self.types.range(index);
        let is_subrange = matches!(self.types.kind(index), Kind::Subrange(_));
        let is_standard = is_packed && is_subrange && range.ty == TypeId::INTEGER && range.low == 1 && range.high > 1;
        let is_string = if self.is_iso() { is_standard } else { range.low != 0 };
        is_string.then(|| range.length())
    }

    /// The address of the first character of a string constant or an array.
    pub(super) fn characters(&self, value: Expression) -> Expression {
        match value.as_text() {
            Some(text) => Expression::primitive(Instruction::Lca(text.into()), Vec::new(), TypeId::POINTER, value.span),
            None => value,
        }
    }

    pub(super) fn mismatch(&self, value: &Expression, ty: TypeId) -> Diagnostic {
        let (wanted, found) = (self.types.phrase(ty), self.types.phrase(value.ty));
        let found = if found == wanted { "one of another type".to_owned() } else { found };
        let error = Diagnostic::error("type-mismatch", format!("{wanted} is needed here, but this is {found}"));
        Diagnostic { help: self.conversion_advice(value, ty), ..error.at(value.span, found) }
    }

    /// How to make a value of the type from one that does not fit it.
    pub(super) fn conversion_advice(&self, value: &Expression, ty: TypeId) -> Option<String> {
        let text = self.quote(value.span);
        let (from, to) = (self.types.host(value.ty), self.types.host(ty));
        let is_quotient = matches!(value.kind, ExpressionKind::Binary(Operator::Divide, ..));
        Some(match (from, to) {
            (TypeId::REAL, TypeId::INTEGER) if is_quotient => "`/` always gives a real; `div` divides integers".into(),
            (TypeId::REAL, TypeId::INTEGER) => format!("write `round({text})` or `trunc({text})`"),
            (TypeId::CHAR, TypeId::INTEGER) => format!("`ord({text})` is the character's code"),
            (TypeId::INTEGER, TypeId::CHAR) => format!("`chr({text})` is the character with that code"),
            (TypeId::INTEGER, TypeId::BOOLEAN) => format!("write `true`, `false` or a comparison such as `{text} <> 0`"),
            (TypeId::BOOLEAN, TypeId::INTEGER) => "`ord` turns false and true into 0 and 1".into(),
            (_, TypeId::CHAR) if self.types.is_string(from) => "a `char` holds exactly one byte; use a string".into(),
            _ if self.types.is_string(from) && self.types.is_number(to) => "`val` reads a number from a string".into(),
            _ if self.types.is_number(from) && self.types.is_string(to) => "`str` writes a number into a string".into(),
            _ if let Some((has, needs)) = self.string_length(value).zip(self.length_of_string_type(ty)) => {
                format!("it has {has} characters, and exactly {needs} are needed")
            }
            _ if self.types.definition(value.ty) == self.types.definition(ty) => {
                "types that are declared apart differ even if they look alike: name one in a `type` part, and use it for both".into()
            }
            _ => return None,
        })
    }
}
