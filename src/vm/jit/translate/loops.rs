//! Loops: which variables go round in registers, and within what bounds.
//!
//! When the translator reaches the head of a loop, it has not seen the jump back. So the first pass assumes
//! nothing of the variables that the loop changes, and notes their bounds at that jump. The next pass starts
//! from those *hints*. That is how `for i := 1 to 100` comes to index an array with no check.

use std::collections::BTreeMap;

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use rustc_hash::FxHashMap;

use super::Translator;
use super::flow::Edge;
use super::values::{Home, Int, Item, State};
use crate::pcode::Type;
use crate::vm::decode::Op;
use crate::vm::jit::range::Range;
use crate::vm::jit::survey::Loop;

/// How many integers, and how many reals, an innermost loop keeps in registers.
const MOST_IN_REGISTERS: usize = 9;

pub struct Head {
    block: Block,
    /// The cells that the loop changes and keeps in registers, with the parameter of the block for each.
    carried: Vec<(Home, Value)>,
}

/// What a cell held at the jumps back to the head of a loop.
#[derive(Clone, Copy, PartialEq)]
struct Hint {
    range: Range,
    never_falls: bool,
    never_rises: bool,
}

/// The inlined calls that lead to a loop, its head, and a cell.
type HintKey = (Vec<usize>, usize, Home);

#[derive(Default)]
pub struct Hints {
    given: FxHashMap<HintKey, Hint>,
    found: FxHashMap<HintKey, Hint>,
}

impl Hints {
    /// Makes ready for another pass, and says whether that would know more.
    pub fn advance(&mut self) -> bool {
        let found = std::mem::take(&mut self.found);
        found.into_iter().filter(|(key, hint)| self.given.insert(key.clone(), *hint) != Some(*hint)).count() > 0
    }
}

/// How a loop uses a cell.
#[derive(Clone, Copy, Default)]
struct Usage {
    count: usize,
    is_real: bool,
    is_written: bool,
}

