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
    let (parsed, parse_time) = timed(|| syntax::parse(&request.source));
    syntax::with_stack_for(parsed.depth, move || translate(parsed, request, parse_time))
}

/// Everything after parsing. It recurses as deeply as the tree is nested.
fn translate(parsed: syntax::Parsed, request: &Request, parse_time: Duration) -> Result<Compiled, Rejected> {
    let syntax::Parsed { sources, standard, code_page, units, program, switches, mut diagnostics, .. } = parsed;
    let Some(tree) = program else { return Err(Rejected { sources, diagnostics: in_order(diagnostics) }) };
    let checks = request.checks.unwrap_or(standard.default_checks());

    let context = sema::Context {
        sources: sources.clone(),
        standard,
        checks,
        switches,
        is_damaged: diagnostics.iter().any(Diagnostic::is_error),
        wants_symbols: request.explain,
    };
    let (analysis, analysis_time) = timed(|| sema::analyze(&tree, &units, context));
    diagnostics.extend(analysis.diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Rejected { sources, diagnostics: in_order(diagnostics) });
    }

    let debug = pcode::DebugTable { sources, ..Default::default() };
    let empty = pcode::Program { standard, checks, code_page, debug, ..Default::default() };
    let ((program, derivation), generation_time) =
        timed(|| codegen::generate(&analysis.program, empty, request.explain));

    if !request.frees_trees {
        std::mem::forget((tree, units, analysis.program));
    }
    let phases = vec![("parse", parse_time), ("analyse", analysis_time), ("generate", generation_time)];
    Ok(Compiled { program, derivation, symbols: analysis.symbols, warnings: in_order(diagnostics), phases })
}

fn timed<T>(phase: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (phase(), start.elapsed())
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
