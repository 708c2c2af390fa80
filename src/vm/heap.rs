//! The heap: the cells from NP up to the constants.
//!
//! As in the book, a block has no header and a fresh one is taken by lowering NP. Where each block
//! starts and what it is for is kept beside the store, where no program can damage it. A block that
//! is given back goes on the free list for its size, and `collector` joins free neighbours.

use std::collections::BTreeSet;
use std::ops::Range;

use super::pages::Pages;

/// What starts at a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Nothing: the cell lies within a block, or outside the heap.
    None,
    Free,
    /// A variable that `new` made.
    Variable,
    /// Under `--checks all`, a variable after `dispose`. It is not reused while a pointer to it remains.
    Disposed,
    /// A string or a growable array that one variable holds.
    Vector,
    /// One that several may hold, and that must be copied before it is changed.
    SharedVector,
}

/// Blocks of fewer cells than this have a free list for each size.
const SMALL: usize = 64;

/// The cells that may become garbage between two collections, at least. They fit a processor's cache.
pub const LEAST_ALLOWANCE: i64 = 64 << 10;

pub struct Heap {
    /// NP: the lowest cell of the heap.
    pub np: i64,
    /// The cell after the highest.
    pub top: i64,
    /// The lowest that NP has been.
    pub lowest: i64,
    /// How many more cells may become garbage before the collector runs.
    pub allowance: i64,
    kinds: Pages<u8>,
    small: [Vec<i64>; SMALL],
    /// As size and address, for a best fit.
    large: BTreeSet<(i64, i64)>,
    /// The free block that new blocks are being cut from.
    cutting: Range<i64>,
}

impl Heap {
    /// An empty heap that grows down from `top`.
    pub fn new(top: i64) -> Option<Heap> {
        let mut heap = Heap {
            np: top,
            top,
            lowest: top,
            allowance: LEAST_ALLOWANCE.min(top / 2),
            kinds: Pages::new(top as usize + 8)?,
            small: std::array::from_fn(|_| Vec::new()),
            large: BTreeSet::new(),
            cutting: 0..0,
        };
        // This ends the highest block.
        heap.set_kind(top, Kind::Free);
        Some(heap)
    }

    #[inline]
    pub fn kind(&self, address: i64) -> Kind {
        use Kind::*;
        const KINDS: [Kind; 6] = [None, Free, Variable, Disposed, Vector, SharedVector];
        self.kinds.get(address as usize).map_or(None, |&kind| KINDS[usize::from(kind)])
    }

    #[inline]
    pub fn set_kind(&mut self, address: i64, kind: Kind) {
        self.kinds[address as usize] = kind as u8;
    }

    /// Takes a block of at least one cell, if that leaves NP above `floor`.
    #[inline]
    pub fn take(&mut self, size: i64, kind: Kind, floor: i64) -> Option<i64> {
        let address = match self.small.get_mut(size as usize).and_then(Vec::pop) {
            Some(address) => address,
            None => self.cut(size).or_else(|| self.grow(size, floor))?,
        };
        self.set_kind(address, kind);
        Some(address)
    }

    #[inline]
    fn cut(&mut self, size: i64) -> Option<i64> {
        if self.cutting.end - self.cutting.start < size {
            self.large.last().filter(|largest| largest.0 >= size)?;
            let &(found, address) = self.large.range((size, 0)..).next()?;
            self.large.remove(&(found, address));
            let rest = std::mem::replace(&mut self.cutting, address..address + found);
            if !rest.is_empty() {
                self.give_back(rest.start, rest.end - rest.start);
            }
        }
        self.cutting.end -= size;
        Some(self.cutting.end)
    }

    #[inline]
    fn grow(&mut self, size: i64, floor: i64) -> Option<i64> {
        self.np = Some(self.np - size).filter(|&np| np > floor.max(0))?;
        self.lowest = self.lowest.min(self.np);
        Some(self.np)
    }

    #[inline]
    pub fn give_back(&mut self, address: i64, size: i64) {
        self.set_kind(address, Kind::Free);
        match self.small.get_mut(size as usize) {
            Some(list) => list.push(address),
            None => _ = self.large.insert((size, address)),
        }
    }

    /// The size of the block that starts at an address.
    #[inline]
    pub fn size_at(&self, address: i64) -> i64 {
        let after = &self.kinds[address as usize + 1..];
        // Eight kinds at a time, since `Kind::None` is 0.
        let words = after.as_chunks().0.iter().map(|&kinds| u64::from_le_bytes(kinds));
        let found = words.zip((1..).step_by(8)).find(|(word, _)| *word != 0);
        found.map_or(1, |(word, distance)| distance + i64::from(word.trailing_zeros() / 8))
    }

    /// Every block from NP upward, as address and size.
    pub fn blocks(&self) -> impl Iterator<Item = (i64, i64)> {
        let block = |address: i64| (address < self.top).then(|| (address, self.size_at(address)));
        std::iter::successors(block(self.np), move |&(address, size)| block(address + size))
    }

    /// Joins free blocks that touch, and raises NP past those at the bottom.
    pub fn join_free_blocks(&mut self) {
        self.small.iter_mut().for_each(Vec::clear);
        self.large.clear();
        self.cutting = 0..0;
        let mut address = self.np;
        while address < self.top {
            let start = address;
            while address < self.top && self.kind(address) == Kind::Free {
                self.set_kind(address, Kind::None);
                address += self.size_at(address);
            }
            if address == start {
                address += self.size_at(address);
            } else if start == self.np {
                self.np = address;
            } else {
                self.give_back(start, address - start);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn take(heap: &mut Heap, size: i64) -> Option<i64> {
        heap.take(size, Kind::Variable, 10)
    }

    #[test]
    fn fresh_blocks_lower_np_until_it_would_reach_the_stack() {
        let mut heap = Heap::new(100).unwrap();
        assert_eq!([take(&mut heap, 3), take(&mut heap, 86), take(&mut heap, 1)], [Some(97), Some(11), None]);
        assert_eq!(heap.blocks().collect::<Vec<_>>(), [(11, 86), (97, 3)]);
    }

    #[test]
    fn a_block_given_back_is_used_again() {
        let mut heap = Heap::new(100).unwrap();
        let first = take(&mut heap, 3).unwrap();
        take(&mut heap, 3);
        heap.give_back(first, 3);
        assert_eq!((take(&mut heap, 3), heap.np), (Some(first), 94));
    }

    #[test]
    fn small_blocks_join_to_hold_a_large_one() {
        let mut heap = Heap::new(200).unwrap();
        let blocks: Vec<i64> = std::iter::from_fn(|| take(&mut heap, 2)).collect();
        let kept = blocks[80];
        blocks.iter().filter(|&&block| block != kept).for_each(|&block| heap.give_back(block, 2));
        assert_eq!(take(&mut heap, 150), None);
        heap.join_free_blocks();
        assert_eq!((take(&mut heap, 150), heap.np), (Some(50), kept));
    }
}
