//! The reference interpreter: one arm for each instruction.
//!
//! An instruction reads and checks before it writes, so one that fails leaves the machine as it was.
//! The registers stay within the store (-1 ≤ SP < size, 0 ≤ MP < size), so sums of them cannot overflow.

use super::decode::{Op, Relation};
use super::fault::{Fault, Outcome, Stop};
use super::machine::PMachine;
use super::shadow::Tag;
use super::store::{cell_of, real};
use crate::pcode::{Constant, FRAME_HEADER, Instruction, Set, Type, frame};

impl PMachine<'_> {
    /// Runs exactly one instruction of the program.
    #[inline(always)]
    pub fn step(&mut self) -> Outcome {
        if self.host.limits.max_steps == Some(self.steps) {
            return Err(Fault::StepLimit(self.steps).into());
        }
        self.pc = self.execute(self.code[self.pc])?;
        self.steps += 1;
        Ok(())
    }

    /// The same for compiled code, which keeps PC and counts the steps itself.
    #[cfg(feature = "jit")]
    #[inline]
    pub fn step_uncounted(&mut self) -> Outcome {
        self.execute(self.code[self.pc]).map(drop)
    }

    /// Gives the next PC.
    #[inline(always)]
    fn execute(&mut self, op: Op) -> Outcome<usize> {
        let (sp, mp, next) = (self.sp, self.mp, self.pc + 1);
        match op {
            Op::AddI => self.binary(|x, y| checked(x.checked_add(y)))?,
            Op::SubI => self.binary(|x, y| checked(x.checked_sub(y)))?,
            Op::MulI => self.binary(|x, y| checked(x.checked_mul(y)))?,
            Op::DivI => self.binary(|x, y| checked(x.checked_div(divisor(y)?)))?,
            Op::NegI => self.unary(|x| checked(x.checked_neg()))?,
            Op::AbsI => self.unary(|x| checked(x.checked_abs()))?,
            Op::AddR => self.binary(|x, y| finite(x, y, |x, y| x + y))?,
            Op::SubR => self.binary(|x, y| finite(x, y, |x, y| x - y))?,
            Op::MulR => self.binary(|x, y| finite(x, y, |x, y| x * y))?,
            Op::DivR => {
                self.binary(|x, y| divisor((real(y) != 0.0).into()).and_then(|_| finite(x, y, |x, y| x / y)))?
            }
            Op::NegR => self.unary(|x| Ok(cell_of(-real(x))))?,
            Op::AbsR => self.unary(|x| Ok(cell_of(real(x).abs())))?,
            Op::IncI(q) => self.unary(|x| checked(x.checked_add(q)))?,
            Op::DecI(q) => self.unary(|x| checked(x.checked_sub(q)))?,
            Op::IncR(q) => self.unary(|x| Ok(cell_of(real(x) + q)))?,
            Op::Offset(q) => self.unary(|x| Ok(x.wrapping_add(q)))?,
            Op::Mod => self.binary(|x, y| match divisor(y)? {
                ..0 => Err(Fault::NegativeModulus(y).into()),
                _ => Ok(x.rem_euclid(y)),
            })?,
            Op::Rem => self.binary(|x, y| Ok(x.wrapping_rem(divisor(y)?)))?,
            Op::Odd => self.unary(|x| Ok(x & 1))?,
            Op::Conv(from, to) => self.unary(|x| convert(x, from, to))?,

            Op::And => self.binary(|x, y| Ok(x & y))?,
            Op::Or => self.binary(|x, y| Ok(x | y))?,
            Op::Not => self.unary(|x| Ok((x == 0).into()))?,
            Op::Xor => self.binary(|x, y| Ok(x ^ y))?,
            Op::Shl => self.binary(|x, y| Ok(x.wrapping_shl(y as u32)))?,
            Op::Shr => self.binary(|x, y| Ok((x as u64).wrapping_shr(y as u32) as i64))?,

            Op::CompareI(relation) => self.binary(|x, y| Ok(relation.holds(x, y).into()))?,
            Op::CompareR(relation) => self.binary(|x, y| Ok(relation.holds(real(x), real(y)).into()))?,
            Op::CompareS(relation) => {
                let holds = compare_sets(relation, self.set_at(sp - 7)?, self.set_at(sp - 3)?);
                self.replace(8, holds.into())?;
            }

            Op::Ldc(q) => self.push(q)?,
            Op::Ldo(q) => self.push(self.store.get(q)?)?,
            Op::Sro(q) => self.pop_into(q, 1)?,
            Op::Ind => self.replace(1, self.store.get(self.top(0)?)?)?,
            Op::Sto => self.pop_into(self.top(1)?, 2)?,
            Op::Lod(p, q) => self.push(self.store.get(self.local(p, q)?)?)?,
            Op::Lda(p, q) => self.push(self.local(p, q)?)?,
            Op::Str(p, q) => self.pop_into(self.local(p, q)?, 1)?,
            Op::Dpl => self.push(self.top(0)?)?,
            Op::Sli => self.replace(2, self.top(0)?)?,
            Op::Pop => self.sp = self.top(0).map(|_| sp - 1)?,
            Op::Mov(q) => {
                self.store.copy(self.top(1)?, self.top(0)?, q)?;
                self.sp -= 2;
            }

            Op::LdcS => match &self.program.code[self.pc] {
                Instruction::Ldc(Constant::Set(set)) => self.replace_by_set(0, **set)?,
                _ => unreachable!("only `ldc s` is decoded so"),
            },
            Op::LdoS(q) => self.replace_by_set(0, self.set_at(q)?)?,
            Op::SroS(q) => self.pop_set_into(q, 4)?,
            Op::IndS => self.replace_by_set(1, self.set_at(self.top(0)?)?)?,
            Op::StoS => self.pop_set_into(self.top(4)?, 5)?,
            Op::LodS(p, q) => self.replace_by_set(0, self.set_at(self.local(p, q)?)?)?,
            Op::StrS(p, q) => self.pop_set_into(self.local(p, q)?, 4)?,
            Op::DplS => self.replace_by_set(0, self.set_at(sp - 3)?)?,
            Op::SliS => self.replace_by_set(5, self.set_at(sp - 3)?)?,

            Op::Ujp(l) => return Ok(l),
            Op::Fjp(l) => {
                let target = if self.top(0)? == 0 { l } else { next };
                self.sp -= 1;
                return Ok(target);
            }
            Op::Ixj(l) => {
                let target = self.code_address(self.top(0)?.saturating_add(l as i64))?;
                self.sp -= 1;
                return Ok(target);
            }
            Op::Gto(p, k, l) => return self.leave_for(p.into(), k).map(|()| l),
            Op::Stp => return Err(Stop::Exit(0)),

            Op::Ixa(q) => self.binary(|address, index| Ok(address.wrapping_add(index.wrapping_mul(q))))?,
            Op::Chk(p, q) => in_range(self.top(0)?, p, q)?,
            Op::Ldd(q) => self.push(self.store.get(self.top(2)?.wrapping_add(q))?)?,
            Op::Movs(q) => {
                self.reserve((sp - 1).saturating_add(q))?;
                self.store.copy(sp, self.top(0)?, q)?;
                self.sp += q - 1;
            }
            Op::Movd(q) => self.copy_array(mp.wrapping_add(q))?,
            Op::Chd(j) => {
                let bounds = self.store.slice(self.top(3)?.wrapping_add(j.wrapping_mul(2)).wrapping_add(1), 2)?;
                in_range(self.top(0)?, bounds[0], bounds[1])?;
            }
            Op::Ald(q, n, g) => self.allocate_array(mp.wrapping_add(q), n.into(), g)?,
            Op::Chl(p) => {
                let length = self.store.length(self.top(1)?)?;
                in_range(self.top(0)?, p, p.wrapping_add(length).wrapping_sub(1))?;
            }

            Op::New => {
                let pointer = self.top(1)?;
                self.store.get(pointer)?;
                let variable = self.new_variable(self.top(0)?)?;
                self.store.put(pointer, variable, Tag::Pointer)?;
                self.sp -= 2;
            }
            Op::Dsp => {
                self.dispose(self.top(1)?, self.top(0)?)?;
                self.sp -= 2;
            }
            Op::Chn if self.top(0)? == 0 => return Err(Fault::NilPointer.into()),
            Op::Chn => {}

            Op::Mst(p) => self.mark_stack(self.store.base(p, mp)?)?,
            Op::Mstf(p, q) => self.mark_stack(self.store.get(self.local(p, q)?.wrapping_add(1))?)?,
            Op::Cup(p, l) => {
                let frame = self.frame_below(p)?;
                self.store.set(frame + frame::RETURN_ADDRESS, next as i64)?;
                self.mp = frame;
                return Ok(l);
            }
            Op::Smp(p) => self.mp = self.frame_below(p)?,
            Op::Cupi(p, q) => {
                let caller = self.store.get(mp + frame::DYNAMIC_LINK)?;
                let target = match self.store.get(self.store.base(p, caller)?.wrapping_add(q))? {
                    0 => return Err(Fault::NilProcedure.into()),
                    address => self.code_address(address)?,
                };
                self.store.set(mp + frame::RETURN_ADDRESS, next as i64)?;
                return Ok(target);
            }
            Op::Ssp(p) => self.set_stack_pointer(p)?,
            Op::Sep(p) => self.set_extreme_pointer(sp.saturating_add(p))?,
            Op::Ent(p, q) => {
                let ep = mp.saturating_add(q).saturating_sub(1).saturating_add(p);
                self.reserve(ep)?;
                self.set_stack_pointer(q)?;
                self.set_extreme_pointer(ep)?;
            }
            Op::Retp => return self.leave(mp - 1),
            Op::Retf => return self.leave(mp),
            Op::Csp(name) => self.call_standard(name, false)?,
            Op::Csq(name) => self.call_standard(name, true)?,

            Op::Sgs => self.replace_by_set(1, range_set(self.top(0)?, self.top(0)?)?)?,
            Op::Rgs => self.replace_by_set(2, range_set(self.top(1)?, self.top(0)?)?)?,
            Op::Uni => self.combine_sets(|x, y| x | y)?,
            Op::Int => self.combine_sets(|x, y| x & y)?,
            Op::Dif => self.combine_sets(|x, y| x & !y)?,
            Op::Inn => self.replace(5, self.set_at(sp - 3)?.contains(self.top(4)?).into())?,
            Op::Chs(low, high) => {
                let (set, allowed) = (self.set_at(sp - 3)?, range_set(low.max(0), high.min(255))?);
                if !compare_sets(Relation::Leq, set, allowed) {
                    let value = set.members().map(i64::from).find(|&member| !allowed.contains(member)).unwrap_or(0);
                    return Err(Fault::MemberOutOfRange { value, low, high }.into());
                }
            }

            Op::In(t) => self.simple_input(t)?,
            Op::Out(t) => self.simple_output(t)?,
            Op::OutFixed => self.simple_output_fixed()?,

            Op::Stg(tag) => self.pop_into(self.top(1)?.wrapping_add(tag), 2)?,
            Op::Nothing => {}
            Op::Meaningless => return Err(Fault::Meaningless.into()),
            Op::End => return Err(Fault::OutsideCode(self.pc as i64).into()),
        }
        Ok(next)
    }

    /// STORE[SP - depth]
    #[inline]
    pub fn top(&self, depth: i64) -> Outcome<i64> {
        self.store.get(self.sp - depth)
    }

    #[inline]
    pub fn push(&mut self, value: i64) -> Outcome {
        self.replace(0, value)
    }

    /// Pops so many cells, and pushes one.
    #[inline]
    pub fn replace(&mut self, popped: i64, value: i64) -> Outcome {
        let sp = self.sp - popped + 1;
        self.store.set(sp, value)?;
        self.sp = sp;
        Ok(())
    }

    #[inline]
    fn pop_into(&mut self, address: i64, popped: i64) -> Outcome {
        self.store.set(address, self.top(0)?)?;
        self.sp -= popped;
        Ok(())
    }

    #[inline]
    fn unary(&mut self, operation: impl FnOnce(i64) -> Outcome<i64>) -> Outcome {
        self.replace(1, operation(self.top(0)?)?)
    }

    #[inline]
    fn binary(&mut self, operation: impl FnOnce(i64, i64) -> Outcome<i64>) -> Outcome {
        self.replace(2, operation(self.top(1)?, self.top(0)?)?)
    }

    /// base(p, MP) + q
    #[inline]
    pub fn local(&self, p: i64, q: i64) -> Outcome<i64> {
        Ok(self.store.base(p, self.mp)?.wrapping_add(q))
    }

    #[inline]
    fn code_address(&self, address: i64) -> Outcome<usize> {
        usize::try_from(address)
            .ok()
            .filter(|&pc| pc < self.code.len())
            .ok_or_else(|| Fault::OutsideCode(address).into())
    }

    /// Lets an address through if it is that of a cell.
    #[inline]
    fn in_store(&self, address: i64) -> Outcome<i64> {
        self.store.range(address, 1).map(|_| address)
    }

    #[inline]
    fn mark_stack(&mut self, static_link: i64) -> Outcome {
        let header = self.store.range(self.sp + 1, FRAME_HEADER)?;
        self.store.cells[header].copy_from_slice(&[0, static_link, self.mp, self.ep, 0]);
        self.sp += FRAME_HEADER;
        Ok(())
    }

    /// SP - (p + 4): the frame whose parameters are the top p cells.
    #[inline]
    fn frame_below(&self, p: i64) -> Outcome<i64> {
        self.in_store((self.sp - 4).saturating_sub(p))
    }

    #[inline]
    fn set_stack_pointer(&mut self, p: i64) -> Outcome {
        let sp = self.mp.saturating_add(p).max(0) - 1;
        self.reserve(sp)?;
        // Before the first step the whole store is 0, and a huge main frame is best left untouched.
        if sp > self.sp && self.steps > 0 {
            self.store.clear(self.sp + 1, sp - self.sp, Tag::Undefined)?;
        }
        self.sp = sp;
        Ok(())
    }

    #[inline]
    fn set_extreme_pointer(&mut self, ep: i64) -> Outcome {
        self.reserve(ep)?;
        self.ep = ep;
        self.highest_ep = self.highest_ep.max(ep);
        Ok(())
    }

    /// `retp` and `retf`
    #[inline]
    pub fn leave(&mut self, sp: i64) -> Outcome<usize> {
        let pc = self.code_address(self.store.get(self.mp + frame::RETURN_ADDRESS)?)?;
        let mp = self.in_store(self.store.get(self.mp + frame::DYNAMIC_LINK)?)?;
        self.set_extreme_pointer(self.store.get(self.mp + frame::SAVED_EP)?)?;
        (self.sp, self.mp) = (sp, mp);
        Ok(pc)
    }

    /// `gto`. The target's EP was saved in the frame of the procedure that it called.
    fn leave_for(&mut self, p: i64, k: i64) -> Outcome {
        let target = self.store.base(p, self.mp)?;
        let (mut mp, mut ep) = (self.mp, self.ep);
        while mp > target.max(0) {
            (mp, ep) = (self.store.link(mp, frame::DYNAMIC_LINK)?, self.store.get(mp + frame::SAVED_EP)?);
        }
        if mp != target {
            return Err(Fault::BrokenLink { frame: self.mp, link: target }.into());
        }
        let (mp, sp) = (self.in_store(mp)?, self.in_store(ep.saturating_sub(k))?);
        self.set_extreme_pointer(ep)?;
        (self.sp, self.mp) = (sp, mp);
        Ok(())
    }

    /// `movd`
    fn copy_array(&mut self, descriptor: i64) -> Outcome {
        let &[start, size, subtracted] = self.store.slice(descriptor, 3)? else { unreachable!() };
        self.reserve(self.sp.saturating_add(size))?;
        self.store.copy(self.sp + 1, start.wrapping_add(subtracted), size)?;
        self.store.put(descriptor, (self.sp + 1).wrapping_sub(subtracted), Tag::Address)?;
        self.sp += size;
        Ok(())
    }

    /// `ald`. A dimension whose upper bound lies below its lower one has no elements.
    fn allocate_array(&mut self, descriptor: i64, n: i64, g: i64) -> Outcome {
        let extent = |low: i64, high: i64| high.saturating_sub(low).saturating_add(1).max(0);
        let (mut size, mut d) = (g, 0i64);
        for bounds in self.store.slice(descriptor, 2 * n + 3)?[3..].chunks(2) {
            size = size.saturating_mul(extent(bounds[0], bounds[1]));
            d = d.wrapping_mul(extent(bounds[0], bounds[1])).wrapping_add(bounds[0]);
        }
        self.reserve(self.sp.saturating_add(size))?;
        self.store.clear(self.sp + 1, size, Tag::Undefined)?;
        for j in 2..=n {
            let (low, high) = (self.store.get(descriptor + 2 * j + 1)?, self.store.get(descriptor + 2 * j + 2)?);
            self.store.put(descriptor + 2 * n + 1 + j, extent(low, high), Tag::Integer)?;
        }
        self.store.put(descriptor + 2, d.wrapping_mul(g), Tag::Integer)?;
        self.store.put(descriptor + 1, size, Tag::Integer)?;
        self.store.put(descriptor, (self.sp + 1).wrapping_sub(d.wrapping_mul(g)), Tag::Address)?;
        self.sp += size;
        Ok(())
    }

    #[inline]
    fn set_at(&self, address: i64) -> Outcome<Set> {
        let cells = self.store.slice(address, Set::CELLS)?;
        Ok(Set(std::array::from_fn(|index| cells[index] as u64)))
    }

    #[inline]
    fn put_set(&mut self, address: i64, set: Set) -> Outcome {
        let range = self.store.range(address, Set::CELLS)?;
        self.store.cells[range].copy_from_slice(&set.0.map(|bits| bits as i64));
        Ok(())
    }

    #[inline]
    fn replace_by_set(&mut self, popped: i64, set: Set) -> Outcome {
        self.put_set(self.sp - popped + 1, set)?;
        self.sp += Set::CELLS - popped;
        Ok(())
    }

    #[inline]
    fn pop_set_into(&mut self, address: i64, popped: i64) -> Outcome {
        self.put_set(address, self.set_at(self.sp - 3)?)?;
        self.sp -= popped;
        Ok(())
    }

    #[inline]
    fn combine_sets(&mut self, operation: impl Fn(u64, u64) -> u64) -> Outcome {
        let (x, y) = (self.set_at(self.sp - 7)?, self.set_at(self.sp - 3)?);
        self.replace_by_set(8, Set(std::array::from_fn(|index| operation(x.0[index], y.0[index]))))
    }
}

