//! What may follow a mnemonic.

use std::sync::Arc;

use super::StandardProcedure;

/// The type letter of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Address,
    Boolean,
    Character,
    Integer,
    Real,
    /// The address of a procedure's code.
    Procedure,
    /// A set of 0..255, which takes [`Set::CELLS`] cells.
    Set,
    /// A string or a growable array: the address of a cell that holds its length and is followed
    /// by its elements. `nil` is the empty vector, since `STORE[0]` is 0.
    Vector,
}

impl Type {
    pub const ALL: [Type; 8] = {
        use Type::*;
        [Address, Boolean, Character, Integer, Real, Procedure, Set, Vector]
    };

    pub const fn letter(self) -> char {
        match self {
            Type::Address => 'a',
            Type::Boolean => 'b',
            Type::Character => 'c',
            Type::Integer => 'i',
            Type::Real => 'r',
            Type::Procedure => 'p',
            Type::Set => 's',
            Type::Vector => 'v',
        }
    }

    pub fn from_letter(letter: char) -> Option<Type> {
        Type::ALL.into_iter().find(|ty| ty.letter() == letter)
    }

    pub fn cells(self) -> i64 {
        if self == Type::Set { Set::CELLS } else { 1 }
    }
}

/// A place in the code: an index into [`Program::labels`](super::Program::labels).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub u32);

/// An index into [`Program::variant_parts`](super::Program::variant_parts).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariantPartId(pub u32);

/// The bytes of a string constant.
pub type Text = Arc<[u8]>;

/// A set of 0..255. Member m is bit m mod 64 of cell m div 64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Set(pub [u64; 4]);

impl Set {
    pub const CELLS: i64 = 4;

    pub fn insert(&mut self, member: u8) {
        self.0[usize::from(member / 64)] |= 1 << (member % 64);
    }

    pub fn contains(&self, member: i64) -> bool {
        u8::try_from(member).is_ok_and(|member| self.0[usize::from(member / 64)] >> (member % 64) & 1 == 1)
    }

    pub fn members(&self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(|&member| self.contains(member.into()))
    }
}

/// The type letter and the value of an `ldc`.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Address(i64),
    Boolean(bool),
    Character(u8),
    Integer(i64),
    Real(f64),
    Procedure(Label),
    Set(Box<Set>),
    /// A string. The loader lays it in the store, and `ldc v` pushes the address of its length.
    Vector(Text),
}

impl Constant {
    pub fn ty(&self) -> Type {
        match self {
            Constant::Address(_) => Type::Address,
            Constant::Boolean(_) => Type::Boolean,
            Constant::Character(_) => Type::Character,
            Constant::Integer(_) => Type::Integer,
            Constant::Real(_) => Type::Real,
            Constant::Procedure(_) => Type::Procedure,
            Constant::Set(_) => Type::Set,
            Constant::Vector(_) => Type::Vector,
        }
    }
}

/// A text file whose variable the machine keeps outside every frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StandardFile {
    Input,
    Output,
    Error,
    /// Collects what `str` writes, until `csp tak` takes it.
    Scratch,
}

/// Any one operand, for code that treats all instructions alike.
#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Type(Type),
    Number(i64),
    Label(Label),
    Constant(Constant),
    Text(Text),
    File(StandardFile),
    Procedure(StandardProcedure),
    VariantPart(VariantPartId),
}

/// Where [`Instruction::read`](super::Instruction::read) gets operands from, in order.
pub trait Operands {
    type Error;
    fn ty(&mut self) -> Result<Type, Self::Error>;
    fn number(&mut self) -> Result<i64, Self::Error>;
    fn label(&mut self) -> Result<Label, Self::Error>;
    fn constant(&mut self) -> Result<Constant, Self::Error>;
    fn text(&mut self) -> Result<Text, Self::Error>;
    fn file(&mut self) -> Result<StandardFile, Self::Error>;
    fn procedure(&mut self) -> Result<StandardProcedure, Self::Error>;
    fn variant_part(&mut self) -> Result<VariantPartId, Self::Error>;
}

/// Ties the Rust type of an operand to its place in [`Operand`] and [`Operands`].
pub(super) trait OperandType: Sized {
    fn wrap(&self) -> Operand;
    fn read<O: Operands>(operands: &mut O) -> Result<Self, O::Error>;
}

macro_rules! operand_types {
    ($($ty:ty => $variant:ident, $method:ident;)*) => {$(
        impl OperandType for $ty {
            fn wrap(&self) -> Operand {
                Operand::$variant(Clone::clone(self))
            }
            fn read<O: Operands>(operands: &mut O) -> Result<Self, O::Error> {
                operands.$method()
            }
        }
    )*};
}

operand_types! {
    Type => Type, ty;
    i64 => Number, number;
    Label => Label, label;
    Constant => Constant, constant;
    Text => Text, text;
    StandardFile => File, file;
    StandardProcedure => Procedure, procedure;
    VariantPartId => VariantPart, variant_part;
}