impl Translator<'_> {
    /// Begins a loop, and says whether any path reaches it.
    pub(super) fn open_loop(&mut self, found: &Loop, edges: Vec<Edge>) -> Option<bool> {
        if !self.env.survey.has_one_entrance(&found.code) {
            return self.open_tangle(found, edges).map(|()| true);
        }
        if edges.is_empty() {
            // Only a loop that never goes round again can follow from here.
            return Some(false);
        }
        self.join(edges)?;
        // Only the operands that our compiler leaves under a loop are known to stay as they are.
        if found.depth > 0 && !self.env.survey.is_pascal {
            return None;
        }
        self.need_checkpoint();
        let usages = self.usages(found);
        let is_tight = self.is_tight(found);
        if is_tight {
            self.load_favourites(&usages)?;
        }

        let block = self.builder.create_block();
        let (mut carried, mut arguments) = (Vec::new(), Vec::new());
        for (&home, usage) in usages.iter().filter(|(_, usage)| usage.is_written) {
            let is_operand = matches!(home, Home::Operand(_));
            if !is_operand && !self.state.known.contains_key(&home) {
                continue;
            }
            let range = self.range_in_loop(home, usage.is_real)?;
            let is_worth_it = !usage.is_real && range.is_none_or(Range::is_informative);
            if is_operand || usage.count > 0 && (is_tight || is_worth_it) {
                arguments.push(self.argument(home, usage.is_real)?);
                let parameter = self.builder.append_block_param(block, if usage.is_real { F64 } else { I64 });
                self.knowledge.ranges[parameter] = range.unwrap_or(Range::ANY);
                carried.push((home, parameter));
            }
        }
        self.builder.ins().jump(block, &arguments);
        self.builder.switch_to_block(block);

        self.forget_variables(|t, home, item| match usages.get(&home) {
            Some(usage) if usage.is_written => true,
            Some(_) if is_tight => false,
            _ => !t.is_worth_keeping(item),
        });
        for &(home, parameter) in &carried {
            let item = if usages[&home].is_real { Item::Real(parameter) } else { Int::from(parameter).into() };
            self.state.known.insert(home, item);
        }
        self.begin_iteration(Head { block, carried });
        Some(true)
    }

    /// Begins a loop that `goto` can enter in the middle. Nothing is known at its head.
    fn open_tangle(&mut self, found: &Loop, edges: Vec<Edge>) -> Option<()> {
        let routine = self.routine(found.routine);
        let (sep, cells) = routine.sep?;
        if found.depth > 0 || routine.has_dynamic_part || self.pc < sep || self.activation.position.is_some() {
            return None;
        }
        let block = self.builder.create_block();
        if !edges.is_empty() {
            self.join(edges)?;
            self.builder.ins().jump(block, &[]);
        }
        self.builder.switch_to_block(block);
        self.state = State { base: self.mp.plus(routine.frame_size), ep: Some(cells - 1), ..State::default() };
        self.begin_iteration(Head { block, carried: Vec::new() });
        Some(())
    }

    fn begin_iteration(&mut self, head: Head) {
        self.activation.heads.insert(self.pc, head);
        self.state.checkpoint = None;
        self.check_steps();
    }

    /// Jumps back to the head of the loop at PC.
    pub(super) fn close_loop(&mut self) -> Option<()> {
        self.check_reals();
        self.commit_steps();
        self.need_checkpoint();
        let Head { block, carried } = &self.activation.heads[&self.pc];
        let (block, mut arguments) = (*block, Vec::new());
        for (home, parameter) in carried.clone() {
            let is_real = self.builder.func.dfg.value_type(parameter) == F64;
            if !is_real {
                let item = self.contents(home, false)?;
                let int = self.int(item);
                self.note_hint(home, parameter, int);
                // The bounds almost always prove this, but nothing is safe on the word of a hint alone.
                self.require(int, self.knowledge.ranges[parameter]);
            }
            arguments.push(self.argument(home, is_real)?);
        }
        self.builder.ins().jump(block, &arguments);
        Some(())
    }

    fn note_hint(&mut self, home: Home, parameter: Value, int: Int) {
        let step = (int.value == Some(parameter)).then_some(int.offset);
        let hint = Hint {
            range: self.range(int),
            never_falls: step.is_some_and(|step| step >= 0),
            never_rises: step.is_some_and(|step| step <= 0),
        };
        let known = self.hints.found.entry((self.activation.calls.clone(), self.pc, home)).or_insert(hint);
        known.range = known.range.union(hint.range);
        known.never_falls &= hint.never_falls;
        known.never_rises &= hint.never_rises;
    }

    /// The bounds of a cell throughout the loop at PC, if an earlier pass has left a hint.
    fn range_in_loop(&mut self, home: Home, is_real: bool) -> Option<Option<Range>> {
        let hint = self.hints.given.get(&(self.activation.calls.clone(), self.pc, home)).copied();
        let first = match self.contents(home, is_real)? {
            Item::Int(int) => self.range(int),
            _ => Range::ANY,
        };
        Some(hint.map(|hint| {
            let both = first.union(hint.range);
            Range::new(
                if hint.never_falls { first } else { both }.low,
                if hint.never_rises { first } else { both }.high,
            )
        }))
    }

    /// The cells that a loop names and that may be in registers, and those that its calls may change.
    fn usages(&self, found: &Loop) -> BTreeMap<Home, Usage> {
        let variables = &self.env.survey.variables;
        let mut usages = BTreeMap::<Home, Usage>::new();
        for access in variables.accesses_in(&found.code) {
            let home = match self.activation.position {
                Some(frame) if access.cell.routine == self.activation.routine => {
                    Home::Operand(frame + access.cell.offset)
                }
                _ if variables.is_sheltered(access.cell) => Home::Variable(access.cell),
                _ => continue,
            };
            let usage = usages.entry(home).or_default();
            usage.count += usize::from(access.ty.is_some());
            usage.is_real |= access.ty == Some(Type::Real);
            usage.is_written |= access.is_write;
        }
        if found.code.clone().any(|address| matches!(self.op(address), Op::Cup(..) | Op::Cupi(..))) {
            for home in usages.keys().chain(self.state.known.keys()).copied().collect::<Vec<_>>() {
                if matches!(home, Home::Variable(cell) if variables.calls_may_change(cell)) {
                    usages.entry(home).or_default().is_written = true;
                }
            }
        }
        usages
    }

    /// Whether a loop holds no other loop and no real call, so that registers are its own.
    fn is_tight(&self, found: &Loop) -> bool {
        let survey = self.env.survey;
        survey.loop_heads(found.code.clone()).all(|head| head == self.pc)
            && found.code.clone().all(|address| match self.op(address) {
                Op::Cup(_, entry) => survey
                    .routine_starting_at(entry)
                    .is_some_and(|callee| self.is_small(callee) && !self.routine(callee).makes_calls),
                Op::Csp(procedure) => super::standard::is_compiled(procedure),
                Op::Cupi(..) | Op::Csq(_) => false,
                _ => true,
            })
    }

    /// Loads the variables that a loop names most often.
    fn load_favourites(&mut self, usages: &BTreeMap<Home, Usage>) -> Option<()> {
        for is_real in [false, true] {
            let mut favourites: Vec<_> = usages.iter().filter(|(_, u)| u.count > 0 && u.is_real == is_real).collect();
            favourites.sort_by_key(|(_, usage)| std::cmp::Reverse(usage.count));
            for (&home, _) in favourites.into_iter().take(MOST_IN_REGISTERS) {
                self.contents(home, is_real)?;
            }
        }
        Some(())
    }

    /// Whether a variable's value should stay in a register across a call or a loop that has no use for it.
    /// If not, the variable is loaded again, and what was known of it is lost.
    pub(super) fn is_worth_keeping(&self, item: Item) -> bool {
        let Item::Int(int) = item else { return false };
        let mut carried = self.activation.heads.values().flat_map(|head| &head.carried);
        self.range(int).is_informative()
            || self.hints.given.is_empty() && carried.any(|(_, value)| int.value == Some(*value))
    }

    pub(super) fn forget_variables(&mut self, should: impl Fn(&Self, Home, Item) -> bool) {
        let mut known = std::mem::take(&mut self.state.known);
        known.retain(|&home, &mut item| matches!(home, Home::Operand(_)) || !should(self, home, item));
        self.state.known = known;
    }
}
