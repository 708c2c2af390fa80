//! What `print` and `watch` take: variables with fields, indexes and `^`, and whole-number arithmetic on them.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = factor { ("*" | "div" | "mod") factor }
//! factor  = "-" factor | "@" factor | primary { "." name | "^" | "[" sum { "," sum } "]" }
//! primary = number | character | name | "STORE" "[" sum "]" | "(" sum ")"
//! ```

use super::did_you_mean;
use super::history::History;
use crate::pcode::DebugTable;
use crate::pcode::debug::{Role, Routine, Shape, TypeId, Variable};
use crate::teach::code::{cell_number, cell_text, named_registers, routine_entered_at, values};
use crate::vm::observe::Cell;
use crate::vm::values::Values;

/// This bounds the depth to which the parser recurses.
const LONGEST_EXPRESSION: usize = 400;

/// A longer value is cut.
const WIDEST_VALUE: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub enum Value {
    Variable {
        address: i64,
        ty: TypeId,
    },
    /// An array with run-time bounds, of which some dimensions have been indexed.
    Slice {
        descriptor: i64,
        ty: TypeId,
        indexed: usize,
        element_number: i64,
    },
    /// What has no declared type: a number, a register, a cell of the store.
    Plain(Cell),
}

type Evaluated<T = Value> = Result<T, String>;

pub struct Evaluator<'a> {
    history: &'a History<'a>,
    debug: &'a DebugTable,
    read: &'a dyn Fn(i64) -> Cell,
    /// The position of the frame whose names are visible.
    frame: usize,
    pub innermost_frame_used: usize,
    rest: &'a str,
}

impl<'a> Evaluator<'a> {
    pub fn new(history: &'a History<'a>, read: &'a dyn Fn(i64) -> Cell, frame: usize) -> Evaluator<'a> {
        Evaluator { history, debug: history.machine().debug(), read, frame, innermost_frame_used: 0, rest: "" }
    }

    pub fn evaluate(&mut self, expression: &'a str) -> Evaluated {
        if expression.len() > LONGEST_EXPRESSION {
            return Err("That expression is too long.".to_owned());
        }
        self.rest = expression;
        let value = self.sum()?;
        if self.rest.trim().is_empty() { Ok(value) } else { Err(self.unexpected("the end of the expression")) }
    }

    /// A value in Pascal's notation.
    pub fn text(&self, value: Value) -> String {
        match value {
            Value::Variable { address, ty } => self.values().show(ty, address, WIDEST_VALUE),
            Value::Slice { indexed, .. } => format!("(a part of an array; give more than {indexed} of its indexes)"),
            Value::Plain(cell) => cell_text(cell),
        }
    }

    fn values(&self) -> Values<'a> {
        values(self.history.machine(), self.read)
    }

    fn sum(&mut self) -> Evaluated {
        self.chain(Self::product, &[("+", i64::checked_add), ("-", i64::checked_sub)])
    }

    fn product(&mut self) -> Evaluated {
        self.chain(Self::factor, &[("*", i64::checked_mul), ("div", i64::checked_div), ("mod", i64::checked_rem)])
    }

    fn chain(&mut self, operand: fn(&mut Self) -> Evaluated, operators: &[(&str, Operation)]) -> Evaluated {
        let mut left = operand(self)?;
        while let Some((symbol, operation)) = operators.iter().find(|(symbol, _)| self.accept(symbol)) {
            let right = operand(self)?;
            let result = operation(self.ordinal(left)?, self.ordinal(right)?);
            left = Value::Plain(Cell::Integer(result.ok_or(format!("That `{symbol}` has no result."))?));
        }
        Ok(left)
    }

    fn factor(&mut self) -> Evaluated {
        if self.accept("-") {
            let operand = self.factor()?;
            return Ok(Value::Plain(Cell::Integer(self.ordinal(operand)?.wrapping_neg())));
        }
        if self.accept("@") {
            let Value::Variable { address, .. } = self.factor()? else {
                return Err("Only a variable has an address.".to_owned());
            };
            return Ok(Value::Plain(Cell::Address(address)));
        }
        let mut value = self.primary()?;
        loop {
            if self.accept(".") {
                let name = self.word().ok_or_else(|| self.unexpected("the name of a field"))?;
                value = self.field(value, name)?;
            } else if self.accept("^") {
                value = self.target(value)?;
            } else if self.accept("[") {
                loop {
                    let index = self.sum()?;
                    value = self.element(value, self.ordinal(index)?)?;
                    if !self.accept(",") {
                        break self.expect("]")?;
                    }
                }
            } else {
                return Ok(value);
            }
        }
    }

