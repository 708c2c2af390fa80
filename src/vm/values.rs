//! Cells shown in Pascal's notation, by the types of the debug table.

use std::fmt::Write;

use super::files::decode;
use super::observe::Cell;
use super::store::{cell_of, real};
use crate::pcode::debug::{Shape, TypeId, Variable};
use crate::pcode::{DebugTable, Set};
use crate::source::CodePage;

/// A store to read values from, as it is now or as it once was.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub debug: &'a DebugTable,
    pub code_page: Option<CodePage>,
    pub cell: &'a dyn Fn(i64) -> Cell,
}

/// What stands for a variable that has no value yet.
const UNDEFINED: &str = "?";

/// A text that is wanted only up to a width, so that a huge or damaged value is soon done with.
struct Line {
    text: String,
    width: usize,
}

impl Values<'_> {
    /// A variable of the frame at `mp`, cut to about `width` characters.
    pub fn variable(&self, variable: &Variable, mp: i64, width: usize) -> String {
        self.address(variable, mp).map_or(UNDEFINED.into(), |address| self.show(variable.ty, address, width))
    }

    /// Where a variable of the frame at `mp` lies; for a `var` parameter, the variable that it stands for.
    pub fn address(&self, variable: &Variable, mp: i64) -> Option<i64> {
        let address = mp.wrapping_add(variable.offset);
        if variable.is_reference { self.bits(address) } else { Some(address) }
    }

    /// The value of a type at an address, cut to about `width` characters.
    pub fn show(&self, ty: TypeId, address: i64, width: usize) -> String {
        let mut line = Line { text: String::new(), width };
        self.value(&mut line, ty, address);
        line.text
    }

    /// The bits of a cell, unless it has no value.
    pub fn bits(&self, address: i64) -> Option<i64> {
        match (self.cell)(address) {
            Cell::Empty => None,
            Cell::Integer(value) | Cell::Address(value) | Cell::Code(value) => Some(value),
            Cell::Real(value) => Some(cell_of(value)),
            Cell::Boolean(value) => Some(value.into()),
            Cell::Character(value) => Some(value.into()),
            Cell::Bits(value) => Some(value as i64),
        }
    }

    /// A value of one cell: `7`, `2.5`, `'a'`, `true`, `red`, `nil`.
    pub fn scalar(&self, ty: TypeId, value: i64) -> String {
        match (self.shape(ty), value) {
            (Shape::Real, _) => show_real(real(value)),
            (Shape::Boolean, 0 | 1) => (value == 1).to_string(),
            (Shape::Character, 0..=255) => quote(self.code_page, &[value as u8]),
            (Shape::Enumeration(names), _) if (value as usize) < names.len() => names[value as usize].clone(),
            (Shape::Pointer(_) | Shape::Routine, 0) => "nil".to_owned(),
            (Shape::Pointer(_), _) => format!("@{value}"),
            (Shape::Routine, _) => self
                .debug
                .routine_at(value as usize)
                .map_or_else(|| format!("@{value}"), |routine| routine.name.clone()),
            _ => value.to_string(),
        }
    }

    fn shape(&self, ty: TypeId) -> &Shape {
        self.debug.types.get(ty.0 as usize).map_or(&Shape::Integer, |ty| &ty.shape)
    }

    fn size(&self, ty: TypeId) -> i64 {
        self.debug.types.get(ty.0 as usize).map_or(1, |ty| ty.size)
    }

    fn value(&self, line: &mut Line, ty: TypeId, address: i64) {
        let at = |offset: i64| self.bits(address.wrapping_add(offset));
        match *self.shape(ty) {
            Shape::Array { low, high, element, .. } => self.elements(line, element, address, &[extent(low, high)]),
            Shape::Descriptor { ref indexes, element } => {
                let extents = (0..indexes.len() as i64).map(|j| Some(extent(at(2 * j + 3)?, at(2 * j + 4)?)));
                match (at(0), at(2), extents.collect::<Option<Vec<i64>>>()) {
                    (Some(start), Some(subtracted), Some(extents)) if !extents.is_empty() => {
                        self.elements(line, element, start.wrapping_add(subtracted), &extents);
                    }
                    _ => line.text += UNDEFINED,
                }
            }
            Shape::GrowableArray(element) => {
                let (first, length) = self.vector(at(0));
                line.list("()", 0..length, |line, index| {
                    self.value(line, element, first.wrapping_add(index.wrapping_mul(self.size(element))));
                });
            }
            Shape::String => {
                let (first, length) = self.vector(at(0));
                self.string(line, first, length);
            }
            Shape::ShortString => match at(0) {
                Some(length) => self.string(line, address.wrapping_add(1), length),
                None => line.text += UNDEFINED,
            },
            Shape::Record(ref fields) => line.list_with("()", "; ", fields.iter(), |line, field| {
                let _ = write!(line.text, "{}: ", field.name);
                self.value(line, field.ty, address.wrapping_add(field.offset));
            }),
            Shape::Set(base) => match [0, 1, 2, 3].map(at) {
                [Some(a), Some(b), Some(c), Some(d)] => self.set(line, base, Set([a, b, c, d].map(|bits| bits as u64))),
                _ => line.text += UNDEFINED,
            },
            Shape::File(_) => line.text += "<file>",
            _ => line.text += &at(0).map_or(UNDEFINED.into(), |value| self.scalar(ty, value)),
        }
    }

    /// The address of a vector's first element, and its length.
    fn vector(&self, vector: Option<i64>) -> (i64, i64) {
        vector
            .filter(|&vector| vector != 0)
            .map_or((0, 0), |vector| (vector.wrapping_add(1), self.bits(vector).unwrap_or(0)))
    }

    /// An array with so many elements in each dimension.
    fn elements(&self, line: &mut Line, element: TypeId, start: i64, extents: &[i64]) {
        let Some((&count, inner)) = extents.split_first() else { return self.value(line, element, start) };
        let is_defined = |index| self.bits(start.wrapping_add(index)).is_some();
        if inner.is_empty() && *self.shape(element) == Shape::Character && (0..count).take(line.width).all(is_defined) {
            return self.string(line, start, count);
        }
        let stride = inner.iter().fold(self.size(element), |stride, &extent| stride.wrapping_mul(extent));
        line.list("()", 0..count, |line, index| {
            self.elements(line, element, start.wrapping_add(index.wrapping_mul(stride)), inner)
        });
    }

    fn string(&self, line: &mut Line, first: i64, length: i64) {
        let shown = length.min(line.width.saturating_sub(line.text.len()).clamp(8, 1 << 20) as i64);
        let bytes: Vec<u8> =
            (0..shown).map(|index| self.bits(first.wrapping_add(index)).map_or(b'?', |c| c as u8)).collect();
        line.text += &quote(self.code_page, &bytes);
        if shown < length {
            line.text.push('…');
        }
    }

    fn set(&self, line: &mut Line, base: TypeId, set: Set) {
        let members: Vec<i64> = set.members().map(i64::from).collect();
        line.list("[]", members.chunk_by(|a, b| a + 1 == *b), |line, run| {
            let (first, last) = (self.scalar(base, run[0]), self.scalar(base, run[run.len() - 1]));
            line.text += &match run.len() {
                1 => first,
                2 => format!("{first}, {last}"),
                _ => format!("{first}..{last}"),
            };
        });
    }
}

