//! From source text to the syntax tree.
//!
//! `units` finds the files of a program. For each, `lexer` makes a list of tokens and `parser` a tree, by the grammar
//! in `grammar/pascal.lalrpop`, whose actions are in `build`. Where the grammar does not fit, `repair` finds the
//! likeliest slip, words the message and mends the tokens, so that the parser can go on.

mod build;
mod findings;
mod iso;
mod lexer;
mod library;
mod limits;
mod parser;
mod print;
mod reader;
mod repair;
mod switches;
mod token;
pub mod tree;
mod units;

pub use library::library_unit_declaring;
pub use limits::with_stack_for;
pub use print::print_tree;
pub use switches::{Dialect, Switches};

use crate::source::{CodePage, Diagnostic, Sources, Standard};

/// Gives the name to show and the bytes of a file that lies beside the program, whatever the case of its name.
pub type ReadBeside<'a> = &'a (dyn Fn(&str) -> Option<(String, Vec<u8>)> + Sync);

/// A program to read.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The file's name, as messages show it.
    pub name: &'a str,
    pub bytes: &'a [u8],
    pub standard: Standard,
    /// How the bytes stand for text, if that is not to be guessed.
    pub encoding: Option<&'a str>,
    pub read_beside: ReadBeside<'a>,
}

pub struct Parsed {
    pub sources: Sources,
    /// The standard asked for, unless the source says `{$mode iso}`.
    pub standard: Standard,
    pub code_page: Option<CodePage>,
    /// `system` first, and every other unit after those that its interface uses. Empty under the ISO standard.
    pub units: Vec<tree::Unit>,
    /// Absent after an error that would make analysis mere noise.
    pub program: Option<tree::Program>,
    pub switches: Switches,
    /// How deeply the trees nest. Walk and drop them inside [`with_stack_for`].
    pub depth: usize,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a program with its units and included files.
pub fn parse(request: &Request) -> Parsed {
    let parsed = units::read_program(request, request.standard, limits::SHALLOW);
    // Nearly every program is shallow. The others are read again, on a stack that can hold them.
    match parsed.depth > limits::SHALLOW {
        true => with_stack_for(limits::DEPTH, || units::read_program(request, parsed.standard, limits::DEPTH)),
        false => parsed,
    }
}