#[inline]
fn checked(result: Option<i64>) -> Outcome<i64> {
    result.ok_or_else(|| Fault::Overflow.into())
}

#[inline]
fn divisor(value: i64) -> Outcome<i64> {
    if value == 0 { Err(Fault::DivisionByZero.into()) } else { Ok(value) }
}

/// An operation on reals. It may pass an infinity on, but not make one.
#[inline]
pub fn finite(x: i64, y: i64, operation: impl FnOnce(f64, f64) -> f64) -> Outcome<i64> {
    let result = operation(real(x), real(y));
    if !result.is_finite() && real(x).is_finite() && real(y).is_finite() {
        return Err(Fault::RealOverflow.into());
    }
    Ok(cell_of(result))
}

#[inline]
fn in_range(value: i64, low: i64, high: i64) -> Outcome {
    if (low..=high).contains(&value) { Ok(()) } else { Err(Fault::OutOfRange { value, low, high }.into()) }
}

#[inline]
fn convert(value: i64, from: Type, to: Type) -> Outcome<i64> {
    match (from, to) {
        (Type::Real, Type::Boolean) => Ok((real(value) != 0.0).into()),
        (Type::Real, Type::Character) => Ok(truncate(real(value))? & 0xFF),
        (Type::Real, _) => truncate(real(value)),
        (_, Type::Real) => Ok(cell_of(value as f64)),
        (_, Type::Boolean) => Ok((value != 0).into()),
        (_, Type::Character) => Ok(value & 0xFF),
        _ => Ok(value),
    }
}

