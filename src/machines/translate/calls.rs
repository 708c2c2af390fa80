//! Calls of the program's routines and of the support library, and `goto` out of them.

use super::blocks::scalar;
use super::primitives::{Local, integer};
use super::refusal::{Lack, Translated};
use super::translator::{Global, Known, Slot, Translator};
use super::{Call, Frame, Line, Op, enclosing};
use crate::pcode::Instruction::*;
use crate::pcode::debug::Role;
use crate::pcode::{Constant, Label, Type, frame};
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
    pub fn pop_call(&mut self, cells: i64) -> Translated<Slot> {
        if !self.has(&Cup(cells, Label(0))) {
            return Err(Lack::LARGE_CALLS);
        }
        self.pop_operands(cells as usize)?;
        Ok(self.stack.pop().unwrap_or_default())
    }

    /// The mark is written last, when all is known about the call, and put before the arguments.
    pub fn finish_call(&mut self, start: usize, call: Call) {
        self.insert(start, Op::Mark(call));
        self.emit(Op::Call(call));
        if call.has_result {
            self.stack.push(Slot { start: Some(start), known: Known::Nothing });
        }
    }

    pub fn insert(&mut self, position: usize, op: Op) {
        let origin = self.lines.get(position).map_or(self.origin(), |(origin, _)| *origin);
        self.lines.insert(position, (origin, Line { op, frame: self.frame, depth: 0, span: self.span }));
    }

    pub fn frame_at(&self, entry: Label) -> usize {
        let routines = &self.unit.program.debug.routines;
        self.unit.first_frame + routines.iter().position(|routine| routine.entry == Some(entry)).unwrap_or(0)
    }

    pub fn entry_of(&self, frame: usize) -> Label {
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
        let types = parameters.map(|parameter| scalar(&unit.program.debug, parameter.ty).unwrap_or(Type::Address));
        let operands: Vec<Local> = types.rev().map(|ty| self.set_aside(ty)).collect();
        self.emit(Op::Mark(call));
        self.put_all(operands.into_iter().rev().map(Local::load));
        self.emit(Op::Call(call));
        if call.has_result {
            self.stack.push(Slot::default());
        }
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
        self.unit = self.user;
        self.address = 0;
        self.frame = 0;
        offsets.into_iter().for_each(|offset| self.assign(Local { ty: Type::Integer, offset }, [integer(0)]));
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
