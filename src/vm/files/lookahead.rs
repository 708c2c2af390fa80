//! The text that has been fetched for a file but not yet read by the program.
//!
//! It is fetched only when the program needs to see it, so a prompt never waits on input. On the
//! way in, a byte-order mark is dropped, UTF-16 becomes UTF-8, and the console's UTF-8 becomes the
//! program's code page.

use std::io;

use encoding_rs::{Decoder, Encoding, UTF_8};

use crate::source::CodePage;

#[derive(Default)]
pub struct Lookahead {
    text: Vec<u8>,
    next: usize,
    /// Bytes that may be the start of a byte-order mark or of a character.
    undecided: Vec<u8>,
    is_begun: bool,
    is_exhausted: bool,
    utf16: Option<Decoder>,
    /// Whether the last character read was not a line end.
    pub is_mid_line: bool,
}

/// How fetched bytes become the program's characters.
#[derive(Clone, Copy)]
pub enum Conversion {
    /// What the program wrote to a temporary file comes back unchanged.
    None,
    /// A file is taken to be in the program's code page, unless a byte-order mark says otherwise.
    File(Option<CodePage>),
    Console(Option<CodePage>),
}

impl Lookahead {
    #[inline]
    pub fn waiting(&self) -> &[u8] {
        &self.text[self.next..]
    }

    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.next += count;
    }

    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    /// Fetches once. That may add nothing, as when only half a character has come.
    pub fn fetch(
        &mut self,
        conversion: Conversion,
        read: impl FnOnce(&mut [u8]) -> io::Result<usize>,
    ) -> io::Result<()> {
        let mut buffer = [0; 16 << 10];
        let count = match read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            result => result?,
        };
        self.is_exhausted = count == 0;
        self.text.drain(..std::mem::take(&mut self.next));
        self.undecided.extend_from_slice(&buffer[..count]);
        let page = match conversion {
            Conversion::None => None,
            _ if !self.is_begun && !self.begin() => return Ok(()),
            Conversion::File(_) if self.utf16.is_none() => None,
            Conversion::File(page) | Conversion::Console(page) => page,
        };
        if let Some(decoder) = &mut self.utf16 {
            let mut text = String::with_capacity(3 * self.undecided.len() + 8);
            let _ = decoder.decode_to_string(&self.undecided, &mut text, self.is_exhausted);
            self.undecided = text.into_bytes();
        }
        match page {
            None => self.text.append(&mut self.undecided),
            Some(page) => self.encode(page),
        }
        Ok(())
    }

    /// Acts on a byte-order mark. False if too little has come to tell.
    fn begin(&mut self) -> bool {
        if !self.is_exhausted && matches!(self.undecided[..], [0xEF] | [0xEF, 0xBB] | [0xFE] | [0xFF]) {
            return false;
        }
        if let Some((encoding, length)) = Encoding::for_bom(&self.undecided) {
            self.undecided.drain(..length);
            self.utf16 = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        }
        self.is_begun = true;
        true
    }

    /// Bytes that are not UTF-8 are taken to be in the code page already.
    fn encode(&mut self, page: CodePage) {
        let bytes = std::mem::take(&mut self.undecided);
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            self.text.extend(page.encode(chunk.valid()));
            let may_continue = chunks.peek().is_none() && !self.is_exhausted;
            let destination = if may_continue { &mut self.undecided } else { &mut self.text };
            destination.extend_from_slice(chunk.invalid());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Feeds the bytes one at a time, so that every character is split.
    fn converted(mut bytes: &[u8], conversion: Conversion) -> Vec<u8> {
        let mut lookahead = Lookahead::default();
        while !lookahead.is_exhausted() {
            lookahead.fetch(conversion, |buffer| io::Read::read(&mut bytes, &mut buffer[..1])).unwrap();
        }
        lookahead.waiting().to_vec()
    }

    #[test]
    fn marks_are_dropped_and_utf16_is_decoded() {
        let file = Conversion::File(None);
        assert_eq!(converted(b"\xEF\xBB\xBF21", file), b"21");
        assert_eq!(converted(b"\xFF\xFE2\0\xE9\0", file), "2é".as_bytes());
        assert_eq!(converted(b"\xFE\xFF\x002\0\xE9", file), "2é".as_bytes());
        assert_eq!(converted(b"\xEF\xBB\xBF", Conversion::None), b"\xEF\xBB\xBF");
    }

    #[test]
    fn the_console_is_converted_to_the_code_page_and_a_file_is_not() {
        let page = CodePage::named("windows-1251");
        assert_eq!(converted("да".as_bytes(), Conversion::Console(page)), b"\xE4\xE0");
        assert_eq!(converted(b"\xE4\xE0", Conversion::Console(page)), b"\xE4\xE0");
        assert_eq!(converted("да".as_bytes(), Conversion::File(page)), "да".as_bytes());
    }
}
