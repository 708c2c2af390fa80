//! Jumps, and the places where paths join.
//!
//! A forward jump ends in an empty block, which waits with its state until the translator reaches the target.
//! All paths to that place are then known, and what they disagree on becomes a parameter of the next block.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, JumpTableData};
use rustc_hash::FxHashMap;

use super::Translator;
use super::loops::Head;
use super::values::{Home, Int, Item, State};
use crate::pcode::Instruction;
use crate::vm::decode::Op;
use crate::vm::jit::range::Range;
use crate::vm::jit::survey::{RoutineId, jump_table};

/// A path that is waiting to be continued.
pub struct Edge {
    block: Block,
    state: State,
}

/// A routine in the course of being translated.
pub struct Activation {
    pub routine: RoutineId,
    pub code: RangeInclusive<usize>,
    /// For an inlined routine, where its frame lies among the operands.
    pub position: Option<i64>,
    /// The addresses of the inlined calls that lead here.
    pub calls: Vec<usize>,
    /// By target.
    pending: BTreeMap<usize, Vec<Edge>>,
    /// The loops that have been entered, by address.
    pub heads: FxHashMap<usize, Head>,
    /// The paths on which an inlined routine has returned.
    pub returns: Vec<Edge>,
}

impl Activation {
    pub fn new(routine: RoutineId, code: RangeInclusive<usize>) -> Activation {
        let (pending, heads) = Default::default();
        Activation { routine, code, position: None, calls: Vec::new(), pending, heads, returns: Vec::new() }
    }
}

