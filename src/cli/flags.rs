//! The command line.

use std::path::PathBuf;
use std::sync::Mutex;

use clap::{Parser, ValueEnum};

use crate::machines::Course;
use crate::source::{Checks, Standard};
use crate::vm::Engine;

/// Compiles Pascal to the P-code of Wilhelm and Maurer's textbook, and runs it.
#[derive(Debug, Default, Parser)]
#[command(version, args_override_self = true, after_help = EXAMPLES, max_term_width = 110)]
pub struct Flags {
    /// A Pascal program or a P-code file; - reads standard input
    pub file: PathBuf,
    /// Arguments for the program
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<String>,

    /// Compile and run
    #[arg(long, help_heading = RUN)]
    pub run: bool,
    /// Feed the program from a file
    #[arg(long, value_name = "FILE", help_heading = RUN)]
    pub input: Option<PathBuf>,
    /// How to execute: auto (the default), interpreter or jit
    #[arg(long, value_enum, value_name = "NAME", default_value_t, hide_default_value = true, help_heading = RUN)]
    pub engine: Engine,
    /// Make `random` repeatable
    #[arg(long, value_name = "N", help_heading = RUN)]
    pub seed: Option<u32>,
    /// Print steps, peak stack and heap, and time per phase
    #[arg(long, help_heading = RUN)]
    pub stats: bool,

    /// Print the P-code
    #[arg(long, help_heading = LEARN)]
    pub emit_pcode: bool,
    /// Print the symbol table
    #[arg(long, help_heading = LEARN)]
    pub emit_symbols: bool,
    /// Print the syntax tree
    #[arg(long, help_heading = LEARN)]
    pub emit_ast: bool,
    /// Derive the code, scheme by scheme
    #[arg(long, help_heading = LEARN)]
    pub explain: bool,
    /// Check a translation made by hand
    #[arg(long, value_name = "ANSWER.p", help_heading = LEARN)]
    pub compare: Option<PathBuf>,
    /// Explain or compare only the statement on this line
    #[arg(long, value_name = "N", help_heading = LEARN)]
    pub line: Option<usize>,
    /// Run, and print each instruction with the registers and the stack
    #[arg(long, help_heading = LEARN)]
    pub trace: bool,
    /// Run in a debugger that also steps backwards
    #[arg(long, help_heading = LEARN)]
    pub debug: bool,
    /// Run, and write a web page that replays the run
    #[arg(long, value_name = "FILE.html", help_heading = LEARN)]
    pub visualize: Option<PathBuf>,

    /// The language: extended (the default) or iso
    #[arg(long = "std", value_name = "NAME", value_enum, default_value_t, hide_default_value = true, help_heading = COMPILE)]
    pub standard: Standard,
    /// Run-time checks: none, bounds (the default) or all (under iso)
    #[arg(long, value_enum, value_name = "WHICH", help_heading = COMPILE)]
    pub checks: Option<Checks>,
    /// Improve the P-code with a peephole pass
    #[arg(short = 'O', help_heading = COMPILE)]
    pub optimize: bool,
    /// The code page of the source, such as cp866 [default: guessed]
    #[arg(long, value_name = "NAME", help_heading = COMPILE)]
    pub encoding: Option<String>,

    /// Whose P-code to emit or load: wilhelm, antwerp, madrid, uco or kentucky
    #[arg(long, value_enum, value_name = "NAME", help_heading = MACHINES)]
    pub machine: Option<MachineName>,
    /// The size of Madrid's store [default: 100]
    #[arg(long, value_name = "N", help_heading = MACHINES)]
    pub cells: Option<usize>,
    /// Leave out the machine's banners, prompts and dumps
    #[arg(long, help_heading = MACHINES)]
    pub quiet: bool,

    /// Stop after this many instructions [default: no limit]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    pub max_steps: Option<u64>,
    /// The size of the store, such as 64M
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = byte_count, help_heading = LIMITS)]
    pub max_memory: u64,
    /// Let the program use files here, besides the working directory
    #[arg(long, value_name = "DIR", help_heading = LIMITS)]
    pub allow_dir: Vec<PathBuf>,

    /// Write to this file, not to standard output
    #[arg(short, value_name = "FILE", help_heading = OUTPUT)]
    pub output: Option<PathBuf>,
    /// Messages, derivations, tables and traces as text, json or latex
    #[arg(long, value_enum, value_name = "NAME", default_value_t, hide_default_value = true, help_heading = OUTPUT)]
    pub format: Format,
    /// When to colour messages: auto (the default), always or never
    #[arg(long, value_enum, value_name = "WHEN", default_value_t, hide_default_value = true, help_heading = OUTPUT)]
    pub color: clap::ColorChoice,

    /// The files read so far, which no result may overwrite.
    #[arg(skip)]
    pub files_read: Mutex<Vec<PathBuf>>,
}

const RUN: &str = "Running";
const LEARN: &str = "Learning";
const COMPILE: &str = "Compiling";
const MACHINES: &str = "Course machines";
const LIMITS: &str = "Limits";
const OUTPUT: &str = "Output";

const EXAMPLES: &str = "\
Examples:
  pascalc prog.pas --run                    compile and run
  pascalc prog.pas --emit-pcode -o prog.p   save the P-code; run it with `pascalc prog.p --run`
  pascalc prog.pas --explain --line 7       derive the code of line 7
  pascalc prog.pas --visualize run.html     watch the stack and the heap in a browser

Exit status: 0 done, 1 rejected, 2 wrong usage or unreadable file, 3 run-time error.";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Latex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum MachineName {
    Wilhelm,
    Antwerp,
    Madrid,
    Uco,
    Kentucky,
}

impl MachineName {
    /// Nothing for pascalc's own machine.
    pub fn course(self) -> Option<Course> {
        match self {
            MachineName::Wilhelm => None,
            MachineName::Antwerp => Some(Course::Antwerp),
            MachineName::Madrid => Some(Course::Madrid),
            MachineName::Uco => Some(Course::Uco),
            MachineName::Kentucky => Some(Course::Kentucky),
        }
    }
}

/// Reads `4096`, `512K`, `64M` or `1GiB`.
fn byte_count(text: &str) -> Result<u64, String> {
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.trim().to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        _ => None,
    };
    let bytes = digits.parse::<u64>().ok().zip(shift).and_then(|(count, shift)| count.checked_mul(1 << shift));
    bytes.ok_or_else(|| "write a size such as 512K, 64M or 2G".to_owned())
}
