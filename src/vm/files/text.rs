//! Text files, character by character.
//!
//! A line ends in LF, CR LF or CR. To ISO Pascal a line end is one character that reads as a space, and
//! the last line always has one. Free Pascal hands over the bytes as they are.

use std::io::Write;

use super::lookahead::{Conversion, Lookahead};
use super::{File, Files, Mode, Name, Problem, console_failure};
use crate::source::CodePage;
use crate::vm::fault::{Outcome, Stop};
use crate::vm::host::Host;
use crate::vm::machine::PMachine;
use crate::vm::shadow::Tag;

/// DOS editors end a file with it, and Free Pascal reads it at the end of every file.
pub const CONTROL_Z: u8 = 26;

/// A text file that is open for reading.
pub struct Reader<'m, 'a> {
    file: &'m mut File,
    /// If the file is the console, what is waiting there.
    console: Option<&'m mut Lookahead>,
    host: &'m mut Host<'a>,
    page: Option<CodePage>,
    pub follows_iso: bool,
}

impl Reader<'_, '_> {
    #[inline]
    fn lookahead(&mut self) -> &mut Lookahead {
        self.console.as_deref_mut().unwrap_or(&mut self.file.lookahead)
    }

    /// The byte so many places ahead, for which the program may have to wait.
    #[inline]
    pub fn peek_at(&mut self, distance: usize) -> Outcome<Option<u8>> {
        loop {
            match self.lookahead().waiting().get(distance).copied() {
                None if !self.lookahead().is_exhausted() => self.fetch()?,
                byte => return Ok(byte),
            }
        }
    }

    #[cold]
    fn fetch(&mut self) -> Outcome {
        let Reader { file, host, page, .. } = self;
        let fetched = match (&mut self.console, &file.storage) {
            (Some(console), _) => {
                host.flush().map_err(console_failure)?;
                console.fetch(Conversion::Console(*page), |buffer| host.input.read(buffer))
            }
            (None, Some(storage)) => {
                let conversion = if file.name == Name::Temporary { Conversion::None } else { Conversion::File(*page) };
                file.lookahead.fetch(conversion, |buffer| {
                    storage.lock().read_at(file.position, buffer).inspect(|&count| file.position += count as u64)
                })
            }
            (None, None) => return Err(file.fail(Problem::NotForReading)),
        };
        fetched.map_err(|error| self.fail(error.into()))
    }

    /// The next byte, or nothing at the end of the file.
    #[inline(always)]
    pub fn peek(&mut self) -> Outcome<Option<u8>> {
        match self.lookahead().waiting().first() {
            Some(&byte) if byte != CONTROL_Z => Ok(Some(byte)),
            _ => self.peek_near_end(),
        }
    }

    #[cold]
    fn peek_near_end(&mut self) -> Outcome<Option<u8>> {
        let byte = match self.peek_at(0)? {
            Some(CONTROL_Z) if self.file.name != Name::Temporary && self.peek_at(1)?.is_none() => None,
            byte => byte,
        };
        Ok(byte.or_else(|| (self.follows_iso && self.lookahead().is_mid_line).then_some(b'\n')))
    }

    /// Moves past the byte that [`Reader::peek`] gave.
    #[inline]
    pub fn advance(&mut self, byte: u8) {
        let lookahead = self.lookahead();
        // The line end that ISO Pascal adds is not among the bytes.
        lookahead.skip(usize::from(lookahead.waiting().first() == Some(&byte)));
        lookahead.is_mid_line = !is_line_end(byte);
        self.file.is_buffer_filled = false;
    }

    /// Takes the next byte if it is of the kind wanted.
    #[inline]
    pub fn take_if(&mut self, is_wanted: impl FnOnce(u8) -> bool) -> Outcome<Option<u8>> {
        Ok(self.peek()?.filter(|&byte| is_wanted(byte)).inspect(|&byte| self.advance(byte)))
    }

