//! Frames: giving each variable its address ρ.
//!
//! A frame holds five cells for the machine, then parameters and variables in the order declared,
//! then the temporaries that the statements need.

use std::rc::Rc;

use super::Analyzer;
use super::jumps::Exits;
use super::temporaries::Temporaries;
use super::typed::*;
use super::types::{Signature, TypeId};
use crate::pcode::FRAME_HEADER;
use crate::pcode::debug::Role;
use crate::source::{Diagnostic, Span};

/// The most cells that a type or a frame may take.
pub const MAX_CELLS: i64 = 1 << 40;

/// A routine whose block is being analysed.
pub struct Frame {
    pub routine: RoutineId,
    /// The level of the scope that holds its own names.
    pub scope_level: usize,
    /// The variable that the function's name stands for.
    pub result: Option<VariableId>,
    /// What must run before the body, such as giving variables their initial values.
    pub prologue: Vec<Statement>,
    pub exits: Exits,
    /// Under `--checks all`, how many references the frame holds at this point.
    pub references: i64,
    pub temporaries: Temporaries,
}

impl Analyzer {
    pub(super) fn new_routine(&mut self, name: &str, signature: Rc<Signature>) -> RoutineId {
        let parent = self.frames.last().map(|frame| frame.routine);
        let id = RoutineId(self.routines.len());
        self.routines.push(Routine {
            name: name.to_owned(),
            heading: signature.span,
            begin: signature.span,
            end: signature.span,
            parent,
            depth: self.frames.len() as i64 + 1,
            variables: Vec::new(),
            frame_size: FRAME_HEADER,
            dynamic_arrays: Vec::new(),
            inner: Vec::new(),
            body: Vec::new(),
            definition: Definition::Forward,
            is_library: self.is_library(signature.span),
            signature,
        });
        id
    }

    pub(super) fn enter(&mut self, routine: RoutineId) {
        self.routines[routine.0].definition = Definition::Block;
        if let Some(parent) = self.routines[routine.0].parent {
            self.routines[parent.0].inner.push(routine);
        }
        self.frames.push(Frame {
            routine,
            scope_level: self.scopes.level(),
            result: None,
            prologue: Vec::new(),
            exits: Exits::default(),
            references: 0,
            temporaries: Temporaries::default(),
        });
    }

    pub(super) fn frame(&mut self) -> &mut Frame {
        let innermost = self.frames.len() - 1;
        &mut self.frames[innermost]
    }

    pub(super) fn current(&self) -> RoutineId {
        self.frames.last().map_or(RoutineId::MAIN, |frame| frame.routine)
    }

    pub(super) fn current_mut(&mut self) -> &mut Routine {
        let current = self.current();
        &mut self.routines[current.0]
    }

    /// A variable of the current routine that has no cells yet.
    pub(super) fn new_variable(&mut self, name: &str, span: Span, ty: TypeId, role: Role) -> VariableId {
        self.variables.push(Variable {
            name: name.to_owned(),
            span,
            ty,
            owner: self.current(),
            offset: 0,
            role,
            is_reference: false,
            is_read_only: false,
        });
        self.usages.push(Default::default());
        VariableId(self.variables.len() - 1)
    }

    /// Gives a variable the next free cells in the frame of its owner.
    pub(super) fn allocate(&mut self, id: VariableId) {
        let variable = &mut self.variables[id.0];
        let owner = &mut self.routines[variable.owner.0];
        let size = variable.cells(&self.types);
        variable.offset = owner.frame_size;
        owner.variables.push(id);
        if owner.frame_size + size <= 2 * MAX_CELLS {
            owner.frame_size += size;
        } else {
            let message = format!("the variables of `{}` are too large", owner.name);
            let error = Diagnostic::error("frame-too-large", message).at(variable.span, "this one passes the limit");
            self.report(error.note(format!("a frame may take {} cells", 2 * MAX_CELLS)));
        }
    }

    pub(super) fn local(&mut self, name: &str, span: Span, ty: TypeId, role: Role) -> VariableId {
        let id = self.new_variable(name, span, ty, role);
        self.allocate(id);
        id
    }

    pub(super) fn place_of(&self, id: VariableId, span: Span) -> Place {
        let Variable { ty, is_read_only, .. } = self.variables[id.0];
        Place { base: Base::Variable(id, span), selectors: Vec::new(), ty, span, is_packed: false, is_read_only }
    }
}
