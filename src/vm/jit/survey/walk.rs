//! The walk over every path, with an operand stack that holds what is known instead of values.

use rustc_hash::FxHashMap;

use super::variables::{Access, Cell, LARGEST_PIECEWISE, Variables};
use super::{MAIN, Routine, RoutineId, Survey, jump_table};
use crate::pcode::debug::Role;
use crate::pcode::{Constant, FRAME_HEADER, Instruction, Operand, Program, Type};
use crate::vm::decode::Op;

/// No store is as large as this, and sums of sizes below it cannot overflow.
const LARGEST_SIZE: i64 = 1 << 40;

pub fn survey(program: &Program, code: &[Op]) -> Option<Survey> {
    let survey = Survey {
        is_pascal: !program.debug.routines.is_empty(),
        routines: Vec::new(),
        variables: Variables::default(),
        by_entry: FxHashMap::default(),
        jumps: Vec::new(),
        targets: FxHashMap::default(),
    };
    let mut is_labelled = vec![false; code.len()];
    program.labels.iter().for_each(|label| is_labelled[label.address.min(code.len() - 1)] = true);
    let mut walk = Walk {
        program,
        code,
        survey,
        is_labelled,
        seen: FxHashMap::default(),
        to_visit: Vec::new(),
        callers: Vec::new(),
    };
    walk.find_routines()?;
    while let Some((address, stack)) = walk.to_visit.pop() {
        walk.follow(address, stack)?;
    }
    let Walk { mut survey, callers, .. } = walk;
    require(callers.iter().all(|&(callee, cells)| survey.routines[callee].parameter_cells == cells))?;
    survey.jumps.sort_unstable();
    survey.variables.conclude(&program.debug);
    Some(survey)
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

#[derive(Clone, Copy, PartialEq)]
enum Known {
    AddressOf(Cell),
    /// The first cell of a frame that is being built.
    Mark,
}

#[derive(Clone)]
struct Stack {
    routine: RoutineId,
    /// Whether the routine's `sep` has run.
    is_reserved: bool,
    depth: i64,
    /// By position. Most operands are just some value, and are left out.
    known: Vec<(i64, Known)>,
}

struct Walk<'a> {
    program: &'a Program,
    code: &'a [Op],
    survey: Survey,
    is_labelled: Vec<bool>,
    /// The stack with which each label was first reached.
    seen: FxHashMap<usize, Stack>,
    to_visit: Vec<(usize, Stack)>,
    /// For each `cup`, the routine and the cells that it is given.
    callers: Vec<(RoutineId, i64)>,
}

