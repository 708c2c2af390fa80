//! Records and arrays as a whole: clearing, copying and making them.
//!
//! Our machine starts every variable at zero and copies cells without looking at them. The course machines
//! leave a new cell empty or stale, and Antwerp's must be told each cell's type. So the work is done cell by
//! cell, guided by the types in the debug table.

use std::collections::BTreeMap;

use super::primitives::{Local, integer, zero};
use super::refusal::{Lack, Translated};
use super::translator::{Global, Known, Slot, Translator};
use crate::pcode::Instruction::*;
use crate::pcode::debug::{Role, Shape, TypeId};
use crate::pcode::{Constant, DebugTable, Label, Text, Type};

/// A piece of a variable, at an offset from its start.
#[derive(Clone)]
enum Part {
    Cell {
        offset: i64,
        ty: Type,
    },
    /// A cell that the variants of a record use for different types.
    Shared {
        offset: i64,
        first: Type,
    },
    Array {
        count: i64,
        stride: i64,
        element: Vec<Part>,
    },
    Unsupported(Lack),
}

/// An array of no more cells than this is handled without a loop.
const SHORT: i64 = 4;
/// Variants are always handled without a loop, so the size of the code limits theirs.
const LARGEST_VARIANT_RECORD: i64 = 10_000;
const LARGEST_ARGUMENT: i64 = 1 << 22;

pub fn scalar(debug: &DebugTable, ty: TypeId) -> Option<Type> {
    Some(match debug.ty(ty).shape {
        Shape::Integer | Shape::Enumeration(_) => Type::Integer,
        Shape::Real => Type::Real,
        Shape::Boolean => Type::Boolean,
        Shape::Character => Type::Character,
        Shape::Pointer(_) => Type::Address,
        Shape::Routine => Type::Procedure,
        _ => return None,
    })
}

