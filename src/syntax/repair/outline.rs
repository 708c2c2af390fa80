//! The start of a file, less its finished statements and routines.
//!
//! Those cannot affect what may follow, so a trial that reads the outline takes no longer in a large file.

use Kind::*;

use crate::syntax::token::{Kind, Token};

#[derive(Clone, Default)]
pub struct Outline {
    pub tokens: Vec<Token>,
    /// How many of the file's tokens it stands for.
    pub covered: usize,
    /// The open blocks, each with the place where its inside starts.
    blocks: Vec<(Kind, usize)>,
    parentheses: usize,
    /// Where the open routines start, and where the one that has just ended did.
    routines: Vec<usize>,
    finished_routine: Option<usize>,
}

impl Outline {
    /// Goes on through the file's tokens, up to a position.
    pub fn extended(mut self, file: &[Token], end: usize) -> Outline {
        for &token in &file[self.covered..end] {
            self.add(token);
        }
        Outline { covered: end, ..self }
    }

    fn add(&mut self, token: Token) {
        let is_declaration = self.parentheses == 0 && self.tokens.last().is_some_and(|last| last.kind == Semicolon);
        match (token.kind, self.blocks.last()) {
            (Semicolon, Some(&(Begin | Repeat, start))) => return self.tokens.truncate(start),
            (Case, Some((Record, _))) => {}
            (Begin | Repeat | Case | Record, _) => self.blocks.push((token.kind, self.tokens.len() + 1)),
            (End, Some((Begin, _))) if self.blocks.len() == 1 => {
                self.blocks.clear();
                self.finished_routine = self.routines.pop();
            }
            (End | Until, _) => drop(self.blocks.pop()),
            (Forward | External, _) => self.finished_routine = self.routines.pop(),
            (Implementation, _) => (self.routines, self.finished_routine) = (Vec::new(), None),
            (Procedure | Function, None) if is_declaration => {
                self.tokens.truncate(self.finished_routine.take().unwrap_or(usize::MAX));
                self.routines.push(self.tokens.len());
            }
            (OpenParenthesis, _) => self.parentheses += 1,
            (CloseParenthesis, _) => self.parentheses = self.parentheses.saturating_sub(1),
            _ => {}
        }
        self.tokens.push(token);
    }
}
