//! Small pieces of code that the translation writes for itself, and the spare cells that they use.

use super::Op;
use super::translator::{Global, Translator};
use crate::pcode::Instruction::{self, *};
use crate::pcode::{Constant, Label, Type};

/// A cell of the current frame.
#[derive(Clone, Copy)]
pub struct Local {
    pub ty: Type,
    pub offset: i64,
}

impl Local {
    pub fn load(self) -> Instruction {
        Lod(self.ty, 0, self.offset)
    }
}

pub fn integer(number: i64) -> Instruction {
    Ldc(Constant::Integer(number))
}

pub fn zero(ty: Type) -> Instruction {
    Ldc(match ty {
        Type::Real => Constant::Real(0.0),
        Type::Boolean => Constant::Boolean(false),
        Type::Character => Constant::Character(0),
        Type::Address | Type::Procedure => Constant::Address(0),
        _ => Constant::Integer(0),
    })
}

impl Translator<'_> {
    pub fn has(&self, instruction: &Instruction) -> bool {
        (self.target.has)(instruction)
    }

    pub fn has_reals(&self) -> bool {
        self.has(&zero(Type::Real))
    }

    /// Writes an instruction, or a few others that have its effect.
    pub fn put(&mut self, instruction: Instruction) {
        match instruction {
            Inc(_, 0) | Dec(_, 0) => {}
            _ if self.has(&instruction) => self.emit(Op::Book(instruction)),
            Dpl(ty) => {
                let top = self.set_aside(ty);
                self.put_all([top.load(), top.load()]);
            }
            // The address cannot be put below the value, so a copy of the value is put above the address.
            Str(ty, levels, offset) => {
                self.put(Lda(levels, offset));
                self.emit(Op::BelowTop(ty));
                self.put_all([Sto(ty), Pop]);
            }
            Sli(ty) => {
                let top = self.set_aside(ty);
                self.put_all([Pop, top.load()]);
            }
            Ldd(offset) => {
                let [top, middle, descriptor] =
                    [Type::Integer, Type::Address, Type::Address].map(|ty| self.set_aside(ty));
                self.put_all([descriptor, middle, top, descriptor].map(Local::load));
                self.put_all([Inc(Type::Address, offset), Ind(Type::Integer)]);
            }
            // A jump to the next instruction pops a Boolean, so any cell is first made one.
            Pop => {
                let next = self.new_label();
                match self.has(&Sli(Type::Boolean)) {
                    true => self.put_all([zero(Type::Boolean), Sli(Type::Boolean)]),
                    false => self.put_all([Conv(Type::Address, Type::Integer), Conv(Type::Integer, Type::Boolean)]),
                }
                self.put(Fjp(next));
                self.emit(Op::Label(next));
            }
            Inc(ty, amount) => {
                self.put_all([Conv(ty, Type::Integer), Inc(Type::Integer, amount), Conv(Type::Integer, ty)])
            }
            Dec(ty, amount) => {
                self.put_all([Conv(ty, Type::Integer), Dec(Type::Integer, amount), Conv(Type::Integer, ty)])
            }
            Les(ty) => self.compare_ordinals(ty, Les),
            Leq(ty) => self.compare_ordinals(ty, Leq),
            Grt(ty) => self.compare_ordinals(ty, Grt),
            Geq(ty) => self.compare_ordinals(ty, Geq),
            _ => self.emit(Op::Book(instruction)),
        }
    }

    pub fn put_all(&mut self, instructions: impl IntoIterator<Item = Instruction>) {
        instructions.into_iter().for_each(|instruction| self.put(instruction));
    }

    fn compare_ordinals(&mut self, ty: Type, relation: fn(Type) -> Instruction) {
        let right = self.set_aside(ty);
        self.put_all([Conv(ty, Type::Integer), right.load(), Conv(ty, Type::Integer), relation(Type::Integer)]);
    }

    /// Adds cells to a frame, and gives the offset of the first.
    pub fn enlarge(&mut self, frame: usize, cells: i64) -> i64 {
        self.frames[frame].size += cells;
        self.frames[frame].size - cells
    }

    /// A cell that is free until the instruction that is being translated is done.
    pub fn temporary(&mut self, ty: Type) -> Local {
        if self.temporaries_taken == self.temporaries.len() {
            let offset = self.enlarge(self.frame, 1);
            self.temporaries.push(offset);
        }
        self.temporaries_taken += 1;
        Local { ty, offset: self.temporaries[self.temporaries_taken - 1] }
    }

    /// Pops the top into a temporary.
    pub fn set_aside(&mut self, ty: Type) -> Local {
        let cell = self.temporary(ty);
        self.put(Str(ty, 0, cell.offset));
        cell
    }

    pub fn assign(&mut self, cell: Local, value: impl IntoIterator<Item = Instruction>) {
        self.put(Lda(0, cell.offset));
        self.put_all(value);
        self.put(Sto(cell.ty));
    }

    /// Runs `body` as many times as the code `count` says.
    pub fn repeat(&mut self, count: impl IntoIterator<Item = Instruction>, body: impl FnOnce(&mut Self)) {
        let counter = self.temporary(Type::Integer);
        let again = self.new_label();
        let done = self.new_label();
        self.assign(counter, count);
        self.emit(Op::Label(again));
        self.put_all([counter.load(), integer(0), Grt(Type::Integer), Fjp(done)]);
        body(self);
        self.assign(counter, [counter.load(), Dec(Type::Integer, 1)]);
        self.put(Ujp(again));
        self.emit(Op::Label(done));
    }

    pub fn jump_if_equal(&mut self, operand: Instruction, value: i64, target: Label) {
        self.put_all([operand, integer(value), Neq(Type::Integer), Fjp(target)]);
    }

    pub fn levels_to_main(&self) -> i64 {
        std::iter::successors(self.frames[self.frame].parent, |&frame| self.frames[frame].parent).count() as i64
    }

    /// The offset of cells in the main frame, which are added to it when first asked for.
    pub fn global(&mut self, purpose: Global, cells: i64) -> i64 {
        match self.globals.get(&purpose) {
            Some(&offset) => offset,
            None => {
                let offset = self.enlarge(0, cells);
                self.globals.insert(purpose, offset);
                offset
            }
        }
    }
}
