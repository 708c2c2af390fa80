//! The second engine: it compiles P-code to machine code with Cranelift.
//!
//! The interpreter stays in charge. It hands over at the start of a routine or of a loop that has been
//! compiled, and it gets control back when that ends. Three ideas keep the two engines in agreement:
//!
//! - **The store is always up to date.** Compiled code lays out frames as the interpreter does, and writes
//!   each assignment through. Only the operand stack lives in registers alone.
//! - **Compiled code reports no error.** If a check fails, or anything unusual comes up, it *leaves*: it goes
//!   back to just after its last effect, and each native frame writes its operands to the store. The
//!   interpreter does the rest again, and finds the error with its value, line and chain of calls.
//! - **Leaving is always allowed.** So a check may be stricter than the instruction's, and the same way out
//!   serves for `goto` out of a procedure, a full native stack, the last steps before `--max-steps`, and a
//!   call of a routine that is not compiled.
//!
//! `survey` verifies the program, `translate` turns one routine or loop into Cranelift's form, and `native`
//! runs the result.

mod native;
mod range;
mod survey;
mod translate;

use std::cell::Cell;
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::fault::{Outcome, Stop};
use super::fused::Interpreter;
use super::host::Engine;
use super::machine::PMachine;
use super::statistics::Compilation;
use crate::pcode::{FRAME_HEADER, frame};
use native::{Backend, Code, Run, Shared};
use survey::{MAIN, Survey};
use translate::{Environment, Region};

/// The interpreter pauses after so many calls and backward jumps, and the place it has reached gets warmer.
/// It is a prime, so that the pauses do not keep time with a loop.
const SAMPLING_INTERVAL: u32 = 101;

/// A place is compiled once it has been sampled so often, and once more for each three instructions of its code.
/// Interpreting it has by then taken about as long as compiling it will.
const WARM: usize = 24;

/// Runs a program to its end.
pub fn run(machine: &mut PMachine, interpreter: &mut Interpreter, work: &mut Compilation) -> Stop {
    let is_eager = machine.host.engine == Engine::Jit;
    let mut tiers = Tiers { is_eager, heat: FxHashMap::default(), compiler: None, work };
    let Err(stop) = tiers.run(machine, interpreter);
    stop
}

/// Decides which engine runs what.
struct Tiers<'w> {
    /// Whether everything is compiled without waiting for it to get hot.
    is_eager: bool,
    heat: FxHashMap<usize, Heat>,
    /// Made when the first place gets hot. The inner option is empty if this program cannot be compiled.
    compiler: Option<Option<Compiler>>,
    work: &'w mut Compilation,
}

#[derive(Default)]
struct Heat {
    samples: usize,
    /// The number of samples at which the place will be compiled. It is worked out when the place gets warm.
    hot: usize,
}

impl Tiers<'_> {
    fn run(&mut self, machine: &mut PMachine, interpreter: &mut Interpreter) -> Outcome<std::convert::Infallible> {
        // The main program's `ssp` is left to the interpreter, which knows that the store is still empty.
        machine.step()?;
        if self.is_eager {
            self.compile(machine, interpreter, |compiler| compiler.compile_everything(machine));
        }
        loop {
            let has_run = match &self.compiler {
                Some(Some(compiler)) => compiler.enter(machine)?,
                _ => false,
            };
            // Whatever compiled code hands back is either the code around it or a routine that it lacks.
            // Sampling that at once lets the compiled part grow.
            let interval = match self.compiler {
                Some(None) => u32::MAX,
                _ if has_run || self.is_eager => 1,
                _ => SAMPLING_INTERVAL,
            };
            interpreter.run(machine, interval)?;
            self.sample(machine, interpreter);
        }
    }

    /// Notes that the interpreter was found at PC, and compiles the code there if that makes it hot.
    fn sample(&mut self, machine: &PMachine, interpreter: &mut Interpreter) {
        let Heat { samples, hot } = self.heat.entry(machine.pc).or_default();
        *samples = samples.saturating_add(1);
        if *samples == *hot || self.is_eager && *samples == 1 {
            self.compile(machine, interpreter, |compiler| compiler.compile_at(machine.pc, machine));
        } else if *samples == WARM {
            let mut length = 0;
            self.compile(machine, interpreter, |compiler| length = compiler.length_at(machine.pc));
            self.heat.insert(machine.pc, Heat { samples: WARM, hot: WARM + 1 + length / 3 });
        }
    }

    /// Gives the compiler a job, and tells the interpreter what has come of it.
    fn compile(&mut self, machine: &PMachine, interpreter: &mut Interpreter, job: impl FnOnce(&mut Compiler)) {
        let start = Instant::now();
        if let Some(compiler) = self.compiler.get_or_insert_with(|| Compiler::new(machine)) {
            job(compiler);
            compiler.fresh.drain(..).for_each(|address| interpreter.pause_at(address));
            (self.work.pieces, self.work.refused) = (compiler.compiled.len(), compiler.refused);
        } else {
            self.work.is_impossible = true;
        }
        self.work.time += start.elapsed();
    }
}

/// The compiled pieces of one program, and what is needed to make more.
struct Compiler {
    backend: Backend,
    survey: Survey,
    shared: Box<Shared>,
    /// For each address, the code of the routine that starts there or 0, and then its signature.
    entries: Box<[[Cell<i64>; 2]]>,
    sites: Vec<Site>,
    compiled: FxHashMap<usize, (Region, Code)>,
    /// The starts of the pieces that the interpreter has not been told of.
    fresh: Vec<usize>,
    refused: usize,
    /// The most cells that any routine uses above the base of its operands.
    margin: i64,
}