impl Walk<'_> {
    fn find_routines(&mut self) -> Option<()> {
        for described in &self.program.debug.routines {
            let parameters = described.variables.iter().filter(|variable| variable.role == Role::Parameter);
            let ends = parameters.map(|parameter| {
                let size = if parameter.is_reference { 1 } else { self.program.debug.ty(parameter.ty).size };
                parameter.offset.saturating_add(size).clamp(FRAME_HEADER, LARGEST_SIZE)
            });
            let routine = self.add_routine(described.code.start)?;
            // For a routine that is only ever passed as a parameter, no `cup` will say better.
            routine.parameter_cells = ends.max().unwrap_or(FRAME_HEADER) - FRAME_HEADER;
            routine.parent = described.parent;
        }
        if !self.survey.is_pascal {
            self.add_routine(0)?;
        }
        for instruction in &self.program.code {
            let (Instruction::Cup(_, label) | Instruction::Ldc(Constant::Procedure(label))) = *instruction else {
                continue;
            };
            let entry = self.program.address(label);
            if self.survey.routine_starting_at(entry).is_none() {
                require(!self.survey.is_pascal)?;
                self.add_routine(entry)?;
            }
            let callee = self.survey.routine_starting_at(entry).filter(|&callee| callee != MAIN)?;
            if let Instruction::Cup(cells, _) = *instruction {
                self.survey.routines[callee].parameter_cells = cells;
            }
        }
        let count = self.survey.routines.len();
        for routine in 0..count {
            require(self.survey.ancestor(routine, count as i64).is_none())?;
            if let Some(parent) = self.survey.routines[routine].parent {
                self.survey.routines[parent].has_inner_routines = true;
            }
        }
        require(self.survey.routines[MAIN].entry == 0)
    }

    fn add_routine(&mut self, entry: usize) -> Option<&mut Routine> {
        let (Op::Ssp(frame_size) | Op::Ent(_, frame_size)) = *self.code.get(entry)? else { return None };
        let routine = self.survey.routines.len();
        require((0..LARGEST_SIZE).contains(&frame_size) && self.survey.by_entry.insert(entry, routine).is_none())?;
        self.to_visit.push((entry, Stack { routine, is_reserved: false, depth: 0, known: Vec::new() }));
        let is_function = self.first_return(entry) == Some(Op::Retf);
        Some(self.survey.routines.push_mut(Routine { entry, frame_size, is_function, ..Routine::default() }))
    }

    /// The first `retp` or `retf` of a routine, found by skipping the inner routines.
    fn first_return(&self, mut address: usize) -> Option<Op> {
        let mut is_in_heading = true;
        loop {
            match *self.code.get(address)? {
                op @ (Op::Retp | Op::Retf | Op::Stp) => return Some(op),
                Op::Ujp(body) if is_in_heading && body > address && self.is_entry(address + 1) => {
                    (address, is_in_heading) = (body, false);
                }
                _ => address += 1,
            }
        }
    }

    fn is_entry(&self, address: usize) -> bool {
        matches!(self.code.get(address), Some(Op::Ssp(_) | Op::Ent(..)))
    }

    /// Follows the code until it ends, or joins a path that has been followed.
    fn follow(&mut self, mut address: usize, mut stack: Stack) -> Option<()> {
        loop {
            if self.is_labelled[address] {
                if let Some(first) = self.seen.get(&address) {
                    let shape = |stack: &Stack| (stack.routine, stack.is_reserved, stack.depth);
                    return require(shape(first) == shape(&stack) && first.known == stack.known);
                }
                self.seen.insert(address, stack.clone());
            }
            let Some(instruction) = self.program.code.get(address) else { return Some(()) };
            let next = self.instruction(address, instruction, &mut stack)?;
            let routine = &mut self.survey.routines[stack.routine];
            require(address >= routine.entry && stack.depth < LARGEST_SIZE)?;
            routine.length += 1;
            routine.last = routine.last.max(address);
            routine.reach = routine.reach.max(stack.depth);
            if !instruction.falls_through() {
                return Some(());
            }
            address = next;
        }
    }

    /// Applies one instruction to the stack, and gives the address of the next.
    fn instruction(&mut self, address: usize, instruction: &Instruction, stack: &mut Stack) -> Option<usize> {
        let ty = || match instruction.operands().first() {
            Some(&Operand::Type(ty)) => ty,
            _ => Type::Address,
        };
        match self.code[address] {
            Op::Ldc(q) if matches!(instruction, Instruction::Ldc(Constant::Address(_))) => {
                stack.push(Some(Known::AddressOf(Cell { routine: MAIN, offset: q })));
            }
            Op::Lda(p, q) => stack.push(self.cell(stack, p, q)?.map(Known::AddressOf)),
            Op::Offset(q) => {
                let cell = self.pop_address(stack)?;
                stack.push(cell.map(|cell| Known::AddressOf(Cell { offset: cell.offset.wrapping_add(q), ..cell })));
            }
            Op::Dpl => {
                let cell = self.pop_address(stack)?;
                (0..2).for_each(|_| stack.push(cell.map(Known::AddressOf)));
            }

            Op::Ldo(q) | Op::LdoS(q) => self.load(address, stack, Some(Cell { routine: MAIN, offset: q }), ty())?,
            Op::Lod(p, q) | Op::LodS(p, q) => self.load(address, stack, self.cell(stack, p, q)?, ty())?,
            Op::Ind | Op::IndS => {
                let cell = self.pop_address(stack)?;
                self.load(address, stack, cell, ty())?;
            }
            Op::Sro(q) | Op::SroS(q) => {
                self.pop(stack, ty().cells())?;
                self.store(address, stack, Some(Cell { routine: MAIN, offset: q }), ty())?;
            }
            Op::Str(p, q) | Op::StrS(p, q) => {
                self.pop(stack, ty().cells())?;
                self.store(address, stack, self.cell(stack, p, q)?, ty())?;
            }
            Op::Sto | Op::StoS | Op::New => {
                self.pop(stack, ty().cells())?;
                let cell = self.pop_address(stack)?;
                self.store(address, stack, cell, ty())?;
            }
            Op::Mov(q @ 0..=LARGEST_PIECEWISE) => {
                for is_write in [false, true] {
                    let cell = self.pop_address(stack)?;
                    self.access(address, stack, cell, (None, q), is_write)?;
                }
            }
            Op::Movs(q @ 0..=LARGEST_PIECEWISE) => {
                let cell = self.pop_address(stack)?;
                self.access(address, stack, cell, (None, q), false)?;
                stack.depth += q;
            }

            Op::Ujp(target) => self.jump(address, target, stack),
            Op::Fjp(target) => {
                self.pop(stack, 1)?;
                self.jump(address, target, stack);
            }
            Op::Ixj(table) => {
                self.pop(stack, 1)?;
                jump_table(self.code, table).for_each(|target| self.jump(address, target, stack));
            }
            Op::Gto(p, _, target) => {
                if let Some(routine) = self.survey.ancestor(stack.routine, p.into()) {
                    self.to_visit.push((target, Stack { routine, is_reserved: true, depth: 0, known: Vec::new() }));
                }
            }

            Op::Mst(_) | Op::Mstf(..) => {
                stack.push(Some(Known::Mark));
                stack.depth += FRAME_HEADER - 1;
            }
            Op::Cup(p, entry) => {
                let callee = self.survey.routine_starting_at(entry)?;
                self.callers.push((callee, p));
                self.call(stack, p, self.survey.routines[callee].is_function)?;
            }
            Op::Smp(p) => {
                require(matches!(self.code[address + 1], Op::Cupi(..)))?;
                let is_function = self.survey.formal_call_has_result(self.program, address + 1);
                self.call(stack, p, is_function)?;
                return Some(address + 2);
            }
            Op::Cupi(..) => return None,
            op @ (Op::Retp | Op::Retf) => {
                require(stack.routine != MAIN && self.survey.routines[stack.routine].is_function == (op == Op::Retf))?;
            }
            op @ (Op::Ssp(_) | Op::Sep(_) | Op::Ent(..) | Op::Movd(_) | Op::Ald(..)) => {
                self.heading(address, op, stack)?
            }

            _ => {
                let (popped, pushed) = instruction.stack_effect();
                self.pop(stack, popped)?;
                stack.depth += Some(pushed).filter(|pushed| (0..LARGEST_SIZE).contains(pushed))?;
            }
        }
        Some(address + 1)
    }

    /// The instructions that shape a frame must stand in the order `ssp`, arrays, `sep`.
    fn heading(&mut self, address: usize, op: Op, stack: &mut Stack) -> Option<()> {
        let routine = &mut self.survey.routines[stack.routine];
        require(stack.depth == 0 && !stack.is_reserved)?;
        require(matches!(op, Op::Ssp(_) | Op::Ent(..)) == (address == routine.entry))?;
        routine.has_dynamic_part |= matches!(op, Op::Movd(_) | Op::Ald(..));
        if let Op::Sep(cells) | Op::Ent(cells, _) = op {
            require((0..LARGEST_SIZE).contains(&cells) && routine.sep.replace((address, cells)).is_none())?;
            routine.reach = routine.reach.max(cells);
            stack.is_reserved = true;
        }
        Some(())
    }

    fn jump(&mut self, source: usize, target: usize, stack: &Stack) {
        self.survey.jumps.push((target, source));
        self.survey.targets.insert(target, (stack.routine, stack.depth));
        self.to_visit.push((target, stack.clone()));
    }

    fn call(&mut self, stack: &mut Stack, parameter_cells: i64, is_function: bool) -> Option<()> {
        require(parameter_cells >= 0)?;
        self.pop(stack, parameter_cells.checked_add(FRAME_HEADER - 1)?)?;
        require(stack.known.pop()? == (stack.depth - 1, Known::Mark))?;
        stack.depth -= i64::from(!is_function);
        self.survey.routines[stack.routine].makes_calls = true;
        Some(())
    }

    /// The cell `base(p, MP) + q`, if the nesting of the routines is known.
    fn cell(&self, stack: &Stack, p: i64, q: i64) -> Option<Option<Cell>> {
        let cell = self.survey.ancestor(stack.routine, p).map(|routine| Cell { routine, offset: q });
        // Without the nesting, all that can be told is that this is no frame's header.
        require(cell.is_some() || !self.survey.is_pascal && !(1..FRAME_HEADER).contains(&q))?;
        Some(cell)
    }

    fn load(&mut self, address: usize, stack: &mut Stack, cell: Option<Cell>, ty: Type) -> Option<()> {
        stack.depth += ty.cells();
        self.access(address, stack, cell, (Some(ty), ty.cells()), false)
    }

    fn store(&mut self, address: usize, stack: &Stack, cell: Option<Cell>, ty: Type) -> Option<()> {
        self.access(address, stack, cell, (Some(ty), ty.cells()), true)
    }

    fn access(
        &mut self,
        address: usize,
        stack: &Stack,
        first: Option<Cell>,
        (ty, count): (Option<Type>, i64),
        is_write: bool,
    ) -> Option<()> {
        let Some(first) = first else { return Some(()) };
        for index in 0..count {
            let cell = Cell { offset: first.offset.wrapping_add(index), ..first };
            // Compiled code returns natively, and would not notice a changed return address or link.
            require(!is_write || cell.routine == MAIN || !(1..FRAME_HEADER).contains(&cell.offset))?;
            // Nor does it leave behind the used operands that code written by hand could find past its frame.
            require(
                self.survey.is_pascal || (0..self.survey.routines[cell.routine].frame_size).contains(&cell.offset),
            )?;
            let ty = ty.filter(|_| count == 1);
            self.survey.variables.note(Access { address, cell, ty, is_write }, stack.routine);
        }
        Some(())
    }

    /// Pops operands whose use is not followed any further.
    fn pop(&mut self, stack: &mut Stack, count: i64) -> Option<()> {
        stack.depth = stack.depth.checked_sub(count).filter(|&depth| depth >= 0)?;
        while let Some((_, known)) = stack.known.pop_if(|(position, _)| *position >= stack.depth) {
            let Known::AddressOf(cell) = known else { return None };
            self.survey.variables.expose(cell);
        }
        Some(())
    }

    /// Pops an address, and gives its cell if that is known.
    fn pop_address(&mut self, stack: &mut Stack) -> Option<Option<Cell>> {
        let top = stack.known.pop_if(|(position, _)| *position == stack.depth - 1);
        self.pop(stack, 1)?;
        match top {
            Some((_, Known::AddressOf(cell))) => Some(Some(cell)),
            Some((_, Known::Mark)) => None,
            None => Some(None),
        }
    }
}

impl Stack {
    fn push(&mut self, known: Option<Known>) {
        self.known.extend(known.map(|known| (self.depth, known)));
        self.depth += 1;
    }
}

impl Survey {
    /// Whether the `cupi` at an address calls a function. P-code does not say, so without a debug table
    /// this is a guess, which compiled code compares with the truth at each call.
    pub fn formal_call_has_result(&self, program: &Program, address: usize) -> bool {
        if self.is_pascal {
            return program.debug.values.contains_key(&address);
        }
        // It is a function if what follows pops more than it has pushed. Any other call is taken for one too.
        let mut depth = 0i64;
        for instruction in program.code[address + 1..].iter().take(200).take_while(|next| next.falls_through()) {
            let (popped, pushed) = instruction.stack_effect();
            if popped > depth {
                return true;
            }
            let result = matches!(instruction, Instruction::Cup(..) | Instruction::Cupi(..));
            depth = depth.saturating_sub(popped).saturating_add(pushed).saturating_add(result.into());
        }
        false
    }
}
