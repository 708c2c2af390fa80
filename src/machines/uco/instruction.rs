//! UCO's values and instructions.

use crate::machines::shared::{self};
use crate::vm::Relation;
use crate::vm::observe::Cell;

#[derive(Debug, Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub strings: Vec<Vec<u8>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Mst(i64),
    Cup(i64, i64),
    EntSp(i64),
    EntEp(i64),
    Rtn(Returns),
    Csp(Standard),
    Stp,
    Compare(Relation),
    Integers(fn(i32, i32) -> i32),
    Divide(fn(i32, i32) -> Option<i32>),
    Integer(fn(i32) -> i32),
    /// `inc` or `dec`.
    Step(i32),
    Reals(fn(f64, f64) -> f64),
    Dvr,
    Real(fn(f64) -> f64),
    Booleans(fn(bool, bool) -> bool),
    Not,
    Sets(fn(u64, u64) -> u64),
    Inn,
    Cmp,
    Sgs,
    Ujp(i64),
    Xjp(i64),
    /// `tjp` or `fjp`.
    JumpIf(bool, i64),
    Flo,
    /// `trc` or `rnd`.
    ToInteger(fn(f64) -> f64),
    Chr,
    Ord,
    Lda(i64, i64),
    Ldc(Value),
    /// These three carry the zero of their type.
    Ldi(Value),
    Lv(Value, i64, i64),
    Sti(Value),
    Ixa(i64),
}

#[derive(Clone, Copy, Debug)]
pub enum Returns {
    Nothing,
    Value,
    /// `rtn u`, with which one student's compiler ends procedures and functions alike.
    ValueIfSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    ReadBoolean,
    ReadCharacter,
    ReadInteger,
    ReadReal,
    ReadString,
    ReadLine,
    /// `wrb`, `wrc`, `wri`, `wrs` or `wrt`: the value knows its type.
    Write,
    WriteExponent,
    WriteFixed,
    WriteLine,
    Sqrt,
    Ln,
    Exp,
}

pub const STANDARD_PROCEDURES: [(&str, Standard); 17] = [
    ("rdb", Standard::ReadBoolean),
    ("rdc", Standard::ReadCharacter),
    ("rdi", Standard::ReadInteger),
    ("rdr", Standard::ReadReal),
    ("rds", Standard::ReadString),
    ("rln", Standard::ReadLine),
    ("wrb", Standard::Write),
    ("wrc", Standard::Write),
    ("wri", Standard::Write),
    ("wrs", Standard::Write),
    ("wrt", Standard::Write),
    ("wre", Standard::WriteExponent),
    ("wrf", Standard::WriteFixed),
    ("wln", Standard::WriteLine),
    ("sqt", Standard::Sqrt),
    ("ln", Standard::Ln),
    ("exp", Standard::Exp),
];

