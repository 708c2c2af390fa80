//! Writes a `.pcd` file for UCO's machine, in four columns as the course's compiler does.
//!
//! The machine can neither duplicate nor exchange operands. But they lie in the frame at offsets that are
//! known here, so they can be loaded like variables.

use rustc_hash::FxHashMap;

use super::CELLS;
use crate::machines::Course;
use crate::machines::translate::{Line, Op, Target, Translation};
use crate::pcode::Instruction::{self, *};
use crate::pcode::words::Fallible;
use crate::pcode::{Constant, DebugTable, Label, StandardProcedure, Type};
use crate::source::Diagnostic;

pub fn target() -> Target {
    use StandardProcedure::*;
    let has = |instruction: &Instruction| match *instruction {
        Ldc(Constant::Real(number)) => number.is_finite(),
        Ldc(Constant::Address(address)) => address == 0,
        Csp(procedure) => matches!(procedure, WriteInteger | WriteCharacter | ReadLine | Sqrt | Ln | Exp),
        Inc(ty, amount) | Dec(ty, amount) => amount == 1 || matches!(ty, Type::Integer | Type::Address),
        // The size of the parameters must fit in one byte.
        Cup(cells, _) => cells <= 255,
        Str(..) | Sli(_) | Pop | Ldd(_) | Chk(..) | Chn | Movs(_) | Movd(_) | New | Cupi(..) | Gto(..) => false,
        _ => true,
    };
    Target {
        course: Course::Uco,
        has,
        largest_integer: i32::MAX.into(),
        cells: CELLS,
        heap_cells: 12_000,
        has_tags: false,
        needs_fixed_frames: true,
    }
}

pub fn emit(translation: &Translation, debug: &DebugTable) -> Fallible<String> {
    let main = Label(translation.labels.len() as u32);
    let stop = Label(translation.labels.len() as u32 + 1);
    let mut writer = Writer { translation, stop, indexes: FxHashMap::default(), text: String::new(), count: 0 };
    // The first pass finds the index of each label, for the return address that a `goto` stores.
    for _ in 0..2 {
        writer.text = String::new();
        writer.count = 0;
        writer.label(main);
        let mut lines = translation.lines.iter().peekable();
        while let Some(line) = lines.next() {
            match line.op {
                // The standard procedures read into an address, and the variable's is at hand.
                Op::Book(In(ty)) if lines.next_if(|next| matches!(next.op, Op::Book(Sto(_)))).is_some() => {
                    writer.read(ty)
                }
                _ => writer.line(line),
            }
        }
        writer.put("mst", 0, "");
        writer.put("cup", 0, name(main));
        writer.label(stop);
        writer.put("stp", "", "");
    }
    if writer.count > CELLS as usize {
        let message = format!("the code has {} instructions, but UCO's machine has room for {CELLS}", writer.count);
        return Err(Diagnostic::error("machine-too-large", message).at(debug.spans[0], "").into());
    }
    Ok(writer.text)
}

fn name(label: Label) -> String {
    format!("L{:05}", label.0 + 1)
}

/// A procedure's value is a number.
fn letter(ty: Type) -> char {
    if ty == Type::Procedure { 'i' } else { ty.letter() }
}

struct Writer<'a> {
    translation: &'a Translation,
    /// The label of the one `stp`, which must come last.
    stop: Label,
    indexes: FxHashMap<Label, usize>,
    text: String,
    /// The instructions written so far.
    count: usize,
}

