//! The flags under "Learning": they connect the tools in `teach` to files and the terminal.

mod answer;
mod prompt;
mod streams;
mod watch;

pub use answer::compare;
pub use watch::{watch, watch_program};

use super::console::Status;
use super::flags::{Flags, Format};
use crate::compile::Compiled;
use crate::source::{Diagnostic, Sources};
use crate::teach::outline::Outline;
use crate::teach::{explain, symbols};

/// `--explain`
pub fn explain(flags: &Flags, compiled: &Compiled) -> Result<(), Status> {
    let outline = chosen_outline(flags, compiled)?;
    let text = match flags.format {
        Format::Text => explain::text(&outline),
        Format::Latex => explain::latex(&outline, flags.line),
        Format::Json => explain::json(&outline),
    };
    flags.emit(text.as_bytes())
}

/// `--emit-symbols`
pub fn symbols(flags: &Flags, compiled: &Compiled) -> Result<(), Status> {
    let text = match flags.format {
        Format::Text => symbols::text(&compiled.symbols),
        Format::Latex => symbols::latex(&flags.file.display().to_string(), &compiled.symbols),
        Format::Json => symbols::json(&compiled.symbols),
    };
    flags.emit(text.as_bytes())
}

/// P-code has no derivation and no symbol table. Saying so keeps a swapped `--compare` from passing in silence.
pub fn warn_of_missing_source(flags: &Flags) {
    let asked =
        [("--explain", flags.explain), ("--emit-symbols", flags.emit_symbols), ("--compare", flags.compare.is_some())];
    for (flag, _) in asked.iter().filter(|(_, is_asked)| *is_asked) {
        let message = format!("`{flag}` is ignored, because `{}` is P-code", flags.file.display());
        let warning = Diagnostic::warning("needs-source", message).help("name the Pascal program first");
        flags.report(&warning, &Sources::default());
    }
}

/// The derivation of the whole program, or of the statements that `--line` names.
fn chosen_outline<'a>(flags: &Flags, compiled: &'a Compiled) -> Result<Outline<'a>, Status> {
    let outline = Outline::new(&compiled.program, &compiled.derivation);
    match flags.line {
        Some(line) => outline.of_line(line).map_err(|error| flags.refuse(*error)),
        None => Ok(outline),
    }
}
