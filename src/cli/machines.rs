//! The course machines: recognising their files, running them, and emitting for them.

use std::path::Path;

use super::console::Status;
use super::flags::{Flags, MachineName};
use super::run::run_with;
use super::teach::watch;
use crate::compile::{Request, compile};
use crate::machines::{self, Course, Kind, Loaded, Options};
use crate::pcode::Program;
use crate::source::{Checks, Diagnostic, Sources, Standard, alternatives};
use crate::syntax;

pub enum Input {
    Pascal,
    /// P-code for pascalc's own machine.
    Listing,
    Course(MachineName),
}

const COURSES: [(MachineName, Course); 4] = [
    (MachineName::Antwerp, Course::Antwerp),
    (MachineName::Madrid, Course::Madrid),
    (MachineName::Uco, Course::Uco),
    (MachineName::Kentucky, Course::Kentucky),
];

fn course(name: MachineName) -> Course {
    COURSES.iter().find(|row| row.0 == name).expect("pascalc's own machine is not run from here").1
}

/// Decides what the file is. `--machine` settles whose P-code it is, but never makes P-code of Pascal.
pub fn recognise(flags: &Flags, bytes: &[u8]) -> Result<Input, Status> {
    let is_named = |extensions: &[&str]| extensions.iter().any(|extension| has_extension(&flags.file, extension));
    let kinds = if is_named(&["pas", "pp", "dpr", "lpr"]) { vec![Kind::Pascal] } else { machines::recognise(bytes) };
    let name = match (&kinds[..], flags.machine) {
        ([Kind::Pascal], _) => return Ok(Input::Pascal),
        ([Kind::Wilhelm], Some(name)) if flags.emit_pcode && name != MachineName::Wilhelm => {
            let message = format!("only Pascal can be translated for {}, and this is P-code", course(name).title());
            return Err(
                flags.refuse(Diagnostic::error("not-pascal", message).help("name the program's source instead"))
            );
        }
        (_, Some(name)) => name,
        ([Kind::Course(course)], _) => {
            COURSES.iter().find(|row| row.1 == *course).map_or(MachineName::Wilhelm, |row| row.0)
        }
        ([Kind::Wilhelm], _) => MachineName::Wilhelm,
        ([], _) if is_named(&["apm", "aa"]) => MachineName::Kentucky,
        ([], _) if is_named(&["pcd"]) => MachineName::Uco,
        ([], _) => return Ok(Input::Pascal),
        (candidates, _) => {
            let message = format!("`{}` could be P-code for more than one machine", flags.file.display());
            let choices = alternatives(candidates.iter().map(|kind| format!("--machine {}", kind.name())));
            return Err(
                flags.refuse(Diagnostic::error("ambiguous-machine", message).help(format!("say which: {choices}")))
            );
        }
    };
    Ok(if name == MachineName::Wilhelm { Input::Listing } else { Input::Course(name) })
}

/// Loads a file for a course's machine, and does with it what the flags ask.
pub fn run(flags: &Flags, name: MachineName, bytes: &[u8]) -> Result<Status, Status> {
    let file = flags.file_name();
    let loaded = load(flags, name, &file, bytes)?;
    if flags.emit_pcode {
        flags.emit(&loaded.to_file(wants_binary(flags)))?;
    } else if !flags.run && !flags.watches() {
        let message = format!("`{file}` loads on {}", course(name).title());
        flags.report(&Diagnostic::remark("loaded", message).help("add --run to run it"), &Sources::default());
    }
    execute(flags, &loaded)
}

/// The course's machine that a Pascal program is to be emitted for, or run on.
pub fn target(flags: &Flags) -> Option<MachineName> {
    flags.machine.filter(|&name| name != MachineName::Wilhelm && (flags.emit_pcode || flags.run || flags.watches()))
}

/// Translates a program for a course's machine, and then treats the result as if it had come from a file.
pub fn emit(flags: &Flags, name: MachineName, program: &Program) -> Result<Status, Status> {
    let sources = &program.debug.sources;
    let emitted = machines::emit(course(name), program, &support_library(), options(flags));
    let (text, warnings) = emitted.map_err(|errors| flags.reject(&errors, sources))?;
    warnings.iter().for_each(|warning| flags.report(warning, sources));
    let file = format!("{} ({})", flags.file_name(), Kind::Course(course(name)).name());
    let loaded = load(flags, name, &file, text.as_bytes())?;
    if flags.emit_pcode {
        flags.emit(&if wants_binary(flags) { loaded.to_file(true) } else { text.into_bytes() })?;
    }
    execute(flags, &loaded)
}

fn support_library() -> Program {
    let (bytes, standard) = (machines::SUPPORT.as_bytes(), Standard::Extended);
    let source = syntax::Request { name: "support.pas", bytes, standard, encoding: None, read_beside: &|_| None };
    let compiled = compile(&Request { source, checks: Some(Checks::None), explain: false, frees_trees: true });
    compiled.expect("the support library is correct Pascal").program
}

fn load(flags: &Flags, name: MachineName, file: &str, bytes: &[u8]) -> Result<Loaded, Status> {
    let loaded =
        machines::load(course(name), file, bytes).map_err(|(sources, errors)| flags.reject(&errors, &sources))?;
    loaded.warnings.iter().for_each(|warning| flags.report(warning, loaded.sources()));
    Ok(loaded)
}

fn execute(flags: &Flags, loaded: &Loaded) -> Result<Status, Status> {
    if flags.watches() {
        watch(flags, None, &mut |host| Ok(loaded.start(host, options(flags))))
    } else if flags.run {
        run_with(flags, loaded.sources(), |host| loaded.start(host, options(flags)).run())
    } else {
        Ok(Status::DONE)
    }
}

fn options(flags: &Flags) -> Options {
    let cells = flags.cells.map(|cells| i64::try_from(cells).unwrap_or(i64::MAX));
    Options { is_quiet: flags.quiet, cells: cells.unwrap_or(Options::default().cells) }
}

fn wants_binary(flags: &Flags) -> bool {
    flags.output.as_ref().is_some_and(|path| has_extension(path, "apm"))
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|actual| actual.eq_ignore_ascii_case(extension))
}
