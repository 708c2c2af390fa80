//! `--checks all`: the errors of ISO 7185 that only bookkeeping can find.
//!
//! The checker looks at each instruction just before it runs. Undefined values show in the shadow.
//! A disposed variable is not reused while a pointer to it remains, so the heap knows which pointers
//! dangle. The rest is kept here: which variants are active, and which references are live.

mod references;
mod variants;

use super::fault::{Fault, Outcome, Stop};
use super::heap::Kind;
use super::machine::PMachine;
use super::shadow::Tag;
use super::store::real;
use crate::pcode::{Instruction, StandardProcedure as P, Type, frame};
use crate::source::Standard;
use references::{References, Referent};
use variants::Variants;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation {
    Undefined,
    /// The character of this number, counted from 1.
    UndefinedCharacter(i64),
    /// An array or a record, of which no part has a value.
    TotallyUndefined,
    UndefinedBuffer,
    NoResult,
    Dangling,
    /// The tag field at this address selects another variant, or has no value.
    InactiveVariant {
        record: i64,
        tag: i64,
    },
    /// Another variant of a part with no tag field was assigned to last.
    OverwrittenVariant,
    /// `new` named another variant.
    FixedVariant,
    /// `dispose` names other variants than `new` did.
    OtherVariants,
    /// A variable made for one variant is used as a whole.
    PartialVariable,
    /// A `var` parameter or a `with` statement still refers to it.
    VariableInUse,
    BufferInUse,
    VariantInUse,
}

impl From<Violation> for Stop {
    fn from(violation: Violation) -> Stop {
        Fault::Violation(violation).stop()
    }
}

#[derive(Default)]
pub struct Checker {
    references: References,
    variants: Variants,
}

impl Checker {
    #[inline(always)]
    pub fn check(&mut self, machine: &mut PMachine, instruction: &Instruction) -> Outcome {
        use Instruction::*;
        let (sp, mp) = (machine.sp, machine.mp);
        match *instruction {
            Ind(t) => check_load(machine, t, machine.top(0)?)?,
            Lod(t, p, q) => check_load(machine, t, machine.local(p, q)?)?,
            Ldo(t, q) => check_load(machine, t, q)?,
            Sto(t) => check_store(machine, machine.top(t.cells())?)?,
            Dec(Type::Integer, q) if is_below_iso(machine, machine.top(0)?.wrapping_sub(q)) => {
                return Err(Fault::Overflow.into());
            }
            Conv(Type::Real, Type::Integer) | Csp(P::Round) if is_below_iso(machine, real(machine.top(0)?) as i64) => {
                return Err(Fault::RealTooLarge(real(machine.top(0)?)).into());
            }
            Add(Type::Integer) => check_symmetric(machine, i64::wrapping_add)?,
            Sub(Type::Integer) => check_symmetric(machine, i64::wrapping_sub)?,
            Mul(Type::Integer) => check_symmetric(machine, i64::wrapping_mul)?,
            Chn if machine.heap.kind(machine.top(0)?) == Kind::Disposed => return Err(Violation::Dangling.into()),
            Retf if machine.store.tag(mp + frame::RESULT) == Tag::Undefined => return Err(Violation::NoResult.into()),
            Retp | Retf => self.references.release_from(mp),
            Gto(p, ..) => self.references.release_from(machine.local(p, 1)?),
            Ssp(p) | Ent(_, p) => self.variants.forget(sp + 1, mp.saturating_add(p).saturating_sub(sp + 1)),
            Movd(q) => {
                let descriptor = machine.store.slice(mp.wrapping_add(q), 3)?;
                check_copy(machine, descriptor[0].wrapping_add(descriptor[2]), descriptor[1])?;
                self.variants.forget(sp + 1, descriptor[1]);
            }
            Ald(..) => self.variants.forget(sp + 1, machine.heap.np - sp - 1),
            Mov(q) => {
                check_store(machine, machine.top(1)?)?;
                check_copy(machine, machine.top(0)?, q)?;
                self.check_overwriting(machine, machine.top(1)?, machine.top(0)?, q)?;
                self.variants.copy(machine.program, machine.top(1)?, machine.top(0)?, q);
            }
            Movs(q) => {
                check_copy(machine, machine.top(0)?, q)?;
                self.variants.copy(machine.program, sp, machine.top(0)?, q);
            }
            Dsp if self.references.holds(machine.top(1)?, Referent::Whole) => {
                return Err(Violation::VariableInUse.into());
            }
            Dsp => self.variants.dispose(machine.top(1)?, machine.top(0)?)?,
            Csp(name) | Csq(name) => self.check_standard(machine, name)?,

            Und(q) => {
                self.variants.forget(machine.top(0)?, q);
                machine.store.overwrite(machine.top(0)?, q, Tag::Undefined)?;
            }
            Chv(w, k) => self.check_variant(machine, w, k)?,
            Act(w, k) => self.activate(machine, w, k)?,
            Stg(w) => self.select(machine, w)?,
            Fix(w, k) => self.variants.fix(machine.top(0)?, w, k),
            Unf(w, k) => self.variants.unfix(machine.top(0)?, w, k)?,
            Chw if self.variants.is_fixed(machine.top(0)?) => return Err(Violation::PartialVariable.into()),
            Ref => self.references.add(mp, machine.top(0)?, Referent::Whole),
            Pin(w) => self.references.add(mp, machine.top(0)?, Referent::Variant(w)),
            Rel(p) => self.references.keep_first(mp, p),
            _ => {}
        }
        Ok(())
    }

