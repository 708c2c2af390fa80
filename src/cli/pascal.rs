//! What the flags ask of a Pascal source.

use std::path::Path;

use super::console::Status;
use super::flags::Flags;
use super::{machines, teach, use_program};
use crate::compile::{Request, compile};
use crate::source::Checks;
use crate::syntax;

pub fn obey(flags: &Flags, bytes: &[u8]) -> Result<Status, Status> {
    let (name, folder) = (flags.file_name(), flags.file.parent().unwrap_or(Path::new("")));
    let read_beside = |name: &str| read_ignoring_case(flags, folder, name);
    let source = syntax::Request {
        name: &name,
        bytes,
        standard: flags.standard,
        encoding: flags.encoding.as_deref(),
        read_beside: &read_beside,
    };
    if flags.emit_ast {
        emit_tree(flags, &source)?;
    }

    let explain = flags.explain || flags.emit_symbols || flags.compare.is_some() || flags.visualize.is_some();
    let course = machines::target(flags);
    // No course's machine can keep the books that `--checks all` needs.
    let checks =
        if course.is_some() { Some(flags.checks.unwrap_or_default().min(Checks::Bounds)) } else { flags.checks };
    let compiled = compile(&Request { source, checks, explain, frees_trees: false });
    let compiled = compiled.map_err(|rejected| flags.reject(&rejected.diagnostics, &rejected.sources))?;
    compiled.warnings.iter().for_each(|warning| flags.report(warning, &compiled.program.debug.sources));
    if flags.emit_symbols {
        teach::symbols(flags, &compiled)?;
    }
    if flags.explain {
        teach::explain(flags, &compiled)?;
    }
    if let Some(answer) = &flags.compare {
        return teach::compare(flags, &compiled, answer);
    }
    if let Some(course) = course {
        return machines::emit(flags, course, &compiled.program);
    }
    use_program(flags, compiled.program, Some(&compiled.derivation), compiled.phases)
}

/// The tree is shown even if analysis will find fault with it. Syntax errors are left for the compiler to report.
fn emit_tree(flags: &Flags, source: &syntax::Request) -> Result<(), Status> {
    let parsed = syntax::parse(source);
    // Dropping a tree recurses as deeply as printing it, so both need the larger stack.
    let text = syntax::with_stack_for(parsed.depth, move || {
        let is_whole = !parsed.diagnostics.iter().any(|diagnostic| diagnostic.is_error());
        drop(parsed.units);
        parsed.program.filter(|_| is_whole).map(|program| syntax::print_tree(&program, &parsed.sources))
    });
    text.map_or(Ok(()), |text| flags.emit(text.as_bytes()))
}

/// A unit or an included file. Its name may be spelt in any case, as on the systems that Pascal grew up on.
fn read_ignoring_case(flags: &Flags, folder: &Path, name: &str) -> Option<(String, Vec<u8>)> {
    let exact = folder.join(name);
    let path = if exact.is_file() {
        exact
    } else {
        let listing = std::fs::read_dir(if folder == Path::new("") { Path::new(".") } else { folder }).ok()?;
        let names = listing.flatten().map(|entry| entry.file_name());
        folder.join(names.filter(|found| found.eq_ignore_ascii_case(name)).min()?)
    };
    Some((path.display().to_string(), flags.try_read(&path).ok()?))
}
