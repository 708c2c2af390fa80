//! The rules that look at the last two or three instructions.

use super::Code;
use crate::pcode::Constant::{Address, Boolean, Character, Integer, Real};
use crate::pcode::Instruction::{self, *};
use crate::pcode::Type;

/// Goes through the code, and after each instruction applies rules for as long as one fits.
pub fn apply(code: &mut Code, is_fixed: &[bool]) {
    // The addresses of the instructions that are left since the last label.
    let mut run: Vec<usize> = Vec::new();
    for address in 0..code.len() {
        if is_fixed[address] {
            run.clear();
        }
        if code[address].is_none() {
            continue;
        }
        run.push(address);
        loop {
            let last = &run[run.len().saturating_sub(3)..];
            let instructions: Vec<_> = last.iter().filter_map(|&address| code[address].as_ref()).collect();
            let Some((count, replacement)) = rule(&instructions) else { break };
            // The replacement takes the last of the places, and with them their spans in the source.
            let places = run.split_off(run.len() - count);
            let (freed, reused) = places.split_at(count - replacement.len());
            freed.iter().for_each(|&address| code[address] = None);
            reused.iter().zip(replacement).for_each(|(&address, instruction)| code[address] = Some(instruction));
            run.extend(reused);
        }
    }
}

/// How many of the last instructions to replace, and by what.
fn rule(last: &[&Instruction]) -> Option<(usize, Vec<Instruction>)> {
    let integer = |value: Option<i64>| value.map(|value| vec![Ldc(Integer(value))]);
    if let [Ldc(Integer(x)), Ldc(Integer(y)), operation] = *last
        && let Some(replacement) = integer(fold(operation, *x, *y))
    {
        return Some((3, replacement));
    }
    if let [Ldc(Integer(divisor @ 1..)), Mod, Chk(..=0, high)] = *last
        && *high >= divisor - 1
    {
        return Some((1, Vec::new()));
    }
    let (first, second) = match *last {
        [.., Inc(Type::Address, 0) | Dec(Type::Address, 0)] => return Some((1, Vec::new())),
        [.., first, second] => (first, second),
        _ => return None,
    };
    let replacement = match (first, second) {
        // Variables
        (&Ldc(Address(q)), &Ind(t)) => vec![Ldo(t, q)],
        (&Lda(p, q), &Ind(t)) => vec![Lod(t, p, q)],
        (Ldc(Address(_)) | Lda(..), Dpl(Type::Address)) => vec![first.clone(), first.clone()],

        // Fields, and constant indexes
        (&Ldc(Integer(index)), &Ixa(q)) => vec![Inc(Type::Address, index.wrapping_mul(q))],
        (_, Inc(Type::Address, _) | Dec(Type::Address, _)) => match (first, offset(second)?) {
            (&Ldc(Address(q)), k) => vec![Ldc(Address(q.wrapping_add(k)))],
            (&Lda(p, q), k) => vec![Lda(p, q.wrapping_add(k))],
            (_, k) => match offset(first)?.wrapping_add(k) {
                sum @ 0.. => vec![Inc(Type::Address, sum)],
                sum => vec![Dec(Type::Address, sum.wrapping_neg())],
            },
        },

        // Constants
        (&Ldc(Integer(x)), Neg(Type::Integer)) => integer(x.checked_neg())?,
        (&Ldc(Real(x)), Neg(Type::Real)) => vec![Ldc(Real(-x))],
        (&Ldc(Integer(x)), &Inc(Type::Integer, q)) => integer(x.checked_add(q))?,
        (&Ldc(Integer(x)), &Dec(Type::Integer, q)) => integer(x.checked_sub(q))?,
        (&Ldc(Integer(x)), Conv(Type::Integer, Type::Real)) => vec![Ldc(Real(x as f64))],
        (&Ldc(Character(x)), Conv(Type::Character, Type::Integer)) => integer(Some(x.into()))?,
        (&Ldc(Boolean(x)), Conv(Type::Boolean, Type::Integer)) => integer(Some(x.into()))?,
        (&Ldc(Boolean(x)), Not) => vec![Ldc(Boolean(!x))],
        (&Ldc(Integer(q)), Add(Type::Integer)) => vec![Inc(Type::Integer, q)],
        (&Ldc(Integer(q)), Sub(Type::Integer)) => vec![Dec(Type::Integer, q)],

        // Checks that cannot fail
        (&Ldc(Integer(x)), &Chk(low, high)) if (low..=high).contains(&x) => return Some((1, Vec::new())),
        (&Chk(p, q), &Chk(low, high)) if low <= p && q <= high => return Some((1, Vec::new())),

        // Conditions
        (Ldc(Boolean(true)), Fjp(_)) => Vec::new(),
        (Ldc(Boolean(false)), &Fjp(l)) => vec![Ujp(l)],
        (_, Not) => vec![opposite(first)?],
        _ => return None,
    };
    Some((2, replacement))
}

/// The result of an operation on two integers, unless it is an error.
fn fold(operation: &Instruction, x: i64, y: i64) -> Option<i64> {
    match operation {
        Add(Type::Integer) => x.checked_add(y),
        Sub(Type::Integer) => x.checked_sub(y),
        Mul(Type::Integer) => x.checked_mul(y),
        Div(Type::Integer) => x.checked_div(y),
        Rem => x.checked_rem(y),
        Mod if y > 0 => Some(x.rem_euclid(y)),
        _ => None,
    }
}

/// What an instruction adds to an address.
fn offset(instruction: &Instruction) -> Option<i64> {
    match *instruction {
        Inc(Type::Address, q) => Some(q),
        Dec(Type::Address, q) => Some(q.wrapping_neg()),
        _ => None,
    }
}

/// The comparison that gives the other answer. Sets, and reals with their NaN, are only partly ordered.
fn opposite(comparison: &Instruction) -> Option<Instruction> {
    Some(match *comparison {
        Equ(t) => Neq(t),
        Neq(t) => Equ(t),
        Les(t) | Leq(t) | Grt(t) | Geq(t) if matches!(t, Type::Real | Type::Set) => return None,
        Les(t) => Geq(t),
        Leq(t) => Grt(t),
        Grt(t) => Leq(t),
        Geq(t) => Les(t),
        _ => return None,
    })
}