    fn check_standard(&mut self, machine: &mut PMachine, procedure: P) -> Outcome {
        let letters = procedure.signature().arguments;
        let first = machine.sp + 1 - procedure.stack_effect().0;
        let [a, b, c, _] = machine.arguments(procedure)?;
        // A `string[n]` is passed by its address, so no load has looked at it.
        for (address, _) in (first..).zip(letters.bytes()).filter(|&(_, letter)| letter == b'v') {
            check_load(machine, Type::Integer, machine.store.get(address)?)?;
        }
        match procedure {
            P::AppendShort => check_load(machine, Type::Integer, a)?,
            P::WriteCharacters => check_characters(machine, b, c)?,
            P::CompareCharacters => check_characters(machine, a, c).and(check_characters(machine, b, c))?,
            P::Put if machine.is_writable(a)? => {
                let cells = machine.buffer_size(a)?;
                if is_totally_undefined(machine, a + 1, cells)? {
                    return Err(Violation::UndefinedBuffer.into());
                }
            }
            P::Move => self.variants.forget(a, c),
            P::Fill => self.variants.forget(a, b),
            // The elements of a growable array move, and their cells are reused without a `dispose`.
            P::SetLength | P::Slice => self.variants.forget(machine.heap.lowest, machine.heap.top),
            _ => {}
        }
        let only_looks =
            matches!(procedure, P::EndOfFile | P::EndOfLine | P::Buffer | P::Position | P::Size | P::Flush);
        if procedure.uses_file() && !only_looks {
            if self.references.holds(a.wrapping_add(1), Referent::Whole) {
                return Err(Violation::BufferInUse.into());
            }
            if procedure != P::Element {
                let cells = machine.buffer_size(a)?;
                self.variants.forget(a + 1, cells);
            }
        }
        Ok(())
    }
}

/// A vector starts out empty, and cell 0 is the length of the empty one.
#[inline(always)]
fn check_load(machine: &PMachine, ty: Type, address: i64) -> Outcome {
    match machine.store.tag(address) {
        Tag::Undefined if ty != Type::Vector && address != 0 => {
            machine.store.get(address)?;
            Err(Violation::Undefined.into())
        }
        Tag::Pointer if machine.heap.kind(machine.store.get(address)?) == Kind::Disposed => {
            Err(Violation::Dangling.into())
        }
        Tag::Disposed => Err(Violation::Dangling.into()),
        _ => Ok(()),
    }
}

/// The left side of an assignment is found first, and the right side may then dispose it.
#[inline(always)]
fn check_store(machine: &PMachine, address: i64) -> Outcome {
    if machine.store.tag(address) == Tag::Disposed { Err(Violation::Dangling.into()) } else { Ok(()) }
}

/// An array or a record may be copied as long as some part of it has a value. Under `extended` even that is
/// not asked, since its strings and growable arrays are usable from the start.
fn check_copy(machine: &PMachine, address: i64, count: i64) -> Outcome {
    let is_error = machine.program.standard == Standard::Iso && is_totally_undefined(machine, address, count)?;
    if is_error { Err(Violation::TotallyUndefined.into()) } else { Ok(()) }
}

fn is_totally_undefined(machine: &PMachine, address: i64, count: i64) -> Outcome<bool> {
    Ok(count > 0
        && machine.store.range(address, count)?.all(|address| machine.store.tag(address as i64) == Tag::Undefined))
}

fn check_characters(machine: &PMachine, address: i64, count: i64) -> Outcome {
    match machine.store.range(address, count)?.position(|address| machine.store.tag(address as i64) == Tag::Undefined) {
        Some(index) => Err(Violation::UndefinedCharacter(index as i64 + 1).into()),
        None => Ok(()),
    }
}

#[inline(always)]
fn check_symmetric(machine: &PMachine, operation: fn(i64, i64) -> i64) -> Outcome {
    if is_below_iso(machine, operation(machine.top(1)?, machine.top(0)?)) {
        Err(Fault::Overflow.into())
    } else {
        Ok(())
    }
}

/// ISO Pascal's integers end at -maxint, one short of what 64 bits hold.
#[inline(always)]
fn is_below_iso(machine: &PMachine, value: i64) -> bool {
    value == i64::MIN && machine.program.standard == Standard::Iso
}
