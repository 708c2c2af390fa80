//! STORE: an array of 64-bit cells. Every access is checked, so no program can reach outside it.
//!
//! A cell has no type: a real is kept as its bits, `false` and `nil` as 0. Only a watched run keeps a
//! [`Shadow`] beside the cells. The operations on many cells here keep it up to date; [`Store::set`],
//! which the interpreter uses at every step, leaves that to the watcher.

use std::ops::Range;

use super::fault::{Fault, Outcome};
use super::observe::Cell;
use super::pages::Pages;
use super::shadow::{Shadow, Tag};

pub struct Store {
    pub cells: Pages<i64>,
    pub shadow: Option<Shadow>,
}

pub fn real(cell: i64) -> f64 {
    f64::from_bits(cell as u64)
}

pub fn cell_of(real: f64) -> i64 {
    real.to_bits() as i64
}

impl Store {
    pub fn size(&self) -> i64 {
        self.cells.len() as i64
    }

    #[inline]
    pub fn get(&self, address: i64) -> Outcome<i64> {
        self.cells.get(address as usize).copied().ok_or_else(|| Fault::OutsideStore(address).into())
    }

    #[inline]
    pub fn set(&mut self, address: i64, value: i64) -> Outcome {
        *self.cells.get_mut(address as usize).ok_or_else(|| Fault::OutsideStore(address).stop())? = value;
        Ok(())
    }

    /// The indexes of `count` cells, which must all lie in the store.
    #[inline]
    pub fn range(&self, address: i64, count: i64) -> Outcome<Range<usize>> {
        if count < 0 {
            Err(Fault::NegativeSize(count).into())
        } else if count == 0 {
            Ok(0..0)
        } else if address < 0 {
            Err(Fault::OutsideStore(address).into())
        } else if count > self.size() - address {
            Err(Fault::OutsideStore(address.max(self.size())).into())
        } else {
            Ok(address as usize..(address + count) as usize)
        }
    }

    #[inline]
    pub fn slice(&self, address: i64, count: i64) -> Outcome<&[i64]> {
        Ok(&self.cells[self.range(address, count)?])
    }

    /// Cells that are about to be given values of one kind.
    #[inline(always)]
    pub fn overwrite(&mut self, address: i64, count: i64, tag: Tag) -> Outcome<&mut [i64]> {
        let range = self.range(address, count)?;
        if let Some(shadow) = &mut self.shadow {
            shadow.tag(&self.cells, range.clone(), tag);
        }
        Ok(&mut self.cells[range])
    }

    #[inline(always)]
    pub fn put(&mut self, address: i64, value: i64, tag: Tag) -> Outcome {
        self.overwrite(address, 1, tag)?[0] = value;
        Ok(())
    }

    pub fn put_bytes(&mut self, address: i64, bytes: &[u8]) -> Outcome {
        let cells = self.overwrite(address, bytes.len() as i64, Tag::Character)?;
        cells.iter_mut().zip(bytes).for_each(|(cell, &byte)| *cell = byte.into());
        Ok(())
    }

    /// Copies cells. The two ranges may overlap.
    #[inline(always)]
    pub fn copy(&mut self, to: i64, from: i64, count: i64) -> Outcome {
        let (to, from) = (self.range(to, count)?, self.range(from, count)?);
        if let Some(shadow) = &mut self.shadow {
            shadow.copy(&self.cells, to.clone(), from.clone());
        }
        // One cell is most often a character that is being appended, and not worth a call.
        if from.len() == 1 {
            self.cells[to.start] = self.cells[from.start];
        } else {
            self.cells.copy_within(from, to.start);
        }
        Ok(())
    }

    /// Sets cells to 0, which with [`Tag::Undefined`] stands for no value yet.
    #[inline]
    pub fn clear(&mut self, address: i64, count: i64, tag: Tag) -> Outcome {
        let range = self.range(address, count)?;
        if let Some(shadow) = &mut self.shadow {
            shadow.tag(&self.cells, range.clone(), tag);
        }
        self.cells.clear(range);
        Ok(())
    }

    /// What kind of value a cell holds. Without a shadow, every cell is taken to hold an integer.
    #[inline]
    pub fn tag(&self, address: i64) -> Tag {
        self.shadow.as_ref().map_or(Tag::Integer, |shadow| shadow.get(address))
    }

    pub fn cell(&self, address: i64) -> Cell {
        self.cells.get(address as usize).map_or(Cell::Empty, |&value| self.tag(address).cell(value))
    }

    /// For the watcher, before the interpreter writes cells with [`Store::set`].
    #[inline]
    pub fn record(&mut self, address: i64, count: i64) {
        if self.shadow.as_ref().is_some_and(|shadow| shadow.journal.is_some())
            && let (Ok(range), Some(shadow)) = (self.range(address, count), &mut self.shadow)
        {
            shadow.record(&self.cells, range, false);
        }
    }

    /// For the watcher, after it has written them.
    #[inline]
    pub fn retag(&mut self, address: i64, count: i64, tag: Tag) {
        if let Some(shadow) = &mut self.shadow {
            shadow.set(address as usize..(address + count) as usize, tag);
        }
    }

    /// The length of a string or a growable array.
    #[inline]
    pub fn length(&self, vector: i64) -> Outcome<i64> {
        if vector == 0 { Ok(0) } else { self.get(vector) }
    }

    /// The characters of a string.
    #[inline]
    pub fn string(&self, vector: i64) -> Outcome<&[i64]> {
        let length = self.length(vector)?;
        self.slice(vector + 1, length)
    }

    pub fn bytes(&self, vector: i64) -> Outcome<Vec<u8>> {
        Ok(self.string(vector)?.iter().map(|&cell| cell as u8).collect())
    }

    /// base(p, a) = if p = 0 then a else base(p - 1, STORE[a + 1])
    #[inline]
    pub fn base(&self, p: i64, mut frame: i64) -> Outcome<i64> {
        for _ in 0..p {
            frame = self.link(frame, crate::pcode::frame::STATIC_LINK)?;
            if frame == 0 {
                break;
            }
        }
        Ok(frame)
    }

    /// Follows a frame's static or dynamic link. Links lead downward, so no chain can be a loop.
    #[inline]
    pub fn link(&self, frame: i64, offset: i64) -> Outcome<i64> {
        match self.get(frame.wrapping_add(offset))? {
            link if link < frame || link == 0 => Ok(link),
            link => Err(Fault::BrokenLink { frame, link }.into()),
        }
    }
}
