//! What UCO's instructions do. Operations check the types of their operands; loads and stores do not,
//! since the course's compiler lets arrays overlap other cells.

use super::CELLS;
use super::instruction::{Code, Instruction, Returns, Value};
use crate::machines::shared::{Console, Fault, Outcome, Processor, State, Stop, truncate};
use crate::pcode::frame::{DYNAMIC_LINK, RETURN_ADDRESS, SAVED_EP, STATIC_LINK};
use crate::vm::Relation;
use crate::vm::observe::{Layout, Registers};

pub struct Uco<'a> {
    pub(super) code: &'a [Instruction],
    pub(super) state: State<Value>,
    /// The program's constants, then the strings that it has read.
    pub(super) strings: Vec<Vec<u8>>,
    /// The last variable of the current frame. The operands lie above it.
    pub(super) floor: i64,
}

impl Processor for Uco<'_> {
    type Value = Value;

    fn layout(&self) -> Layout {
        Layout { register_names: ["pc", "sp", "mp", "ep", "np"].map(Some), ..Layout::of_book("uco") }
    }

    fn state(&self) -> &State<Value> {
        &self.state
    }

    fn state_mut(&mut self) -> &mut State<Value> {
        &mut self.state
    }

    #[inline(always)]
    fn execute(&mut self, console: &mut Console, _steps: u64) -> Outcome {
        use Instruction::*;
        let Some(instruction) = self.code.get(self.state.pc as usize) else {
            return Err(Fault::NoHalt("stp").into());
        };
        self.state.pc += 1;
        let result = match *instruction {
            Mst(levels) => return self.mark(levels),
            Cup(parameters, target) => return self.call(parameters, target),
            EntSp(last) => {
                self.state.sp = in_store(fits(self.state.mp + last)? + 1)? - 1;
                self.floor = self.state.sp;
                return Ok(());
            }
            EntEp(last) => {
                self.state.ep = self.state.mp + last;
                return Ok(());
            }
            Rtn(returns) => return self.leave(returns),
            Csp(procedure) => return self.call_standard(procedure, console),
            Stp => return Err(Stop::Halt),
            Ujp(target) => return self.go_to(target),
            Xjp(table) => return self.integer().and_then(|index| self.go_to(table + i64::from(index))),
            JumpIf(truth, target) => return if self.boolean()? == truth { self.go_to(target) } else { Ok(()) },
            Sti(zero) => {
                let value = self.pop().map(|value| widened(value, zero))?;
                let address = self.address()?;
                return self.state.store.set(in_store(address)?, value);
            }

            Compare(relation) => Value::Boolean(self.compare(relation)?),
            Integers(operation) => self.pair(Uco::integer).map(|(x, y)| Value::Integer(operation(x, y)))?,
            Divide(operation) => match self.pair(Uco::integer)? {
                (_, 0) => return Err(Fault::DivisionByZero.into()),
                (x, y) => Value::Integer(operation(x, y).ok_or(Fault::Overflow)?),
            },
            Integer(operation) => Value::Integer(operation(self.integer()?)),
            Step(step) => match self.pop()? {
                Value::Integer(number) => Value::Integer(number.wrapping_add(step)),
                Value::Character(byte) => Value::Character(byte.wrapping_add(step as u8)),
                Value::Boolean(truth) => Value::Boolean(!truth),
                Value::Address(address) => Value::Address(address + i64::from(step)),
                found => return Err(Fault::wrong_operand(ORDINAL, found)),
            },
            Reals(operation) => self.pair(Uco::real).map(|(x, y)| Value::Real(operation(x, y)))?,
            Dvr => match self.pair(Uco::real)? {
                (_, 0.0) => return Err(Fault::DivisionByZero.into()),
                (x, y) => Value::Real(x / y),
            },
            Real(operation) => Value::Real(operation(self.real()?)),
            Booleans(operation) => self.pair(Uco::boolean).map(|(x, y)| Value::Boolean(operation(x, y)))?,
            Not => Value::Boolean(!self.boolean()?),

            Sets(operation) => self.pair(Uco::set).map(|(x, y)| Value::Set(operation(x, y)))?,
            Cmp => Value::Set(!self.set()?),
            Inn => {
                let (set, member) = (self.set()?, self.ordinal()?);
                Value::Boolean((0..64).contains(&member) && set >> member & 1 == 1)
            }
            Sgs => Value::Set(1 << within(self.ordinal()?, 63)?),

            Flo => {
                let (top, below) = (self.pop()?, self.real()?);
                self.state.push(Value::Real(below))?;
                top
            }
            ToInteger(rounding) => Value::Integer(truncate(rounding(self.real()?))),
            Chr => Value::Character(within(self.integer()?.into(), 255)? as u8),
            Ord => Value::Integer(match self.pop()? {
                Value::Real(number) => truncate(number),
                other => other.ordinal().ok_or_else(|| Fault::wrong_operand(ORDINAL, other))? as i32,
            }),

            Lda(levels, offset) => Value::Address(self.base(levels)? + offset),
            Ldc(value) => value,
            Lv(zero, levels, offset) => self.load(self.base(levels)? + offset, zero)?,
            Ldi(zero) => match self.address()? {
                // The course's compiler puts elements of arrays among the operands, which overwrite them.
                address if address > self.floor && !self.load(address, zero)?.has_type_of(zero) => zero,
                address => self.load(address, zero)?,
            },
            Ixa(stride) => {
                let (index, array) = (self.integer()?, self.address()?);
                Value::Address(((array + stride * i64::from(index)) as i32).into())
            }
        };
        self.push(result)
    }
}

