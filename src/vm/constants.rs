//! What the loader lays above the heap, at the end of the store.
//!
//! ```text
//! | the four standard files | the 256 strings of one character, if needed | the program's strings |
//! ```

use rustc_hash::FxHashMap;

use super::fault::Outcome;
use super::shadow::Tag;
use super::store::Store;
use crate::pcode::StandardProcedure::StringOf;
use crate::pcode::{Constant, Instruction, Program};

/// The variables of the standard files, each with its buffer variable.
pub const FILE_CELLS: i64 = 8;

/// Where each constant is to lie, counted from the first.
pub struct Constants<'a> {
    pub size: i64,
    pub offsets: FxHashMap<&'a [u8], i64>,
    has_single_characters: bool,
}

impl Constants<'_> {
    pub fn of(program: &Program) -> Constants<'_> {
        let makes_one =
            |instruction: &Instruction| matches!(instruction, Instruction::Csp(StringOf) | Instruction::Csq(StringOf));
        let has_single_characters = program.code.iter().any(makes_one);
        let mut size = FILE_CELLS + if has_single_characters { 2 * 256 } else { 0 };
        let mut offsets = FxHashMap::default();
        for instruction in &program.code {
            if let Instruction::Lca(text) | Instruction::Ldc(Constant::Vector(text)) = instruction
                && !offsets.contains_key(&**text)
            {
                offsets.insert(&**text, size);
                size += 1 + text.len() as i64;
            }
        }
        Constants { size, offsets, has_single_characters }
    }

    pub fn lay(&self, store: &mut Store, start: i64) -> Outcome {
        for (text, offset) in &self.offsets {
            lay_string(store, start + offset, text)?;
        }
        if self.has_single_characters {
            for code in 0..=u8::MAX {
                lay_string(store, start + FILE_CELLS + 2 * i64::from(code), &[code])?;
            }
        }
        Ok(())
    }
}

fn lay_string(store: &mut Store, address: i64, text: &[u8]) -> Outcome {
    store.put(address, text.len() as i64, Tag::Integer)?;
    store.put_bytes(address + 1, text)
}
