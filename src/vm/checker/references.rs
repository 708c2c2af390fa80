//! The live references: what `var` parameters and `with` statements stand for while they last.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;

use crate::pcode::VariantPartId;

/// What a reference keeps from changing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Referent {
    /// A variable on the heap, or a file's buffer variable.
    Whole,
    /// The active variant of one of a record's variant parts.
    Variant(VariantPartId),
}

#[derive(Default)]
pub struct References {
    /// In the order made, each with the frame that holds it.
    stack: Vec<(i64, (i64, Referent))>,
    counts: BTreeMap<(i64, Referent), usize>,
}

impl References {
    pub fn add(&mut self, frame: i64, address: i64, referent: Referent) {
        // Only a listing that never releases gets here. It goes unchecked, rather than filling the memory.
        const MOST_REFERENCES: usize = 1 << 26;
        if self.stack.len() < MOST_REFERENCES {
            self.stack.push((frame, (address, referent)));
            *self.counts.entry((address, referent)).or_default() += 1;
        }
    }

    pub fn holds(&self, address: i64, referent: Referent) -> bool {
        self.counts.contains_key(&(address, referent))
    }

    /// The variant parts that are referred to, of the records that start in a range.
    pub fn variants_in(&self, range: Range<i64>) -> impl Iterator<Item = (i64, VariantPartId)> {
        let referents = self.counts.range((range.start, Referent::Whole)..).map(|(&key, _)| key);
        referents.take_while(move |key| key.0 < range.end).filter_map(|(record, referent)| match referent {
            Referent::Variant(w) => Some((record, w)),
            Referent::Whole => None,
        })
    }

    /// Releases the references of the frames at and above an address.
    #[inline]
    pub fn release_from(&mut self, frame: i64) {
        self.keep_first(frame, 0);
    }

    /// The same, but for the first few.
    #[inline]
    pub fn keep_first(&mut self, frame: i64, count: i64) {
        let held = self.stack.iter().rev().take_while(|(holder, _)| *holder >= frame).count();
        for _ in count.max(0)..held as i64 {
            if let Some(Entry::Occupied(mut entry)) = self.stack.pop().map(|(_, key)| self.counts.entry(key)) {
                *entry.get_mut() -= 1;
                if *entry.get() == 0 {
                    entry.remove();
                }
            }
        }
    }
}
