//! The `pascalc` command. Only this module touches flags, files and the terminal.

mod console;
mod flags;
mod interrupt;
mod machines;
mod manual;
mod pascal;
mod run;
mod statistics;
mod teach;
mod terminal;

use std::time::Instant;

use clap::FromArgMatches;

use console::Status;
use flags::Flags;
use statistics::Phases;

use crate::codegen::derivation::Derivation;
use crate::machines::Kind;
use crate::pcode::{self, Program};
use crate::source::decode_text;

/// Does what the command line asks, and gives the exit status.
pub fn main() -> i32 {
    interrupt::outlive_file_size_limit();
    let matches = manual::command().get_matches();
    let (Ok(status) | Err(status)) = match manual::requested(&matches) {
        Some(text) => Flags::default().emit(&text).map(|()| Status::DONE),
        None => obey(&Flags::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())),
    };
    status.0
}

fn obey(flags: &Flags) -> Result<Status, Status> {
    flags.check()?;
    let bytes = flags.read(&flags.file)?;
    let kind = machines::recognise(flags, &bytes)?;
    if kind != Kind::Pascal {
        teach::warn_of_missing_source(flags);
    }
    match kind {
        Kind::Pascal => pascal::obey(flags, &bytes),
        Kind::Wilhelm => {
            let start = Instant::now();
            let text = decode_text(&bytes, flags.encoding.as_deref()).text;
            let program = pcode::assemble(&flags.file_name(), text);
            let program = program.map_err(|(sources, diagnostics)| flags.reject(&diagnostics, &sources))?;
            use_program(flags, program, None, vec![("assemble", start.elapsed())])
        }
        Kind::Course(course) => machines::run(flags, course, &bytes),
    }
}

/// Does what the flags ask with P-code, whether it was compiled or loaded.
fn use_program(
    flags: &Flags,
    mut program: Program,
    derivation: Option<&Derivation>,
    mut phases: Phases,
) -> Result<Status, Status> {
    if flags.optimize {
        let start = Instant::now();
        pcode::optimize(&mut program);
        phases.push(("peephole", start.elapsed()));
    }
    // The derivation is of the textbook's code.
    let derivation = if flags.optimize { None } else { derivation };
    let program = &program;
    if flags.emit_pcode {
        flags.emit(pcode::listing(program).as_bytes())?;
    }
    if flags.watches() {
        teach::watch_program(flags, program, derivation)
    } else if flags.run {
        run::run(flags, program, phases)
    } else {
        flags.say_how_to_run();
        if flags.stats {
            statistics::report(flags, phases, None);
        }
        Ok(Status::DONE)
    }
}
