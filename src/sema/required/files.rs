//! The required routines on files, and `read` and `write` for files that are not text.

use super::Invocation;
use crate::pcode::{Instruction, StandardFile, StandardProcedure};
use crate::sema::Analyzer;
use crate::sema::places::standard_file;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::{Diagnostic, Span};

impl Analyzer {
    /// A standard procedure on a file. Under `{$I-}` its failure is kept for `ioresult`.
    pub(in crate::sema) fn io(
        &self,
        name: StandardProcedure,
        file: &Place,
        rest: Vec<Expression>,
        ty: TypeId,
        span: Span,
    ) -> Expression {
        let operands = [file.clone().address()].into_iter().chain(rest).collect();
        let instruction = if self.context.switches.io_checks_at(span) { Instruction::Csp } else { Instruction::Csq };
        Expression::primitive(instruction(name), operands, ty, span)
    }

    pub(in crate::sema) fn io_statement(
        &self,
        name: StandardProcedure,
        file: &Place,
        rest: Vec<Expression>,
        span: Span,
    ) -> Statement {
        self.io(name, file, rest, TypeId::NOTHING, span).into_statement()
    }

    pub(in crate::sema) fn is_file(&self, ty: TypeId) -> bool {
        matches!(self.types.kind(ty), Kind::File { .. })
    }

    pub(in crate::sema) fn file_argument(&mut self, call: &Invocation) -> Option<Place> {
        self.changed_argument(call, 0, "a file", Self::is_file)
    }

    pub(in crate::sema) fn text_argument(&mut self, call: &Invocation) -> Option<Place> {
        self.changed_argument(call, 0, "a text file", |_, ty| ty == TypeId::TEXT)
    }

    /// The file that is meant where none is named. ISO Pascal wants it in the program heading.
    pub(super) fn default_file(&mut self, file: StandardFile, span: Span) -> Place {
        let is_declared =
            self.scopes.meanings(file.name()).any(|(_, entry)| matches!(self.scopes[entry].symbol, Symbol::File(_)));
        if !is_declared && !self.context.is_damaged && !self.unknown_names.contains_key(file.name()) {
            let message = format!("the program heading does not name `{}`", file.name());
            let error = Diagnostic::error("file-not-in-heading", message)
                .at(span, format!("this uses `{}`", file.name()))
                .help("write the heading as `program p(input, output);`");
            self.unknown_names.insert(file.name().to_owned(), self.diagnostics.len());
            self.violation(error, "6.10", "`input` and `output` exist only if they are program parameters");
        }
        standard_file(file, span)
    }

    /// `eof` and `eoln`.
    pub(super) fn file_test(&mut self, call: &Invocation, test: StandardProcedure) -> Option<Expression> {
        let file = match call.arguments {
            [] => self.default_file(StandardFile::Input, call.span),
            _ if test == StandardProcedure::EndOfLine => self.text_argument(call)?,
            _ => self.file_argument(call)?,
        };
        Some(self.io(test, &file, Vec::new(), TypeId::BOOLEAN, call.span))
    }

    pub(super) fn page(&mut self, call: &Invocation) -> Option<Statement> {
        let file = match call.arguments {
            [] => self.default_file(StandardFile::Output, call.span),
            _ => self.text_argument(call)?,
        };
        Some(self.io_statement(StandardProcedure::Page, &file, Vec::new(), call.span))
    }

    /// A procedure that takes a file and nothing else.
    pub(in crate::sema) fn file_procedure(&mut self, call: &Invocation, name: StandardProcedure) -> Option<Statement> {
        let file = self.file_argument(call)?;
        Some(self.io_statement(name, &file, Vec::new(), call.span))
    }

    /// `reset` and `rewrite`.
    pub(super) fn open_file(
        &mut self,
        call: &Invocation,
        text: StandardProcedure,
        typed: StandardProcedure,
    ) -> Option<Statement> {
        let file = self.file_argument(call)?;
        Some(match *self.types.kind(file.ty) {
            Kind::File { element } if file.ty != TypeId::TEXT => {
                let size = Expression::integer(self.types[element].size, call.span);
                let signature = Expression::text(self.file_signature(element).as_bytes(), call.span);
                self.io_statement(typed, &file, vec![size, signature], call.span)
            }
            _ => self.io_statement(text, &file, Vec::new(), call.span),
        })
    }

    /// `read(f, v)` is `v := f^; get(f)`.
    pub(super) fn read_element(&mut self, file: &Place, element: TypeId, variable: Place) -> [Statement; 2] {
        let span = variable.span;
        let buffer = Place::at(self.io(StandardProcedure::Element, file, Vec::new(), TypeId::POINTER, span), element);
        [self.assign(variable, buffer.value(), span), self.io_statement(StandardProcedure::Get, file, Vec::new(), span)]
    }

    /// `write(f, e)` is `f^ := e; put(f)`.
    pub(super) fn write_element(&mut self, file: &Place, element: TypeId, value: Expression) -> [Statement; 2] {
        let span = value.span;
        let buffer = Place::at(self.io(StandardProcedure::Buffer, file, Vec::new(), TypeId::POINTER, span), element);
        [self.assign(buffer, value, span), self.io_statement(StandardProcedure::Put, file, Vec::new(), span)]
    }
}
