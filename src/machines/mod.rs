//! The P-machines of four university courses: loading their files, running them, and emitting for them.
//!
//! Each has a folder with its instructions, its loader, its processor and its emitter. `shared` holds the
//! store, the console, the errors and the loop that runs a processor; `translate` prepares our P-code for
//! the emitters.

mod antwerp;
mod kentucky;
mod madrid;
mod recognise;
mod shared;
#[cfg(test)]
mod tests;
mod translate;
mod uco;

pub use recognise::{Kind, recognise};
pub use shared::Runnable;
pub use translate::SUPPORT;

use crate::pcode::words::Fallible;
use crate::pcode::{DebugTable, Program, Rejection};
use crate::source::{Diagnostic, Sources, Span};
use crate::vm::Host;
use shared::{Listing, Loader, Run};
use translate::{Target, Translation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Course {
    Antwerp,
    Madrid,
    Kentucky,
    Uco,
}

impl Course {
    /// The machine, as a sentence names it.
    pub fn title(self) -> &'static str {
        match self {
            Course::Antwerp => "Antwerp's machine",
            Course::Madrid => "Madrid's machine",
            Course::Kentucky => "Kentucky's machine",
            Course::Uco => "UCO's machine",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Leave out banners, prompts and dumps.
    pub is_quiet: bool,
    /// The size of Madrid's store.
    pub cells: i64,
}

impl Default for Options {
    fn default() -> Options {
        Options { is_quiet: false, cells: madrid::USUAL_CELLS }
    }
}

/// Only Kentucky's machine has a binary form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Text,
    Binary,
}

/// A file that is ready to run, any number of times.
pub struct Loaded {
    code: Code,
    listing: Listing,
    pub warnings: Vec<Diagnostic>,
}

enum Code {
    Antwerp(antwerp::Code),
    Madrid(Vec<madrid::Instruction>),
    Kentucky(kentucky::Image),
    Uco(uco::Code),
}

/// Loads a file, or finds everything that is wrong with it.
pub fn load(course: Course, name: &str, bytes: &[u8]) -> Result<Loaded, Rejection> {
    let mut loader = Loader::new();
    let code = match course {
        Course::Antwerp => Code::Antwerp(antwerp::load(&mut loader, name, bytes)),
        Course::Madrid => Code::Madrid(madrid::load(&mut loader, name, bytes)),
        Course::Kentucky => Code::Kentucky(kentucky::load(&mut loader, name, bytes)),
        Course::Uco => Code::Uco(uco::load(&mut loader, name, bytes)),
    };
    if loader.listing.lines.is_empty() && !loader.has_errors() {
        let message = format!("`{name}` holds no instruction for {}", course.title());
        loader.report(Diagnostic::error("machine-no-code", message).at(Span::NOWHERE, ""));
    }
    loader.diagnostics.sort_by_key(Diagnostic::span);
    if loader.has_errors() {
        return Err((loader.listing.debug.sources, loader.diagnostics));
    }
    Ok(Loaded { code, listing: loader.listing, warnings: loader.diagnostics })
}

impl Loaded {
    /// The text that warnings and run-time errors point into.
    pub fn sources(&self) -> &Sources {
        &self.listing.debug.sources
    }

    /// The program as a file again. For Kentucky's machine that assembles or disassembles it.
    pub fn to_file(&self, form: Form) -> Vec<u8> {
        match &self.code {
            Code::Kentucky(image) if form == Form::Binary => image.iter().flat_map(|word| word.to_le_bytes()).collect(),
            Code::Kentucky(image) => kentucky::assembly_text(&kentucky::disassemble(image)).into_bytes(),
            _ => self.sources().files()[0].text.clone().into_bytes(),
        }
    }

    /// A machine that stands before the program's first instruction.
    pub fn start<'a>(&'a self, host: Host<'a>, options: Options) -> Box<dyn Runnable + 'a> {
        let (listing, memory, is_quiet) = (&self.listing, host.limits.max_memory, options.is_quiet);
        match &self.code {
            Code::Antwerp(code) => Box::new(Run::new(antwerp::Antwerp::new(code, memory), listing, host, is_quiet)),
            Code::Madrid(code) => {
                let madrid = madrid::Madrid::new(code, listing, options.cells, memory);
                Box::new(Run::new(madrid, listing, host, is_quiet))
            }
            Code::Kentucky(image) => {
                Box::new(Run::new(kentucky::Kentucky::new(image, memory), listing, host, is_quiet))
            }
            Code::Uco(code) => Box::new(Run::new(uco::Uco::new(code, memory), listing, host, is_quiet)),
        }
    }
}

/// The text of a file for a course's machine, and the warnings about it.
pub type Emitted = (String, Vec<Diagnostic>);

/// Translates a program that was compiled from Pascal without `-O`, and with no more checks than `bounds`.
/// `support` is [`SUPPORT`], compiled without checks. Messages point into the program's sources.
pub fn emit(
    course: Course,
    program: &Program,
    support: &Program,
    options: Options,
) -> Result<Emitted, Vec<Diagnostic>> {
    type Emitter = fn(&Translation, &DebugTable) -> Fallible<String>;
    let (target, spell): (Target, Emitter) = match course {
        Course::Antwerp => (antwerp::target(), antwerp::emit),
        Course::Madrid => (madrid::target(options.cells), madrid::emit),
        Course::Kentucky => (kentucky::target(), kentucky::emit),
        Course::Uco => (uco::target(), uco::emit),
    };
    let translation = translate::translate(program, support, &target)?;
    let text = spell(&translation, &program.debug).map_err(|error| vec![*error])?;
    Ok((text, translation.warnings))
}
