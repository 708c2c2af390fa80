//! `ldc a q; …; sto T` becomes `…; sro T q`, and `lda p q; …; sto T` becomes `…; str T p q`.

use rustc_hash::FxHashMap;

use super::Code;
use crate::pcode::Instruction::{self, *};
use crate::pcode::{Constant, Program};

/// Pairs each `sto` with the instruction that pushed its address, by following the depth of the stack.
pub fn name_targets(code: &mut Code, program: &Program, is_fixed: &[bool]) {
    let routines = program.debug.routines.iter().filter(|routine| !routine.code.is_empty());
    let results: FxHashMap<usize, i64> =
        routines.map(|routine| (routine.code.start, (program.code[routine.code.end - 1] == Retf).into())).collect();
    // The addresses on the stack, each as its depth and the place of the instruction that pushed it.
    let mut addresses: Vec<(i64, usize)> = Vec::new();
    let mut depth = 0i64;
    for place in 0..code.len() {
        if is_fixed[place] {
            addresses.clear();
        }
        let Some(instruction) = code[place].clone() else { continue };
        let (popped, mut pushed) = instruction.stack_effect();
        depth = depth.saturating_sub(popped);
        let deepest_popped = addresses.drain(addresses.partition_point(|(at, _)| *at < depth)..).next();
        match instruction {
            Ldc(Constant::Address(_)) | Lda(..) => addresses.push((depth, place)),
            Sto(t) => {
                if let Some((_, origin)) = deepest_popped.filter(|(at, _)| *at == depth) {
                    code[place] = code[origin].take().map(|address| direct_store(&address, t));
                }
            }
            Cup(_, label) => match results.get(&program.address(label)) {
                Some(result) => pushed += result,
                None => addresses.clear(),
            },
            Fjp(_) | Cupi(..) | Ssp(_) | Sep(_) | Ent(..) | Movd(_) | Ald(..) => addresses.clear(),
            _ if !instruction.falls_through() => addresses.clear(),
            _ => {}
        }
        depth = depth.saturating_add(pushed);
    }
}

fn direct_store(address: &Instruction, t: crate::pcode::Type) -> Instruction {
    match *address {
        Lda(p, q) => Str(t, p, q),
        Ldc(Constant::Address(q)) => Sro(t, q),
        _ => unreachable!("only these two are noted as addresses"),
    }
}
