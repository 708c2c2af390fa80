//! What Antwerp's instructions do. The stack has the addresses from 0 up, and the heap those from -1 down.

use super::instruction::{Code, Instruction, Label, Tag, Value};
use super::numbers::Streams;
use crate::machines::shared::{Console, Fault, Outcome, Processor, State, Stop, Value as _};
use crate::pcode::frame::{DYNAMIC_LINK, RETURN_ADDRESS, SAVED_EP, STATIC_LINK};
use crate::vm::observe::{Layout, Registers};

pub struct Antwerp<'a> {
    instructions: &'a [Instruction],
    code: &'a Code,
    state: State<Value>,
    streams: Streams,
    /// The address of each block on the heap, which is never given back.
    blocks: Vec<i32>,
    /// The real machine forgets to count `conv r T`, and its closing banner shows that.
    uncounted: u64,
}

impl Processor for Antwerp<'_> {
    type Value = Value;

    const RETURN_DISTANCE: i64 = 0;

    fn layout(&self) -> Layout {
        Layout::of_book("antwerp")
    }

    fn state(&self) -> &State<Value> {
        &self.state
    }

    fn state_mut(&mut self) -> &mut State<Value> {
        &mut self.state
    }

    fn begin(&mut self, console: &mut Console) -> Outcome {
        console.announce(&self.code.echo)
    }

    #[inline(always)]
    fn execute(&mut self, console: &mut Console, steps: u64) -> Outcome {
        use Instruction::*;
        let Some(instruction) = self.instructions.get(self.state.pc as usize) else {
            return Err(Fault::NoHalt("hlt").into());
        };
        self.state.pc += 1;
        match *instruction {
            Add(tag) => self.arithmetic(tag, |x, y| x + y, |x, y| x + y),
            Sub(tag) => self.arithmetic(tag, |x, y| x - y, |x, y| x - y),
            Mul(tag) => self.arithmetic(tag, |x, y| x * y, |x, y| x * y),
            Div(tag) => {
                self.check_divisor(tag)?;
                self.arithmetic(tag, |x, y| x / y, |x, y| x / y)
            }
            Mod => {
                self.check_divisor(Tag::Integer)?;
                self.arithmetic(Tag::Integer, |x, y| x % y, |x, y| x % y)
            }
            Neg(Tag::Real) => self.replace(Tag::Real, |x| Value::real(-x.as_real())),
            Neg(tag) => self.replace(tag, |x| Value::integer(-x.bits)),
            And => self.combine(Tag::Boolean, |x, y| Value::boolean(x.bits & y.bits != 0)),
            Or => self.combine(Tag::Boolean, |x, y| Value::boolean(x.bits | y.bits != 0)),
            Xor => self.combine(Tag::Boolean, |x, y| Value::boolean(x.bits != y.bits)),
            Not => self.replace(Tag::Boolean, |x| Value::boolean(x.bits == 0)),
            Compare(relation, Tag::Real) => {
                self.combine(Tag::Real, |x, y| Value::boolean(relation.holds(x.as_real(), y.as_real())))
            }
            Compare(relation, tag) => self.combine(tag, |x, y| Value::boolean(relation.holds(x.bits, y.bits))),
            Inc(tag, q) => self.increase(tag, q.into()),
            Dec(tag, q) => self.increase(tag, -i64::from(q)),
            Conv(from, to) => {
                self.uncounted += u64::from(from == Tag::Real);
                self.replace(from, |x| x.convert(to))
            }

            Ldc(value) => self.state.push(value),
            Ldo(tag, q) => self.state.push(self.load(tag, self.on_stack(q.into())?)?),
            Lod(tag, p, q) => self.state.push(self.load(tag, self.on_stack(self.local(p, q)?)?)?),
            Lda(p, q) => self.state.push(Value::address(self.local(p, q)?)),
            Ind(tag) => {
                let address = self.in_use(self.top(Tag::Address)?.bits)?;
                self.state.store.set(self.state.sp, self.load(tag, address)?)
            }
            Sro(_, _) if self.state.sp == 0 => {
                Err(Fault::bad_address(0, "holds the operand itself: no `ssp` made room"))
            }
            Sro(tag, q) => self.pop_into(tag, self.in_use(q.into())?),
            Str(tag, p, q) => self.pop_into(tag, self.on_stack(self.local(p, q)?)?),
            Sto(tag) => {
                let value = self.pop(tag)?;
                let address = self.pop(Tag::Address)?.bits;
                self.state.store.set(self.in_use(address)?, value)
            }
            Dpl(tag) => self.state.push(self.top(tag)?),
            Sli(tag) => {
                let value = self.pop(tag)?;
                self.state.pop(0)?;
                self.state.push(value)
            }
            Pop => self.state.pop(0).map(drop),

            Ujp(label) => self.jump(label, 0),
            Fjp(label) => match self.pop(Tag::Boolean)?.bits {
                0 => self.jump(label, 0),
                _ => Ok(()),
            },
            Ixj(label) => {
                let distance = self.pop(Tag::Integer)?.bits;
                self.jump(label, distance)
            }

            Ixa(q) => {
                let index = self.pop(Tag::Integer)?.bits;
                self.replace(Tag::Address, |array| Value::address(array.bits + index * i64::from(q)))
            }
            Chk(p, q) => match self.top(Tag::Integer)?.bits {
                value if (p.into()..=q.into()).contains(&value) => Ok(()),
                value => Err(Fault::OutOfRange { value, low: p.into(), high: q.into() }.into()),
            },
            Ldd(q) => self.load_from_descriptor(q.into()),
            Movs(q) => {
                let start = self.pop(Tag::Address)?.bits;
                self.push_copies(start, q.into())
            }
            Movd(q) => self.copy_dynamic_array(self.state.mp + i64::from(q)),
            New => self.allocate(),

            Mst(p) => self.mark(self.local(p, 0)?),
            Mstf(p, q) => self.mark(self.link("static link", self.local(p, q)? + 1)?),
            Cup(p, label) => {
                let (frame, call) = (self.new_frame(p)?, self.state.pc - 1);
                self.jump(label, 0)?;
                self.state.mp = frame;
                self.state.store.set(frame + RETURN_ADDRESS, Value::address(call))
            }
            Smp(p) => self.new_frame(p).map(|frame| self.state.mp = frame),
            Cupi(p, q) => {
                let call = Value::address(self.state.pc - 1);
                let caller = self.link("dynamic link", self.state.mp + DYNAMIC_LINK)?;
                self.go_to(self.link("procedure's address", self.base(p, caller)? + i64::from(q))? + 1)?;
                self.state.store.set(self.on_stack(self.state.mp + RETURN_ADDRESS)?, call)
            }
            Ssp(p) => self.resize_frame(p.into()),
            Sep(p) => {
                self.state.ep = self.state.sp + i64::from(p);
                Ok(())
            }
            Ent(p, q) => self.enter(p.into(), q.into()),
            Retp => self.leave(self.state.mp - 1),
            Retf => self.leave(self.state.mp),

            In(tag) => self.state.push(self.streams.read(tag, console)?),
            Out(tag) => {
                let value = self.pop(tag)?;
                self.streams.write(value, console)
            }
            OutFixed => {
                let decimals = self.pop(Tag::Integer)?.bits;
                let number = self.pop(Tag::Real)?.as_real();
                self.streams.write_fixed(number, decimals, console)
            }
            Hlt => {
                console.announce(format!("\n--> Execution time: {}\n\n", steps + 1 - self.uncounted))?;
                Err(Stop::Halt)
            }
        }
    }

    fn heap(&self) -> Vec<(i64, i64)> {
        let ends = std::iter::once(&0).chain(&self.blocks);
        self.blocks.iter().zip(ends).map(|(&start, &end)| (start.into(), (end - start).into())).collect()
    }
}

