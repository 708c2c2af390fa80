//! Calls and their arguments.

use super::places::Access;
use super::routines::{PASSED_COST, Parameter, Routine, list_element};
use super::types::{Kind, Named, Type};
use super::{Depth, Generator};

impl Generator {
    pub(super) fn function_call(&mut self, wanted: &dyn Fn(&Named) -> bool, depth: Depth) -> Option<(String, Type)> {
        let mut choices = self.routines.clone();
        if self.has_extensions() {
            // It costs too much to be passed itself, so no function ever calls itself through it.
            choices.insert(0, Routine { cost: PASSED_COST + 1, ..self.passable("hook", true) });
        }
        choices.retain(|routine| routine.result.as_deref().is_some_and(wanted));
        let (text, routine) = self.call_one_of(choices, depth)?;
        Some((text, routine.result?))
    }

    pub(super) fn procedure_call(&mut self) -> Option<String> {
        let (text, routine) = self.call_one_of(self.routines.clone(), 2)?;
        Some(self.call_statement(&routine, &text))
    }

    /// Calls a routine around this place again, as long as there is fuel.
    pub(super) fn recursion(&mut self) -> Option<String> {
        let around: Vec<_> = self.blocks.iter().filter_map(|block| block.routine.clone()).collect();
        let routine = self.pick_near(&around).filter(|_| !self.is_pure())?;
        let call = self.call(&routine, "0", 1)?;
        Some(format!("if fuel > 0 then begin\nfuel := fuel - 1;\n{}end;\n", self.call_statement(&routine, &call)))
    }

    pub(super) fn change_of_hook(&mut self) -> Option<String> {
        let routine = self.routine_argument(true).filter(|routine| routine.is_global && self.has_extensions())?;
        Some(format!("hook := @{};\n", routine.name))
    }

    pub(super) fn call_statement(&mut self, routine: &Routine, call: &str) -> String {
        let Some(result) = &routine.result else { return format!("{call};\n") };
        let variable = self.temporary("x", &result.name);
        format!("{variable} := {call};\n{}", self.observe(&variable, result))
    }

    fn call_one_of(&mut self, mut choices: Vec<Routine>, depth: Depth) -> Option<(String, Routine)> {
        let is_pure = self.is_pure();
        choices.retain(|routine| (routine.is_pure || !is_pure) && self.can_afford(routine.cost));
        let routine = self.pick_near(&choices)?;
        self.spend(routine.cost);
        let recursion = self.between(0, 3).to_string();
        Some((self.call(&routine, &recursion, depth)?, routine))
    }

    pub(super) fn call(&mut self, routine: &Routine, recursion: &str, depth: Depth) -> Option<String> {
        let arguments = routine.parameters.iter().map(|parameter| self.argument(parameter, recursion, depth));
        let arguments = arguments.collect::<Option<Vec<_>>>()?.join(", ");
        let is_bare = arguments.is_empty() && !self.has_extensions();
        Some(if is_bare { routine.name.clone() } else { format!("{}({arguments})", routine.name) })
    }

    fn argument(&mut self, parameter: &Parameter, recursion: &str, depth: Depth) -> Option<String> {
        match parameter {
            Parameter::Value(ty) | Parameter::Constant(ty) => Some(self.value(ty, depth)),
            Parameter::Variable(ty) => self.place_of(ty, Access::Refer, depth),
            Parameter::Depth => Some(recursion.to_owned()),
            &Parameter::Array { ref element, is_variable, is_open } => {
                let (is_portable, is_iso) = (self.is_portable(), !self.has_extensions());
                let suits = |ty: &Named| match ty.kind {
                    _ if list_element(ty) != Some(element) => false,
                    Kind::Growable(_) => is_open && !(is_variable && is_portable),
                    Kind::Open { .. } => is_variable || !is_iso,
                    _ => true,
                };
                Some(self.place(&suits, if is_variable { Access::Refer } else { Access::Read }, depth)?.text)
            }
            &Parameter::Routine { is_function } => {
                let Routine { name, is_parameter, .. } = self.routine_argument(is_function)?;
                Some(if self.is_portable() && !is_parameter { format!("@{name}") } else { name })
            }
        }
    }

    fn routine_argument(&mut self, is_function: bool) -> Option<Routine> {
        let (wanted, mut choices) = (self.passable("", is_function), self.routines.clone());
        choices.retain(|found| {
            (&found.parameters, &found.result) == (&wanted.parameters, &wanted.result) && found.cost <= PASSED_COST
        });
        self.pick_near(&choices)
    }
}
