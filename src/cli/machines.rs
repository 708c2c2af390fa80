//! The course machines: recognising their files, running them, and emitting for them.

use std::path::Path;

use super::console::Status;
use super::flags::Flags;
use super::run::run_with;
use super::teach::watch;
use crate::compile::{Request, compile};
use crate::machines::{self, Course, Form, Kind, Loaded, Options};
use crate::pcode::Program;
use crate::source::{Checks, Diagnostic, Sources, Standard, alternatives};
use crate::syntax;

/// Decides what the file is. `--machine` settles whose P-code it is, but never makes P-code of Pascal.
pub fn recognise(flags: &Flags, bytes: &[u8]) -> Result<Kind, Status> {
    let is_named = |extensions: &[&str]| extensions.iter().any(|extension| has_extension(&flags.file, extension));
    let kinds = if is_named(&["pas", "pp", "dpr", "lpr"]) { vec![Kind::Pascal] } else { machines::recognise(bytes) };
    let chosen = flags.machine.map(|name| name.course().map_or(Kind::Wilhelm, Kind::Course));
    match (&kinds[..], chosen) {
        ([Kind::Pascal], _) => Ok(Kind::Pascal),
        ([Kind::Wilhelm], Some(Kind::Course(course))) if flags.emit_pcode => {
            let message = format!("only Pascal can be translated for {}, and this is P-code", course.title());
            Err(flags.refuse(Diagnostic::error("not-pascal", message).help("name the program's source instead")))
        }
        (_, Some(kind)) | (&[kind], None) => Ok(kind),
        ([], None) if is_named(&["apm", "aa"]) => Ok(Kind::Course(Course::Kentucky)),
        ([], None) if is_named(&["pcd"]) => Ok(Kind::Course(Course::Uco)),
        ([], None) => Ok(Kind::Pascal),
        (candidates, None) => {
            let message = format!("`{}` could be P-code for more than one machine", flags.file.display());
            let choices = alternatives(candidates.iter().map(|kind| format!("--machine {}", kind.name())));
            Err(flags.refuse(Diagnostic::error("ambiguous-machine", message).help(format!("say which: {choices}"))))
        }
    }
}

/// Loads a file for a course's machine, and does with it what the flags ask.
pub fn run(flags: &Flags, course: Course, bytes: &[u8]) -> Result<Status, Status> {
    let file = flags.file_name();
    let loaded = load(flags, course, &file, bytes)?;
    if flags.emit_pcode {
        flags.emit(&loaded.to_file(wanted_form(flags)))?;
    } else if !flags.run && !flags.watches() {
        let message = format!("`{file}` loads on {}", course.title());
        flags.report(&Diagnostic::remark("loaded", message).help("add --run to run it"), &Sources::default());
    }
    execute(flags, &loaded)
}

/// The course's machine that a Pascal program is to be emitted for, or run on.
pub fn target(flags: &Flags) -> Option<Course> {
    let needs_code = flags.emit_pcode || flags.run || flags.watches();
    if needs_code { flags.machine?.course() } else { None }
}

/// Translates a program for a course's machine, and then treats the result as if it had come from a file.
pub fn emit(flags: &Flags, course: Course, program: &Program) -> Result<Status, Status> {
    let sources = &program.debug.sources;
    let emitted = machines::emit(course, program, &support_library(), options(flags));
    let (text, warnings) = emitted.map_err(|errors| flags.reject(&errors, sources))?;
    warnings.iter().for_each(|warning| flags.report(warning, sources));
    let file = format!("{} ({})", flags.file_name(), Kind::Course(course).name());
    let loaded = load(flags, course, &file, text.as_bytes())?;
    if flags.emit_pcode {
        match wanted_form(flags) {
            Form::Text => flags.emit(text.as_bytes())?,
            Form::Binary => flags.emit(&loaded.to_file(Form::Binary))?,
        }
    }
    execute(flags, &loaded)
}

fn support_library() -> Program {
    let (bytes, standard) = (machines::SUPPORT.as_bytes(), Standard::Extended);
    let source = syntax::Request { name: "support.pas", bytes, standard, encoding: None, read_beside: &|_| None };
    let compiled = compile(&Request { source, checks: Some(Checks::None), explain: false, frees_trees: true });
    compiled.expect("the support library is correct Pascal").program
}

fn load(flags: &Flags, course: Course, file: &str, bytes: &[u8]) -> Result<Loaded, Status> {
    let loaded = machines::load(course, file, bytes).map_err(|(sources, errors)| flags.reject(&errors, &sources))?;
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

fn wanted_form(flags: &Flags) -> Form {
    if flags.output.as_ref().is_some_and(|path| has_extension(path, "apm")) { Form::Binary } else { Form::Text }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|actual| actual.eq_ignore_ascii_case(extension))
}
