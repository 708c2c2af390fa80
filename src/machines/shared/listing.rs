//! A loaded program as people see it, and the bookkeeping that every loader does to make one.

use std::ops::Range;
use std::sync::Arc;

use crate::pcode::words::{Word, suggestion};
use crate::pcode::{DebugTable, INSTRUCTIONS};
use crate::source::{CodePage, Diagnostic, SourceFile, Span, decode_text};
use crate::vm::observe::{CodeLine, Flow};

/// The instructions as text, and the place of each in the file.
#[derive(Debug, Default)]
pub struct Listing {
    pub lines: Vec<CodeLine>,
    pub debug: DebugTable,
}

impl Listing {
    /// The line of the instruction at an address, or else of the last one before it.
    pub fn line_at(&self, address: i64) -> Option<usize> {
        self.lines.partition_point(|line| line.address <= address).checked_sub(1)
    }
}

/// Collects a listing, and everything that is wrong with it.
pub struct Loader {
    pub listing: Listing,
    pub diagnostics: Vec<Diagnostic>,
    code_page: Option<CodePage>,
    /// They belong to the next line.
    labels: Vec<String>,
}

/// Beyond this many, the file is surely no listing, and more messages would not help.
const MOST_DIAGNOSTICS: usize = 200;

impl Loader {
    pub fn new() -> Loader {
        Loader { listing: Listing::default(), diagnostics: Vec::new(), code_page: None, labels: Vec::new() }
    }

    /// Decodes the file, and makes it the text that messages point into.
    pub fn open(&mut self, name: &str, bytes: &[u8]) -> Arc<SourceFile> {
        let mut decoded = decode_text(bytes, None);
        self.code_page = decoded.code_page;
        // The directive has told us which loader to use, and means nothing to that loader.
        if let Some((line, _)) = machine_directive(&decoded.text) {
            decoded.text.replace_range(line, "");
        }
        self.listing.debug.sources.add(name, decoded.text, false)
    }

    /// The bytes that stood in the file for a piece of its text.
    pub fn bytes_of(&self, text: &str) -> Vec<u8> {
        self.code_page.map_or_else(|| text.as_bytes().to_vec(), |page| page.encode(text))
    }

    pub fn label(&mut self, name: &str) {
        self.labels.push(name.to_owned());
    }

    /// The index that the next instruction will have.
    pub fn next_index(&self) -> usize {
        self.listing.lines.len()
    }

    pub fn add(&mut self, mut line: CodeLine, span: Span) {
        line.labels = std::mem::take(&mut self.labels);
        self.listing.debug.statements.push((self.next_index(), span));
        self.listing.debug.spans.push(span);
        self.listing.lines.push(line);
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        if self.diagnostics.len() < MOST_DIAGNOSTICS || !self.has_errors() && diagnostic.is_error() {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().rev().any(Diagnostic::is_error)
    }

    pub fn duplicate_label(&mut self, label: Word, first: Span) {
        let error =
            Diagnostic::error("machine-duplicate-label", format!("the label {} is defined twice", label.shown()));
        self.report(error.at(label.span, "give this one another name").see(first, "first defined here"));
    }

    /// The error for a label that is used and not among `defined`.
    pub fn undefined_label<'a>(&self, label: Word, defined: impl Iterator<Item = &'a str>) -> Diagnostic {
        let mut error =
            Diagnostic::error("machine-unknown-label", format!("the label {} is not defined", label.shown()));
        if self.diagnostics.len() < MOST_DIAGNOSTICS {
            error.help = suggestion(label.text, defined);
        }
        error.at(label.span, "")
    }
}

/// A line for one of the book's instructions. `exceptions` gives the meanings that differ from the book's.
pub fn book_line(address: usize, text: String, exceptions: &[(&str, &'static str)]) -> CodeLine {
    let mnemonic = text.split(' ').next().unwrap_or_default();
    let usual = INSTRUCTIONS.iter().map(|row| (row.mnemonic(), row.meaning));
    let meaning = exceptions.iter().copied().chain(usual).find(|(name, _)| *name == mnemonic).map_or("", |row| row.1);
    let flow = match mnemonic {
        "mst" | "mstf" => Flow::Mark,
        "cup" | "cupi" => Flow::Call,
        "retp" | "retf" | "rtn" => Flow::Return,
        _ => Flow::Plain,
    };
    CodeLine { address: address as i64, labels: Vec::new(), text, meaning, flow }
}

/// The place of the line `.machine NAME`, and the name.
pub fn machine_directive(text: &str) -> Option<(Range<usize>, &str)> {
    let starts = std::iter::once(0).chain(text.match_indices('\n').map(|(end, _)| end + 1));
    text.split('\n').zip(starts).find_map(|(line, start)| {
        let name = line.trim_start().strip_prefix(".machine")?.split_whitespace().next()?;
        Some((start..start + line.len(), name))
    })
}
