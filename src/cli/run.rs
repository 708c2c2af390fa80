//! `--run`: gives a program the world that the flags allow, and reports how it ended.

use std::io::{self, Read};
use std::path::Path;
use std::time::Instant;

use super::console::{Status, file_error};
use super::flags::Flags;
use super::interrupt::on_interrupt;
use super::statistics::{self, Phases};
use super::terminal::Terminal;
use crate::pcode::Program;
use crate::source::Sources;
use crate::vm::{self, Ending, Host, Limits};

pub fn run(flags: &Flags, program: &Program, phases: Phases) -> Result<Status, Status> {
    let start = Instant::now();
    let mut measured = flags.stats.then(vm::Statistics::default);
    let status = run_with(flags, &program.debug.sources, |host| vm::run_and_measure(program, host, measured.as_mut()))?;
    if let Some(measured) = &measured {
        statistics::report(flags, phases, Some((measured, start.elapsed())));
    }
    Ok(status)
}

/// Lets any machine run on the real console. However the run ends, what was written is saved and the
/// terminal is put back as it was.
pub fn run_with(
    flags: &Flags,
    sources: &Sources,
    machine: impl FnOnce(Host<'static>) -> Ending,
) -> Result<Status, Status> {
    let mut host = host(flags)?;
    let terminal = Terminal::new();
    terminal.connect(&mut host, flags.input.is_none());
    let (interrupted, open_files) = (terminal.clone(), host.open_files.clone());
    on_interrupt(move || {
        let _ = open_files.flush();
        interrupted.restore(true);
    });
    let ending = machine(host);
    terminal.restore(matches!(ending, Ending::Failed(_)));
    Ok(conclude(flags, ending, sources))
}

/// The world that the flags describe, with a plain console: `crt` draws nothing on it.
pub fn host(flags: &Flags) -> Result<Host<'static>, Status> {
    let refuse = |verb, path: &Path, error| flags.refuse(file_error(verb, path, &error));
    let input: Box<dyn Read> = match &flags.input {
        Some(path) if path.is_dir() => return Err(refuse("read", path, io::ErrorKind::IsADirectory.into())),
        Some(path) => Box::new(std::fs::File::open(path).map_err(|error| refuse("read", path, error))?),
        None => Box::new(io::stdin()),
    };
    let mut host = Host::new(input, Terminal::new());
    host.errors = Box::new(io::stderr());
    host.arguments = [flags.file.display().to_string()].into_iter().chain(flags.arguments.iter().cloned()).collect();
    host.seed = flags.seed;
    host.engine = flags.engine;
    host.limits = Limits { max_steps: flags.max_steps, max_memory: flags.max_memory };
    // A program that uses no file can run even where the working directory cannot be read.
    if host.folders.allow(Path::new(".")).is_ok() {
        for path in &flags.allow_dir {
            host.folders.allow(path).map_err(|error| refuse("use", path, error))?;
        }
    }
    Ok(host)
}

/// Reports a run-time error, if there was one, and gives the exit status.
pub fn conclude(flags: &Flags, ending: Ending, sources: &Sources) -> Status {
    match ending {
        Ending::Finished(status) => Status(status),
        Ending::Failed(diagnostic) => {
            flags.report(&diagnostic, sources);
            Status::RUN_TIME_ERROR
        }
    }
}
