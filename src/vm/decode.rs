//! Instructions as the interpreter wants them: labels and constants resolved, type letters decided.

use super::store::cell_of;
use crate::pcode::{Constant, Instruction, Program, StandardFile, StandardProcedure, Type};

/// A decoded instruction. Each is named after its mnemonic; see [`Instruction`] for the meanings.
/// A letter at the end is the type where that matters: `I` integer, `R` real, `S` set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    AddI,
    SubI,
    MulI,
    DivI,
    NegI,
    AbsI,
    AddR,
    SubR,
    MulR,
    DivR,
    NegR,
    AbsR,
    IncI(i64),
    DecI(i64),
    IncR(f64),
    /// `inc a` and `dec a`, which wrap.
    Offset(i64),
    Mod,
    Rem,
    Odd,
    Conv(Type, Type),
    /// `and` and `iand`.
    And,
    /// `or` and `ior`.
    Or,
    Not,
    Xor,
    Shl,
    Shr,
    CompareI(Relation),
    CompareR(Relation),
    CompareS(Relation),
    /// Also `lca` and `lfa`.
    Ldc(i64),
    /// The set itself stays in the program's instruction.
    LdcS,
    Ldo(i64),
    Sro(i64),
    Ind,
    Sto,
    Lod(i64, i64),
    Lda(i64, i64),
    Str(i64, i64),
    Dpl,
    Sli,
    LdoS(i64),
    SroS(i64),
    IndS,
    StoS,
    LodS(i64, i64),
    StrS(i64, i64),
    DplS,
    SliS,
    Pop,
    Mov(i64),
    Ujp(usize),
    Fjp(usize),
    Ixj(usize),
    Gto(u32, i64, usize),
    Stp,
    Ixa(i64),
    Chk(i64, i64),
    Ldd(i64),
    Movs(i64),
    Movd(i64),
    Chd(i64),
    Ald(i64, u32, i64),
    Chl(i64),
    New,
    Dsp,
    Chn,
    Mst(i64),
    Cup(i64, usize),
    Ssp(i64),
    Sep(i64),
    Ent(i64, i64),
    Retp,
    Retf,
    Mstf(i64, i64),
    Smp(i64),
    Cupi(i64, i64),
    Csp(StandardProcedure),
    Csq(StandardProcedure),
    Sgs,
    Rgs,
    Uni,
    Int,
    Dif,
    Inn,
    Chs(i64, i64),
    In(Type),
    Out(Type),
    OutFixed,
    /// Stores a tag field, given its offset.
    Stg(i64),
    /// Bookkeeping that only `--checks all` acts on, or a conversion that changes no bit.
    Nothing,
    /// An instruction whose operands make no sense.
    Meaningless,
    /// Stands after the last instruction.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equ,
    Neq,
    Les,
    Leq,
    Grt,
    Geq,
}

impl Relation {
    /// By its mnemonic.
    pub fn named(mnemonic: &str) -> Option<Relation> {
        Some(match mnemonic {
            "equ" => Relation::Equ,
            "neq" => Relation::Neq,
            "les" => Relation::Les,
            "leq" => Relation::Leq,
            "grt" => Relation::Grt,
            "geq" => Relation::Geq,
            _ => return None,
        })
    }

    #[inline]
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Relation::Equ => left == right,
            Relation::Neq => left != right,
            Relation::Les => left < right,
            Relation::Leq => left <= right,
            Relation::Grt => left > right,
            Relation::Geq => left >= right,
        }
    }
}

