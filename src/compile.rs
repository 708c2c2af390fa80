//! The road from source to P-code: syntax, analysis and code generation, one after the other.

use std::time::{Duration, Instant};

use crate::codegen::derivation::Derivation;
use crate::sema::symbol_table::ScopeTable;
use crate::source::{Checks, Diagnostic, Severity, Sources};
use crate::{codegen, pcode, sema, syntax};

/// More messages than this are counted, not shown.
const MAX_MESSAGES: usize = 50;

pub struct Request<'a> {
    pub source: syntax::Request<'a>,
    /// Without a choice, the standard decides.
    pub checks: Option<Checks>,
    /// Whether to keep the derivation and the symbol table.
    pub explain: bool,
    /// Freeing the trees takes a third of the time, so a process that compiles only once leaves that to its exit.
    pub frees_trees: bool,
}

pub struct Compiled {
    pub program: pcode::Program,
    pub derivation: Derivation,
    pub symbols: Vec<ScopeTable>,
    pub warnings: Vec<Diagnostic>,
    /// The name and the time of each phase.
    pub phases: Vec<(&'static str, Duration)>,
}

#[derive(Debug)]
pub struct Rejected {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn compile(request: &Request) -> Result<Compiled, Rejected> {
    let start = Instant::now();
    let parsed = syntax::parse(&request.source);
    syntax::with_stack_for(parsed.depth, move || translate(parsed, request, start))
}

fn translate(parsed: syntax::Parsed, request: &Request, start: Instant) -> Result<Compiled, Rejected> {
    let (checks, explain) = (request.checks.unwrap_or(parsed.standard.default_checks()), request.explain);
    let parsed_at = Instant::now();
    let syntax::Parsed { sources, standard, code_page, units, program, switches, mut diagnostics, .. } = parsed;
    let Some(tree) = program else { return Err(Rejected { sources, diagnostics: in_order(diagnostics) }) };

    let is_damaged = diagnostics.iter().any(Diagnostic::is_error);
    let context =
        sema::Context { sources: sources.clone(), standard, checks, switches, is_damaged, wants_symbols: explain };
    let analysis = sema::analyze(&tree, &units, context);
    diagnostics.extend(analysis.diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Rejected { sources, diagnostics: in_order(diagnostics) });
    }

    let analysed_at = Instant::now();
    let variant_parts = if checks == Checks::All { analysis.program.variant_parts.clone() } else { Vec::new() };
    let debug = pcode::DebugTable { sources, ..Default::default() };
    let empty = pcode::Program { standard, checks, code_page, variant_parts, debug, ..Default::default() };
    let (program, derivation) = codegen::generate(&analysis.program, empty, explain);
    if !request.frees_trees {
        std::mem::forget((tree, units, analysis.program));
    }
    let phases =
        vec![("parse", parsed_at - start), ("analyse", analysed_at - parsed_at), ("generate", analysed_at.elapsed())];
    Ok(Compiled { program, derivation, symbols: analysis.symbols, warnings: in_order(diagnostics), phases })
}

/// The messages in the order of the source, each once. If there are too many, errors come before warnings.
fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.severity == Severity::Warning, diagnostic.span().start));
    diagnostics.dedup();
    let left_out = diagnostics.len().saturating_sub(MAX_MESSAGES);
    diagnostics.truncate(MAX_MESSAGES);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().start);
    if left_out > 0 {
        let message = format!("only {MAX_MESSAGES} messages are shown; {left_out} more are left out");
        diagnostics.push(Diagnostic::remark("too-many-messages", message));
    }
    diagnostics
}
