//! Types and constants, written as a Pascal programmer would write them.

use super::typed::{Range, Value};
use super::types::{Bounds, Kind, Signature, TypeId, Types};

/// Types nested deeper than this within a name are left out.
const DETAIL: usize = 4;

impl Types {
    pub fn name(&self, ty: TypeId) -> String {
        self.abridged(ty, DETAIL)
    }

    fn abridged(&self, ty: TypeId, detail: usize) -> String {
        self[ty].name.clone().unwrap_or_else(|| self.spelt_out(ty, detail))
    }

    /// What stands on the right of the type's definition.
    pub fn definition(&self, ty: TypeId) -> String {
        self.spelt_out(ty, DETAIL)
    }

    fn spelt_out(&self, ty: TypeId, detail: usize) -> String {
        let Some(detail) = detail.checked_sub(1) else { return "…".to_owned() };
        let inner = |ty: &TypeId| self.abridged(*ty, detail);
        let packed = |is_packed: bool| if is_packed { "packed " } else { "" };
        match self.kind(ty) {
            Kind::Enumeration(names) => match &names[..] {
                [first, _, _, _, .., last] => format!("({first}, …, {last})"),
                few => format!("({})", few.join(", ")),
            },
            Kind::Subrange(range) => self.show_range(*range),
            Kind::Array { index, element, is_packed } => {
                format!("{}array [{}] of {}", packed(*is_packed), inner(index), inner(element))
            }
            Kind::Dynamic { index, element, is_packed, bounds } => {
                let bounds = match bounds {
                    Bounds::Conformant(names) => format!("[{}..{}: {}] ", names[0].text, names[1].text, inner(index)),
                    Bounds::Open => String::new(),
                    Bounds::Local => "[…] ".to_owned(),
                };
                format!("{}array {bounds}of {}", packed(*is_packed), inner(element))
            }
            Kind::Record(record) => format!("{}record", packed(record.is_packed)),
            Kind::Set { element: Some(element), is_packed } => {
                format!("{}set of {}", packed(*is_packed == Some(true)), inner(element))
            }
            Kind::File { element } if ty != TypeId::TEXT => format!("file of {}", inner(element)),
            Kind::Pointer(Some(target)) => format!("^{}", inner(target)),
            Kind::ShortString(capacity) => format!("string[{capacity}]"),
            Kind::GrowableArray(element) => format!("array of {}", inner(element)),
            Kind::Routine { signature, .. } => self.abridged_signature(signature, detail),
            _ => self[ty].name.clone().unwrap_or_default(),
        }
    }

    pub fn show_signature(&self, signature: &Signature) -> String {
        self.abridged_signature(signature, DETAIL)
    }

    fn abridged_signature(&self, signature: &Signature, detail: usize) -> String {
        let parameters = signature.parameters.iter().map(|parameter| {
            format!("{}{}", if parameter.is_variable() { "var " } else { "" }, self.abridged(parameter.ty, detail))
        });
        let list = parameters.collect::<Vec<_>>().join(", ");
        let list = if list.is_empty() { list } else { format!(" ({list})") };
        match signature.result {
            Some(result) => format!("function{list}: {}", self.abridged(result, detail)),
            None => format!("procedure{list}"),
        }
    }

    /// The type as part of a sentence: "an integer", "a value of type `day`".
    pub fn phrase(&self, ty: TypeId) -> String {
        match (self.kind(ty), self.name(ty)) {
            (Kind::Integer { .. }, _) => "an integer".to_owned(),
            (Kind::Real, _) => "a real number".to_owned(),
            (Kind::Boolean, _) => "a Boolean".to_owned(),
            (Kind::Char, _) => "a character".to_owned(),
            (Kind::String | Kind::ShortString(_), _) => "a string".to_owned(),
            (Kind::Pointer(None), _) => "a pointer".to_owned(),
            (Kind::Set { element: None, .. }, _) => "the empty set".to_owned(),
            (Kind::File { .. }, _) if ty == TypeId::TEXT => "a text file".to_owned(),
            (Kind::Record(_), _) if self[ty].name.is_none() => "a record".to_owned(),
            (Kind::Subrange(range), name) if range.ty == TypeId::INTEGER => format!("an integer of type `{name}`"),
            (Kind::Array { .. } | Kind::Dynamic { .. }, name) => format!("an array of type `{name}`"),
            (Kind::Record(_), name) => format!("a record of type `{name}`"),
            (Kind::Set { .. }, name) if self[ty].name.is_none() => format!("a `{name}`"),
            (Kind::Set { .. }, name) => format!("a set of type `{name}`"),
            (Kind::Pointer(_), name) => format!("a pointer of type `{name}`"),
            (_, name) => format!("a value of type `{name}`"),
        }
    }

    pub fn show_range(&self, range: Range) -> String {
        format!("{}..{}", self.show_ordinal(range.low, range.ty), self.show_ordinal(range.high, range.ty))
    }

    pub fn show_ordinal(&self, value: i64, ty: TypeId) -> String {
        match self.kind(self.host(ty)) {
            Kind::Boolean => (value != 0).to_string(),
            Kind::Char if (32..127).contains(&value) => quoted(&[value as u8]),
            Kind::Char => format!("chr({value})"),
            Kind::Enumeration(names) => names.get(value as usize).cloned().unwrap_or_else(|| value.to_string()),
            _ => value.to_string(),
        }
    }

    pub fn show(&self, value: &Value, ty: TypeId) -> String {
        match (value, self.kind(ty)) {
            (Value::Ordinal(value), _) => self.show_ordinal(*value, ty),
            (Value::Real(value), _) => format!("{value:?}"),
            (Value::Text(text), _) => quoted(text),
            (Value::Set(set), &Kind::Set { element: Some(element), .. }) => {
                let members: Vec<_> = set.members().map(|member| self.show_ordinal(member.into(), element)).collect();
                format!("[{}]", members.join(", "))
            }
            (Value::Set(_), _) => "[]".to_owned(),
            (Value::Nil, _) => "nil".to_owned(),
        }
    }
}

fn quoted(text: &[u8]) -> String {
    format!("'{}'", String::from_utf8_lossy(text).replace('\'', "''").replace(char::is_control, "?"))
}