impl Translator<'_> {
    /// `ssp`, and the zeros that it gives on our machine.
    pub fn enter(&mut self) {
        self.put(Ssp(0));
        let (unit, routine) = self.routine(self.frame);
        // The support library sets every variable before it uses it.
        let cleared = routine.variables.iter().filter(|variable| {
            matches!(variable.role, Role::Variable | Role::Result)
                && !variable.is_reference
                && !unit.is_support()
                && !matches!(unit.program.debug.ty(variable.ty).shape, Shape::Descriptor { .. })
        });
        for variable in cleared {
            self.temporaries_taken = 0;
            let parts = self.parts(variable.ty, variable.offset, false);
            if parts.iter().any(|part| matches!(part, Part::Array { .. })) {
                let pointer = self.temporary(Type::Address);
                self.assign(pointer, [Lda(0, variable.offset)]);
                self.clear(variable.ty, pointer);
            } else {
                self.each_cell(&parts, &[], &|this, ty, offset| this.assign(Local { ty, offset }, [zero(ty)]));
            }
        }
        self.prepare_for_dynamic_arrays();
    }

    pub fn clear(&mut self, ty: TypeId, pointer: Local) {
        self.each_cell(&self.parts(ty, 0, false), &[pointer], &|this, ty, offset| {
            this.put_all([pointer.load(), Inc(Type::Address, offset), zero(ty), Sto(ty)]);
        });
    }

    /// `mov`.
    pub fn copy(&mut self) -> Translated {
        let parts = self.parts_to_copy(false)?;
        self.pop_operands(2)?;
        let (from, to) = (self.set_aside(Type::Address), self.set_aside(Type::Address));
        self.each_cell(&parts, &[from, to], &|this, ty, offset| {
            let step = || Inc(Type::Address, offset);
            this.put_all([to.load(), step(), from.load(), step(), Ind(ty), Sto(ty)]);
        });
        Ok(())
    }

    /// `movs`.
    pub fn push_copy(&mut self, cells: i64) -> Translated {
        if cells >= self.target.cells.min(LARGEST_ARGUMENT) || !self.has(&Cup(cells, Label(0))) {
            return Err(Lack::LARGE_CALLS);
        }
        self.pop_operands(1)?;
        self.stack.extend(std::iter::repeat_n(Slot::default(), cells as usize));
        if self.has(&Movs(cells)) {
            self.put(Movs(cells));
            return Ok(());
        }
        let parts = self.parts_to_copy(self.target.needs_fixed_frames)?;
        let from = self.set_aside(Type::Address);
        self.each_cell(&parts, &[from], &|this, ty, offset| {
            this.put_all([from.load(), Inc(Type::Address, offset), Ind(ty)])
        });
        Ok(())
    }

    /// `new`. The block's address goes to a temporary first, since Antwerp's `new` cannot store into the heap.
    pub fn allocate(&mut self) -> Translated {
        let (size, ty) = self.take_integer().zip(self.type_handled()).ok_or(Lack::of(&New))?;
        let block = self.temporary(Type::Address);
        self.put(Lda(0, block.offset));
        if self.has(&New) {
            self.put_all([integer(size), New]);
        } else {
            let heap = self.global(Global::Heap, self.target.heap_cells);
            self.put(Lda(self.levels_to_main(), heap));
            for argument in [size, self.target.heap_cells] {
                self.begin_operand(Known::Nothing);
                self.put(integer(argument));
            }
            self.call_support("Reserve")?;
            self.pop_operands(1)?;
            self.put_all([Ixa(1), Sto(Type::Address)]);
        }
        self.clear(ty, block);
        self.pop_operands(1)?;
        self.put_all([block.load(), Sto(Type::Address)]);
        Ok(())
    }

    /// `lca`. No machine has constants in its store, so the text is spelt into the main frame where it is used.
    pub fn push_characters(&mut self, text: &Text) {
        let main = self.levels_to_main();
        let first = self.global(Global::Characters(text.clone()), text.len() as i64);
        for (offset, &byte) in (first..).zip(text.iter()) {
            self.put_all([Lda(main, offset), Ldc(Constant::Character(byte)), Sto(Type::Character)]);
        }
        self.put(Lda(main, first));
    }

    fn type_handled(&self) -> Option<TypeId> {
        self.unit.program.debug.values.get(&self.address).copied()
    }

    fn parts_to_copy(&self, is_flat: bool) -> Translated<Vec<Part>> {
        let parts = self.parts(self.type_handled().ok_or(Lack::of(&Mov(0)))?, 0, is_flat);
        self.check_copyable(&parts).map(|()| parts)
    }

    fn check_copyable(&self, parts: &[Part]) -> Translated {
        parts.iter().try_for_each(|part| match part {
            Part::Unsupported(lack) => Err(*lack),
            Part::Shared { .. } if self.target.has_tags => {
                Err(Lack("way to copy a record whose variants differ in their types"))
            }
            Part::Array { element, .. } => self.check_copyable(element),
            _ => Ok(()),
        })
    }

    /// The parts of a variable that lies at `offset`, in order. If `is_flat`, arrays are given cell by cell.
    fn parts(&self, ty: TypeId, offset: i64, is_flat: bool) -> Vec<Part> {
        let debug = &self.unit.program.debug;
        let size = debug.ty(ty).size;
        vec![match (&debug.ty(ty).shape, scalar(debug, ty)) {
            _ if size == 0 => return Vec::new(),
            _ if size >= self.target.cells => Part::Unsupported(Lack("room for a variable of this size")),
            (_, Some(Type::Real)) if !self.has_reals() => Part::Unsupported(Lack::REALS),
            (_, Some(ty)) => Part::Cell { offset, ty },
            (&Shape::Array { element, .. }, _) => {
                let stride = debug.ty(element).size;
                if is_flat || size <= SHORT {
                    let offsets = (0..size / stride).map(|index| offset + index * stride);
                    return offsets.flat_map(|offset| self.parts(element, offset, is_flat)).collect();
                }
                Part::Array { count: size / stride, stride, element: self.parts(element, offset, false) }
            }
            (Shape::Record(fields), _) => {
                let overlap = fields.windows(2).any(|pair| pair[0].offset + debug.ty(pair[0].ty).size > pair[1].offset);
                if overlap && size > LARGEST_VARIANT_RECORD {
                    return vec![Part::Unsupported(Lack("way to copy so large a record with variants"))];
                }
                let parts =
                    fields.iter().flat_map(|field| self.parts(field.ty, offset + field.offset, is_flat || overlap));
                return if overlap { merge_variants(parts) } else { parts.collect() };
            }
            (Shape::Descriptor { .. }, _) => {
                let ty = |cell| if cell == 0 { Type::Address } else { Type::Integer };
                return (0..size).map(|cell| Part::Cell { offset: offset + cell, ty: ty(cell) }).collect();
            }
            (Shape::Set(_), _) => Part::Unsupported(Lack::SETS),
            (Shape::File(_), _) => Part::Unsupported(Lack::FILES),
            _ => Part::Unsupported(Lack::STRINGS),
        }]
    }

    /// Writes `action` for each cell, given its type and its offset from `pointers`. A loop moves the pointers
    /// along its array, and then back.
    fn each_cell(&mut self, parts: &[Part], pointers: &[Local], action: &dyn Fn(&mut Self, Type, i64)) {
        for part in parts {
            match *part {
                Part::Cell { offset, ty } | Part::Shared { offset, first: ty } => action(self, ty, offset),
                Part::Array { count, stride, ref element } if !is_unsupported(element) => {
                    self.repeat([integer(count)], |this| {
                        this.each_cell(element, pointers, action);
                        pointers.iter().for_each(|&pointer| this.advance(pointer, stride));
                    });
                    pointers.iter().for_each(|&pointer| self.advance(pointer, -count * stride));
                }
                // Such a cell is refused where the program uses it.
                _ => {}
            }
        }
    }

    pub fn advance(&mut self, pointer: Local, cells: i64) {
        let step = if cells < 0 { Dec(Type::Address, -cells) } else { Inc(Type::Address, cells) };
        self.assign(pointer, [pointer.load(), step]);
    }
}

fn is_unsupported(parts: &[Part]) -> bool {
    parts.iter().all(|part| matches!(part, Part::Unsupported(_)))
}

/// Makes one part of those that lie on the same cell.
fn merge_variants(parts: impl Iterator<Item = Part>) -> Vec<Part> {
    let (mut cells, mut others) = (BTreeMap::new(), Vec::new());
    for part in parts {
        let (Part::Cell { offset, ty } | Part::Shared { offset, first: ty }) = part else {
            others.push(part);
            continue;
        };
        let merged = cells.entry(offset).or_insert_with(|| part.clone());
        if let Part::Cell { ty: first, .. } = *merged
            && (first != ty || matches!(part, Part::Shared { .. }))
        {
            *merged = Part::Shared { offset, first };
        }
    }
    cells.into_values().chain(others).collect()
}
