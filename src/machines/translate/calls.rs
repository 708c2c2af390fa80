//! Calls: of the program's routines, of the support library, of formal procedures, and `goto` out of them all.

use super::primitives::{Local, integer};
use super::refusal::{Lack, Translated};
use super::translator::{Global, Known, Slot, Translator};
use super::{Call, Frame, Line, Op, enclosing};
use crate::pcode::Instruction::*;
use crate::pcode::debug::Role;
use crate::pcode::{Constant, FRAME_HEADER, Label, Type, frame};
use crate::source::Standard;

impl Translator<'_> {
    pub fn call(&mut self, cells: i64, label: Label) -> Translated {
        let frame = self.frame_at(label);
        // What the library's routines take is the compiler's business, and would puzzle the programmer.
        let mark =
            self.pop_call(cells).map_err(|lack| if self.routine(frame).1.is_library { Lack::ROUTINE } else { lack })?;
        let Slot { start: Some(start), known: Known::Mark(levels) } = mark else {
            return Err(Lack::of(&Cup(cells, label)));
        };
        if frame == self.support_frame("OutFixed") && self.has(&OutFixed) {
            self.put(OutFixed);
            return Ok(());
        }
        let call = Call { levels, ..self.call_of(frame) };
        self.finish_call(start, call);
        Ok(())
    }

    /// Pops the arguments and the mark below them.
    fn pop_call(&mut self, cells: i64) -> Translated<Slot> {
        if !self.has(&Cup(cells, Label(0))) {
            return Err(Lack::LARGE_CALLS);
        }
        self.pop_operands(cells as usize)?;
        Ok(self.stack.pop().unwrap_or_default())
    }

    /// The mark is written last, when all is known about the call, and put before the arguments.
    fn finish_call(&mut self, start: usize, call: Call) {
        self.insert(start, Op::Mark(call));
        self.emit(Op::Call(call));
        self.stack.extend(call.has_result.then_some(Slot { start: Some(start), known: Known::Nothing }));
    }

    fn insert(&mut self, position: usize, op: Op) {
        let origin = self.lines.get(position).map_or((self.unit.is_support(), self.address), |(origin, _)| *origin);
        self.lines.insert(position, (origin, Line { op, frame: self.frame, depth: 0, span: self.span }));
    }

    fn frame_at(&self, entry: Label) -> usize {
        let routines = &self.unit.program.debug.routines;
        self.unit.first_frame + routines.iter().position(|routine| routine.entry == Some(entry)).unwrap_or(0)
    }

    fn entry_of(&self, frame: usize) -> Label {
        let (unit, routine) = self.routine(frame);
        unit.label(routine.entry.expect("only the main program has no label"))
    }

    /// The call of a routine that the main program declares.
    fn call_of(&mut self, frame: usize) -> Call {
        self.need(frame);
        let Frame { parameter_cells: cells, result, .. } = self.frames[frame];
        Call { levels: self.levels_to_main(), cells, target: self.entry_of(frame), has_result: result.is_some() }
    }

    pub fn support_frame(&self, name: &str) -> usize {
        let position = self.support.program.debug.routines.iter().position(|routine| routine.name == name);
        self.support.first_frame + position.expect("support.pas declares every routine that is asked for")
    }

    /// Calls a routine of the support library on the operands that are on the stack.
    pub fn call_support(&mut self, name: &str) -> Translated {
        let frame = self.support_frame(name);
        let call = self.call_of(frame);
        if let Some(start) = self.pop_operands(call.cells as usize)? {
            self.finish_call(start, call);
            return Ok(());
        }
        // The mark cannot be put before the operands, so they make way for it.
        let (unit, routine) = self.routine(frame);
        let parameters = routine.variables.iter().filter(|variable| variable.role == Role::Parameter);
        let types = parameters
            .map(|parameter| super::blocks::scalar(&unit.program.debug, parameter.ty).unwrap_or(Type::Address));
        let operands: Vec<Local> = types.rev().map(|ty| self.set_aside(ty)).collect();
        self.emit(Op::Mark(call));
        self.put_all(operands.into_iter().rev().map(Local::load));
        self.emit(Op::Call(call));
        self.stack.extend(call.has_result.then(Slot::default));
        Ok(())
    }

    /// For a routine whose last parameter says whether to do as ISO 7185 does.
    pub fn call_support_with_standard(&mut self, name: &str) -> Translated {
        self.plain(Ldc(Constant::Boolean(self.is_iso())))?;
        self.call_support(name)
    }

    pub fn is_iso(&self) -> bool {
        self.user.program.standard == Standard::Iso && !self.unit.is_support()
    }

    /// The support library's variables move to the program's main frame.
    pub fn relocated(&mut self, levels: i64, offset: i64) -> i64 {
        if self.unit.is_support() && levels > 0 { self.global(Global::Support(offset), 1) } else { offset }
    }

    /// They are all integers, and get their zero right after the program's first instruction.
    pub fn clear_support_variables(&mut self) {
        let variables = self.globals.iter().filter(|(purpose, _)| matches!(purpose, Global::Support(_)));
        let mut offsets: Vec<i64> = variables.map(|(_, offset)| *offset).collect();
        offsets.sort_unstable();
        (self.unit, self.address, self.frame) = (self.user, 0, 0);
        offsets.into_iter().for_each(|offset| self.assign(Local { ty: Type::Integer, offset }, [integer(0)]));
    }
}

/// Formal procedures. Where a machine has no `cupi`, the value of a procedure is a number, and its call goes
/// through a dispatcher that compares that number with all there are.
impl Translator<'_> {
    fn has_formal_calls(&self) -> bool {
        self.has(&Cupi(0, 0))
    }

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
            self.stack.extend(has_result.then(Slot::default));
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
        (self.unit, self.address, self.frame) = (self.support, usize::MAX, self.frames.len() - 1);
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

    /// `gto`: the routine forges its own links, returns straight to the target's frame, and resets SP there.
    pub fn leave_procedures(&mut self, levels: i64, label: Label) -> Translated {
        let (label, frame) = (self.unit.label(label), enclosing(&self.frames, self.frame, levels));
        if self.has_dynamic_arrays(frame) {
            return Err(Lack("`goto` into a routine that has arrays with run-time bounds"));
        }
        if self.has(&Gto(levels, 0, label)) {
            self.put(Gto(levels, 0, label));
            return Ok(());
        }
        let landing = self.new_label();
        self.assign(Local { ty: Type::Address, offset: frame::DYNAMIC_LINK }, [Lda(levels, 0)]);
        self.assign(Local { ty: Type::Procedure, offset: frame::RETURN_ADDRESS }, [Ldc(Constant::Procedure(landing))]);
        self.put(Retp);
        let here = std::mem::replace(&mut self.frame, frame);
        self.emit(Op::Label(landing));
        self.put_all([Ssp(0), Sep(0), Ujp(label)]);
        self.frame = here;
        Ok(())
    }
}
