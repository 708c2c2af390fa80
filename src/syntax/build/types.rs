//! Builds types.

use super::{Builder, Extent};
use crate::source::{Diagnostic, Span};
use crate::syntax::iso::Extension;
use crate::syntax::token::Token;
use crate::syntax::tree::*;

impl Builder<'_> {
    pub fn ty(&mut self, kind: TypeKind, extent: Extent) -> Type {
        let span = self.span(&extent);
        match kind {
            TypeKind::Named { unit: Some(_), .. } => self.extension(Extension::DottedName, span),
            TypeKind::String(_) => self.extension(Extension::SizedString, span),
            TypeKind::ArrayOf(_) | TypeKind::ArrayOfConst => self.extension(Extension::UnboundedArray, span),
            TypeKind::Routine(_) => self.extension(Extension::RoutineType, span),
            _ => {}
        }
        Type { kind: if self.admit(&extent) { kind } else { TypeKind::Error }, span }
    }

    /// The type that was read as an expression.
    pub fn type_from(&mut self, expression: Expression) -> TypeKind {
        use ExpressionKind as E;
        let error = Diagnostic::error("not-a-type", "expected a type").at(expression.span, "this is not a type");
        let error = match expression.kind {
            E::Error => return TypeKind::Error,
            E::Name(name) => return TypeKind::Named { unit: None, name },
            E::Parenthesized(only) => return self.enumeration(vec![*only]),
            E::Field(ref unit, ref name) if let E::Name(unit) = &unit.kind => {
                return TypeKind::Named { unit: Some(unit.clone()), name: name.clone() };
            }
            E::AddressOf(ref target) if let E::Name(name) = &target.kind => return TypeKind::Pointer(name.clone()),
            E::Index(base, mut lengths) if self.is_string(&base) && lengths.len() == 1 => {
                return TypeKind::String(lengths.remove(0));
            }
            E::Call(base, _) if self.is_string(&base) => error.help("give the length in brackets, as in `string[20]`"),
            E::Index(..) => error.help("an array type is written like `array [1..10] of integer`"),
            E::Integer(count) if count > 0 => error.help(format!("for a range, give both bounds, as in `1..{count}`")),
            _ => error,
        };
        self.findings.report(error);
        TypeKind::Error
    }

    fn is_string(&self, expression: &Expression) -> bool {
        self.sources.text(expression.span).eq_ignore_ascii_case("string")
    }

    pub fn enumeration(&mut self, values: Vec<Expression>) -> TypeKind {
        let count = values.len();
        let mut names = Vec::new();
        let mut error = None;
        for value in values {
            match value.kind {
                ExpressionKind::Name(name) => names.push(name),
                ExpressionKind::Binary(BinaryOperator::Equal, ref left, ref number)
                    if let ExpressionKind::Name(name) = &left.kind =>
                {
                    if !matches!(number.kind, ExpressionKind::Integer(own) if own == names.len() as i64)
                        || self.findings.is_iso()
                    {
                        error.get_or_insert(own_value(value.span));
                    }
                    names.push(name.clone());
                }
                ExpressionKind::Error => {}
                _ => drop(error.get_or_insert(expected_name(value.span, "an enumeration lists new names"))),
            }
        }
        if let Some(error) = error {
            self.findings.report(error);
        }
        if names.len() == count { TypeKind::Enumeration(names) } else { TypeKind::Error }
    }

    pub fn skipped_fields(&self, skipped: Token) -> (Vec<Name>, Type) {
        let mut names = self.names_in(skipped);
        // The last name is most likely the type.
        names.truncate(names.len().saturating_sub(1).max(1));
        (names, Type { kind: TypeKind::Error, span: skipped.span })
    }

    pub fn variant_part(
        &mut self,
        tag: Option<Name>,
        tag_type: Type,
        variants: Vec<(Vec<Choice>, Fields)>,
        extent: Extent,
    ) -> VariantPart {
        if !matches!(tag_type.kind, TypeKind::Named { .. } | TypeKind::Error) {
            self.extension(Extension::TagType, tag_type.span);
        }
        VariantPart { tag, tag_type, variants: if self.admit(&extent) { variants } else { Vec::new() } }
    }

    pub fn conformant_array(&mut self, packed: bool, bounds: Vec<ConformantBounds>, element: Type) -> TypeKind {
        if packed && (bounds.len() > 1 || matches!(element.kind, TypeKind::Conformant { .. })) {
            self.extension(Extension::PackedSchema, bounds[0].low.span.to(element.span));
        }
        TypeKind::Conformant { packed, bounds, element: Box::new(self.parameter_type(element)) }
    }

    pub fn conformant_bounds(&mut self, low: Expression, high: Expression, ty: Type) -> ConformantBounds {
        let [low, high] = [low, high].map(|bound| match bound.kind {
            ExpressionKind::Name(name) => name,
            _ => {
                self.findings.report(expected_name(bound.span, "the bounds of a conformant array are new names"));
                Name { text: format!("bound {}", bound.span.start), span: bound.span }
            }
        });
        ConformantBounds { low, high, ty: self.named_type(ty, "a conformant array's index", "6.6.3.7.1") }
    }

    pub(super) fn parameter_type(&mut self, ty: Type) -> Type {
        match ty.kind {
            TypeKind::Conformant { .. } | TypeKind::ArrayOf(_) | TypeKind::ArrayOfConst => ty,
            _ => self.named_type(ty, "a parameter", "6.6.3.1"),
        }
    }

    /// A type that is written out in a heading is a new one, which no variable outside could have.
    pub(super) fn named_type(&mut self, ty: Type, owner: &str, clause: &str) -> Type {
        if matches!(ty.kind, TypeKind::Named { .. } | TypeKind::String(_) | TypeKind::Error) {
            return ty;
        }
        let mut error = Diagnostic::error("type-needs-name", format!("the type of {owner} must be given by name"))
            .at(ty.span, "this makes a new type")
            .help(format!("declare `type t = {};` earlier, and write `t` here", self.sources.excerpt(ty.span, 40)));
        if self.findings.is_iso() {
            error = error.iso_rule(clause, "a heading refers to types by their names");
        }
        self.findings.report(error);
        Type { kind: TypeKind::Error, span: ty.span }
    }
}

fn own_value(span: Span) -> Diagnostic {
    Diagnostic::error("not-supported", "enumerations with values of their own are not supported")
        .at(span, "give only the name")
        .note("the names are numbered from 0")
}

fn expected_name(span: Span, reason: &str) -> Diagnostic {
    Diagnostic::error("expected-name", "expected a name").at(span, reason)
}
