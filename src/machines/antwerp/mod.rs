//! The University of Antwerp's machine: the book's, with labels, input and output, and a type tag on every cell.

mod emit;
mod instruction;
mod load;
mod numbers;
mod processor;

pub use emit::{emit, target};
pub use instruction::Code;
pub use load::load;
pub use processor::Antwerp;
