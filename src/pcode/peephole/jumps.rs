//! Jumps to jumps, jumps to the next instruction, and code that nothing reaches.

use std::ops::Range;

use super::Code;
use crate::pcode::Instruction::*;
use crate::pcode::{Constant, Label, Program};

/// Lets each jump go straight to where it would end up.
pub fn shorten(program: &mut Program) {
    /// Jumps can lead in a circle.
    const LONGEST_CHAIN: usize = 16;
    for address in 0..program.code.len() {
        if let Ujp(label) | Fjp(label) = program.code[address] {
            let chain = std::iter::successors(Some(label), |&label| onward(program, label));
            let last = chain.take(LONGEST_CHAIN).last();
            program.code[address].label_mut().zip(last).into_iter().for_each(|(label, last)| *label = last);
        }
    }
}

/// Where the code at a label jumps to without doing anything.
fn onward(program: &Program, label: Label) -> Option<Label> {
    match program.code[program.address(label)..] {
        // The second is how a short-circuit `and` ends when it is a condition.
        [Ujp(next), ..] | [Ldc(Constant::Boolean(false)), Fjp(next), ..] => Some(next),
        _ => None,
    }
}

/// The addresses of the `ujp`s that each `ixj` chooses from. None of them may move.
pub fn tables(program: &Program) -> impl Iterator<Item = Range<usize>> {
    program.code.iter().filter_map(|instruction| {
        let Ixj(label) = *instruction else { return None };
        let start = program.address(label);
        Some(start..start + program.code[start..].iter().take_while(|entry| matches!(entry, Ujp(_))).count())
    })
}

pub fn remove_useless(code: &mut Code, program: &Program, is_fixed: &[bool]) {
    let mut is_in_table = vec![false; code.len()];
    tables(program).for_each(|table| is_in_table[table].fill(true));
    let mut is_reached = true;
    for (address, instruction) in program.code.iter().enumerate() {
        is_reached |= is_fixed[address];
        let is_useless = match *instruction {
            // These mark the end of a routine.
            Retp | Retf | Stp => false,
            Ujp(label) if program.address(label) == address + 1 => !is_in_table[address],
            _ => !is_reached,
        };
        if is_useless {
            code[address] = None;
        } else {
            is_reached = instruction.falls_through();
        }
    }
}
