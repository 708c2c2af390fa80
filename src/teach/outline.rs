//! The derivation together with the listing: a tree of steps whose leaves are the instructions and labels.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::codegen::derivation::{Derivation, Step};
use crate::pcode::{Instruction, Label, Program};
use crate::source::Diagnostic;

/// A tree, flattened: each step is followed by its parts, which lie one deeper.
pub struct Outline<'a> {
    pub program: &'a Program,
    pub derivation: &'a Derivation,
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub depth: usize,
    pub item: Item,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// An index into [`Derivation::steps`].
    Step(usize),
    Label(Label),
    /// An address in the code.
    Instruction(usize),
}

impl<'a> Outline<'a> {
    pub fn new(program: &'a Program, derivation: &'a Derivation) -> Outline<'a> {
        let rows = steps_and_instructions(&derivation.steps);
        Outline { program, derivation, rows: with_labels(program, &derivation.steps, &rows) }
    }

    /// Keeps only the statements that start on a line of the program's own file.
    pub fn of_line(mut self, line: usize) -> Result<Outline<'a>, Box<Diagnostic>> {
        let mut rows = Vec::new();
        let mut position = 0;
        while let Some(&Row { depth, item }) = self.rows.get(position) {
            if self.statement_line(item) == Some(line) {
                let subtree = &self.rows[self.subtree(position)];
                rows.extend(subtree.iter().map(|row| Row { depth: row.depth - depth, ..*row }));
                position += subtree.len();
            } else {
                position += 1;
            }
        }
        if rows.is_empty() {
            let error = Diagnostic::error("no-statement", format!("no statement starts on line {line}"));
            let lines = self.rows.iter().filter_map(|row| self.statement_line(row.item));
            return Err(Box::new(match lines.min_by_key(|other| other.abs_diff(line)) {
                Some(nearest) => error.help(format!("the nearest is `--line {nearest}`")),
                None => error.help("leave out `--line` to take the whole program"),
            }));
        }
        self.rows = rows;
        Ok(self)
    }

    fn statement_line(&self, item: Item) -> Option<usize> {
        let Item::Step(index) = item else { return None };
        let step = &self.derivation.steps[index];
        let sources = &self.program.debug.sources;
        (step.is_statement && sources.index_of(step.span) == Some(0)).then(|| sources.line(step.span))?
    }

    /// The positions of a row and of all its parts.
    fn subtree(&self, position: usize) -> Range<usize> {
        let parts = self.rows[position + 1..].iter().take_while(|row| row.depth > self.rows[position].depth);
        position..position + 1 + parts.count()
    }

    /// The addresses of the instructions among the leaves.
    pub fn instructions(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().filter_map(|row| if let Item::Instruction(address) = row.item { Some(address) } else { None })
    }

    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.rows.iter().filter_map(|row| if let Item::Label(label) = row.item { Some(label) } else { None })
    }

    /// The steps that yield an instruction, from the outermost to the one whose equation names it.
    pub fn steps_of(&self, address: usize) -> Vec<&'a Step> {
        let steps = self.rows.iter().filter_map(|row| match row.item {
            Item::Step(index) => Some(&self.derivation.steps[index]),
            Item::Label(_) | Item::Instruction(_) => None,
        });
        steps.filter(|step| step.code.contains(&address)).collect()
    }

    pub fn label_name(&self, label: Label) -> &'a str {
        &self.program.labels[label.0 as usize].name
    }

    pub fn instruction_text(&self, address: usize) -> String {
        self.program.text(&self.program.code[address])
    }
}

/// Puts each instruction under the innermost step that yields it.
fn steps_and_instructions(steps: &[Step]) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut open: Vec<&Step> = Vec::new();
    let mut next = 0;
    let mut list_up_to = |end: usize, depth: usize, rows: &mut Vec<Row>| {
        rows.extend((next..end).map(|address| Row { depth, item: Item::Instruction(address) }));
        next = next.max(end);
    };
    for index in 0..=steps.len() {
        let step = steps.get(index);
        while let Some(done) = open.pop_if(|outer| step.is_none_or(|step| outer.depth >= step.depth)) {
            list_up_to(done.code.end, open.len() + 1, &mut rows);
        }
        if let Some(step) = step {
            list_up_to(step.code.start, open.len(), &mut rows);
            rows.push(Row { depth: open.len(), item: Item::Step(index) });
            open.push(step);
        }
    }
    rows
}

/// Adds the labels. Several steps may meet at a label's address; it goes to the one whose equation names it.
fn with_labels(program: &Program, steps: &[Step], rows: &[Row]) -> Vec<Row> {
    let owners = label_owners(program, steps, rows);
    let mut waiting: BTreeMap<usize, Vec<Label>> = BTreeMap::new();
    for (index, label) in program.labels.iter().enumerate() {
        waiting.entry(label.address).or_default().push(Label(index as u32));
    }
    let mut labelled = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut address = 0;
    for row in rows.iter().map(Some).chain([None]) {
        let labels = waiting.entry(address).or_default();
        let mut place = |depth: usize, is_due: &dyn Fn(Label) -> bool| {
            let due = labels.extract_if(.., |label| is_due(*label));
            labelled.extend(due.map(|label| Row { depth, item: Item::Label(label) }));
        };
        let depth = row.map_or(1, |row| row.depth);
        while let Some(&step) = open.last() {
            place(open.len(), &|label| owners[label.0 as usize] == Some(step));
            if open.len() <= depth {
                break;
            }
            open.pop();
        }
        match row.map(|row| row.item) {
            Some(Item::Step(index)) => open.push(index),
            _ => {
                place(depth, &|_| true);
                address += 1;
            }
        }
        labelled.extend(row);
    }
    labelled
}

/// For each label that is jumped to, the innermost step that holds both the label and the jumps.
fn label_owners(program: &Program, steps: &[Step], rows: &[Row]) -> Vec<Option<usize>> {
    let mut owners: Vec<Option<usize>> = vec![None; program.labels.len()];
    let mut open: Vec<usize> = Vec::new();
    for row in rows {
        open.truncate(row.depth);
        match row.item {
            Item::Step(index) => open.push(index),
            Item::Instruction(address) => {
                let (Instruction::Ujp(label) | Instruction::Fjp(label) | Instruction::Ixj(label)) =
                    program.code[address]
                else {
                    continue;
                };
                let owner = &mut owners[label.0 as usize];
                let holds = |&step: &usize| {
                    let code = &steps[step].code;
                    // A step that is still open and began no later than the owner so far encloses that owner.
                    (code.start..=code.end).contains(&program.address(label)) && owner.is_none_or(|other| step <= other)
                };
                *owner = open.iter().rev().copied().find(holds);
            }
            Item::Label(_) => {}
        }
    }
    owners
}
