//! Translates one routine or loop to Cranelift's intermediate form.
//!
//! The translator goes through the code once, in the order of the addresses, much as an interpreter would.
//! But its operand stack holds descriptions of values (see `values`), and where the interpreter would
//! compute, it emits the code that will. It also knows bounds for each integer, and emits no check that
//! they prove needless.

mod arithmetic;
mod calls;
mod exits;
mod flow;
mod loops;
mod memory;
mod reals;
mod sets;
mod standard;
mod values;

use std::cell::Cell;
use std::ops::RangeInclusive;

use cranelift_codegen::ir::{Function, Value};
use cranelift_codegen::isa::TargetFrontendConfig;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use rustc_hash::FxHashMap;

use super::Site;
use super::native::Shared;
use super::survey::{MAIN, Routine, RoutineId, Survey};
use crate::pcode::{Instruction, Type};
use crate::vm::decode::Op;
use crate::vm::machine::PMachine;
use crate::vm::store::real;
use exits::Exits;
use flow::Activation;
use loops::Hints;
use values::{Int, Item, Knowledge, State};

/// Cranelift takes more than linear time, so a longer piece of code is left to the interpreter.
const LONGEST_REGION: usize = 20_000;

/// The instructions that inlining may add to a region, and the cells that inlined frames may take.
const INLINED_INSTRUCTIONS: usize = 1200;
const INLINED_CELLS: i64 = 128;

/// A piece of code with one entrance.
#[derive(Clone, Debug)]
pub struct Region {
    pub routine: RoutineId,
    pub code: RangeInclusive<usize>,
    /// Whether it is a whole routine, which makes its frame and returns. Any other region is entered with its
    /// frame in place and no operands, and ends by leaving.
    pub is_called: bool,
}

impl Region {
    pub fn of_routine(survey: &Survey, routine: RoutineId) -> Region {
        let Routine { entry, last, .. } = survey.routines[routine];
        Region { routine, code: entry + usize::from(routine == MAIN)..=last, is_called: routine != MAIN }
    }

    /// In instructions, without those of inner routines.
    pub fn length(&self, survey: &Survey) -> usize {
        survey.routines[self.routine].length.min(self.code.end().saturating_sub(*self.code.start()))
    }
}

pub struct Environment<'e> {
    pub machine: &'e PMachine<'e>,
    pub survey: &'e Survey,
    pub shared: &'e Shared,
    pub entries: &'e [[Cell<i64>; 2]],
    pub target: TargetFrontendConfig,
}

/// The most cells that the compiled code of a routine uses above the base of its operands.
pub fn reach(routine: &Routine) -> i64 {
    routine.reach + INLINED_CELLS
}

/// What a caller and a routine must agree on, as one number that is never 0.
pub fn signature(parameter_cells: i64, is_function: bool) -> i64 {
    2 * parameter_cells + i64::from(is_function) + 1
}

/// Fills a blank function, and adds its sites to `sites`. Nothing, if the region is too long or too strange.
pub fn translate(env: &Environment, region: &Region, blank: Function, sites: &mut Vec<Site>) -> Option<Function> {
    /// Each pass learns the bounds of one more level of loops whose limits depend on each other.
    const MOST_PASSES: usize = 3;
    if region.length(env.survey) > LONGEST_REGION {
        return None;
    }
    let mut context = FunctionBuilderContext::new();
    let mut hints = Hints::default();
    for pass in 1.. {
        let mut function = blank.clone();
        let mut translator =
            Translator::new(env, region, FunctionBuilder::new(&mut function, &mut context), hints, sites.len());
        translator.enter()?;
        translator.walk()?;
        let new_sites = translator.emit_exits();
        hints = translator.hints;
        translator.builder.seal_all_blocks();
        translator.builder.finalize(env.target);
        if !hints.advance() || pass == MOST_PASSES {
            sites.extend(new_sites);
            return Some(function);
        }
    }
    None
}

struct Translator<'t> {
    env: &'t Environment<'t>,
    region: &'t Region,
    builder: FunctionBuilder<'t>,
    /// The host address of `STORE[0]`.
    store: Value,
    /// The frame of the region's routine.
    mp: Int,
    /// The instruction being translated.
    pc: usize,
    /// What is known at this point of the code.
    state: State,
    /// What is known of values wherever they are used.
    knowledge: Knowledge,
    /// The routine being translated: the region's own, or one that is being inlined.
    activation: Activation,
    inlined_instructions: usize,
    exits: Exits,
    hints: Hints,
    /// For each value that is the address of a frame, the routine whose frame it is.
    frames: FxHashMap<Value, RoutineId>,
}