/// Operands.
impl<'a> Antwerp<'a> {
    pub fn new(code: &'a Code, max_memory: u64) -> Antwerp<'a> {
        let state = State::new(Registers { sp: -1, ..Registers::default() }, max_memory);
        let instructions = &code.instructions;
        Antwerp { instructions, code, state, streams: Streams::new(), blocks: Vec::new(), uncounted: 0 }
    }

    #[inline(always)]
    fn top(&self, tag: Tag) -> Outcome<Value> {
        if self.state.sp < 0 {
            return Err(Fault::EmptyStack.into());
        }
        let value = self.state.store.get(self.state.sp);
        if value.tag == tag { Ok(value) } else { Err(Fault::wrong_operand(tag.noun(), value)) }
    }

    #[inline(always)]
    fn pop(&mut self, tag: Tag) -> Outcome<Value> {
        let value = self.top(tag)?;
        self.state.sp -= 1;
        Ok(value)
    }

    #[inline(always)]
    fn replace(&mut self, tag: Tag, operation: impl FnOnce(Value) -> Value) -> Outcome {
        self.state.store.set(self.state.sp, operation(self.top(tag)?))
    }

    #[inline(always)]
    fn combine(&mut self, tag: Tag, operation: impl FnOnce(Value, Value) -> Value) -> Outcome {
        let right = self.pop(tag)?;
        self.replace(tag, |left| operation(left, right))
    }

    /// Integers are worked out in 64 bits, where they cannot overflow, and then wrapped to 32.
    #[inline(always)]
    fn arithmetic(&mut self, tag: Tag, of_integers: fn(i64, i64) -> i64, of_reals: fn(f64, f64) -> f64) -> Outcome {
        match tag {
            Tag::Real => self.combine(tag, |x, y| Value::real(of_reals(x.as_real(), y.as_real()))),
            _ => self.combine(tag, |x, y| Value::integer(of_integers(x.bits, y.bits))),
        }
    }

    #[inline(always)]
    fn increase(&mut self, tag: Tag, amount: i64) -> Outcome {
        match tag {
            Tag::Real => self.replace(tag, |x| Value::real(x.as_real() + amount as f64)),
            _ => self.replace(tag, |x| Value::new(tag, x.bits + amount)),
        }
    }

    fn check_divisor(&self, tag: Tag) -> Outcome {
        let (dividend, divisor) = (self.state.store.get(self.state.sp - 1), self.top(tag)?);
        match tag {
            Tag::Real if divisor.as_real() == 0.0 => Err(Fault::DivisionByZero.into()),
            Tag::Integer if divisor.bits == 0 => Err(Fault::DivisionByZero.into()),
            Tag::Integer if divisor.bits == -1 && dividend.bits == i64::from(i32::MIN) => Err(Fault::Overflow.into()),
            _ => Ok(()),
        }
    }
}

/// The store.
impl Antwerp<'_> {
    /// Checks that an address lies on the stack or in the heap.
    #[inline(always)]
    fn in_use(&self, address: i64) -> Outcome<i64> {
        if self.state.np <= address && address <= self.state.sp { Ok(address) } else { Err(self.outside(address)) }
    }

