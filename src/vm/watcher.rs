//! Running with the shadow kept up to date, for `--checks all` and for the teaching tools.
//!
//! The watcher works around the interpreter's `step`, so a run that is not watched pays nothing for it.

use super::checker::Checker;
use super::fault::Outcome;
use super::host::Ending;
use super::machine::PMachine;
use super::shadow::Tag;
use crate::pcode::{FRAME_HEADER, Instruction, Type, frame};
use crate::source::Checks;

pub struct Watcher<'a> {
    /// It has a shadow.
    pub machine: PMachine<'a>,
    checker: Option<Checker>,
}

/// The cells that the interpreter writes by itself in one step. Those that it writes through the
/// store's operations on many cells are tagged there.
#[derive(Clone, Copy)]
enum Written {
    Nothing,
    Value { address: i64, cells: i64, tag: Tag },
    FrameHeader(i64),
}

impl<'a> Watcher<'a> {
    pub fn new(machine: PMachine<'a>) -> Watcher<'a> {
        Watcher { checker: (machine.program.checks == Checks::All).then(Checker::default), machine }
    }

    pub fn run(&mut self) -> Ending {
        loop {
            if let Err(stop) = self.step() {
                return self.machine.end(stop);
            }
        }
    }

    #[inline(always)]
    pub fn step(&mut self) -> Outcome {
        let Watcher { machine, checker } = self;
        let Some(instruction) = machine.program.code.get(machine.pc) else { return machine.step() };
        if let Some(checker) = checker {
            checker.check(machine, instruction)?;
        }
        // If the addresses make no sense, the interpreter is about to say so.
        let written = written(machine, instruction).unwrap_or(Written::Nothing);
        match written {
            Written::Nothing => machine.step(),
            Written::Value { address, cells, tag } => {
                machine.store.record(address, cells);
                machine.step().map(|()| machine.store.retag(address, cells, tag))
            }
            Written::FrameHeader(address) => {
                machine.store.record(address, FRAME_HEADER);
                machine.step()?;
                machine.store.retag(address, FRAME_HEADER, Tag::Undefined);
                machine.store.retag(address + frame::STATIC_LINK, 3, Tag::Address);
                Ok(())
            }
        }
    }
}

#[inline(always)]
fn written(machine: &PMachine, instruction: &Instruction) -> Outcome<Written> {
    use Instruction::*;
    let sp = machine.sp;
    let value = |address, ty: Type, tag| Written::Value { address, cells: ty.cells(), tag };
    let result = |popped: i64, ty: Type| value(sp + 1 - popped, ty, Tag::of(ty));
    // A pointer stays one when it is copied, but not when it is computed with or followed.
    let copy = |to, ty: Type, from| {
        let is_pointer = ty == Type::Address && machine.store.tag(from) == Tag::Pointer;
        value(to, ty, if is_pointer { Tag::Pointer } else { Tag::of(ty) })
    };
    Ok(match *instruction {
        Add(t) | Sub(t) | Mul(t) | Div(t) => result(2, t),
        Neg(t) | Abs(t) | Inc(t, _) | Dec(t, _) | Conv(_, t) => result(1, t),
        Mod | Rem | Iand | Ior | Ixor | Shl | Shr => result(2, Type::Integer),
        And | Or => result(2, Type::Boolean),
        Odd | Not => result(1, Type::Boolean),
        Equ(t) | Neq(t) | Les(t) | Leq(t) | Grt(t) | Geq(t) => result(2 * t.cells(), Type::Boolean),
        Ldc(ref constant) => result(0, constant.ty()),
        Lda(..) | Lca(_) | Lfa(_) => result(0, Type::Address),
        Ldo(t, q) => copy(sp + 1, t, q),
        Lod(t, p, q) => copy(sp + 1, t, machine.local(p, q)?),
        Ind(t) => copy(sp, t, machine.top(0)?),
        Dpl(t) => copy(sp + 1, t, sp),
        Sli(t) => copy(sp - t.cells(), t, sp),
        Sro(t, q) => copy(q, t, sp),
        Str(t, p, q) => copy(machine.local(p, q)?, t, sp),
        Sto(t) => copy(machine.top(t.cells())?, t, sp),
        Stg(w) => match machine.program.variant_parts.get(w.0 as usize).and_then(|part| part.tag) {
            Some(tag) => value(machine.top(1)?.wrapping_add(tag), Type::Integer, machine.store.tag(sp)),
            None => Written::Nothing,
        },
        Ixa(_) => result(2, Type::Address),
        Chn => result(1, Type::Address),
        Ldd(_) => result(0, Type::Integer),
        Mst(_) | Mstf(..) => Written::FrameHeader(sp + 1),
        Cup(p, _) => value(sp.wrapping_sub(p), Type::Procedure, Tag::Code),
        Cupi(..) => value(machine.mp + frame::RETURN_ADDRESS, Type::Procedure, Tag::Code),
        Csp(name) | Csq(name) => name.result().map_or(Written::Nothing, |t| result(name.stack_effect().0, t)),
        Sgs | Rgs | Uni | Int | Dif => result(instruction.stack_effect().0, Type::Set),
        Inn => result(5, Type::Boolean),
        In(t) => result(0, t),
        Pop | Mov(_) | Movs(_) | Movd(_) | Ald(..) | New | Dsp | Ssp(_) | Sep(_) | Ent(..) | Smp(_) | Retp | Retf
        | Ujp(_) | Fjp(_) | Ixj(_) | Gto(..) | Stp | Hlt | Chk(..) | Chd(_) | Chl(_) | Chs(..) | Out(_) | OutFixed
        | Und(_) | Chv(..) | Act(..) | Fix(..) | Unf(..) | Chw | Ref | Pin(_) | Rel(_) => Written::Nothing,
    })
}