impl Translator<'_> {
    /// Translates all of the activation's code that can be reached from its start.
    pub(super) fn walk(&mut self) -> Option<()> {
        let start = *self.activation.code.start();
        let edge = self.suspend();
        self.activation.pending.insert(start, vec![edge]);
        // A jump from further down may be the only way to some of them.
        for head in self.env.survey.loop_heads(self.activation.code.clone()) {
            self.activation.pending.entry(head).or_default();
        }
        while let Some((address, edges)) = self.activation.pending.pop_first() {
            self.pc = address;
            if let Some(found) = self.env.survey.loop_starting_at(address) {
                if found.routine == self.activation.routine && self.open_loop(&found, edges)? {
                    self.straight_line()?;
                }
            } else if matches!(self.op(address), Op::Fjp(_) | Op::Not) && edges.len() > 1 && self.ends_in_jump() {
                // Each path of a short-circuit `and` or `or` knows its own answer, so each decides for itself.
                for edge in edges {
                    self.pc = address;
                    self.resume(edge);
                    self.straight_line()?;
                }
            } else {
                self.join(edges)?;
                self.straight_line()?;
            }
        }
        Some(())
    }

    fn ends_in_jump(&self) -> bool {
        matches!(self.op(self.pc + usize::from(self.op(self.pc) == Op::Not)), Op::Fjp(_))
    }

    /// Translates from PC up to the next jump, or the next place that a jump leads to.
    fn straight_line(&mut self) -> Option<()> {
        loop {
            self.need_checkpoint();
            match self.op(self.pc) {
                Op::Ujp(target) => {
                    self.count(1);
                    return self.jump(target);
                }
                Op::Fjp(target) => return self.branch(target),
                Op::Ixj(table) => return self.switch(table),
                Op::Retp | Op::Retf => break self.leave_routine(),
                Op::Cup(_, entry) => {
                    if !self.call(entry)? {
                        return Some(());
                    }
                }
                Op::Smp(parameter_cells) => self.call_formal(parameter_cells)?,
                _ if !self.env.machine.program.code.get(self.pc).is_some_and(Instruction::falls_through) => {
                    break self.leave();
                }
                op => {
                    self.instruction(op)?;
                    self.count(1);
                    self.pc += 1;
                }
            }
            if self.is_join(self.pc) {
                return self.jump(self.pc);
            }
        }
        Some(())
    }

    /// Whether other paths may arrive at an address.
    pub(super) fn is_join(&self, address: usize) -> bool {
        self.env.survey.is_jump_target(address) || !self.activation.code.contains(&address)
    }

    /// Whether paths are waiting, or could come back.
    pub(super) fn has_other_paths(&self) -> bool {
        !self.activation.heads.is_empty() || self.activation.pending.values().any(|edges| !edges.is_empty())
    }

    fn jump(&mut self, target: usize) -> Option<()> {
        let source = std::mem::replace(&mut self.pc, target);
        if !self.activation.code.contains(&target) {
            self.leave();
        } else if self.activation.heads.contains_key(&target) {
            self.close_loop()?;
        } else if target >= source {
            let edge = self.suspend();
            self.activation.pending.entry(target).or_default().push(edge);
        } else {
            self.leave();
        }
        self.pc = source;
        Some(())
    }

    fn branch(&mut self, target: usize) -> Option<()> {
        let condition = self.pop_int();
        let next = self.pc + 1;
        self.count(1);
        match self.range(condition) {
            Range { low: 0, high: 0 } => return self.jump(target),
            range if !range.contains(0) => return self.jump(next),
            _ => {}
        }
        self.check_reals();
        let [if_true, if_false] = [(); 2].map(|()| self.builder.create_block());
        // Cranelift lays the second of the two blocks next, and that should be the one that stays in a loop.
        let (test, first, second) =
            if target > self.pc { (self.not(condition), if_false, if_true) } else { (condition, if_true, if_false) };
        let test = self.value(test);
        self.builder.ins().brif(test, first, &[], second, &[]);
        let state = self.state.clone();
        for (block, truth, target) in [(if_true, true, next), (if_false, false, target)] {
            self.resume(Edge { block, state: state.clone() });
            self.assume(condition, truth);
            self.jump(target)?;
        }
        Some(())
    }

    /// `ixj`, together with the `ujp` that it lands on.
    fn switch(&mut self, table: usize) -> Option<()> {
        let targets: Vec<usize> = jump_table(&self.env.machine.code, table).collect();
        let index = self.pop_int();
        self.require(index, Range::new(0, targets.len() as i64 - 1));
        self.check_reals();
        self.count(2);
        let arms: BTreeMap<usize, Block> =
            BTreeSet::from_iter(&targets).into_iter().map(|&target| (target, self.builder.create_block())).collect();
        let never = self.checkpoint_block();
        let never = self.builder.func.dfg.block_call(never, &[]);
        let calls: Vec<_> = targets.iter().map(|target| self.builder.func.dfg.block_call(arms[target], &[])).collect();
        let table = self.builder.create_jump_table(JumpTableData::new(never, &calls));
        let index = self.value(index);
        let index = self.builder.ins().ireduce(I32, index);
        self.builder.ins().br_table(index, table);
        let state = self.state.clone();
        for (target, block) in arms {
            self.resume(Edge { block, state: state.clone() });
            self.jump(target)?;
        }
        Some(())
    }

    /// Sets the current path aside.
    pub(super) fn suspend(&mut self) -> Edge {
        self.check_reals();
        self.commit_steps();
        let block = self.builder.create_block();
        self.builder.ins().jump(block, &[]);
        Edge { block, state: self.state.clone() }
    }

    fn resume(&mut self, edge: Edge) {
        self.builder.switch_to_block(edge.block);
        self.state = edge.state;
    }

    /// Continues several paths as one.
    pub(super) fn join(&mut self, mut edges: Vec<Edge>) -> Option<()> {
        if edges.len() == 1 {
            return edges.pop().map(|edge| self.resume(edge));
        }
        let mut joined = edges.first()?.state.clone();
        let states = || edges.iter().map(|edge| &edge.state);
        if states().any(|state| (state.base, state.depth, state.ep) != (joined.base, joined.depth, joined.ep)) {
            return None;
        }
        joined.checkpoint = joined.checkpoint.filter(|&first| states().all(|state| state.checkpoint == Some(first)));
        joined.facts.retain_mut(|(value, range)| {
            states().all(|state| state.fact(*value).map(|other| *range = range.union(other)).is_some())
        });

        let block = self.builder.create_block();
        let mut parameters = Vec::new();
        let homes: BTreeSet<Home> = states().flat_map(|state| state.known.keys().copied()).collect();
        for home in homes {
            let items: Vec<Option<Item>> = states().map(|state| state.known.get(&home).copied()).collect();
            if items.iter().all(|item| *item == items[0]) {
                continue;
            }
            if matches!(home, Home::Variable(_)) && items.contains(&None) {
                joined.known.remove(&home);
                continue;
            }
            let is_real = items.iter().any(|item| matches!(item, Some(Item::Real(_))));
            let parameter = self.builder.append_block_param(block, if is_real { F64 } else { I64 });
            let ranges = states().zip(&items).map(|(state, item)| match item {
                Some(Item::Int(int)) => self.range_on(state, *int),
                _ => Range::ANY,
            });
            self.knowledge.ranges[parameter] = ranges.reduce(Range::union)?;
            joined.known.insert(home, if is_real { Item::Real(parameter) } else { Int::from(parameter).into() });
            parameters.push((home, is_real));
        }
        for edge in edges {
            self.resume(edge);
            let arguments = parameters.iter().map(|&(home, is_real)| self.argument(home, is_real));
            let arguments = arguments.collect::<Option<Vec<_>>>()?;
            self.builder.ins().jump(block, &arguments);
        }
        self.resume(Edge { block, state: joined });
        Some(())
    }

    /// The contents of a cell, for a parameter of a block.
    pub(super) fn argument(&mut self, home: Home, is_real: bool) -> Option<BlockArg> {
        let item = self.contents(home, is_real)?;
        let value = if is_real {
            self.real(item)
        } else {
            let int = self.int(item);
            self.value(int)
        };
        Some(value.into())
    }
}
