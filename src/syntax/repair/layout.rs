//! How tokens lie on their lines, which tells what the author meant where the grammar cannot.

use crate::source::{Sources, Span};
use crate::syntax::token::{Kind, Token};

#[derive(Clone, Copy)]
pub struct Layout<'a> {
    pub tokens: &'a [Token],
    pub sources: &'a Sources,
}

impl Layout<'_> {
    pub fn kind(&self, position: usize) -> Kind {
        self.tokens.get(position).map_or(Kind::EndOfText, |token| token.kind)
    }

    /// The kind of the token so many places earlier.
    pub fn before(&self, position: usize, places: usize) -> Kind {
        position.checked_sub(places).map_or(Kind::EndOfText, |earlier| self.kind(earlier))
    }

    pub fn span(&self, position: usize) -> Span {
        self.tokens[position.min(self.tokens.len() - 1)].span
    }

    pub fn text(&self, position: usize) -> &str {
        self.sources.text(self.span(position))
    }

    pub fn is_word(&self, position: usize, words: &[&str]) -> bool {
        words.iter().any(|word| self.text(position).eq_ignore_ascii_case(word))
    }

    /// Whether the last part to open before a position was a body, and not declarations.
    pub fn is_among_statements(&self, position: usize) -> bool {
        let opens_part = |kind: &Kind| {
            matches!(kind, Kind::Const | Kind::Type | Kind::Var | Kind::Procedure | Kind::Function | Kind::Begin)
        };
        self.tokens[..position].iter().rev().map(|token| token.kind).find(opens_part) == Some(Kind::Begin)
    }

    /// The empty span just after the token that precedes a position.
    pub fn gap(&self, position: usize) -> Span {
        let offset = position.checked_sub(1).map_or(self.span(0).start, |previous| self.span(previous).end);
        Span::new(offset, offset)
    }

    pub fn are_on_one_line(&self, first: Span, second: Span) -> bool {
        let line = |span| (self.sources.index_of(span), self.sources.line(span));
        line(first) == line(second)
    }

    pub fn starts_line(&self, position: usize) -> bool {
        position == 0 || !self.are_on_one_line(self.gap(position), self.span(position))
    }

    /// The width of the blank space at the start of a token's line.
    pub fn indentation(&self, position: usize) -> usize {
        let span = self.span(position);
        let line = self.sources.file(span).zip(self.sources.line(span)).map_or("", |(file, line)| file.line(line));
        let blanks = line.chars().take(256).take_while(|character| character.is_whitespace());
        blanks.map(|blank| if blank == '\t' { 4 } else { 1 }).sum()
    }
}
