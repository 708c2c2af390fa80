//! `read`, `readln`, `write` and `writeln`: one standard procedure for each argument.

use super::Invocation;
use crate::pcode::{StandardFile, StandardProcedure as Csp};
use crate::sema::Analyzer;
use crate::sema::places::standard_file;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::Diagnostic;
use crate::syntax::tree;

/// The width of a real with all its digits, as in ` 2.5000000000000000E+000`.
const REAL_WIDTH: i64 = 24;
const ISO_INTEGER_WIDTH: i64 = 11;
const ISO_BOOLEAN_WIDTH: i64 = 5;

/// Whether the routine is the one whose name ends in `ln`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Line {
    GoesOn,
    Ends,
}

/// A call whose file has been taken off its arguments.
struct Transfer<'a> {
    file: Place,
    /// The type of the elements, unless it is a text file.
    element: Option<TypeId>,
    items: Vec<(Expression, &'a tree::Argument)>,
    statements: Vec<Statement>,
}

impl Analyzer {
    fn transfer_of<'a>(&mut self, call: &Invocation<'a>, default: StandardFile, line: Line) -> Option<Transfer<'a>> {
        let mut items: Vec<_> =
            call.arguments.iter().map(|argument| (self.operand(&argument.value), argument)).collect();
        let file = match items.first() {
            Some((first, _)) if self.is_file(first.ty) => {
                self.forbid_widths(&call.arguments[..1]);
                self.changed(items.remove(0).0, "be read or written")?
            }
            Some((first, _)) if first.is_error() => standard_file(default, call.span),
            _ => self.default_file(default, call.span),
        };
        let element = match *self.types.kind(file.ty) {
            Kind::File { element } if file.ty != TypeId::TEXT => Some(element),
            _ => None,
        };
        if element.is_some() {
            self.forbid_widths(&call.arguments[1..]);
            if line == Line::Ends {
                return self.wrong_argument(call, file.ty, file.span, "a text file");
            }
        }
        if items.is_empty() && line == Line::GoesOn && self.is_iso() {
            let error = Diagnostic::error("nothing-to-transfer", format!("`{0}` has nothing to {0}", call.name));
            let error = error.at(call.span, "add an argument");
            self.violation(error, "6.9", "read and write have at least one parameter besides the file");
        }
        let mut statements = Vec::new();
        let file = self.fixed("file address", file, &mut statements);
        Some(Transfer { file, element, items, statements })
    }

    pub(super) fn read_statement(&mut self, call: &Invocation, line: Line) -> Option<Statement> {
        let Transfer { file, element, items, mut statements } = self.transfer_of(call, StandardFile::Input, line)?;
        for (item, _) in items {
            match (self.changed(item, "be read into"), element) {
                (Some(variable), Some(element)) => statements.extend(self.read_element(&file, element, variable)),
                (Some(variable), None) => statements.extend(self.read_text(call, &file, variable)),
                (None, _) => {}
            }
        }
        if line == Line::Ends {
            statements.push(self.io_statement(Csp::ReadLine, &file, Vec::new(), call.span));
        }
        Some(Statement::sequence(statements, call.span))
    }

    fn read_text(&mut self, call: &Invocation, file: &Place, variable: Place) -> Option<Statement> {
        let span = variable.span;
        let (name, limit, ty) = match self.types.host(variable.ty) {
            TypeId::INTEGER => (Csp::ReadInteger, None, TypeId::INTEGER),
            TypeId::REAL => (Csp::ReadReal, None, TypeId::REAL),
            TypeId::CHAR => (Csp::ReadCharacter, None, TypeId::CHAR),
            ty if self.is_textual(ty) => {
                (Csp::ReadString, Some(Expression::integer(self.room_in(ty), span)), TypeId::STRING)
            }
            ty if !self.is_iso() && matches!(self.types.kind(ty), Kind::Enumeration(_)) => {
                let value = self.enumeration_read(file, ty, span);
                return Some(self.assign(variable, value, span));
            }
            _ if self.is_iso() => return self.wrong_argument(call, variable.ty, span, "a number or a character"),
            _ => return self.wrong_argument(call, variable.ty, span, "a number, a character or a string"),
        };
        let value = self.io(name, file, limit.into_iter().collect(), ty, span);
        Some(self.assign(variable, value, span))
    }

    pub(super) fn write_statement(&mut self, call: &Invocation, line: Line) -> Option<Statement> {
        let Transfer { file, element, items, mut statements } = self.transfer_of(call, StandardFile::Output, line)?;
        for (item, argument) in items {
            let value = self.read(item);
            match element {
                Some(element) => statements.extend(self.write_element(&file, element, value)),
                None => statements.extend(self.write_text(call, &file, value, argument)),
            }
        }
        if line == Line::Ends {
            statements.push(self.io_statement(Csp::WriteLine, &file, Vec::new(), call.span));
        }
        Some(Statement::sequence(statements, call.span))
    }

    /// Writes one value, in the width and with the decimals that its argument gives.
    pub(in crate::sema) fn write_text(
        &mut self,
        call: &Invocation,
        file: &Place,
        value: Expression,
        argument: &tree::Argument,
    ) -> Option<Statement> {
        let [width, decimals] = [&argument.width, &argument.decimals]
            .map(|part| part.as_ref().map(|part| self.expression_of(part, TypeId::INTEGER)));
        let ty = self.types.host(value.ty);
        let last = decimals.as_ref().or(width.as_ref()).unwrap_or(&value);
        let span = value.span.to(last.span);
        if let Some(decimals) = &decimals
            && !matches!(ty, TypeId::REAL | TypeId::ERROR)
        {
            let error = Diagnostic::error("decimals-of-non-real", "only a real number is written with decimals")
                .at(decimals.span, "remove this")
                .see(value.span, format!("this is {}", self.types.phrase(ty)));
            self.violation(error, "6.9.3.1", "a number of decimals is given only for a real");
        }
        let is_iso = self.is_iso();
        let or_default = |iso: i64| width.clone().unwrap_or(Expression::integer(if is_iso { iso } else { 0 }, span));
        let (name, operands) = match (ty, decimals) {
            (TypeId::INTEGER, _) => (Csp::WriteInteger, vec![value, or_default(ISO_INTEGER_WIDTH)]),
            (TypeId::REAL, Some(decimals)) => (Csp::WriteFixed, vec![value, or_default(REAL_WIDTH), decimals]),
            (TypeId::REAL, None) => {
                (Csp::WriteReal, vec![value, width.unwrap_or(Expression::integer(REAL_WIDTH, span))])
            }
            (TypeId::CHAR, _) => (Csp::WriteCharacter, vec![value, or_default(1)]),
            (TypeId::BOOLEAN, _) => (Csp::WriteBoolean, vec![value, or_default(ISO_BOOLEAN_WIDTH)]),
            // In the extended language a constant is a string, and not an array of characters.
            _ if (is_iso || value.as_text().is_none())
                && let Some(n) = self.string_length(&value) =>
            {
                (Csp::WriteCharacters, vec![self.characters(value), Expression::integer(n, span), or_default(n)])
            }
            _ if self.is_textual(ty) => (Csp::WriteString, vec![self.as_string(value), or_default(0)]),
            _ if self.types.is_ordinal(ty) && !is_iso => {
                (Csp::WriteString, vec![self.enumeration_name(value, or_default(0)), Expression::integer(0, span)])
            }
            _ => return self.wrong_argument(call, ty, value.span, "a number, a character, a Boolean or a string"),
        };
        Some(self.io_statement(name, file, operands, span))
    }
}
