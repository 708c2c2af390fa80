//! Linking the units into the program.
//!
//! A unit's routines count as declared in the main program, and its variables lie at the end of the
//! main frame. Of pascalc's own units, only what the program reaches is kept.

use rustc_hash::{FxHashMap, FxHashSet};

use super::units::Unit;
use crate::sema::Analyzer;
use crate::sema::typed::*;
use crate::sema::types::TypeId;

#[derive(Default)]
pub struct Linker {
    pub is_in_unit: bool,
    /// A unit could not be read, so an unknown name may well be one of its own.
    pub lacks_a_unit: bool,
    /// `system` first.
    pub(super) units: Vec<Unit>,
    /// The variables that outlive every call, each with the statements that give it its first value.
    statics: FxHashMap<VariableId, Vec<Statement>>,
    /// For each routine, the static variables and the library's routines that it names.
    uses: FxHashMap<RoutineId, Vec<Item>>,
    pub(super) initializations: Vec<RoutineId>,
    pub(super) finalizations: Vec<RoutineId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Routine(RoutineId),
    Variable(VariableId),
}

impl Analyzer {
    /// Drops what the program does not reach, and puts the units' own statements around its body.
    pub(in crate::sema) fn link(&mut self) {
        let used = self.reachable();
        for routine in &mut self.routines {
            routine.inner.retain(|&inner| used.contains(&Item::Routine(inner)));
        }
        // The program's own routines come first in the listing.
        let mut inner = std::mem::take(&mut self.routines[RoutineId::MAIN.0].inner);
        inner.sort_by_key(|id| self.routines[id.0].is_library);
        self.routines[RoutineId::MAIN.0].inner = inner;

        let mut body = self.allocate_statics(&used);
        body.extend(self.linker.initializations.iter().map(|&id| self.call_of_unit_part(id)));
        body.append(&mut self.routines[RoutineId::MAIN.0].body);
        body.extend(self.linker.finalizations.iter().rev().map(|&id| self.call_of_unit_part(id)));
        self.routines[RoutineId::MAIN.0].body = body;
    }

    /// Gives the static variables their cells, and yields the statements that set their first values.
    fn allocate_statics(&mut self, used: &FxHashSet<Item>) -> Vec<Statement> {
        let mut statics: Vec<_> = self.linker.statics.drain().collect();
        statics.retain(|(id, _)| used.contains(&Item::Variable(*id)));
        statics.sort_unstable_by_key(|(id, _)| id.0);
        let mut statements = Vec::new();
        for (id, initialization) in statics {
            self.allocate(id);
            statements.extend(initialization);
        }
        statements
    }

    fn call_of_unit_part(&self, id: RoutineId) -> Statement {
        let call = Call { callee: Callee::Declared(id), arguments: Vec::new() };
        let span = self.routines[id.0].heading;
        Expression::new(ExpressionKind::Call(Box::new(call)), TypeId::NOTHING, span).into_statement()
    }

    fn reachable(&self) -> FxHashSet<Item> {
        let own = (0..self.routines.len()).map(RoutineId).filter(|id| !self.routines[id.0].is_library);
        let parts = self.linker.initializations.iter().chain(&self.linker.finalizations).copied();
        let mut waiting: Vec<Item> = own.chain(parts).map(Item::Routine).collect();
        let mut reached = FxHashSet::default();
        while let Some(item) = waiting.pop() {
            if reached.insert(item)
                && let Item::Routine(id) = item
            {
                waiting.extend(self.linker.uses.get(&id).into_iter().flatten());
            }
        }
        reached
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
}
