//! Explains a syntax error by finding the slip behind it, in the manner of Burke and Fisher.
//!
//! Each suspected slip is a small change to the tokens, with the message that goes with it. The parser tries the
//! changes, and the one that takes it furthest is reported and made. So the message says what to change, parsing
//! goes on with the program that was meant, and the grammar needs no productions for mistakes.

mod blocks;
mod edits;
mod layout;
mod outline;
mod skipping;
mod slips;

use std::ops::Range;

pub use layout::Layout;

use outline::Outline;

use super::build::Builder;
use super::findings::Findings;
use super::token::{Kind, Token};
use super::{limits, parser};
use crate::source::{Diagnostic, Sources, Span, Standard};

/// How many tokens past the error a trial reads.
const HORIZON: usize = 150;
/// How many tokens all trials for one file may read together, which bounds their time.
const BUDGET: usize = 4_000_000;
/// How many tokens must lie between two failures for the second to count as a mistake of its own.
const CLEARANCE: usize = 24;
/// The reach of a trial that reads all its tokens.
const NO_FAILURE: usize = usize::MAX;

/// A change to the tokens.
pub struct Repair {
    replaced: Range<usize>,
    with: Vec<Kind>,
    message: Diagnostic,
    /// Whether the mended text is surely what was meant, and so worth analysing.
    is_sure: bool,
}

impl Repair {
    fn sure(replaced: Range<usize>, with: &[Kind], message: Diagnostic) -> Repair {
        Repair { replaced, with: with.to_vec(), message, is_sure: true }
    }

    fn guess(replaced: Range<usize>, with: &[Kind], message: Diagnostic) -> Repair {
        Repair { is_sure: false, ..Repair::sure(replaced, with, message) }
    }

    pub fn apply(&self, tokens: &mut Vec<Token>) {
        let new = self.new_tokens(tokens);
        tokens.splice(self.replaced.clone(), new);
        // These changes lie between nodes, so the doubt falls on their neighbours.
        if !self.is_sure && matches!(self.with[..], [] | [Kind::Semicolon]) {
            tokens[self.replaced.start.saturating_sub(1)].is_doubtful = true;
            tokens[self.replaced.start + self.with.len()].is_doubtful = true;
        }
    }

    fn new_tokens(&self, tokens: &[Token]) -> Vec<Token> {
        let span = match &tokens[self.replaced.clone()] {
            [] => {
                let gap = tokens[..self.replaced.start].last().map_or(tokens[0].span.start, |last| last.span.end);
                Span::new(gap, gap)
            }
            old => old[0].span.to(old[old.len() - 1].span),
        };
        self.with.iter().map(|&kind| Token { kind, span, is_doubtful: !self.is_sure }).collect()
    }
}

/// Finds the repairs for one file.
pub struct Mender<'a> {
    sources: &'a Sources,
    tokens_read: usize,
    last_error: Option<Span>,
    has_guessed: bool,
}

impl<'a> Mender<'a> {
    pub fn new(sources: &'a Sources) -> Mender<'a> {
        Mender { sources, tokens_read: 0, last_error: None, has_guessed: false }
    }

    /// Reports the error at a token that does not fit, and gives the repair with which parsing can go on.
    pub fn repair(&mut self, tokens: &[Token], at: usize, findings: &mut Findings) -> Option<Repair> {
        if tokens[at].kind == Kind::Stop {
            return None;
        }
        let layout = Layout { tokens, sources: self.sources };
        let common = Outline::default().extended(tokens, at.saturating_sub(HORIZON));
        let mut trials = Trials { layout, at, common, tokens_read: self.tokens_read + at + tokens.len() / 8 };
        let repair = trials.best_repair();
        let message =
            repair.as_ref().map_or_else(|| skipping::unexpected(&mut trials), |repair| repair.message.clone());
        self.tokens_read = trials.tokens_read;

        // After a guess, blocks that no longer add up may be its doing.
        if self.has_guessed && layout.before(at, 1) == Kind::End && matches!(message.code, "wrong-symbol" | "syntax") {
            return None;
        }
        if !self.is_echo(layout, at, &message, findings) {
            findings.report(message);
        }
        self.last_error = Some(layout.span(at));
        self.has_guessed |= repair.as_ref().is_some_and(|repair| !repair.is_sure);
        if findings.is_full() { None } else { repair }
    }

    /// Whether an error most likely only follows from an earlier one, as the second on a line does.
    fn is_echo(&self, layout: Layout, at: usize, message: &Diagnostic, findings: &Findings) -> bool {
        let is_near =
            |earlier: Span| [layout.span(at), message.span()].iter().any(|&here| layout.are_on_one_line(earlier, here));
        let is_cause = |earlier: &Diagnostic| match earlier.code {
            "reserved-word" if earlier.message == message.message => true,
            "not-iso" => false,
            _ => {
                let is_beside = is_near(earlier.span()) || layout.before(at, 1) == Kind::Missing;
                earlier.is_error() && earlier.span().start <= layout.span(at).start && is_beside
            }
        };
        self.last_error.is_some_and(|last| layout.are_on_one_line(last, layout.span(at)))
            || findings.diagnostics.iter().any(is_cause)
    }
}

/// Tries repairs for the error at one token.
struct Trials<'a> {
    layout: Layout<'a>,
    at: usize,
    /// The outline up to where most repairs begin.
    common: Outline,
    tokens_read: usize,
}

