//! The grammar's actions: they build the tree, give its nodes their spans, and check what a grammar cannot say.

mod declarations;
mod expressions;
mod statements;
mod types;

use std::ops::Range;

use logos::Logos;

pub use declarations::{Part, Parts};

use super::findings::Findings;
use super::iso::Extension;
use super::token::{Kind, Token};
use super::tree::Name;
use crate::source::{CodePage, Sources, Span, Standard};

/// The positions of a node's tokens.
type Extent = Range<usize>;

pub struct Builder<'a> {
    tokens: &'a [Token],
    sources: &'a Sources,
    pub code_page: Option<CodePage>,
    pub findings: Findings,
    /// Whether a string holds a letter outside ASCII.
    pub has_foreign_text: bool,
    pub depth: usize,
    /// Where the tree first grew beyond the limit.
    pub too_deep: Option<Span>,
    depth_limit: usize,
    /// The first token and the height of each node that has no parent yet.
    roots: Vec<(usize, usize)>,
    /// The positions of the doubtful tokens.
    doubts: Vec<usize>,
    /// Names that were declared among the statements of the current block.
    misplaced: Vec<Name>,
}

impl<'a> Builder<'a> {
    pub fn new(tokens: &'a [Token], sources: &'a Sources, standard: Standard, depth_limit: usize) -> Builder<'a> {
        Builder {
            tokens,
            sources,
            code_page: None,
            findings: Findings::new(standard),
            has_foreign_text: false,
            depth: 0,
            too_deep: None,
            depth_limit,
            roots: Vec::new(),
            doubts: (0..tokens.len()).filter(|&position| tokens[position].is_doubtful).collect(),
            misplaced: Vec::new(),
        }
    }

    pub fn extension(&mut self, extension: Extension, span: Span) {
        self.findings.extension(extension, span);
    }

    pub fn name(&self, token: Token) -> Name {
        Name { text: self.sources.text(token.span).to_owned(), span: token.span }
    }

    /// The names in skipped text, any of which it may have declared.
    pub fn names_in(&self, skipped: Token) -> Vec<Name> {
        let words = Kind::lexer(self.sources.text(skipped.span)).spanned().filter(|(kind, _)| *kind == Ok(Kind::Name));
        let offset = |byte: usize| skipped.span.start + byte as u32;
        words.map(|(_, at)| self.name(Token::new(Kind::Name, Span::new(offset(at.start), offset(at.end))))).collect()
    }

    fn span(&self, extent: &Extent) -> Span {
        if extent.is_empty() {
            let end = self.tokens[extent.start.saturating_sub(1)].span.end;
            return Span::new(end, end);
        }
        let (first, last) = (self.tokens[extent.start].span, self.tokens[extent.end - 1].span);
        // An included file lies elsewhere among the sources.
        if last.end < first.end { first } else { first.to(last) }
    }

    /// Counts a new node, and tells whether the tree may keep it.
    ///
    /// Nodes are built children first, so its children are the parentless nodes that start within it.
    fn admit(&mut self, extent: &Extent) -> bool {
        let mut height = 1;
        while let Some((_, child)) = self.roots.pop_if(|(start, _)| *start >= extent.start) {
            height = height.max(child + 1);
        }
        self.depth = self.depth.max(height);
        let fits = height <= self.depth_limit;
        if !fits && self.too_deep.is_none() {
            self.too_deep = Some(self.span(extent));
        }
        self.roots.push((extent.start, if fits { height } else { 1 }));
        fits
    }

    /// Whether a node holds a guess about what was meant. It is then left out, so that no later message rests on it.
    fn is_doubtful(&self, extent: &Extent) -> bool {
        self.doubts.iter().any(|position| extent.contains(position))
    }
}

/// A list of what the boxes of type `B` hold.
pub type Unboxed<B> = Vec<<B as std::ops::Deref>::Target>;

pub fn append<T>(mut list: Vec<T>, next: T) -> Vec<T> {
    list.push(next);
    list
}
