//! String types: converting to them, and giving them value semantics.
//!
//! Every string value is a vector: a length, then the characters. A `string[n]` holds its vector in
//! place. An unbounded string points at one on the heap, which is copied only when a variable that
//! shares it is changed.

use crate::pcode::debug::Role;
use crate::pcode::{Instruction, StandardProcedure as Csp, Type};
use crate::sema::Analyzer;
use crate::sema::typed::*;
use crate::sema::types::{Kind, Parameter, TypeId};
use crate::source::Diagnostic;
use crate::syntax::tree::{self, Mode, Name};

const LONGEST_SHORT_STRING: i64 = 255;

impl Analyzer {
    /// `{$H+}` makes plain `string` unbounded.
    pub(in crate::sema) fn string_type_at(&self, ty: TypeId, name: &Name) -> TypeId {
        let is_plain_string = ty == TypeId::SHORT_STRING && name.text.eq_ignore_ascii_case("string");
        if is_plain_string && self.context.switches.long_strings_at(name.span) { TypeId::STRING } else { ty }
    }

    pub(in crate::sema) fn short_string_type(&mut self, capacity: &tree::Expression) -> TypeId {
        match self.ordinal_constant(capacity) {
            Some((n @ 1..=LONGEST_SHORT_STRING, TypeId::INTEGER)) => return self.types.add(Kind::ShortString(n)),
            Some(_) => self.report(
                Diagnostic::error("string-length", "the length of a `string[n]` lies between 1 and 255")
                    .at(capacity.span, "this does not")
                    .help("`ansistring` has no limit"),
            ),
            None => {}
        }
        TypeId::ERROR
    }

    pub(in crate::sema) fn is_character_array(&self, ty: TypeId) -> bool {
        matches!(self.types.kind(ty), Kind::Array { element: TypeId::CHAR, .. })
    }

    /// Whether its values can stand for strings.
    pub(in crate::sema) fn is_textual(&self, ty: TypeId) -> bool {
        let is_row_of_characters =
            self.element_type(ty) == Some(TypeId::CHAR) && !matches!(self.types.kind(ty), Kind::GrowableArray(_));
        !self.is_iso() && (is_row_of_characters || self.types.host(ty) == TypeId::CHAR)
    }

    /// How many characters a variable of a textual type holds.
    pub(in crate::sema) fn room_in(&self, ty: TypeId) -> i64 {
        match *self.types.kind(ty) {
            Kind::ShortString(capacity) => capacity,
            Kind::Array { .. } => self.types[ty].size,
            _ => i64::MAX,
        }
    }

    pub(in crate::sema) fn as_string(&mut self, value: Expression) -> Expression {
        let span = value.span;
        match (self.types.kind(value.ty), &value.kind) {
            (Kind::String | Kind::ShortString(_), _) => value,
            (&Kind::Array { index, .. } | &Kind::Dynamic { index, .. }, _) => {
                // In an array that starts at 0, the string ends at the first `#0`.
                let is_terminated = Expression::boolean(self.types.range(index).low <= 0, span);
                self.call_system("StringOfArray", vec![value, is_terminated], span)
            }
            (_, &ExpressionKind::Constant(Value::Ordinal(character))) => Expression::text(&[character as u8], span),
            _ => Expression::standard(Csp::StringOf, vec![value], TypeId::STRING, span),
        }
    }

    /// A string as an array of characters, cut or filled up with `#0`.
    pub(in crate::sema) fn as_characters(&mut self, value: Expression, ty: TypeId) -> Expression {
        /// A longer array is filled at run time, so that the listing stays small.
        const LONGEST_PADDING: i64 = 4096;
        let value = self.as_string(value);
        let size = self.types[ty].size;
        let span = value.span;
        match value.as_text() {
            Some(text) if size - (text.len() as i64) < LONGEST_PADDING => {
                let mut text = text.to_vec();
                text.resize(size as usize, 0);
                Expression::primitive(Instruction::Lca(text.into()), Vec::new(), ty, span)
            }
            _ => {
                let padded = self.call_system("PaddedString", vec![value, Expression::integer(size, span)], span);
                Expression::primitive(Instruction::Inc(Type::Address, 1), vec![padded], ty, span)
            }
        }
    }

    /// Makes a value safe to keep in one more variable.
    pub(in crate::sema) fn shared(&self, value: Expression) -> Expression {
        let (ty, span) = (value.ty, value.span);
        let is_fresh = match &value.kind {
            ExpressionKind::Constant(_) | ExpressionKind::Call(_) => true,
            ExpressionKind::Primitive(instruction, _) => {
                matches!(instruction, Instruction::Csp(_) | Instruction::Csq(_))
            }
            _ => false,
        };
        match self.types.kind(ty) {
            _ if is_fresh => value,
            Kind::String | Kind::ShortString(_) | Kind::GrowableArray(_) => value.through(Instruction::Csp(Csp::Share)),
            _ if self.types[ty].holds_vector => {
                let size = Expression::integer(self.types[ty].size, span);
                Expression::standard(Csp::ShareAll, vec![value, size], ty, span)
            }
            _ => value,
        }
    }

