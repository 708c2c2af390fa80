//! Taking blocks from the heap, and finding those that are no longer needed.
//!
//! A variable made by `new` lives until `dispose`. A vector lives as long as something refers to it.
//! Cells have no types, so the collector is conservative: any cell on the stack, in a variable or in
//! a live vector whose value is an address within a vector keeps that vector. Nothing is ever moved.

use super::fault::{Fault, Outcome};
use super::heap::{Kind, LEAST_ALLOWANCE};
use super::machine::PMachine;
use super::shadow::Tag;
use crate::source::{Checks, Standard};

/// Whether some cell may hold an address from `lowest` upward. It has no branch, so that it takes many at a time.
#[inline]
pub fn may_reach(cells: &[i64], lowest: i64) -> bool {
    cells.iter().fold(0, |bits, &cell| bits | cell) as u64 >= lowest as u64
}

impl PMachine<'_> {
    /// `new`: a variable of so many cells, which hold no value yet.
    #[inline]
    pub fn new_variable(&mut self, size: i64) -> Outcome<i64> {
        if size < 0 {
            return Err(Fault::NegativeSize(size).into());
        }
        // Even an empty record needs an address of its own.
        let size = size.max(1);
        let address = self.allocate(size, Kind::Variable)?;
        self.store.clear(address, size, Tag::Undefined)?;
        Ok(address)
    }

    /// `dsp`
    #[inline]
    pub fn dispose(&mut self, address: i64, size: i64) -> Outcome {
        let is_checked = self.program.checks == Checks::All;
        if self.heap.kind(address) != Kind::Variable {
            return match address {
                0 if !is_checked && self.program.standard == Standard::Extended => Ok(()),
                0 => Err(Fault::DisposeNil.into()),
                _ => Err(Fault::NotAllocated(address).into()),
            };
        }
        let taken = self.heap.size_at(address);
        if taken != size.max(1) {
            return Err(Fault::WrongSize(taken).into());
        }
        if is_checked {
            self.heap.set_kind(address, Kind::Disposed);
            self.heap.allowance -= taken;
            self.store.overwrite(address, taken, Tag::Disposed)?;
        } else {
            self.heap.give_back(address, taken);
        }
        Ok(())
    }

    /// A block of at least one cell. This may collect, so every vector in use must be in the store.
    #[inline]
    pub fn allocate(&mut self, size: i64, kind: Kind) -> Outcome<i64> {
        if self.heap.allowance < 0 {
            self.collect();
        }
        let floor = self.ep.max(self.sp);
        self.heap.take(size, kind, floor).map_or_else(|| self.collect_and_allocate(size, kind, floor), Ok)
    }

    #[cold]
    fn collect_and_allocate(&mut self, size: i64, kind: Kind, floor: i64) -> Outcome<i64> {
        self.collect();
        self.heap.take(size, kind, floor).ok_or_else(|| Fault::HeapOverflow(size).into())
    }

    /// Checks that the stack may grow up to an address: if EP ≥ NP then error("store overflow").
    #[inline]
    pub fn reserve(&mut self, address: i64) -> Outcome {
        if address >= self.heap.np {
            self.collect();
            if address >= self.heap.np {
                return Err(Fault::StackOverflow.into());
            }
        }
        Ok(())
    }

    /// Frees the vectors and the disposed variables that nothing refers to.
    #[cold]
    fn collect(&mut self) {
        let stack = (self.sp.saturating_add(1)).clamp(0, self.store.size());
        let mut to_scan = vec![(0, stack)];
        let mut candidates = Vec::new();
        for (address, size) in self.heap.blocks() {
            match self.heap.kind(address) {
                Kind::Vector | Kind::SharedVector | Kind::Disposed => candidates.push((address, size)),
                Kind::Variable => match to_scan.last_mut() {
                    Some((start, length)) if *start + *length == address => *length += size,
                    _ => to_scan.push((address, size)),
                },
                Kind::None | Kind::Free => {}
            }
        }
        let (is_reached, scanned) = self.mark(to_scan, &candidates);
        for (&(address, _), _) in candidates.iter().zip(is_reached).filter(|(_, is_reached)| !is_reached) {
            self.heap.set_kind(address, Kind::Free);
        }
        self.heap.join_free_blocks();
        // In proportion to the work just done, so that collecting takes a constant share of the time.
        let walked = self.heap.top - self.heap.np;
        let ample = LEAST_ALLOWANCE.max(scanned.max(stack) / 2).max(walked / 8);
        // Nothing moves, so a vector that was let come up to the stack would stop it from growing.
        let unused = (self.heap.top - stack.max(scanned)).max(0);
        self.heap.allowance = ample.min(unused / 2);
    }

    /// Which candidates can be reached from the given blocks, and how many cells were looked at.
    fn mark(&self, mut to_scan: Vec<(i64, i64)>, candidates: &[(i64, i64)]) -> (Vec<bool>, i64) {
        let mut is_reached = vec![false; candidates.len()];
        let (Some(first), Some(last)) = (candidates.first(), candidates.last()) else { return (is_reached, 0) };
        let addresses = first.0..last.0 + last.1;
        let mut scanned = 0;
        while let Some((start, length)) = to_scan.pop() {
            scanned += length;
            // Most cells hold small numbers, so whole runs of them are passed over at once.
            let runs = (start..).step_by(32).zip(self.store.cells[start as usize..][..length as usize].chunks(32));
            let cells =
                runs.filter(|(_, run)| may_reach(run, addresses.start)).flat_map(|(start, run)| (start..).zip(run));
            for (holder, &value) in cells.filter(|(_, value)| addresses.contains(value)) {
                let index = candidates.partition_point(|&(address, _)| address <= value) - 1;
                let (address, size) = candidates[index];
                if value >= address + size || is_reached[index] {
                    continue;
                }
                if self.heap.kind(address) == Kind::Disposed {
                    // A checked run has a shadow, which tells a pointer from a number.
                    is_reached[index] = matches!(self.store.tag(holder), Tag::Pointer | Tag::Address);
                } else {
                    is_reached[index] = true;
                    to_scan.push((address, size));
                }
            }
        }
        (is_reached, scanned)
    }
}
