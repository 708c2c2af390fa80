//! The chain of calls that led to a fault, read from the frames in the store.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::thousands;
use crate::pcode::debug::{Role, Routine};
use crate::pcode::{Instruction, frame};
use crate::vm::machine::PMachine;
use crate::vm::values::Values;

/// How many calls are shown at each end of a long chain.
const INNERMOST: usize = 5;
const OUTERMOST: usize = 4;

/// A routine at work.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    /// Nothing in a listing written by hand.
    pub routine: Option<&'a Routine>,
    pub mp: i64,
    /// The instruction that it has got to: for all but the innermost, a call.
    pub pc: usize,
}

/// The user's own calls, from the innermost outward. Those of the library are stepped over.
#[derive(Default)]
pub struct Chain<'a> {
    pub inner: Vec<Call<'a>>,
    /// How many calls are left out between the two ends, and of which routines.
    folded: u64,
    folded_names: Vec<&'a str>,
    outer: VecDeque<Call<'a>>,
    /// The library routine that the innermost of them had called, if the fault lies there.
    pub library: Option<&'a Routine>,
}

impl<'a> Chain<'a> {
    pub fn of(machine: &PMachine<'a>) -> Chain<'a> {
        let (program, store) = (machine.program, &machine.store);
        let frame_before = |mp| if mp > 0 { store.link(mp, frame::DYNAMIC_LINK).ok() } else { None };
        let call_that_made = |mp| {
            let return_address = store.get(mp + frame::RETURN_ADDRESS).ok()?;
            Some((return_address as usize).wrapping_sub(1)).filter(|&pc| pc < program.code.len())
        };
        let (mut mp, mut pc) = (machine.mp, machine.pc);
        // Before `cupi`, MP already points at the frame of the routine to be called.
        if let Some(Instruction::Cupi(..)) = program.code.get(pc) {
            mp = frame_before(mp).unwrap_or(mp);
        }
        // A deep recursion asks about the same few addresses millions of times.
        let mut routines = FxHashMap::default();
        let mut chain = Chain::default();
        loop {
            let routine = *routines.entry(pc).or_insert_with(|| program.debug.routine_at(pc));
            chain.add(Call { routine, mp, pc });
            let Some(caller) = frame_before(mp).zip(call_that_made(mp)) else { return chain };
            (mp, pc) = caller;
        }
    }

    fn add(&mut self, call: Call<'a>) {
        if call.routine.is_some_and(|routine| routine.is_library) {
            if self.inner.is_empty() {
                self.library = call.routine;
            }
        } else if self.inner.len() < INNERMOST {
            self.inner.push(call);
        } else {
            self.outer.push_back(call);
            if self.outer.len() > OUTERMOST {
                self.folded += 1;
                let name = self.outer.pop_front().and_then(|call| call.routine).map(|routine| routine.name.as_str());
                let names = &mut self.folded_names;
                names.extend(name.filter(|name| names.len() < 4 && !names.contains(name)));
            }
        }
    }

    /// The number of calls, the main program aside.
    pub fn depth(&self) -> u64 {
        ((self.inner.len() + self.outer.len()) as u64 + self.folded).saturating_sub(1)
    }

    /// One line for each call, or nothing if the fault lies in the main program.
    pub fn describe(&self, machine: &PMachine, values: Values) -> Option<String> {
        let line = |call: &Call| describe(call, machine, values);
        let mut lines: Vec<String> = self.inner.iter().map(line).collect();
        if self.folded > 0 {
            let calls = if self.folded == 1 { "call" } else { "calls" };
            let names = match &self.folded_names[..] {
                [] => String::new(),
                [a, b, c, _, ..] => format!(" of {a}, {b}, {c} and others"),
                names => format!(" of {}", names.join(", ")),
            };
            lines.push(format!("… {} more {calls}{names} …", thousands(self.folded)));
        }
        lines.extend(self.outer.iter().map(line));
        (self.depth() > 0).then(|| format!("the calls that led here, the last first:\n  {}", lines.join("\n  ")))
    }
}

fn describe(call: &Call, machine: &PMachine, values: Values) -> String {
    let debug = &machine.program.debug;
    let place = debug.spans.get(call.pc).and_then(|&span| debug.sources.locate(span));
    let place = place.map_or_else(|| format!("instruction {}", call.pc), |place| place.to_string());
    match call.routine {
        _ if call.mp == 0 => format!("the main program, at {place}"),
        None => format!("the frame at MP = {}, at {place}", call.mp),
        Some(routine) => {
            let parameters = routine.variables.iter().filter(|variable| variable.role == Role::Parameter);
            let arguments: Vec<String> = parameters
                .map(|parameter| format!("{} = {}", parameter.name, values.variable(parameter, call.mp, 24)))
                .collect();
            let arguments = if arguments.is_empty() { String::new() } else { format!("({})", arguments.join(", ")) };
            format!("{}{arguments}, at {place}", routine.name)
        }
    }
}
