//! `--trace`, `--debug` and `--visualize`, for any machine.

use std::io;
use std::path::Path;

use super::prompt;
use super::streams::{Transcript, Unbuffered};
use crate::cli::console::Status;
use crate::cli::flags::{Flags, Format};
use crate::cli::run;
use crate::codegen::derivation::Derivation;
use crate::pcode::Program;
use crate::source::Diagnostic;
use crate::teach::outline::Outline;
use crate::teach::{page, trace};
use crate::vm::observe::Machine;
use crate::vm::{Ending, Host, Observed};

/// Loads the program into a new machine.
pub type Start<'s, 'm> = &'s mut dyn FnMut(Host<'static>) -> Result<Box<dyn Machine + 'm>, Status>;

impl Flags {
    /// Whether the program is to run under one of the tools.
    pub fn watches(&self) -> bool {
        self.trace || self.debug || self.visualize.is_some()
    }
}

/// Watches a program on pascalc's own machine.
pub fn watch_program(flags: &Flags, program: &Program, derivation: Option<&Derivation>) -> Result<Status, Status> {
    let derivation = derivation.filter(|derivation| flags.visualize.is_some() && !derivation.steps.is_empty());
    let outline = derivation.map(|derivation| Outline::new(program, derivation));
    watch(flags, outline.as_ref(), &mut |host| match Observed::new(program, host) {
        Ok(machine) => Ok(Box::new(machine)),
        Err(error) => Err(run::conclude(flags, Ending::Failed(error), &program.debug.sources)),
    })
}

/// Runs a program under the tool that the flags name. The debugger may start it more than once.
pub fn watch(flags: &Flags, outline: Option<&Outline>, start: Start) -> Result<Status, Status> {
    match (flags.trace, flags.debug, &flags.visualize) {
        (_, false, None) => run_traced(flags, start),
        (false, true, None) => prompt::debug(flags, start),
        (false, false, Some(path)) => visualize(flags, path, outline, start),
        _ => {
            let error = Diagnostic::error("one-tool", "`--trace`, `--debug` and `--visualize` each run the program");
            Err(flags.refuse(error.help("give one of them at a time")))
        }
    }
}

/// The flags' host, whose output also goes to a transcript.
pub fn transcribing_host(flags: &Flags, output: &Transcript) -> Result<Host<'static>, Status> {
    let mut host = run::host(flags)?;
    host.output = Box::new(output.of(Unbuffered(host.output)));
    Ok(host)
}

fn run_traced(flags: &Flags, start: Start) -> Result<Status, Status> {
    let mut host = run::host(flags)?;
    host.output = Box::new(Unbuffered(host.output));
    let mut machine = start(host)?;
    // When nobody reads the trace any more, as after `| head`, there is nothing left to do.
    let ending = trace::trace(&mut *machine, flags.format == Format::Json, &mut io::stderr());
    Ok(run::conclude(flags, ending.unwrap_or(Ending::Finished(0)), &machine.debug().sources))
}

fn visualize(flags: &Flags, path: &Path, outline: Option<&Outline>, start: Start) -> Result<Status, Status> {
    let output = Transcript::default();
    let mut machine = start(transcribing_host(flags, &output)?)?;
    let page = page::page(&mut *machine, outline, &mut || output.take());
    let sources = &machine.debug().sources;
    let is_cut = page.ending.is_none();
    let status = page.ending.map_or(Status::DONE, |ending| run::conclude(flags, ending, sources));
    flags.save(path, page.html.as_bytes())?;
    let (name, steps) = (path.display(), page.steps);
    let message = if is_cut {
        Diagnostic::warning("run-cut", format!("the run is too long for a page, and was cut after {steps} steps"))
            .note(format!("`{name}` replays those steps"))
            .help("give the program a smaller task, or use `--debug`")
    } else {
        Diagnostic::remark("page-written", format!("open `{name}` in a browser to replay the {steps} steps"))
    };
    flags.report(&message, sources);
    Ok(status)
}