#[inline]
pub fn truncate(x: f64) -> Outcome<i64> {
    const LIMIT: f64 = -(i64::MIN as f64);
    if (-LIMIT..LIMIT).contains(&x) { Ok(x as i64) } else { Err(Fault::RealTooLarge(x).into()) }
}

fn compare_sets(relation: Relation, x: Set, y: Set) -> bool {
    let is_subset = |x: Set, y: Set| (0..4).all(|index| x.0[index] & !y.0[index] == 0);
    match relation {
        Relation::Equ => x == y,
        Relation::Neq => x != y,
        Relation::Les => is_subset(x, y) && x != y,
        Relation::Leq => is_subset(x, y),
        Relation::Grt => is_subset(y, x) && x != y,
        Relation::Geq => is_subset(y, x),
    }
}

/// The set [first..last].
pub fn range_set(first: i64, last: i64) -> Outcome<Set> {
    if first > last {
        return Ok(Set::default());
    }
    if let Some(value) = [first, last].into_iter().find(|member| !(0..=255).contains(member)) {
        return Err(Fault::MemberOutOfRange { value, low: 0, high: 255 }.into());
    }
    let bits_below = |member: i64| u64::MAX.unbounded_shr(64 - member.clamp(0, 64) as u32);
    Ok(Set([0, 64, 128, 192].map(|offset| bits_below(last + 1 - offset) & !bits_below(first - offset))))
}