impl Line {
    fn list<T>(&mut self, brackets: &str, items: impl Iterator<Item = T>, item: impl Fn(&mut Line, T)) {
        self.list_with(brackets, ", ", items, item);
    }

    fn list_with<T>(
        &mut self,
        brackets: &str,
        separator: &str,
        items: impl Iterator<Item = T>,
        item: impl Fn(&mut Line, T),
    ) {
        self.text += &brackets[..1];
        for (index, value) in items.enumerate() {
            self.text += if index > 0 { separator } else { "" };
            if self.text.len() >= self.width {
                self.text.push('…');
                break;
            }
            item(self, value);
        }
        self.text += &brackets[1..];
    }
}

fn extent(low: i64, high: i64) -> i64 {
    high.saturating_sub(low).saturating_add(1)
}

/// With as few digits as tell it from its neighbours.
pub fn show_real(x: f64) -> String {
    format!("{x:?}")
}

/// As a literal: `'it''s'#10`.
pub fn quote(page: Option<CodePage>, bytes: &[u8]) -> String {
    let is_plain = |byte: &u8| !byte.is_ascii_control();
    let mut literal = String::new();
    for run in bytes.chunk_by(|a, b| is_plain(a) == is_plain(b)) {
        let text = decode(page, run);
        if is_plain(&run[0]) && (run.len() > 1 || text != "\u{FFFD}") {
            let _ = write!(literal, "'{}'", text.replace('\'', "''"));
        } else {
            literal.extend(run.iter().map(|byte| format!("#{byte}")));
        }
    }
    if literal.is_empty() { "''".to_owned() } else { literal }
}
