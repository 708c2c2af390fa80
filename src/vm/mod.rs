//! The P-machine. It knows P-code and its debug table, and never Pascal's tree.

mod collector;
mod decode;
mod fault;
mod files;
mod heap;
mod host;
mod interpreter;
mod machine;
pub mod observe;
mod pages;
mod shadow;
mod standard;
mod store;

pub use host::{Drawing, Ending, Host, Key, Keyboard, Limits, Screen, ScreenState};

use crate::pcode::Program;
use crate::source::Diagnostic;
use fault::Stop;
use machine::PMachine;

/// Runs a program to its end.
pub fn run<'a>(program: &'a Program, host: Host<'a>) -> Ending {
    match PMachine::load(program, host, false) {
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
            Stop::Fault(fault) => Ending::Failed(Box::new(Diagnostic::error("run-time", format!("{fault:?}")))),
        }
    }
}
