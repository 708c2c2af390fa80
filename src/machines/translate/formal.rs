//! Formal procedures.
//!
//! Where a machine has no `cupi`, the value of a procedure is a number, and its call goes through a
//! dispatcher that compares that number with all there are.

use super::primitives::{Local, integer};
use super::refusal::{Lack, Translated};
use super::translator::{Global, Known, Slot, Translator};
use super::{Call, Frame, Op, enclosing};
use crate::pcode::Instruction::*;
use crate::pcode::{Constant, FRAME_HEADER, Label, Type, frame};

impl Translator<'_> {
    pub fn procedure_value(&mut self, entry: Label) -> Constant {
        let frame = self.frame_at(entry);
        self.need(frame);
        if self.has_formal_calls() {
            return Constant::Procedure(self.entry_of(frame));
        }
        if !self.procedure_values.contains(&frame) {
            self.procedure_values.push(frame);
        }
        Constant::Integer(frame as i64)
    }

    fn has_formal_calls(&self) -> bool {
        self.has(&Cupi(0, 0))
    }

    /// Whether `lda levels 0` means a frame, and not a function's result.
    pub fn is_static_link(&self, levels: i64) -> bool {
        matches!(self.unit.program.code[self.address - 1], Ldc(Constant::Procedure(_)))
            || self.frames[enclosing(&self.frames, self.frame, levels)].result.is_none()
    }

    /// Translates `smp`, and the `cupi` after it.
    pub fn call_formal(&mut self, cells: i64) -> Translated {
        let Slot { start: Some(start), known: Known::FormalMark(levels, offset) } = self.pop_call(cells)? else {
            return Err(Lack::of(&Smp(cells)));
        };
        let has_result = self.unit.program.debug.values.contains_key(&(self.address + 1));
        if self.has_formal_calls() {
            self.insert(start, Op::Book(Mstf(levels, offset)));
            self.put_all([Smp(cells), Cupi(levels, offset)]);
            self.emit(Op::Adjust(has_result.into()));
            if has_result {
                self.stack.push(Slot::default());
            }
            return Ok(());
        }
        let (main, callee) = (self.levels_to_main(), self.global(Global::Callee, 2));
        for (cell, ty) in (0..).zip([Type::Procedure, Type::Address]) {
            self.put_all([Lda(main, callee + cell), Lod(ty, levels, offset + cell), Sto(ty)]);
        }
        let target = self.dispatcher.unwrap_or_else(|| self.new_label());
        self.dispatcher = Some(target);
        let call = Call { levels: main, cells, target, has_result };
        self.finish_call(start, call);
        Ok(())
    }

    /// It runs in the callee's new frame, whose static link points at the main frame. It puts the right one
    /// there, and jumps to the callee.
    pub fn write_dispatcher(&mut self) {
        let Some(dispatcher) = self.dispatcher else { return };
        let callee = self.global(Global::Callee, 2);
        self.frames.push(Frame { parent: Some(0), size: FRAME_HEADER, ..Frame::default() });
        self.unit = self.support;
        self.address = usize::MAX;
        self.frame = self.frames.len() - 1;
        self.remark("Calls the formal procedure whose number and static link were just stored.");
        self.emit(Op::Label(dispatcher));
        for frame in self.procedure_values.clone() {
            let other = self.new_label();
            self.put_all([Lod(Type::Procedure, 1, callee), integer(frame as i64), Equ(Type::Procedure), Fjp(other)]);
            if self.frames[frame].parent != Some(0) {
                self.assign(
                    Local { ty: Type::Address, offset: frame::STATIC_LINK },
                    [Lod(Type::Address, 1, callee + 1)],
                );
            }
            self.put(Ujp(self.entry_of(frame)));
            self.emit(Op::Label(other));
        }
        self.emit(Op::Fail);
    }
}
