//! What Kentucky's instructions do. The course's registers p, s and b are PC, SP and MP here.
//!
//! Instructions are fetched from the memory itself, which a program is free to change.

use super::word::Word;
use super::{Opcode, WORDS};
use crate::machines::shared::{
    Console, Fault, Number, Outcome, Processor, State, Stop, integer, scan_number, truncate,
};
use crate::vm::observe::{Layout, Registers};

pub const STATIC_LINK: i64 = 0;
pub const DYNAMIC_LINK: i64 = 1;
pub const RETURN_ADDRESS: i64 = 2;

pub struct Kentucky<'a> {
    image: &'a [i32],
    state: State<Word>,
    /// The lowest word of the stack, once `Prog` has placed it.
    bottom: i64,
}

impl Processor for Kentucky<'_> {
    type Value = Word;

    fn layout(&self) -> Layout {
        Layout {
            name: "kentucky",
            register_names: [Some("p"), Some("s"), Some("b"), None, None],
            frame_header: &["static link", "dynamic link", "return address"],
            static_link: STATIC_LINK,
            dynamic_link: DYNAMIC_LINK,
            return_address: RETURN_ADDRESS,
            stack_base: self.image.len() as i64,
        }
    }

    fn state(&self) -> &State<Word> {
        &self.state
    }

    fn state_mut(&mut self) -> &mut State<Word> {
        &mut self.state
    }

    fn begin(&mut self, _console: &mut Console) -> Outcome {
        (0..).zip(self.image).try_for_each(|(address, &bits)| self.state.store.set(address, Word::integer(bits)))
    }

    #[inline(always)]
    fn execute(&mut self, console: &mut Console, _steps: u64) -> Outcome {
        use Opcode::*;
        let here = self.state.pc;
        let Some(opcode) = Opcode::of(self.fetch() as i32) else { return Err(self.runaway(here)) };
        match opcode {
            IAdd => self.integers(i32::wrapping_add),
            ISubtract => self.integers(i32::wrapping_sub),
            IMultiply => self.integers(i32::wrapping_mul),
            IDivide => self.divide(i32::checked_div),
            IModulo => self.divide(i32::checked_rem),
            IMinus => self.replace(|x| Word::integer(x.bits.wrapping_neg())),
            IEqual => self.integers(|x, y| (x == y).into()),
            IGreater => self.integers(|x, y| (x > y).into()),
            ILess => self.integers(|x, y| (x < y).into()),
            IGreaterEq => self.integers(|x, y| (x >= y).into()),
            ILessEq => self.integers(|x, y| (x <= y).into()),
            And => self.integers(|x, y| if x != 0 { y } else { 0 }),
            Or => self.integers(|x, y| if x != 0 { x } else { y }),
            Not => self.replace(|x| Word::truth(x.bits == 0)),

            RAdd => self.reals(|x, y| Word::real(x + y)),
            RSubtract => self.reals(|x, y| Word::real(x - y)),
            RMultiply => self.reals(|x, y| Word::real(x * y)),
            RDivide => self.reals(|x, y| Word::real(if x == 0.0 && y == 0.0 { -f32::NAN } else { x / y })),
            RMinus => self.replace(|x| Word::real(-x.as_real())),
            REqual => self.reals(|x, y| Word::truth(x == y)),
            RGreater => self.reals(|x, y| Word::truth(x > y)),
            RLess => self.reals(|x, y| Word::truth(x < y)),
            IToR => self.replace(|x| Word::real(x.bits as f32)),
            RToI => self.replace(|x| Word::integer(truncate(x.as_real().into()))),

            IConstant => self.push_constant(Word::integer),
            RConstant => self.push_constant(|bits| Word::real(f32::from_bits(bits as u32))),
            IVariable | RVariable => {
                let address = self.fetch_frame()? + self.fetch();
                self.push(Word::address(address))
            }
            IValue | RValue => {
                let address = self.pop()?.bits;
                self.push(self.load(address.into())?.as_read())
            }
            IAssign | RAssign => {
                let count = self.fetch();
                let (values, addresses) = (self.pop_many(count)?, self.pop_many(count)?);
                addresses.zip(values).try_for_each(|(address, value)| self.assign(address, self.state.store.get(value)))
            }
            Index => {
                let (bound, _line) = (self.fetch(), self.fetch());
                let index = i64::from(self.pop()?.bits);
                if !(1..=bound).contains(&index) {
                    return Err(Fault::OutOfRange { value: index, low: 1, high: bound }.into());
                }
                self.replace(|array| array.offset(index as i32 - 1))
            }
            Swap => {
                let (top, below) = (self.state.pop(self.bottom)?, self.state.pop(self.bottom)?);
                self.push(top)?;
                self.push(below)
            }

            IRead => self.read(|| Ok(Word::integer(integer(&ask(Number::Integer, console)?).unwrap_or(0) as i32))),
            RRead => self.read(|| {
                let text = ask(Number::Real, console)?;
                Ok(Word::real(text.trim_end_matches(['e', 'E', '+', '-']).parse().unwrap_or(0.0)))
            }),
            CRead => self.read(|| Ok(Word::integer(console.read_byte()?.map_or(0, i32::from)))),
            IWrite => {
                self.write(|word| console.write(format!("{:6} ", word.bits)))?;
                console.write("\n")
            }
            RWrite => {
                self.write(|word| console.write_fixed(word.as_real().into(), 6, 3).and_then(|()| console.write(" ")))?;
                console.write("\n")
            }
            CWrite => self.write(|word| console.write([word.bits as u8])),

            Prog => {
                let frame = self.image.len() as i64;
                self.enter(frame + RETURN_ADDRESS)?;
                self.state.mp = frame;
                self.bottom = frame;
                Ok(())
            }
            Proc => self.enter(self.state.sp),
            Call => {
                let static_link = self.fetch_frame()?;
                let target = self.fetch();
                let frame = self.state.sp + 1;
                let links = [Word::address(static_link), Word::address(self.state.mp), Word::code(self.state.pc)];
                self.go_to(target)?;
                links.into_iter().try_for_each(|link| self.push(link))?;
                self.state.mp = frame;
                Ok(())
            }
            EndProc => self.leave(0),
            EndPProc => self.leave(self.state.store.get(here + 1).bits.into()),
            EndProg => Err(Stop::Halt),
            Fi => {
                let problem = format!("was reached: the statement on line {} of the source fails", self.fetch());
                Err(Fault::other(FI, problem, "a compiler puts `Fi` where no branch applies, or where a check fails"))
            }

            Bar | Jmp => self.jump_if(true, 0),
            Jr => self.jump_if(true, here),
            JmpIfTrue => self.branch(true, 0),
            JmpIfFalse | Arrow => self.branch(false, 0),
            JrIfTrue => self.branch(true, here),
            JrIfFalse | RDo => self.branch(false, here),
        }
    }

    fn complain(&self, fault: &Fault, console: &mut Console) -> Outcome {
        let operand = |position: i64| self.state.store.get(self.state.pc + position).bits;
        match fault {
            Fault::Other { code: FI, .. } => console.announce(format!("If statement fails at line {}.\n", operand(1))),
            Fault::OutOfRange { value, .. } => {
                console.announce(format!("Array bound error at line {}.\nx is {value}\n", operand(2)))
            }
            _ => Ok(()),
        }
    }
}

