//! Reading and writing values as the C++ streams of the real machine do.

use super::instruction::{Tag, Value};
use crate::machines::shared::{Console, Number, Outcome, integer, scan_number};
use crate::vm::general_form;

/// What C++ remembers between one `in` or `out` and the next.
pub struct Streams {
    /// The significant digits of `out r`.
    precision: usize,
    /// After one read has failed, all do.
    has_failed: bool,
}

const USUAL_PRECISION: usize = 6;

impl Streams {
    pub fn new() -> Streams {
        Streams { precision: USUAL_PRECISION, has_failed: false }
    }

    /// A read that fails is not reported, and gives the nearest value there is, or zero.
    pub fn read(&mut self, tag: Tag, console: &mut Console) -> Outcome<Value> {
        let read = match tag {
            _ if self.has_failed => None,
            Tag::Character => console.read_visible_byte()?.map(|byte| Value::new(tag, byte.into())),
            Tag::Real => scan_number(console.input()?, Number::Real).parse().ok().map(Value::real),
            _ => integer(&scan_number(console.input()?, Number::Integer)).map(|number| {
                let value = Value::new(tag, number.clamp(i32::MIN.into(), i32::MAX.into()));
                self.has_failed = value.bits != number;
                value
            }),
        };
        self.has_failed |= read.is_none();
        Ok(read.unwrap_or(Value::new(tag, 0)))
    }

    pub fn write(&self, value: Value, console: &mut Console) -> Outcome {
        match value.tag {
            Tag::Real if value.as_real().is_finite() => console.write(general_form(value.as_real(), self.precision)),
            Tag::Real => console.write_fixed(value.as_real(), 0, 0),
            Tag::Boolean => console.write(if value.bits != 0 { "t" } else { "f" }),
            Tag::Character => console.write([value.bits as u8]),
            _ => console.write(value.bits.to_string()),
        }
    }

    /// The number of decimals stays behind as the precision of every later `out r`.
    pub fn write_fixed(&mut self, number: f64, decimals: i64, console: &mut Console) -> Outcome {
        self.precision = decimals.try_into().unwrap_or(USUAL_PRECISION);
        console.write_fixed(number, 0, self.precision)
    }
}
