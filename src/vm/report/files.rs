//! The words for what went wrong with a file.

use std::io::ErrorKind;

use super::Report;
use crate::source::{Diagnostic, Standard, plain_reason};
use crate::vm::files::{FileFault, Name, Problem};

impl Report<'_, '_> {
    pub(super) fn file_failure(&self, FileFault { file: name, problem }: &FileFault) -> Diagnostic {
        let file = match (name, problem) {
            (Name::Path(path), _) => format!("`{}`", printable(&path.to_string_lossy(), 200)),
            (Name::Console, Problem::PastEnd) => "the input".to_owned(),
            (Name::Console | Name::Errors, _) => "the console".to_owned(),
            (Name::Temporary | Name::Scratch, _) => "the file".to_owned(),
        };
        let is_iso = self.machine.program.standard == Standard::Iso;

        let holds = |text: &str| {
            let place = if *name == Name::Console { "the input" } else { &file };
            format!("{place} has `{}`", printable(text, 40))
        };
        match problem {
            Problem::Unnamed if is_iso => {
                self.error("file-undefined", "the file has never been written, so it cannot be read").help(
                    "write it first, after `rewrite`; or list it in the program heading and give its name after `--`",
                )
            }
            Problem::Unnamed => self
                .error("file-undefined", "the file has no name")
                .help("give it one first, as in `assign(f, 'data.txt')`"),
            Problem::NotOpen => self
                .error("file-not-open", format!("{file} is not open"))
                .help("open it first: `reset` to read it, `rewrite` to write it"),
            Problem::StillOpen => {
                self.error("file-still-open", format!("{file} is still open")).help("`close` it first")
            }
            Problem::NotForReading => self
                .error("file-mode", format!("{file} is open for writing, not for reading"))
                .help("call `reset` before reading it"),
            Problem::NotForWriting => {
                self.error("file-mode", format!("{file} is open for reading, not for writing")).help(if is_iso {
                    "call `rewrite` before writing it"
                } else {
                    "call `rewrite` to write it anew, or `append` to add to it"
                })
            }
            Problem::WrongKind => self
                .error("file-kind", format!("{file} cannot be used as this kind of file"))
                .note("the console is a `text` file"),
            Problem::PastEnd => self
                .error("past-end-of-file", format!("{file} has ended, so there is nothing more to read"))
                .help("test `eof` before reading"),
            Problem::NoSuchPosition(number) => self
                .error("file-position", format!("{file} cannot have an element {number}"))
                .note("elements are counted from 0"),
            Problem::NotAnInteger(text) => {
                let diagnostic = self.error("not-a-number", format!("an integer was expected, but {}", holds(text)));
                if text.parse::<f64>().is_ok() {
                    diagnostic.help("a number with a point or an exponent needs a `real` variable")
                } else {
                    separators(diagnostic, text)
                }
            }
            Problem::NotAReal(text) => {
                let diagnostic = self.error("not-a-number", format!("a real number was expected, but {}", holds(text)));
                match text.replace(',', ".") {
                    fixed if fixed != *text && fixed.parse::<f64>().is_ok() => {
                        diagnostic.help(format!("type it with a point, not a comma: `{fixed}`"))
                    }
                    _ => separators(diagnostic, text),
                }
            }
            Problem::NumberTooLarge(text) => {
                self.error("number-too-large", format!("{}, which is too large", holds(text)))
            }
            Problem::Outside => self
                .error("file-not-allowed", format!("{file} lies outside the directories that the program may use"))
                .help("allow its directory with `--allow-dir DIR`"),
            Problem::NoDirectory => self.error("file-not-found", format!("there is no directory {file}")),
            Problem::Foreign => self
                .error("file-foreign", format!("{file} is not a typed file that pascalc wrote"))
                .note("each compiler lays out typed files in its own way")
                .help("write it again with pascalc; if it holds text, declare the variable as `text`"),
            Problem::NewerVersion(version) => self
                .error(
                    "file-version",
                    format!("{file} was written by a newer pascalc, in version {version} of the format"),
                )
                .help("update pascalc"),
            Problem::OtherType { found, wanted } => {
                let (found, wanted) = (printable(found, 200), printable(wanted, 200));
                self.error("file-type", format!("{file} was written with another type of element"))
                    .note(format!("the file holds:    {found}\nthe program wants: {wanted}"))
                    .help("declare the type as it was when the file was written, or write the file again")
            }
            Problem::CutShort => self.error("file-cut-short", format!("{file} ends in the middle of an element")),
            Problem::TooLarge => self
                .error("out-of-memory", "out of memory: the temporary files have grown too large")
                .help("look for a loop that never stops writing, or allow more with `--max-memory`"),
            Problem::System(ErrorKind::NotFound, _) => self
                .error("file-not-found", format!("cannot find {file}"))
                .help("check the spelling; a name is looked for from the directory in which pascalc was started"),
            Problem::System(kind, reason) => {
                let reason = plain_reason(*kind).unwrap_or(reason);
                self.error("file-failed", format!("cannot use {file}: {reason}"))
            }
        }
    }

    pub(super) fn unheeded_failure(&self, failure: &FileFault) -> Diagnostic {
        let earlier = self.file_failure(failure).message;
        let message = format!("an earlier failure was never looked at: {earlier}");
        self.labelled_error("ioresult-ignored", message, "it is noticed here")
            .help("after a statement under `{$I-}`, test `ioresult` before any other input or output")
    }
}

fn separators(diagnostic: Diagnostic, text: &str) -> Diagnostic {
    let is_list =
        text.contains([',', ';']) && text.split([',', ';']).all(|part| part.is_empty() || part.parse::<f64>().is_ok());
    if is_list { diagnostic.help("put spaces between numbers, not commas or semicolons") } else { diagnostic }
}

/// Text from outside, cut to a width and with nothing in it that a terminal would obey.
fn printable(text: &str, width: usize) -> String {
    let shown = text.chars().take(width).map(|character| if character.is_control() { '\u{FFFD}' } else { character });
    shown.chain(text.chars().nth(width).map(|_| '…')).collect()
}
