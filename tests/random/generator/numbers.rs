//! Integer and real expressions, each with the range of its values.

use super::places::Access;
use super::types::{Kind, Named};
use super::{Depth, Dialect, Generator};

/// An integer expression. Its text is a factor, so it needs no more parentheses.
pub struct Number {
    pub text: String,
    low: i128,
    high: i128,
}

const LARGEST: i128 = 1 << 62;

/// No real variable is further from zero. `tame` in the program sees to that.
pub const LARGEST_REAL: f64 = 1000.0;

fn number(text: String, low: impl Into<i128>, high: impl Into<i128>) -> Number {
    Number { text, low: low.into(), high: high.into() }
}

fn literal(value: i64) -> Number {
    number(if value < 0 { format!("({value})") } else { value.to_string() }, value, value)
}

impl Number {
    fn magnitude(&self) -> i128 {
        self.low.abs().max(self.high.abs())
    }
}

impl Generator {
    pub(super) fn number_within(&mut self, low: i64, high: i64, depth: Depth) -> String {
        let found = self.number(depth);
        self.reduce(found, low, high).text
    }

    /// A number for a place that checks it. A reckless program may overshoot: at once, or when it has run a while.
    pub(super) fn checked_number(&mut self, low: i64, high: i64, depth: Depth) -> String {
        if !self.dares() {
            return self.number_within(low, high, depth);
        }
        let found = self.number(depth);
        // A bare variable keeps what the compiled engine knows of its range, whereas `zero` hides it.
        let is_variable = found.text.starts_with(char::is_alphabetic) && !found.text.contains('(');
        match self.one_in(2) {
            true if is_variable => format!("({} + 1)", found.text),
            true => format!("({} + zero)", self.reduce(found, low - 1, high + 1).text),
            false => format!("({} + {})", self.reduce(found, low, high).text, self.late()),
        }
    }

    /// A number that is 0 until the program has run for a while, so that a fault can happen in compiled code.
    pub(super) fn late(&mut self) -> String {
        let latest = self.work as i64 / self.pick(&[40, 400, 4000]);
        format!("(ticks div {})", self.between(1, latest + 1))
    }

    fn reduce(&mut self, found: Number, low: i64, high: i64) -> Number {
        let (text, count) = (&found.text, high - low + 1);
        if found.low >= low.into() && found.high <= high.into() {
            found
        } else if low == -high {
            number(format!("({text} mod {})", high + 1), low, high)
        } else {
            let offset = match found.low >= 0 || self.dialect == Dialect::Iso {
                _ if self.has_extensions() && count.count_ones() == 1 => format!("{text} and {}", count - 1),
                true => format!("{text} mod {count}"),
                false => format!("abs({text}) mod {count}"),
            };
            number(
                if low == 0 { format!("({offset})") } else { format!("({offset} + {})", literal(low).text) },
                low,
                high,
            )
        }
    }

    fn number(&mut self, depth: Depth) -> Number {
        let choice = self.between(0, if depth == 0 { 3 } else { 15 });
        let inner = depth.saturating_sub(1);
        // Free Pascal computes some operations in the type of an operand, and then finds its own constants out of range.
        let is_portable = self.is_portable();
        let typed = |text, ty: &Named| {
            let is_narrow = !matches!(ty.kind, Kind::Integer { is_subrange: false, .. });
            let text = if is_portable && is_narrow { format!("int64({text})") } else { text };
            ty.range().map(|(low, high)| number(text, low, high))
        };
        let found = match choice {
            0 => None,
            1..=5 => self.place(&Named::is_integer, Access::Read, depth).and_then(|place| typed(place.text, &place.ty)),
            6..=10 => Some(self.operation(inner)),
            11..=12 => self.function_call(&Named::is_integer, inner).and_then(|(text, ty)| typed(text, &ty)),
            13 => {
                let ty = self.some_type(|ty| ty.range().is_some() && !ty.is_integer()).expect("Boolean is one");
                typed(format!("ord({})", self.value(&ty, inner)), &ty)
            }
            _ => Some(self.standard_function(inner)),
        };
        found.unwrap_or_else(|| {
            let largest = self.pick(&[2, 10, 10, 300, 100_000, 1 << 33]);
            literal(self.between(-largest / 2, largest))
        })
    }

