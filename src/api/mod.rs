//! The library's public face. Its types are its own, so that the modules behind it are free to change.

mod diagnostic;
#[cfg(fuzzing)]
pub mod fuzzing;
mod run;

use std::fmt;

pub use diagnostic::{Diagnostic, Place, Rejected};
pub use run::{Outcome, RunOptions};

use crate::source::{Checks, Standard, decode_text};
use crate::{compile as compiler, pcode, syntax, vm};

/// Compiles a Pascal program. `name` is the file name that messages show; nothing is read from disk.
pub fn compile(name: &str, source: impl AsRef<[u8]>, options: &CompileOptions) -> Result<Program, Rejected> {
    let read_beside = |wanted: &str| options.files.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted)).cloned();
    let source = syntax::Request {
        name,
        bytes: source.as_ref(),
        standard: options.standard,
        encoding: None,
        read_beside: &read_beside,
    };
    let compiled =
        compiler::compile(&compiler::Request { source, checks: options.checks, explain: false, frees_trees: true })
            .map_err(|rejected| Rejected::new(&rejected.diagnostics, &rejected.sources))?;
    let mut code = compiled.program;
    if options.optimize {
        pcode::optimize(&mut code);
    }
    let warnings = compiled.warnings.iter().map(|warning| Diagnostic::new(warning, &code.debug.sources)).collect();
    Ok(Program { code, warnings })
}

/// Loads a listing: one from [`Program::listing`], or P-code written by hand.
pub fn assemble(name: &str, listing: impl AsRef<[u8]>) -> Result<Program, Rejected> {
    let text = decode_text(listing.as_ref(), None).text;
    let code = pcode::assemble(name, text).map_err(|(sources, diagnostics)| Rejected::new(&diagnostics, &sources))?;
    Ok(Program { code, warnings: Vec::new() })
}

/// How to compile. The defaults are those of the `pascalc` command.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CompileOptions {
    standard: Standard,
    checks: Option<Checks>,
    optimize: bool,
    files: Vec<(String, Vec<u8>)>,
}

impl CompileOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The language, as `--std`.
    pub fn standard(self, standard: Standard) -> Self {
        Self { standard, ..self }
    }

    /// What to check at run time, as `--checks`. Without this the standard decides.
    pub fn checks(self, checks: Checks) -> Self {
        Self { checks: Some(checks), ..self }
    }

    /// Whether to run the peephole pass, as `-O`.
    pub fn optimize(self, optimize: bool) -> Self {
        Self { optimize, ..self }
    }

    /// Lays a unit or an included file beside the program, under a name such as `stacks.pas`.
    pub fn file(mut self, name: &str, content: impl Into<Vec<u8>>) -> Self {
        self.files.push((name.to_owned(), content.into()));
        self
    }
}

/// P-code that is ready to run any number of times, on any number of threads.
#[derive(Clone)]
pub struct Program {
    code: pcode::Program,
    warnings: Vec<Diagnostic>,
}

impl Program {
    /// Runs the program to its end, or to one of the limits, with `input` as its standard input.
    pub fn run(&self, input: impl AsRef<[u8]>, options: &RunOptions) -> Outcome {
        run::capture(input.as_ref(), options, &self.code.debug.sources, |host| vm::run(&self.code, host))
    }

    /// The P-code as text, as `--emit-pcode` prints it.
    pub fn listing(&self) -> String {
        pcode::listing(&self.code)
    }

    /// What the compiler had to say about a program that it accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Program").field("warnings", &self.warnings).finish_non_exhaustive()
    }
}