impl Compiler {
    fn new(machine: &PMachine) -> Option<Compiler> {
        let survey = Survey::of(machine.program, &machine.code)?;
        Some(Compiler {
            margin: survey.routines.iter().map(translate::reach).max()? + 1,
            survey,
            backend: Backend::new()?,
            shared: Box::default(),
            entries: vec![Default::default(); machine.code.len()].into(),
            sites: Vec::new(),
            compiled: FxHashMap::default(),
            fresh: Vec::new(),
            refused: 0,
        })
    }

    fn compile_everything(&mut self, machine: &PMachine) {
        for routine in 0..self.survey.routines.len() {
            self.compile(Region::of_routine(&self.survey, routine), machine);
        }
    }

    /// The routine or the loop that starts at an address.
    fn region_at(&self, address: usize) -> Option<Region> {
        if let Some(routine) = self.survey.routine_starting_at(address).filter(|&routine| routine != MAIN) {
            return Some(Region::of_routine(&self.survey, routine));
        }
        let found = self.survey.loop_starting_at(address).filter(|found| found.depth == 0)?;
        Some(Region { routine: found.routine, code: found.code, is_called: false })
    }

    fn length_at(&self, address: usize) -> usize {
        self.region_at(address).map_or(0, |region| region.length(&self.survey))
    }

    fn compile_at(&mut self, address: usize, machine: &PMachine) {
        if let Some(region) = self.region_at(address) {
            self.compile(region, machine);
        }
    }

    fn compile(&mut self, region: Region, machine: &PMachine) {
        let start = *region.code.start();
        if self.compiled.contains_key(&start) {
            return;
        }
        let Some(code) = self.machine_code(&region, machine) else {
            self.refused += 1;
            return;
        };
        let routine = &self.survey.routines[region.routine];
        if region.is_called {
            self.entries[start][0].set(code.address());
            self.entries[start][1].set(translate::signature(routine.parameter_cells, routine.is_function));
        }
        self.compiled.insert(start, (region, code));
        self.fresh.push(start);
    }

    fn machine_code(&mut self, region: &Region, machine: &PMachine) -> Option<Code> {
        let (target, blank) = (self.backend.target()?, self.backend.begin()?);
        let environment =
            Environment { machine, survey: &self.survey, shared: &self.shared, entries: &self.entries, target };
        self.backend.finish(translate::translate(&environment, region, blank, &mut self.sites)?)
    }

    /// Runs the code that starts at PC, if there is some and the machine is as that code expects.
    fn enter(&self, machine: &mut PMachine) -> Outcome<bool> {
        let Some((region, code)) = self.compiled.get(&machine.pc) else { return Ok(false) };
        if !self.is_ready(region, machine) {
            return Ok(false);
        }
        let (shared, mp, ep) = (&*self.shared, machine.mp, machine.ep);
        shared.np.set(machine.heap.np);
        shared.steps.set(machine.steps as i64);
        shared.highest_ep.set(machine.highest_ep);
        shared.base.set(machine.sp + 1);

        let mut run = Run { machine, shared, margin: self.margin, stop: None };
        let has_returned = run.run(*code);
        let stop = run.stop;

        machine.steps = shared.steps.get() as u64;
        machine.highest_ep = shared.highest_ep.get();
        if has_returned {
            machine.mp = mp;
            machine.pc = machine.leave(mp - i64::from(!self.survey.routines[region.routine].is_function))?;
        } else {
            self.sites[shared.site.get() as usize].restore(machine, shared.mp.get(), shared.base.get());
        }
        if machine.ep == CALLERS_EP {
            machine.ep = if machine.mp == mp { ep } else { machine.store.get(machine.mp + frame::SAVED_EP)? };
        }
        stop.map_or(Ok(true), Err)
    }

    fn is_ready(&self, region: &Region, machine: &PMachine) -> bool {
        let routine = &self.survey.routines[region.routine];
        let cells = machine.sp + 1 - machine.mp;
        if region.is_called {
            return cells == FRAME_HEADER + routine.parameter_cells;
        }
        (region.routine != MAIN || machine.mp == 0)
            && (cells == routine.frame_size || routine.has_dynamic_part && cells > routine.frame_size)
            && routine.sep.is_some_and(|(address, k)| address >= machine.pc || machine.ep == machine.sp + k)
    }
}

/// Stands for EP before a routine's `sep`. The value is in its frame once all native frames have left.
const CALLERS_EP: i64 = i64::MIN;

/// The machine's registers at one place in compiled code. They count from the base of the operands.
#[derive(Clone, Copy, Debug)]
struct Site {
    pc: usize,
    sp: i64,
    /// The frame of an inlined routine, if the place lies in one.
    mp: Option<i64>,
    ep: Option<i64>,
    /// The steps taken and not yet counted.
    steps: u64,
}

impl Site {
    fn restore(&self, machine: &mut PMachine, mp: i64, base: i64) {
        machine.pc = self.pc;
        machine.steps += self.steps;
        machine.sp = base + self.sp;
        machine.mp = self.mp.map_or(mp, |frame| base + frame);
        machine.ep = self.ep.map_or(CALLERS_EP, |ep| base + ep);
    }
}
