//! Numbers and strings: where they end, and what they stand for.

use super::{Cursor, Lexer};
use crate::source::{CodePage, Diagnostic, Span};
use crate::syntax::iso::Extension;
use crate::syntax::token::Kind;

impl Lexer<'_, '_> {
    pub(super) fn number(&mut self, cursor: &mut Cursor, is_whole: bool) {
        let mut kind = if is_whole { Kind::Integer } else { Kind::Real };
        // Free Pascal takes `1.` and `1.e5`, but `1..5` and `(.1.)` hold integers.
        if let Some(after_point) = cursor.rest().strip_prefix('.')
            && is_whole
            && !after_point.starts_with(['.', ')'])
        {
            cursor.take(1 + exponent_length(after_point));
            self.findings.extension(Extension::BareDecimalPoint, cursor.span());
            kind = Kind::Real;
        }
        if cursor.rest().starts_with(|next: char| next.is_ascii_alphabetic()) {
            self.findings.extension(Extension::NumberTouchingWord, cursor.span());
        }
        let fits = match kind {
            // As in Free Pascal, a whole number that is too large for an integer is a real.
            Kind::Integer if self.findings.is_iso() => integer_value(cursor.matched()).is_some(),
            Kind::Integer if cursor.matched().len() < 19 => true,
            _ => cursor.matched().parse().is_ok_and(f64::is_finite),
        };
        self.number_token(kind, fits, cursor.span());
    }

    pub(super) fn based_integer(&mut self, cursor: &mut Cursor) {
        if self.previous().ends_operand() && self.previous() != Kind::Name && !cursor.matched().starts_with('$') {
            return self.stray(cursor);
        }
        self.findings.extension(Extension::BasedInteger, cursor.span());
        self.number_token(Kind::Integer, integer_value(cursor.matched()).is_some(), cursor.span());
    }

    fn number_token(&mut self, kind: Kind, fits: bool, span: Span) {
        if fits {
            return self.push(kind, span);
        }
        let largest = if kind == Kind::Integer { i64::MAX.to_string() } else { format!("about {:.1e}", f64::MAX) };
        let error = Diagnostic::error("number-too-large", "this number is too large");
        self.replace(Kind::Missing, span, error.at(span, format!("the largest is {largest}")));
    }

    /// Reads a string such as `'it''s'#13#10`, of which the start has been matched.
    pub(super) fn text(&mut self, cursor: &mut Cursor) {
        let start = cursor.logos.span().start;
        let mut rest = &cursor.file.text[start..];
        while let Some((piece, after)) = split_piece(rest) {
            if let Piece::Code(_) = piece {
                self.findings.extension(Extension::CharacterCode, cursor.span());
            }
            rest = after;
        }
        cursor.take(cursor.rest().len().saturating_sub(rest.len()));
        if rest.starts_with('\'') {
            return self.unclosed_text(cursor);
        }
        if rest.len() > cursor.rest().len() {
            cursor.take_while(|digit| digit.is_ascii_hexdigit());
            let error = Diagnostic::error("bad-character-code", "no character has this code")
                .at(cursor.span(), "a code is a number such as `#13` or `#$0D`");
            return self.replace(Kind::Missing, cursor.span(), error);
        }
        if cursor.matched() == "''" {
            self.findings.extension(Extension::EmptyString, cursor.span());
        }
        self.push(Kind::Text, cursor.span());
    }

    fn unclosed_text(&mut self, cursor: &mut Cursor) {
        // The brackets and the semicolon at the end of the line most likely belong to the statement.
        cursor.take(cursor.rest_of_line().trim_end_matches([')', ';', ' ', '\t']).len());
        let mut span = cursor.span();
        let mut error = Diagnostic::error("unclosed-string", "this string is not closed on its line");
        if let Some(first) = self.text_cut_by_apostrophe(cursor) {
            let cut = self.tokens[first].span;
            span.start = cut.start;
            self.tokens.truncate(first);
            self.findings.diagnostics.retain(|earlier| !span.contains(earlier.span()));
            error = error
                .at(Span::new(cut.end - 1, cut.end), "this quote ends the string too early")
                .help("write an apostrophe inside a string twice, as in `'it''s'`");
        } else {
            error = error.at(span, "the closing `'` is missing").help("add `'` where the text should end");
        }
        self.replace(Kind::Missing, span, error);
    }

