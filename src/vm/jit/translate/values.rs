//! What the translator knows in place of the values that the program will compute.

use std::collections::BTreeMap;

use cranelift_codegen::entity::SecondaryMap;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use rustc_hash::FxHashMap;

use super::Translator;
use crate::vm::decode::Relation;
use crate::vm::jit::range::Range;
use crate::vm::jit::survey::Cell;

/// A value computed at run time, if there is one, plus a constant. The sum wraps, and is only computed when
/// it is needed: most constants end up in the address of a load or a store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Int {
    pub value: Option<Value>,
    pub offset: i64,
}

impl Int {
    pub const fn constant(offset: i64) -> Int {
        Int { value: None, offset }
    }

    pub fn as_constant(self) -> Option<i64> {
        self.value.is_none().then_some(self.offset)
    }

    pub fn plus(self, offset: i64) -> Int {
        Int { offset: self.offset.wrapping_add(offset), ..self }
    }
}

impl From<Value> for Int {
    fn from(value: Value) -> Int {
        Int { value: Some(value), offset: 0 }
    }
}

/// The contents of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Int(Int),
    Real(Value),
}

impl From<Int> for Item {
    fn from(int: Int) -> Item {
        Item::Int(int)
    }
}

/// A cell whose contents may be in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Home {
    /// A sheltered variable or a static link. The store holds the same.
    Variable(Cell),
    /// By position above the base of the operands; the frames of inlined routines lie there too. While its
    /// contents are known, the cell in the store is out of date.
    Operand(i64),
}

/// What holds on one path through the code.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub known: BTreeMap<Home, Item>,
    /// The address of the first operand.
    pub base: Int,
    pub depth: i64,
    /// EP, counted from the base. Nothing before `sep`.
    pub ep: Option<i64>,
    /// The bounds that comparisons and checks have shown, the newest last.
    pub facts: Vec<(Value, Range)>,
    /// The results of arithmetic on reals that may still turn out to be errors.
    pub unchecked: Vec<Value>,
    /// Where the interpreter would take over. Nothing just after an effect.
    pub checkpoint: Option<usize>,
    /// The instructions that are done but not counted.
    pub steps: u64,
}

impl State {
    pub fn operands(&self) -> impl Iterator<Item = (i64, Item)> {
        self.known.range(Home::Operand(0)..).filter_map(|(home, item)| match home {
            Home::Operand(position) => Some((*position, *item)),
            Home::Variable(_) => None,
        })
    }

    pub fn fact(&self, value: Value) -> Option<Range> {
        self.facts.iter().find(|(known, _)| *known == value).map(|(_, range)| *range)
    }
}

/// What follows from the way a value was computed.
#[derive(Default)]
pub struct Knowledge {
    pub ranges: SecondaryMap<Value, Range>,
    /// For a Boolean, the comparison that it is the result of.
    pub comparisons: FxHashMap<Value, (Relation, Int, Int)>,
    /// For an address made by indexing, the address that it started from and how far from that it can be.
    pub origins: FxHashMap<Value, (Value, Range)>,
}

impl Translator<'_> {
    pub(super) fn push(&mut self, item: impl Into<Item>) {
        self.state.known.insert(Home::Operand(self.state.depth), item.into());
        self.state.depth += 1;
    }

    pub(super) fn push_items(&mut self, items: &[Item]) {
        items.iter().for_each(|item| self.push(*item));
    }

    pub(super) fn discard(&mut self, count: i64) {
        self.state.depth -= count;
        self.state.known.split_off(&Home::Operand(self.state.depth));
    }

    /// Pops the top. If it is in the store, `is_real` says into which kind of register to load it.
    pub(super) fn pop(&mut self, is_real: bool) -> Item {
        self.state.depth -= 1;
        let known = self.state.known.remove(&Home::Operand(self.state.depth));
        known.unwrap_or_else(|| self.fetch(self.state.base.plus(self.state.depth), is_real))
    }

    /// Pops cells, and gives them in the order in which they were pushed.
    pub(super) fn pop_items(&mut self, count: i64) -> Vec<Item> {
        let mut items: Vec<Item> = (0..count).map(|_| self.pop(false)).collect();
        items.reverse();
        items
    }

    pub(super) fn pop_int(&mut self) -> Int {
        let item = self.pop(false);
        self.int(item)
    }

    /// The operand that lies so many cells below the top.
    pub(super) fn peek(&mut self, below: i64) -> Int {
        let items = self.pop_items(below + 1);
        self.push_items(&items);
        self.int(items[0])
    }

    /// The bits of a cell as an integer.
    pub(super) fn int(&mut self, item: Item) -> Int {
        match item {
            Item::Int(int) => int,
            Item::Real(real) => self.builder.ins().bitcast(I64, MemFlagsData::new(), real).into(),
        }
    }

    /// The bits of a cell as a real.
    pub(super) fn real(&mut self, item: Item) -> Value {
        match item {
            Item::Real(real) => real,
            Item::Int(Int { value: None, offset }) => self.builder.ins().f64const(f64::from_bits(offset as u64)),
            Item::Int(int) => {
                let bits = self.value(int);
                self.builder.ins().bitcast(F64, MemFlagsData::new(), bits)
            }
        }
    }

    /// Computes an integer.
    pub(super) fn value(&mut self, int: Int) -> Value {
        match int {
            Int { value: None, offset } => self.builder.ins().iconst(I64, offset),
            Int { value: Some(value), offset: 0 } => value,
            Int { value: Some(value), offset } => self.builder.ins().iadd_imm_s(value, offset),
        }
    }

    /// Computes an item in the kind of register that suits it.
    pub(super) fn register(&mut self, item: Item) -> Value {
        match item {
            Item::Int(int) => self.value(int),
            Item::Real(real) => real,
        }
    }

    /// Notes the bounds of a value that has just been made.
    pub(super) fn bounded(&mut self, value: Value, range: Range) -> Int {
        self.knowledge.ranges[value] = range;
        if range.low == range.high { Int::constant(range.low) } else { value.into() }
    }

    pub(super) fn range(&self, int: Int) -> Range {
        self.range_on(&self.state, int)
    }

    pub(super) fn range_on(&self, path: &State, int: Int) -> Range {
        let of_value = |value| path.fact(value).unwrap_or(self.knowledge.ranges[value]);
        int.value.map_or(Range::only(0), of_value).plus(Range::only(int.offset)).wrapped()
    }

    /// Notes that on this path an integer lies in a range.
    pub(super) fn learn(&mut self, int: Int, range: Range) {
        /// Old facts are forgotten, so that a long piece of code takes linear time.
        const MOST_FACTS: usize = 40;
        let Some(value) = int.value else { return };
        let Some(range) = range.intersection(self.range(int)) else { return };
        let Some(range) = range.minus(Range::only(int.offset)).fitting() else { return };
        let before = self.range(value.into());
        let Some(range) = range.intersection(before).filter(|range| *range != before) else { return };
        let facts = &mut self.state.facts;
        facts.retain(|(known, _)| *known != value);
        if facts.len() == MOST_FACTS {
            facts.remove(0);
        }
        facts.push((value, range));
    }
}
