//! `write` and its field widths.
//!
//! Both standards put spaces in front of a value that is shorter than its field. ISO Pascal also cuts a
//! string or a Boolean to fit, and asks for a width of at least 1.

use super::reals;
use crate::source::Standard;
use crate::vm::fault::{Fault, Outcome};
use crate::vm::host::Limits;
use crate::vm::machine::PMachine;

/// ISO Pascal fills any width with digits, so there must be an end to them.
const MOST_DECIMALS: i64 = 1 << 20;

impl PMachine<'_> {
    pub(super) fn write_integer(&mut self, file: i64, value: i64, width: i64) -> Outcome {
        let mut digits = [b'-'; 20];
        let (mut first, mut rest) = (digits.len(), value.unsigned_abs());
        while rest > 0 || first == digits.len() {
            first -= 1;
            digits[first] = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
        self.write_field(file, &digits[first - usize::from(value < 0)..], width)
    }

    pub(super) fn write_real(&mut self, file: i64, x: f64, width: i64, decimals: Option<i64>) -> Outcome {
        let standard = self.program.standard;
        if let (Standard::Iso, Some(decimals @ ..1)) = (standard, decimals) {
            return Err(Fault::NoDecimals(decimals).into());
        }
        // Free Pascal builds the whole field in a short string.
        let width = if standard == Standard::Iso { width } else { width.min(255) };
        self.with_text(|machine, text| {
            match decimals {
                Some(decimals) => reals::fixed_form(text, x, width, decimals.min(MOST_DECIMALS), standard),
                None => reals::exponent_form(text, x, width.min(MOST_DECIMALS), standard),
            }
            machine.write_field(file, text, width)
        })
    }

    pub(super) fn write_boolean(&mut self, file: i64, value: bool, width: i64) -> Outcome {
        let words: [&[u8]; 2] =
            if self.program.standard == Standard::Iso { [b"false", b"true"] } else { [b"FALSE", b"TRUE"] };
        self.write_cut(file, words[usize::from(value)], width)
    }

    pub(super) fn write_characters(&mut self, file: i64, address: i64, length: i64, width: i64) -> Outcome {
        self.with_text(|machine, text| {
            text.extend(machine.store.slice(address, length)?.iter().map(|&cell| cell as u8));
            machine.write_cut(file, text, width)
        })
    }

    fn write_cut(&mut self, file: i64, text: &[u8], width: i64) -> Outcome {
        let shown = if self.program.standard == Standard::Iso { text.len().min(width as usize) } else { text.len() };
        self.write_field(file, &text[..shown], width)
    }

    pub(super) fn write_field(&mut self, file: i64, text: &[u8], width: i64) -> Outcome {
        const SPACES: [u8; 256] = [b' '; 256];
        if width < 1 && self.program.standard == Standard::Iso {
            return Err(Fault::NoWidth(width).into());
        }
        let mut padding = width.saturating_sub(text.len() as i64);
        if padding > Limits::WIDEST_FIELD {
            return Err(Fault::NoWidth(width).into());
        }
        while padding > 0 {
            self.write_text(file, &SPACES[..SPACES.len().min(padding as usize)])?;
            padding -= SPACES.len() as i64;
        }
        self.write_text(file, text)
    }

    pub(super) fn page(&mut self, file: i64) -> Outcome {
        let text: &[u8] = if self.is_mid_line(file)? { b"\n\x0C" } else { b"\x0C" };
        self.write_text(file, text)
    }
}
