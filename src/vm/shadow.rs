//! What a watched run knows about each cell besides its bits: whether it has a value, and of what kind.

use std::ops::Range;

use super::observe::Cell;
use super::pages::Pages;
use super::store::real;
use crate::pcode::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    Undefined,
    Integer,
    Real,
    Boolean,
    Character,
    Address,
    /// An address that `new` gave, and that `dispose` can therefore leave dangling.
    Pointer,
    Code,
    Bits,
    /// Part of a variable that has been disposed.
    Disposed,
}

impl Tag {
    const ALL: [Tag; 10] = {
        use Tag::*;
        [Undefined, Integer, Real, Boolean, Character, Address, Pointer, Code, Bits, Disposed]
    };

    pub fn of(ty: Type) -> Tag {
        match ty {
            Type::Address | Type::Vector => Tag::Address,
            Type::Boolean => Tag::Boolean,
            Type::Character => Tag::Character,
            Type::Integer => Tag::Integer,
            Type::Real => Tag::Real,
            Type::Procedure => Tag::Code,
            Type::Set => Tag::Bits,
        }
    }

    pub fn cell(self, value: i64) -> Cell {
        match self {
            Tag::Undefined | Tag::Disposed => Cell::Empty,
            Tag::Integer => Cell::Integer(value),
            Tag::Real => Cell::Real(real(value)),
            Tag::Boolean => Cell::Boolean(value != 0),
            Tag::Character => Cell::Character(value as u8),
            Tag::Address | Tag::Pointer => Cell::Address(value),
            Tag::Code => Cell::Code(value),
            Tag::Bits => Cell::Bits(value as u64),
        }
    }
}

pub struct Shadow {
    tags: Pages<u8>,
    /// For the tools that step backwards: the cells about to be written, with what they hold.
    pub journal: Option<Vec<(i64, Cell)>>,
}

impl Shadow {
    pub fn new(size: usize) -> Option<Shadow> {
        Some(Shadow { tags: Pages::new(size)?, journal: None })
    }

    #[inline]
    pub fn get(&self, address: i64) -> Tag {
        self.tags.get(address as usize).map_or(Tag::Undefined, |&tag| Tag::ALL[usize::from(tag)])
    }

    /// Notes that cells are about to be written.
    #[inline]
    pub fn tag(&mut self, cells: &[i64], range: Range<usize>, tag: Tag) {
        if self.journal.is_some() {
            self.record(cells, range.clone(), tag == Tag::Undefined);
        }
        self.set(range, tag);
    }

    #[inline]
    pub fn set(&mut self, range: Range<usize>, tag: Tag) {
        match (range.len(), tag) {
            (1, _) => self.tags[range.start] = tag as u8,
            (_, Tag::Undefined) => self.tags.clear(range),
            _ => self.tags[range].fill(tag as u8),
        }
    }

    /// Notes that cells are about to be copied.
    pub fn copy(&mut self, cells: &[i64], to: Range<usize>, from: Range<usize>) {
        self.record(cells, to.clone(), false);
        self.tags.copy_within(from, to.start);
    }

    pub fn record(&mut self, cells: &[i64], range: Range<usize>, only_defined: bool) {
        let Some(journal) = &mut self.journal else { return };
        for (address, &tag) in range.clone().zip(&self.tags[range]) {
            if !(only_defined && tag == Tag::Undefined as u8) {
                journal.push((address as i64, Tag::ALL[usize::from(tag)].cell(cells[address])));
            }
        }
    }
}
