//! What a running program is given, and how its run can end. Every machine shares these.

use std::io::{Read, Write};

use crate::source::Diagnostic;

/// The world as a program sees it. The machine reaches nothing but through this.
pub struct Host<'a> {
    pub input: Box<dyn Read + 'a>,
    pub output: Box<dyn Write + 'a>,
    pub errors: Box<dyn Write + 'a>,
    /// The program's name, then its arguments.
    pub arguments: Vec<String>,
    /// Makes `random` repeatable.
    pub seed: Option<u32>,
    pub limits: Limits,
}

impl<'a> Host<'a> {
    /// A host with a console and nothing else.
    pub fn new(input: impl Read + 'a, output: impl Write + 'a) -> Host<'a> {
        Host {
            input: Box::new(input),
            output: Box::new(output),
            errors: Box::new(std::io::sink()),
            arguments: Vec::new(),
            seed: None,
            limits: Limits::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub max_steps: Option<u64>,
    /// In bytes.
    pub max_memory: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { max_steps: None, max_memory: 1 << 30 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// With this exit status. A program whose output nobody reads any more also ends so, with 0.
    Finished(i32),
    /// With a run-time error, whose spans lie in the sources of the program's debug table.
    Failed(Box<Diagnostic>),
}
