//! Declaring names, looking them up, and helping with those that are unknown.

use super::Analyzer;
use super::scopes::{EntryId, Symbol, key};
use super::types::Kind;
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{Expression, ExpressionKind, Name};

/// After this many unknown names, no time is spent on guessing what they mean.
const MAX_SUGGESTIONS: usize = 100;

impl Analyzer {
    pub(super) fn declare(&mut self, name: &Name, symbol: Symbol) {
        if let Some(first) = self.scopes.find_local(&name.text) {
            if !matches!(symbol, Symbol::Error) && !matches!(self.scopes[first].symbol, Symbol::Error) {
                self.declared_twice(name, self.scopes[first].span);
            }
            // Either declaration may be the one that is meant, so no use can be judged.
            self.scopes[first].symbol = Symbol::Error;
            return;
        }
        if let Some(outer) = self.scopes.find(&name.text)
            && self.is_iso()
            && self.scopes.reaches(self.scopes[outer].last_use)
        {
            let error = Diagnostic::error("used-then-redeclared", format!("`{}` changes its meaning here", name.text))
                .at(name.span, "declared again")
                .see(self.scopes[outer].last_use, "already used with its outer meaning")
                .help("give one of the two another name");
            self.violation(error, "6.2.2.9", "a declaration holds for its whole block, and comes before every use");
        }
        self.explain_early_use(name, &symbol);
        self.scopes.declare(name.text.clone(), name.span, symbol);
    }

    /// Skipped text may have declared this name, so it is not to be reported as unknown.
    pub(super) fn excuse(&mut self, name: &Name) {
        if self.scopes.find(&name.text).is_none() {
            self.declare(name, Symbol::Error);
        }
    }

    pub(super) fn is_type_name(&self, name: &Name) -> bool {
        self.scopes.find(&name.text).is_some_and(|entry| matches!(self.scopes[entry].symbol, Symbol::Type(_)))
    }

    pub(super) fn declared_twice(&mut self, name: &Name, first: Span) {
        let mut error = Diagnostic::error("declared-twice", format!("`{}` is declared twice", name.text))
            .at(name.span, "declared again here")
            .help("remove one declaration, or give it another name");
        error = self.with_declaration(error, first);
        if self.context.sources.text(first) != name.text {
            error = error.note("Pascal does not tell capital letters from small ones");
        }
        self.violation(error, "6.2.2.7", "a name has one meaning in a block");
    }

    /// The meaning of a name. One that has none is reported.
    pub(super) fn lookup(&mut self, name: &Name) -> Symbol {
        self.meaning(name).unwrap_or_else(|| {
            self.unknown_name(name);
            Symbol::Error
        })
    }

    fn meaning(&mut self, name: &Name) -> Option<Symbol> {
        for record in self.open_records.iter().rev() {
            if let Kind::Record(fields) = self.types.kind(record.ty)
                && let Some(field) = fields.field(&name.text)
            {
                return Some(Symbol::Field(Box::new(self.select_field(
                    record.clone().respanned(name.span),
                    field,
                    name.span,
                ))));
            }
        }
        if let Some(result) = self.result_alias(name) {
            return Some(Symbol::Variable(result));
        }
        let entry = self.scopes.find(&name.text)?;
        self.scopes[entry].last_use = name.span;
        Some(self.symbol(entry, name))
    }

    pub(super) fn symbol(&self, entry: EntryId, name: &Name) -> Symbol {
        match &self.scopes[entry].symbol {
            Symbol::Routines(routines) => Symbol::Routines(self.overloads(routines, name)),
            Symbol::Type(ty) => Symbol::Type(self.string_type_at(*ty, name)),
            symbol => symbol.clone(),
        }
    }

    /// The meaning of an expression that is a known name, or a name within a unit.
    pub(super) fn resolve(&mut self, expression: &Expression) -> Option<Symbol> {
        match &expression.kind {
            ExpressionKind::Name(name) => self.meaning(name),
            ExpressionKind::Field(prefix, name) => match &prefix.kind {
                ExpressionKind::Name(prefix) => match self.meaning(prefix)? {
                    Symbol::Unit(unit) => Some(self.exported(unit, name)),
                    _ => None,
                },
                _ => None,
            },
            _ => None,
        }
    }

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
        if self.is_iso() && super::extensions::is_extension(spelling) {
            return error.help(format!("`{spelling}` is an extension of Turbo and Free Pascal: use `--std extended`"));
        }
        if let Some(pascal) = foreign_word(spelling) {
            return error.help(format!("in Pascal, write `{pascal}`"));
        }
        if let Some(unit) = crate::syntax::library_unit_declaring(spelling).filter(|_| !self.is_iso()) {
            return error
                .help(format!("it belongs to the unit `{unit}`: add `uses {unit};` after the program heading"));
        }
        if let Some(replacement) = super::extensions::replacement_for(spelling).filter(|_| !self.is_iso()) {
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
    fn explain_early_use(&mut self, name: &Name, symbol: &Symbol) {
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

    /// Reports a name that stands where its kind cannot, such as a type in place of a value.
    pub(super) fn wrong_kind(&mut self, symbol: &Symbol, span: Span, wanted: &str) {
        let kind = match symbol {
            Symbol::Error => return,
            Symbol::Constant(..) => "a constant",
            Symbol::Type(_) => "a type",
            Symbol::Variable(id) if self.is_formal_routine(*id) => "a routine parameter",
            Symbol::Variable(_) => "a variable",
            Symbol::Field(_) => "a field",
            Symbol::File(_) => "a file",
            Symbol::Routines(routines) if self.routines[routines[0].0].signature.result.is_some() => "a function",
            Symbol::Required(required) if required.is_function() => "a function",
            Symbol::Routines(_) | Symbol::Required(_) => "a procedure",
            Symbol::Label(_) => "a label",
            Symbol::Unit(_) => "a unit",
        };
        let name = self.quote(span);
        let mut error = Diagnostic::error("wrong-kind-of-name", format!("`{name}` is {kind}, not {wanted}"))
            .at(span, format!("{wanted} is needed here"));
        if let Some(entry) = self.scopes.find(&name) {
            error = self.with_declaration(error, self.scopes[entry].span);
        }
        if matches!(symbol, Symbol::Variable(id) if self.element_type(self.variables[id.0].ty).is_some())
            && wanted == "a function"
        {
            error = error.help(format!("an index stands in square brackets: `{name}[…]`"));
        }
        self.violation(error, "6.2.2.11", "a name is used as what it was declared to be");
    }
}

/// The candidate that a name is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (name, tolerance) = (key(name), name.len().min(30) / 3);
    candidates
        .filter(|candidate| candidate.len() < 100 && candidate.len().abs_diff(name.len()) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&name, &key(candidate)), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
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
