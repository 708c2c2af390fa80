//! `-O`: looks at a few instructions at a time, and replaces them by fewer that do the same.
//!
//! The result is ordinary P-code. It gives the same output and the same errors, at the same places in the
//! source: what could fail is never folded away.

mod jumps;
mod rules;
mod stores;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use super::{Instruction, Label, LabelDefinition, Program};

/// The code while a pass works on it. An instruction that is removed leaves a gap, so addresses stay as they are.
type Code = [Option<Instruction>];

/// Improves a program. One that counts on the addresses of instructions, or that has no frame of its own and so keeps its
/// variables among its operands, is left as it is.
pub fn optimize(program: &mut Program) {
    /// One improvement makes room for another, but hardly ever after this many rounds.
    const MOST_ROUNDS: usize = 4;
    let has_frame = matches!(program.code.first(), Some(Instruction::Ssp(_) | Instruction::Ent(..)));
    let counts =
        jumps::tables(program).any(|table| table.is_empty()) || program.labels.iter().any(LabelDefinition::is_number);
    if !has_frame || counts {
        return;
    }
    for _ in 0..MOST_ROUNDS {
        let length = program.code.len();
        jumps::shorten(program);
        drop_unused_labels(program);
        let is_fixed = fixed_addresses(program);
        let mut code: Vec<_> = program.code.iter().cloned().map(Some).collect();
        jumps::remove_useless(&mut code, program, &is_fixed);
        rules::apply(&mut code, &is_fixed);
        stores::name_targets(&mut code, program, &is_fixed);
        close_gaps(program, code);
        if program.code.len() == length {
            break;
        }
    }
}

/// For each address, whether control can arrive there from elsewhere than the instruction before.
fn fixed_addresses(program: &Program) -> Vec<bool> {
    let mut is_fixed = vec![false; program.code.len() + 1];
    program.labels.iter().for_each(|label| is_fixed[label.address] = true);
    jumps::tables(program).flatten().for_each(|address| is_fixed[address] = true);
    is_fixed
}

fn drop_unused_labels(program: &mut Program) {
    let Program { code, labels, debug, .. } = program;
    let entries = debug.routines.iter_mut().filter_map(|routine| routine.entry.as_mut());
    let mut numbers = vec![None; labels.len()];
    let mut kept = Vec::new();
    for label in code.iter_mut().filter_map(Instruction::label_mut).chain(entries) {
        *label = *numbers[label.0 as usize].get_or_insert_with(|| {
            kept.push(labels[label.0 as usize].clone());
            Label(kept.len() as u32 - 1)
        });
    }
    *labels = kept;
}

/// Puts the code back, and renumbers everything that names an address.
fn close_gaps(program: &mut Program, code: Vec<Option<Instruction>>) {
    let mut moved = vec![0];
    moved.extend(code.iter().scan(0, |count, instruction| {
        *count += usize::from(instruction.is_some());
        Some(*count)
    }));
    fn renumber<T>(map: &mut BTreeMap<usize, T>, code: &Code, moved: &[usize]) {
        let kept = std::mem::take(map).into_iter().filter(|(address, _)| matches!(code.get(*address), Some(Some(_))));
        *map = kept.map(|(address, value)| (moved[address], value)).collect();
    }
    let debug = &mut program.debug;
    renumber(&mut debug.checks, &code, &moved);
    renumber(&mut debug.values, &code, &moved);
    debug.spans = debug.spans.iter().zip(&code).filter(|(_, kept)| kept.is_some()).map(|(span, _)| *span).collect();
    debug.statements.iter_mut().for_each(|(address, _)| *address = moved[*address]);
    debug.routines.iter_mut().for_each(|routine| routine.code = moved[routine.code.start]..moved[routine.code.end]);
    program.labels.iter_mut().for_each(|label| label.address = moved[label.address]);
    program.code = code.into_iter().flatten().collect();
}
