//! Loops of every kind. Each has a counter of its own, which its body can only read.

use super::places::{Access, Variable};
use super::types::{Kind, Type, integer};
use super::{Depth, Generator};

impl Generator {
    pub(super) fn some_loop(&mut self, depth: Depth) -> Option<String> {
        let most = self.pick(&[2, 5, 12, 60]);
        let turns = self.between(1, most);
        match self.between(0, 5) {
            _ if !self.can_afford(turns as u64 * 10) => None,
            0 | 1 => self.array_loop(depth),
            2 => {
                let ty = self.some_type(|ty| ty.count() <= 12)?;
                let (head, counter) = self.loop_over(&ty);
                Some(format!("{head} begin\n{}end;\n", self.body(reading(&counter, ty.clone()), ty.count(), depth)))
            }
            _ => Some(self.counted_loop(turns, depth)),
        }
    }

    /// A loop that turns at most so often.
    pub(super) fn counted_loop(&mut self, turns: i64, depth: Depth) -> String {
        let (i, first) = (self.temporary("i", "int"), self.pick(&[0, 1, 1, -2]));
        let (before, last) = (first - 1, first + turns - 1);
        let counter = reading(&i, integer("counter", first, last));
        let kind = self.between(0, 6);
        if kind == 6 {
            let (label, exits) = (self.label(), std::mem::take(&mut self.block().exits));
            let body = self.repeated(counter, turns as u64, depth);
            self.block().exits = exits;
            return format!("{i} := {before};\n{label}: {i} := {i} + 1;\n{body}if {i} < {last} then goto {label};\n");
        }
        let limit = if turns < 100 && self.one_in(2) { self.number_within(before, last, 2) } else { last.to_string() };
        let body = self.body(counter, turns as u64, depth);
        match kind {
            0..=2 => format!("for {i} := {first} to {limit} do begin\n{body}end;\n"),
            3 => format!("for {i} := {limit} downto {first} do begin\n{body}end;\n"),
            4 => format!("{i} := {before};\nwhile {i} < {last} do begin\n{i} := {i} + 1;\n{body}end;\n"),
            _ => format!("{i} := {before};\nrepeat\n{i} := {i} + 1;\n{body}until {i} >= {last};\n"),
        }
    }

    /// A loop over the elements of an array that cannot change its length meanwhile.
    fn array_loop(&mut self, depth: Depth) -> Option<String> {
        let array = self.place(&|ty| matches!(ty.kind, Kind::Array { .. } | Kind::Open { .. }), Access::Refer, 0)?;
        if !self.can_afford(array.ty.size() * 10) {
            return None;
        }
        let (heads, text, ty) = self.loop_over_elements(&array.text, &array.ty)?;
        let turns = array.ty.size() / ty.size();
        Some(format!("{heads} begin\n{}end;\n", self.body(Variable { text, ty, ..array }, turns, depth)))
    }

    fn body(&mut self, variable: Variable, turns: u64, depth: Depth) -> String {
        let outer = self.block().exits.clone();
        if self.has_extensions() {
            self.block().exits.extend(["break", "continue"].map(str::to_owned));
        }
        let text = self.repeated(variable, turns, depth);
        self.block().exits = outer;
        text
    }

    fn repeated(&mut self, variable: Variable, turns: u64, depth: Depth) -> String {
        self.block().turns *= turns;
        let tick = if self.is_reckless && !self.is_pure() { "ticks := ticks + 1;\n" } else { "" };
        let text = tick.to_owned() + &self.statements_with(vec![variable], depth);
        self.block().turns /= turns;
        text
    }
}

pub fn reading(name: &str, ty: Type) -> Variable {
    Variable { text: name.to_owned(), ty, is_assignable: false, owner: None }
}
