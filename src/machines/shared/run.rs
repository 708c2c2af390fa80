//! Runs any of the machines, at full speed or one step at a time, and reports how the run ended.

use super::{Console, Fault, Listing, Outcome, State, Stop, Value};
use crate::pcode::DebugTable;
use crate::source::Diagnostic;
use crate::vm::observe::{Cell, CodeLine, Flow, Layout, Machine, Registers};
use crate::vm::{Ending, Host};

/// What sets one machine apart from the others.
pub trait Processor {
    type Value: Value;

    /// How far a saved return address lies past the call that saved it.
    const RETURN_DISTANCE: i64 = 1;

    fn layout(&self) -> Layout;

    fn state(&self) -> &State<Self::Value>;

    fn state_mut(&mut self) -> &mut State<Self::Value>;

    /// Fills the store, and prints what the real machine prints before its first instruction.
    fn begin(&mut self, _console: &mut Console) -> Outcome {
        Ok(())
    }

    /// Carries out the instruction at PC, after `steps` others. One that fails may have moved PC and SP,
    /// but no other register.
    fn execute(&mut self, console: &mut Console, steps: u64) -> Outcome;

    /// Prints what the real machine prints on its standard output when the instruction at PC fails.
    fn complain(&self, _fault: &Fault, _console: &mut Console) -> Outcome {
        Ok(())
    }

    fn heap(&self) -> Vec<(i64, i64)> {
        Vec::new()
    }
}

/// A machine that can also run unwatched.
pub trait Runnable: Machine {
    fn run(&mut self) -> Ending;
}

pub struct Run<'a, P> {
    processor: P,
    layout: Layout,
    listing: &'a Listing,
    console: Console<'a>,
    steps: u64,
    max_steps: u64,
    written: Vec<(i64, Cell)>,
    ending: Option<Ending>,
}

