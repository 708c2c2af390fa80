//! A compiler from Pascal to the P-code of Wilhelm and Maurer's *Compiler Design*, with the P-machine built in.
//!
//! The library compiles and runs programs in memory, within limits, as a grader needs it:
//!
//! ```
//! use pascalc::{CompileOptions, RunOptions};
//!
//! let submission = "
//!     program sum(input, output);
//!     var n, total: integer;
//!     begin
//!       read(n);
//!       total := 0;
//!       while n <> 0 do begin total := total + n; n := n - 1 end;
//!       writeln(total)
//!     end.";
//! let program = pascalc::compile("sum.pas", submission, &CompileOptions::new())?;
//! let limits = RunOptions::new().max_steps(100_000).max_memory(16 << 20).max_output(4096);
//!
//! let outcome = program.run("100", &limits);
//! assert_eq!(outcome.output, b"5050\n");
//! assert_eq!(outcome.status, 0);
//!
//! // The student did not think of negative numbers.
//! let outcome = program.run("-1", &limits);
//! let error = outcome.error.expect("the loop never ends");
//! assert_eq!((outcome.status, error.code), (3, "step-limit"));
//! assert_eq!(error.place.map(|place| place.line), Some(7));
//! # Ok::<(), pascalc::Rejected>(())
//! ```
#![warn(missing_docs)]

mod api;
#[doc(hidden)]
pub mod cli;
mod codegen;
mod compile;
mod machines;
mod pcode;
mod sema;
mod source;
mod syntax;
mod teach;
mod vm;

#[cfg(fuzzing)]
#[doc(hidden)]
pub use api::fuzzing;
pub use api::{CompileOptions, Diagnostic, Outcome, Place, Program, Rejected, RunOptions, assemble, compile};
pub use source::{Checks, Severity, Standard};
pub use vm::Engine;
