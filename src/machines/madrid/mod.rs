//! The machine of Madrid's Complutense University: the book's, without type letters, labels, input or output.
//! Its result is the final dump of its store.

mod dump;
mod emit;
mod instruction;
mod load;
mod processor;

pub use emit::{emit, target};
pub use instruction::Instruction;
pub use load::load;
pub use processor::Madrid;

/// The size of the store, unless a student has edited the machine's source.
pub const USUAL_CELLS: i64 = 100;