impl<'a, P: Processor> Run<'a, P> {
    pub fn new(processor: P, listing: &'a Listing, host: Host<'a>, is_quiet: bool) -> Run<'a, P> {
        let mut run = Run {
            layout: processor.layout(),
            processor,
            listing,
            console: Console::new(host.input, host.output, is_quiet),
            steps: 0,
            max_steps: host.limits.max_steps.unwrap_or(u64::MAX),
            written: Vec::new(),
            ending: None,
        };
        if let Err(stop) = run.processor.begin(&mut run.console) {
            run.end(stop);
        }
        run
    }

    /// The hot loop. It leaves PC at the instruction that stops it, and SP as that one found it.
    fn advance(&mut self, count: u64) -> Outcome {
        if self.steps == self.max_steps {
            return Err(Fault::StepLimit(self.max_steps).into());
        }
        let last = self.steps.saturating_add(count).min(self.max_steps);
        for steps in self.steps..last {
            let State { pc, sp, .. } = *self.processor.state();
            if let Err(stop) = self.processor.execute(&mut self.console, steps) {
                let state = self.processor.state_mut();
                state.pc = pc;
                state.sp = sp;
                return Err(stop);
            }
        }
        self.steps = last;
        Ok(())
    }

    fn end(&mut self, stop: Stop) {
        if let Stop::Fault(fault) = &stop {
            // If this cannot be written either, the first fault is still the one to report.
            let _ = self.processor.complain(fault, &mut self.console);
        }
        self.ending = Some(match (stop, self.console.flush()) {
            (Stop::Fault(fault), _) | (_, Err(Stop::Fault(fault))) => Ending::Failed(Box::new(self.report(&fault))),
            _ => Ending::Finished(0),
        });
    }

    fn report(&self, fault: &Fault) -> Diagnostic {
        let line = self.listing.line_at(self.processor.state().pc).unwrap_or(0);
        let mut report = fault.explain(&self.listing.lines[line].text, self.listing.debug.spans[line]);
        report.notes.push(self.registers_note());
        report.notes.extend(self.stack_note());
        report.notes.extend(self.calls_note());
        report
    }

    fn registers_note(&self) -> String {
        let Registers { pc, sp, mp, ep, np } = self.registers();
        let named = self.layout.register_names.iter().zip([pc, sp, mp, ep, np]);
        named.filter_map(|(name, value)| Some(format!("{} = {value}", (*name)?))).collect::<Vec<_>>().join(", ")
    }

    fn stack_note(&self) -> Option<String> {
        let state = self.processor.state();
        let top = (self.layout.stack_base..=state.sp).rev().take(3);
        let cells: String =
            top.map(|address| format!("\n  {address}: {}", state.store.get(address).describe())).collect();
        (!cells.is_empty()).then(|| format!("the stack, from the top:{cells}"))
    }

    /// The chain of calls, with a call that repeats shown once and a long chain cut short.
    fn calls_note(&self) -> Option<String> {
        const MOST_SHOWN: usize = 10;
        let mut calls = self.calls().peekable();
        let mut note = calls.peek().map(|_| "the calls that led here, the latest first:".to_owned())?;
        for _ in 0..MOST_SHOWN {
            let Some(line) = calls.next() else { break };
            let place = self.listing.debug.sources.locate(self.listing.debug.spans[line])?;
            note += &format!("\n  `{}` at {place}", self.listing.lines[line].text);
            let times = 1 + std::iter::from_fn(|| calls.next_if_eq(&line)).count();
            if times > 1 {
                note += &format!(", {times} times");
            }
        }
        Some(match calls.count() {
            0 => note,
            more => format!("{note}\n  and {more} more"),
        })
    }

    /// The line of each call in progress, as far as the dynamic links can be trusted.
    fn calls(&self) -> impl Iterator<Item = usize> {
        let link = |frame: i64, offset: i64| match self.cell(frame.wrapping_add(offset)) {
            Cell::Integer(link) | Cell::Address(link) | Cell::Code(link) => Some(link),
            _ => None,
        };
        let frames = std::iter::successors(Some(self.processor.state().mp), move |&frame| {
            link(frame, self.layout.dynamic_link).filter(|&caller| caller < frame)
        });
        frames.map_while(move |frame| {
            let call = link(frame, self.layout.return_address)?.wrapping_sub(P::RETURN_DISTANCE);
            self.listing.line_at(call).filter(|&line| self.listing.lines[line].flow == Flow::Call)
        })
    }
}

impl<P: Processor> Runnable for Run<'_, P> {
    fn run(&mut self) -> Ending {
        loop {
            if let Some(ending) = &self.ending {
                return ending.clone();
            }
            if let Err(stop) = self.advance(u64::MAX) {
                self.end(stop);
            }
        }
    }
}

impl<P: Processor> Machine for Run<'_, P> {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn code(&self) -> &[CodeLine] {
        &self.listing.lines
    }

    fn debug(&self) -> &DebugTable {
        &self.listing.debug
    }

    fn step(&mut self) -> Option<Ending> {
        self.written.clear();
        if self.ending.is_none() {
            self.processor.state_mut().store.begin_journal();
            let outcome = self.advance(1);
            let store = &mut self.processor.state_mut().store;
            let journal = store.end_journal();
            if outcome.is_ok() {
                self.written.extend(journal.into_iter().map(|(address, before)| (address, before.cell())));
            } else {
                journal.into_iter().rev().for_each(|(address, before)| drop(store.set(address, before)));
            }
            if let Err(stop) = outcome {
                self.end(stop);
            }
        }
        self.ending.clone()
    }

    fn registers(&self) -> Registers {
        self.processor.state().registers()
    }

    fn cell(&self, address: i64) -> Cell {
        self.processor.state().store.get(address).cell()
    }

    fn written(&self) -> &[(i64, Cell)] {
        &self.written
    }

    fn heap(&self) -> Vec<(i64, i64)> {
        self.processor.heap()
    }
}
