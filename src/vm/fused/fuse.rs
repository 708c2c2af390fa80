//! Finds the runs of instructions that make one operation.
//!
//! Most have one shape: up to three constants or variables are pushed, one instruction works on them, and
//! perhaps the result is stored or decides a jump. What is not pushed within the run is on the stack already.

use super::{Fused, Index, Interpreter, LONGEST, Operand, Operation, Place, Register};
use crate::pcode::{DebugTable, Program, Type};
use crate::vm::decode::{Op, Relation};

pub fn fuse(program: &Program, ops: &[Op]) -> Interpreter {
    let depths = nesting_depths(&program.debug, ops.len());
    let mut is_labelled = vec![false; ops.len()];
    program.labels.iter().for_each(|label| is_labelled[label.address.min(ops.len() - 1)] = true);
    // P-code written by hand may read the operands that fusing never pushes.
    let longest = if program.debug.routines.is_empty() { 1 } else { LONGEST as usize };

    let (mut code, mut starts) = (Vec::new(), vec![None; ops.len()]);
    let mut pc = 0;
    while pc < ops.len() {
        let room = 1 + is_labelled[pc + 1..].iter().take(longest - 1).take_while(|is_labelled| !**is_labelled).count();
        let window = Window { ops: &ops[pc..pc + room], pc, depth: depths[pc], taken: 0, popped: 0 };
        let fused = window.best();
        starts[pc] = Some(code.len() as Index);
        code.push(fused);
        pc += usize::from(fused.length);
    }
    // Jumps have named addresses so far.
    for fused in &mut code {
        if let Operation::Jump(target) | Operation::JumpUnless(.., target) | Operation::Call { entry: target, .. } =
            &mut fused.operation
        {
            *target = starts[*target as usize].expect("no operation reaches across a label");
        }
    }
    Interpreter { code, starts }
}

/// For each address, how many static links lead from its routine to the main frame, if that is known.
fn nesting_depths(table: &DebugTable, count: usize) -> Vec<Option<u16>> {
    let mut depths = vec![None; count];
    for routine in &table.routines {
        let ancestors = std::iter::successors(routine.parent, |&parent| table.routines[parent].parent);
        let depth = Some(ancestors.take(u16::MAX.into()).count() as u16);
        // Inner routines lie within the code of outer ones.
        depths.get_mut(routine.code.clone()).into_iter().flatten().for_each(|known| *known = depth.max(*known));
    }
    depths
}

/// The instructions from one address up to the next label, and how far an attempt to fuse them has got.
#[derive(Clone, Copy)]
struct Window<'a> {
    ops: &'a [Op],
    pc: usize,
    depth: Option<u16>,
    taken: usize,
    /// The cells that the instructions taken so far use of those that were on the stack.
    popped: i32,
}

const fn constant(offset: i32) -> Operand {
    Operand { register: Register::Zero, is_loaded: false, offset }
}

fn small<T: TryFrom<i64>>(number: i64) -> Option<T> {
    number.try_into().ok()
}

