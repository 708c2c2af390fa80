//! The interpreter's fast path: runs of instructions fused into one operation.
//!
//! `i := i + 1` is six instructions, and most of their time would go into getting from one to the next. So at load
//! time `fuse` makes it one [`Operation`], which names its operands and its destination. An operation handles only
//! the case in which all goes well. Otherwise it changes nothing, and the reference interpreter takes its
//! instructions one by one. So do the instructions that are too rare to deserve an operation.

mod fuse;

use super::decode::{Op, Relation};
use super::fault::Outcome;
use super::machine::PMachine;
use super::store::{cell_of, real};
use crate::pcode::{FRAME_HEADER, frame};

pub struct Interpreter {
    code: Vec<Fused>,
    /// For each address, the index in `code` of the operation that starts there, if one does.
    starts: Vec<Option<Index>>,
}

type Index = u32;

#[derive(Clone, Copy, Debug)]
struct Fused {
    operation: Operation,
    /// The address of its first instruction.
    pc: u32,
    /// How many instructions it stands for.
    length: u8,
    /// What they add to SP.
    sp_change: i8,
    /// Whether compiled code starts here.
    pauses: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Register {
    Zero,
    Mp,
    Sp,
}

/// A register plus a constant.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Place(Register, i32);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Operand {
    register: Register,
    /// Whether the operand is the cell at `register + offset`, and not that sum itself.
    is_loaded: bool,
    offset: i32,
}

/// Those that compute a value name first the place where it goes.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Operation {
    Copy(Place, Operand),
    Constant(i64),
    Add(Place, Operand, Operand),
    Subtract(Place, Operand, Operand),
    Multiply(Place, Operand, Operand),
    Divide(Place, Operand, Operand),
    /// `mod` and `rem`, where they agree.
    Remainder(Place, Operand, Operand),
    AddReals(Place, Operand, Operand),
    SubtractReals(Place, Operand, Operand),
    MultiplyReals(Place, Operand, Operand),
    DivideReals(Place, Operand, Operand),
    And(Place, Operand, Operand),
    Or(Place, Operand, Operand),
    Compare(Place, Operand, Operand, Relation),
    CompareReals(Place, Operand, Operand, Relation),
    ToReal(Place, Operand),
    Check {
        low: i64,
        high: i64,
    },
    /// `chk low high; ixa cells`, and then an `inc a` or `dec a` and an `ind`, if they follow.
    Element {
        to: Place,
        array: Operand,
        index: Operand,
        low: i32,
        high: i32,
        cells: i32,
        offset: i32,
        is_loaded: bool,
    },
    /// Some of `chn; inc a offset; ind`.
    Field {
        to: Place,
        record: Operand,
        is_checked: bool,
        offset: i32,
        is_loaded: bool,
    },
    /// `lda levels offset`, and an `ind` if it follows.
    Outer {
        levels: u8,
        offset: i32,
        is_loaded: bool,
    },
    Store {
        address: Operand,
        value: Operand,
    },
    Jump(Index),
    JumpUnless(Operand, Relation, Operand, Index),
    Mark {
        levels: u8,
    },
    Call {
        parameter_cells: i32,
        return_address: u32,
        entry: Index,
    },
    /// `ssp` and `sep`
    Enter {
        frame_size: i32,
        reserved: i32,
    },
    Return {
        is_function: bool,
    },
    /// One instruction, for the reference interpreter.
    Unfused,
}

/// The most instructions in one operation.
const LONGEST: u64 = 16;

impl Interpreter {
    pub fn new(machine: &PMachine) -> Interpreter {
        fuse::fuse(machine.program, &machine.code)
    }

    /// Makes `run` pause whenever a call or a backward jump leads to an address.
    #[cfg(feature = "jit")]
    pub fn pause_at(&mut self, address: usize) {
        if let Some(index) = self.starts[address] {
            self.code[index as usize].pauses = true;
        }
    }

