//! Collects what is wrong with one file.

use super::iso::Extension;
use super::limits;
use crate::source::{Diagnostic, Span, Standard};

pub struct Findings {
    pub standard: Standard,
    pub diagnostics: Vec<Diagnostic>,
    errors: usize,
    extensions: Vec<Extension>,
}

impl Findings {
    pub fn new(standard: Standard) -> Findings {
        Findings { standard, diagnostics: Vec::new(), errors: 0, extensions: Vec::new() }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        let has_room = diagnostic.is_error() || self.diagnostics.len() < limits::ERRORS;
        if has_room && !self.is_full() {
            self.errors += usize::from(diagnostic.is_error());
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn is_full(&self) -> bool {
        self.errors >= limits::ERRORS
    }

    pub fn is_iso(&self) -> bool {
        self.standard == Standard::Iso
    }

    /// Under the ISO standard, refuses the first use of each extension.
    pub fn extension(&mut self, extension: Extension, span: Span) {
        if self.is_iso() && !self.extensions.contains(&extension) {
            self.extensions.push(extension);
            self.report(extension.refusal(span));
        }
    }
}
