//! The P-machine. It knows P-code and its debug table, and never Pascal's tree.
//!
//! | To see | Read |
//! |---|---|
//! | The registers and the store | `machine`, `store` |
//! | What each instruction does | `interpreter`, and for `csp` `standard` |
//! | `new`, `dispose` and strings | `heap`, `collector` |
//! | `--checks all` | `watcher`, `shadow`, `checker` |
//! | How a fault becomes a message | `fault`, `report` |
//! | The same machine, made fast | `fused`, `jit` |

mod checker;
mod collector;
mod constants;
mod decode;
mod fault;
mod files;
mod fused;
mod heap;
mod host;
mod interpreter;
#[cfg(feature = "jit")]
mod jit;
mod machine;
pub mod observe;
mod observed;
mod pages;
mod report;
mod shadow;
mod standard;
mod statistics;
mod store;
pub mod values;
mod watcher;

pub use decode::Relation;
pub use host::{Drawing, Ending, Engine, Host, Key, Keyboard, Limits, Screen, ScreenState};
pub use observed::Observed;
pub use standard::general_form;
pub use statistics::Statistics;

use crate::pcode::Program;
use crate::source::Checks;
use fault::Stop;
use fused::Interpreter;
use machine::PMachine;
use watcher::Watcher;

/// Runs a program to its end.
pub fn run<'a>(program: &'a Program, host: Host<'a>) -> Ending {
    run_and_measure(program, host, None)
}

/// The same. Asking for statistics makes compiled code count its steps, which slows it a little.
pub fn run_and_measure<'a>(program: &'a Program, host: Host<'a>, statistics: Option<&mut Statistics>) -> Ending {
    let is_checked = program.checks == Checks::All;
    let mut machine = match PMachine::load(program, host, is_checked) {
        Ok(machine) => machine,
        Err(refusal) => return Ending::Failed(refusal),
    };
    machine.counts_steps |= statistics.is_some();
    let mut unwanted = Statistics::default();
    let statistics = statistics.unwrap_or(&mut unwanted);
    if is_checked {
        let mut watcher = Watcher::new(machine);
        let ending = watcher.run();
        statistics.read(&watcher.machine);
        return ending;
    }
    let stop = machine.run_unwatched(statistics);
    statistics.read(&machine);
    machine.end(stop)
}

impl PMachine<'_> {
    #[cfg_attr(not(feature = "jit"), expect(unused_variables, unused_mut))]
    fn run_unwatched(&mut self, statistics: &mut Statistics) -> Stop {
        let mut interpreter = Interpreter::new(self);
        #[cfg(feature = "jit")]
        if self.host.engine != Engine::Interpreter {
            return jit::run(self, &mut interpreter, &mut statistics.compilation);
        }
        loop {
            if let Err(stop) = interpreter.run(self, u32::MAX) {
                return stop;
            }
        }
    }

    /// Writes out what the program left in buffers, and says how the run ended.
    fn end(&mut self, stop: Stop) -> Ending {
        let stop = match (stop, self.flush_all()) {
            (Stop::Exit(_), Err(failure @ Stop::Fault(_))) => failure,
            (stop, _) => stop,
        };
        match stop {
            Stop::Exit(status) => Ending::Finished(status),
            Stop::Fault(fault) => Ending::Failed(Box::new(report::report(self, &fault))),
        }
    }
}
