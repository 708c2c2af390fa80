//! The University of Kentucky's P-stack machine, after Brinch Hansen: code, data and stack share one memory of words.

mod disassemble;
mod emit;
mod load;
mod opcode;
mod processor;
mod word;

pub use disassemble::{assembly_text, disassemble};
pub use emit::{emit, target};
pub use load::{is_binary, load};
pub use opcode::Opcode;
pub use processor::Kentucky;
pub use word::Image;

/// The size of the memory.
const WORDS: i64 = 51200;
