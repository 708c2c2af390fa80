//! Which variables may be kept in registers: those that no address but their own can reach.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::RoutineId;
use crate::pcode::debug::{Shape, TypeId, Variable};
use crate::pcode::{DebugTable, Type};

/// A value of at most so many cells is copied cell by cell, which does not expose its address.
pub const LARGEST_PIECEWISE: i64 = 8;

/// A cell in the frame of a routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    pub routine: RoutineId,
    pub offset: i64,
}

/// A load or a store whose cell is known from the code alone.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub address: usize,
    pub cell: Cell,
    /// Nothing, if the cell is copied as part of a larger value.
    pub ty: Option<Type>,
    pub is_write: bool,
}

#[derive(Default)]
pub struct Variables {
    /// By address.
    accesses: Vec<Access>,
    /// The cells whose address is put to any use but a load or a store.
    exposed: BTreeSet<Cell>,
    sheltered: BTreeSet<Cell>,
    written_from_inside: FxHashSet<Cell>,
}

impl Variables {
    /// Whether only instructions that name the cell can read or change it.
    pub fn is_sheltered(&self, cell: Cell) -> bool {
        self.sheltered.contains(&cell)
    }

    /// Whether a routine other than its owner assigns to the cell, so that a call may change it.
    pub fn calls_may_change(&self, cell: Cell) -> bool {
        self.written_from_inside.contains(&cell)
    }

    pub fn accesses_in(&self, code: &RangeInclusive<usize>) -> impl Iterator<Item = &Access> {
        let from = self.accesses.partition_point(|access| access.address < *code.start());
        self.accesses[from..].iter().take_while(|access| access.address <= *code.end())
    }

    pub(super) fn note(&mut self, access: Access, by: RoutineId) {
        if access.is_write && by != access.cell.routine {
            self.written_from_inside.insert(access.cell);
        }
        self.accesses.push(access);
    }

    pub(super) fn expose(&mut self, cell: Cell) {
        self.exposed.insert(cell);
    }

    /// Draws the conclusions. An address exposes a whole variable, and the table says how far that goes.
    pub(super) fn conclude(&mut self, table: &DebugTable) {
        self.accesses.sort_by_key(|access| access.address);
        for (routine, description) in table.routines.iter().enumerate() {
            let cell = |offset| Cell { routine, offset };
            let cells = |variable: &Variable| {
                let size = if variable.is_reference { 1 } else { table.ty(variable.ty).size.max(0) };
                variable.offset..variable.offset.saturating_add(size)
            };
            let (sheltered, others): (Vec<_>, Vec<_>) = description.variables.iter().partition(|variable| {
                let cells = cells(variable);
                (variable.is_reference || is_small_and_flat(table, variable.ty, 0))
                    && self.exposed.range(cell(cells.start)..cell(cells.end)).next().is_none()
            });
            self.sheltered.extend(sheltered.into_iter().flat_map(cells).map(cell));
            // Temporaries share cells.
            for cells in others.into_iter().map(cells) {
                self.sheltered.extract_if(cell(cells.start)..cell(cells.end), |_| true).for_each(drop);
            }
        }
    }
}

/// Whether a type is small and has no part that is reached by an index.
fn is_small_and_flat(table: &DebugTable, ty: TypeId, nesting: u32) -> bool {
    let ty = table.ty(ty);
    ty.size <= LARGEST_PIECEWISE
        && match &ty.shape {
            Shape::Array { .. } | Shape::Descriptor { .. } | Shape::ShortString | Shape::File(_) => false,
            Shape::Record(fields) => {
                nesting < 3 && fields.iter().all(|field| is_small_and_flat(table, field.ty, nesting + 1))
            }
            _ => true,
        }
}
