//! Reading the operands of one instruction, and saying what is wrong with them.

use crate::pcode::words::{Fallible, Word, suggestion};
use crate::source::{Diagnostic, SourceFile, Span};

/// A word, and the line that it stands on.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub word: Word<'a>,
    pub line: usize,
}

impl<'a> Token<'a> {
    pub fn new(file: &'a SourceFile, range: std::ops::Range<usize>) -> Token<'a> {
        Token {
            line: file.line_of(range.start),
            word: Word { text: &file.text[range.clone()], span: file.span(range) },
        }
    }
}

/// A mnemonic and the tokens after it.
pub struct Operands<'t, 'a> {
    tokens: &'t [Token<'a>],
    taken: usize,
}

impl<'t, 'a> Operands<'t, 'a> {
    /// The mnemonic comes first, and must be there.
    pub fn new(tokens: &'t [Token<'a>]) -> Operands<'t, 'a> {
        Operands { tokens, taken: 1 }
    }

    pub fn mnemonic(&self) -> Word<'a> {
        self.tokens[0].word
    }

    /// The word taken last.
    pub fn last(&self) -> Word<'a> {
        self.tokens[self.taken - 1].word
    }

    pub fn rest(&self) -> &'t [Token<'a>] {
        &self.tokens[self.taken..]
    }

    /// Takes the next word if `convert` understands it.
    pub fn optional<T>(&mut self, convert: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        let value = convert(self.rest().first()?.word.text)?;
        self.taken += 1;
        Some(value)
    }

    /// Takes the next word, which `convert` must understand. `wanted` names it in the message.
    pub fn next<T>(&mut self, wanted: &str, convert: impl FnOnce(&'a str) -> Option<T>) -> Fallible<T> {
        self.optional(convert).ok_or_else(|| {
            let mnemonic = self.mnemonic().shown();
            Box::new(match self.rest().first().filter(|next| next.line == self.tokens[self.taken - 1].line) {
                Some(Token { word, .. }) => {
                    let message = format!("{mnemonic} needs {wanted}, not {}", word.shown());
                    Diagnostic::error("machine-wrong-operand", message).at(word.span, "")
                }
                None => {
                    let end = self.last().span.end;
                    let error = Diagnostic::error("machine-missing-operand", format!("{mnemonic} lacks an operand"));
                    error.at(Span::new(end, end), format!("expected {wanted}"))
                }
            })
        })
    }

    /// Insists that no word is left.
    pub fn end(&self) -> Fallible<()> {
        let (Some(first), Some(last)) = (self.rest().first(), self.rest().last()) else { return Ok(()) };
        let message = format!("{} has an operand too many: {}", self.mnemonic().shown(), first.word.shown());
        Err(Diagnostic::error("machine-extra-operand", message).at(first.word.span.to(last.word.span), "").into())
    }

    /// The error for a mnemonic that is none of `known`.
    pub fn unknown<'k>(&self, machine: &str, known: impl Iterator<Item = &'k str>) -> Box<Diagnostic> {
        let mnemonic = self.mnemonic();
        let message = format!("{machine} has no instruction {}", mnemonic.shown());
        let mut error = Diagnostic::error("machine-unknown-instruction", message).at(mnemonic.span, "");
        error.help = suggestion(mnemonic.text, known);
        Box::new(error)
    }

    /// The instruction as far as it was read, with single blanks.
    pub fn text(&self) -> String {
        self.tokens[..self.taken].iter().map(|token| token.word.text).collect::<Vec<_>>().join(" ")
    }

    pub fn span(&self) -> Span {
        self.mnemonic().span.to(self.last().span)
    }
}

/// A decimal integer with an optional sign. One beyond 64 bits becomes the nearest that is not.
pub fn integer(text: &str) -> Option<i64> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let nearest = if text.starts_with('-') { i64::MIN } else { i64::MAX };
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().unwrap_or(nearest))
}
