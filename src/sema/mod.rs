//! Semantic analysis: from the syntax tree to the typed tree.
//!
//! This phase decides everything that depends on meaning: names, types, conversions, addresses and
//! the checks that are due. It goes through the program once, and goes on after an error.
//!
//! One [`Analyzer`] holds the state, and each file below gives it the methods for one part of the
//! language. What ISO 7185 lacks is in `extensions`, which rewrites it into the same few forms.
//!
//! Start at `programs.rs`, and go on to `blocks.rs`, `statements.rs` and `expressions.rs`. Two habits run through
//! all the files. A method that gives `None` or an error placeholder has reported why, so its caller says no more.
//! And a parameter `before` collects statements that must run before the value that the method gives.

// What analysis builds.
mod construct;
mod notation;
pub mod symbol_table;
pub mod typed;
pub mod types;

// Names and addresses.
mod layout;
mod names;
mod scopes;
mod temporaries;
mod unknown_names;
mod usage;

// Declarations.
mod blocks;
mod constants;
mod programs;
mod records;
mod routines;
mod type_denoters;

// Statements.
mod cases;
mod jumps;
mod loops;
mod statements;

// Expressions.
mod arguments;
mod calls;
mod compatibility;
mod conformant;
mod descriptors;
mod expressions;
mod operators;
mod places;
mod references;
mod sets;

mod extensions;
mod required;

use rustc_hash::FxHashMap;

use crate::source::{Checks, Diagnostic, Sources, Span, Standard};
use crate::syntax::{Switches, tree};
use symbol_table::ScopeTable;
use typed::{Expression, Place, Routine, RoutineId, Variable};
use types::Types;

/// What analysis needs to know besides the tree.
pub struct Context {
    pub sources: Sources,
    pub standard: Standard,
    pub checks: Checks,
    pub switches: Switches,
    /// Whether the parser skipped text, so that what seems to be missing may only be unseen.
    pub is_damaged: bool,
    pub wants_symbols: bool,
}

/// The typed tree is fit for code generation only if none of the diagnostics is an error.
pub struct Analysis {
    pub program: typed::Program,
    pub symbols: Vec<ScopeTable>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn analyze(program: &tree::Program, units: &[tree::Unit], context: Context) -> Analysis {
    let mut analyzer = Analyzer {
        types: Types::new(context.standard),
        context,
        diagnostics: Vec::new(),
        scopes: Default::default(),
        unknown_names: Default::default(),
        open_records: Vec::new(),
        unresolved_pointers: None,
        variant_parts: Vec::new(),
        routines: Vec::new(),
        variables: Vec::new(),
        usages: Vec::new(),
        labels: Vec::new(),
        frames: Vec::new(),
        linker: Default::default(),
        declared: Default::default(),
    };
    analyzer.program(program, units);
    analyzer.withdraw_doubtful_warnings();
    let symbols = if analyzer.context.wants_symbols { analyzer.symbol_table() } else { Vec::new() };
    let program = typed::Program {
        routines: analyzer.routines,
        variables: analyzer.variables,
        types: analyzer.types,
        tag_types: analyzer.variant_parts.iter().map(|part| part.tag_type).collect(),
        variant_parts: analyzer.variant_parts.into_iter().map(|part| part.layout).collect(),
        label_owners: analyzer.labels.iter().map(|label| label.owner).collect(),
    };
    Analysis { program, symbols, diagnostics: analyzer.diagnostics }
}

struct Analyzer {
    context: Context,
    diagnostics: Vec<Diagnostic>,

    scopes: scopes::Scopes,
    /// For each name that was reported as unknown, the position of that report in `diagnostics`.
    unknown_names: FxHashMap<String, usize>,
    /// The records of the enclosing `with` statements.
    open_records: Vec<Place>,
    /// Within a `type` part, the pointers whose targets may still be to come.
    unresolved_pointers: Option<Vec<(types::TypeId, tree::Name)>>,

    types: Types,
    variant_parts: Vec<records::Variants>,
    routines: Vec<Routine>,
    variables: Vec<Variable>,
    /// One for each of `variables`.
    usages: Vec<usage::Usage>,
    labels: Vec<jumps::Label>,

    /// The routines that analysis is within, the main program first.
    frames: Vec<layout::Frame>,
    linker: extensions::Linker,
    /// The names that each routine declares, kept for the symbol table.
    declared: FxHashMap<RoutineId, Vec<scopes::EntryId>>,
}

impl Analyzer {
    fn is_iso(&self) -> bool {
        self.context.standard == Standard::Iso
    }

    fn checks_bounds(&self) -> bool {
        self.context.checks >= Checks::Bounds
    }

    fn checks_all(&self) -> bool {
        self.context.checks == Checks::All
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Reports an error that breaks a rule of the standard, and under `--std iso` names the rule.
    fn violation(&mut self, diagnostic: Diagnostic, clause: &str, rule: &str) {
        self.report(if self.is_iso() { diagnostic.iso_rule(clause, rule) } else { diagnostic });
    }

    /// The same, for an error in an expression: gives the stand-in for that expression.
    fn reject(&mut self, diagnostic: Diagnostic, clause: &str, rule: &str) -> Expression {
        let span = diagnostic.span();
        self.violation(diagnostic, clause, rule);
        Expression::error(span)
    }

    /// A piece of the source, short enough to quote in a message.
    fn quote(&self, span: Span) -> String {
        self.context.sources.excerpt(span, 40)
    }

    fn is_library(&self, span: Span) -> bool {
        self.context.sources.file(span).is_some_and(|file| file.is_library)
    }

    /// Shows where a name is declared, unless it is one of pascalc's own.
    fn with_declaration(&self, diagnostic: Diagnostic, name: impl Into<Option<Span>>) -> Diagnostic {
        match name.into().filter(|&span| span != Span::NOWHERE && !self.is_library(span)) {
            Some(span) => diagnostic.see(span, format!("`{}` is declared here", self.quote(span))),
            None => diagnostic,
        }
    }
}
