//! Units, and linking them into the program.
//!
//! A unit's routines count as declared in the main program, and its variables lie at the end of the
//! main frame. Of pascalc's own units, only what the program reaches is kept.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::pcode::{Instruction, StandardProcedure};
use crate::sema::Analyzer;
use crate::sema::arguments::Actual;
use crate::sema::scopes::{EntryId, Symbol};
use crate::sema::typed::*;
use crate::sema::types::{Signature, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

#[derive(Default)]
pub struct Linker {
    pub is_in_unit: bool,
    /// A unit could not be read, so an unknown name may well be one of its own.
    pub lacks_a_unit: bool,
    /// `system` first.
    units: Vec<Unit>,
    /// The variables that outlive every call, each with the statements that give it its first value.
    statics: FxHashMap<VariableId, Vec<Statement>>,
    uses: FxHashMap<RoutineId, Vec<Item>>,
    initializations: Vec<RoutineId>,
    finalizations: Vec<RoutineId>,
}

struct Unit {
    name: String,
    exports: Vec<EntryId>,
    /// With those of the implementation.
    entries: Vec<EntryId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Routine(RoutineId),
    Variable(VariableId),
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
        units.iter().enumerate().skip(1).for_each(|(position, unit)| self.implementation(position, unit));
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
            this.linker.units[position].exports.clone().into_iter().for_each(|entry| this.scopes.import(entry));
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
        let signature = Signature { span: statements.first().map(|_| unit.name.span)?, ..Signature::default() };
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

    /// The meaning of a name of `system`, whatever the program has redeclared.
    pub(super) fn system_symbol(&self, name: &str) -> Option<&Symbol> {
        let system = self.linker.units.first();
        let entry =
            system.and_then(|system| self.scopes.find_among(&system.entries, name)).or_else(|| self.scopes.find(name));
        entry.map(|entry| &self.scopes[entry].symbol)
    }

    /// A call of one of the routines that `system` has for the compiler's use.
    pub(super) fn call_system(&mut self, name: &str, arguments: Vec<Expression>, span: Span) -> Expression {
        match self.system_symbol(name) {
            Some(Symbol::Routines(routines)) => {
                self.call_routine(routines[0], arguments.into_iter().map(Actual::Analysed).collect(), span)
            }
            _ => unreachable!("library/system.pas lacks {name}"),
        }
    }

    /// The parser has refused `external` outside pascalc's own units.
    pub(in crate::sema) fn external(&mut self, id: RoutineId, name: &Name) {
        self.routines[id.0].definition =
            StandardProcedure::named(&name.text).map_or(Definition::Block, Definition::Standard);
    }

    /// The call of an external routine becomes one `csp`.
    pub(in crate::sema) fn as_standard_call(&self, procedure: StandardProcedure, call: Expression) -> Expression {
        let operands = match call.kind {
            ExpressionKind::Call(inner) => inner.arguments.into_iter().filter_map(|argument| match argument {
                Argument::Value(value) => Some(value),
                Argument::Reference(place) => Some(place.address()),
                _ => None,
            }),
            ExpressionKind::Primitive(release, mut inner) => {
                return self.as_standard_call(procedure, inner.remove(0)).through(release);
            }
            _ => return call,
        };
        let keeps_failure = procedure.sets_ioresult() && !self.context.switches.io_checks_at(call.span);
        let instruction = if keeps_failure { Instruction::Csq } else { Instruction::Csp };
        Expression::primitive(instruction(procedure), operands.collect(), call.ty, call.span)
    }

    pub(in crate::sema) fn make_static(&mut self, id: VariableId) {
        self.variables[id.0].owner = RoutineId::MAIN;
        self.usages[id.0].is_set = true;
        self.linker.statics.insert(id, Vec::new());
    }

    /// Where the statements go that give a variable its first value.
    pub(super) fn initialization_of(&mut self, id: VariableId) -> &mut Vec<Statement> {
        let innermost = self.frames.len() - 1;
        self.linker.statics.get_mut(&id).unwrap_or(&mut self.frames[innermost].prologue)
    }

    pub(in crate::sema) fn note_use_of_routine(&mut self, id: RoutineId) {
        if self.routines[id.0].is_library {
            self.linker.uses.entry(self.current()).or_default().push(Item::Routine(id));
        }
    }

    pub(in crate::sema) fn note_use_of_variable(&mut self, id: VariableId) {
        if self.linker.statics.contains_key(&id) {
            self.linker.uses.entry(self.current()).or_default().push(Item::Variable(id));
        }
    }

    pub(in crate::sema) fn link(&mut self) {
        let used = self.reachable();
        for id in 0..self.routines.len() {
            self.routines[id].inner.retain(|&inner| used.contains(&Item::Routine(inner)));
        }
        // The program's own routines come first in the listing.
        let mut inner = std::mem::take(&mut self.routines[RoutineId::MAIN.0].inner);
        inner.sort_by_key(|id| self.routines[id.0].is_library);

        let mut statics: Vec<_> =
            self.linker.statics.drain().filter(|(id, _)| used.contains(&Item::Variable(*id))).collect();
        statics.sort_unstable_by_key(|(id, _)| id.0);
        let mut body = Vec::new();
        for (id, initialization) in statics {
            self.allocate(id);
            body.extend(initialization);
        }
        let call = |&id: &RoutineId| {
            let call = Call { callee: Callee::Declared(id), arguments: Vec::new() };
            Expression::new(ExpressionKind::Call(Box::new(call)), TypeId::NOTHING, self.routines[id.0].heading)
                .into_statement()
        };
        body.extend(self.linker.initializations.iter().map(call));
        let finalizations: Vec<Statement> = self.linker.finalizations.iter().rev().map(call).collect();
        let main = &mut self.routines[RoutineId::MAIN.0];
        body.append(&mut main.body);
        body.extend(finalizations);
        (main.body, main.inner) = (body, inner);
    }

    fn reachable(&self) -> FxHashSet<Item> {
        let own = (0..self.routines.len()).map(RoutineId).filter(|id| !self.routines[id.0].is_library);
        let parts = self.linker.initializations.iter().chain(&self.linker.finalizations).copied();
        let mut waiting: Vec<Item> = own.chain(parts).map(Item::Routine).collect();
        let mut reached = FxHashSet::default();
        while let Some(item) = waiting.pop() {
            if let (true, Item::Routine(id)) = (reached.insert(item), item) {
                waiting.extend(self.linker.uses.get(&id).into_iter().flatten());
            }
        }
        reached
    }
}