    /// The position of a string on this line that ends in the middle of a word, as in `'it's'`.
    fn text_cut_by_apostrophe(&self, cursor: &Cursor) -> Option<usize> {
        let file = cursor.file;
        let line = file.span(file.line_range(file.line_of(cursor.logos.span().start))?);
        let on_line = self.tokens.iter().enumerate().rev().take_while(|(_, token)| line.contains(token.span));
        let cut = on_line.filter(|(_, token)| {
            let (before, after) = file.text.split_at(file.range(token.span).end);
            let is_in_word = before.trim_end_matches('\'').ends_with(char::is_alphabetic);
            token.kind == Kind::Text && is_in_word && after.starts_with(char::is_alphabetic)
        });
        cut.last().map(|(position, _)| position)
    }
}

/// The length of an `e5` or `E-5` at the start of a text.
fn exponent_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return 0 };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let rest = digits.trim_start_matches(|digit: char| digit.is_ascii_digit());
    if rest.len() == digits.len() { 0 } else { text.len() - rest.len() }
}

/// The value of `255`, `$FF`, `&377` or `%11111111`. The last three give all 64 bits, the sign included.
pub fn integer_value(spelling: &str) -> Option<i64> {
    let radix = match spelling.as_bytes().first()? {
        b'$' => 16,
        b'&' => 8,
        b'%' => 2,
        _ => return spelling.parse().ok(),
    };
    u64::from_str_radix(&spelling[1..], radix).ok().map(u64::cast_signed)
}

/// The bytes of a string literal, in the program's code page or else in UTF-8.
pub fn text_value(mut spelling: &str, page: Option<CodePage>) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(spelling.len());
    let add = |bytes: &mut Vec<u8>, text: &str| match page {
        Some(page) => bytes.extend(page.encode(text)),
        None => bytes.extend(text.as_bytes()),
    };
    while let Some((piece, rest)) = split_piece(spelling) {
        match piece {
            Piece::Quoted(text) => {
                add(&mut bytes, text);
                // Two quoted pieces that touch make the doubled apostrophe.
                if rest.starts_with('\'') {
                    bytes.push(b'\'');
                }
            }
            Piece::Code(character) => match u8::try_from(character) {
                Ok(byte) => bytes.push(byte),
                Err(_) => add(&mut bytes, character.encode_utf8(&mut [0; 4])),
            },
        }
        spelling = rest;
    }
    bytes
}

enum Piece<'a> {
    Quoted(&'a str),
    Code(char),
}

/// Splits `'text'`, `#13` or `^M` from the start of a text.
fn split_piece(text: &str) -> Option<(Piece<'_>, &str)> {
    if let Some(inside) = text.strip_prefix('\'') {
        let (quoted, rest) = inside.split_at(inside.find(['\'', '\n'])?);
        return Some((Piece::Quoted(quoted), rest.strip_prefix('\'')?));
    }
    if let [b'^', letter @ (b'A'..=b'Z' | b'a'..=b'z'), ..] = text.as_bytes() {
        return Some((Piece::Code(char::from(letter & 0x1F)), &text[2..]));
    }
    let number = text.strip_prefix('#')?;
    let rest = match number.strip_prefix('$') {
        Some(digits) => digits.trim_start_matches(|digit: char| digit.is_ascii_hexdigit()),
        None => number.trim_start_matches(|digit: char| digit.is_ascii_digit()),
    };
    let code = integer_value(&number[..number.len() - rest.len()])?;
    Some((Piece::Code(char::from_u32(code.try_into().ok()?)?), rest))
}
