//! What Madrid's instructions do. No cell is ever cleared, so the dump shows every stale operand.
//!
//! The dump after an error shows the state before the instruction, and names the first check that failed.
//! So each instruction makes its checks in the real machine's order, and only then writes.

use super::dump::{dump, verdict};
use super::instruction::{Instruction, Value};
use crate::machines::shared::{Console, Fault, Listing, Outcome, Processor, State, Stop};
use crate::pcode::frame::{DYNAMIC_LINK, RETURN_ADDRESS, SAVED_EP, STATIC_LINK};
use crate::vm::Relation;
use crate::vm::observe::{Layout, Registers};

pub struct Madrid<'a> {
    code: &'a [Instruction],
    listing: &'a Listing,
    state: State<Value>,
    cells: i64,
    /// The address and size of each block on the heap, which is never given back.
    blocks: Vec<(i64, i64)>,
}

impl Processor for Madrid<'_> {
    type Value = Value;

    fn layout(&self) -> Layout {
        Layout::of_book("madrid")
    }

    fn state(&self) -> &State<Value> {
        &self.state
    }

    fn state_mut(&mut self) -> &mut State<Value> {
        &mut self.state
    }

    fn begin(&mut self, _console: &mut Console) -> Outcome {
        (0..self.cells).rev().try_for_each(|address| self.state.store.set(address, Value::Null))
    }

    #[inline(always)]
    fn execute(&mut self, console: &mut Console, _steps: u64) -> Outcome {
        use Instruction::*;
        use Value::{Bool, Int};
        let Some(instruction) = self.code.get(self.state.pc as usize) else {
            return Err(Fault::NoHalt("stp").into());
        };
        self.state.pc += 1;
        match *instruction {
            Add => self.replace(2, Int(self.integer(1)?.wrapping_add(self.integer(0)?))),
            Sub => self.replace(2, Int(self.integer(1)?.wrapping_sub(self.integer(0)?))),
            Mul => self.replace(2, Int(self.integer(1)?.wrapping_mul(self.integer(0)?))),
            Div => self.replace(2, Int(floored_quotient(self.integer(1)?, self.integer(0)?)?)),
            Neg => self.replace(1, Int(self.integer(0)?.wrapping_neg())),
            Inc(q) => self.replace(1, Int(self.integer(0)?.wrapping_add(q))),
            Dec(q) => self.replace(1, Int(self.integer(0)?.wrapping_sub(q))),
            And => self.replace(2, Bool(self.boolean(1)? & self.boolean(0)?)),
            Or => self.replace(2, Bool(self.boolean(1)? | self.boolean(0)?)),
            Not => self.replace(1, Bool(!self.boolean(0)?)),
            Compare(Relation::Equ) => self.replace(2, Bool(self.operand(1)? == self.operand(0)?)),
            Compare(Relation::Neq) => self.replace(2, Bool(self.operand(1)? != self.operand(0)?)),
            Compare(relation) => self.replace(2, Bool(relation.holds(self.integer(1)?, self.integer(0)?))),

            Ldc(value) => self.state.push(value),
            Ldo(q) => self.state.push(self.load(self.on_stack(q)?)?),
            Lod(p, q) => self.state.push(self.load(self.on_stack(self.local(p, q)?)?)?),
            Lda(p, q) => self.state.push(Int(self.local(p, q)?)),
            Ind => self.replace(1, self.load(self.in_use(self.address(0)?)?)?),
            Sro(q) => self.store_top(self.on_stack(q)?, 1),
            Str(p, q) => self.store_top(self.on_stack(self.local(p, q)?)?, 1),
            Sto => self.store_top(self.in_use(self.address(1)?)?, 2),
            Dpl => self.state.push(self.operand(0)?),
            Sli => self.replace(2, self.operand(0)?),

            Ujp(q) => self.go_to(q),
            Fjp(q) => {
                // The target is checked even where the jump is not taken.
                let next = self.state.pc;
                self.go_to(q)?;
                if self.boolean(0)? {
                    self.state.pc = next;
                }
                self.discard(1)
            }
            Ixj(q) => {
                self.go_to(q.wrapping_add(self.integer(0)?))?;
                self.discard(1)
            }

            Ixa(q) => self.replace(2, Int(self.address(1)?.wrapping_add(self.integer(0)?.wrapping_mul(q)))),
            Chk(low, high) => match self.integer(0)? {
                value if (low..=high).contains(&value) => Ok(()),
                value => Err(Fault::OutOfRange { value, low, high }.into()),
            },
            Ldd(q) => self.state.push(self.load(self.address(2)?.wrapping_add(q))?),
            Movs(q) => self.copy_to_top(self.address(0)?, q).and_then(|()| self.discard(1)),
            Movd(q) => {
                let field = |address: i64| expect_integer("an array descriptor", self.load(address)?);
                let descriptor = field(self.state.mp.wrapping_add(q))?;
                let [origin, size, subtracted] = [0, 1, 2].map(|offset| field(descriptor.wrapping_add(offset)));
                self.copy_to_top(origin?.wrapping_add(subtracted?), size?)
            }
            New => self.allocate(),

            Mst(p) => {
                let links = [self.on_stack(self.local(p, 0)?)?, self.state.mp, self.state.ep];
                let frame = self.state.sp.wrapping_add(1);
                for (offset, link) in (STATIC_LINK..).zip(links) {
                    self.state.store.set(frame.wrapping_add(offset), Int(link))?;
                }
                self.state.sp = frame.wrapping_add(RETURN_ADDRESS);
                Ok(())
            }
            Cup(p, q) => {
                let (next, link) = (self.state.pc, self.state.sp.wrapping_sub(p));
                self.go_to(q)?;
                self.state.store.set(link, Int(next))?;
                self.state.mp = link - RETURN_ADDRESS;
                Ok(())
            }
            Ssp(p) => {
                self.state.sp = self.state.mp.wrapping_add(p).wrapping_sub(1);
                Ok(())
            }
            Sep(p) => self.below_heap(self.state.sp.wrapping_add(p)).map(|ep| self.state.ep = ep),
            Retp => self.leave(self.state.mp.wrapping_sub(1)),
            Retf => self.leave(self.state.mp),
            Stp => {
                dump("Run successfully completed", self.state.pc - 1, &self.state, self.code.len(), console)?;
                Err(Stop::Halt)
            }
        }
    }

    fn complain(&self, fault: &Fault, console: &mut Console) -> Outcome {
        let pc = self.state.pc as usize;
        match self.code.get(pc).and_then(|&instruction| verdict(fault, instruction, &self.listing.lines[pc].text)) {
            Some(verdict) => dump(&verdict, self.state.pc + 1, &self.state, self.code.len(), console),
            None => Ok(()),
        }
    }

    fn heap(&self) -> Vec<(i64, i64)> {
        self.blocks.clone()
    }
}

