//! Antwerp's values and instructions.

use crate::machines::shared::{self};
use crate::vm::Relation;
use crate::vm::observe::Cell;

#[derive(Debug, Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// Every label that is used or defined, with the index that it stands for.
    pub labels: Vec<(String, Option<usize>)>,
    /// The bytes that the real machine prints while it loads the file.
    pub echo: Vec<u8>,
}

/// An index into [`Code::labels`]. The real machine looks a label up only when it jumps there.
pub type Label = u32;

/// The letters p and q are the book's: a nesting depth and an offset, or else just numbers.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Add(Tag),
    Sub(Tag),
    Mul(Tag),
    Div(Tag),
    Neg(Tag),
    Mod,
    And,
    Or,
    Xor,
    Not,
    Compare(Relation, Tag),
    Inc(Tag, i32),
    Dec(Tag, i32),
    Conv(Tag, Tag),
    Ldc(Value),
    Ldo(Tag, i32),
    Sro(Tag, i32),
    Ind(Tag),
    Sto(Tag),
    Lod(Tag, i32, i32),
    Lda(i32, i32),
    Str(Tag, i32, i32),
    Dpl(Tag),
    Sli(Tag),
    Pop,
    Ujp(Label),
    Fjp(Label),
    Ixj(Label),
    Ixa(i32),
    Chk(i32, i32),
    Ldd(i32),
    Movs(i32),
    Movd(i32),
    New,
    Mst(i32),
    Mstf(i32, i32),
    Cup(i32, Label),
    Smp(i32),
    Cupi(i32, i32),
    Ssp(i32),
    Sep(i32),
    Ent(i32, i32),
    Retp,
    Retf,
    In(Tag),
    Out(Tag),
    OutFixed,
    Hlt,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tag {
    #[default]
    Empty,
    Integer,
    Real,
    Boolean,
    Character,
    Address,
}

impl Tag {
    pub fn from_letter(letter: &str) -> Option<Tag> {
        Some(match letter {
            "i" => Tag::Integer,
            "r" => Tag::Real,
            "b" => Tag::Boolean,
            "c" => Tag::Character,
            "a" => Tag::Address,
            _ => return None,
        })
    }

    pub fn noun(self) -> &'static str {
        match self {
            Tag::Empty => "an empty cell",
            Tag::Integer => "an integer",
            Tag::Real => "a real",
            Tag::Boolean => "a Boolean",
            Tag::Character => "a character",
            Tag::Address => "an address",
        }
    }
}

/// A cell. Checking its type is one comparison, whatever the type.
#[derive(Clone, Copy, Debug, Default)]
pub struct Value {
    pub tag: Tag,
    /// The bits of a real, or else the value as a signed number.
    pub bits: i64,
}

impl Value {
    /// Converts a number to the type, as C++ would.
    #[inline(always)]
    pub fn new(tag: Tag, number: i64) -> Value {
        match tag {
            Tag::Real => Value::real(number as f64),
            Tag::Boolean => Value::boolean(number != 0),
            Tag::Character => Value { tag, bits: (number as i8).into() },
            Tag::Integer | Tag::Address | Tag::Empty => Value { tag, bits: (number as i32).into() },
        }
    }

    #[inline(always)]
    pub fn integer(number: i64) -> Value {
        Value::new(Tag::Integer, number)
    }

    #[inline(always)]
    pub fn address(number: i64) -> Value {
        Value::new(Tag::Address, number)
    }

    pub fn real(number: f64) -> Value {
        Value { tag: Tag::Real, bits: number.to_bits() as i64 }
    }

    pub fn boolean(truth: bool) -> Value {
        Value { tag: Tag::Boolean, bits: truth.into() }
    }

    pub fn as_real(self) -> f64 {
        f64::from_bits(self.bits as u64)
    }

    pub fn convert(self, to: Tag) -> Value {
        match (self.tag, to) {
            (Tag::Real, Tag::Real) => self,
            (Tag::Real, Tag::Boolean) => Value::boolean(self.as_real() != 0.0),
            (Tag::Real, _) => Value::new(to, shared::truncate(self.as_real()).into()),
            _ => Value::new(to, self.bits),
        }
    }
}

impl shared::Value for Value {
    fn cell(self) -> Cell {
        match self.tag {
            Tag::Empty => Cell::Empty,
            Tag::Integer => Cell::Integer(self.bits),
            Tag::Real => Cell::Real(self.as_real()),
            Tag::Boolean => Cell::Boolean(self.bits != 0),
            Tag::Character => Cell::Character(self.bits as u8),
            Tag::Address => Cell::Address(self.bits),
        }
    }
}
