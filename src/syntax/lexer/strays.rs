//! Characters that are not Pascal: habits from other languages, and what word processors make of plain text.

use super::{Cursor, Lexer};
use crate::source::{Diagnostic, Span};
use crate::syntax::token::{Kind, Token};

const QUOTES: [char; 11] = ['"', '`', '´', '‘', '’', '“', '”', '„', '«', '»', '′'];

/// The Pascal for a foreign symbol.
fn translation(symbol: &str) -> Option<(Kind, &'static str)> {
    Some(match symbol {
        "==" | "===" | "＝" => (Kind::Equal, "="),
        "!=" | "≠" => (Kind::NotEqual, "<>"),
        "=<" | "≤" => (Kind::LessOrEqual, "<="),
        "=>" | "≥" => (Kind::GreaterOrEqual, ">="),
        "&&" | "&" | "∧" => (Kind::And, "and"),
        "||" | "|" | "∨" => (Kind::Or, "or"),
        "!" | "~" | "¬" => (Kind::Not, "not"),
        "%" => (Kind::Mod, "mod"),
        "–" | "—" | "−" | "‐" | "‑" => (Kind::Minus, "-"),
        "×" | "·" | "∗" => (Kind::Star, "*"),
        "÷" | "\\" => (Kind::Slash, "/"),
        "…" => (Kind::DotDot, ".."),
        "←" | "≔" => (Kind::Becomes, ":="),
        "↑" => (Kind::Caret, "^"),
        "；" | "\u{37e}" => (Kind::Semicolon, ";"),
        "，" => (Kind::Comma, ","),
        "：" => (Kind::Colon, ":"),
        "（" => (Kind::OpenParenthesis, "("),
        "）" => (Kind::CloseParenthesis, ")"),
        _ => return None,
    })
}

impl Lexer<'_, '_> {
    pub(super) fn stray(&mut self, cursor: &mut Cursor) {
        let first = cursor.matched().chars().next().unwrap_or_default();
        // In `7 %10` the digits were taken for a binary number.
        let is_operator_and_number = cursor.matched().ends_with(|last: char| last.is_ascii_digit());
        let symbol = if is_operator_and_number { &cursor.matched()[..1] } else { cursor.matched() };
        if let Some((kind, pascal)) = translation(symbol) {
            let span = Span::new(cursor.span().start, cursor.span().start + symbol.len() as u32);
            let error = Diagnostic::error("foreign-symbol", format!("Pascal has no `{symbol}`"))
                .at(span, format!("write `{pascal}` instead"));
            self.replace(kind, span, error);
            if is_operator_and_number {
                cursor.take_while(|digit| digit.is_ascii_digit());
                self.push(Kind::Missing, Span::new(span.end, cursor.span().end));
            }
        } else if QUOTES.contains(&first) {
            self.foreign_string(cursor);
        } else if first.is_alphabetic() {
            self.foreign_name(cursor, first);
        } else if symbol == "/*" || (symbol == "#" && self.previous().precedes_statement()) {
            self.foreign_comment(cursor);
        } else if first != '\0' {
            let shown = if first.is_control() { format!("U+{:04X}", u32::from(first)) } else { format!("`{first}`") };
            cursor.take_while(|next| next == first);
            let label =
                if first == '}' { "no comment is open here" } else { "it may stand only in strings and comments" };
            let error = Diagnostic::error("stray-character", format!("the character {shown} has no meaning here"));
            self.findings.report(error.at(cursor.span(), label));
        }
    }

    fn foreign_string(&mut self, cursor: &mut Cursor) {
        let line = cursor.rest_of_line();
        let is_double = cursor.matched() == "\"";
        let closing = line.match_indices(|quote| if is_double { quote == '"' } else { QUOTES.contains(&quote) }).next();
        let closing = closing.or_else(|| line.match_indices('\'').next());
        cursor.take(closing.map_or(0, |(at, quote)| at + quote.len()));
        let mut error = Diagnostic::error("wrong-quotes", "a string must stand in plain single quotes")
            .at(cursor.span(), "write `'` at both ends");
        if !cursor.matched().starts_with(['"', '`']) {
            error = error.note("word processors and web pages turn plain quotes into curly ones");
        }
        self.replace(Kind::Missing, cursor.span(), error);
    }

    /// Takes a word with a letter such as `ñ` for a name, and complains of its first use alone.
    fn foreign_name(&mut self, cursor: &mut Cursor, letter: char) {
        let letter_span = cursor.span();
        cursor.take_while(|next| next.is_alphanumeric() || next == '_');
        let is_start = |token: &mut Token| {
            token.span.end == letter_span.start && (token.kind == Kind::Name || token.kind.is_reserved_word())
        };
        let span = self.tokens.pop_if(is_start).map_or(cursor.span(), |start| start.span.to(cursor.span()));
        let name = &cursor.file.text[cursor.file.range(span)];
        let error = Diagnostic::error("foreign-letter", format!("`{name}` cannot be a name"))
            .at(letter_span, format!("`{letter}` (U+{:04X}) is not one of the letters a to z", u32::from(letter)))
            .note("a name consists of English letters, digits and `_`");
        if self.findings.diagnostics.iter().all(|earlier| earlier.message != error.message) {
            self.findings.report(error);
        }
        self.push(Kind::Name, span);
    }

    fn foreign_comment(&mut self, cursor: &mut Cursor) {
        let error = Diagnostic::error("foreign-comment", format!("`{}` does not start a comment", cursor.matched()))
            .at(cursor.span(), "write the comment between `{` and `}`");
        self.findings.report(error);
        let end = if cursor.matched() == "/*" { cursor.rest().find("*/") } else { None };
        cursor.take(end.map_or(cursor.rest_of_line().len(), |end| end + 2));
    }
}
