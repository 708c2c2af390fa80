//! How large and how deeply nested a program may be.

use crate::source::{Diagnostic, Span};

/// The bytes in all of a program's files together.
pub const SOURCE_BYTES: usize = 16 << 20;
/// Units and included files.
pub const FILES: usize = 1000;
/// Included files within included files.
pub const INCLUDE_DEPTH: usize = 16;
/// Levels of the syntax tree.
pub const DEPTH: usize = 10_000;
/// So many levels fit on any thread's stack.
pub const SHALLOW: usize = 64;
/// Errors in one file, after which the rest of it is not read. Warnings stop at the same number.
pub const ERRORS: usize = 60;

/// What the hungriest phase may need for one level of the tree. Unoptimised code has far larger frames.
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 32 << 10 } else { 8 << 10 };

/// Does `work` on a stack with room for recursion over a tree of this depth.
pub fn with_stack_for<T: Send>(depth: usize, work: impl FnOnce() -> T + Send) -> T {
    if depth <= SHALLOW {
        return work();
    }
    let mut work = Some(work);
    let mut run = || work.take().expect("the work is done once")();
    let thread = std::thread::Builder::new().stack_size((1 << 20) + depth * STACK_PER_LEVEL);
    match std::thread::scope(|scope| thread.spawn_scoped(scope, &mut run).map(|worker| worker.join())) {
        Ok(outcome) => outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        // The system has no thread to spare, so this one must do.
        Err(_) => run(),
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("too-deep", "the program is nested too deeply")
        .at(Span::new(span.start, span.start + 1), format!("the limit of {DEPTH} levels is passed here"))
        .note("each operator in a chain, and each `else if`, counts as a level")
        .help("split it into several statements or procedures")
}

pub fn too_large(name: &str) -> Diagnostic {
    Diagnostic::error("too-large", format!("`{name}` makes the program too large"))
        .note(format!("the limits are {} MiB of source text and {FILES} files", SOURCE_BYTES >> 20))
}