    /// Takes at once the printable ASCII characters from `lowest` up that are waiting, until `text` has `most`.
    #[inline]
    pub fn take_plain(&mut self, text: &mut Vec<u8>, lowest: u8, most: usize) {
        let lookahead = self.lookahead();
        let waiting = lookahead.waiting().iter().take(most.saturating_sub(text.len()));
        let count = waiting.take_while(|byte| (lowest..=b'~').contains(byte)).count();
        if count > 0 {
            text.extend_from_slice(&lookahead.waiting()[..count]);
            lookahead.skip(count);
            lookahead.is_mid_line = true;
            self.file.is_buffer_filled = false;
        }
    }

    /// The next byte, which must be there.
    #[inline]
    pub fn require_byte(&mut self) -> Outcome<u8> {
        self.peek()?.ok_or_else(|| self.fail(Problem::PastEnd))
    }

    /// ISO Pascal's `get`: moves past one character or one line end, and gives it.
    #[inline]
    pub fn get(&mut self) -> Outcome<u8> {
        let byte = self.require_byte()?;
        self.advance(byte);
        if byte == b'\r' {
            self.take_if(|byte| byte == b'\n')?;
        }
        Ok(byte)
    }

    pub fn is_at_line_end(&mut self) -> Outcome<bool> {
        if self.follows_iso { self.require_byte().map(is_line_end) } else { Ok(self.peek()?.is_none_or(is_line_end)) }
    }

    /// `readln`
    pub fn skip_line(&mut self) -> Outcome {
        while (self.follows_iso || self.peek()?.is_some()) && !is_line_end(self.get()?) {}
        Ok(())
    }

    /// The length of the white space that comes next, if any: one character of it. Text that was
    /// pasted from a web page may have no-break spaces.
    #[inline(always)]
    pub fn blank(&mut self) -> Outcome<usize> {
        Ok(match (self.peek()?, self.page) {
            (Some(..=b' '), _) => 1,
            (Some(byte @ 0x80..), Some(page)) => usize::from(page.char_of(byte) == '\u{A0}'),
            (Some(0xC2), None) if self.peek_at(1)? == Some(0xA0) => 2,
            _ => 0,
        })
    }

    #[inline]
    pub fn skip_blanks(&mut self) -> Outcome {
        while let length @ 1.. = self.blank()? {
            for _ in 0..length {
                self.take_if(|_| true)?;
            }
        }
        Ok(())
    }

    /// Adds the characters up to the next white space, and no more than 255 in all.
    #[inline]
    pub fn take_word(&mut self, word: &mut Vec<u8>) -> Outcome {
        self.take_plain(word, b'!', 255);
        while word.len() < 255
            && self.blank()? == 0
            && let Some(byte) = self.take_if(|_| true)?
        {
            word.push(byte);
        }
        Ok(())
    }

    /// Characters of the file as a message shows them.
    pub fn quote(&self, bytes: &[u8]) -> String {
        decode(self.page, bytes)
    }

    pub fn fail(&self, problem: Problem) -> Stop {
        self.file.fail(problem)
    }
}

#[inline]
pub fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// A program's characters as text.
pub fn decode(page: Option<CodePage>, bytes: &[u8]) -> String {
    page.map_or_else(|| String::from_utf8_lossy(bytes).into_owned(), |page| page.decode(bytes))
}

fn as_character(byte: u8) -> i64 {
    if is_line_end(byte) { b' ' } else { byte }.into()
}

impl<'a> PMachine<'a> {
    #[inline(always)]
    fn text_file(&mut self, variable: i64, mode: Mode) -> Outcome<usize> {
        let index = self.file_at(variable)?;
        let file = &self.files.table[index];
        file.require(mode)?;
        if file.elements.is_some() { Err(file.fail(Problem::WrongKind)) } else { Ok(index) }
    }

