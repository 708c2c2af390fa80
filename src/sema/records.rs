//! Record types: the offsets of their fields, and their variants.

use std::rc::Rc;

use super::Analyzer;
use super::scopes::key;
use super::typed::{CaseRange, Range};
use super::types::{Field, Kind, Record, TypeId};
use crate::pcode::{VariantPart, VariantPartId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

/// The `case` part of a record.
pub struct Variants {
    pub layout: VariantPart,
    pub tag_type: TypeId,
    /// For each variant, the `case` part that it has in turn.
    pub inner: Vec<Option<VariantPartId>>,
}

impl Analyzer {
    pub(super) fn record(&mut self, is_packed: bool, fields: &tree::Fields, span: Span) -> TypeId {
        let mut record = Record { is_packed, ..Record::default() };
        record.variant_part = self.fields(&mut record, fields, &mut Vec::new());
        if !is_packed && let Some(alignment) = record.fields.iter().map(|field| self.types[field.ty].alignment).max() {
            record.bytes = aligned(record.bytes, alignment);
        }
        if self.is_iso() {
            record.fields.iter().for_each(|field| self.check_field_hides_nothing(field, span));
        }
        self.structure(Kind::Record(Rc::new(record)), span)
    }

    /// Lays fields out after those that the record has so far. They lie in the variants `within`.
    fn fields(
        &mut self,
        record: &mut Record,
        fields: &tree::Fields,
        within: &mut Vec<(VariantPartId, i64)>,
    ) -> Option<VariantPartId> {
        for (names, denoter) in &fields.fixed {
            let ty = self.type_denoter(denoter);
            names.iter().for_each(|name| self.add_field(record, name, ty, None, within));
        }
        fields.variant_part.as_ref().map(|part| self.variant_part(record, part, within))
    }

    fn add_field(
        &mut self,
        record: &mut Record,
        name: &Name,
        ty: TypeId,
        tag_of: Option<VariantPartId>,
        within: &[(VariantPartId, i64)],
    ) {
        if let Some(first) = record.field(&name.text) {
            return self.declared_twice(name, first.span);
        }
        record.positions.insert(key(&name.text).into_owned(), record.fields.len());
        let (span, offset, variants) = (name.span, record.size, within.to_vec());
        record.fields.push(Field { name: name.text.as_str().into(), span, ty, offset, tag_of, variants });
        record.size = record.size.saturating_add(self.types[ty].size);
        let alignment = if record.is_packed { 1 } else { self.types[ty].alignment };
        record.bytes = aligned(record.bytes, alignment).saturating_add(self.types[ty].bytes);
    }

    /// All variants begin at the same offset, and the record is as long as the longest needs.
    fn variant_part(
        &mut self,
        record: &mut Record,
        part: &tree::VariantPart,
        within: &mut Vec<(VariantPartId, i64)>,
    ) -> VariantPartId {
        let tag_type = self.ordinal_type(&part.tag_type);
        let id = VariantPartId(self.variant_parts.len() as u32);
        let tag = part.tag.as_ref().map(|name| {
            let offset = record.size;
            self.add_field(record, name, tag_type, Some(id), within);
            offset
        });
        let errors = self.diagnostics.len();
        let choices = self.choices(part.variants.iter().map(|(choices, _)| &choices[..]), tag_type);
        if self.is_iso() && tag_type != TypeId::ERROR && self.diagnostics.len() == errors {
            self.check_tag_values(&choices, self.types.range(tag_type), part.tag_type.span);
        }
        let mut variants = vec![Vec::new(); part.variants.len()];
        for choice in &choices {
            variants[choice.arm].push((choice.low, choice.high));
        }
        let layout = VariantPart { tag, offset: record.size, size: 0, variants };
        self.variant_parts.push(Variants { layout, tag_type, inner: Vec::new() });

        let (start, start_in_bytes) = (record.size, record.bytes);
        let (mut end, mut end_in_bytes) = (start, start_in_bytes);
        for (variant, (_, fields)) in (0..).zip(&part.variants) {
            record.size = start;
            record.bytes = start_in_bytes;
            within.push((id, variant));
            let inner = self.fields(record, fields, within);
            within.pop();
            self.variant_parts[id.0 as usize].inner.push(inner);
            end = end.max(record.size);
            end_in_bytes = end_in_bytes.max(record.bytes);
        }
        record.size = end;
        record.bytes = end_in_bytes;
        self.variant_parts[id.0 as usize].layout.size = end - start;
        id
    }

    fn check_tag_values(&mut self, choices: &[CaseRange], range: Range, span: Span) {
        let show = |value: i64| self.types.show_ordinal(value, range.ty);
        // ISO Pascal has no ranges of labels, so each choice is one value.
        let labels: Vec<i64> = choices.iter().map(|choice| choice.low).collect();
        let problem = if let Some(&stray) = labels.iter().find(|&&label| !range.contains(label)) {
            format!("{} is not a value of this type", show(stray))
        } else if let Some(missing) = (range.low..=range.high).find(|value| labels.binary_search(value).is_err()) {
            format!("no variant has the label {}", show(missing))
        } else {
            return;
        };
        let error = Diagnostic::error("variant-labels", "the labels of the variants do not match the tag type")
            .at(span, problem)
            .help("list every value once; a variant with no fields is written `label: ()`");
        self.violation(error, "6.4.3.3", "the case constants are exactly the values of the tag type");
    }

    fn check_field_hides_nothing(&mut self, field: &Field, record: Span) {
        let outer = self.scopes.find(&field.name).map(|entry| self.scopes[entry].last_use);
        let pointers = self.unresolved_pointers.iter().flatten().rev().map(|(_, target)| target);
        let target = pointers
            .take_while(|target| record.contains(target.span))
            .find(|target| target.text.eq_ignore_ascii_case(&field.name));
        if let Some(used) = outer.filter(|used| record.contains(*used)).or(target.map(|target| target.span)) {
            let error =
                Diagnostic::error("field-hides-name", format!("`{}` has two meanings in this record", field.name))
                    .at(field.span, "a field")
                    .see(used, "used with its outer meaning")
                    .help("give the field another name");
            self.violation(error, "6.4.3.3", "the name of a field holds for the whole record type");
        }
    }
}

fn aligned(bytes: i64, alignment: i64) -> i64 {
    bytes.saturating_add(alignment - 1) / alignment * alignment
}
