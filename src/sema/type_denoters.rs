//! From the text of a type to the type.

use std::rc::Rc;

use super::Analyzer;
use super::layout::MAX_CELLS;
use super::scopes::Symbol;
use super::typed::{Range, Value};
use super::types::{Bounds, Kind, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Name, TypeKind};

/// How deeply arrays and records may lie within each other.
const MAX_TYPE_DEPTH: usize = 1000;

impl Analyzer {
    pub(super) fn type_denoter(&mut self, denoter: &tree::Type) -> TypeId {
        let span = denoter.span;
        match &denoter.kind {
            TypeKind::Named { unit: None, name } => self.named_type(name),
            TypeKind::Named { unit: Some(unit), name } => self.type_in_unit(unit, name),
            TypeKind::Enumeration(names) => self.enumeration(names),
            TypeKind::Subrange(low, high) => self.subrange(low, high),
            TypeKind::Array { packed, indexes, element } => {
                let indexes: Vec<TypeId> = indexes.iter().map(|index| self.ordinal_type(index)).collect();
                let element = self.type_denoter(element);
                indexes.into_iter().rev().fold(element, |element, index| match index {
                    TypeId::ERROR => TypeId::ERROR,
                    _ => self.structure(Kind::Array { index, element, is_packed: *packed }, span),
                })
            }
            TypeKind::Conformant { packed, bounds, element } => {
                let indexes: Vec<TypeId> = bounds.iter().map(|bounds| self.ordinal_type(&bounds.ty)).collect();
                let element = self.type_denoter(element);
                bounds.iter().zip(indexes).rev().fold(element, |element, (bounds, index)| {
                    let bounds = Bounds::Conformant(Rc::new([bounds.low.clone(), bounds.high.clone()]));
                    self.structure(Kind::Dynamic { index, element, is_packed: *packed, bounds }, span)
                })
            }
            TypeKind::Record { packed, fields } => self.record(*packed, fields, span),
            TypeKind::Set { packed, element } => self.set_type(*packed, element),
            TypeKind::File { element, .. } => self.file_type(element),
            TypeKind::Pointer(target) => self.pointer_type(target),
            TypeKind::String(capacity) => self.short_string_type(capacity),
            TypeKind::ArrayOf(element) => {
                let element = self.type_denoter(element);
                self.structure(Kind::GrowableArray(element), span)
            }
            TypeKind::Routine(heading) => {
                let signature = self.signature(heading);
                self.types.add(Kind::Routine { signature, is_formal: false })
            }
            TypeKind::ArrayOfConst | TypeKind::Error => TypeId::ERROR,
        }
    }

    pub(super) fn named_type(&mut self, name: &Name) -> TypeId {
        let symbol = self.lookup(name);
        self.expect_type(&symbol, name.span)
    }

    pub(super) fn expect_type(&mut self, symbol: &Symbol, span: Span) -> TypeId {
        if let Symbol::Type(ty) = symbol {
            return *ty;
        }
        self.wrong_kind(symbol, span, "a type");
        TypeId::ERROR
    }

    /// Adds a type that is made of others, unless it passes a limit.
    pub(super) fn structure(&mut self, kind: Kind, span: Span) -> TypeId {
        let ty = self.types.add(kind);
        let error = if self.types[ty].size > MAX_CELLS {
            Diagnostic::error("type-too-large", "this type is too large")
                .at(span, format!("a variable of it would take more than {MAX_CELLS} cells"))
                .help("give the array smaller bounds")
        } else if self.types[ty].depth > MAX_TYPE_DEPTH {
            Diagnostic::error("type-too-deep", "this type is nested too deeply")
                .at(span, format!("arrays and records may lie {MAX_TYPE_DEPTH} deep within each other"))
        } else {
            return ty;
        };
        if self.diagnostics.last().is_none_or(|last| last.code != error.code) {
            self.report(error);
        }
        TypeId::ERROR
    }

    pub(super) fn ordinal_type(&mut self, denoter: &tree::Type) -> TypeId {
        let ty = self.type_denoter(denoter);
        if self.types.is_ordinal(ty) || ty == TypeId::ERROR {
            return ty;
        }
        let error =
            Diagnostic::error("not-an-ordinal-type", format!("`{}` is not an ordinal type", self.types.name(ty)))
                .at(denoter.span, "its values cannot be counted off one by one")
                .help("use a range such as `1..10`, or `char`, `boolean` or an enumeration");
        self.violation(error, "6.4.2.1", "index, base and tag types are ordinal");
        TypeId::ERROR
    }

    fn enumeration(&mut self, names: &[Name]) -> TypeId {
        let ty = self.types.add(Kind::Enumeration(names.iter().map(|name| name.text.clone()).collect()));
        for (value, name) in (0..).zip(names) {
            self.declare(name, Symbol::Constant(Value::Ordinal(value), ty));
        }
        ty
    }

    fn subrange(&mut self, first: &tree::Expression, last: &tree::Expression) -> TypeId {
        let (Some((low, ty)), Some((high, other))) = (self.ordinal_constant(first), self.ordinal_constant(last)) else {
            return TypeId::ERROR;
        };
        let range = Range { low, high, ty };
        let error = if ty != other {
            Diagnostic::error("mixed-bounds", "the two bounds of a range must have the same type")
                .at(last.span, format!("this is {}", self.types.phrase(other)))
                .see(first.span, format!("this is {}", self.types.phrase(ty)))
        } else if low > high {
            Diagnostic::error("empty-range", format!("the range {} is empty", self.types.show_range(range)))
                .at(first.span.to(last.span), "the first bound is greater than the second")
                .help("write the smaller bound first")
        } else {
            return self.types.add(Kind::Subrange(range));
        };
        self.violation(
            error,
            "6.4.2.4",
            "the bounds of a subrange have one ordinal type, and the first is not the greater",
        );
        TypeId::ERROR
    }

    fn file_type(&mut self, denoter: &tree::Type) -> TypeId {
        let element = self.type_denoter(denoter);
        let error = Diagnostic::error("file-element", format!("a file cannot hold `{}`", self.types.name(element)));
        if self.types[element].holds_file {
            let error = error.at(denoter.span, "this is a file, or contains one");
            self.violation(error, "6.4.3.5", "the component type of a file contains no file");
        } else if self.types[element].holds_vector {
            let error = error.at(denoter.span, "this has no fixed size");
            self.report(error.help("use a string of a fixed length, such as `string[40]`"));
        }
        self.structure(Kind::File { element }, denoter.span)
    }

    fn pointer_type(&mut self, target: &Name) -> TypeId {
        let pointer = self.types.add(Kind::Pointer(Some(TypeId::ERROR)));
        match &mut self.unresolved_pointers {
            Some(unresolved) => unresolved.push((pointer, target.clone())),
            None => self.types[pointer].kind = Kind::Pointer(Some(self.named_type(target))),
        }
        pointer
    }
}
