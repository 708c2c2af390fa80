//! A name that has no declaration, and what its writer may have meant.

use super::Analyzer;
use super::extensions::{is_extension, replacement_for};
use super::scopes::{Symbol, key};
use super::types::Kind;
use crate::source::{Diagnostic, closest};
use crate::syntax::library_unit_declaring;
use crate::syntax::tree::Name;

/// After this many unknown names, no time is spent on guessing what they mean.
const MAX_SUGGESTIONS: usize = 100;

impl Analyzer {
    /// Reports an unknown name, the first time that it is met.
    pub(super) fn unknown_name(&mut self, name: &Name) {
        let spelling = key(&name.text).into_owned();
        let may_be_hidden =
            self.open_records.iter().any(|record| !matches!(self.types.kind(record.ty), Kind::Record(_)));
        if may_be_hidden || self.linker.lacks_a_unit || self.unknown_names.contains_key(&spelling) {
            return;
        }
        let error = Diagnostic::error("unknown-name", format!("`{}` is not declared", name.text));
        let error = if self.unknown_names.len() < MAX_SUGGESTIONS {
            self.advise(error, name, &spelling)
        } else {
            error.at(name.span, "unknown name")
        };
        self.unknown_names.insert(spelling, self.diagnostics.len());
        self.violation(error, "6.2.2.1", "every name has a declaration");
    }

    fn advise(&self, error: Diagnostic, name: &Name, spelling: &str) -> Diagnostic {
        let error = error.at(name.span, "unknown name");
        if self.is_iso() && matches!(spelling, "input" | "output") {
            return error.help(format!("name it in the heading: `program p({spelling});`"));
        }
        if self.is_iso() && is_extension(spelling) {
            return error.help(format!("`{spelling}` is an extension of Turbo and Free Pascal: use `--std extended`"));
        }
        if let Some(pascal) = foreign_word(spelling) {
            return error.help(format!("in Pascal, write `{pascal}`"));
        }
        if !self.is_iso()
            && let Some(unit) = library_unit_declaring(spelling)
        {
            return error
                .help(format!("it belongs to the unit `{unit}`: add `uses {unit};` after the program heading"));
        }
        if !self.is_iso()
            && let Some(replacement) = replacement_for(spelling)
        {
            return error.note(format!("Turbo or Free Pascal's `{spelling}` is not supported")).help(replacement);
        }
        let fields = self.open_records.iter().filter_map(|record| match self.types.kind(record.ty) {
            Kind::Record(record) => Some(record.fields.iter().map(|field| &*field.name)),
            _ => None,
        });
        let names = self.scopes.all().filter(|entry| !matches!(entry.symbol, Symbol::Label(_) | Symbol::Unit(_)));
        match closest(spelling, fields.flatten().chain(names.map(|entry| &*entry.name))) {
            Some(similar) => error.help(format!("did you mean `{similar}`?")),
            _ if name.text.starts_with(|first: char| first.is_ascii_digit()) => {
                error.help(format!("declare the label before the `begin`: `label {};`", name.text))
            }
            _ => error.help("declare it before the `begin` of its block; a variable goes in a `var` part"),
        }
    }

    /// A name that was reported as unknown turns out to be declared further down: says that instead.
    pub(super) fn explain_early_use(&mut self, name: &Name, symbol: &Symbol) {
        if self.unknown_names.is_empty() {
            return;
        }
        let Some(&report) = self.unknown_names.get(&*key(&name.text)) else { return };
        let used = self.diagnostics[report].span();
        if self.diagnostics[report].code != "unknown-name" || !self.scopes.reaches(used) {
            return;
        }
        let mut error = Diagnostic::error("used-too-early", format!("`{}` is used before it is declared", name.text))
            .at(used, "used here")
            .see(name.span, "declared here");
        error = match symbol {
            Symbol::Routines(_) => {
                error.help("move its declaration up, or put its heading there, followed by `forward;`")
            }
            Symbol::Type(_) if name.span.start < used.start => {
                error.help(format!("a type cannot contain itself, only a pointer to itself: `^{}`", name.text))
            }
            _ => error.help("move its declaration up"),
        };
        if self.is_iso() {
            error = error.iso_rule("6.2.2.9", "a declaration comes before every use");
        }
        self.diagnostics[report] = error;
    }
}

/// Pascal's word for one that comes from another language.
fn foreign_word(word: &str) -> Option<&'static str> {
    Some(match word {
        "print" | "printf" | "println" | "puts" => "writeln",
        "scanf" => "readln",
        "float" => "real",
        "bool" => "boolean",
        "null" => "nil",
        "return" => "exit",
        "len" | "strlen" => "length",
        _ => return None,
    })
}
