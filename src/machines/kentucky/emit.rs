//! Writes assembly text for Kentucky's machine.
//!
//! Its frames differ from the book's. The caller pushes a function's result cell and the arguments, and only
//! then come the three links, so the offsets of those cells are negative.

use rustc_hash::FxHashMap;

use super::Opcode::{self, *};
use super::disassemble::{assembly_text, line};
use super::processor::{DYNAMIC_LINK, RETURN_ADDRESS, STATIC_LINK};
use super::{Image, WORDS};
use crate::machines::Course;
use crate::machines::translate::{Frame, Line, Op, Target, Translation};
use crate::pcode::words::Fallible;
use crate::pcode::{Constant, DebugTable, FRAME_HEADER, Instruction, Label, Type, frame};
use crate::source::Diagnostic;

/// The size of the links.
const LINKS: i64 = RETURN_ADDRESS + 1;

/// A word that the stack reaches only when it is about to overflow.
const SPARE_WORD: i64 = WORDS - 1;

pub fn target() -> Target {
    use Instruction::*;
    let has = |instruction: &Instruction| match *instruction {
        Ldc(Constant::Real(number)) => (number as f32).is_finite(),
        Ldc(Constant::Address(address)) => address == 0,
        // `Index` takes the number of values as one word.
        Chk(low, high) => [high - low + 1, 1 - low].iter().all(|&word| i32::try_from(word).is_ok()),
        // `I_Write` and `I_Read` handle whole lines, which Pascal's `write` and `read` do not.
        In(ty) | Out(ty) => ty == Type::Character,
        OutFixed | Dpl(_) | Sli(_) | Ldd(_) | Ixj(_) | Movs(_) | Movd(_) | New | Chn | Abs(_) | Cupi(..) | Csp(_) => {
            false
        }
        _ => true,
    };
    Target {
        course: Course::Kentucky,
        has,
        largest_integer: i32::MAX.into(),
        cells: WORDS,
        heap_cells: 20_000,
        has_tags: false,
        needs_fixed_frames: false,
    }
}

pub fn emit(translation: &Translation, debug: &DebugTable) -> Fallible<String> {
    let mut writer =
        Writer { translation, debug, addresses: FxHashMap::default(), image: Image::new(), starts: Vec::new() };
    // The first pass finds the address of each label.
    for _ in 0..2 {
        writer.image = vec![0];
        writer.starts = Vec::new();
        translation.lines.iter().for_each(|line| writer.line(line));
    }
    let words = writer.image.len() as i64 + LINKS + variables(&translation.frames[0]);
    if words >= WORDS {
        let message = format!("the code and the variables take {words} words, but Kentucky's machine has {WORDS}");
        return Err(Diagnostic::error("machine-too-large", message).at(debug.spans[0], "").into());
    }
    let lines: Vec<_> =
        writer.starts.iter().map(|&(address, opcode)| line(&writer.image, address, Some(opcode))).collect();
    Ok(assembly_text(&lines))
}

fn variables(frame: &Frame) -> i64 {
    frame.size - FRAME_HEADER - frame.parameter_cells
}

/// Where a cell of the book's frame lies, counted from b.
fn displacement(frame: &Frame, offset: i64) -> i64 {
    match offset - FRAME_HEADER - frame.parameter_cells {
        _ if offset == frame::RESULT => -frame.parameter_cells - 1,
        _ if offset == frame::STATIC_LINK => STATIC_LINK,
        parameter @ ..0 => parameter,
        variable => LINKS + variable,
    }
}

struct Writer<'a> {
    translation: &'a Translation,
    debug: &'a DebugTable,
    addresses: FxHashMap<Label, i64>,
    image: Image,
    starts: Vec<(usize, Opcode)>,
}

