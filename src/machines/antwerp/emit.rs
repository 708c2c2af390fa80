//! Writes a file for Antwerp's machine, which allows no indentation, no blank after an instruction, no real
//! with an exponent, and no label that is also a mnemonic or a type letter.

use rustc_hash::FxHashMap;

use crate::machines::Course;
use crate::machines::translate::{Op, Target, Translation};
use crate::pcode::Instruction::{self, *};
use crate::pcode::words::Fallible;
use crate::pcode::{Constant, DebugTable, Label, Operand, Origin, Type};

pub fn target() -> Target {
    let has = |instruction: &Instruction| match instruction {
        Ldc(Constant::Real(number)) => number.is_finite(),
        _ => instruction.description().origin != Origin::Extension,
    };
    let largest_integer = i32::MAX.into();
    Target {
        course: Course::Antwerp,
        has,
        largest_integer,
        cells: largest_integer,
        heap_cells: 0,
        has_tags: true,
        needs_fixed_frames: false,
    }
}

pub fn emit(translation: &Translation, _debug: &DebugTable) -> Fallible<String> {
    let has_wide_characters = translation.lines.iter().any(|line| may_leave_ascii(&line.op));
    let mut writer =
        Writer { translation, has_wide_characters, indexes: FxHashMap::default(), text: String::new(), count: 0 };
    // The first pass finds the index of each label, for the `ldc a` that stands for a procedure.
    for _ in 0..2 {
        writer.text = String::new();
        writer.count = 0;
        translation.lines.iter().for_each(|line| writer.op(&line.op));
    }
    Ok(writer.text)
}

/// The machine's characters are signed, so those from 128 on would compare and convert wrongly.
fn may_leave_ascii(op: &Op) -> bool {
    use Type::Character;
    matches!(op, Op::Book(Conv(_, Character) | In(Character) | Inc(Character, _) | Ldc(Constant::Character(128..))))
}

struct Writer<'a> {
    translation: &'a Translation,
    /// Whether characters are kept as integers.
    has_wide_characters: bool,
    indexes: FxHashMap<Label, usize>,
    text: String,
    /// The instructions written so far.
    count: usize,
}

impl Writer<'_> {
    fn op(&mut self, op: &Op) {
        match op {
            Op::Book(instruction) => self.instruction(instruction),
            Op::Label(label) => {
                self.indexes.insert(*label, self.count);
                self.text += &format!("{}:\n", self.label(*label));
            }
            Op::Remark(remark) => self.text += &format!("; {remark}\n"),
            Op::Mark(call) => self.instruction(&Mst(call.levels)),
            Op::Call(call) => self.instruction(&Cup(call.cells, call.target)),
            Op::FrameAddress(levels) => self.instruction(&Lda(*levels, 0)),
            Op::Text(bytes) => {
                bytes.iter().for_each(|&byte| self.write(&[&format!("ldc c {}", character(byte)), "out c"]))
            }
            Op::Fail => self.write(&["ldc i 0", "chk 1 0"]),
            Op::BelowTop(_) | Op::Adjust(_) => {}
        }
    }

    fn instruction(&mut self, instruction: &Instruction) {
        match *instruction {
            Stp => self.write(&["hlt"]),
            OutFixed => self.write(&["out r i"]),
            Conv(from, to) if self.letter(from) == self.letter(to) => {}
            Out(Type::Character) if self.has_wide_characters => self.write(&["conv i c", "out c"]),
            // Adds 256 to a negative code.
            In(Type::Character) => self.write(&[
                "in c",
                "conv c i",
                "dpl i",
                "ldc i 0",
                "les i",
                "conv b i",
                "ldc i 256",
                "mul i",
                "add i",
            ]),
            _ => {
                let operands = instruction.operands().into_iter().map(|operand| format!(" {}", self.operand(operand)));
                let text: String =
                    std::iter::once(instruction.description().mnemonic().to_owned()).chain(operands).collect();
                self.write(&[&text]);
            }
        }
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Type(ty) => self.letter(ty).to_string(),
            Operand::Label(label) => self.label(label),
            // Address arithmetic wraps, on this machine at 32 bits.
            Operand::Number(number) => (number as i32).to_string(),
            Operand::Constant(constant) => format!("{} {}", self.letter(constant.ty()), self.constant(constant)),
            _ => unreachable!("only extensions have other operands"),
        }
    }

    fn constant(&self, constant: Constant) -> String {
        match constant {
            Constant::Integer(number) | Constant::Address(number) => number.to_string(),
            Constant::Boolean(truth) => if truth { "t" } else { "f" }.to_owned(),
            Constant::Character(code) if self.has_wide_characters => code.to_string(),
            Constant::Character(code) => character(code),
            Constant::Real(number) if number.fract() == 0.0 => format!("{number}.0"),
            Constant::Real(number) => number.to_string(),
            // `cupi` and `retp` both go on at the instruction after the one that they are given.
            Constant::Procedure(label) => self.indexes.get(&label).map_or(0, |index| index - 1).to_string(),
            Constant::Set(_) | Constant::Vector(_) => unreachable!("the translation keeps sets and strings to itself"),
        }
    }

    fn letter(&self, ty: Type) -> char {
        match ty {
            Type::Procedure => 'a',
            Type::Character if self.has_wide_characters => 'i',
            _ => ty.letter(),
        }
    }

    /// The number keeps a routine's name apart from the mnemonics, and from other routines.
    fn label(&self, label: Label) -> String {
        let name = self.translation.labels[label.0 as usize].as_deref().unwrap_or_default();
        let name: String = name.chars().filter(|letter| letter.is_ascii_alphanumeric() || *letter == '_').collect();
        match name.trim_start_matches(|letter: char| !letter.is_ascii_alphabetic()) {
            "" => format!("l{}", label.0),
            name => format!("{name}_{}", label.0),
        }
    }

    fn write(&mut self, instructions: &[&str]) {
        self.text.extend(instructions.iter().flat_map(|instruction| [instruction, "\n"]));
        self.count += instructions.len();
    }
}

fn character(byte: u8) -> String {
    match byte {
        b'\n' => r"'\n'".to_owned(),
        b' '..=b'~' if byte != b'\'' && byte != b'\\' => format!("'{}'", char::from(byte)),
        _ => byte.to_string(),
    }
}