impl Window<'_> {
    /// The operation that starts here.
    fn best(self) -> Fused {
        let mut window = self;
        let mut pushed = [constant(0); 3];
        let mut count = 0;
        while let Some(operand) = (count < pushed.len()).then(|| window.operand()).flatten() {
            pushed[count] = operand;
            count += 1;
        }
        if let Some(fused) = window.using(&pushed[..count]) {
            return fused;
        }
        let mut window = self;
        match window.operand() {
            Some(operand) => window.finish(Operation::Copy(Place(Register::Sp, 1), operand), 1),
            None => Window { taken: 1, ..self }.finish(Operation::Unfused, 0),
        }
    }

    fn finish(self, operation: Operation, pushed: i32) -> Fused {
        let sp_change = (pushed - self.popped) as i8;
        Fused { operation, pc: self.pc as u32, length: self.taken as u8, sp_change, pauses: false }
    }

    /// Takes the next instruction, if `part` finds something in it.
    fn take<T>(&mut self, part: impl FnOnce(Op) -> Option<T>) -> Option<T> {
        let found = part(*self.ops.get(self.taken)?)?;
        self.taken += 1;
        Some(found)
    }

    fn accept(&mut self, wanted: Op) -> bool {
        self.take(|op| (op == wanted).then_some(())).is_some()
    }

    /// Takes any `inc a` and `dec a`, and gives their sum.
    fn offset(&mut self) -> i32 {
        let mut sum = 0i32;
        while let Some(next) = self.take(|op| if let Op::Offset(q) = op { sum.checked_add(small(q)?) } else { None }) {
            sum = next;
        }
        sum
    }

    /// base(p, MP) + q, if that needs no static link.
    fn place(&self, p: i64, q: i64) -> Option<Place> {
        let register =
            if Some(p) == self.depth.map(i64::from) { Register::Zero } else { (p == 0).then_some(Register::Mp)? };
        Some(Place(register, small(q)?))
    }

    /// Takes the instructions that push a constant, an address or a variable.
    fn operand(&mut self) -> Option<Operand> {
        let window = *self;
        let (Place(register, offset), is_loaded) = self.take(|op| match op {
            Op::Ldc(q) | Op::Ldo(q) => Some((Place(Register::Zero, small(q)?), matches!(op, Op::Ldo(_)))),
            Op::Lda(p, q) | Op::Lod(p, q) => Some((window.place(p, q)?, matches!(op, Op::Lod(..)))),
            _ => None,
        })?;
        let mut operand = Operand { register, is_loaded, offset };
        if !is_loaded {
            let field = |op| if let Op::Offset(q) = op { offset.checked_add(small(q)?) } else { None };
            operand.offset = self.take(field).unwrap_or(offset);
            operand.is_loaded = self.accept(Op::Ind);
        }
        while self.accept(Op::Nothing) {}
        Some(operand)
    }

    /// The next operand from the right: the last of those pushed here, or else the top of the stack.
    fn pop(&mut self, pushed: &mut &[Operand]) -> Operand {
        pushed.split_off_last().copied().unwrap_or_else(|| {
            self.popped += 1;
            Operand { register: Register::Sp, is_loaded: true, offset: 1 - self.popped }
        })
    }

    /// The operation that uses up all of `pushed`, if the next instructions make one.
    fn using(mut self, mut pushed: &[Operand]) -> Option<Fused> {
        let operands = &mut pushed;
        let op = self.take(Some)?;
        let operation = match op {
            Op::Sto => {
                let (value, address) = (self.pop(operands), self.pop(operands));
                match address {
                    Operand { register, is_loaded: false, offset } => Operation::Copy(Place(register, offset), value),
                    _ => Operation::Store { address, value },
                }
            }
            Op::Sro(q) => Operation::Copy(Place(Register::Zero, small(q)?), self.pop(operands)),
            Op::Str(p, q) => Operation::Copy(self.place(p, q)?, self.pop(operands)),
            Op::Fjp(l) => Operation::JumpUnless(self.pop(operands), Relation::Neq, constant(0), l as Index),
            Op::CompareI(_) | Op::Not if matches!(self.ops.get(self.taken), Some(Op::Fjp(_))) => {
                let (relation, y) =
                    if let Op::CompareI(r) = op { (r, self.pop(operands)) } else { (Relation::Equ, constant(0)) };
                let target = self.take(|op| if let Op::Fjp(l) = op { Some(l as Index) } else { None })?;
                Operation::JumpUnless(self.pop(operands), relation, y, target)
            }
            _ => return self.computing(op, pushed).or_else(|| pushed.is_empty().then(|| self.alone(op)).flatten()),
        };
        pushed.is_empty().then(|| self.finish(operation, 0))
    }

    /// The same for an instruction that computes a value.
    fn computing(mut self, op: Op, mut pushed: &[Operand]) -> Option<Fused> {
        let operands = &mut pushed;
        let operation: &dyn Fn(Place) -> Operation = match op {
            Op::Chk(..) | Op::Ixa(_) => {
                let (low, high) = if let Op::Chk(p, q) = op { (small(p)?, small(q)?) } else { (i32::MIN, i32::MAX) };
                let cells = |op| if let Op::Ixa(q) = op { small(q) } else { None };
                let cells = cells(op).or_else(|| self.take(cells))?;
                let (index, array, offset) = (self.pop(operands), self.pop(operands), self.offset());
                let is_loaded = self.accept(Op::Ind);
                &move |to| Operation::Element { to, array, index, low, high, cells, offset, is_loaded }
            }
            Op::Chn | Op::Offset(_) | Op::Ind => {
                self.taken -= 1;
                let (record, is_checked, offset) = (self.pop(operands), self.accept(Op::Chn), self.offset());
                let is_loaded = self.accept(Op::Ind);
                (is_checked || is_loaded || offset != 0).then_some(())?;
                &move |to| Operation::Field { to, record, is_checked, offset, is_loaded }
            }
            Op::Conv(Type::Integer, Type::Real) => {
                let x = self.pop(operands);
                &move |to| Operation::ToReal(to, x)
            }
            Op::CompareI(relation) | Op::CompareR(relation) => {
                let (y, x) = (self.pop(operands), self.pop(operands));
                let compare = if op == Op::CompareI(relation) { Operation::Compare } else { Operation::CompareReals };
                &move |to| compare(to, x, y, relation)
            }
            Op::Not => {
                let x = self.pop(operands);
                &move |to| Operation::Compare(to, x, constant(0), Relation::Equ)
            }
            _ => {
                let arithmetic = arithmetic(op)?;
                let y = match op {
                    Op::IncI(q) | Op::DecI(q) => constant(small(q)?),
                    Op::Odd => constant(1),
                    _ => self.pop(operands),
                };
                let x = self.pop(operands);
                &move |to| arithmetic(to, x, y)
            }
        };
        let window = self;
        let assigned = match *pushed {
            [Operand { register, is_loaded: false, offset }] => {
                Some(self.accept(Op::Sto).then_some(Place(register, offset))?)
            }
            [] => self.take(|op| match op {
                Op::Sro(q) => Some(Place(Register::Zero, small(q)?)),
                Op::Str(p, q) => window.place(p, q),
                _ => None,
            }),
            _ => return None,
        };
        let to = assigned.unwrap_or(Place(Register::Sp, 1 - self.popped));
        Some(self.finish(operation(to), assigned.is_none().into()))
    }

    /// The operation for an instruction that takes no operands from the stack, or leaves them there.
    fn alone(mut self, op: Op) -> Option<Fused> {
        let (operation, pushed) = match op {
            Op::Ldc(value) => (Operation::Constant(value), 1),
            Op::Dpl => (
                Operation::Copy(Place(Register::Sp, 1), Operand { register: Register::Sp, is_loaded: true, offset: 0 }),
                1,
            ),
            Op::Chk(low, high) => (Operation::Check { low, high }, 0),
            Op::Nothing => (
                Operation::Copy(Place(Register::Sp, 0), Operand { register: Register::Sp, is_loaded: true, offset: 0 }),
                0,
            ),
            Op::Lda(p, q) | Op::Lod(p, q) => {
                let is_loaded = matches!(op, Op::Lod(..)) || self.accept(Op::Ind);
                (Operation::Outer { levels: small(p)?, offset: small(q)?, is_loaded }, 1)
            }
            Op::Ujp(l) => (Operation::Jump(l as Index), 0),
            Op::Mst(p) => (Operation::Mark { levels: small(p)? }, 5),
            Op::Cup(p, l) => (
                Operation::Call { parameter_cells: small(p)?, return_address: self.pc as u32 + 1, entry: l as Index },
                0,
            ),
            // A large frame is cleared faster by the reference interpreter.
            Op::Ssp(frame_size @ 0..1024) => {
                let reserved = self.take(|op| if let Op::Sep(p @ 0..) = op { small(p) } else { None })?;
                (Operation::Enter { frame_size: frame_size as i32, reserved }, 0)
            }
            Op::Retp | Op::Retf => (Operation::Return { is_function: op == Op::Retf }, 0),
            _ => return None,
        };
        Some(self.finish(operation, pushed))
    }
}

fn arithmetic(op: Op) -> Option<fn(Place, Operand, Operand) -> Operation> {
    Some(match op {
        Op::AddI | Op::IncI(_) => Operation::Add,
        Op::SubI | Op::DecI(_) => Operation::Subtract,
        Op::MulI => Operation::Multiply,
        Op::DivI => Operation::Divide,
        Op::Mod | Op::Rem => Operation::Remainder,
        Op::AddR => Operation::AddReals,
        Op::SubR => Operation::SubtractReals,
        Op::MulR => Operation::MultiplyReals,
        Op::DivR => Operation::DivideReals,
        Op::And | Op::Odd => Operation::And,
        Op::Or => Operation::Or,
        _ => return None,
    })
}
