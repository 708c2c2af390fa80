//! Which variant of each record is active.
//!
//! Where there is a tag field, it says so. Where there is none, the variant that was assigned to last
//! is active, and we note it here. A record that we have no note of is given the benefit of the doubt:
//! if nothing was assigned, its fields are undefined anyway.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::references::Referent;
use super::{Checker, Violation};
use crate::pcode::{Program, VariantPart, VariantPartId};
use crate::vm::fault::{Fault, Outcome};
use crate::vm::machine::PMachine;
use crate::vm::shadow::Tag;

#[derive(Default)]
pub struct Variants {
    /// For the parts with no tag field, by the record's address.
    active: BTreeMap<(i64, VariantPartId), i64>,
    /// For each variable that the long form of `new` made.
    fixed: FxHashMap<i64, Fixed>,
}

#[derive(Default)]
struct Fixed {
    variants: FxHashMap<VariantPartId, i64>,
    /// How many of them the `dispose` under way has named.
    named: usize,
}

impl Checker {
    /// `chv`
    pub(super) fn check_variant(&self, machine: &PMachine, w: VariantPartId, k: i64) -> Outcome {
        let (record, part) = (machine.top(0)?, part(machine.program, w)?);
        match (self.active_variant(machine, record, w)?, part.tag) {
            (Some(active), _) if active == k => Ok(()),
            (_, Some(tag)) => Err(Violation::InactiveVariant { record, tag }.into()),
            (Some(_), None) => Err(Violation::OverwrittenVariant.into()),
            (None, None) => Ok(()),
        }
    }

    /// `act`
    pub(super) fn activate(&mut self, machine: &mut PMachine, w: VariantPartId, k: i64) -> Outcome {
        let record = machine.top(0)?;
        machine.store.get(record)?;
        self.change_variant(machine, record, w, Some(k))?;
        self.variants.note(record, w, k);
        Ok(())
    }

    /// `stg`, before the tag is stored.
    pub(super) fn select(&mut self, machine: &mut PMachine, w: VariantPartId) -> Outcome {
        let selected = part(machine.program, w)?.selected_by(machine.top(0)?);
        self.change_variant(machine, machine.top(1)?, w, selected)
    }

    fn change_variant(&mut self, machine: &mut PMachine, record: i64, w: VariantPartId, new: Option<i64>) -> Outcome {
        let old = self.active_variant(machine, record, w)?;
        if old.is_none() || old == new {
            return Ok(());
        }
        if self.variants.fixed_variant(record, w).is_some() {
            return Err(Violation::FixedVariant.into());
        }
        if self.references.holds(record, Referent::Variant(w)) {
            return Err(Violation::VariantInUse.into());
        }
        let program = machine.program;
        let changed = part(program, w)?;
        let start = record.wrapping_add(changed.offset);
        machine.store.clear(start, changed.size, Tag::Undefined)?;
        // The notes of the parts within go too, but not those of the parts around it.
        self.variants.remove_if(record, start + changed.size, |inner, part| {
            let (first, size) = extent(program, inner, part);
            first >= start
                && first.saturating_add(size) <= start + changed.size
                && (inner, size) != (record, changed.size)
        });
        Ok(())
    }

    fn active_variant(&self, machine: &PMachine, record: i64, w: VariantPartId) -> Outcome<Option<i64>> {
        let part = part(machine.program, w)?;
        let active = match part.tag.map(|tag| record.wrapping_add(tag)) {
            Some(tag) if machine.store.tag(tag) == Tag::Undefined => None,
            Some(tag) => part.selected_by(machine.store.get(tag)?),
            None => self.variants.active.get(&(record, w)).copied(),
        };
        Ok(active.or_else(|| self.variants.fixed_variant(record, w)))
    }