/// Every mnemonic, with what it does.
pub const MEANINGS: &[(&str, &str)] = &[
    ("mst", "Begins a frame: pushes the result cell, the static link, mp, ep, and a cell for the return address."),
    ("cup", "Calls a procedure whose parameters take n cells: `mp := sp - (n + 4)`; saves pc at `mp + 4`."),
    ("ent", "Sets sp or ep to mp plus an amount. For sp that is the offset of the frame's last variable."),
    ("rtn", "Returns. Unless the type is `p`, the result stays on top."),
    ("csp", "Calls a standard procedure."),
    ("stp", "Stops the machine."),
    ("equ", "Equal."),
    ("neq", "Not equal."),
    ("les", "Less than."),
    ("leq", "Less than or equal; of sets, subset."),
    ("grt", "Greater than."),
    ("geq", "Greater than or equal; of sets, superset."),
    ("adi", "Adds two integers."),
    ("sbi", "Subtracts the integer on top from the one below it."),
    ("mpi", "Multiplies two integers."),
    ("dvi", "Divides two integers, toward zero."),
    ("mod", "The remainder of `dvi`."),
    ("ngi", "Changes the sign of an integer."),
    ("abi", "The absolute value of an integer."),
    ("sqi", "The square of an integer."),
    ("inc", "Adds 1."),
    ("dec", "Subtracts 1."),
    ("adr", "Adds two reals."),
    ("sbr", "Subtracts the real on top from the one below it."),
    ("mpr", "Multiplies two reals."),
    ("dvr", "Divides two reals."),
    ("ngr", "Changes the sign of a real."),
    ("abr", "The absolute value of a real."),
    ("sqr", "The square of a real."),
    ("sqt", "The square root."),
    ("ior", "Logical or."),
    ("and", "Logical and."),
    ("xor", "Logical exclusive or."),
    ("not", "Logical not."),
    ("inn", "Whether the integer below the top is a member of the set on top."),
    ("uni", "Union."),
    ("ntr", "Intersection."),
    ("int", "Intersection."),
    ("dif", "Difference."),
    ("cmp", "The set of all that lies in 0..63 and is not a member."),
    ("sgs", "The set with one member, which must lie in 0..63."),
    ("ujp", "Jumps."),
    ("xjp", "Jumps to the instruction that lies as many places after the target as the top says."),
    ("fjp", "Jumps if the top is false."),
    ("tjp", "Jumps if the top is true."),
    ("flt", "Converts the top to a real."),
    ("flo", "Converts the cell below the top to a real."),
    ("trc", "Cuts a real toward zero."),
    ("rnd", "The integer nearest to a real."),
    ("chr", "The character with this code."),
    ("ord", "The top as an integer."),
    ("lda", "Follows static links, and pushes the address of a cell of that frame."),
    ("ldc", "Pushes a constant."),
    ("ldi", "Replaces the address on top by the value stored there."),
    ("ind", "Replaces the address on top by the value stored there."),
    ("lva", "Follows static links, and pushes an address that is stored in that frame."),
    ("lvb", "Follows static links, and pushes a Boolean of that frame."),
    ("lvc", "Follows static links, and pushes a character of that frame."),
    ("lvi", "Follows static links, and pushes an integer of that frame."),
    ("lvr", "Follows static links, and pushes a real of that frame."),
    ("lvs", "Follows static links, and pushes a string of that frame."),
    ("lvt", "Follows static links, and pushes a set of that frame."),
    ("sti", "Stores the top at the address below it."),
    ("ixa", "Adds the stride times the index on top to the address below it."),
];

pub fn is_mnemonic(word: &str) -> bool {
    MEANINGS.iter().any(|(mnemonic, _)| mnemonic.eq_ignore_ascii_case(word))
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Unset,
    Integer(i32),
    Real(f64),
    Boolean(bool),
    Character(u8),
    Address(i64),
    /// An index into the strings, of which the first is empty.
    String(usize),
    /// Member m is bit m.
    Set(u64),
    /// Where to go on after a call, and where the caller's variables end.
    Return {
        next: i32,
        floor: i64,
    },
}

impl Value {
    /// What a variable of the type holds before it is set. `x` and `p` stand for any type.
    pub fn zero(letter: &str) -> Option<Value> {
        Some(match letter.to_ascii_lowercase().as_str() {
            "a" => Value::Address(0),
            "b" => Value::Boolean(false),
            "c" => Value::Character(0),
            "i" => Value::Integer(0),
            "r" => Value::Real(0.0),
            "s" => Value::String(0),
            "t" => Value::Set(0),
            "x" | "p" => Value::Unset,
            _ => return None,
        })
    }

    pub fn has_type_of(self, other: Value) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    pub fn ordinal(self) -> Option<i64> {
        match self {
            Value::Integer(number) => Some(number.into()),
            Value::Boolean(truth) => Some(truth.into()),
            Value::Character(byte) => Some(byte.into()),
            Value::Address(address) => Some(address),
            _ => None,
        }
    }

    /// The course's compiler passes an integer for a real without converting it, so every use must.
    pub fn as_real(self) -> Option<f64> {
        match self {
            Value::Real(number) => Some(number),
            Value::Integer(number) => Some(number.into()),
            _ => None,
        }
    }
}

impl shared::Value for Value {
    fn cell(self) -> Cell {
        match self {
            Value::Unset => Cell::Empty,
            Value::Integer(number) => Cell::Integer(number.into()),
            Value::Real(number) => Cell::Real(number),
            Value::Boolean(truth) => Cell::Boolean(truth),
            Value::Character(byte) => Cell::Character(byte),
            Value::Address(address) => Cell::Address(address),
            Value::String(index) => Cell::Integer(index as i64),
            Value::Set(members) => Cell::Bits(members),
            Value::Return { next, .. } => Cell::Code(next.into()),
        }
    }

    fn describe(self) -> String {
        match self {
            Value::String(_) => "a string".to_owned(),
            _ => shared::describe(self.cell()),
        }
    }
}
