//! Diagnostics as text for people and as JSON for programs. Only this file calls codespan.

use std::borrow::Cow;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::{self, termcolor::Buffer};
use serde_json::{Value, json};

use super::diagnostic::Label;
use super::{Diagnostic, Severity, Sources, Span};

/// A longer line would flood the terminal, so only its place is named.
const LONGEST_QUOTED_LINE: usize = 1000;

/// The diagnostic with its source lines, ending in a blank line.
pub fn render_text(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let mut files = SimpleFiles::new();
    for file in sources.files() {
        // A quoted control character would act on the terminal.
        let is_control = |character: char| character.is_ascii_control() && !matches!(character, '\n' | '\t');
        let text = if file.text.contains(is_control) {
            Cow::Owned(file.text.replace(is_control, "?"))
        } else {
            Cow::Borrowed(&*file.text)
        };
        files.add(file.name.as_str(), text);
    }
    let is_quotable = |label: &&Label| {
        sources.locate(label.span).is_none_or(|place| place.file.line(place.line).len() <= LONGEST_QUOTED_LINE)
    };
    let unquoted = diagnostic.labels.iter().filter(|label| !is_quotable(label));
    let places = unquoted.filter_map(|label| Some(format!("{}: {}", sources.locate(label.span)?, label.text)));
    let labels = diagnostic.labels.iter().filter(is_quotable).filter_map(|label| {
        let index = sources.index_of(label.span)?;
        let style = if label.is_primary { codespan::LabelStyle::Primary } else { codespan::LabelStyle::Secondary };
        let range = sources.files()[index].range(label.span);
        Some(codespan::Label::new(style, index, range).with_message(&label.text))
    });
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
        Severity::Note => codespan::Severity::Note,
    };
    let report = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code)
        .with_message(&diagnostic.message)
        .with_labels_iter(labels)
        .with_notes_iter(places.chain(diagnostic.notes.iter().cloned()).chain(help));
    let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(&mut buffer, &term::Config::default(), &files, &report) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        Err(_) => format!("error: {}\n\n", diagnostic.message),
    }
}

/// The diagnostic as one JSON object on one line.
pub fn render_json(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let place = |span: Span| -> Option<Value> {
        let (start, end) = (sources.locate(span)?, sources.locate(Span::new(span.end, span.end))?);
        Some(json!({
            "file": start.file.name, "line": start.line, "column": start.column,
            "end_line": end.line, "end_column": end.column,
        }))
    };
    let labels = diagnostic.labels.iter().filter_map(|label| {
        let mut object = place(label.span)?;
        object["text"] = json!(label.text);
        object["primary"] = json!(label.is_primary);
        Some(object)
    });
    let mut object = place(diagnostic.span()).unwrap_or_else(|| json!({}));
    object["severity"] = json!(match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    });
    object["code"] = json!(diagnostic.code);
    object["message"] = json!(diagnostic.message);
    object["labels"] = labels.collect();
    object["notes"] = json!(diagnostic.notes);
    object["help"] = json!(diagnostic.help);
    format!("{object}\n")
}
