//! pascalc's own reading and writing: input files, results and messages.

use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use clap::ColorChoice;

use super::flags::{Flags, Format};
use crate::source::{Diagnostic, Sources, is_known_encoding, plain_reason, render_json, render_text};

/// An exit status. As an error, it says that the reason has been reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(pub i32);

impl Status {
    pub const DONE: Status = Status(0);
    pub const REJECTED: Status = Status(1);
    pub const WRONG_USAGE: Status = Status(2);
    pub const RUN_TIME_ERROR: Status = Status(3);
}

/// No source or listing is near this size; reading stops here so that `/dev/zero` is refused too.
const LARGEST_FILE: u64 = 256 << 20;

impl Flags {
    pub fn report(&self, diagnostic: &Diagnostic, sources: &Sources) {
        let text = match self.format {
            Format::Json => render_json(diagnostic, sources),
            Format::Text | Format::Latex => render_text(diagnostic, sources, self.wants_colour()),
        };
        // If stderr is closed too, there is nobody left to tell.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// Reports why a file was not accepted.
    pub fn reject(&self, diagnostics: &[Diagnostic], sources: &Sources) -> Status {
        diagnostics.iter().for_each(|diagnostic| self.report(diagnostic, sources));
        Status::REJECTED
    }

    /// Reports a wrong use of pascalc, or a file that it cannot read or write.
    pub fn refuse(&self, diagnostic: Diagnostic) -> Status {
        self.report(&diagnostic, &Sources::default());
        Status::WRONG_USAGE
    }

    /// Refuses flags that cannot be obeyed, whatever the file holds.
    pub fn check(&self) -> Result<(), Status> {
        if let Some(name) = self.encoding.as_ref().filter(|name| !is_known_encoding(name)) {
            let error = Diagnostic::error("unknown-encoding", format!("`{name}` is not a known encoding"));
            return Err(
                self.refuse(error.help("try utf-8, windows-1250, windows-1251, windows-1252, cp437, cp850 or cp866"))
            );
        }
        if self.output.is_some() && self.results_wanted() > 1 {
            let error = Diagnostic::error("several-results", "`-o` takes one result, and several are asked for");
            return Err(self.refuse(error.help("run pascalc once for each")));
        }
        Ok(())
    }

    fn results_wanted(&self) -> usize {
        [self.emit_pcode, self.emit_symbols, self.emit_ast, self.explain].into_iter().filter(|&wanted| wanted).count()
    }

    /// The file's name, as messages show it.
    pub fn file_name(&self) -> String {
        if self.file == Path::new("-") { "stdin".to_owned() } else { self.file.display().to_string() }
    }

    /// What a correct file gets when nothing was asked for.
    pub fn say_how_to_run(&self) {
        if self.results_wanted() == 0 && self.format != Format::Json {
            let _ = writeln!(
                io::stderr(),
                "{} is correct. To run it: pascalc {} --run",
                self.file_name(),
                self.file.display()
            );
        }
    }

    fn has_read(&self, canonical: &PathBuf) -> bool {
        let is_input =
            self.input.as_ref().is_some_and(|input| input.canonicalize().is_ok_and(|input| input == *canonical));
        is_input || self.files_read.lock().is_ok_and(|files| files.contains(canonical))
    }

    fn wants_colour(&self) -> bool {
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|v| v.is_empty())
            }
        }
    }

    /// The bytes of a file, or of standard input for `-`.
    pub fn read(&self, path: &Path) -> Result<Vec<u8>, Status> {
        self.try_read(path).map_err(|error| self.refuse(file_error("read", path, &error)))
    }

    /// The same, where a failure is not to be reported.
    pub fn try_read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if let (Ok(mut files), Ok(path)) = (self.files_read.lock(), path.canonicalize()) {
            files.push(path);
        }
        read_file(path)
    }

    /// Writes a result to the file that `-o` names, or else to standard output.
    pub fn emit(&self, bytes: &[u8]) -> Result<(), Status> {
        match &self.output {
            Some(path) if path != Path::new("-") => self.save(path, bytes),
            _ => match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
                Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                    Err(self.refuse(file_error("write", Path::new("standard output"), &error)))
                }
                _ => Ok(()),
            },
        }
    }

    /// Writes a whole file or none, and never over the source, one of its units or the input.
    pub fn save(&self, path: &Path, bytes: &[u8]) -> Result<(), Status> {
        if path.is_file() && path.canonicalize().is_ok_and(|path| self.has_read(&path)) {
            let message = format!("writing `{}` would overwrite a source of this run", path.display());
            return Err(self.refuse(Diagnostic::error("overwrites-source", message).help("choose another name")));
        }
        replace_file(path, bytes).map_err(|error| self.refuse(file_error("write", path, &error)))
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let mut bytes = Vec::new();
    reader.take(LARGEST_FILE + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(io::Error::other(format!("it is larger than {} MiB", LARGEST_FILE >> 20)));
    }
    Ok(bytes)
}

/// Writes beside the file and then renames, so that a failure leaves the old one whole.
fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        // A device or a pipe cannot be replaced.
        return std::fs::write(path, bytes);
    }
    let permissions = path.metadata().ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(std::fs::Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let partial = path.with_added_extension(format!("{}.part", std::process::id()));
    let written = std::fs::write(&partial, bytes)
        .and_then(|()| permissions.map_or(Ok(()), |permissions| std::fs::set_permissions(&partial, permissions)));
    written.and_then(|()| std::fs::rename(&partial, &path)).inspect_err(|_| {
        let _ = std::fs::remove_file(&partial);
    })
}

pub fn file_error(verb: &str, path: &Path, error: &io::Error) -> Diagnostic {
    let reason = match error.kind() {
        io::ErrorKind::NotFound if verb == "read" => "there is no such file".to_owned(),
        io::ErrorKind::NotFound => "there is no such directory".to_owned(),
        kind => plain_reason(kind).map_or_else(|| error.to_string(), str::to_owned),
    };
    Diagnostic::error("file", format!("cannot {verb} `{}`: {reason}", path.display()))
}
