//! Tells the instructions of an image from its data, which nothing in the image marks.

use std::collections::BTreeSet;

use super::Opcode;
use crate::vm::observe::{CodeLine, Flow};

/// The instructions that the program can reach, and a `DATA` line for every other word but word 0.
pub fn disassemble(image: &[i32]) -> Vec<CodeLine> {
    let mut starts = BTreeSet::new();
    reach(image, 1, &mut starts);
    let mut lines = Vec::new();
    let mut address = 1;
    while address < image.len() {
        // A procedure that is never called gives itself away by jumping to its own body.
        if let [first, _, body, ..] = image[address..]
            && first == Opcode::Proc as i32
            && body as usize == address + Opcode::Proc.size()
        {
            reach(image, address, &mut starts);
        }
        let opcode = instruction_at(image, address).filter(|_| starts.contains(&address));
        lines.push(line(image, address, opcode));
        address += opcode.map_or(1, Opcode::size);
    }
    lines
}

/// The lines as the course's assembler reads them: it allows no comment and no blank line.
pub fn assembly_text(lines: &[CodeLine]) -> String {
    lines.iter().map(|line| format!("{:04} {}\n", line.address, line.text)).collect()
}

/// The instruction at an address, or its word as data.
pub fn line(image: &[i32], address: usize, opcode: Option<Opcode>) -> CodeLine {
    let (text, meaning) = match opcode {
        Some(opcode) => (opcode.text(&image[address + 1..]), opcode.meaning()),
        None => (format!("DATA {}", image[address]), "A word of data."),
    };
    let flow = match opcode {
        Some(Opcode::Call) => Flow::Call,
        Some(Opcode::EndProc | Opcode::EndPProc) => Flow::Return,
        _ => Flow::Plain,
    };
    CodeLine { address: address as i64, labels: Vec::new(), text, meaning, flow }
}

/// Adds the address of every instruction that can follow the one at `start`.
pub fn reach(image: &[i32], start: usize, reached: &mut BTreeSet<usize>) {
    use Opcode::*;
    let mut pending = vec![start];
    while let Some(address) = pending.pop() {
        let Some(opcode) = instruction_at(image, address) else { continue };
        if !reached.insert(address) {
            continue;
        }
        let next = address + opcode.size();
        let absolute = image[next - 1] as usize;
        let relative = address.wrapping_add(absolute);
        match opcode {
            EndProc | EndPProc | EndProg | Fi => {}
            Prog | Proc | Bar | Jmp => pending.push(absolute),
            Jr => pending.push(relative),
            Call | Arrow | JmpIfTrue | JmpIfFalse => pending.extend([absolute, next]),
            RDo | JrIfTrue | JrIfFalse => pending.extend([relative, next]),
            _ => pending.push(next),
        }
    }
}

fn instruction_at(image: &[i32], address: usize) -> Option<Opcode> {
    Opcode::of(*image.get(address)?).filter(|opcode| address + opcode.size() <= image.len())
}