    #[inline]
    pub(in crate::vm) fn reader(&mut self, variable: i64) -> Outcome<Reader<'_, 'a>> {
        let index = self.text_file(variable, Mode::Reading)?;
        let Files { table, console, .. } = &mut self.files;
        let file = &mut table[index];
        let console = matches!(file.name, Name::Console).then_some(console);
        let follows_iso = file.follows_iso(self.program.standard);
        Ok(Reader { file, console, host: &mut self.host, page: self.program.code_page, follows_iso })
    }

    /// The next byte of the console, wherever `input` may have been redirected.
    pub(in crate::vm) fn read_console_byte(&mut self) -> Outcome<u8> {
        let file = &mut File { name: Name::Console, ..File::default() };
        let (console, page) = (Some(&mut self.files.console), self.program.code_page);
        let mut reader = Reader { file, console, host: &mut self.host, page, follows_iso: false };
        Ok(reader.take_if(|_| true)?.unwrap_or(CONTROL_Z))
    }

    /// Puts the next character in the buffer variable of a file that is being read.
    pub(in crate::vm) fn fill_character(&mut self, variable: i64) -> Outcome {
        let index = self.file_at(variable)?;
        let file = &self.files.table[index];
        if file.mode == Mode::Reading && !file.is_buffer_filled {
            match self.reader(variable)?.peek()? {
                Some(byte) => self.store.put(variable + 1, as_character(byte), Tag::Character)?,
                None => return self.store.put(variable + 1, CONTROL_Z.into(), Tag::Undefined),
            }
            self.files.table[index].is_buffer_filled = true;
        }
        Ok(())
    }

    pub(in crate::vm) fn read_character(&mut self, variable: i64) -> Outcome<i64> {
        let buffer = self.store.get(variable.wrapping_add(1))?;
        let mut reader = self.reader(variable)?;
        if !reader.follows_iso {
            return Ok(reader.take_if(|_| true)?.unwrap_or(CONTROL_Z).into());
        }
        // The program may have changed the buffer variable.
        let is_filled = reader.file.is_buffer_filled;
        reader.get().map(|byte| if is_filled { buffer } else { as_character(byte) })
    }

    pub(in crate::vm) fn is_past_text(&mut self, variable: i64) -> Outcome<bool> {
        let index = self.file_at(variable)?;
        let file = &self.files.table[index];
        let is_being_written = file.mode == Mode::Writing && file.follows_iso(self.program.standard);
        Ok(is_being_written || self.reader(variable)?.peek()?.is_none())
    }

    pub(in crate::vm) fn is_mid_line(&mut self, variable: i64) -> Outcome<bool> {
        self.text_file(variable, Mode::Writing).map(|index| self.files.table[index].is_mid_line)
    }

    #[inline]
    pub(in crate::vm) fn write_text(&mut self, variable: i64, bytes: &[u8]) -> Outcome {
        let index = self.text_file(variable, Mode::Writing)?;
        let file = &mut self.files.table[index];
        file.is_mid_line = bytes.last().map_or(file.is_mid_line, |&last| last != b'\n');
        match file.name {
            Name::Temporary | Name::Path(_) => self.write_storage(index, bytes)?,
            Name::Scratch if (self.files.scratch.len() + bytes.len()) as u64 > self.host.limits.max_memory / 8 => {
                return Err(file.fail(Problem::TooLarge));
            }
            Name::Scratch => self.files.scratch.extend_from_slice(bytes),
            Name::Console => {
                self.show_colours()?;
                write_converted(&mut self.host.output, self.program.code_page, bytes).map_err(console_failure)?;
            }
            Name::Errors => {
                self.host.output.flush().map_err(console_failure)?;
                write_converted(&mut self.host.errors, self.program.code_page, bytes).map_err(console_failure)?;
            }
        }
        self.forget_buffer(variable, 1)
    }
}

#[inline]
fn write_converted(console: &mut impl Write, page: Option<CodePage>, bytes: &[u8]) -> std::io::Result<()> {
    match page {
        Some(page) if !bytes.is_ascii() => console.write_all(page.decode(bytes).as_bytes()),
        _ => console.write_all(bytes),
    }
}