    fn operation(&mut self, depth: Depth) -> Number {
        let (left, right) = (self.number(depth), self.number(depth));
        let choice = self.between(0, if self.has_extensions() { 8 } else { 6 });
        let most = match choice {
            0..=3 if left.magnitude() + right.magnitude() > LARGEST => 1 << 40,
            4 if left.magnitude() * right.magnitude() > LARGEST => 1 << 30,
            _ => LARGEST as i64 - 1,
        };
        let (left, right) = (self.reduce(left, -most, most), self.reduce(right, -most, most));
        let (l, r) = (&left.text, &right.text);
        match choice {
            0 | 1 => number(format!("({l} + {r})"), left.low + right.low, left.high + right.high),
            2 | 3 => number(format!("({l} - {r})"), left.low - right.high, left.high - right.low),
            // Free Pascal leaves out what is multiplied by a constant 0.
            4 if self.dares() && left.low != left.high => {
                number(format!("({l} * ({} * {LARGEST} + 1))", self.late()), left.low, left.high)
            }
            4 => {
                let most = left.magnitude() * right.magnitude();
                number(format!("({l} * {r})"), if left.low >= 0 && right.low >= 0 { 0 } else { -most }, most)
            }
            5 | 6 => self.division(left, right, choice == 5),
            7 => {
                let (left, right) = (self.reduce(left, 0, 65535).text, self.reduce(right, 0, 65535).text);
                number(format!("({left} {} {right})", self.pick(&["and", "or", "xor"])), 0, 65535)
            }
            _ => {
                let (left, right) = (self.reduce(left, 0, 65535).text, self.reduce(right, 0, 31).text);
                number(format!("(({left} + zero) {} {right})", self.pick(&["shl", "shr"])), 0, 1_i64 << 47)
            }
        }
    }

    fn division(&mut self, left: Number, right: Number, is_quotient: bool) -> Number {
        let divisor = match self.one_in(2) {
            _ if self.dares() => number(format!("(1 - {})", self.late()), 1, 1),
            true => literal(self.pick(&[1, 2, 3, 7, 8, 10, 256, 1000, 1 << 32])),
            false => self.reduce(right, 1, 50),
        };
        let is_negated = self.one_in(6) && (is_quotient || self.has_extensions());
        let by = if is_negated { format!("(0 - {})", divisor.text) } else { divisor.text };
        let (operator, most) = if is_quotient { ("div", left.magnitude()) } else { ("mod", divisor.high) };
        number(format!("({} {operator} {by})", left.text), if left.low >= 0 && !is_negated { 0 } else { -most }, most)
    }

    fn standard_function(&mut self, depth: Depth) -> Number {
        match self.between(0, if self.has_extensions() { 6 } else { 4 }) {
            0 => number(format!("abs({})", self.number_within(-99_999, 99_999, depth)), 0, 99_999),
            1 => number(format!("sqr({})", self.number_within(-999, 999, depth)), 0, 999 * 999),
            2 => number(format!("(-{})", self.number_within(-999, 999, depth)), -999, 999),
            3 | 4 => {
                let (text, most) = self.real(depth);
                let most = most as i128 + 1;
                number(format!("{}({text})", self.pick(&["trunc", "round"])), -most, most)
            }
            5 => number(format!("length({})", self.string(depth).0), 0, 255),
            _ => number(format!("pos({}, {})", self.string(0).0, self.string(depth).0), 0, 255),
        }
    }

    /// A real expression, and how far from zero it can be. It holds no real constant, since Free Pascal
    /// would then compute with less or more than a double.
    pub(super) fn real(&mut self, depth: Depth) -> (String, f64) {
        let is_real = |ty: &Named| ty.kind == Kind::Real;
        if depth == 0 || self.one_in(4) {
            let call = if depth > 0 { self.function_call(&is_real, depth - 1).map(|call| call.0) } else { None };
            let place = || self.place(&is_real, Access::Read, depth).expect("every type has a global variable").text;
            return (call.unwrap_or_else(place), LARGEST_REAL);
        }
        let ((left, a), (right, b)) = (self.real(depth - 1), self.real(depth - 1));
        let (text, most) = match self.between(0, if self.is_portable() { 7 } else { 9 }) {
            0 => (format!("({left} + {right})"), a + b),
            1 => (format!("({left} - {right})"), a + b),
            2 => (format!("({left} * {right})"), a * b),
            3 if self.dares() => (format!("({left} / (1 - {}))", self.late()), a),
            3 => (format!("({left} / (abs({right}) + 1))"), a),
            4 => (format!("({left} {} {})", self.pick(&["+", "-"]), self.number_within(-99, 99, depth - 1)), a + 99.0),
            5 => (format!("(({} + zero) / (zero + 7))", self.number_within(-999, 999, depth - 1)), 999.0),
            6 if self.dares() => (format!("sqrt(abs({left}) - {} * 999)", self.late()), a + 1.0),
            6 => (format!("sqrt(abs({left}))"), a + 1.0),
            7 => (format!("(-sqr({left}))"), a * a),
            8 => (format!("{}({left})", self.pick(&["sin", "cos", "arctan"])), 2.0),
            _ => (format!("exp(-ln(abs({left}) + 0.5))"), 2.0),
        };
        if most > 1e12 { (format!("tame({text})"), LARGEST_REAL) } else { (text, most) }
    }
}