    /// Runs until the program stops, or pauses after so many calls and backward jumps.
    pub fn run(&self, machine: &mut PMachine, mut countdown: u32) -> Outcome {
        loop {
            if let Some(index) = self.starts[machine.pc]
                && self.run_fused(machine, index as usize, &mut countdown)
            {
                return Ok(());
            }
            let from = machine.pc;
            machine.step()?;
            let counts = match machine.code[from] {
                Op::Cup(..) | Op::Cupi(..) => true,
                Op::Ujp(_) | Op::Fjp(_) => machine.pc <= from,
                _ => false,
            };
            if counts && self.starts[machine.pc].is_some_and(|index| self.is_due(index as usize, &mut countdown)) {
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn is_due(&self, index: usize, countdown: &mut u32) -> bool {
        *countdown -= 1;
        *countdown == 0 || self.code[index].pauses
    }

    /// Runs operations until one cannot be done, or until it is time to pause, which it then says.
    fn run_fused(&self, machine: &mut PMachine, mut index: usize, countdown: &mut u32) -> bool {
        let last_safe_step = machine.host.limits.max_steps.map_or(u64::MAX, |limit| limit.saturating_sub(LONGEST));
        let mut steps = machine.steps;
        let mut core = Core {
            store: &mut machine.store.cells,
            registers: &mut [0, machine.mp, machine.sp],
            ep: &mut machine.ep,
            highest_ep: &mut machine.highest_ep,
            np: machine.heap.np,
        };
        let mut is_pause = false;
        while steps < last_safe_step {
            let fused = &self.code[index];
            let Some(next) = core.execute(&fused.operation) else { break };
            let after = match next {
                Next::Following => index + 1,
                Next::At(target) | Next::Called(target) => target as usize,
                Next::Returned(address) => match self.starts.get(address) {
                    Some(&Some(target)) if core.leave(&fused.operation).is_some() => target as usize,
                    _ => break,
                },
            };
            core.registers[Register::Sp as usize] += i64::from(fused.sp_change);
            steps += u64::from(fused.length);
            let counts = matches!(next, Next::Called(_)) || matches!(next, Next::At(_)) && after <= index;
            index = after;
            if counts && self.is_due(index, countdown) {
                is_pause = true;
                break;
            }
        }
        [_, machine.mp, machine.sp] = *core.registers;
        (machine.pc, machine.steps) = (self.code[index].pc as usize, steps);
        is_pause
    }
}

#[derive(Clone, Copy)]
enum Next {
    Following,
    At(Index),
    Called(Index),
    /// To this address, once the frame is left.
    Returned(usize),
}

/// The parts of the machine that operations use.
struct Core<'m> {
    store: &'m mut [i64],
    /// By [`Register`].
    registers: &'m mut [i64; 3],
    ep: &'m mut i64,
    highest_ep: &'m mut i64,
    np: i64,
}

impl Core<'_> {
    /// Nothing, if the operation cannot be done. It has then had no effect.
    #[inline(always)]
    fn execute(&mut self, operation: &Operation) -> Option<Next> {
        const ABOVE_TOP: Place = Place(Register::Sp, 1);
        match *operation {
            Operation::Copy(to, x) => self.put(to, self.value(x)?)?,
            Operation::Constant(value) => self.put(ABOVE_TOP, value)?,
            Operation::Add(to, x, y) => self.put(to, self.value(x)?.checked_add(self.value(y)?)?)?,
            Operation::Subtract(to, x, y) => self.put(to, self.value(x)?.checked_sub(self.value(y)?)?)?,
            Operation::Multiply(to, x, y) => self.put(to, self.value(x)?.checked_mul(self.value(y)?)?)?,
            Operation::Divide(to, x, y) => self.put(to, self.value(x)?.checked_div(self.value(y)?)?)?,
            Operation::Remainder(to, x, y) => {
                let (x, y) = (self.value(x)?, self.value(y)?);
                self.put(to, (x >= 0 && y > 0).then(|| x % y)?)?;
            }
            Operation::AddReals(to, x, y) => self.put_finite(to, self.real(x)? + self.real(y)?)?,
            Operation::SubtractReals(to, x, y) => self.put_finite(to, self.real(x)? - self.real(y)?)?,
            Operation::MultiplyReals(to, x, y) => self.put_finite(to, self.real(x)? * self.real(y)?)?,
            Operation::DivideReals(to, x, y) => self.put_finite(to, self.real(x)? / self.real(y)?)?,
            Operation::And(to, x, y) => self.put(to, self.value(x)? & self.value(y)?)?,
            Operation::Or(to, x, y) => self.put(to, self.value(x)? | self.value(y)?)?,
            Operation::Compare(to, x, y, relation) => {
                self.put(to, relation.orders(self.value(x)?, self.value(y)?).into())?
            }
            Operation::CompareReals(to, x, y, relation) => {
                self.put(to, relation.holds(self.real(x)?, self.real(y)?).into())?
            }
            Operation::ToReal(to, x) => self.put(to, cell_of(self.value(x)? as f64))?,
            Operation::Check { low, high } => (low..=high).contains(&self.get(self.sp())?).then_some(())?,

            Operation::Element { to, array, index, low, high, cells, offset, is_loaded } => {
                let index = Some(self.value(index)?).filter(|index| (low.into()..=high.into()).contains(index))?;
                let address = self.value(array)?.wrapping_add(index * i64::from(cells) + i64::from(offset));
                self.put(to, if is_loaded { self.get(address)? } else { address })?;
            }
            Operation::Field { to, record, is_checked, offset, is_loaded } => {
                let record = Some(self.value(record)?).filter(|&record| record != 0 || !is_checked)?;
                let address = record.wrapping_add(offset.into());
                self.put(to, if is_loaded { self.get(address)? } else { address })?;
            }
            Operation::Outer { levels, offset, is_loaded } => {
                let address = self.base(levels)?.wrapping_add(offset.into());
                self.put(ABOVE_TOP, if is_loaded { self.get(address)? } else { address })?;
            }
            Operation::Store { address, value } => self.set(self.value(address)?, self.value(value)?)?,

            Operation::Jump(target) => return Some(Next::At(target)),
            Operation::JumpUnless(x, relation, y, target) => {
                if !relation.orders(self.value(x)?, self.value(y)?) {
                    return Some(Next::At(target));
                }
            }
            Operation::Mark { levels } => {
                let (header, first) = ([0, self.base(levels)?, self.mp(), *self.ep, 0], (self.sp() + 1) as usize);
                self.store.get_mut(first..first + header.len())?.copy_from_slice(&header);
            }
            Operation::Call { parameter_cells, return_address, entry } => {
                let frame =
                    Some(self.sp() + 1 - FRAME_HEADER - i64::from(parameter_cells)).filter(|&frame| frame >= 0)?;
                self.set(frame + frame::RETURN_ADDRESS, return_address.into())?;
                self.registers[Register::Mp as usize] = frame;
                return Some(Next::Called(entry));
            }
            Operation::Enter { frame_size, reserved } => {
                let sp = self.mp() + i64::from(frame_size) - 1;
                let ep = Some(sp + i64::from(reserved)).filter(|&ep| ep < self.np)?;
                for address in self.sp() + 1..=sp {
                    self.set(address, 0)?;
                }
                (self.registers[Register::Sp as usize], *self.ep) = (sp, ep);
                *self.highest_ep = ep.max(*self.highest_ep);
            }
            Operation::Return { .. } => {
                return Some(Next::Returned(self.get(self.mp() + frame::RETURN_ADDRESS)? as usize));
            }
            Operation::Unfused => return None,
        }
        Some(Next::Following)
    }

    #[inline(always)]
    fn leave(&mut self, operation: &Operation) -> Option<()> {
        let mp = self.mp();
        let caller = Some(self.get(mp + frame::DYNAMIC_LINK)?).filter(|&caller| self.get(caller).is_some())?;
        *self.ep = Some(self.get(mp + frame::SAVED_EP)?).filter(|&ep| ep < self.np)?;
        *self.registers = [0, caller, mp - i64::from(matches!(operation, Operation::Return { is_function: false }))];
        Some(())
    }

    #[inline(always)]
    fn mp(&self) -> i64 {
        self.registers[Register::Mp as usize]
    }

    #[inline(always)]
    fn sp(&self) -> i64 {
        self.registers[Register::Sp as usize]
    }

    /// base(levels, MP), if each link leads downward.
    #[inline(always)]
    fn base(&self, levels: u8) -> Option<i64> {
        (0..levels).try_fold(self.mp(), |frame, _| {
            self.get(frame + frame::STATIC_LINK).filter(|link| (0..frame).contains(link))
        })
    }

    #[inline(always)]
    fn get(&self, address: i64) -> Option<i64> {
        self.store.get(address as usize).copied()
    }

    #[inline(always)]
    fn set(&mut self, address: i64, value: i64) -> Option<()> {
        self.store.get_mut(address as usize).map(|cell| *cell = value)
    }

    #[inline(always)]
    fn value(&self, operand: Operand) -> Option<i64> {
        let sum = self.registers[operand.register as usize] + i64::from(operand.offset);
        if operand.is_loaded { self.get(sum) } else { Some(sum) }
    }

    #[inline(always)]
    fn real(&self, operand: Operand) -> Option<f64> {
        self.value(operand).map(real)
    }

    #[inline(always)]
    fn put(&mut self, Place(register, offset): Place, value: i64) -> Option<()> {
        self.set(self.registers[register as usize] + i64::from(offset), value)
    }

    #[inline(always)]
    fn put_finite(&mut self, to: Place, value: f64) -> Option<()> {
        self.put(to, value.is_finite().then_some(cell_of(value))?)
    }
}

impl Relation {
    /// [`Relation::holds`] for integers, with no jump. Each relation is three bits: for less, equal and greater.
    #[inline(always)]
    fn orders(self, x: i64, y: i64) -> bool {
        const BITS: [u8; 6] = [0b010, 0b101, 0b001, 0b011, 0b100, 0b110];
        BITS[self as usize] >> (x.cmp(&y) as i8 + 1) & 1 == 1
    }
}
