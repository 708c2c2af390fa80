//! The P-machine. It knows P-code and its debug table, and never Pascal's tree.

mod checker;
mod collector;
mod decode;
mod fault;
mod files;
mod heap;
mod host;
mod interpreter;
mod machine;
pub mod observe;
mod observed;
mod pages;
mod report;
mod shadow;
mod standard;
mod store;
pub mod values;
mod watcher;

pub use host::{Drawing, Ending, Host, Key, Keyboard, Limits, Screen, ScreenState};
pub use observed::Observed;

use crate::pcode::Program;
use crate::source::Checks;
use fault::Stop;
use machine::PMachine;
use watcher::Watcher;

/// Runs a program to its end.
pub fn run<'a>(program: &'a Program, host: Host<'a>) -> Ending {
    let is_checked = program.checks == Checks::All;
    match PMachine::load(program, host, is_checked) {
        Ok(machine) if is_checked => Watcher::new(machine).run(),
        Ok(mut machine) => {
            let stop = machine.interpret();
            machine.end(stop)
        }
        Err(refusal) => Ending::Failed(refusal),
    }
}

impl PMachine<'_> {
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
