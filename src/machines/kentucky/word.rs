//! A word of Kentucky's memory.

use crate::machines::shared::Value;
use crate::vm::observe::Cell;

/// The memory at the start of a run, from address 0. The stack begins right after it.
pub type Image = Vec<i32>;

/// The machine knows only the bits. What they were made as is kept for messages and tools, and is never checked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Word {
    pub bits: i32,
    made_as: Use,
}

#[derive(Clone, Copy, Debug, Default)]
enum Use {
    #[default]
    Nothing,
    Integer,
    Real,
    Address,
    Code,
}

impl Word {
    pub fn integer(bits: i32) -> Word {
        Word { bits, made_as: Use::Integer }
    }

    pub fn truth(truth: bool) -> Word {
        Word::integer(truth.into())
    }

    pub fn real(number: f32) -> Word {
        Word { bits: number.to_bits() as i32, made_as: Use::Real }
    }

    pub fn address(address: i64) -> Word {
        Word { bits: address as i32, made_as: Use::Address }
    }

    pub fn code(address: i64) -> Word {
        Word { bits: address as i32, made_as: Use::Code }
    }

    /// A word that was never set reads as the integer 0.
    pub fn as_read(self) -> Word {
        if self.is_set() { self } else { Word::integer(0) }
    }

    pub fn is_set(self) -> bool {
        !matches!(self.made_as, Use::Nothing)
    }

    pub fn offset(self, distance: i32) -> Word {
        Word { bits: self.bits.wrapping_add(distance), ..self }
    }

    pub fn as_real(self) -> f32 {
        f32::from_bits(self.bits as u32)
    }
}

impl Value for Word {
    fn cell(self) -> Cell {
        match self.made_as {
            Use::Nothing => Cell::Empty,
            Use::Integer => Cell::Integer(self.bits.into()),
            Use::Real => Cell::Real(self.as_real().into()),
            Use::Address => Cell::Address(self.bits.into()),
            Use::Code => Cell::Code(self.bits.into()),
        }
    }
}
