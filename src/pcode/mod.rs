//! P-code: the instruction set, and a program made of it.
//!
//! This module knows nothing of Pascal's tree, and nothing of how a program is run.

pub mod debug;
mod instruction;
mod listing;
mod operand;
mod peephole;
mod program;
#[cfg(test)]
mod reference;
mod standard;

pub use debug::DebugTable;
pub use instruction::{Description, INSTRUCTIONS, Instruction, Origin};
pub use listing::{Rejection, assemble, assemble_fragment, listing, words};
pub use operand::{Constant, Label, Operand, Operands, Set, StandardFile, Text, Type, VariantPartId};
pub use peephole::optimize;
pub use program::{FRAME_HEADER, LabelDefinition, Program, VariantPart, frame};
pub use standard::{STANDARD_PROCEDURES, StandardProcedure};
