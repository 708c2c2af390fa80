//! Declaring names, and looking them up.

use super::Analyzer;
use super::scopes::{EntryId, Symbol};
use super::types::Kind;
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{Expression, ExpressionKind, Name};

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
                let place = self.select_field(record.clone().respanned(name.span), field, name.span);
                return Some(Symbol::Field(Box::new(place)));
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
            ExpressionKind::Field(prefix, name) if let ExpressionKind::Name(prefix) = &prefix.kind => {
                let Symbol::Unit(unit) = self.meaning(prefix)? else { return None };
                Some(self.exported(unit, name))
            }
            _ => None,
        }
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
