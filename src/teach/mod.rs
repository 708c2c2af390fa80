//! The tools that show how code is derived, and how it runs.
//!
//! None has a model of its own. `explain` and `compare` read the derivation that `codegen` recorded; `trace`,
//! `debugger` and `page` watch a real machine through [`Machine`](crate::vm::observe::Machine).

mod code;
pub mod compare;
pub mod debugger;
pub mod explain;
mod frames;
mod latex;
pub mod outline;
pub mod page;
pub mod symbols;
mod table;
pub mod trace;
