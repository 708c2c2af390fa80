//! The translation of one instruction of ours.

use super::Op;
use super::refusal::{Lack, Translated};
use super::translator::{Known, Slot, Translator};
use crate::pcode::Instruction::{self, *};
use crate::pcode::{Constant, Label, Set, StandardProcedure, Type};

impl Translator<'_> {
    pub fn instruction(&mut self, instruction: &Instruction) -> Translated {
        self.check_types(instruction)?;
        match *instruction {
            Ssp(_) => self.enter(),
            Ldc(Constant::Vector(ref text)) => self.begin_operand(Known::String(text.clone())),
            Ldc(Constant::Set(ref set)) => self.begin_operand(Known::Set(**set)),
            Ldc(ref constant) => self.constant(constant)?,
            Lfa(file) => self.begin_operand(Known::File(file)),
            Lca(ref text) => {
                self.begin_operand(Known::Characters(text.clone()));
                self.push_characters(text);
            }
            Lda(levels, 0) if self.is_static_link(levels) => {
                self.begin_operand(Known::Nothing);
                self.emit(Op::FrameAddress(levels));
            }
            Lda(levels, offset) => {
                let offset = self.relocated(levels, offset);
                self.plain(Lda(levels, offset))?
            }
            Dpl(_) if let Some(slot @ Slot { known: Known::File(_), .. }) = self.stack.last().cloned() => {
                self.begin_operand(slot.known)
            }
            // These reach below their own operand, so no call can be slipped in before them.
            Dpl(_) | Ldd(_) => {
                self.replace_operands(1, 1)?;
                self.put(instruction.clone());
                self.stack.push(Slot::default());
            }
            Chd(dimension) => self.check_against_descriptor(dimension)?,

            Div(Type::Integer) => self.native_or(instruction, "Quotient")?,
            Rem => self.native_or(instruction, "Remainder")?,
            Mod => self.call_support("Modulo")?,
            Odd => self.call_support("IsOdd")?,
            Abs(Type::Integer) => self.native_or(instruction, "AbsoluteInteger")?,
            Abs(_) => self.native_or(instruction, "AbsoluteReal")?,
            Conv(from, to) => self.convert(from, to)?,
            Chk(low, high) => self.check_range(low, high)?,
            Chn => self.native_or(instruction, "NotNil")?,

            Ujp(label) => self.jump(Ujp, label, 0)?,
            Fjp(label) => self.jump(Fjp, label, 1)?,
            Ixj(table) if self.has(instruction) => self.jump(Ixj, table, 1)?,
            Ixj(table) => self.jump_by_comparing(table)?,
            Gto(levels, _, label) => self.leave_procedures(levels, label)?,

            Mov(_) => self.copy()?,
            Movs(cells) => self.push_copy(cells)?,
            Movd(descriptor) => self.copy_dynamic_array(descriptor)?,
            Ald(descriptor, dimensions, element_size) => {
                self.make_dynamic_array(descriptor, dimensions, element_size)?
            }
            New => self.allocate()?,
            // None of the machines takes cells back.
            Dsp => {
                self.take_integer().ok_or(Lack::of(instruction))?;
                self.plain(Pop)?
            }
            Pop if self.stack.pop_if(|slot| matches!(slot.known, Known::File(_))).is_some() => {}

            Mst(levels) => self.begin_operand(Known::Mark(levels)),
            Mstf(levels, offset) => self.begin_operand(Known::FormalMark(levels, offset)),
            Cup(cells, label) => self.call(cells, label)?,
            Smp(cells) => self.call_formal(cells)?,
            // `call_formal` has seen to it.
            Cupi(..) => {}
            Csp(procedure) | Csq(procedure) => self.standard(procedure)?,

            Sgs | Rgs | Uni => self.build_set(instruction).ok_or(Lack::SETS)?,
            Inn => self.test_membership()?,

            Add(_) | Sub(_) | Mul(_) | Div(_) | Neg(_) | Inc(..) | Dec(..) | And | Or | Not | Equ(_) | Neq(_)
            | Les(_) | Leq(_) | Grt(_) | Geq(_) | Ind(_) | Lod(..) | Sto(_) | Str(..) | Sli(_) | Pop | Ixa(_)
            | Sep(_) | Retp | Retf | Stp => self.plain(instruction.clone())?,
            _ => return Err(Lack::of(instruction)),
        }
        Ok(())
    }

    /// An instruction that every machine can express in line.
    pub fn plain(&mut self, instruction: Instruction) -> Translated {
        let (popped, pushed) = instruction.stack_effect();
        self.replace_operands(popped as usize, pushed as usize)?;
        self.put(instruction);
        Ok(())
    }

    /// Within the routine that stands in for it, an instruction is the machine's own, faults and all.
    pub fn native_or(&mut self, instruction: &Instruction, routine: &str) -> Translated {
        if self.has(instruction) || self.support_frame(routine) == self.frame {
            self.plain(instruction.clone())
        } else {
            self.call_support(routine)
        }
    }

    fn constant(&mut self, constant: &Constant) -> Translated {
        let instruction = match *constant {
            Constant::Integer(number) if number != self.nearest_integer(number) => {
                return Err(Lack("integers of more than 32 bits"));
            }
            Constant::Real(_) if !self.has(&Ldc(constant.clone())) => return Err(Lack("reals of this size")),
            // A variable, on a machine whose main frame need not lie at 0.
            Constant::Address(address @ 1..) if !self.has(&Ldc(constant.clone())) => {
                Lda(self.levels_to_main(), address)
            }
            Constant::Procedure(label) => Ldc(self.procedure_value(label)),
            _ => Ldc(constant.clone()),
        };
        self.begin_operand(Known::Constant(constant.clone()));
        self.put(instruction);
        Ok(())
    }

    fn nearest_integer(&self, number: i64) -> i64 {
        number.clamp(-self.target.largest_integer - 1, self.target.largest_integer)
    }

    fn convert(&mut self, from: Type, to: Type) -> Translated {
        let is_checked = matches!(self.unit.program.code[self.address - 1], Chk(..)) || self.unit.is_support();
        match (from, to) {
            (Type::Character, Type::Integer) if let Some(code) = self.take_known(character_code) => {
                return self.constant(&Constant::Integer(code));
            }
            // Most of the machines keep a character as an integer, and would not cut it to 8 bits.
            (Type::Integer, Type::Character) if !is_checked => {
                self.constant(&Constant::Integer(256))?;
                self.call_support("Modulo")?;
            }
            _ => {}
        }
        self.plain(Conv(from, to))
    }

    fn check_range(&mut self, low: i64, high: i64) -> Translated {
        let (low, high) = (self.nearest_integer(low), self.nearest_integer(high));
        if (low, high) == (self.nearest_integer(i64::MIN), self.nearest_integer(i64::MAX)) {
            return Ok(());
        }
        if self.has(&Chk(low, high)) {
            return self.plain(Chk(low, high));
        }
        [low, high].into_iter().try_for_each(|bound| self.constant(&Constant::Integer(bound)))?;
        self.call_support("Checked")
    }

    fn jump(&mut self, jump: fn(Label) -> Instruction, label: Label, operands: usize) -> Translated {
        let label = self.unit.label(label);
        self.pop_operands(operands)?;
        self.leave_for(label);
        self.put(jump(label));
        Ok(())
    }

    /// `ixj`, on a machine with no computed jump.
    fn jump_by_comparing(&mut self, table: Label) -> Translated {
        let program = self.unit.program;
        self.pop_operands(1)?;
        let index = self.set_aside(Type::Integer);
        let entries = program.code[program.address(table)..].iter();
        let targets = entries.map_while(|entry| if let Ujp(target) = entry { Some(*target) } else { None });
        for (value, target) in (0..).zip(targets) {
            self.jump_if_equal(index.load(), value, self.unit.label(target));
        }
        Ok(())
    }

    /// Sets exist only while translating, so all their members must be constants.
    fn build_set(&mut self, instruction: &Instruction) -> Option<()> {
        let mut set = Set::default();
        if *instruction == Uni {
            let operands = [self.take_known(constant_set)?, self.take_known(constant_set)?];
            operands.iter().flat_map(Set::members).for_each(|member| set.insert(member));
        } else {
            let high = self.take_integer()?;
            let low = if *instruction == Rgs { self.take_integer()? } else { high };
            for member in low..=high {
                set.insert(u8::try_from(member).ok()?);
            }
        }
        self.begin_operand(Known::Set(set));
        Some(())
    }

    /// `x in [1, 5..7]` is `false or (x = 1) or (x >= 5) and (x <= 7)`.
    fn test_membership(&mut self) -> Translated {
        let members: Vec<i64> = self.take_known(constant_set).ok_or(Lack::SETS)?.members().map(i64::from).collect();
        self.replace_operands(1, 1)?;
        let value = self.set_aside(Type::Integer);
        let compare = |bound, relation: fn(Type) -> Instruction| {
            [value.load(), Ldc(Constant::Integer(bound)), relation(Type::Integer)]
        };
        self.put(Ldc(Constant::Boolean(false)));
        for run in members.chunk_by(|member, next| member + 1 == *next) {
            match *run {
                [low, .., high] => self.put_all(compare(low, Geq).into_iter().chain(compare(high, Leq)).chain([And])),
                _ => self.put_all(compare(run[0], Equ)),
            }
            self.put(Or);
        }
        Ok(())
    }

    fn standard(&mut self, procedure: StandardProcedure) -> Translated {
        use StandardProcedure::*;
        if procedure.signature().arguments.starts_with('r') && !self.has_reals() {
            return Err(Lack::REALS);
        }
        match procedure {
            Sqrt => self.native_or(&Csp(procedure), "SquareRoot"),
            Exp => self.native_or(&Csp(procedure), "Exponential"),
            Ln => self.native_or(&Csp(procedure), "Logarithm"),
            Sin => self.call_support("Sine"),
            Cos => self.call_support("Cosine"),
            Arctan => self.call_support("ArcTangent"),
            Round => self.call_support_with_standard("Nearest"),
            CompareCharacters => self.call_support("CompareCharacters"),
            // No machine has an exit status, so only 0 stops without an error.
            Halt if self.take_integer() == Some(0) => self.plain(Stp),
            Halt | NoCase | Fail => {
                self.stack.clear();
                self.emit(Op::Fail);
                Ok(())
            }
            _ => self.input_or_output(procedure),
        }
    }
}

fn character_code(known: &Known) -> Option<i64> {
    if let Known::Constant(Constant::Character(code)) = known { Some(i64::from(*code)) } else { None }
}

fn constant_set(known: &Known) -> Option<Set> {
    if let Known::Set(set) = known { Some(*set) } else { None }
}
