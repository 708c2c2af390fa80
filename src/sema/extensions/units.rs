//! Units: their interfaces and implementations, and the names that they export.

use std::rc::Rc;

use crate::sema::Analyzer;
use crate::sema::scopes::{EntryId, Symbol};
use crate::sema::typed::*;
use crate::sema::types::{Signature, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

pub struct Unit {
    name: String,
    exports: Vec<EntryId>,
    /// With those of the implementation.
    pub entries: Vec<EntryId>,
}

impl Analyzer {
    /// All interfaces come before the implementations, which may therefore use each other.
    pub(in crate::sema) fn units(&mut self, units: &[tree::Unit]) {
        self.linker.is_in_unit = true;
        for (position, unit) in units.iter().enumerate() {
            let exports = self.within_unit(&unit.interface_uses, |this| this.declarations(&unit.interface));
            self.linker.units.push(Unit { name: unit.name.text.clone(), exports, entries: Vec::new() });
            if position == 0 {
                // `system` is visible everywhere, and the routines that other phases call are in its implementation.
                self.import_unit(0);
                self.implementation(0, unit);
            }
        }
        for (position, unit) in units.iter().enumerate().skip(1) {
            self.implementation(position, unit);
        }
        self.linker.is_in_unit = false;
    }

    fn within_unit(&mut self, uses: &[Name], analyse: impl FnOnce(&mut Self)) -> Vec<EntryId> {
        self.import(uses);
        self.scopes.open(0);
        analyse(self);
        let entries = self.scopes.close();
        self.scopes.close();
        entries
    }

    fn implementation(&mut self, position: usize, unit: &tree::Unit) {
        let uses = [&unit.interface_uses[..], &unit.implementation_uses[..]].concat();
        let entries = self.within_unit(&uses, |this| {
            for &entry in &this.linker.units[position].exports {
                this.scopes.import(entry);
            }
            let block = &unit.implementation;
            this.declarations(&block.declarations);
            let initialization = this.unit_part(unit, "initialization", &block.body);
            this.linker.initializations.extend(initialization);
            let finalization = this.unit_part(unit, "finalization", &unit.finalization);
            this.linker.finalizations.extend(finalization);
        });
        self.check_promises(&entries);
        self.linker.units[position].entries = entries;
    }

    /// The statements at the end of a unit become a procedure.
    fn unit_part(&mut self, unit: &tree::Unit, part: &str, statements: &[tree::Statement]) -> Option<RoutineId> {
        if statements.is_empty() {
            return None;
        }
        let signature = Signature { span: unit.name.span, ..Signature::default() };
        let id = self.new_routine(&format!("{}_{part}", unit.name.text), Rc::new(signature));
        self.scopes.open(0);
        self.enter(id);
        self.body(statements, unit.implementation.begin, unit.implementation.end);
        self.close_routine();
        Some(id)
    }

    /// Opens a scope with what the units export. A later unit hides the names of an earlier one.
    pub(in crate::sema) fn import(&mut self, uses: &[Name]) {
        self.scopes.open(0);
        for name in uses {
            match self.linker.units.iter().position(|unit| unit.name.eq_ignore_ascii_case(&name.text)) {
                Some(position) => self.import_unit(position),
                None => self.linker.lacks_a_unit = true,
            }
        }
    }

    fn import_unit(&mut self, position: usize) {
        let unit = &self.linker.units[position];
        self.scopes.declare(unit.name.clone(), Span::NOWHERE, Symbol::Unit(position));
        unit.exports.iter().for_each(|&entry| self.scopes.import(entry));
    }

    /// The meaning of `unit.name`. The built-in names count as those of `system`.
    pub(in crate::sema) fn exported(&mut self, position: usize, name: &Name) -> Symbol {
        let unit = &self.linker.units[position];
        let built_in = self.scopes.meanings(&name.text).last().filter(|&(level, _)| level == 1 && position == 0);
        match self.scopes.find_among(&unit.exports, &name.text).or(built_in.map(|(_, entry)| entry)) {
            Some(entry) => self.scopes[entry].symbol.clone(),
            None => {
                let message = format!("the unit `{}` does not export `{}`", unit.name, name.text);
                self.report(Diagnostic::error("not-exported", message).at(name.span, "its interface lacks this name"));
                Symbol::Error
            }
        }
    }

    pub(in crate::sema) fn type_in_unit(&mut self, unit: &Name, name: &Name) -> TypeId {
        let symbol = match self.lookup(unit) {
            Symbol::Unit(position) => self.exported(position, name),
            other => {
                self.wrong_kind(&other, unit.span, "a unit");
                Symbol::Error
            }
        };
        self.expect_type(&symbol, name.span)
    }
}