impl<'t> Translator<'t> {
    fn new(
        env: &'t Environment<'t>,
        region: &'t Region,
        mut builder: FunctionBuilder<'t>,
        hints: Hints,
        first_site: usize,
    ) -> Translator<'t> {
        let entry = builder.create_block();
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        let (store, mp) = (builder.block_params(entry)[0], builder.block_params(entry)[1]);
        Translator {
            env,
            region,
            builder,
            store,
            mp: if region.routine == MAIN { Int::constant(0) } else { mp.into() },
            pc: *region.code.start(),
            state: State::default(),
            knowledge: Knowledge::default(),
            activation: Activation::new(region.routine, region.code.clone()),
            inlined_instructions: 0,
            exits: Exits::new(first_site),
            hints,
            frames: FxHashMap::from_iter([(mp, region.routine)]),
        }
    }

    fn op(&self, address: usize) -> Op {
        self.env.machine.code[address]
    }

    fn routine(&self, id: RoutineId) -> &'t Routine {
        &self.env.survey.routines[id]
    }

    /// Whether the instruction at PC loads or pushes a real. The decoded form has forgotten.
    fn handles_real(&self) -> bool {
        match &self.env.machine.program.code[self.pc] {
            Instruction::Ldc(constant) => constant.ty() == Type::Real,
            Instruction::Ldo(ty, _) | Instruction::Lod(ty, ..) | Instruction::Ind(ty) => *ty == Type::Real,
            _ => false,
        }
    }

    /// Translates the instruction at PC, which is none that jumps or returns.
    fn instruction(&mut self, op: Op) -> Option<()> {
        match op {
            Op::AddI => self.binary(Self::add),
            Op::SubI => self.binary(Self::subtract),
            Op::MulI => self.binary(Self::multiply),
            Op::DivI => self.binary(Self::divide),
            Op::Mod => self.binary(Self::modulo),
            Op::Rem => self.binary(Self::remainder),
            Op::NegI => self.unary(|t, x| t.subtract(Int::constant(0), x)),
            Op::AbsI => self.unary(Self::absolute),
            Op::IncI(q) => self.unary(|t, x| t.add(x, Int::constant(q))),
            Op::DecI(q) => self.unary(|t, x| t.subtract(x, Int::constant(q))),
            Op::Offset(q) => self.unary(|_, x| x.plus(q)),
            Op::Odd => self.unary(|t, x| t.bitwise(Op::And, x, Int::constant(1))),
            Op::And | Op::Or | Op::Xor | Op::Shl | Op::Shr => self.binary(|t, x, y| t.bitwise(op, x, y)),
            Op::Not => self.unary(Self::not),
            Op::CompareI(relation) => self.binary(|t, x, y| t.compare(relation, x, y)),
            Op::AddR | Op::SubR | Op::MulR | Op::DivR | Op::NegR | Op::AbsR => self.real_arithmetic(op),
            Op::CompareR(relation) => self.compare_reals(relation),
            Op::Conv(from, to) => self.convert(from, to),

            Op::Ldc(q) if self.handles_real() => self.push_real_constant(real(q)),
            Op::Ldc(q) => self.push(Int::constant(q)),
            Op::Ldo(q) => self.load(Int::constant(q), 1),
            Op::LdoS(q) => self.load_set(Int::constant(q)),
            Op::Sro(q) => self.store(|_| Int::constant(q), 1),
            Op::SroS(q) => self.store(|_| Int::constant(q), 4),
            Op::Lda(p, q) | Op::Lod(p, q) | Op::LodS(p, q) | Op::Str(p, q) | Op::StrS(p, q) => {
                let address = self.frame(p)?.plus(q);
                match op {
                    Op::Lda(..) => self.push(address),
                    Op::Lod(..) => self.load(address, 1),
                    Op::LodS(..) => self.load_set(address),
                    Op::Str(..) => self.store(|_| address, 1),
                    _ => self.store(|_| address, 4),
                }
            }
            Op::Ind | Op::IndS => {
                let address = self.pop_int();
                if op == Op::Ind { self.load(address, 1) } else { self.load_set(address) }
            }
            Op::Sto => self.store(Self::pop_int, 1),
            Op::StoS => self.store(Self::pop_int, 4),
            Op::Stg(tag) => self.store(|t| t.pop_int().plus(tag), 1),
            Op::Dpl | Op::DplS | Op::Sli | Op::SliS => {
                let top = self.pop_items(if matches!(op, Op::Dpl | Op::Sli) { 1 } else { 4 });
                if matches!(op, Op::Dpl | Op::DplS) {
                    self.push_items(&top)
                } else {
                    self.discard(1)
                }
                self.push_items(&top);
            }
            Op::Pop => self.discard(1),
            Op::Mov(q) => self.copy(q),
            Op::Movs(q) => self.copy_to_stack(q),

            Op::Ixa(q) => self.binary(|t, address, index| t.index(address, index, q)),
            Op::Chk(low, high) => self.check_bounds(low, high),
            Op::Ldd(q) => {
                let descriptor = self.peek(2);
                self.load(descriptor.plus(q), 1);
            }
            Op::Chd(j) => self.check_against_descriptor(j),
            Op::Chl(p) => self.check_against_length(p),
            Op::New => self.new_variable(),
            Op::Dsp => self.dispose(),
            Op::Chn => self.check_pointer(),

            Op::Mst(p) => {
                let link = self.frame(p)?;
                self.mark_stack(link)?;
            }
            Op::Mstf(p, q) => {
                let formal = self.frame(p)?.plus(q);
                let link = self.read_int(formal.plus(1));
                self.mark_stack(link)?;
            }
            Op::Ssp(cells) => self.make_frame(cells),
            Op::Sep(cells) => self.reserve_operands(cells),
            Op::Ent(operands, cells) => {
                self.make_frame(cells);
                self.reserve_operands(operands);
            }
            Op::Movd(_) | Op::Ald(..) => self.make_dynamic_array()?,

            Op::LdcS => self.push_constant_set(),
            Op::Sgs => self.singleton(),
            Op::Rgs => self.range_set(),
            Op::Uni | Op::Int | Op::Dif => self.combine_sets(op),
            Op::CompareS(relation) => self.compare_sets(relation)?,
            Op::Inn => self.membership(),
            Op::Chs(low, high) => self.check_members(low, high),

            Op::Csp(procedure) => self.standard_procedure(procedure),
            Op::Nothing => {}
            _ => self.interpret(),
        }
        Some(())
    }

    fn unary(&mut self, operation: impl FnOnce(&mut Self, Int) -> Int) {
        let x = self.pop_int();
        let result = operation(self, x);
        self.push(Item::Int(result));
    }

    fn binary(&mut self, operation: impl FnOnce(&mut Self, Int, Int) -> Int) {
        let y = self.pop_int();
        self.unary(|t, x| operation(t, x, y));
    }
}
