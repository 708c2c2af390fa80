//! Our machine as the teaching tools see it: the real interpreter, one watched step at a time.

use super::heap::Kind;
use super::host::{Ending, Host};
use super::machine::PMachine;
use super::observe::{Cell, CodeLine, Flow, Layout, Machine, Registers};
use super::watcher::Watcher;
use crate::pcode::{DebugTable, Instruction, Program};
use crate::source::{CodePage, Diagnostic};

pub struct Observed<'a> {
    watcher: Watcher<'a>,
    lines: Vec<CodeLine>,
    heap_version: i64,
    ending: Option<Ending>,
}

static LAYOUT: Layout = Layout::of_book("wilhelm");

impl<'a> Observed<'a> {
    /// It fails only if the program does not fit the memory allowed.
    pub fn new(program: &'a Program, host: Host<'a>) -> Result<Observed<'a>, Box<Diagnostic>> {
        let mut machine = PMachine::load(program, host, true)?;
        if let Some(shadow) = &mut machine.store.shadow {
            shadow.journal = Some(Vec::new());
        }
        Ok(Observed { watcher: Watcher::new(machine), lines: code_lines(program), heap_version: 0, ending: None })
    }

    fn clear_journal(&mut self) {
        if let Some(journal) = self.watcher.machine.store.shadow.as_mut().and_then(|shadow| shadow.journal.as_mut()) {
            journal.clear();
        }
    }
}

impl Machine for Observed<'_> {
    fn layout(&self) -> &Layout {
        &LAYOUT
    }

    fn code(&self) -> &[CodeLine] {
        &self.lines
    }

    fn debug(&self) -> &DebugTable {
        &self.watcher.machine.program.debug
    }

    fn code_page(&self) -> Option<CodePage> {
        self.watcher.machine.program.code_page
    }

    fn step(&mut self) -> Option<Ending> {
        self.clear_journal();
        if self.ending.is_none() {
            let machine = &self.watcher.machine;
            let is_new_or_dispose =
                matches!(machine.program.code.get(machine.pc), Some(Instruction::New | Instruction::Dsp));
            // Making a vector spends some of the allowance, and collecting renews it.
            let allowance = machine.heap.allowance;
            if let Err(stop) = self.watcher.step() {
                self.clear_journal();
                self.ending = Some(self.watcher.machine.end(stop));
            }
            self.heap_version += i64::from(is_new_or_dispose || allowance != self.watcher.machine.heap.allowance);
        }
        self.ending.clone()
    }

    fn registers(&self) -> Registers {
        let PMachine { pc, sp, mp, ep, ref heap, .. } = self.watcher.machine;
        Registers { pc: pc as i64, sp, mp, ep, np: heap.np }
    }

    fn cell(&self, address: i64) -> Cell {
        self.watcher.machine.store.cell(address)
    }

    fn written(&self) -> &[(i64, Cell)] {
        self.watcher.machine.store.shadow.as_ref().and_then(|shadow| shadow.journal.as_deref()).unwrap_or_default()
    }

    /// A vector is given from its length on, which is where variables point.
    fn heap(&self) -> Vec<(i64, i64)> {
        let heap = &self.watcher.machine.heap;
        let in_use = heap.blocks().filter_map(|(address, size)| match heap.kind(address) {
            Kind::Variable => Some((address, size)),
            Kind::Vector | Kind::SharedVector => Some((address + 1, size - 1)),
            Kind::None | Kind::Free | Kind::Disposed => None,
        });
        in_use.collect()
    }

    fn heap_version(&self) -> i64 {
        self.heap_version
    }
}

fn code_lines(program: &Program) -> Vec<CodeLine> {
    let line = |(address, instruction): (usize, &Instruction)| CodeLine {
        address: address as i64,
        labels: Vec::new(),
        text: program.text(instruction).to_string(),
        meaning: instruction.description().meaning,
        flow: match instruction {
            Instruction::Mst(_) | Instruction::Mstf(..) => Flow::Mark,
            Instruction::Cup(..) | Instruction::Cupi(..) => Flow::Call,
            Instruction::Retp | Instruction::Retf => Flow::Return,
            _ => Flow::Plain,
        },
    };
    let mut lines: Vec<CodeLine> = program.code.iter().enumerate().map(line).collect();
    for label in &program.labels {
        if let Some(line) = lines.get_mut(label.address) {
            line.labels.push(label.name.clone());
        }
    }
    lines
}
