//! The routines on strings that take more kinds of argument than a Pascal heading could name.

use super::strings::joined;
use crate::pcode::{StandardFile, StandardProcedure as Csp};
use crate::sema::Analyzer;
use crate::sema::places::standard_file;
use crate::sema::required::Invocation;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::Span;

impl Analyzer {
    pub(super) fn string_argument(&mut self, call: &Invocation, position: usize) -> Option<Expression> {
        let value = self.value_argument(call, position, "a string", Self::is_textual)?;
        Some(self.as_string(value))
    }

    fn string_variable(&mut self, call: &Invocation, position: usize) -> Option<Place> {
        self.changed_argument(call, position, "a string variable", |this, ty| this.types.is_string(ty))
    }

    pub(super) fn concat(&mut self, call: &Invocation) -> Option<Expression> {
        let parts: Vec<_> = (0..call.arguments.len()).map(|position| self.string_argument(call, position)).collect();
        let whole = Expression::join(parts.into_iter().collect::<Option<_>>()?, joined)?;
        Some(if whole.as_place().is_some() { whole.converted(TypeId::STRING) } else { whole })
    }

    /// Part of a string, counted from 1, or of a growable array, counted from 0.
    pub(super) fn copy(&mut self, call: &Invocation) -> Option<Expression> {
        let span = call.span;
        let whole = self.value_argument(call, 0, "a string or a growable array", |this, ty| {
            this.is_textual(ty) || matches!(this.types.kind(ty), Kind::GrowableArray(_))
        });
        let first = self.integer_argument_or(call, 1, 0);
        let count = self.integer_argument_or(call, 2, i32::MAX.into());
        let (whole, first, count) = (whole?, first?, count?);
        let ty = whole.ty;
        Some(match *self.types.kind(ty) {
            Kind::GrowableArray(element) => {
                let g = Expression::integer(self.types[element].size, span);
                Expression::standard(Csp::Slice, vec![whole, first, count, g], ty, span)
            }
            _ => self.call_system("Substring", vec![whole, first, count], span),
        })
    }

    pub(super) fn delete(&mut self, call: &Invocation) -> Option<Statement> {
        let span = call.span;
        let string = self.string_variable(call, 0);
        let first = self.integer_argument(call, 1);
        let count = self.integer_argument(call, 2);
        let (string, first, count) = (string?, first?, count?);
        Some(self.replace(string, span, |this, old| this.call_system("Without", vec![old, first, count], span)))
    }

    pub(super) fn insert(&mut self, call: &Invocation) -> Option<Statement> {
        let span = call.span;
        let part = self.string_argument(call, 0);
        let string = self.string_variable(call, 1);
        let position = self.integer_argument(call, 2);
        let (part, string, position) = (part?, string?, position?);
        Some(self.replace(string, span, |this, old| this.call_system("WithInserted", vec![old, part, position], span)))
    }

    /// Writes to the file `scratch`, and takes what it then holds.
    pub(super) fn str(&mut self, call: &Invocation) -> Option<Statement> {
        self.forbid_widths(&call.arguments[1..]);
        let value = self.expression(call.argument(0));
        let write = self.write_text(call, &standard_file(StandardFile::Scratch, call.span), value, &call.arguments[0]);
        let string = self.changed_argument(call, 1, "a string variable", |this, ty| {
            this.types.is_string(ty) || this.is_character_array(ty)
        })?;
        let text = Expression::standard(Csp::TakeScratch, Vec::new(), TypeId::STRING, call.span).after(vec![write?]);
        Some(self.assign(string, text, call.span))
    }

    pub(super) fn val(&mut self, call: &Invocation) -> Option<Statement> {
        let span = call.span;
        let text = self.string_argument(call, 0);
        let number = self.changed_argument(call, 1, "a variable for a number", |this, ty| this.types.is_number(ty));
        let code = match call.arguments.len() {
            3 => self.changed_argument(call, 2, "an integer variable", |this, ty| this.types.is_integer(ty))?,
            _ => self.temporary("error position", TypeId::INTEGER, span),
        };
        let (text, number) = (text?, number?);
        let ty = self.types.host(number.ty);
        let parse = if ty == TypeId::REAL { Csp::ParseReal } else { Csp::ParseInteger };
        Some(self.assign(number, Expression::standard(parse, vec![text, code.address()], ty, span), span))
    }

    /// The name of a member of an enumeration, as `write` shows it.
    pub(in crate::sema) fn enumeration_name(&mut self, value: Expression, width: Expression) -> Expression {
        let span = value.span;
        let names = self.member_names(value.ty, span);
        self.call_system("NthWord", vec![names, self.ordinal_number(value), width], span)
    }

    /// The member of an enumeration whose name comes next in a text file.
    pub(in crate::sema) fn enumeration_read(&mut self, file: &Place, ty: TypeId, span: Span) -> Expression {
        let names = self.member_names(ty, span);
        self.call_system("ReadWordOf", vec![file.clone().value(), names], span).converted(ty)
    }

    fn member_names(&self, ty: TypeId, span: Span) -> Expression {
        let Kind::Enumeration(names) = self.types.kind(self.types.host(ty)) else { return Expression::error(span) };
        Expression::text(names.join(" ").as_bytes(), span)
    }
}
