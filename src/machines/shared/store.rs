//! A store that grows in both directions as cells are written, and can keep a journal of the writes.

use super::{Fault, Outcome};
use crate::vm::observe::Cell;

/// What a cell of one machine holds. The default is a cell that was never written.
pub trait Value: Copy + Default {
    /// The value as the tools show it.
    fn cell(self) -> Cell;

    /// The value as a message names it.
    fn describe(self) -> String {
        describe(self.cell())
    }
}

pub fn describe(cell: Cell) -> String {
    match cell {
        Cell::Empty => "a cell that was never set".to_owned(),
        Cell::Integer(number) => format!("the integer {number}"),
        Cell::Real(number) => format!("the real {number:?}"),
        Cell::Boolean(truth) => format!("the Boolean {truth}"),
        Cell::Character(byte) => format!("the character '{}'", byte.escape_ascii()),
        Cell::Address(address) => format!("the address {address}"),
        Cell::Code(address) => format!("the code address {address}"),
        Cell::Bits(_) => "a set".to_owned(),
    }
}

pub struct Store<V> {
    /// The cells 0, 1, 2, …
    upward: Vec<V>,
    /// The cells -1, -2, -3, …
    downward: Vec<V>,
    max_memory: u64,
    /// While a tool watches: each cell written, with what it held before.
    journal: Option<Vec<(i64, V)>>,
}

impl<V: Value> Store<V> {
    pub fn new(max_memory: u64) -> Store<V> {
        Store { upward: Vec::new(), downward: Vec::new(), max_memory, journal: None }
    }

    #[inline(always)]
    pub fn get(&self, address: i64) -> V {
        match self.upward.get(address as usize) {
            Some(value) => *value,
            None => self.downward.get(!address as usize).copied().unwrap_or_default(),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, address: i64, value: V) -> Outcome {
        match self.upward.get_mut(address as usize) {
            Some(cell) if self.journal.is_none() => *cell = value,
            _ => self.set_slowly(address, value)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn set_slowly(&mut self, address: i64, value: V) -> Outcome {
        let before = std::mem::replace(self.reach(address)?, value);
        if let Some(journal) = &mut self.journal {
            journal.push((address, before));
        }
        Ok(())
    }

    /// Grows the store until it has a cell at this address.
    pub fn reach(&mut self, address: i64) -> Outcome<&mut V> {
        let (cells, other, index) = match address {
            0.. => (&mut self.upward, self.downward.len(), address as usize),
            _ => (&mut self.downward, self.upward.len(), !address as usize),
        };
        if index >= cells.len() {
            let room = (self.max_memory as usize / size_of::<V>()).saturating_sub(other);
            if index >= room || cells.try_reserve(index + 1 - cells.len()).is_err() {
                return Err(Fault::MemoryLimit(self.max_memory).into());
            }
            cells.resize(index + 1, V::default());
        }
        Ok(&mut cells[index])
    }

    /// The addresses that the store has grown to.
    pub fn extent(&self) -> std::ops::Range<i64> {
        -(self.downward.len() as i64)..self.upward.len() as i64
    }

    pub fn begin_journal(&mut self) {
        self.journal = Some(Vec::new());
    }

    pub fn end_journal(&mut self) -> Vec<(i64, V)> {
        self.journal.take().unwrap_or_default()
    }
}
