//! Frames: giving each variable its address ρ.
//!
//! A frame holds five cells for the machine, then parameters and variables in the order declared,
//! then the temporaries that the statements need.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Analyzer;
use super::jumps::Exits;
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
    busy_temporaries: Vec<(&'static str, VariableId)>,
    free_temporaries: FxHashMap<(&'static str, TypeId), Vec<VariableId>>,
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
            busy_temporaries: Vec::new(),
            free_temporaries: FxHashMap::default(),
        });
    }

    pub(super) fn frame(&mut self) -> &mut Frame {
        let innermost = self.frames.len() - 1;
        &mut self.frames[innermost]
    }

    pub(super) fn current(&self) -> RoutineId {
        self.frames.last().map_or(RoutineId::MAIN, |frame| frame.routine)
    }

    /// A variable of the current routine that has no cells yet.
    pub(super) fn new_variable(&mut self, name: &str, span: Span, ty: TypeId, role: Role) -> VariableId {
        let (name, owner) = (name.to_owned(), self.current());
        self.variables.push(Variable {
            name,
            span,
            ty,
            owner,
            offset: 0,
            role,
            is_reference: false,
            is_read_only: false,
        });
        self.usages.push(Default::default());
        VariableId(self.variables.len() - 1)
    }

    /// Gives a variable the next free cells in the frame of its owner.
    pub(super) fn allocate(&mut self, id: VariableId) -> VariableId {
        let variable = &mut self.variables[id.0];
        let owner = &mut self.routines[variable.owner.0];
        let size = if variable.is_reference { 1 } else { self.types[variable.ty].size };
        variable.offset = owner.frame_size;
        owner.variables.push(id);
        if owner.frame_size + size <= 2 * MAX_CELLS {
            owner.frame_size += size;
        } else {
            let message = format!("the variables of `{}` are too large", owner.name);
            let error = Diagnostic::error("frame-too-large", message).at(variable.span, "this one passes the limit");
            self.report(error.note(format!("a frame may take {} cells", 2 * MAX_CELLS)));
        }
        id
    }

    pub(super) fn local(&mut self, name: &str, span: Span, ty: TypeId, role: Role) -> VariableId {
        let id = self.new_variable(name, span, ty, role);
        self.allocate(id)
    }

    pub(super) fn place_of(&self, id: VariableId, span: Span) -> Place {
        let Variable { ty, is_read_only, .. } = self.variables[id.0];
        Place { base: Base::Variable(id, span), selectors: Vec::new(), ty, span, is_packed: false, is_read_only }
    }

    /// Cells that last until the end of the current statement. The purpose is their name in the debugger.
    pub(super) fn temporary(&mut self, purpose: &'static str, ty: TypeId, span: Span) -> Place {
        let free = self.frame().free_temporaries.get_mut(&(purpose, ty)).and_then(Vec::pop);
        let id = free.unwrap_or_else(|| self.local(purpose, span, ty, Role::Temporary));
        self.frame().busy_temporaries.push((purpose, id));
        self.place_of(id, span)
    }

    /// Analyses a statement, and then frees its temporaries for the next.
    pub(super) fn with_temporaries<T>(&mut self, analyse: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.frame().busy_temporaries.len();
        let analysed = analyse(self);
        while let Some(&(purpose, id)) = self.frame().busy_temporaries[before..].last() {
            self.frame().busy_temporaries.pop();
            let ty = self.variables[id.0].ty;
            self.frame().free_temporaries.entry((purpose, ty)).or_default().push(id);
        }
        analysed
    }

    /// A value that can be used more than once. What must run first is added to `before`.
    pub(super) fn saved(
        &mut self,
        purpose: &'static str,
        value: Expression,
        before: &mut Vec<Statement>,
    ) -> Expression {
        if matches!(value.kind, ExpressionKind::Constant(_)) {
            return value;
        }
        let ty = if self.types.is_string(value.ty) { TypeId::STRING } else { value.ty };
        let temporary = self.temporary(purpose, ty, value.span);
        before.push(temporary.clone().set(value));
        temporary.value()
    }

    /// A place that stays the same however often it is used. A plain variable needs no temporary for that.
    pub(super) fn fixed(&mut self, purpose: &'static str, place: Place, before: &mut Vec<Statement>) -> Place {
        let is_plain = match &place.base {
            _ if !place.selectors.is_empty() => false,
            Base::Variable(..) => true,
            Base::At(address) => matches!(&address.kind, ExpressionKind::Primitive(_, operands) if operands.is_empty()),
        };
        if is_plain {
            return place;
        }
        let Place { ty, span, is_packed, is_read_only, .. } = place;
        let address = self.temporary(purpose, TypeId::POINTER, span);
        before.push(address.clone().set(place.address()));
        Place { is_packed, is_read_only, ..address.select(SelectorKind::Follow { is_checked: false }, ty, span) }
    }
}
