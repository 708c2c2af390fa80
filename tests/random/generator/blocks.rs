//! What is known of the block being written: its declarations, and what running it costs.

use super::Generator;
use super::places::Variable;
use super::routines::Routine;
use super::types::Type;

/// The program or a routine, while it is being written.
#[derive(Default)]
pub struct Block {
    /// The variable that the block works its results into.
    pub sum: String,
    /// The statements that leave this place, such as `break`.
    pub exits: Vec<String>,
    /// The label before its last statements.
    pub last_label: u32,
    /// How often this place is reached in one activation, at most.
    pub turns: u64,
    pub cost: u64,
    pub budget: u64,
    /// Whether it may change nothing but its own variables.
    pub is_pure: bool,
    pub routine: Option<Routine>,
    pub labels: Vec<String>,
    pub declarations: String,
}

impl Generator {
    pub(super) fn enter(&mut self, routine: Option<Routine>, budget: u64, is_pure: bool) {
        self.blocks.push(Block { routine, budget, is_pure, turns: 1, ..Block::default() });
        (self.block().sum, self.block().last_label) = (self.temporary("sum", "int"), self.label());
    }

    pub(super) fn block(&mut self) -> &mut Block {
        self.blocks.last_mut().expect("the program is a block")
    }

    pub(super) fn is_pure(&self) -> bool {
        self.blocks.last().is_some_and(|block| block.is_pure)
    }

    pub(super) fn can_afford(&self, cost: u64) -> bool {
        self.blocks.last().is_some_and(|block| block.cost + block.turns * cost <= block.budget)
    }

    /// Counts the cost of this place, if the budget allows it. A single statement is always allowed.
    pub(super) fn spend(&mut self, cost: u64) -> bool {
        let is_allowed = cost == 1 || self.can_afford(cost);
        self.block().cost += if is_allowed { self.block().turns * cost } else { 0 };
        is_allowed
    }

    /// Declares a variable that only the caller knows of.
    pub(super) fn temporary(&mut self, prefix: &str, type_name: &str) -> String {
        let name = self.fresh(prefix);
        self.block().declarations += &format!("{name}: {type_name};\n");
        name
    }

    pub(super) fn label(&mut self) -> u32 {
        let label = self.fresh("");
        self.block().labels.push(label);
        self.names
    }

    /// A variable in the frame of this block.
    pub(super) fn own(&self, text: &str, ty: &Type) -> Variable {
        Variable { text: text.to_owned(), ty: ty.clone(), is_assignable: true, owner: Some(self.blocks.len() - 1) }
    }
}
