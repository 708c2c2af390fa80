//! Reads a program and the units that it uses, from pascalc's library or from beside it.

use rustc_hash::FxHashMap;

use super::library::{self, LIBRARY};
use super::reader::Reader;
use super::tree::{Module, Name, Program, Unit};
use super::{Parsed, Request, parser};
use crate::source::{Diagnostic, Standard};

/// Units that only tune Free Pascal's run-time system, and declare nothing that a program calls.
const IDLE: &str = "cmem cthreads cwstring heaptrc lineinfo objpas";
/// Units that editors and habit put into programs that use nothing of them.
const OFTEN_UNUSED: &str = "classes dateutils dos strings variants";
const UNSUPPORTED: &str = "app baseunix contnrs controls dialogs drivers fgl forms graph graph3 graphabc graphics \
    keyboard menus mouse objects overlay printer process ptccrt ptcgraph sockets turbo3 types typinfo unix video \
    views wincrt windos windows wingraph";

pub fn read_program(request: &Request, standard: Standard, depth_limit: usize) -> Parsed {
    let reader = Reader::new(request, standard, depth_limit);
    let mut loader = Loader { reader, units: Vec::new(), progress: FxHashMap::default(), is_complete: true };
    let mut program = loader.program();
    if loader.reader.standard != standard {
        // `{$mode iso}` also applies to the text before it.
        return read_program(request, Standard::Iso, depth_limit);
    }
    if let (Some(program), Standard::Extended) = (&mut program, standard) {
        loader.load_all(program);
    }
    let Reader { sources, code_page, switches, depth, diagnostics, .. } = loader.reader;
    let program = if loader.is_complete { program } else { None };
    let units = if program.is_some() { loader.units } else { Vec::new() };
    Parsed { sources, standard, code_page, units, program, switches, depth, diagnostics }
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    /// The units that its interface uses are being loaded.
    Waiting,
    Loaded,
    LeftOut,
}

struct Loader<'a> {
    reader: Reader<'a>,
    units: Vec<Unit>,
    progress: FxHashMap<String, Progress>,
    is_complete: bool,
}

impl Loader<'_> {
    fn program(&mut self) -> Option<Program> {
        let Request { name, bytes, .. } = *self.reader.request;
        match self.user_module(name, bytes)? {
            Module::Program(program) => Some(program),
            Module::Unit(unit) => self.fail(
                Diagnostic::error("unit-as-program", format!("`{}` is a unit, not a program", unit.name.text))
                    .at(unit.name.span, "a unit cannot run by itself")
                    .help(format!("give pascalc the program that says `uses {};`", unit.name.text)),
            ),
        }
    }

    fn load_all(&mut self, program: &mut Program) {
        // Every other unit calls routines of `system`.
        self.reader.drops_unused_bodies = program.uses.is_empty();
        self.load(&Name { text: "system".to_owned(), span: program.block.begin });
        self.reader.drops_unused_bodies = program.uses.iter().all(|name| library::stands_alone(&name.text));
        program.uses.retain(|name| self.load(name));
        // Implementations may use each other in a circle, so their units are loaded after all interfaces.
        let mut next = 0;
        while let Some(unit) = self.units.get_mut(next) {
            let mut uses = std::mem::take(&mut unit.implementation_uses);
            uses.retain(|name| self.load(name));
            self.units[next].implementation_uses = uses;
            next += 1;
        }
    }

    /// Loads a unit after those that its interface uses, and tells whether it is there.
    fn load(&mut self, name: &Name) -> bool {
        let key = name.text.to_ascii_lowercase();
        match self.progress.get(&key) {
            Some(Progress::Waiting) => {
                self.fail::<()>(circular(name));
                return false;
            }
            Some(&progress) => return progress == Progress::Loaded,
            None => {}
        }
        let Some(mut unit) = self.find(name, &key) else {
            self.progress.insert(key, Progress::LeftOut);
            return false;
        };
        self.progress.insert(key.clone(), Progress::Waiting);
        unit.interface_uses.retain(|name| self.load(name));
        self.progress.insert(key, Progress::Loaded);
        self.units.push(unit);
        true
    }

    fn find(&mut self, name: &Name, key: &str) -> Option<Unit> {
        let is_among = |list: &str| list.split(' ').any(|entry| entry == key);
        let beside = |ending: &str| (self.reader.request.read_beside)(&format!("{key}.{ending}"));
        let module = if let Some((_, text)) = LIBRARY.iter().find(|entry| entry.0 == key) {
            let file = self.reader.sources.add(&format!("{key}.pas"), text.replace('\r', ""), true);
            parser::parse_file(&mut self.reader, &file)
        } else if let Some((file_name, bytes)) = beside("pas").or_else(|| beside("pp")) {
            self.user_module(&file_name, &bytes)
        } else if is_among(IDLE) {
            return None;
        } else if is_among(OFTEN_UNUSED) {
            self.reader.diagnostics.push(left_out(name));
            return None;
        } else {
            return self.fail(if is_among(UNSUPPORTED) { unsupported(name) } else { not_found(name, key) });
        };
        match module {
            Some(Module::Unit(unit)) if unit.name.text.eq_ignore_ascii_case(key) => Some(unit),
            Some(other) => self.fail(wrong_file(name, &other)),
            None => {
                self.is_complete = false;
                None
            }
        }
    }

    fn user_module(&mut self, name: &str, bytes: &[u8]) -> Option<Module> {
        match self.reader.open(name, bytes) {
            Ok(file) => parser::parse_file(&mut self.reader, &file),
            Err(refusal) => self.fail(refusal),
        }
    }

    fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.reader.diagnostics.push(diagnostic);
        self.is_complete = false;
        None
    }
}

fn library_note() -> String {
    let names: Vec<_> = LIBRARY[1..].iter().map(|(name, _)| format!("`{name}`")).collect();
    format!("pascalc has the units {}, and finds your own beside the program", names.join(", "))
}

fn unsupported(name: &Name) -> Diagnostic {
    Diagnostic::error("not-supported", format!("the unit `{}` is not supported", name.text))
        .at(name.span, "pascalc does not have this unit")
        .note(library_note())
}

fn left_out(name: &Name) -> Diagnostic {
    Diagnostic::warning("unit-left-out", format!("the unit `{}` is not supported, and is left out", name.text))
        .at(name.span, "none of its names will be known")
        .note(library_note())
}

fn not_found(name: &Name, key: &str) -> Diagnostic {
    let error = Diagnostic::error("unknown-unit", format!("cannot find the unit `{}`", name.text))
        .at(name.span, format!("there is no `{key}.pas` beside the program"))
        .note(library_note());
    match LIBRARY.iter().find(|(known, _)| strsim::damerau_levenshtein(known, key) <= known.len() / 3) {
        Some((known, _)) => error.help(format!("did you mean `{known}`?")),
        None => error,
    }
}

fn circular(name: &Name) -> Diagnostic {
    Diagnostic::error("circular-units", format!("the interface of `{}` depends on itself", name.text))
        .at(name.span, "this closes the circle")
        .help("move this name to a `uses` after `implementation`")
}

fn wrong_file(name: &Name, found: &Module) -> Diagnostic {
    let error = Diagnostic::error("wrong-unit", format!("the file for `{}` does not hold that unit", name.text))
        .at(name.span, format!("its file must begin with `unit {};`", name.text));
    match found {
        Module::Unit(unit) => error.see(unit.name.span, "it holds this unit"),
        Module::Program(program) => error.see(program.block.begin, "it holds this program"),
    }
}