/// Decodes a program, given where the loader laid each string and each standard file.
pub fn decode(program: &Program, string: impl Fn(&[u8]) -> i64, file: impl Fn(StandardFile) -> i64) -> Vec<Op> {
    use Instruction as I;
    let at = |label| program.address(label).min(program.code.len());
    let number = |t, integer, real| match t {
        Type::Real => real,
        Type::Set => Op::Meaningless,
        _ => integer,
    };
    let sized = |t, scalar, set| if t == Type::Set { set } else { scalar };
    let compare = |t, relation| match t {
        Type::Real => Op::CompareR(relation),
        Type::Set => Op::CompareS(relation),
        _ => Op::CompareI(relation),
    };
    let ops = program.code.iter().map(|instruction| match *instruction {
        I::Add(t) => number(t, Op::AddI, Op::AddR),
        I::Sub(t) => number(t, Op::SubI, Op::SubR),
        I::Mul(t) => number(t, Op::MulI, Op::MulR),
        I::Div(t) => number(t, Op::DivI, Op::DivR),
        I::Neg(t) => number(t, Op::NegI, Op::NegR),
        I::Abs(t) => number(t, Op::AbsI, Op::AbsR),
        I::Inc(Type::Address | Type::Vector, q) => Op::Offset(q),
        I::Dec(Type::Address | Type::Vector, q) => Op::Offset(q.wrapping_neg()),
        I::Inc(t, q) => number(t, Op::IncI(q), Op::IncR(q as f64)),
        I::Dec(t, q) => number(t, Op::DecI(q), Op::IncR(-(q as f64))),
        I::Mod => Op::Mod,
        I::Rem => Op::Rem,
        I::Odd => Op::Odd,
        I::Conv(Type::Set, _) | I::Conv(_, Type::Set) => Op::Meaningless,
        I::Conv(from, to) if from == to => Op::Nothing,
        I::Conv(from @ Type::Real, to) | I::Conv(from, to @ (Type::Real | Type::Boolean | Type::Character)) => {
            Op::Conv(from, to)
        }
        I::Conv(..) => Op::Nothing,
        I::And | I::Iand => Op::And,
        I::Or | I::Ior => Op::Or,
        I::Not => Op::Not,
        I::Ixor => Op::Xor,
        I::Shl => Op::Shl,
        I::Shr => Op::Shr,
        I::Equ(t) => compare(t, Relation::Equ),
        I::Neq(t) => compare(t, Relation::Neq),
        I::Les(t) => compare(t, Relation::Les),
        I::Leq(t) => compare(t, Relation::Leq),
        I::Grt(t) => compare(t, Relation::Grt),
        I::Geq(t) => compare(t, Relation::Geq),
        I::Ldc(Constant::Address(q) | Constant::Integer(q)) => Op::Ldc(q),
        I::Ldc(Constant::Boolean(q)) => Op::Ldc(q.into()),
        I::Ldc(Constant::Character(q)) => Op::Ldc(q.into()),
        I::Ldc(Constant::Real(q)) => Op::Ldc(cell_of(q)),
        I::Ldc(Constant::Procedure(l)) => Op::Ldc(at(l) as i64),
        I::Ldc(Constant::Set(_)) => Op::LdcS,
        I::Ldc(Constant::Vector(ref text)) => Op::Ldc(string(text)),
        I::Lca(ref text) => Op::Ldc(string(text) + 1),
        I::Lfa(name) => Op::Ldc(file(name)),
        I::Ldo(t, q) => sized(t, Op::Ldo(q), Op::LdoS(q)),
        I::Sro(t, q) => sized(t, Op::Sro(q), Op::SroS(q)),
        I::Ind(t) => sized(t, Op::Ind, Op::IndS),
        I::Sto(t) => sized(t, Op::Sto, Op::StoS),
        I::Lod(t, p, q) => sized(t, Op::Lod(p, q), Op::LodS(p, q)),
        I::Lda(p, q) => Op::Lda(p, q),
        I::Str(t, p, q) => sized(t, Op::Str(p, q), Op::StrS(p, q)),
        I::Dpl(t) => sized(t, Op::Dpl, Op::DplS),
        I::Sli(t) => sized(t, Op::Sli, Op::SliS),
        I::Pop | I::Und(_) => Op::Pop,
        I::Mov(q) => Op::Mov(q),
        I::Ujp(l) => Op::Ujp(at(l)),
        I::Fjp(l) => Op::Fjp(at(l)),
        I::Ixj(l) => Op::Ixj(at(l)),
        I::Gto(p, k, l) => u32::try_from(p).map_or(Op::Meaningless, |p| Op::Gto(p, k, at(l))),
        I::Stp | I::Hlt => Op::Stp,
        I::Ixa(q) => Op::Ixa(q),
        I::Chk(p, q) => Op::Chk(p, q),
        I::Ldd(q) => Op::Ldd(q),
        I::Movs(q) => Op::Movs(q),
        I::Movd(q) => Op::Movd(q),
        I::Chd(j) => Op::Chd(j),
        I::Ald(q, n, g) => u32::try_from(n).map_or(Op::Meaningless, |n| Op::Ald(q, n, g)),
        I::Chl(p) => Op::Chl(p),
        I::New => Op::New,
        I::Dsp => Op::Dsp,
        I::Chn => Op::Chn,
        I::Mst(p) => Op::Mst(p),
        I::Cup(p, l) => Op::Cup(p, at(l)),
        I::Ssp(p) => Op::Ssp(p),
        I::Sep(p) => Op::Sep(p),
        I::Ent(p, q) => Op::Ent(p, q),
        I::Retp => Op::Retp,
        I::Retf => Op::Retf,
        I::Mstf(p, q) => Op::Mstf(p, q),
        I::Smp(p) => Op::Smp(p),
        I::Cupi(p, q) => Op::Cupi(p, q),
        I::Csp(name) => Op::Csp(name),
        I::Csq(name) => Op::Csq(name),
        I::Sgs => Op::Sgs,
        I::Rgs => Op::Rgs,
        I::Uni => Op::Uni,
        I::Int => Op::Int,
        I::Dif => Op::Dif,
        I::Inn => Op::Inn,
        I::Chs(p, q) => Op::Chs(p, q),
        I::In(t) => Op::In(t),
        I::Out(t) => Op::Out(t),
        I::OutFixed => Op::OutFixed,
        I::Stg(w) => program.variant_parts.get(w.0 as usize).and_then(|part| part.tag).map_or(Op::Meaningless, Op::Stg),
        I::Chv(..) | I::Act(..) | I::Fix(..) | I::Unf(..) | I::Chw | I::Ref | I::Pin(_) | I::Rel(_) => Op::Nothing,
    });
    ops.chain([Op::End]).collect()
}
