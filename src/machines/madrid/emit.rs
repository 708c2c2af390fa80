//! Writes a file for Madrid's machine: no type letters, numbers for labels, and `;` after every instruction.

use rustc_hash::FxHashMap;

use crate::machines::Course;
use crate::machines::translate::{Op, Target, Translation};
use crate::pcode::Instruction::{self, *};
use crate::pcode::debug::Role;
use crate::pcode::words::Fallible;
use crate::pcode::{Constant, DebugTable, Label, Operand, Origin, Type};

pub fn target(cells: i64) -> Target {
    let has = |instruction: &Instruction| match instruction {
        Conv(..) | Chn => true,
        // Its `div` rounds down, and its `movd` is not the book's.
        Div(_) | Movd(_) | Cupi(..) | Ldc(Constant::Real(_)) => false,
        Inc(ty, _) | Dec(ty, _) | Les(ty) | Leq(ty) | Grt(ty) | Geq(ty) => *ty != Type::Boolean,
        _ => instruction.description().origin == Origin::Book,
    };
    let course = Course::Madrid;
    Target { course, has, largest_integer: i64::MAX, cells, heap_cells: 0, has_tags: false, needs_fixed_frames: false }
}

pub fn emit(translation: &Translation, debug: &DebugTable) -> Fallible<String> {
    let mut writer = Writer::default();
    // The first pass finds the number of each label.
    for _ in 0..2 {
        writer.text = legend(debug);
        writer.count = 0;
        translation.lines.iter().for_each(|line| writer.op(&line.op));
    }
    Ok(writer.text)
}

/// Says where the final dump shows each variable of the program.
fn legend(debug: &DebugTable) -> String {
    let variables = debug.routines[0].variables.iter().filter(|variable| variable.role == Role::Variable);
    let lines = variables.map(|variable| {
        let (name, first) = (variable.name.escape_default(), variable.offset);
        match debug.ty(variable.ty).size {
            1 => format!("\\\\ {name} is cell {first}\n"),
            size => format!("\\\\ {name} is cells {first}..{}\n", first + size - 1),
        }
    });
    lines.collect()
}

#[derive(Default)]
struct Writer {
    numbers: FxHashMap<Label, usize>,
    text: String,
    /// The instructions written so far.
    count: usize,
}

impl Writer {
    fn op(&mut self, op: &Op) {
        match op {
            Op::Book(instruction) => self.instruction(instruction),
            Op::Label(label) => drop(self.numbers.insert(*label, self.count)),
            Op::Remark(remark) => self.text += &format!("\\\\ {remark}\n"),
            Op::Mark(call) => self.instruction(&Mst(call.levels)),
            Op::Call(call) => self.instruction(&Cup(call.cells, call.target)),
            Op::FrameAddress(levels) => self.instruction(&Lda(*levels, 0)),
            Op::Fail => self.write(&["ldc 0", "chk 1 0"]),
            Op::Text(_) | Op::BelowTop(_) | Op::Adjust(_) => {}
        }
    }

    fn instruction(&mut self, instruction: &Instruction) {
        let here = self.count;
        match *instruction {
            Conv(Type::Boolean, Type::Boolean) => {}
            Conv(Type::Boolean, _) => {
                self.write(&[&format!("fjp {}", here + 3), "ldc 1", &format!("ujp {}", here + 4), "ldc 0"])
            }
            Conv(_, Type::Boolean) => self.write(&["ldc 0", "neq"]),
            Conv(..) => {}
            // `nil` is 0.
            Chn => self.instruction(&Chk(1, i32::MAX.into())),
            _ => {
                let operands = instruction.operands().into_iter().filter_map(|operand| self.operand(operand));
                let words: Vec<_> =
                    std::iter::once(instruction.description().mnemonic().to_owned()).chain(operands).collect();
                self.write(&[&words.join(" ")]);
            }
        }
    }

    fn operand(&self, operand: Operand) -> Option<String> {
        Some(match operand {
            Operand::Number(number) | Operand::Constant(Constant::Integer(number) | Constant::Address(number)) => {
                number.to_string()
            }
            Operand::Constant(Constant::Boolean(truth)) => truth.to_string(),
            Operand::Constant(Constant::Character(code)) => code.to_string(),
            Operand::Label(label) | Operand::Constant(Constant::Procedure(label)) => {
                self.numbers.get(&label)?.to_string()
            }
            _ => return None,
        })
    }

    /// Students number their instructions in comments, since that is what the jumps go by.
    fn write(&mut self, instructions: &[&str]) {
        for instruction in instructions {
            self.text += &format!("{:<7} {instruction};\n", format!("{{{}}}", self.count));
            self.count += 1;
        }
    }
}