    /// `s := s + e` appends, so that building a string piece by piece does not copy it each time.
    pub(in crate::sema) fn store_string(&mut self, place: Place, value: Expression) -> Statement {
        let span = place.span;
        let is_append = begins_with(&value, &place);
        let value = if is_append { without_first(value) } else { value };
        match *self.types.kind(place.ty) {
            Kind::ShortString(capacity) => {
                let name = if is_append { Csp::AppendShort } else { Csp::StoreShort };
                Statement::standard(name, vec![place.address(), value, Expression::integer(capacity, span)], span)
            }
            _ if is_append => Statement::standard(Csp::Append, vec![place.address(), value], span),
            _ => place.set(self.shared(value)),
        }
    }

    /// A string as a variable with the room that a `const` parameter of a `string[n]` type expects.
    pub(in crate::sema) fn string_with_room(&mut self, value: Expression, ty: TypeId) -> Place {
        if self.types.is_structured(value.ty)
            && self.room_in(value.ty) >= self.room_in(ty)
            && let Some(place) = value.as_place()
        {
            return place.clone();
        }
        let copy = self.temporary("string", ty, value.span);
        let fill = self.store_string(copy.clone(), value);
        Place::at(copy.address().after(vec![fill]), ty)
    }

    /// Free Pascal takes a shorter string for a `var` parameter, and lets the routine write past its end.
    /// Here the routine gets a roomier copy, which is cut to fit afterwards.
    pub(in crate::sema) fn string_variable_with_room(
        &mut self,
        string: Place,
        ty: TypeId,
        afterwards: &mut Vec<Expression>,
    ) -> Place {
        let (span, room) = (string.span, self.room_in(string.ty));
        if room >= self.room_in(ty) {
            return string;
        }
        let copy = self.temporary("string", ty, span);
        let mut before = Vec::new();
        let string = self.fixed("string address", string, &mut before);
        // The copy is made cell by cell, since the string may not have a value yet.
        let operands = vec![copy.clone().address(), string.clone().address(), Expression::integer(room + 1, span)];
        before.push(Statement::standard(Csp::Move, operands, span));
        let operands = vec![string.address(), copy.clone().value(), Expression::integer(room, span)];
        afterwards.push(Expression::standard(Csp::StoreShort, operands, TypeId::NOTHING, span));
        Place::at(copy.address().after(before), ty)
    }

    /// A `string[n]` value parameter arrives as a vector, which the routine copies into a variable.
    pub(in crate::sema) fn own_copy_of_string(&mut self, parameter: &Parameter, cell: VariableId) -> VariableId {
        if parameter.mode != Mode::Value || !matches!(self.types.kind(parameter.ty), Kind::ShortString(_)) {
            return cell;
        }
        let Name { ref text, span } = parameter.name;
        let copy = self.local(text, span, parameter.ty, Role::Variable);
        self.usages[copy.0].is_set = true;
        let store = self.store_string(self.place_of(copy, span), self.place_of(cell, span).value());
        self.frame().prologue.push(store);
        copy
    }
}

pub fn joined(left: Expression, right: Expression) -> Expression {
    let span = left.span.to(right.span);
    Expression::standard(Csp::Concatenate, vec![left, right], TypeId::STRING, span)
}

/// Whether a value is `s + …` for this variable s.
fn begins_with(value: &Expression, variable: &Place) -> bool {
    let mut left = value;
    while let ExpressionKind::Primitive(Instruction::Csp(Csp::Concatenate), operands) = &left.kind {
        left = &operands[0];
        if let Some(first) = left.as_place() {
            return is_same_place(first, variable);
        }
    }
    false
}

/// `a + b + c` without its `a`.
fn without_first(value: Expression) -> Expression {
    let (mut rest, mut current) = (Vec::new(), value);
    while let ExpressionKind::Primitive(Instruction::Csp(Csp::Concatenate), operands) = &mut current.kind {
        rest.extend(operands.pop());
        current = operands.remove(0);
    }
    rest.reverse();
    Expression::join(rest, joined).unwrap_or(current)
}

fn is_same_place(a: &Place, b: &Place) -> bool {
    let same_index = |i: &Index, j: &Index| match (&i.value.kind, &j.value.kind) {
        (ExpressionKind::Constant(x), ExpressionKind::Constant(y)) => x == y,
        (ExpressionKind::Variable(x), ExpressionKind::Variable(y)) => is_same_place(x, y),
        _ => false,
    };
    let same_selector = |(x, y): (&Selector, &Selector)| match (&x.kind, &y.kind) {
        (SelectorKind::Field { offset: p, .. }, SelectorKind::Field { offset: q, .. }) => p == q,
        (SelectorKind::Follow { .. }, SelectorKind::Follow { .. }) => true,
        (SelectorKind::Index { indexes: i, .. }, SelectorKind::Index { indexes: j, .. }) => {
            i.len() == j.len() && i.iter().zip(j).all(|(i, j)| same_index(i, j))
        }
        (SelectorKind::Element { index: i, .. }, SelectorKind::Element { index: j, .. }) => same_index(i, j),
        _ => false,
    };
    a.root().is_some()
        && a.root() == b.root()
        && a.selectors.len() == b.selectors.len()
        && a.selectors.iter().zip(&b.selectors).all(same_selector)
}
