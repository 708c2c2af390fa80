//! `read` of numbers and strings.
//!
//! ISO Pascal takes the longest run of characters that can be a number, and leaves the rest. Free Pascal
//! takes everything up to the next white space, all of which must be a number.

use super::numerals;
use crate::vm::fault::{Fault, Outcome};
use crate::vm::files::{Problem, Reader, is_line_end};
use crate::vm::machine::PMachine;

impl PMachine<'_> {
    pub(super) fn read_integer(&mut self, file: i64) -> Outcome<i64> {
        self.with_text(|machine, word| {
            let mut reader = machine.reader(file)?;
            reader.skip_blanks()?;
            if reader.follows_iso { integer(&mut reader, word) } else { integer_word(&mut reader, word) }
        })
    }

    pub(super) fn read_real(&mut self, file: i64) -> Outcome<f64> {
        self.with_text(|machine, word| {
            let mut reader = machine.reader(file)?;
            reader.require_byte()?;
            reader.skip_blanks()?;
            if reader.follows_iso { real(&mut reader, word) } else { real_word(&mut reader, word) }
        })
    }

    pub(super) fn read_string(&mut self, file: i64, most: i64) -> Outcome<i64> {
        let room = self.store.size();
        self.with_text(|machine, line| {
            let mut reader = machine.reader(file)?;
            reader.take_plain(line, b' ', most.clamp(0, room) as usize);
            while (line.len() as i64) < most
                && let Some(byte) = reader.take_if(|byte| !is_line_end(byte))?
            {
                if line.len() as i64 == room {
                    return Err(Fault::HeapOverflow(room).into());
                }
                line.push(byte);
            }
            machine.new_string(line)
        })
    }
}

/// At the end of the file Free Pascal reads 0.
fn integer_word(reader: &mut Reader, word: &mut Vec<u8>) -> Outcome<i64> {
    reader.take_word(word)?;
    if word.is_empty() { Ok(0) } else { to_integer(reader, word) }
}

fn real_word(reader: &mut Reader, word: &mut Vec<u8>) -> Outcome<f64> {
    reader.take_word(word)?;
    if word.is_empty() { Ok(0.0) } else { to_real(reader, word) }
}

/// signed-integer = [sign] digits
pub(super) fn integer(reader: &mut Reader, word: &mut Vec<u8>) -> Outcome<i64> {
    reader.require_byte()?;
    if !signed_digits(reader, word)? {
        reader.take_word(word)?;
        return Err(reader.fail(Problem::NotAnInteger(reader.quote(word))));
    }
    match to_integer(reader, word)? {
        // One below -maxint.
        i64::MIN => Err(reader.fail(Problem::NumberTooLarge(reader.quote(word)))),
        value => Ok(value),
    }
}

/// signed-number = signed-integer ["." digits] ["e" signed-integer]
pub(super) fn real(reader: &mut Reader, word: &mut Vec<u8>) -> Outcome<f64> {
    reader.require_byte()?;
    let is_number = signed_digits(reader, word)?
        && (!one_of(reader, word, b".")? || digits(reader, word)?)
        && (!one_of(reader, word, b"eE")? || signed_digits(reader, word)?);
    if !is_number {
        reader.take_word(word)?;
        return Err(reader.fail(Problem::NotAReal(reader.quote(word))));
    }
    to_real(reader, word)
}

fn to_integer(reader: &Reader, word: &[u8]) -> Outcome<i64> {
    numerals::integer(word).map_err(|_| {
        let is_numeral = word.len() > 1 && word[1..].iter().all(u8::is_ascii_digit) && numerals::real(word).is_ok();
        let is_too_large = is_numeral && word.len() > 18;
        let text = reader.quote(word);
        reader.fail(if is_too_large { Problem::NumberTooLarge(text) } else { Problem::NotAnInteger(text) })
    })
}

fn to_real(reader: &Reader, word: &[u8]) -> Outcome<f64> {
    numerals::real(word).map_err(|index| {
        let is_too_large = index == word.len() && word.last().is_some_and(u8::is_ascii_digit);
        let text = reader.quote(word);
        reader.fail(if is_too_large { Problem::NumberTooLarge(text) } else { Problem::NotAReal(text) })
    })
}

fn one_of(reader: &mut Reader, word: &mut Vec<u8>, wanted: &[u8]) -> Outcome<bool> {
    let taken = reader.take_if(|byte| wanted.contains(&byte))?;
    word.extend(taken);
    Ok(taken.is_some())
}

fn signed_digits(reader: &mut Reader, word: &mut Vec<u8>) -> Outcome<bool> {
    one_of(reader, word, b"+-")?;
    digits(reader, word)
}

/// Whether there are any.
fn digits(reader: &mut Reader, word: &mut Vec<u8>) -> Outcome<bool> {
    const LONGEST_NUMBER: usize = 1 << 20;
    let start = word.len();
    while let Some(digit) = reader.take_if(|byte| byte.is_ascii_digit())? {
        if word.len() == LONGEST_NUMBER {
            return Err(reader.fail(Problem::NumberTooLarge(reader.quote(word))));
        }
        word.push(digit);
    }
    Ok(word.len() > start)
}
