//! A block: its declarations, then its body.

use super::Analyzer;
use super::scopes::{EntryId, Symbol};
use super::typed::*;
use super::types::{Kind, TypeId};
use crate::pcode::debug::Role;
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Declaration, Name};

/// How long a variable lasts.
#[derive(Clone, Copy)]
pub enum Lifetime {
    /// As long as the frame of the routine that declares it.
    Call,
    /// For the whole run. It gets its cells when the program is linked.
    Static,
}

impl Analyzer {
    pub(super) fn declarations(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            match declaration {
                Declaration::Labels(names) => names.iter().for_each(|name| self.declare_label(name)),
                Declaration::Constant { name, ty: None, value } => {
                    let symbol = self.constant(value).map_or(Symbol::Error, |(value, ty)| Symbol::Constant(value, ty));
                    self.declare(name, symbol);
                }
                Declaration::Constant { name, ty: Some(ty), value } => self.typed_constant(name, ty, value),
                Declaration::Types(definitions) => self.type_part(definitions),
                Declaration::Variables { names, ty, initial } => self.variables(names, ty, initial.as_ref()),
                Declaration::Routine(routine) => self.routine(routine),
                Declaration::Error(names) => names.iter().for_each(|name| self.excuse(name)),
            }
        }
    }

    fn type_part(&mut self, definitions: &[(Name, tree::Type)]) {
        self.unresolved_pointers = Some(Vec::new());
        for (name, denoter) in definitions {
            let ty = self.type_denoter(denoter);
            self.types[ty].name.get_or_insert_with(|| name.text.clone());
            self.declare(name, Symbol::Type(ty));
        }
        for (pointer, target) in self.unresolved_pointers.take().unwrap_or_default() {
            self.types[pointer].kind = Kind::Pointer(Some(self.named_type(&target)));
        }
    }

    fn variables(&mut self, names: &[Name], denoter: &tree::Type, initial: Option<&tree::Expression>) {
        if self.has_run_time_bounds(denoter) {
            return self.local_dynamic_arrays(names, denoter);
        }
        let ty = self.type_denoter(denoter);
        let belongs_to_unit = self.linker.is_in_unit && self.current() == RoutineId::MAIN;
        let lifetime = if belongs_to_unit { Lifetime::Static } else { Lifetime::Call };
        for name in names {
            let id = self.variable(name, ty, lifetime);
            if let Some(initial) = initial {
                self.initialize(id, initial);
            }
        }
    }

    pub(super) fn variable(&mut self, name: &Name, ty: TypeId, lifetime: Lifetime) -> VariableId {
        let id = self.new_variable(&name.text, name.span, ty, Role::Variable);
        match lifetime {
            Lifetime::Call => self.allocate(id),
            Lifetime::Static => self.make_static(id),
        }
        self.declare(name, Symbol::Variable(id));
        id
    }

    /// The statements of the current routine.
    pub(super) fn body(&mut self, statements: &[tree::Statement], begin: Span, end: Span) {
        let mut body = self.statements(statements, None);
        body.splice(..0, std::mem::take(&mut self.frame().prologue));
        if let Some(exit) = self.frame().exits.routine {
            body.push(Statement::new(StatementKind::Label(exit), end));
        }
        let routine = self.current_mut();
        routine.body = body;
        routine.begin = begin;
        routine.end = end;
        self.warn_of_early_reads();
    }

    /// Leaves the current routine and its scope, and reports what they promised and lack.
    pub(super) fn close_routine(&mut self) {
        let entries = self.scopes.close();
        self.check_promises(&entries);
        if self.context.wants_symbols {
            self.declared.insert(self.current(), entries);
        }
        self.frames.pop();
    }

    /// A label must mark a statement, and a routine that is announced must have a body.
    pub(super) fn check_promises(&mut self, entries: &[EntryId]) {
        if self.context.is_damaged {
            return;
        }
        for &entry in entries {
            match &self.scopes[entry].symbol {
                &Symbol::Label(label) => self.check_label(label),
                Symbol::Routines(routines) => routines.clone().into_iter().for_each(|id| self.check_defined(id)),
                _ => {}
            }
        }
    }

    fn check_defined(&mut self, id: RoutineId) {
        let routine = &self.routines[id.0];
        // The parser leaves out the library's bodies that nothing calls.
        if routine.definition == Definition::Forward && !routine.is_library {
            let error = Diagnostic::error("missing-body", format!("`{}` is announced, but has no body", routine.name))
                .at(routine.heading, "announced here")
                .help("declare it again further down, with its `begin … end`");
            self.violation(
                error,
                "6.6.1",
                "a forward declaration is followed by its block, in the same declaration part",
            );
        }
    }
}
