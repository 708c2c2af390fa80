//! What a running program is given, and how its run can end. Every machine shares these.

use std::io::{self, Read, Write};

use super::files::{Folders, OpenFiles};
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
    pub engine: Engine,
    pub folders: Folders,
    pub open_files: OpenFiles,
    /// What `output` is shown on, if that is a terminal.
    pub screen: Option<Box<dyn Screen + 'a>>,
    /// Where `input` comes from, if that is a terminal.
    pub keyboard: Option<Box<dyn Keyboard + 'a>>,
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
            engine: Engine::default(),
            folders: Folders::default(),
            open_files: OpenFiles::default(),
            screen: None,
            keyboard: None,
        }
    }

    /// Shows the prompt and saves the files, before the program waits for a person.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.output.flush().and(self.open_files.flush())
    }
}

/// How the P-machine executes. The results are the same. `--checks all` always runs in the interpreter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Engine {
    /// Interpret, and compile to machine code what gets hot.
    #[default]
    Auto,
    /// Never compile.
    Interpreter,
    /// Compile everything at the start.
    Jit,
}

/// What the `crt` unit draws on.
pub trait Screen {
    fn draw(&mut self, drawing: Drawing) -> io::Result<()>;
    fn state(&mut self, state: ScreenState) -> io::Result<i64>;
}

/// Columns and rows count from 1. A place that is not on the screen, or not in the window, is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drawing {
    /// Turbo Pascal's attribute byte: four bits of foreground, three of background, and one to blink.
    Colours(u8),
    Window {
        left: i64,
        top: i64,
        right: i64,
        bottom: i64,
    },
    GoTo {
        column: i64,
        row: i64,
    },
    ClearWindow,
    ClearRestOfLine,
    InsertLine,
    DeleteLine,
    ShowCursor(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScreenState {
    Column,
    Row,
    Width,
    Height,
}

pub trait Keyboard {
    /// The next key. Unless it `waits`, nothing if none has been pressed.
    fn key(&mut self, waits: bool) -> io::Result<Option<Key>>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Character(char),
    /// An arrow, a function key or the like, by Turbo Pascal's code.
    Special(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub max_steps: Option<u64>,
    /// In bytes.
    pub max_memory: u64,
}

impl Limits {
    /// The most padding that one instruction writes. Without a bound, a few steps could write for hours.
    pub const WIDEST_FIELD: i64 = 1 << 20;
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
