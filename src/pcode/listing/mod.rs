//! A program as text, and back. The listing is the program: nothing is lost on the way.
//!
//! The code comes first, one instruction a line. Then come the directives that decide how it runs,
//! and last the debug table, sealed with a fingerprint so that it is never applied to edited code.

mod assembler;
mod debug_table;
mod directives;
mod operands;
mod printer;
#[cfg(test)]
mod tests;
pub mod words;

pub use assembler::{Rejection, assemble, assemble_fragment};
pub use printer::listing;

/// The version of the format that this pascalc writes. It reads every version up to this one.
const FORMAT_VERSION: i64 = 1;
