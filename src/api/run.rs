//! A run whose console is in memory.

use std::io::{self, Write};
use std::path::PathBuf;

use super::Diagnostic;
use crate::source::{self, Sources};
use crate::vm::{Ending, Engine, Host, Limits};

/// What a run is given besides its input, and its limits.
///
/// By default there is no limit on the steps, the store takes at most 1 GiB and the output 64 MiB,
/// and the program can use no file on disk.
#[derive(Clone, Debug)]
#[must_use]
pub struct RunOptions {
    limits: Limits,
    max_output: usize,
    engine: Engine,
    seed: Option<u32>,
    arguments: Vec<String>,
    directory: Option<PathBuf>,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            limits: Limits::default(),
            max_output: 64 << 20,
            engine: Engine::default(),
            seed: None,
            arguments: Vec::new(),
            directory: None,
        }
    }
}

impl RunOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the program with `step-limit` after so many instructions.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.limits.max_steps = Some(steps);
        self
    }

    /// The size of the store in bytes. A program that needs more stops with `stack-overflow` or `out-of-memory`.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.limits.max_memory = bytes;
        self
    }

    /// Stops the program with `output-limit` when it writes more bytes than this to `output`, or to `stderr`.
    pub fn max_output(self, bytes: usize) -> Self {
        Self { max_output: bytes, ..self }
    }

    /// How to execute. The outcome is the same.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Makes `random` repeatable, also after `randomize`.
    pub fn seed(self, seed: u32) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Adds an argument, for `paramstr` or for a file in the program heading.
    pub fn argument(mut self, argument: impl Into<String>) -> Self {
        self.arguments.push(argument.into());
        self
    }

    /// Lets the program use the files in this directory and below it. Relative names start there.
    pub fn directory(self, path: impl Into<PathBuf>) -> Self {
        Self { directory: Some(path.into()), ..self }
    }
}

/// How a run went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// What the program wrote to `output`.
    pub output: Vec<u8>,
    /// What the program wrote to `stderr`.
    pub stderr: Vec<u8>,
    /// The exit status, as the command gives it: 0 when done, n after `halt(n)`, 3 after a run-time error,
    /// and 2 if the directory cannot be opened.
    pub status: i32,
    /// What stopped the program, unless it ended by itself.
    pub error: Option<Diagnostic>,
}

/// Lets a machine run in the world that the options describe.
pub fn capture(input: &[u8], options: &RunOptions, sources: &Sources, machine: impl FnOnce(Host) -> Ending) -> Outcome {
    let mut output = Capture::new(options.max_output);
    let mut stderr = Capture::new(options.max_output);
    let mut host = Host::new(input, &mut output);
    host.errors = Box::new(&mut stderr);
    let name = sources.files().first().map(|file| file.name.clone()).unwrap_or_default();
    host.arguments = [name].into_iter().chain(options.arguments.iter().cloned()).collect();
    host.limits = options.limits;
    host.engine = options.engine;
    host.seed = options.seed;

    let (status, error) = match open_directory(host, options).map(machine) {
        Err(error) => (2, Some(error)),
        Ok(_) if output.has_overflowed || stderr.has_overflowed => {
            let message = format!("the program has written more than {} bytes", options.max_output);
            (3, Some(Box::new(source::Diagnostic::error("output-limit", message))))
        }
        Ok(Ending::Failed(error)) => (3, Some(error)),
        Ok(Ending::Finished(status)) => (status, None),
    };
    let error = error.map(|error| Diagnostic::new(&error, sources));
    Outcome { output: output.bytes, stderr: stderr.bytes, status, error }
}

fn open_directory<'a>(mut host: Host<'a>, options: &RunOptions) -> Result<Host<'a>, Box<source::Diagnostic>> {
    if let Some(path) = &options.directory {
        let refusal = |error| source::Diagnostic::error("file", format!("cannot use `{}`: {error}", path.display()));
        host.folders.allow(path).map_err(refusal)?;
    }
    Ok(host)
}

/// Keeps what is written. Once full it acts as a closed pipe, which ends the program whatever its `{$I}` says.
struct Capture {
    bytes: Vec<u8>,
    limit: usize,
    has_overflowed: bool,
}

impl Capture {
    fn new(limit: usize) -> Capture {
        Capture { bytes: Vec::new(), limit, has_overflowed: false }
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let room = self.limit - self.bytes.len();
        self.bytes.extend_from_slice(&bytes[..bytes.len().min(room)]);
        self.has_overflowed |= bytes.len() > room;
        if self.has_overflowed { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