const FI: &str = "machine-fi";

impl<'a> Kentucky<'a> {
    pub fn new(image: &'a [i32], max_memory: u64) -> Kentucky<'a> {
        Kentucky { image, state: State::new(Registers { pc: 1, ..Registers::default() }, max_memory), bottom: 0 }
    }

    /// The next word of the instruction.
    #[inline(always)]
    fn fetch(&mut self) -> i64 {
        self.state.pc += 1;
        self.state.store.get(self.state.pc - 1).bits.into()
    }

    /// The frame that lies as many static links away as the next word says.
    #[inline(always)]
    fn fetch_frame(&mut self) -> Outcome<i64> {
        let levels = self.fetch().max(0);
        self.state.base(levels, self.state.mp, |frame| Ok(self.load(frame + STATIC_LINK)?.bits.into()))
    }

    #[cold]
    fn runaway(&self, address: i64) -> Stop {
        let word = self.state.store.get(address).bits;
        let problem = format!("leads to word {address}, which holds {word} and so no instruction");
        Fault::other(
            "machine-runaway",
            problem,
            "check the addresses of the lines, and that the code ends in `EndProg`",
        )
    }

    #[inline(always)]
    fn push(&mut self, word: Word) -> Outcome {
        fits(self.state.sp + 1)?;
        self.state.push(word)
    }

    #[inline(always)]
    fn pop(&mut self) -> Outcome<Word> {
        self.state.pop(self.bottom)?;
        self.operand(self.state.sp + 1)
    }

    /// Working programs pop too much, even a procedure's links, and get away with it. Only computing with the
    /// main frame's links, which nothing has set, is sure to be a mistake.
    #[inline(always)]
    fn operand(&self, address: i64) -> Outcome<Word> {
        match self.state.store.get(address) {
            word if address <= self.bottom + RETURN_ADDRESS && !word.is_set() => Err(Fault::EmptyStack.into()),
            word => Ok(word),
        }
    }

    /// Pops several words, and gives their addresses from the deepest.
    #[inline(always)]
    fn pop_many(&mut self, count: i64) -> Outcome<std::ops::Range<i64>> {
        let first = self.state.sp + 1 - count;
        if count < 0 || first < self.bottom {
            return Err(Fault::EmptyStack.into());
        }
        self.state.sp = first - 1;
        Ok(first..first + count)
    }

    #[inline(always)]
    fn push_constant(&mut self, word: fn(i32) -> Word) -> Outcome {
        let bits = self.fetch() as i32;
        self.push(word(bits))
    }

    #[inline(always)]
    fn replace(&mut self, operation: impl FnOnce(Word) -> Word) -> Outcome {
        let operand = self.pop()?;
        self.state.push(operation(operand))
    }

    #[inline(always)]
    fn integers(&mut self, operation: fn(i32, i32) -> i32) -> Outcome {
        let right = self.pop()?;
        self.replace(|left| Word::integer(operation(left.bits, right.bits)))
    }

    #[inline(always)]
    fn reals(&mut self, operation: fn(f32, f32) -> Word) -> Outcome {
        let right = self.pop()?;
        self.replace(|left| operation(left.as_real(), right.as_real()))
    }

    fn divide(&mut self, operation: fn(i32, i32) -> Option<i32>) -> Outcome {
        let (divisor, dividend) = (self.pop()?.bits, self.pop()?.bits);
        let fault = || if divisor == 0 { Fault::DivisionByZero } else { Fault::Overflow };
        self.push(Word::integer(operation(dividend, divisor).ok_or_else(fault)?))
    }

    #[inline(always)]
    fn load(&self, address: i64) -> Outcome<Word> {
        Ok(self.state.store.get(in_memory(address)?))
    }

    /// Stores a word at the address that the cell `holder` holds.
    #[inline(always)]
    fn assign(&mut self, holder: i64, word: Word) -> Outcome {
        self.state.store.set(in_memory(self.state.store.get(holder).bits.into())?, word)
    }

    fn read(&mut self, mut next: impl FnMut() -> Outcome<Word>) -> Outcome {
        let count = self.fetch();
        self.pop_many(count)?.try_for_each(|holder| self.assign(holder, next()?))
    }

    fn write(&mut self, mut write: impl FnMut(Word) -> Outcome) -> Outcome {
        let count = self.fetch();
        self.pop_many(count)?.try_for_each(|address| write(self.operand(address)?))
    }

    #[inline(always)]
    fn go_to(&mut self, target: i64) -> Outcome {
        if Opcode::of(self.state.store.get(target).bits).is_none() {
            return Err(Fault::BadTarget { target, last: self.image.len() as i64 - 1 }.into());
        }
        self.state.pc = target;
        Ok(())
    }

    /// The operand counts from `origin`.
    #[inline(always)]
    fn jump_if(&mut self, condition: bool, origin: i64) -> Outcome {
        let target = origin + self.fetch();
        if condition { self.go_to(target) } else { Ok(()) }
    }

    /// Compilers also use a branch to drop a word, and dropping one too many does no harm by itself.
    #[inline(always)]
    fn branch(&mut self, truth: bool, origin: i64) -> Outcome {
        let word = self.state.pop(self.bottom)?;
        self.jump_if((word.bits != 0) == truth, origin)
    }

    /// Makes room for variables above `top`, and jumps to the body.
    fn enter(&mut self, top: i64) -> Outcome {
        self.state.sp = fits(top + self.fetch())?;
        in_memory(self.state.sp)?;
        self.jump_if(true, 0)
    }

    fn leave(&mut self, arguments: i64) -> Outcome {
        let frame = self.state.mp;
        let (caller, next) = (self.load(frame + DYNAMIC_LINK)?, self.load(frame + RETURN_ADDRESS)?);
        self.go_to(next.bits.into()).map_err(|_| Fault::bad_link("return address", frame + RETURN_ADDRESS, next))?;
        self.state.sp = in_memory(frame - 1 - arguments)?;
        self.state.mp = caller.bits.into();
        Ok(())
    }
}

/// Prompts, reads a line, and gives what of it may be a number.
fn ask(kind: Number, console: &mut Console) -> Outcome<String> {
    console.announce("input-> ")?;
    Ok(scan_number(&mut console.read_line(255)?.as_slice(), kind))
}

#[inline(always)]
fn in_memory(address: i64) -> Outcome<i64> {
    match address {
        0..WORDS => Ok(address),
        _ => Err(Fault::bad_address(address, format!("lies outside the memory of {WORDS} words"))),
    }
}

#[inline(always)]
fn fits(top: i64) -> Outcome<i64> {
    if top < WORDS { Ok(top) } else { Err(Fault::StoreFull(format!("{WORDS} words")).into()) }
}