const ORDINAL: &str = "an integer, a character, a Boolean or an address";

impl<'a> Uco<'a> {
    /// A program ends with `mst`, `cup` and `stp`, and starts at that `mst`.
    pub fn new(code: &'a Code, max_memory: u64) -> Uco<'a> {
        let start = code.instructions.iter().rposition(|instruction| matches!(instruction, Instruction::Mst(_)));
        let registers = Registers { pc: start.unwrap_or(0) as i64, sp: -1, mp: 0, ep: 5, np: CELLS };
        Uco {
            code: &code.instructions,
            state: State::new(registers, max_memory),
            strings: code.strings.clone(),
            floor: -1,
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, value: Value) -> Outcome {
        fits(self.state.sp + 1)?;
        self.state.push(value)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Outcome<Value> {
        self.state.pop(self.floor + 1)
    }

    #[inline(always)]
    fn pop_as<T>(&mut self, needed: &'static str, open: fn(Value) -> Option<T>) -> Outcome<T> {
        let value = self.pop()?;
        open(value).ok_or_else(|| Fault::wrong_operand(needed, value))
    }

    /// The left and the right operand.
    #[inline(always)]
    fn pair<T>(&mut self, pop: fn(&mut Self) -> Outcome<T>) -> Outcome<(T, T)> {
        let right = pop(self)?;
        Ok((pop(self)?, right))
    }

    fn integer(&mut self) -> Outcome<i32> {
        self.pop_as("an integer", |value| if let Value::Integer(number) = value { Some(number) } else { None })
    }

    fn boolean(&mut self) -> Outcome<bool> {
        self.pop_as("a Boolean", |value| if let Value::Boolean(truth) = value { Some(truth) } else { None })
    }

    fn set(&mut self) -> Outcome<u64> {
        self.pop_as("a set", |value| if let Value::Set(members) = value { Some(members) } else { None })
    }

    pub(super) fn address(&mut self) -> Outcome<i64> {
        self.pop_as("an address", |value| if let Value::Address(address) = value { Some(address) } else { None })
    }

    pub(super) fn real(&mut self) -> Outcome<f64> {
        self.pop_as("a real", Value::as_real)
    }

    fn ordinal(&mut self) -> Outcome<i64> {
        self.pop_as(ORDINAL, Value::ordinal)
    }

    fn compare(&mut self, relation: Relation) -> Outcome<bool> {
        let (left, right) = self.pair(Uco::pop)?;
        let strings = &self.strings;
        Ok(match (left, right) {
            (Value::String(x), Value::String(y)) => relation.holds(&strings[x], &strings[y]),
            (Value::String(x), Value::Character(y)) => relation.holds(&strings[x][..], &[y]),
            (Value::Character(x), Value::String(y)) => relation.holds(&[x][..], &strings[y]),
            // Each set is judged by whether it has a member that the other lacks.
            (Value::Set(x), Value::Set(y)) if x & !y != 0 && y & !x != 0 => relation == Relation::Neq,
            (Value::Set(x), Value::Set(y)) => relation.holds(x & !y != 0, y & !x != 0),
            _ if let (Some(x), Some(y)) = (left.as_real(), right.as_real()) => relation.holds(x, y),
            (Value::Integer(x), Value::Address(y)) => relation.holds(x.into(), y),
            (Value::Address(x), Value::Integer(y)) => relation.holds(x, y.into()),
            _ if left.has_type_of(right) && left.ordinal().is_some() => relation.holds(left.ordinal(), right.ordinal()),
            _ => return Err(Fault::wrong_operand("two operands of one type", right)),
        })
    }

    #[inline(always)]
    fn load(&self, address: i64, zero: Value) -> Outcome<Value> {
        Ok(match self.state.store.get(in_store(address)?) {
            Value::Unset => zero,
            value => widened(value, zero),
        })
    }

    fn go_to(&mut self, target: i64) -> Outcome {
        self.state.go_to(target, self.code.len())
    }

    #[inline(always)]
    fn link(&self, role: &'static str, address: i64) -> Outcome<i64> {
        match self.state.store.get(address) {
            Value::Address(link) => Ok(link),
            found => Err(Fault::bad_link(role, address, found)),
        }
    }

    #[inline(always)]
    fn base(&self, levels: i64) -> Outcome<i64> {
        self.state.base(levels, self.state.mp, |frame| self.link("static link", frame + STATIC_LINK))
    }

    fn mark(&mut self, levels: i64) -> Outcome {
        let [static_link, mp, ep] = [self.base(levels)?, self.state.mp, self.state.ep].map(Value::Address);
        [Value::Unset, static_link, mp, ep, Value::Unset].into_iter().try_for_each(|cell| self.push(cell))
    }

    fn call(&mut self, parameters: i64, target: i64) -> Outcome {
        let frame = self.state.sp - parameters - RETURN_ADDRESS;
        if frame <= self.floor {
            return Err(Fault::EmptyStack.into());
        }
        let link = Value::Return { next: self.state.pc as i32, floor: self.floor };
        self.go_to(target)?;
        self.state.store.set(in_store(frame + RETURN_ADDRESS)?, link)?;
        self.state.mp = frame;
        self.floor = self.state.sp;
        Ok(())
    }

    fn leave(&mut self, returns: Returns) -> Outcome {
        let frame = self.state.mp;
        let (next, floor) = match self.state.store.get(frame + RETURN_ADDRESS) {
            Value::Return { next, floor } => (next, floor),
            // Storing a number over the return address is how a `goto` leaves a procedure.
            Value::Integer(next) => (next, frame - 1),
            found => return Err(Fault::bad_link("return address", frame + RETURN_ADDRESS, found)),
        };
        let caller = self.link("dynamic link", frame + DYNAMIC_LINK)?;
        let ep = self.link("saved ep", frame + SAVED_EP)?;
        let has_result = match returns {
            Returns::Nothing => false,
            Returns::Value => true,
            Returns::ValueIfSet => self.state.store.get(frame) != Value::Unset,
        };
        self.go_to(next.into())?;
        self.state.sp = frame - i64::from(!has_result);
        self.state.mp = caller;
        self.state.ep = ep;
        self.floor = floor;
        Ok(())
    }
}

fn widened(value: Value, zero: Value) -> Value {
    match (value, zero) {
        (Value::Integer(number), Value::Real(_)) => Value::Real(number.into()),
        _ => value,
    }
}

fn within(value: i64, high: i64) -> Outcome<i64> {
    if (0..=high).contains(&value) { Ok(value) } else { Err(Fault::OutOfRange { value, low: 0, high }.into()) }
}

#[inline(always)]
pub(super) fn in_store(address: i64) -> Outcome<i64> {
    match address {
        0..=CELLS => Ok(address),
        _ => Err(Fault::bad_address(address, format!("lies outside the store of {CELLS} cells"))),
    }
}

#[inline(always)]
fn fits(top: i64) -> Outcome<i64> {
    if top < CELLS { Ok(top) } else { Err(Fault::StoreFull(format!("{CELLS} cells")).into()) }
}
