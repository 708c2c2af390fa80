//! Checks, and the ways out to the interpreter.
//!
//! A *checkpoint* is the machine's state just after an effect. Until the next effect, code only computes, so a
//! check that fails can leave at the checkpoint and let the interpreter compute the same again. Most checkpoints
//! lie between two statements, where there are no operands to write back.

use std::cell::Cell;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::values::{Int, Item};
use super::{INLINED_INSTRUCTIONS, LONGEST_REGION, Translator};
use crate::vm::jit::Site;
use crate::vm::jit::range::Range;

pub struct Exits {
    all: Vec<Exit>,
    /// The number of the first of `sites`.
    first_site: usize,
    sites: Vec<Site>,
}

#[derive(Clone)]
struct Exit {
    /// Made when the first check needs it.
    block: Option<Block>,
    base: Int,
    operands: Vec<(i64, Item)>,
    /// The cells that have been written since, each with what it held.
    to_undo: Vec<(Int, Item)>,
    /// Nothing, if something that this code called has left first and has said where to go on.
    site: Option<Site>,
}

impl Exits {
    pub fn new(first_site: usize) -> Exits {
        Exits { all: Vec::new(), first_site, sites: Vec::new() }
    }

    fn number(&mut self, site: Site) -> Int {
        self.sites.push(site);
        Int::constant((self.first_site + self.sites.len() - 1) as i64)
    }
}