    #[inline(always)]
    fn on_stack(&self, address: i64) -> Outcome<i64> {
        if 0 <= address && address <= self.state.sp { Ok(address) } else { Err(self.outside(address)) }
    }

    #[cold]
    fn outside(&self, address: i64) -> Stop {
        let State { sp, np, .. } = self.state;
        match address {
            0.. => Fault::bad_address(address, format!("lies above the top of the stack at {sp}")),
            _ if address < np => Fault::bad_address(address, "lies below the stack and the heap"),
            _ => Fault::bad_address(address, "lies in the heap, where this instruction cannot reach"),
        }
    }

    #[inline(always)]
    fn load(&self, tag: Tag, address: i64) -> Outcome<Value> {
        match self.state.store.get(address) {
            value if value.tag == tag => Ok(value),
            value => Err(wrong_cell(address, tag, value)),
        }
    }

    /// A cell that the real machine takes for a number, whatever its tag.
    fn number(&self, address: i64) -> Outcome<i64> {
        match self.state.store.get(self.on_stack(address)?) {
            value if matches!(value.tag, Tag::Empty | Tag::Real) => Err(wrong_cell(address, Tag::Integer, value)),
            value => Ok(value.bits),
        }
    }

    #[inline(always)]
    fn pop_into(&mut self, tag: Tag, address: i64) -> Outcome {
        let value = self.pop(tag)?;
        self.state.store.set(address, value)
    }

    fn load_from_descriptor(&mut self, offset: i64) -> Outcome {
        let sp = self.state.sp;
        if sp < 2 {
            return Err(Fault::EmptyStack.into());
        }
        let descriptor = self.load(Tag::Address, sp - 2)?.bits;
        self.state.push(Value::integer(self.number(descriptor + offset)?))
    }

    fn push_copies(&mut self, start: i64, count: i64) -> Outcome {
        if count > 0 {
            self.in_use(start).and(self.in_use(start + count - 1))?;
        }
        (start..start + count).try_for_each(|address| self.state.push(self.state.store.get(address)))
    }

    fn copy_dynamic_array(&mut self, descriptor: i64) -> Outcome {
        let origin = self.number(descriptor)?;
        let size = self.number(descriptor + 1)?;
        let subtracted = self.number(descriptor + 2)?;
        let copy = self.state.sp + 1;
        self.push_copies(Value::address(origin + subtracted).bits, size)?;
        self.state.store.set(descriptor, Value::address(copy - subtracted))
    }

