//! A machine's input and output.

use std::io::{self, BufRead, BufReader, Read, Write};

use super::{Fault, Outcome, Stop};
use crate::vm::Limits;

pub struct Console<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    output: Box<dyn Write + 'a>,
    is_quiet: bool,
}

impl<'a> Console<'a> {
    pub fn new(input: Box<dyn Read + 'a>, output: Box<dyn Write + 'a>, is_quiet: bool) -> Console<'a> {
        Console { input: BufReader::new(input), output, is_quiet }
    }

    /// Writes what the program asked to have written.
    pub fn write(&mut self, text: impl AsRef<[u8]>) -> Outcome {
        self.output.write_all(text.as_ref()).map_err(stop_writing)
    }

    pub fn repeat(&mut self, byte: u8, count: usize) -> Outcome {
        if count > Limits::WIDEST_FIELD as usize {
            let problem = format!("would fill a field with {count} characters");
            return Err(Fault::other("field-width", problem, "check the width, and the order of the arguments"));
        }
        io::copy(&mut io::repeat(byte).take(count as u64), &mut self.output).map(drop).map_err(stop_writing)
    }

    /// Writes as C's `%*.*f` does.
    pub fn write_fixed(&mut self, number: f64, width: usize, decimals: usize) -> Outcome {
        /// A double has no digit but 0 this far behind its point.
        const LAST_DECIMAL: usize = 1074;
        let text = match number.is_nan() {
            true if number.is_sign_negative() => "-nan".to_owned(),
            true => "nan".to_owned(),
            false => format!("{number:.*}", decimals.min(LAST_DECIMAL)),
        };
        let zeros = if number.is_finite() { decimals.saturating_sub(LAST_DECIMAL) } else { 0 };
        self.repeat(b' ', width.saturating_sub(text.len() + zeros))?;
        self.write(text)?;
        self.repeat(b'0', zeros)
    }

    /// Writes what the machine says of its own accord: a banner, a prompt or a dump.
    pub fn announce(&mut self, text: impl AsRef<[u8]>) -> Outcome {
        if self.is_quiet { Ok(()) } else { self.write(text) }
    }

    pub fn flush(&mut self) -> Outcome {
        self.output.flush().map_err(stop_writing)
    }

    /// The input, once any question has reached the screen.
    pub fn input(&mut self) -> Outcome<&mut impl BufRead> {
        if self.input.buffer().trim_ascii().is_empty() {
            self.flush()?;
        }
        Ok(&mut self.input)
    }

    /// The next byte of the input, which is nothing at its end.
    pub fn read_byte(&mut self) -> Outcome<Option<u8>> {
        Ok(take_if(self.input()?, |_| true))
    }

    /// The next byte that is not white space.
    pub fn read_visible_byte(&mut self) -> Outcome<Option<u8>> {
        skip_white_space(self.input()?);
        self.read_byte()
    }

    /// The rest of the line with its line end, but no more than `limit` bytes.
    pub fn read_line(&mut self, limit: u64) -> Outcome<Vec<u8>> {
        let mut line = Vec::new();
        // Input that cannot be read counts as ended, as it does on the real machines.
        let _ = self.input()?.take(limit).read_until(b'\n', &mut line);
        Ok(line)
    }
}

/// When nobody reads the output any more, the program simply ends.
fn stop_writing(error: io::Error) -> Stop {
    if error.kind() == io::ErrorKind::BrokenPipe { Stop::Halt } else { Fault::Output(error).into() }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Integer,
    Real,
}

/// Skips white space, and takes the bytes that may belong to a number. They need not make one.
pub fn scan_number(input: &mut impl BufRead, kind: Number) -> String {
    const LONGEST: usize = 4096;
    let is_sign = |byte| byte == b'+' || byte == b'-';
    let mut text = String::new();
    skip_white_space(input);
    let mut take = |most: usize, belongs: &dyn Fn(u8) -> bool| {
        let length = text.len();
        text.extend(std::iter::from_fn(|| take_if(input, belongs)).take(most).map(char::from));
        text.len() > length
    };
    take(1, &is_sign);
    let mut has_digits = take(LONGEST, &|byte| byte.is_ascii_digit());
    if kind == Number::Real {
        take(1, &|byte| byte == b'.');
        has_digits |= take(LONGEST, &|byte| byte.is_ascii_digit());
        if has_digits && take(1, &|byte| byte == b'e' || byte == b'E') {
            take(1, &is_sign);
            take(LONGEST, &|byte| byte.is_ascii_digit());
        }
    }
    text
}

fn skip_white_space(input: &mut impl BufRead) {
    while take_if(input, |byte| byte.is_ascii_whitespace() || byte == b'\x0b').is_some() {}
}

fn take_if(input: &mut impl BufRead, belongs: impl Fn(u8) -> bool) -> Option<u8> {
    let byte = input.fill_buf().ok()?.first().copied().filter(|&byte| belongs(byte))?;
    input.consume(1);
    Some(byte)
}
