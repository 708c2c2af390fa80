//! The University of Central Oklahoma's machine, a descendant of Pascal-P4 with the type in the mnemonic.
//!
//! The instructor's interpreter is not public. Where the course document is silent or the course's compiler
//! contradicts it, this one runs what that compiler emits.

mod emit;
mod instruction;
mod load;
mod processor;
mod standard;

pub use emit::{emit, target};
pub use instruction::{Code, is_mnemonic};
pub use load::load;
pub use processor::Uco;

/// Where NP starts, and stays: no instruction takes from the heap.
const CELLS: i64 = 32767;