    fn allocate(&mut self) -> Outcome {
        let size = self.pop(Tag::Integer)?.bits;
        let pointer = self.pop(Tag::Address)?.bits;
        if size < 0 {
            return Err(Fault::wrong_operand("a size that is not negative", Value::integer(size)));
        }
        let block = self.state.np - size;
        let start = i32::try_from(block).map_err(|_| Fault::StoreFull("addresses of 32 bits".to_owned()))?;
        self.state.store.reach(block)?;
        self.state.store.set(self.on_stack(pointer)?, Value::address(block))?;
        self.state.np = block;
        if size > 0 {
            self.blocks.push(start);
        }
        Ok(())
    }
}

/// Jumps and frames.
impl Antwerp<'_> {
    #[inline(always)]
    fn jump(&mut self, label: Label, distance: i64) -> Outcome {
        match &self.code.labels[label as usize] {
            (_, Some(index)) => self.go_to(*index as i64 + distance),
            (name, None) => Err(Fault::UndefinedLabel(name.clone()).into()),
        }
    }

    #[inline(always)]
    fn go_to(&mut self, target: i64) -> Outcome {
        self.state.go_to(target, self.instructions.len())
    }

    #[inline(always)]
    fn link(&self, role: &'static str, address: i64) -> Outcome<i64> {
        match self.state.store.get(self.on_stack(address)?) {
            Value { tag: Tag::Address | Tag::Integer, bits } => Ok(bits),
            found => Err(Fault::bad_link(role, address, found)),
        }
    }

    #[inline(always)]
    fn base(&self, levels: i32, frame: i64) -> Outcome<i64> {
        self.state.base(levels.into(), frame, |frame| self.link("static link", frame + STATIC_LINK))
    }

    #[inline(always)]
    fn local(&self, levels: i32, offset: i32) -> Outcome<i64> {
        Ok(self.base(levels, self.state.mp)? + i64::from(offset))
    }

    fn mark(&mut self, static_link: i64) -> Outcome {
        let [static_link, mp, ep] = [static_link, self.state.mp, self.state.ep].map(Value::address);
        [Value::default(), static_link, mp, ep, Value::default()].into_iter().try_for_each(|cell| self.state.push(cell))
    }

    /// The frame that `mst` began below parameters of this size.
    fn new_frame(&self, parameters: i32) -> Outcome<i64> {
        let frame = self.state.sp - i64::from(parameters) - RETURN_ADDRESS;
        if frame + RETURN_ADDRESS < 0 {
            return Err(Fault::EmptyStack.into());
        }
        self.on_stack(frame + RETURN_ADDRESS).map(|_| frame)
    }

    /// Cells above SP do not exist, so those that the stack gains are empty.
    fn resize_frame(&mut self, size: i64) -> Outcome {
        let top = self.state.mp + size - 1;
        if top < -1 {
            return Err(Fault::bad_address(top, "lies below the stack"));
        }
        self.state.store.reach(top.max(0))?;
        (self.state.sp + 1..=top).try_for_each(|address| self.state.store.set(address, Value::default()))?;
        self.state.sp = top;
        Ok(())
    }

    fn enter(&mut self, operands: i64, size: i64) -> Outcome {
        if self.state.mp + size - 1 < self.state.sp {
            let help = "count the five cells of links and the parameters; only `ssp` can shrink the stack";
            return Err(Fault::other("machine-frame-too-small", "makes the frame smaller than it already is", help));
        }
        self.resize_frame(size)?;
        self.state.ep = self.state.sp + operands;
        Ok(())
    }

    fn leave(&mut self, top: i64) -> Outcome {
        let saved = |role, offset| match self.state.store.get(self.state.mp + offset) {
            Value { tag: Tag::Address, bits } if (0..=self.state.sp).contains(&(self.state.mp + offset)) => Ok(bits),
            _ if self.state.mp + offset > self.state.sp => Err(self.outside(self.state.mp + offset)),
            found => Err(Fault::bad_link(role, self.state.mp + offset, found)),
        };
        let call = saved("return address", RETURN_ADDRESS)?;
        let (caller, ep) = (saved("dynamic link", DYNAMIC_LINK)?, saved("saved EP", SAVED_EP)?);
        self.go_to(call + 1)?;
        self.state.sp = top;
        self.state.mp = caller;
        self.state.ep = ep;
        Ok(())
    }
}

#[cold]
fn wrong_cell(address: i64, needed: Tag, found: Value) -> Stop {
    match found.tag {
        Tag::Empty => Fault::NeverSet { address }.into(),
        _ => Fault::WrongCell { address, needed: needed.noun(), found: found.describe() }.into(),
    }
}
