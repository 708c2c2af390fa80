//! Arrays with run-time bounds: their descriptors, and their elements above the static part of the frame.
//!
//! No machine can add a computed amount to SP, so the elements are pushed one by one. None can read SP
//! either, so a cell of the frame keeps the address at which the next array will start.

use super::primitives::{Local, integer};
use super::refusal::{Lack, Translated};
use super::translator::{Slot, Translator};
use super::{Op, PAST_FRAME};
use crate::pcode::Instruction::{self, *};
use crate::pcode::Type::{Address, Integer};
use crate::pcode::debug::Shape;

/// The book's descriptor, at an offset in the current frame. Dimensions count from 1.
#[derive(Clone, Copy)]
struct Descriptor(i64);

impl Descriptor {
    fn origin(self) -> Local {
        Local { ty: Address, offset: self.0 }
    }

    fn field(self, offset: i64) -> Local {
        Local { ty: Integer, offset: self.0 + offset }
    }

    fn size(self) -> Local {
        self.field(1)
    }

    fn subtracted(self) -> Local {
        self.field(2)
    }

    fn low(self, dimension: i64) -> Local {
        self.field(2 * dimension + 1)
    }

    fn high(self, dimension: i64) -> Local {
        self.field(2 * dimension + 2)
    }

    fn length(self, dimension: i64) -> [Instruction; 4] {
        [self.high(dimension).load(), self.low(dimension).load(), Sub(Integer), Inc(Integer, 1)]
    }
}

impl Translator<'_> {
    pub fn has_dynamic_arrays(&self, frame: usize) -> bool {
        let (unit, routine) = self.routine(frame);
        unit.addresses(routine).any(|address| matches!(unit.program.code[address], Ald(..) | Movd(_)))
    }

    pub fn prepare_for_dynamic_arrays(&mut self) {
        if self.has_dynamic_arrays(self.frame) && !self.target.needs_fixed_frames {
            let offset = self.enlarge(self.frame, 1);
            self.assign(Local { ty: Address, offset }, [Lda(0, PAST_FRAME)]);
            self.frame_top = Some(offset);
        }
    }

    fn top(&self) -> Translated<Local> {
        self.frame_top.map(|offset| Local { ty: Address, offset }).ok_or(Lack("frames whose size is found at run time"))
    }

    /// `ald`.
    pub fn make_dynamic_array(&mut self, offset: i64, dimensions: i64, element_size: i64) -> Translated {
        let (top, descriptor) = (self.top()?, Descriptor(offset));
        let mut count = Vec::from(descriptor.length(1));
        let mut subtracted = vec![descriptor.low(1).load()];
        for dimension in 2..=dimensions {
            let length = descriptor.field(2 * dimensions + 1 + dimension);
            self.assign(length, descriptor.length(dimension));
            count.extend([length.load(), Mul(Integer)]);
            subtracted.extend([length.load(), Mul(Integer), descriptor.low(dimension).load(), Add(Integer)]);
        }
        let in_cells = |code: &[Instruction]| [code, &[integer(element_size), Mul(Integer)]].concat();
        self.assign(descriptor.size(), in_cells(&count));
        self.assign(descriptor.subtracted(), in_cells(&subtracted));
        self.assign(descriptor.origin(), [top.load(), descriptor.subtracted().load(), Ixa(-1)]);
        self.repeat([descriptor.size().load()], |this| this.keep([integer(0)]));

        let (unit, routine) = self.routine(self.frame);
        let variable = routine.variables.iter().find(|variable| variable.offset == offset);
        let Some(&Shape::Descriptor { element, .. }) = variable.map(|found| &unit.program.debug.ty(found.ty).shape)
        else {
            return Err(Lack::of(&Ald(offset, dimensions, element_size)));
        };
        self.repeat(count, |this| {
            this.clear(element, top);
            this.advance(top, element_size);
        });
        Ok(())
    }

    /// `movd`. Madrid's machine has one, but not the book's.
    pub fn copy_dynamic_array(&mut self, offset: i64) -> Translated {
        let (top, descriptor) = (self.top()?, Descriptor(offset));
        if self.has(&Movd(offset)) {
            self.put(Movd(offset));
        } else {
            let from = self.temporary(Address);
            self.assign(from, [descriptor.origin().load(), descriptor.subtracted().load(), Ixa(1)]);
            self.repeat([descriptor.size().load()], |this| {
                this.keep([from.load(), Ind(Integer)]);
                this.advance(from, 1);
            });
            self.assign(descriptor.origin(), [top.load(), descriptor.subtracted().load(), Ixa(-1)]);
        }
        self.assign(top, [top.load(), descriptor.size().load(), Ixa(1)]);
        Ok(())
    }

    /// Pushes a cell that stays as part of the frame.
    fn keep(&mut self, value: impl IntoIterator<Item = Instruction>) {
        self.put_all(value);
        self.emit(Op::Adjust(-1));
    }

    /// `chd`. Without the index, the descriptor's address lies just where `ldd` looks for it.
    pub fn check_against_descriptor(&mut self, dimension: i64) -> Translated {
        self.pop_operands(1)?;
        let index = self.set_aside(Integer);
        let [low, high] = [Descriptor::low, Descriptor::high].map(|bound| {
            self.put(Ldd(bound(Descriptor(0), dimension).offset));
            self.set_aside(Integer)
        });
        [index, low, high].into_iter().try_for_each(|operand| self.plain(operand.load()))?;
        self.call_support("Checked")?;
        self.stack.pop();
        self.stack.push(Slot::default());
        Ok(())
    }
}
