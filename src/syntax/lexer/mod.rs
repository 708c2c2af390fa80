//! From a file's text to its list of tokens.
//!
//! The lexer never fails. It reports what it cannot read, and passes on the token that was most likely meant.

mod comments;
mod directives;
pub mod literals;
mod strays;
mod words;

use logos::Logos;

use super::findings::Findings;
use super::iso::Extension;
use super::reader::Reader;
use super::switches::Settings;
use super::token::{Kind, Token};
use crate::source::{Diagnostic, SourceFile, Span};

/// The tokens of a file and of the files that it includes, ending in [`Kind::EndOfText`].
pub fn scan(reader: &mut Reader, file: &SourceFile) -> (Vec<Token>, Findings) {
    let mut lexer = Lexer {
        findings: Findings::new(reader.standard),
        reader,
        tokens: Vec::with_capacity(file.text.len() / 4),
        settings: Settings::default(),
        conditions: directives::Conditions::default(),
        include_depth: 0,
        findings_at_end: None,
    };
    lexer.scan_file(file);
    lexer.close_conditions();
    let end = lexer.tokens.last().map_or(file.start, |last| last.span.end);
    lexer.tokens.push(Token::new(Kind::EndOfText, Span::new(end, end)));
    let mut findings = lexer.findings_at_end.unwrap_or(lexer.findings);
    let tokens = words::classify(lexer.tokens, &lexer.reader.sources, &mut findings);
    (tokens, findings)
}

struct Lexer<'r, 'a> {
    reader: &'r mut Reader<'a>,
    tokens: Vec<Token>,
    findings: Findings,
    settings: Settings,
    conditions: directives::Conditions,
    include_depth: usize,
    /// What was found up to `end.`. The notes after it may be anything, but the parser needs them if that `.` is a slip.
    findings_at_end: Option<Findings>,
}

/// The place in a file, just after the text that logos has matched.
struct Cursor<'f> {
    file: &'f SourceFile,
    logos: logos::Lexer<'f, Kind>,
}

impl<'f> Cursor<'f> {
    fn span(&self) -> Span {
        self.file.span(self.logos.span())
    }

    fn matched(&self) -> &'f str {
        self.logos.slice()
    }

    fn rest(&self) -> &'f str {
        self.logos.remainder()
    }

    fn rest_of_line(&self) -> &'f str {
        self.rest().lines().next().unwrap_or("")
    }

    /// Adds so many bytes to the matched text.
    fn take(&mut self, bytes: usize) {
        self.logos.bump(bytes);
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) {
        self.take(self.rest().len() - self.rest().trim_start_matches(belongs).len());
    }
}

impl Lexer<'_, '_> {
    fn scan_file(&mut self, file: &SourceFile) {
        self.reader.switches.set(file.start, self.settings);
        let mut cursor = Cursor { file, logos: Kind::lexer(&file.text) };
        while let Some(found) = cursor.logos.next() {
            match found {
                Ok(Kind::Comment) => self.comment(&mut cursor),
                Ok(Kind::LineComment) => {
                    self.findings.extension(Extension::LineComment, cursor.span());
                    cursor.take(cursor.rest_of_line().len());
                }
                _ if !self.conditions.is_active() => comments::pass_over(&mut cursor),
                Ok(Kind::Integer | Kind::Real) => self.number(&mut cursor, found == Ok(Kind::Integer)),
                Ok(Kind::BasedInteger) => self.based_integer(&mut cursor),
                Ok(Kind::Text) => self.text(&mut cursor),
                Ok(Kind::Foreign) | Err(()) => self.stray(&mut cursor),
                Ok(kind) => self.word_or_symbol(kind, &cursor),
            }
            if self.findings.is_full() {
                return self.push(Kind::Stop, cursor.span());
            }
        }
    }

    fn word_or_symbol(&mut self, kind: Kind, cursor: &Cursor) {
        use Kind::*;
        let kind = match kind {
            // The standard allows `@` in place of `^`.
            At if self.findings.is_iso() || self.previous().ends_operand() => Caret,
            DotDot if self.previous() == End && !self.findings.is_iso() => Dot,
            Shift if cursor.matched() == "<<" => Shl,
            Shift => Shr,
            _ => kind,
        };
        match kind {
            Name if self.findings.is_iso() && cursor.matched().contains('_') => {
                self.findings.extension(Extension::Underscore, cursor.span());
            }
            Dot if self.previous() == End && self.findings_at_end.is_none() => {
                let for_the_notes = Findings::new(self.findings.standard);
                self.findings_at_end = Some(std::mem::replace(&mut self.findings, for_the_notes));
            }
            Shl | Shr | StarStar | PlusBecomes | MinusBecomes | StarBecomes | SlashBecomes => {
                self.findings.extension(Extension::Operator, cursor.span());
            }
            _ => {}
        }
        self.push(kind, cursor.span());
    }

    fn previous(&self) -> Kind {
        self.tokens.last().map_or(Kind::EndOfText, |token| token.kind)
    }

    fn push(&mut self, kind: Kind, span: Span) {
        self.tokens.push(Token::new(kind, span));
    }

    /// Reports an error and passes on a stand-in for the text at fault.
    fn replace(&mut self, kind: Kind, span: Span, error: Diagnostic) {
        self.findings.report(error);
        self.push(kind, span);
    }
}
