//! Fills the debug table, which tells run-time errors and the debugger what the cells stand for.

use rustc_hash::FxHashMap;

use super::Generator;
use crate::pcode::debug::{self, Check, Shape, Subject};
use crate::sema::typed::{RoutineId, Variable, VariableId};
use crate::sema::types::{Field, Kind, TypeId};

/// The types that the table refers to, numbered in the order met.
#[derive(Default)]
pub struct DescribedTypes {
    numbers: FxHashMap<TypeId, debug::TypeId>,
    in_order: Vec<TypeId>,
}

impl DescribedTypes {
    fn number(&mut self, ty: TypeId) -> debug::TypeId {
        *self.numbers.entry(ty).or_insert_with(|| {
            self.in_order.push(ty);
            debug::TypeId(self.in_order.len() as u32 - 1)
        })
    }
}

impl Generator<'_> {
    /// Enters the routine whose code begins here, and gives its position in the table.
    pub(super) fn describe_routine(&mut self, id: RoutineId, parent: Option<usize>) -> usize {
        let routine = &self.source.routines[id.0];
        let described = debug::Routine {
            name: routine.name.clone(),
            parent,
            entry: (id != RoutineId::MAIN).then(|| self.entry_of(id)),
            code: self.here()..self.here(),
            frame_size: routine.frame_size,
            is_library: routine.is_library,
            variables: routine.variables.iter().map(|&id| self.described_variable(id)).collect(),
        };
        self.target.debug.routines.push(described);
        self.target.debug.routines.len() - 1
    }

    fn described_variable(&mut self, id: VariableId) -> debug::Variable {
        let Variable { ref name, offset, ty, role, is_reference, .. } = self.source.variables[id.0];
        debug::Variable { name: name.clone(), offset, ty: self.described.number(ty), role, is_reference }
    }

    /// Says what the next instruction checks.
    pub(super) fn describe_check(&mut self, subject: Subject, ty: TypeId) {
        let ty = self.described.number(self.source.types.host(ty));
        self.target.debug.checks.insert(self.here(), Check { subject, ty });
    }

    /// Says what the next instruction copies, makes or returns.
    pub(super) fn describe_value(&mut self, ty: TypeId) {
        let ty = self.described.number(ty);
        self.target.debug.values.insert(self.here(), ty);
    }

    /// Describing one type may bring up others, which join the end of the queue.
    pub(super) fn describe_types(&mut self) {
        while let Some(&ty) = self.described.in_order.get(self.target.debug.types.len()) {
            let types = &self.source.types;
            let shape = self.shape(ty);
            self.target.debug.types.push(debug::Type { name: types.name(ty), size: types[ty].size, shape });
        }
    }

    fn shape(&mut self, ty: TypeId) -> Shape {
        let types = &self.source.types;
        let mut number = |ty: TypeId| self.described.number(ty);
        match *types.kind(types.host(ty)) {
            Kind::Integer { .. } | Kind::Subrange(_) | Kind::Error | Kind::Nothing => Shape::Integer,
            Kind::Real => Shape::Real,
            Kind::Boolean => Shape::Boolean,
            Kind::Char => Shape::Character,
            Kind::Enumeration(ref names) => Shape::Enumeration(names.to_vec()),
            Kind::Pointer(target) => Shape::Pointer(target.map(number)),
            Kind::Set { element, .. } => Shape::Set(number(element.unwrap_or(TypeId::INTEGER))),
            Kind::Array { index, element, .. } => {
                let range = types.range(index);
                Shape::Array { index: number(index), low: range.low, high: range.high, element: number(element) }
            }
            Kind::Dynamic { .. } => {
                let (mut indexes, mut inner) = (Vec::new(), ty);
                while let Kind::Dynamic { index, element, .. } = *types.kind(inner) {
                    indexes.push(number(index));
                    inner = element;
                }
                Shape::Descriptor { indexes, element: number(inner) }
            }
            Kind::Record(ref record) => {
                let describe = |field: &Field| debug::Field {
                    name: field.name.to_string(),
                    offset: field.offset,
                    ty: number(field.ty),
                };
                Shape::Record(record.fields.iter().map(describe).collect())
            }
            Kind::ShortString(_) => Shape::ShortString,
            Kind::String => Shape::String,
            Kind::GrowableArray(element) => Shape::GrowableArray(number(element)),
            Kind::File { element } => Shape::File(number(element)),
            Kind::Routine { .. } => Shape::Routine,
        }
    }
}
