//! Expressions of any type, and those for truth values, sets and strings.

use super::numbers::LARGEST_REAL;
use super::places::Access;
use super::types::{Kind, Named, Type};
use super::{Depth, Generator};

const COMPARISONS: [&str; 6] = ["=", "<>", "<", "<=", ">", ">="];

impl Generator {
    /// An expression that a variable of the type may hold.
    pub(super) fn value(&mut self, ty: &Type, depth: Depth) -> String {
        match ty.kind {
            Kind::Integer { low, high, is_subrange: true } => self.checked_number(low, high, depth),
            Kind::Integer { low, high, is_subrange: false } => self.number_within(low, high, depth),
            Kind::Boolean => self.condition(depth),
            Kind::Real => match self.real(depth) {
                (text, most) if most > LARGEST_REAL => format!("tame({text})"),
                (text, _) => text,
            },
            Kind::Character { low, high } if depth > 0 && self.one_in(2) => {
                format!("chr({})", self.number_within(low.into(), high.into(), depth - 1))
            }
            Kind::Enumeration { count } if depth > 0 && self.has_extensions() && self.one_in(3) => {
                format!("{}({})", ty.name, self.number_within(0, count - 1, depth - 1))
            }
            Kind::Character { .. } | Kind::Enumeration { .. } | Kind::Packed(_) if self.one_in(3) => self.literal(ty),
            Kind::Set(ref base) if depth > 0 && !self.one_in(3) => self.set(ty, base, depth - 1),
            // A bounded string cuts the value itself.
            Kind::String { longest, is_bounded } => match self.string(depth) {
                (text, length) if length > longest && !is_bounded => format!("copy({text}, 1, {longest})"),
                (text, _) => text,
            },
            _ => {
                let wants_call = depth > 0 && self.one_in(2);
                let call = wants_call.then(|| self.function_call(&|result| result == &**ty, depth - 1)).flatten();
                let found = call.map(|call| call.0).or_else(|| self.place_of(ty, Access::Read, depth));
                found.expect("every type has a global variable")
            }
        }
    }

    /// A constant of a type that has some.
    pub(super) fn literal(&mut self, ty: &Type) -> String {
        match (&ty.kind, ty.range()) {
            (_, Some((low, high))) => ty.constant(self.between(low, high)),
            (Kind::Set(base), _) => format!("([{}] + [{}])", self.literal(base), self.literal(base)),
            (&Kind::Packed(length), _) => self.word(length),
            (&Kind::String { longest, .. }, _) => {
                let length = self.between(0, longest.min(6));
                self.word(length)
            }
            _ => format!("{:.3}", self.between(-4000, 4000) as f64 / 8.0),
        }
    }

    fn word(&mut self, length: i64) -> String {
        format!("'{}'", (0..length).map(|_| self.pick(&["a", "b", "c", "Z", " ", "7", "''", ";"])).collect::<String>())
    }

    pub(super) fn condition(&mut self, depth: Depth) -> String {
        let (boolean, inner) = (self.types.boolean.clone(), depth.saturating_sub(1));
        let found = match if depth == 0 { 0 } else { self.between(0, 11) } {
            0 => self.place_of(&boolean, Access::Read, depth),
            1 => self.function_call(&|result| result.kind == Kind::Boolean, inner).map(|call| call.0),
            2 => Some(format!("(not {})", self.condition(inner))),
            3..=5 => {
                let operator = if self.has_extensions() && self.one_in(6) { "xor" } else { self.pick(&["and", "or"]) };
                Some(format!("({} {operator} {})", self.condition(inner), self.condition(inner)))
            }
            6 => self.membership(inner),
            7 => Some(format!("odd({})", self.number_within(-999, 999, inner))),
            _ => None,
        };
        found.unwrap_or_else(|| self.comparison(inner))
    }

    fn comparison(&mut self, depth: Depth) -> String {
        let is_comparable =
            |ty: &Named| ty.is_simple() || matches!(ty.kind, Kind::Set(_) | Kind::Packed(_) | Kind::String { .. });
        let ty = self.type_or_int(is_comparable);
        let operator = match ty.kind {
            Kind::Pointer(_) => self.pick(&["=", "<>"]),
            Kind::Set(_) => self.pick(&["=", "<>", "<=", ">="]),
            _ => self.pick(&COMPARISONS),
        };
        format!("({} {operator} {})", self.value(&ty, depth), self.value(&ty, depth))
    }

    fn membership(&mut self, depth: Depth) -> Option<String> {
        let ty = self.some_type(|ty| matches!(ty.kind, Kind::Set(_)))?;
        let Kind::Set(base) = &ty.kind else { return None };
        let member = if base.is_integer() { self.number_within(-9, 299, depth) } else { self.value(base, depth) };
        Some(format!("({member} in {})", self.value(&ty, depth)))
    }

    fn set(&mut self, ty: &Type, base: &Type, depth: Depth) -> String {
        // Free Pascal does not check the members of a set.
        let is_reckless = self.is_reckless;
        self.is_reckless &= !self.is_portable();
        let text = match self.between(0, 3) {
            0 => format!("[{}]", self.value(base, depth)),
            1 => format!("[{}..{}]", self.value(base, depth), self.value(base, depth)),
            _ => format!("({} {} {})", self.value(ty, depth), self.pick(&["+", "-", "*"]), self.value(ty, depth)),
        };
        self.is_reckless = is_reckless;
        text
    }

    /// A string expression and its greatest length, which stays below the 255 where Free Pascal may cut it.
    pub(super) fn string(&mut self, depth: Depth) -> (String, i64) {
        let is_string = |ty: &Named| matches!(ty.kind, Kind::String { .. });
        let inner = depth.saturating_sub(1);
        let found = match self.between(0, if depth == 0 { 2 } else { 8 }) {
            0 => None,
            1..=2 => self.place(&is_string, Access::Read, depth).map(|place| (place.text, 40)),
            3 => self.function_call(&is_string, inner).map(|call| (call.0, 40)),
            4..=5 => {
                let ((left, a), (right, b)) = (self.string(inner), self.string(inner));
                Some(if a + b < 250 { (format!("({left} + {right})"), a + b) } else { (left, a) })
            }
            6 => {
                let ((text, length), character) = (self.string(inner), self.types.character.clone());
                (length < 250).then(|| (format!("({text} + {})", self.value(&character, inner)), length + 1))
            }
            7 => {
                let (text, from) = (self.string(inner).0, self.number_within(1, 8, inner));
                Some((format!("copy({text}, {from}, {})", self.number_within(-1, 12, inner)), 12))
            }
            _ => Some(self.string(inner)).map(|(text, length)| (format!("upcase({text})"), length)),
        };
        found.unwrap_or_else(|| {
            let length = self.pick(&[0, 2, 2, 3, 5]);
            (self.word(length), length)
        })
    }
}
