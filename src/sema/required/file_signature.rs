//! The description of its elements that a typed file carries, so that it is not read as another type.

use crate::sema::Analyzer;
use crate::sema::types::{Kind, TypeId};

/// A description of an element type is cut after this many characters.
const MAX_SIGNATURE: usize = 1000;

impl Analyzer {
    /// What a file's header says of its elements. Data files depend on this text, so it must never change.
    pub(super) fn file_signature(&self, element: TypeId) -> String {
        let range = self.types.range(element);
        if range.ty == TypeId::CHAR || range.ty == TypeId::INTEGER && (range.low, range.high) == (0, 255) {
            return "byte".to_owned();
        }
        let mut signature = String::new();
        self.describe_build(element, &mut signature);
        signature
    }

    fn describe_build(&self, ty: TypeId, text: &mut String) {
        match self.types.kind(ty) {
            _ if text.len() > MAX_SIGNATURE => {}
            Kind::Array { index, element, .. } => {
                *text += &format!("array [{}] of ", self.types.range(*index).length());
                self.describe_build(*element, text);
            }
            Kind::Record(record) => {
                *text += "record ";
                for field in &record.fields {
                    if text.len() <= MAX_SIGNATURE
                        && let Some((_, variant)) = field.variants.last()
                    {
                        *text += &format!("({variant}) ");
                    }
                    self.describe_build(field.ty, text);
                    if text.len() <= MAX_SIGNATURE {
                        *text += "; ";
                    }
                }
                *text += "end";
            }
            Kind::Subrange(range) if range.ty == TypeId::INTEGER => *text += &format!("{}..{}", range.low, range.high),
            Kind::Subrange(range) => self.describe_build(range.ty, text),
            Kind::Enumeration(names) => *text += &format!("enumeration of {}", names.len()),
            Kind::ShortString(capacity) => *text += &format!("string[{capacity}]"),
            Kind::Set { .. } => *text += "set",
            Kind::Pointer(_) | Kind::Routine { .. } => *text += "pointer",
            _ => *text += &self.types.name(self.types.host(ty)),
        }
    }
}
