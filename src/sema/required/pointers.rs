//! `new` and `dispose`.

use super::Invocation;
use crate::pcode::{Instruction, VariantPartId};
use crate::sema::Analyzer;
use crate::sema::typed::*;
use crate::sema::types::{Kind, TypeId};
use crate::source::Diagnostic;

impl Analyzer {
    fn target_of(&self, pointer: TypeId) -> Option<TypeId> {
        match self.types.kind(pointer) {
            Kind::Pointer(target) => *target,
            _ => None,
        }
    }

    /// Even an empty record takes a cell, so that each has an address of its own.
    fn heap_size(&self, target: TypeId) -> i64 {
        self.types[target].size.max(1)
    }

    pub(in crate::sema) fn new_statement(&mut self, call: &Invocation) -> Option<Statement> {
        let mut pointer = self.changed_argument(call, 0, "a pointer", |this, ty| this.target_of(ty).is_some())?;
        let target = self.target_of(pointer.ty)?;
        let mut statements = Vec::new();
        let variants = self.chosen_variants(call, target)?;
        if !variants.is_empty() {
            pointer = self.fixed("pointer address", pointer, &mut statements);
        }
        statements.push(Statement::new(StatementKind::New(pointer.clone(), self.heap_size(target)), call.span));
        if !variants.is_empty() {
            let mut fixed = pointer.value();
            for (part, k) in variants {
                fixed = fixed.through(Instruction::Fix(part, k));
            }
            statements.push(fixed.into_statement());
        }
        Some(Statement::sequence(statements, call.span))
    }

    pub(in crate::sema) fn dispose(&mut self, call: &Invocation) -> Option<Statement> {
        let mut pointer = self
            .value_argument(call, 0, "a pointer", |this, ty| ty == TypeId::POINTER || this.target_of(ty).is_some())?;
        let target = self.target_of(pointer.ty).unwrap_or(TypeId::NOTHING);
        for (part, k) in self.chosen_variants(call, target)? {
            pointer = pointer.through(Instruction::Unf(part, k));
        }
        let size = Expression::integer(self.heap_size(target), call.span);
        Some(Statement::primitive(Instruction::Dsp, vec![pointer, size], call.span))
    }

    /// The variants that the tag values after the pointer choose, as far as the checks need to know.
    fn chosen_variants(&mut self, call: &Invocation, target: TypeId) -> Option<Vec<(VariantPartId, i64)>> {
        let mut next = match self.types.kind(target) {
            Kind::Error => return None,
            Kind::Record(record) => record.variant_part,
            _ => None,
        };
        let mut chosen = Vec::new();
        for argument in &call.arguments[1..] {
            let (value, ty) = self.ordinal_constant(&argument.value)?;
            let part =
                next.map(|id| &self.variant_parts[id.0 as usize]).filter(|part| self.types.host(part.tag_type) == ty);
            let variant = part.and_then(|part| part.layout.selected_by(value));
            let (Some(id), Some(part), Some(variant)) = (next, part, variant) else {
                let error = Diagnostic::error("no-such-variant", "this value selects no variant of the record").at(
                    argument.value.span,
                    "the values after the pointer choose nested variants, from the outermost in",
                );
                self.violation(error, "6.6.5.3", "each case constant selects a variant of the next variant part");
                return None;
            };
            chosen.push((id, variant));
            next = part.inner[variant as usize];
        }
        Some(if self.checks_all() { chosen } else { Vec::new() })
    }
}
