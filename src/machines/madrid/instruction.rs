//! Madrid's values and instructions.

use crate::machines::shared::{self};
use crate::vm::Relation;
use crate::vm::observe::Cell;

/// Jump targets are the numbers of instructions, counted from 0.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    And,
    Or,
    Not,
    Compare(Relation),
    Inc(i64),
    Dec(i64),
    Ldc(Value),
    Ldo(i64),
    Sro(i64),
    Ind,
    Sto,
    Lod(i64, i64),
    Lda(i64, i64),
    Str(i64, i64),
    Dpl,
    Sli,
    Ujp(i64),
    Fjp(i64),
    Ixj(i64),
    Ixa(i64),
    Chk(i64, i64),
    Ldd(i64),
    Movs(i64),
    Movd(i64),
    New,
    Mst(i64),
    Cup(i64, i64),
    Ssp(i64),
    Sep(i64),
    Retp,
    Retf,
    Stp,
}

/// An address is an `Int` like any other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Value {
    /// Outside the store. Writing there creates a cell.
    #[default]
    Absent,
    Null,
    Int(i64),
    Bool(bool),
}

impl shared::Value for Value {
    fn cell(self) -> Cell {
        match self {
            Value::Absent | Value::Null => Cell::Empty,
            Value::Int(number) => Cell::Integer(number),
            Value::Bool(truth) => Cell::Boolean(truth),
        }
    }
}
