//! Messages as the library hands them out: complete in themselves, with no need of the sources.

use std::fmt;

use crate::source::{self, Severity, Sources, render_text};

/// An error, a warning or a note. It prints as the `pascalc` command shows it, with the source and without colour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it is an error.
    pub severity: Severity,
    /// A name for the kind of message, such as `unknown-name`. Codes stay, whereas the wording may improve.
    pub code: &'static str,
    /// What is wrong, in one line.
    pub message: String,
    /// The place to change, if there is one.
    pub place: Option<Place>,
    text: String,
}

/// A place in a source or a listing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The name that the file was given under.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
}

/// Why a source or a listing was not accepted. It prints as all its diagnostics.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejected {
    /// In the order of the source. At least one is an error.
    pub diagnostics: Vec<Diagnostic>,
}

impl Diagnostic {
    pub(super) fn new(diagnostic: &source::Diagnostic, sources: &Sources) -> Diagnostic {
        let place = sources.locate(diagnostic.span());
        Diagnostic {
            severity: diagnostic.severity,
            code: diagnostic.code,
            message: diagnostic.message.clone(),
            place: place.map(|at| Place { file: at.file.name.clone(), line: at.line, column: at.column }),
            text: render_text(diagnostic, sources, false),
        }
    }
}

impl Rejected {
    pub(super) fn new(diagnostics: &[source::Diagnostic], sources: &Sources) -> Rejected {
        Rejected { diagnostics: diagnostics.iter().map(|diagnostic| Diagnostic::new(diagnostic, sources)).collect() }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl fmt::Display for Rejected {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostics.iter().try_for_each(|diagnostic| diagnostic.fmt(out))
    }
}

impl std::error::Error for Diagnostic {}

impl std::error::Error for Rejected {}
