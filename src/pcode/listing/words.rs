//! The words of one line of a listing, and how a text is quoted.

use crate::source::{Diagnostic, Span, alternatives, nearest};

/// Messages are boxed because almost every line has none.
pub type Fallible<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// What is left of a line. It ends at a `;` that is not in quotes.
#[derive(Clone, Debug)]
pub struct Words<'a> {
    rest: &'a str,
    /// Where `rest` starts.
    offset: u32,
    /// The last word taken.
    pub last: Span,
}

impl<'a> Words<'a> {
    pub fn new(line: &'a str, offset: u32) -> Words<'a> {
        Words { rest: line, offset, last: Span::new(offset, offset) }
    }

    pub fn peek(&self) -> Option<Word<'a>> {
        self.clone().next()
    }

    /// Takes the next word if it is `text`.
    pub fn accept(&mut self, text: &str) -> bool {
        self.peek().is_some_and(|word| word.text == text) && self.next().is_some()
    }

    /// The words of a comment that touches the last word, as in `ldc i 1; add i`.
    pub fn touching_comment(&self) -> Option<Words<'a>> {
        self.rest.strip_prefix(';').map(|comment| Words::new(comment, self.offset + 1))
    }

    /// The next word, as `convert` understands it. `wanted` names it for the message if it does not.
    pub fn expect<T>(&mut self, wanted: &str, convert: impl FnOnce(&str) -> Option<T>) -> Fallible<T> {
        let Some(word) = self.next() else {
            let end = Span::new(self.last.end, self.last.end);
            let error = Diagnostic::error("listing-missing-operand", "an operand is missing");
            return Err(error.at(end, format!("expected {wanted}")).into());
        };
        convert(word.text).ok_or_else(|| {
            let error = Diagnostic::error("listing-wrong-operand", format!("{} is not {wanted}", word.shown()));
            error.at(word.span, format!("expected {wanted}")).into()
        })
    }

    pub fn number(&mut self) -> Fallible<i64> {
        self.expect("a whole number of at most 64 bits", |word| word.parse().ok())
    }

    pub fn text(&mut self) -> Fallible<Vec<u8>> {
        self.expect("a text in quotes", unquoted)
    }

    /// Insists that nothing but a comment is left.
    pub fn end(&mut self) -> Fallible<()> {
        let Some(first) = self.next() else { return Ok(()) };
        let span = first.span.to(self.by_ref().last().unwrap_or(first).span);
        let error = Diagnostic::error("listing-extra-operand", format!("the line should end before {}", first.shown()));
        Err(error.at(span, "remove this, or put `;` before it if it is a comment").into())
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        let rest = self.rest.trim_start();
        let length = match rest.as_bytes() {
            [] | [b';', ..] => return None,
            [b'\'', b'\'', b'\'', ..] => 3,
            [b'\'', b'\\', b'\'', after @ ..] if after.first() != Some(&b'\'') => 3,
            [b'"' | b'\'', ..] => quoted_length(rest),
            [b'[', ..] => rest.find(']').map_or(rest.len(), |close| close + 1),
            // A colon ends the word that it belongs to, so `l1:ujp` is two words.
            _ => rest
                .find(|c: char| c.is_whitespace() || c == ';' || c == ':')
                .map_or(rest.len(), |end| end + usize::from(rest[end..].starts_with(':'))),
        };
        let start = self.offset + (self.rest.len() - rest.len()) as u32;
        self.offset = start + length as u32;
        self.rest = &rest[length..];
        self.last = Span::new(start, self.offset);
        Some(Word { text: &rest[..length], span: self.last })
    }
}

impl Word<'_> {
    /// The word for a message: in backquotes, and cut if it is long.
    pub fn shown(&self) -> String {
        let cut = self.text.floor_char_boundary(30);
        let text = self.text[..cut].replace(char::is_control, "?");
        format!("`{text}{}`", if cut < self.text.len() { "…" } else { "" })
    }
}

/// The length up to and including the closing quote, or of everything if there is none.
fn quoted_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut index = 1;
    while index < bytes.len() && bytes[index] != bytes[0] {
        index += if bytes[index] == b'\\' { 2 } else { 1 };
    }
    text.len().min(index + 1)
}

/// Bytes in double quotes. Whatever is not printable UTF-8 becomes `\xNN`.
pub fn quoted(bytes: &[u8]) -> String {
    fn escape(out: &mut String, bytes: &[u8]) {
        out.extend(bytes.iter().map(|byte| format!("\\x{byte:02x}")));
    }
    let mut out = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' | '\\' => out.extend(['\\', character]),
                '\n' => out += "\\n",
                '\t' => out += "\\t",
                _ if character.is_control() => escape(&mut out, character.to_string().as_bytes()),
                _ => out.push(character),
            }
        }
        escape(&mut out, chunk.invalid());
    }
    out + "\""
}

/// The bytes of a word in single or double quotes.
pub fn unquoted(word: &str) -> Option<Vec<u8>> {
    let mut rest = match word.as_bytes() {
        [b'\'', only, b'\''] => return Some(vec![*only]),
        [open @ (b'"' | b'\''), inner @ .., close] if open == close => inner,
        _ => return None,
    };
    let mut bytes = Vec::with_capacity(rest.len());
    loop {
        let (byte, length) = match rest {
            [] => return Some(bytes),
            [b'\\', b'x', high, low, ..] => {
                let digit = |byte: &u8| char::from(*byte).to_digit(16);
                ((digit(high)? * 16 + digit(low)?) as u8, 4)
            }
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'0', ..] => (0, 2),
            [b'\\', same @ (b'\\' | b'"' | b'\''), ..] => (*same, 2),
            [b'\\', ..] => return None,
            [byte, ..] => (*byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

/// Reads `7` or `3..9`.
pub fn range<T: std::str::FromStr>(text: &str) -> Option<(T, T)> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    Some((low.trim().parse().ok()?, high.trim().parse().ok()?))
}

/// Reads `[1,3..7]`.
pub fn ranges<T: std::str::FromStr>(word: &str) -> Option<Vec<(T, T)>> {
    let inner = word.strip_prefix('[')?.strip_suffix(']')?.trim();
    inner.split_terminator(',').map(range).collect()
}

/// "did you mean …?", with the candidates that `word` is most likely a slip for.
pub fn suggestion<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut names = nearest(word, (word.len() / 3).max(1), candidates);
    names.sort_unstable();
    names.dedup();
    (!names.is_empty()).then(|| format!("did you mean {}?", alternatives(names.iter().take(8))))
}
