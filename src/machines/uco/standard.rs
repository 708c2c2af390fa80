//! UCO's standard procedures.
//!
//! Compilers push no file and no count, only the arguments that the programmer wrote. Since writing is a
//! whole statement, those are all the cells above the frame's variables.

use super::instruction::{Instruction, Standard, Value};
use super::processor::{Uco, in_store};
use crate::machines::shared::{Console, Fault, Number, Outcome, Stop, scan_number};

impl Uco<'_> {
    pub(super) fn call_standard(&mut self, procedure: Standard, console: &mut Console) -> Outcome {
        match procedure {
            Standard::Sqrt => self.apply(f64::sqrt),
            Standard::Ln => self.apply(f64::ln),
            Standard::Exp => self.apply(f64::exp),
            Standard::ReadLine => console.read_line(LONGEST_LINE).map(drop),
            Standard::Write | Standard::WriteExponent | Standard::WriteFixed | Standard::WriteLine => {
                self.write_arguments(procedure, console)
            }
            _ => {
                let address = self.variable_to_read()?;
                let value = self.read(procedure, console)?.ok_or_else(|| {
                    Fault::other(
                        "machine-bad-input",
                        "found no such value in the input",
                        "check what the program is fed",
                    )
                })?;
                self.state.store.set(address, value)
            }
        }
    }

    fn apply(&mut self, function: fn(f64) -> f64) -> Outcome {
        let argument = self.real()?;
        match function(argument) {
            result if result.is_finite() => self.push(Value::Real(result)),
            _ => Err(Fault::other("machine-no-value", format!("has no value for {argument:?}"), "check the argument")),
        }
    }

    fn variable_to_read(&mut self) -> Outcome<i64> {
        let before = self.code.get((self.state.pc - 2) as usize);
        match self.address() {
            Err(Stop::Fault(_)) if matches!(before, Some(Instruction::Lv(..))) => {
                let problem = "needs the address of a variable, but the instruction before it pushed the value";
                Err(Fault::other("machine-wrong-type", problem, "the compiler must emit `lda` there"))
            }
            address => in_store(address?),
        }
    }

    fn read(&mut self, procedure: Standard, console: &mut Console) -> Outcome<Option<Value>> {
        Ok(match procedure {
            Standard::ReadInteger => scan_number(console.input()?, Number::Integer).parse().ok().map(Value::Integer),
            Standard::ReadReal => scan_number(console.input()?, Number::Real).parse().ok().map(Value::Real),
            Standard::ReadCharacter => console.read_byte()?.map(Value::Character),
            Standard::ReadBoolean => {
                let (truth, rest) = match console.read_visible_byte()?.map(|byte| byte.to_ascii_lowercase()) {
                    Some(b't') => (true, "rue"),
                    Some(b'f') => (false, "alse"),
                    _ => return Ok(None),
                };
                console
                    .read_line(rest.len() as u64)?
                    .eq_ignore_ascii_case(rest.as_bytes())
                    .then_some(Value::Boolean(truth))
            }
            _ => match console.read_line(LONGEST_LINE)? {
                line if line.is_empty() => None,
                line => {
                    self.strings.push(line.trim_ascii_end().to_vec());
                    Some(Value::String(self.strings.len() - 1))
                }
            },
        })
    }

    fn write_arguments(&mut self, procedure: Standard, console: &mut Console) -> Outcome {
        use Value::Integer;
        let arguments: Vec<Value> = (self.floor + 1..=self.state.sp).map(|cell| self.state.store.get(cell)).collect();
        self.state.sp = self.floor;
        let size = |number: i32| number.max(0) as usize;
        match (procedure, &arguments[..]) {
            (Standard::WriteLine, values) => {
                values.iter().try_for_each(|&value| console.write(self.text(value)?))?;
                console.write("\n")
            }
            (_, []) => Err(Fault::EmptyStack.into()),
            (Standard::WriteFixed, &[value, Integer(width), Integer(digits)]) if let Some(number) = value.as_real() => {
                console.write_fixed(number, size(width), size(digits))
            }
            (Standard::WriteExponent, &[value, Integer(width), Integer(digits)])
                if let Some(number) = value.as_real() =>
            {
                justify(exponent_form(number, size(digits)).as_bytes(), size(width), console)
            }
            (_, &[value, Integer(width)]) => justify(&self.text(value)?, size(width), console),
            (_, values) => values.iter().try_for_each(|&value| console.write(self.text(value)?)),
        }
    }

    fn text(&self, value: Value) -> Outcome<Vec<u8>> {
        Ok(match value {
            Value::Integer(number) => number.to_string().into(),
            Value::Real(number) => format!("{number:?}").into(),
            Value::Boolean(truth) => truth.to_string().into(),
            Value::Character(byte) => vec![byte],
            Value::String(index) => self.strings[index].clone(),
            Value::Set(bits) => {
                let members: Vec<String> =
                    (0..64).filter(|bit| bits >> bit & 1 == 1).map(|bit| bit.to_string()).collect();
                format!("[{}]", members.join(",")).into()
            }
            found => return Err(Fault::wrong_operand("a value to write", found)),
        })
    }
}

const LONGEST_LINE: u64 = 1 << 16;

fn justify(text: &[u8], width: usize, console: &mut Console) -> Outcome {
    console.repeat(b' ', width.saturating_sub(text.len()))?;
    console.write(text)
}

/// As C's `%.*e` writes it, with no more digits than a double has.
fn exponent_form(number: f64, digits: usize) -> String {
    let text = format!("{number:.*e}", digits.min(16));
    let parts = text.split_once('e').and_then(|(mantissa, exponent)| Some((mantissa, exponent.parse::<i32>().ok()?)));
    parts.map_or_else(|| text.clone(), |(mantissa, exponent)| format!("{mantissa}e{exponent:+03}"))
}