impl<'a> Madrid<'a> {
    pub fn new(code: &'a [Instruction], listing: &'a Listing, cells: i64, max_memory: u64) -> Madrid<'a> {
        let state = State::new(Registers { pc: 0, sp: -1, mp: 0, ep: -1, np: cells }, max_memory);
        Madrid { code, listing, state, cells, blocks: Vec::new() }
    }

    /// The cell that lies `depth` below the top.
    #[inline(always)]
    fn operand(&self, depth: i64) -> Outcome<Value> {
        let address = self.state.sp.wrapping_sub(depth);
        self.load(address).map_err(|absent| if address < 0 { Fault::EmptyStack.into() } else { absent })
    }

    #[inline(always)]
    fn integer(&self, depth: i64) -> Outcome<i64> {
        expect_integer("an integer", self.operand(depth)?)
    }

    #[inline(always)]
    fn address(&self, depth: i64) -> Outcome<i64> {
        expect_integer("an address", self.operand(depth)?)
    }

    #[inline(always)]
    fn boolean(&self, depth: i64) -> Outcome<bool> {
        match self.operand(depth)? {
            Value::Bool(truth) => Ok(truth),
            found => Err(Fault::wrong_operand("a Boolean", found)),
        }
    }

    #[inline(always)]
    fn discard(&mut self, count: i64) -> Outcome {
        self.state.sp = self.state.sp.wrapping_sub(count);
        Ok(())
    }

    /// Replaces `count` operands by their result.
    #[inline(always)]
    fn replace(&mut self, count: i64, result: Value) -> Outcome {
        self.discard(count)?;
        self.state.push(result)
    }

    #[inline(always)]
    fn load(&self, address: i64) -> Outcome<Value> {
        match self.state.store.get(address) {
            Value::Absent => Err(self.no_such_cell(address)),
            value => Ok(value),
        }
    }

    #[cold]
    fn no_such_cell(&self, address: i64) -> Stop {
        let problem = format!("reads cell {address}, which lies outside the store of {} cells", self.cells);
        Fault::other("machine-bad-address", problem, "check the address; --cells N gives a larger store")
    }

    #[inline(always)]
    fn store_top(&mut self, address: i64, operands: i64) -> Outcome {
        self.state.store.set(address, self.operand(0)?)?;
        self.discard(operands)
    }

    /// Copies cells over the top and above it, the last one first, and raises SP by their number.
    fn copy_to_top(&mut self, start: i64, count: i64) -> Outcome {
        for offset in (0..count).rev() {
            self.state.store.set(self.state.sp.wrapping_add(offset), self.load(start.wrapping_add(offset))?)?;
        }
        self.state.sp = self.state.sp.wrapping_add(count);
        Ok(())
    }

    #[inline(always)]
    fn on_stack(&self, address: i64) -> Outcome<i64> {
        if address > self.state.sp {
            Err(Fault::bad_address(address, format!("lies above the top of the stack at {}", self.state.sp)))
        } else if address >= self.cells {
            Err(Fault::bad_address(address, format!("lies beyond the store of {} cells (see --cells)", self.cells)))
        } else {
            Ok(address)
        }
    }

    #[inline(always)]
    fn in_use(&self, address: i64) -> Outcome<i64> {
        if self.state.sp < address && address < self.state.np {
            return Err(Fault::bad_address(address, "lies in the free space between the stack and the heap"));
        }
        Ok(address)
    }

    fn below_heap(&self, ep: i64) -> Outcome<i64> {
        if ep < self.state.np { Ok(ep) } else { Err(self.collision()) }
    }

    #[cold]
    fn collision(&self) -> Stop {
        Fault::StoreFull(format!("{} cells for the stack and the heap; --cells N gives more", self.cells)).into()
    }

    fn allocate(&mut self) -> Outcome {
        let (size, pointer) = (self.integer(0)?, self.in_use(self.address(1)?)?);
        let block = self.state.np.wrapping_sub(size);
        if block <= self.state.ep {
            return Err(self.collision());
        }
        self.state.store.set(pointer, Value::Int(block))?;
        self.state.np = block;
        // A negative size gives cells back, and a block outside the store has none to show.
        while self.blocks.pop_if(|(start, _)| *start < block).is_some() {}
        if size > 0 && (0..self.cells).contains(&block) {
            self.blocks.push((block, size.min(self.cells - block)));
        }
        self.discard(2)
    }

    fn go_to(&mut self, target: i64) -> Outcome {
        self.state.go_to(target, self.code.len())
    }

    #[inline(always)]
    fn link(&self, role: &'static str, frame: i64, offset: i64) -> Outcome<i64> {
        let address = frame.wrapping_add(offset);
        match self.load(address)? {
            Value::Int(link) => Ok(link),
            found => Err(Fault::bad_link(role, address, found)),
        }
    }

    #[inline(always)]
    fn local(&self, levels: i64, offset: i64) -> Outcome<i64> {
        let frame = self.state.base(levels, self.state.mp, |frame| self.link("static link", frame, STATIC_LINK))?;
        Ok(frame.wrapping_add(offset))
    }

    fn leave(&mut self, top: i64) -> Outcome {
        let frame = self.state.mp;
        let next = self.link("return address", frame, RETURN_ADDRESS)?;
        let caller = self.link("dynamic link", frame, DYNAMIC_LINK)?;
        let ep = self.below_heap(self.link("saved EP", frame, SAVED_EP)?)?;
        self.go_to(next)?;
        self.state.sp = top;
        self.state.mp = caller;
        self.state.ep = ep;
        Ok(())
    }
}

#[inline(always)]
fn expect_integer(needed: &'static str, value: Value) -> Outcome<i64> {
    match value {
        Value::Int(number) => Ok(number),
        found => Err(Fault::wrong_operand(needed, found)),
    }
}

/// Haskell's `div`, which rounds toward minus infinity.
fn floored_quotient(dividend: i64, divisor: i64) -> Outcome<i64> {
    let Some(quotient) = dividend.checked_div(divisor) else {
        return Err(if divisor == 0 { Fault::DivisionByZero } else { Fault::Overflow }.into());
    };
    Ok(quotient - i64::from(dividend % divisor != 0 && (dividend < 0) != (divisor < 0)))
}