    /// Assigning a whole record must not change a variant that is referred to.
    pub(super) fn check_overwriting(&self, machine: &PMachine, to: i64, from: i64, count: i64) -> Outcome {
        for (record, w) in self.references.variants_in(to..to.saturating_add(count)) {
            let is_covered = lies_within(machine.program, record, w, to, count);
            let source = from.wrapping_add(record - to);
            if is_covered && self.active_variant(machine, record, w)? != self.active_variant(machine, source, w)? {
                return Err(Violation::VariantInUse.into());
            }
        }
        Ok(())
    }
}

impl Variants {
    fn note(&mut self, record: i64, w: VariantPartId, k: i64) {
        self.active.insert((record, w), k);
    }

    /// The notes of the records that start at or after an address, and before another.
    fn notes(&self, start: i64, end: i64) -> Vec<((i64, VariantPartId), i64)> {
        let notes = self.active.range((start, VariantPartId(0))..).map(|(&key, &k)| (key, k));
        notes.take_while(|((record, _), _)| *record < end).collect()
    }

    fn remove_if(&mut self, start: i64, end: i64, condition: impl Fn(i64, VariantPartId) -> bool) {
        for (key, _) in self.notes(start, end).into_iter().filter(|&((record, w), _)| condition(record, w)) {
            self.active.remove(&key);
        }
    }

    #[inline]
    pub fn forget(&mut self, address: i64, count: i64) {
        if !self.active.is_empty() {
            self.remove_if(address, address.saturating_add(count), |_, _| true);
        }
    }

    /// Carries the notes along with a copy.
    #[inline]
    pub fn copy(&mut self, program: &Program, to: i64, from: i64, count: i64) {
        if self.active.is_empty() {
            return;
        }
        let notes = self.notes(from, from.saturating_add(count));
        // A record that is larger than the copy is not replaced: its first field is.
        self.remove_if(to, to.saturating_add(count), |record, w| {
            let (first, size) = extent(program, record, w);
            first.saturating_add(size) <= to.saturating_add(count)
        });
        for ((record, w), k) in
            notes.into_iter().filter(|&((record, w), _)| lies_within(program, record, w, from, count))
        {
            self.note(to.wrapping_add(record - from), w, k);
        }
    }

    pub fn fix(&mut self, variable: i64, w: VariantPartId, k: i64) {
        self.fixed.entry(variable).or_default().variants.insert(w, k);
    }

    pub fn unfix(&mut self, variable: i64, w: VariantPartId, k: i64) -> Outcome {
        match self.fixed.get_mut(&variable) {
            Some(fixed) if fixed.variants.get(&w) != Some(&k) => return Err(Violation::OtherVariants.into()),
            Some(fixed) => fixed.named += 1,
            None => {}
        }
        Ok(())
    }

    pub fn is_fixed(&self, variable: i64) -> bool {
        self.fixed.contains_key(&variable)
    }

    fn fixed_variant(&self, record: i64, w: VariantPartId) -> Option<i64> {
        self.fixed.get(&record)?.variants.get(&w).copied()
    }

    pub fn dispose(&mut self, variable: i64, size: i64) -> Outcome {
        if self.fixed.remove(&variable).is_some_and(|fixed| fixed.named != fixed.variants.len()) {
            return Err(Violation::OtherVariants.into());
        }
        self.forget(variable, size);
        Ok(())
    }
}

fn part(program: &Program, w: VariantPartId) -> Outcome<&VariantPart> {
    program.variant_parts.get(w.0 as usize).ok_or_else(|| Fault::Meaningless.into())
}

/// The first cell and the size of a record's variant part.
fn extent(program: &Program, record: i64, w: VariantPartId) -> (i64, i64) {
    program.variant_parts.get(w.0 as usize).map_or((record, 0), |part| (record.wrapping_add(part.offset), part.size))
}

/// Whether a copy of so many cells takes in the record with its part. One of exactly the part's cells may
/// be of a single field.
fn lies_within(program: &Program, record: i64, w: VariantPartId, start: i64, count: i64) -> bool {
    let (first, size) = extent(program, record, w);
    first.saturating_add(size) <= start.saturating_add(count) && (first, size) != (start, count)
}
