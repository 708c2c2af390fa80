//! A message as data. Each phase words its own; only `render` knows how they look.

use super::Span;

/// How serious a message is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program is rejected, or its run has stopped.
    Error,
    /// The program is legal, but probably not what was meant.
    Warning,
    /// Something worth knowing, such as the encoding that was guessed.
    Note,
}

/// A remark attached to a piece of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
    /// The primary label is the place to change; the others show what it relates to.
    pub is_primary: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable name for the kind of message, such as `unknown-name`.
    pub code: &'static str,
    pub message: String,
    pub labels: Vec<Label>,
    /// Background: a rule of the language, a chain of calls.
    pub notes: Vec<String>,
    /// The likely fix.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(code: &'static str, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic { severity: Severity::Error, code, message, labels: Vec::new(), notes: Vec::new(), help: None }
    }

    pub fn warning(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, message) }
    }

    pub fn remark(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Note, ..Diagnostic::error(code, message) }
    }

    /// Points at the place to change.
    pub fn at(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, text: text.into(), is_primary: true });
        self
    }

    /// Points at a related place, such as a declaration.
    pub fn see(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, text: text.into(), is_primary: false });
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    /// Names the clause of the standard that the program breaks.
    pub fn iso_rule(self, clause: &str, rule: &str) -> Diagnostic {
        self.note(format!("ISO 7185, {clause}: {rule}"))
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The place to change.
    pub fn span(&self) -> Span {
        self.labels.iter().find(|label| label.is_primary).map_or(Span::NOWHERE, |label| label.span)
    }
}
