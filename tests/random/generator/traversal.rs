//! Code that visits every part of a variable: to set it at the start, and to let it show in the output.

use super::Generator;
use super::types::{Kind, MODULUS, Type};

type Visit = fn(&mut Generator, &str, &Type) -> String;

impl Generator {
    /// Statements that give a variable a value. They read no other variable.
    pub(super) fn initialize(&mut self, place: &str, ty: &Type) -> String {
        match &ty.kind {
            Kind::Pointer(target) => format!("new({place});\n{}", self.initialize(&format!("{place}^"), target)),
            Kind::Growable(_) => {
                let length = self.between(1, 5);
                format!("setlength({place}, {length});\n{}", self.each_part(place, ty, Self::initialize))
            }
            Kind::Record { variants: Some((tag, arms)), .. } => {
                let is_second = self.one_in(2);
                let (field, variant) = &arms[usize::from(is_second)];
                let variant = self.initialize(&format!("{place}.{field}"), variant);
                format!("{}{place}.{tag} := {is_second};\n{variant}", self.each_part(place, ty, Self::initialize))
            }
            Kind::Array { .. } | Kind::Open { .. } | Kind::Record { .. } => self.each_part(place, ty, Self::initialize),
            _ => format!("{place} := {};\n", self.literal(ty)),
        }
    }

    /// Statements that work a variable into the sum of this block.
    pub(super) fn observe(&mut self, place: &str, ty: &Type) -> String {
        match &ty.kind {
            Kind::Pointer(target) => self.observe(&format!("{place}^"), target),
            Kind::Record { variants: Some((tag, arms)), .. } => {
                let [first, second] = arms.each_ref().map(|(field, ty)| self.observe(&format!("{place}.{field}"), ty));
                let fixed = self.each_part(place, ty, Self::observe);
                format!("{fixed}if {place}.{tag} then begin\n{second}end else begin\n{first}end;\n")
            }
            Kind::Array { .. } | Kind::Open { .. } | Kind::Growable(_) | Kind::Record { .. } => {
                self.each_part(place, ty, Self::observe)
            }
            Kind::Set(base) => {
                let (header, member) = self.loop_over(base);
                format!("{header} if {member} in {place} then {}", self.add_to_sum(&format!("ord({member})")))
            }
            Kind::Packed(_) | Kind::String { .. } => {
                let last =
                    if let Kind::Packed(length) = ty.kind { length.to_string() } else { format!("length({place})") };
                let counter = self.temporary("i", "int");
                format!("for {counter} := 1 to {last} do {}", self.add_to_sum(&format!("ord({place}[{counter}])")))
            }
            Kind::Real => self.add_to_sum(&format!("trunc({place} * 1024)")),
            Kind::Integer { .. } => self.add_to_sum(place),
            _ => self.add_to_sum(&format!("ord({place})")),
        }
    }

    pub(super) fn add_to_sum(&mut self, number: &str) -> String {
        let sum = &self.block().sum;
        format!("{sum} := ({sum} * 31 + {number}) mod {MODULUS};\n")
    }

    /// The head of a `for` loop over all values of an ordinal type, and its variable.
    pub(super) fn loop_over(&mut self, ty: &Type) -> (String, String) {
        let (low, high) = ty.range().expect("the type is ordinal");
        let (counter, low, high) = (self.temporary("i", &ty.name), ty.constant(low), ty.constant(high));
        let range = if self.one_in(4) { format!("{high} downto {low}") } else { format!("{low} to {high}") };
        (format!("for {counter} := {range} do"), counter)
    }

    /// The heads of the loops over all elements of an array, with the element and its type.
    pub(super) fn loop_over_elements(&mut self, place: &str, ty: &Type) -> Option<(String, String, Type)> {
        let (low, high, element) = match &ty.kind {
            Kind::Array { indexes, element } => {
                let (heads, counters): (Vec<_>, Vec<_>) = indexes.iter().map(|index| self.loop_over(index)).unzip();
                return Some((heads.join(" "), format!("{place}[{}]", counters.join(", ")), element.clone()));
            }
            Kind::Open { low, high, element } => (low.clone(), high.clone(), element),
            Kind::Growable(element) => ("0".to_owned(), format!("length({place}) - 1"), element),
            _ => return None,
        };
        let counter = self.temporary("i", "int");
        Some((format!("for {counter} := {low} to {high} do"), format!("{place}[{counter}]"), element.clone()))
    }

    fn each_part(&mut self, place: &str, ty: &Type, visit: Visit) -> String {
        if let Kind::Record { fields, .. } = &ty.kind {
            return fields.iter().map(|(field, ty)| visit(self, &format!("{place}.{field}"), ty)).collect();
        }
        let (heads, element, ty) = self.loop_over_elements(place, ty).expect("what is no record is an array");
        format!("{heads} begin\n{}end;\n", visit(self, &element, &ty))
    }
}
