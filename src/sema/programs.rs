//! The program as a whole: the names that it starts with, its heading and its body.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Analyzer;
use super::scopes::{Symbol, key};
use super::typed::*;
use super::types::{Kind, Signature, TypeId};
use crate::pcode::{StandardFile, StandardProcedure};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

impl Analyzer {
    pub(super) fn program(&mut self, program: &tree::Program, units: &[tree::Unit]) {
        let (name, span) = program.name.as_ref().map_or(("main", program.block.begin), |name| (&name.text, name.span));
        let main = self.new_routine(name, Rc::new(Signature { span, ..Signature::default() }));
        self.scopes.open(0);
        self.enter(main);
        self.declare_required_names();
        if !self.is_iso() {
            self.declare_extended_names(program.block.begin);
        }
        self.units(units);
        self.import(&program.uses);

        self.scopes.open(0);
        self.frame().scope_level = self.scopes.level();
        self.declare_standard_files(&program.parameters);
        self.declarations(&program.block.declarations);
        self.bind_program_parameters(&program.parameters);
        self.body(&program.block.body, program.block.begin, program.block.end);
        self.close_routine();
        self.link();
    }

    fn declare_required_names(&mut self) {
        let maxint = self.types.range(TypeId::INTEGER).high;
        for (name, symbol) in [
            ("integer", Symbol::Type(TypeId::INTEGER)),
            ("real", Symbol::Type(TypeId::REAL)),
            ("boolean", Symbol::Type(TypeId::BOOLEAN)),
            ("char", Symbol::Type(TypeId::CHAR)),
            ("text", Symbol::Type(TypeId::TEXT)),
            ("false", Symbol::Constant(Value::Ordinal(0), TypeId::BOOLEAN)),
            ("true", Symbol::Constant(Value::Ordinal(1), TypeId::BOOLEAN)),
            ("maxint", Symbol::Constant(Value::Ordinal(maxint), TypeId::INTEGER)),
        ] {
            self.scopes.declare(name, Span::NOWHERE, symbol);
        }
        for required in super::required::REQUIRED {
            self.scopes.declare(required.name, Span::NOWHERE, Symbol::Required(required));
        }
    }

    /// In ISO Pascal it is the heading that declares `input` and `output`.
    fn declare_standard_files(&mut self, parameters: &[Name]) {
        if !self.is_iso() {
            return;
        }
        let mut seen = FxHashMap::default();
        for name in parameters {
            if let Some(first) = seen.insert(key(&name.text), name.span) {
                self.declared_twice(name, first);
            } else if let Some(file) = standard_file(name) {
                self.declare(name, Symbol::File(file));
            }
        }
    }

    /// Binds the other files of the heading, in order, to the command-line arguments.
    fn bind_program_parameters(&mut self, parameters: &[Name]) {
        let mut position = 0;
        for name in parameters.iter().filter(|name| standard_file(name).is_none()) {
            match self.scopes.find_local(&name.text).map(|entry| &self.scopes[entry].symbol) {
                Some(&Symbol::Variable(id)) => {
                    self.usages[id.0].is_set = true;
                    if let Kind::File { .. } = self.types.kind(self.variables[id.0].ty) {
                        position += 1;
                        let operands =
                            vec![self.place_of(id, name.span).address(), Expression::integer(position, name.span)];
                        self.frame().prologue.push(Statement::standard(StandardProcedure::Bind, operands, name.span));
                    }
                }
                Some(Symbol::Error) => {}
                _ if self.is_iso() => {
                    let message = format!("the program parameter `{}` is not declared as a variable", name.text);
                    let error = Diagnostic::error("undeclared-program-parameter", message)
                        .at(name.span, "named here")
                        .help(format!("declare it in the program's `var` part: `{}: text;`", name.text));
                    self.violation(error, "6.10", "each program parameter is a variable of the program block");
                }
                _ => {}
            }
        }
    }
}

fn standard_file(name: &Name) -> Option<StandardFile> {
    match &*key(&name.text) {
        "input" => Some(StandardFile::Input),
        "output" => Some(StandardFile::Output),
        _ => None,
    }
}