impl Trials<'_> {
    fn best_repair(&mut self) -> Option<Repair> {
        let (layout, at) = (self.layout, self.at);
        let mut weak_slip = None;
        for slip in slips::suspects(layout, at) {
            let reach = self.reach(&slip);
            if reach > at.max(slip.replaced.end) {
                if self.gets_clear(reach) {
                    return Some(slip);
                }
                weak_slip.get_or_insert(slip);
            }
        }
        let (shown_by_layout, other_blocks) = blocks::suspects(layout, at);
        let (mut best, mut furthest) = (None, at + 2);
        // Of equally good repairs, the first is the likeliest.
        for suspect in shown_by_layout.into_iter().chain(edits::suspects(self)).chain(other_blocks) {
            let reach = self.reach(&suspect);
            if reach == NO_FAILURE {
                return Some(suspect);
            }
            if reach > furthest {
                best = Some(suspect);
                furthest = reach;
            }
        }
        let Some(best) = best.filter(|_| self.gets_clear(furthest)) else {
            return weak_slip.or_else(|| skipping::repair(self));
        };
        // If giving up the statement also avoids the next failure, that failure was the repair's fault.
        Some(
            skipping::repair(self)
                .filter(|skip| self.reach(skip) > furthest.max(skip.replaced.end + CLEARANCE))
                .unwrap_or(best),
        )
    }

    /// Whether the next failure is far enough from the error to be a mistake of its own.
    fn gets_clear(&self, reach: usize) -> bool {
        reach > self.at + CLEARANCE || !self.layout.are_on_one_line(self.layout.span(self.at), self.layout.span(reach))
    }

    /// Whether a token of this kind could stand where the error is.
    fn would_accept(&mut self, kind: Kind) -> bool {
        if self.tokens_read > 2 * BUDGET {
            return false;
        }
        let mut tokens = self.outline(self.at);
        tokens.push(Token::new(kind, Span::NOWHERE));
        self.run(&tokens, Span::NOWHERE) >= tokens.len()
    }

    /// The position at which the parser fails after a repair, or `NO_FAILURE` if it reads as far as it is let.
    fn reach(&mut self, repair: &Repair) -> usize {
        let (all, Range { start, end }) = (self.layout.tokens, repair.replaced.clone());
        if end >= all.len() || self.tokens_read > BUDGET {
            return 0;
        }
        let mut tokens = self.outline(start);
        tokens.extend(repair.new_tokens(all));
        let resumed = tokens.len();
        tokens.extend(&all[end..all.len().min(end.max(self.at) + HORIZON)]);
        let mended = self.layout.gap(start.max(self.at.saturating_sub(2))).to(self.layout.span(self.at));
        match self.run(&tokens, mended) {
            stop if stop >= tokens.len() => NO_FAILURE,
            stop => stop.checked_sub(resumed).map_or(0, |passed| end + passed),
        }
    }

    /// How many tokens the parser accepts. None count if the grammar's actions object to the mended span.
    fn run(&mut self, tokens: &[Token], mended: Span) -> usize {
        let mut builder = Builder::new(tokens, self.layout.sources, Standard::Extended, limits::SHALLOW);
        let accepted = parser::attempt(tokens, &mut builder).err().unwrap_or(tokens.len());
        self.tokens_read += accepted;
        let objects = |found: &Diagnostic| {
            found.code == "not-a-type" && found.span().start <= mended.end && mended.start <= found.span().end
        };
        if builder.findings.diagnostics.iter().any(objects) { 0 } else { accepted }
    }

    fn outline(&mut self, end: usize) -> Vec<Token> {
        let start = if self.common.covered <= end { self.common.clone() } else { Outline::default() };
        self.tokens_read += (end - start.covered) / 8;
        start.extended(self.layout.tokens, end).tokens
    }
}