impl Writer<'_> {
    fn line(&mut self, line: &Line) {
        match line.op {
            Op::Book(ref instruction) => self.instruction(instruction, line),
            Op::Label(label) => drop(self.addresses.insert(label, self.here())),
            Op::Mark(call) if call.has_result => self.put(IConstant, &[0]),
            Op::Call(call) => self.put(Call, &[call.levels, self.address(call.target)]),
            Op::FrameAddress(levels) => self.put(IVariable, &[levels, 0]),
            Op::Text(ref bytes) => {
                for chunk in bytes.chunks(32) {
                    chunk.iter().for_each(|&byte| self.put(IConstant, &[byte.into()]));
                    self.put(CWrite, &[chunk.len() as i64]);
                }
            }
            Op::Fail => self.put(Fi, &[self.source_line(line)]),
            Op::Mark(_) | Op::Remark(_) | Op::BelowTop(_) | Op::Adjust(_) => {}
        }
    }

    fn instruction(&mut self, instruction: &Instruction, line: &Line) {
        use Instruction as Book;
        let frame = &self.translation.frames[line.frame];
        let by_type =
            |ty: Type, of_integers: Opcode, of_reals: Opcode| if ty == Type::Real { of_reals } else { of_integers };
        match *instruction {
            Book::Add(ty) => self.put_all(&[by_type(ty, IAdd, RAdd)]),
            Book::Sub(ty) => self.put_all(&[by_type(ty, ISubtract, RSubtract)]),
            Book::Mul(ty) => self.put_all(&[by_type(ty, IMultiply, RMultiply)]),
            Book::Div(ty) => self.put_all(&[by_type(ty, IDivide, RDivide)]),
            Book::Neg(ty) => self.put_all(&[by_type(ty, IMinus, RMinus)]),
            Book::Rem => self.put_all(&[IModulo]),
            Book::Inc(_, amount) => self.with_constant(amount, IAdd),
            Book::Dec(_, amount) => self.with_constant(amount, ISubtract),
            Book::And => self.put_all(&[And]),
            Book::Or => self.put_all(&[Or]),
            Book::Not => self.put_all(&[Not]),
            Book::Equ(ty) => self.put_all(&[by_type(ty, IEqual, REqual)]),
            Book::Les(ty) => self.put_all(&[by_type(ty, ILess, RLess)]),
            Book::Grt(ty) => self.put_all(&[by_type(ty, IGreater, RGreater)]),
            Book::Neq(ty) => self.put_all(&[by_type(ty, IEqual, REqual), Not]),
            Book::Geq(ty) => self.put_all(&[by_type(ty, ILess, RLess), Not]),
            Book::Leq(ty) => self.put_all(&[by_type(ty, IGreater, RGreater), Not]),
            Book::Conv(from, to) if from == to => {}
            Book::Conv(_, Type::Real) => self.put_all(&[IToR]),
            Book::Conv(Type::Real, _) => self.put_all(&[RToI]),
            Book::Conv(_, Type::Boolean) => self.put_all(&[Not, Not]),
            Book::Conv(..) | Book::Sep(_) => {}

            Book::Ldc(Constant::Real(number)) => self.put(RConstant, &[(number as f32).to_bits().into()]),
            Book::Ldc(Constant::Integer(number) | Constant::Address(number)) => self.put(IConstant, &[number]),
            Book::Ldc(Constant::Boolean(truth)) => self.put(IConstant, &[truth.into()]),
            Book::Ldc(Constant::Character(code)) => self.put(IConstant, &[code.into()]),
            Book::Lda(levels, offset) => {
                self.put(IVariable, &[levels, displacement(self.translation.enclosing(line.frame, levels), offset)])
            }
            Book::Ind(ty) => self.put_all(&[by_type(ty, IValue, RValue)]),
            Book::Sto(ty) => self.put(by_type(ty, IAssign, RAssign), &[1]),
            Book::Lod(ty, levels, offset) => {
                self.instruction(&Book::Lda(levels, offset), line);
                self.instruction(&Book::Ind(ty), line);
            }
            Book::Str(ty, levels, offset) => {
                self.instruction(&Book::Lda(levels, offset), line);
                self.put_all(&[Swap]);
                self.instruction(&Book::Sto(ty), line);
            }
            Book::Pop => self.put(JrIfTrue, &[JrIfTrue.size() as i64]),
            Book::Ixa(1) => self.put_all(&[IAdd]),
            Book::Ixa(stride) => {
                self.with_constant(stride, IMultiply);
                self.put_all(&[IAdd]);
            }
            // `Index` counts from 1 and adds the index, less 1, to an address: with `low` for that, the value is back.
            Book::Chk(low, high) => {
                self.with_constant(low, Swap);
                if low != 1 {
                    self.with_constant(1 - low, IAdd);
                }
                self.put(Index, &[high - low + 1, self.source_line(line)]);
            }

            Book::Ujp(label) => self.put(Jmp, &[self.address(label)]),
            Book::Fjp(label) => self.put(JmpIfFalse, &[self.address(label)]),
            Book::Gto(levels, _, label) => {
                self.leave_procedures(levels, self.translation.enclosing(line.frame, levels), label)
            }
            Book::Ssp(_) => {
                let opcode = if line.frame == 0 { Prog } else { Proc };
                self.put(opcode, &[variables(frame), self.here() + opcode.size() as i64]);
            }
            Book::Retp | Book::Retf if frame.parameter_cells == 0 => self.put_all(&[EndProc]),
            Book::Retp | Book::Retf => self.put(EndPProc, &[frame.parameter_cells]),
            Book::Stp => self.put_all(&[EndProg]),
            Book::Out(_) => self.put(CWrite, &[1]),
            Book::In(_) => {
                self.put(IConstant, &[SPARE_WORD]);
                self.put(CRead, &[1]);
                self.with_constant(SPARE_WORD, IValue);
            }
            _ => unreachable!("the translation leaves no {instruction:?}"),
        }
    }

    /// Only a return can lower s, to just below the frame that it leaves. So a `goto` returns twice: from a new
    /// frame to one forged right above the target's variables, and from there to the label.
    fn leave_procedures(&mut self, levels: i64, target: &Frame, label: Label) {
        let (levels, forged) = (levels + 1, LINKS + variables(target));
        self.put(Call, &[0, self.here() + Call.size() as i64]);
        for cell in
            [[0, DYNAMIC_LINK], [0, RETURN_ADDRESS], [levels, forged + DYNAMIC_LINK], [levels, forged + RETURN_ADDRESS]]
        {
            self.put(IVariable, &cell);
        }
        self.put(IVariable, &[levels, forged]);
        let second_return: usize = [IConstant, IVariable, IConstant, IAssign].map(Opcode::size).iter().sum();
        self.put(IConstant, &[self.here() + second_return as i64]);
        self.put(IVariable, &[levels, 0]);
        self.put(IConstant, &[self.address(label)]);
        self.put(IAssign, &[4]);
        self.put_all(&[EndProc]);
    }

    fn source_line(&self, line: &Line) -> i64 {
        self.debug.sources.line(line.span).unwrap_or(0) as i64
    }

    fn address(&self, label: Label) -> i64 {
        self.addresses.get(&label).copied().unwrap_or(0)
    }

    fn here(&self) -> i64 {
        self.image.len() as i64
    }

    fn put(&mut self, opcode: Opcode, operands: &[i64]) {
        self.starts.push((self.image.len(), opcode));
        self.image.push(opcode as i32);
        self.image.extend(operands.iter().map(|&operand| operand as i32));
    }

    fn put_all(&mut self, opcodes: &[Opcode]) {
        opcodes.iter().for_each(|&opcode| self.put(opcode, &[]));
    }

    fn with_constant(&mut self, constant: i64, opcode: Opcode) {
        self.put(IConstant, &[constant]);
        self.put(opcode, &[]);
    }
}