impl Writer<'_> {
    fn line(&mut self, line: &Line) {
        match line.op {
            Op::Book(ref instruction) => self.instruction(instruction, line),
            Op::Label(label) => self.label(label),
            Op::Mark(call) => self.put("mst", call.levels, ""),
            Op::Call(call) => self.put("cup", call.cells, name(call.target)),
            Op::FrameAddress(levels) => self.put("lda", levels, 0),
            Op::BelowTop(ty) => self.instruction(&Lod(ty, 0, self.top(line) - 1), line),
            Op::Text(ref bytes) => self.write(bytes),
            // No instruction fails on purpose.
            Op::Fail => {
                self.put("ldc", 'i', 1);
                self.with_constant(0, "dvi");
            }
            Op::Remark(_) | Op::Adjust(_) => {}
        }
    }

    /// The offset in the frame of the top operand.
    fn top(&self, line: &Line) -> i64 {
        self.translation.frames[line.frame].size + line.depth - 1
    }

    fn instruction(&mut self, instruction: &Instruction, line: &Line) {
        let (size, top) = (self.translation.frames[line.frame].size, self.top(line));
        match *instruction {
            Add(ty) => self.put_typed("ad", ty),
            Sub(ty) => self.put_typed("sb", ty),
            Mul(ty) => self.put_typed("mp", ty),
            Div(ty) => self.put_typed("dv", ty),
            Neg(ty) => self.put_typed("ng", ty),
            Abs(ty) => self.put_typed("ab", ty),
            Rem => self.put("mod", "", ""),
            Inc(Type::Address, amount) => self.index_by(amount),
            Dec(Type::Address, amount) => self.index_by(amount.wrapping_neg()),
            Inc(ty, 1) | Dec(ty, 1) | Equ(ty) | Neq(ty) | Les(ty) | Leq(ty) | Grt(ty) | Geq(ty) => {
                self.put(instruction.description().mnemonic(), letter(ty), "")
            }
            Inc(_, amount) => self.with_constant(amount, "adi"),
            Dec(_, amount) => self.with_constant(amount, "sbi"),
            And => self.put("and", "", ""),
            Or => self.put("ior", "", ""),
            Not => self.put("not", "", ""),
            Conv(from, to) => self.convert(from, to),

            Ldc(ref constant) => self.constant(constant),
            Lda(levels, offset) => self.put("lda", levels, offset),
            Lod(ty, levels, offset) => self.put(&format!("lv{}", letter(ty)), levels, offset),
            Ind(ty) => self.put("ldi", letter(ty), ""),
            Sto(ty) => self.put("sti", letter(ty), ""),
            Dpl(ty) => self.instruction(&Lod(ty, 0, top), line),
            Ixa(stride) => self.put("ixa", "", stride),

            Ujp(label) => self.put("ujp", "", name(label)),
            Fjp(label) => self.put("fjp", "", name(label)),
            Ixj(label) => self.put("xjp", "", name(label)),
            Ssp(_) => self.put("ent", "sp", size - 1),
            Sep(operands) => self.put("ent", "ep", size - 1 + operands),
            Retp => self.put("rtn", 'p', ""),
            Retf => self.put("rtn", letter(self.translation.frames[line.frame].result.unwrap_or(Type::Integer)), ""),
            Stp if line.frame == 0 => self.put("rtn", 'p', ""),
            Stp => self.put("ujp", "", name(self.stop)),

            Out(ty) => self.put("csp", "", format!("wr{}", letter(ty))),
            // A field as wide as the decimals is too narrow to be padded.
            OutFixed => {
                self.instruction(&Dpl(Type::Integer), line);
                self.put("csp", "", "wrf");
            }
            In(ty) => {
                self.put("ldc", 'i', 0);
                self.put("lda", 0, top + 1);
                self.read(ty);
            }
            Csp(StandardProcedure::Ln) => self.put("csp", "", "ln"),
            Csp(procedure) => self.put("csp", "", procedure.signature().name),
            _ => unreachable!("the translation leaves no {instruction:?}"),
        }
    }

    fn convert(&mut self, from: Type, to: Type) {
        match (letter(from), letter(to)) {
            (from, to) if from == to => {}
            ('r', _) => self.put("trc", "", ""),
            (_, 'i') => self.put("ord", "", ""),
            ('i', 'r') => self.put("flt", "", ""),
            ('i', 'c') => self.put("chr", "", ""),
            ('i', 'b') => {
                self.put("ldc", 'i', 0);
                self.put("neq", 'i', "");
            }
            ('i', _) => {}
            _ => [(from, Type::Integer), (Type::Integer, to)].into_iter().for_each(|(from, to)| self.convert(from, to)),
        }
    }

    fn constant(&mut self, constant: &Constant) {
        match *constant {
            Constant::Integer(number) => self.put("ldc", 'i', number),
            Constant::Address(address) => self.put("ldc", 'a', address),
            Constant::Real(number) => self.put("ldc", 'r', format!("{number:?}")),
            Constant::Boolean(truth) => self.put("ldc", 'b', u8::from(truth)),
            Constant::Character(byte) if is_printable(&byte) => self.put("ldc", 'c', quoted(&[byte])),
            Constant::Character(byte) => self.with_constant(byte.into(), "chr"),
            Constant::Procedure(label) => self.put("ldc", 'i', self.indexes.get(&label).copied().unwrap_or(0)),
            Constant::Set(_) | Constant::Vector(_) => unreachable!("the translation keeps sets and strings to itself"),
        }
    }

    fn write(&mut self, bytes: &[u8]) {
        for piece in bytes.chunk_by(|one, next| is_printable(one) && is_printable(next)) {
            let procedure = match *piece {
                [b'\n'] => "wln",
                [byte] => {
                    self.constant(&Constant::Character(byte));
                    "wrc"
                }
                _ => {
                    self.put("ldc", 's', quoted(piece));
                    "wrs"
                }
            };
            self.put("csp", "", procedure);
        }
    }

    fn read(&mut self, ty: Type) {
        self.put("csp", "", format!("rd{}", letter(ty)));
    }

    fn index_by(&mut self, cells: i64) {
        self.put("ldc", 'i', cells as i32);
        self.put("ixa", "", 1);
    }

    fn with_constant(&mut self, number: i64, mnemonic: &str) {
        self.put("ldc", 'i', number);
        self.put(mnemonic, "", "");
    }

    fn put_typed(&mut self, stem: &str, ty: Type) {
        self.put(&format!("{stem}{}", letter(ty)), "", "");
    }

    fn put(&mut self, mnemonic: &str, first: impl ToString, second: impl ToString) {
        let line = format!("{:10}{mnemonic:10}{:10}{}", "", first.to_string(), second.to_string());
        self.text.extend([line.trim_end(), "\n"]);
        self.count += 1;
    }

    fn label(&mut self, label: Label) {
        self.indexes.insert(label, self.count);
        self.text.extend([&name(label), "\n"]);
    }
}

fn is_printable(byte: &u8) -> bool {
    (b' '..=b'~').contains(byte)
}

fn quoted(bytes: &[u8]) -> String {
    format!("'{}'", String::from_utf8_lossy(bytes).replace('\'', "''"))
}