    fn primary(&mut self) -> Evaluated {
        if self.accept("(") {
            let value = self.sum()?;
            return self.expect(")").map(|()| value);
        }
        if let [b'\'', byte, b'\'', ..] = *self.rest.trim_start().as_bytes() {
            self.rest = &self.rest.trim_start()[3..];
            return Ok(Value::Plain(Cell::Character(byte)));
        }
        // As in gdb, `$sp` means the register even where a variable has that name.
        let is_register = self.accept("$");
        let name = self.word().ok_or_else(|| self.unexpected("a variable, such as `x`, `a[1]` or `p^.next`"))?;
        if let Ok(number) = name.parse() {
            return Ok(Value::Plain(Cell::Integer(number)));
        }
        if !is_register && let Some(variable) = self.variable(name) {
            return variable;
        }
        if name.eq_ignore_ascii_case("store") && self.accept("[") {
            let address = self.sum()?;
            self.expect("]")?;
            return Ok(Value::Plain((self.read)(self.ordinal(address)?)));
        }
        self.constant(name).map(Value::Plain).ok_or_else(|| self.unknown(name))
    }

    /// The frames whose names are visible, innermost first: the chain of static links.
    fn scopes(&self) -> impl Iterator<Item = (usize, &'a Routine)> + use<'a> {
        let (history, machine) = (self.history, self.history.machine());
        let frames = history.frames();
        let outer = move |&inner: &usize| {
            let link = cell_number(history.cell(frames[inner].base.wrapping_add(machine.layout().static_link)))?;
            frames[..inner].iter().rposition(|frame| frame.base == link)
        };
        let positions = std::iter::successors(Some(self.frame), outer);
        positions.filter_map(move |position| {
            Some((position, routine_entered_at(machine, frames[position].entry? as usize)?))
        })
    }

    fn variable(&mut self, name: &str) -> Option<Evaluated> {
        let (position, variable) = self.scopes().find_map(|(position, routine)| {
            let is_named =
                |variable: &&Variable| variable.role != Role::Temporary && variable.name.eq_ignore_ascii_case(name);
            let means_result = name.eq_ignore_ascii_case("result") || name.eq_ignore_ascii_case(&routine.name);
            let result = routine.variables.iter().find(|variable| means_result && variable.role == Role::Result);
            Some((position, routine.variables.iter().find(is_named).or(result)?))
        })?;
        self.innermost_frame_used = self.innermost_frame_used.max(position);
        let address = self.values().address(variable, self.history.frames()[position].base);
        Some(
            address
                .map(|address| Value::Variable { address, ty: variable.ty })
                .ok_or(format!("`{name}` is not bound yet.")),
        )
    }

    fn constant(&self, name: &str) -> Option<Cell> {
        let is_it = |other: &str| other.eq_ignore_ascii_case(name);
        let enumerated = self.debug.types.iter().find_map(|ty| match &ty.shape {
            Shape::Enumeration(names) => names.iter().position(|other| is_it(other)).map(|number| number as i64),
            _ => None,
        });
        let register =
            named_registers(self.history.machine(), self.history.registers()).find(|(other, _)| is_it(other));
        let truth = name.to_lowercase().parse().ok().map(Cell::Boolean);
        enumerated.or(register.map(|(_, value)| value)).map(Cell::Integer).or(truth)
    }

    fn unknown(&self, name: &str) -> String {
        if self.debug.routines.is_empty() {
            return format!("A listing has no variables, so `{name}` means nothing. Name a cell, such as `STORE[5]`.");
        }
        let declares = |routine: &&Routine| routine.variables.iter().any(|other| other.name.eq_ignore_ascii_case(name));
        let hint = match self.debug.routines.iter().filter(|routine| !routine.is_library).find(declares) {
            Some(routine) => format!(" `{}` has one; `backtrace` and `frame N` lead to other frames.", routine.name),
            None => {
                let variables = self.scopes().flat_map(|(_, routine)| &routine.variables);
                did_you_mean(name, variables.map(|variable| variable.name.as_str()))
            }
        };
        format!("There is no variable `{name}` here.{hint}")
    }

    fn field(&self, record: Value, name: &str) -> Evaluated {
        match self.shape(record) {
            Some((address, Shape::Record(fields))) => {
                let Some(field) = fields.iter().find(|field| field.name.eq_ignore_ascii_case(name)) else {
                    let names: Vec<_> = fields.iter().map(|field| field.name.as_str()).collect();
                    return Err(format!("The record has no field `{name}`. It has {}.", names.join(", ")));
                };
                Ok(Value::Variable { address: address.wrapping_add(field.offset), ty: field.ty })
            }
            Some((_, Shape::Pointer(_))) => Err(format!("That is a pointer; write `^.{name}`.")),
            _ => Err(format!("Only a record has fields, so `.{name}` cannot follow here.")),
        }
    }

    fn target(&self, pointer: Value) -> Evaluated {
        match self.shape(pointer) {
            Some((address, &Shape::File(ty))) => Ok(Value::Variable { address: address.wrapping_add(1), ty }),
            Some((address, &Shape::Pointer(target))) => match (self.number_at(address)?, target) {
                (0, _) => Err("That pointer is nil.".to_owned()),
                (address, Some(ty)) => Ok(Value::Variable { address, ty }),
                (address, None) => Ok(Value::Plain((self.read)(address))),
            },
            _ => Err("Only a pointer or a file can be followed by `^`.".to_owned()),
        }
    }

    fn element(&self, array: Value, index: i64) -> Evaluated {
        let within = |low: i64, high: i64| match (low..=high).contains(&index) {
            true => Ok(index.wrapping_sub(low)),
            false => Err(format!("The index {index} lies outside {low}..{high}.")),
        };
        let nth = |first: i64, number: i64, ty: TypeId| Value::Variable {
            address: first.wrapping_add(number.wrapping_mul(self.debug.ty(ty).size)),
            ty,
        };
        let character = |vector: i64| {
            let byte = self.number_at(vector.wrapping_add(1 + within(1, self.length(vector))?))?;
            Ok(Value::Plain(Cell::Character(byte as u8)))
        };
        let (descriptor, ty, indexed, element_number) = match (array, self.shape(array)) {
            (_, Some((address, &Shape::Array { low, high, element, .. }))) => {
                return Ok(nth(address, within(low, high)?, element));
            }
            (_, Some((address, Shape::ShortString))) => return character(address),
            (_, Some((address, Shape::String))) => return character(self.number_at(address)?),
            (_, Some((address, &Shape::GrowableArray(element)))) => {
                let vector = self.number_at(address)?;
                return Ok(nth(vector.wrapping_add(1), within(0, self.length(vector).saturating_sub(1))?, element));
            }
            (Value::Variable { address, ty }, _) => (address, ty, 0, 0),
            (Value::Slice { descriptor, ty, indexed, element_number }, _) => (descriptor, ty, indexed, element_number),
            (Value::Plain(_), _) => return Err(NOT_AN_ARRAY.to_owned()),
        };
        let Shape::Descriptor { indexes, element } = &self.debug.ty(ty).shape else {
            return Err(NOT_AN_ARRAY.to_owned());
        };
        // A descriptor holds the fictitious start address, the size, the subtracted part, and then the bounds.
        let cell = |offset: usize| self.number_at(descriptor.wrapping_add(offset as i64));
        let (low, high) = (cell(3 + 2 * indexed)?, cell(4 + 2 * indexed)?);
        let element_number =
            element_number.wrapping_mul(high.wrapping_sub(low).wrapping_add(1)).wrapping_add(within(low, high)?);
        if indexed + 1 < indexes.len() {
            return Ok(Value::Slice { descriptor, ty, indexed: indexed + 1, element_number });
        }
        Ok(nth(cell(0)?.wrapping_add(cell(2)?), element_number, *element))
    }

    fn length(&self, vector: i64) -> i64 {
        if vector == 0 { 0 } else { self.number_at(vector).unwrap_or(0) }
    }

    fn shape(&self, value: Value) -> Option<(i64, &'a Shape)> {
        if let Value::Variable { address, ty } = value { Some((address, &self.debug.ty(ty).shape)) } else { None }
    }

    fn ordinal(&self, value: Value) -> Evaluated<i64> {
        use Shape::{Boolean, Character, Enumeration, Integer, Pointer};
        let number = match (value, self.shape(value)) {
            (Value::Plain(cell), _) => cell_number(cell),
            (_, Some((address, Integer | Boolean | Character | Enumeration(_) | Pointer(_)))) => {
                Some(self.number_at(address)?)
            }
            _ => None,
        };
        number.ok_or_else(|| format!("The debugger computes only with whole numbers, not with {}.", self.text(value)))
    }

    fn number_at(&self, address: i64) -> Evaluated<i64> {
        cell_number((self.read)(address)).ok_or_else(|| format!("That needs cell {address}, which has no value yet."))
    }

    fn word(&mut self) -> Option<&'a str> {
        let text = self.rest.trim_start();
        let rest = text.trim_start_matches(|character: char| character.is_alphanumeric() || character == '_');
        let word = Some(&text[..text.len() - rest.len()]).filter(|word| !word.is_empty())?;
        self.rest = rest;
        Some(word)
    }

    fn accept(&mut self, symbol: &str) -> bool {
        let before = self.rest;
        let is_there = match self.word() {
            Some(word) => word.eq_ignore_ascii_case(symbol),
            None => match before.trim_start().strip_prefix(symbol) {
                Some(rest) => {
                    self.rest = rest;
                    true
                }
                None => false,
            },
        };
        if !is_there {
            self.rest = before;
        }
        is_there
    }

    fn expect(&mut self, symbol: &str) -> Evaluated<()> {
        if self.accept(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    fn unexpected(&self, wanted: &str) -> String {
        match self.rest.trim() {
            "" => format!("Expected {wanted}."),
            rest => format!("Expected {wanted}, but found `{rest}`."),
        }
    }
}

type Operation = fn(i64, i64) -> Option<i64>;

const NOT_AN_ARRAY: &str = "Only an array or a string can be indexed.";