impl Translator<'_> {
    /// The machine's registers before the instruction at PC.
    fn site(&self) -> Site {
        let (state, mp) = (&self.state, self.activation.position);
        Site { pc: self.pc, sp: state.depth - 1, mp, ep: state.ep, steps: state.steps }
    }

    fn add_exit(&mut self, site: Option<Site>) -> usize {
        let operands = self.state.operands().collect();
        self.exits.all.push(Exit { block: None, base: self.state.base, operands, to_undo: Vec::new(), site });
        self.exits.all.len() - 1
    }

    /// Sees to it that there is a checkpoint at PC or before it.
    pub(super) fn need_checkpoint(&mut self) {
        let is_burden = |exit: usize| self.state.unchecked.is_empty() && !self.exits.all[exit].to_undo.is_empty();
        if self.state.checkpoint.is_none_or(is_burden) {
            self.state.checkpoint = Some(self.add_exit(Some(self.site())));
        }
    }

    /// Announces an effect: something that the interpreter must not do a second time.
    pub(super) fn effect(&mut self) {
        self.check_reals();
        self.state.checkpoint = None;
    }

    /// Announces a store. That of a real is noted so that it can be undone, if its check can then wait.
    pub(super) fn before_store(&mut self, address: Int, item: Item) {
        /// Each old value takes a register.
        const MOST_TO_UNDO: usize = 6;
        let can_wait = matches!(item, Item::Real(_)) && !self.state.unchecked.is_empty();
        match self.state.checkpoint.map(|exit| &self.exits.all[exit]) {
            Some(exit) if can_wait && exit.to_undo.len() < MOST_TO_UNDO => {
                let mut exit = Exit { block: None, ..exit.clone() };
                exit.to_undo.push((address, self.fetch(address, true)));
                self.state.checkpoint = Some(self.exits.all.len());
                self.exits.all.push(exit);
            }
            _ => self.effect(),
        }
    }

    fn exit_block(&mut self, exit: usize) -> Block {
        *self.exits.all[exit].block.get_or_insert_with(|| self.builder.create_block())
    }

    pub(super) fn checkpoint_block(&mut self) -> Block {
        self.exit_block(self.state.checkpoint.expect("an instruction makes its checks before its effects"))
    }

    /// Leaves, so that the interpreter goes on at PC.
    pub(super) fn leave(&mut self) {
        self.effect();
        self.need_checkpoint();
        let exit = self.checkpoint_block();
        self.builder.ins().jump(exit, &[]);
    }

    pub(super) fn leave_if(&mut self, condition: Value) {
        let exit = self.checkpoint_block();
        self.branch_out(condition, exit);
    }

    /// Leaves with the instruction at PC done.
    pub(super) fn leave_after_if(&mut self, condition: Value) {
        let exit = self.add_exit(Some(Site { pc: self.pc + 1, steps: self.state.steps + 1, ..self.site() }));
        let exit = self.exit_block(exit);
        self.branch_out(condition, exit);
    }

    /// After a call: if what was called has left, this code must leave too.
    pub(super) fn follow_if(&mut self, has_left: Value) {
        let exit = self.add_exit(None);
        let exit = self.exit_block(exit);
        self.branch_out(has_left, exit);
    }

    fn branch_out(&mut self, condition: Value, exit: Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, exit, &[], next, &[]);
        self.builder.switch_to_block(next);
    }

    pub(super) fn leave_when(&mut self, condition: IntCC, x: Int, y: Int) {
        let (x, y) = (self.value(x), self.value(y));
        let holds = self.builder.ins().icmp(condition, x, y);
        self.leave_if(holds);
    }

    /// Leaves unless an integer lies in a range. It tests only the bounds that are in doubt.
    pub(super) fn require(&mut self, int: Int, wanted: Range) {
        let known = self.range(int);
        let Range { low, high } = wanted;
        match (known.low >= low, known.high <= high) {
            (true, true) => return,
            _ if low > high => self.leave_when(IntCC::Equal, int, int),
            (true, false) => self.leave_when(IntCC::SignedGreaterThan, int, Int::constant(high)),
            (false, true) => self.leave_when(IntCC::SignedLessThan, int, Int::constant(low)),
            (false, false) => {
                let (distance, width) = (int.plus(low.wrapping_neg()), Int::constant(high.wrapping_sub(low)));
                self.leave_when(IntCC::UnsignedGreaterThan, distance, width);
            }
        }
        self.learn(int, wanted);
    }

    /// Counts instructions as done, if anybody wants to know.
    pub(super) fn count(&mut self, instructions: u64) {
        if self.env.machine.counts_steps {
            self.state.steps += instructions;
        }
    }

    /// Adds the steps to the machine's count. Paths must do so before they join.
    pub(super) fn commit_steps(&mut self) {
        if self.state.steps > 0 {
            self.effect();
            let steps = self.shared(&self.env.shared.steps).plus(self.state.steps as i64);
            self.set_shared(&self.env.shared.steps, steps);
            self.state.steps = 0;
        }
    }

    /// Leaves if the limit of steps might be reached before the next such check. These stand at the start of
    /// each region and loop and after each call, so no instruction runs twice between two.
    pub(super) fn check_steps(&mut self) {
        if let Some(limit) = self.env.machine.host.limits.max_steps {
            let longest_stretch = 2 * (LONGEST_REGION + INLINED_INSTRUCTIONS) as i64;
            let last_safe = i64::try_from(limit).unwrap_or(i64::MAX) - longest_stretch;
            self.need_checkpoint();
            let steps = self.shared(&self.env.shared.steps);
            self.leave_when(IntCC::SignedGreaterThan, steps, Int::constant(last_safe));
        }
    }

    fn address_of(&mut self, field: &Cell<i64>) -> Value {
        self.value(Int::constant(field.as_ptr().expose_provenance() as i64))
    }

    pub(super) fn shared(&mut self, field: &Cell<i64>) -> Int {
        let address = self.address_of(field);
        self.builder.ins().load(I64, MemFlagsData::trusted(), address, 0).into()
    }

    pub(super) fn set_shared(&mut self, field: &Cell<i64>, int: Int) {
        let (address, value) = (self.address_of(field), self.value(int));
        self.builder.ins().store(MemFlagsData::trusted(), value, address, 0);
    }

    /// Emits the exits that some check leads to, and gives the sites of the whole region.
    pub(super) fn emit_exits(&mut self) -> Vec<Site> {
        // The exits share their end, which takes the site and the part of the base that is not constant.
        let end = self.builder.create_block();
        let [number, base] = [(); 2].map(|()| self.builder.append_block_param(end, I64));
        for exit in std::mem::take(&mut self.exits.all) {
            let Some(block) = exit.block else { continue };
            self.builder.set_cold_block(block);
            self.builder.switch_to_block(block);
            exit.to_undo.iter().rev().for_each(|&(address, item)| self.put(address, item));
            exit.operands.iter().for_each(|&(position, item)| self.put(exit.base.plus(position), item));
            if let Some(site) = exit.site {
                let number = self.exits.number(site.shifted(exit.base.offset));
                let arguments = [number, Int { offset: 0, ..exit.base }].map(|int| self.value(int).into());
                self.builder.ins().jump(end, &arguments);
            } else {
                self.finish(true);
            }
        }
        self.builder.set_cold_block(end);
        self.builder.switch_to_block(end);
        let shared = self.env.shared;
        for (field, int) in [(&shared.site, number.into()), (&shared.mp, self.mp), (&shared.base, base.into())] {
            self.set_shared(field, int);
        }
        self.finish(true);
        std::mem::take(&mut self.exits.sites)
    }

    /// Ends the native function.
    pub(super) fn finish(&mut self, has_left: bool) {
        let status = self.value(Int::constant(has_left.into()));
        self.builder.ins().return_(&[status]);
    }
}

impl Site {
    /// The same site, for a base that is lower by `offset`.
    fn shifted(self, offset: i64) -> Site {
        let shift = |register: i64| register + offset;
        Site { sp: shift(self.sp), mp: self.mp.map(shift), ep: self.ep.map(shift), ..self }
    }
}
