//! `--compare`: reads a student's answer, and runs it beside the program if it differs.

use std::io::{self, IsTerminal, Read};
use std::path::Path;

use super::chosen_outline;
use super::streams::Transcript;
use crate::cli::console::Status;
use crate::cli::flags::{Flags, Format};
use crate::cli::run;
use crate::compile::Compiled;
use crate::pcode::{self, Program};
use crate::source::decode_text;
use crate::teach::compare::{Behaviour, Comparison, Run};
use crate::vm;

/// A wrong jump easily makes an endless loop, so the runs are limited even without `--max-steps`.
const MOST_STEPS: u64 = 20_000_000;

/// The same for what they print, in bytes.
const MOST_OUTPUT: usize = 64 << 20;

pub fn compare(flags: &Flags, compiled: &Compiled, path: &Path) -> Result<Status, Status> {
    let outline = chosen_outline(flags, compiled)?;
    let text = decode_text(&flags.read(path)?, None).text;
    let answer = pcode::assemble_fragment(&path.display().to_string(), text.clone())
        .map_err(|(sources, errors)| flags.reject(&errors, &sources))?;
    let mut comparison = Comparison::new(&outline, &answer);
    if flags.line.is_none() && !comparison.agrees() {
        comparison.behaviour = match pcode::assemble(&path.display().to_string(), text) {
            Ok(answer) => Behaviour::Ran(run_both(flags, &compiled.program, answer)?),
            Err((_, errors)) => Behaviour::CannotRun(errors.into_iter().map(|error| error.message).collect()),
        };
    }
    let report = if flags.format == Format::Json { comparison.json() } else { comparison.text() };
    flags.emit(report.as_bytes())?;
    Ok(if comparison.agrees() { Status::DONE } else { Status::REJECTED })
}

/// Runs the program and the answer on the same input, with the same random numbers.
fn run_both(flags: &Flags, program: &Program, mut answer: Program) -> Result<Box<[Run; 2]>, Status> {
    // An answer is code alone. What a listing says in directives is taken from the program.
    answer.standard = program.standard;
    answer.checks = program.checks;
    answer.code_page = program.code_page;
    let mut input = run::host(flags)?.input;
    if flags.input.is_none() && io::stdin().is_terminal() {
        // The program's prompts are not shown, so nobody would know what to type.
        input = Box::new(io::empty());
    }
    let consumed = Transcript::default();
    let first = run_quietly(flags, program, consumed.of(&mut input))?;
    let second = run_quietly(flags, &answer, io::Cursor::new(consumed.take()).chain(input))?;
    Ok(Box::new([first, second]))
}

fn run_quietly(flags: &Flags, program: &Program, input: impl Read) -> Result<Run, Status> {
    let mut output = io::Cursor::new(vec![0; MOST_OUTPUT].into_boxed_slice());
    let mut host: vm::Host<'_> = run::host(flags)?;
    host.input = Box::new(input);
    host.output = Box::new(&mut output);
    host.errors = Box::new(io::sink());
    host.seed = flags.seed.or(Some(1));
    host.limits.max_steps = flags.max_steps.or(Some(MOST_STEPS));
    let ending = vm::run(program, host);
    Ok(Run { output: output.get_ref()[..output.position() as usize].to_vec(), ending })
}
