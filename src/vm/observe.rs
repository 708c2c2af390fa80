//! The one interface between a machine and the tools that watch it: trace, debugger and page.

use super::Ending;
use crate::pcode::{DebugTable, frame};
use crate::source::CodePage;

/// A machine that runs one instruction at a time, and can be looked at in between.
pub trait Machine {
    fn layout(&self) -> &Layout;

    /// The program, in the order of its addresses.
    fn code(&self) -> &[CodeLine];

    /// Its `spans` and `statements` count in lines of [`Machine::code`]. A machine with no Pascal
    /// source gives its listing and the spans, and leaves the rest empty.
    fn debug(&self) -> &DebugTable;

    /// The 8-bit code page of the program's characters; without one they are UTF-8 bytes.
    fn code_page(&self) -> Option<CodePage> {
        None
    }

    /// Runs one instruction, and passes its output on to the host. Once the run has ended, the state
    /// stays as it is; after a failure that is the state before the failed instruction.
    fn step(&mut self) -> Option<Ending>;

    fn registers(&self) -> Registers;

    fn cell(&self, address: i64) -> Cell;

    /// The cells that the last step wrote, the operand stack included, each with what it held before.
    /// A cell that keeps its value may be left out.
    fn written(&self) -> &[(i64, Cell)];

    /// The heap blocks in use, as address and size.
    fn heap(&self) -> Vec<(i64, i64)>;

    /// A number that changes whenever [`Machine::heap`] does. NP serves where no block is ever given back.
    fn heap_version(&self) -> i64 {
        self.registers().np
    }
}

/// How a machine arranges its store.
#[derive(Clone, Debug)]
pub struct Layout {
    /// As `--machine` names it.
    pub name: &'static str,
    /// What the machine calls PC, SP, MP, EP and NP. It lacks those with no name.
    pub register_names: [Option<&'static str>; 5],
    /// The roles of the cells at the start of a frame, from the one that MP points at.
    pub frame_header: &'static [&'static str],
    /// Offsets from MP.
    pub static_link: i64,
    pub dynamic_link: i64,
    pub return_address: i64,
    /// The address of the first cell of the stack.
    pub stack_base: i64,
}

impl Layout {
    /// The frames of Wilhelm and Maurer's book, which all but Kentucky's machine keep.
    pub const fn of_book(name: &'static str) -> Layout {
        Layout {
            name,
            register_names: [Some("PC"), Some("SP"), Some("MP"), Some("EP"), Some("NP")],
            frame_header: &["result", "static link", "dynamic link", "saved EP", "return address"],
            static_link: frame::STATIC_LINK,
            dynamic_link: frame::DYNAMIC_LINK,
            return_address: frame::RETURN_ADDRESS,
            stack_base: 0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct CodeLine {
    /// The value of PC at this instruction.
    pub address: i64,
    pub labels: Vec<String>,
    /// In the machine's own notation.
    pub text: String,
    /// What the instruction does, in a sentence.
    pub meaning: &'static str,
    pub flow: Flow,
}

/// Whether an instruction makes or ends a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Plain,
    /// Begins a frame just above SP, which a later call enters: `mst` and `mstf`.
    Mark,
    Call,
    Return,
}

/// SP is the address of the top cell. A register that the machine lacks holds 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    pub pc: i64,
    pub sp: i64,
    pub mp: i64,
    pub ep: i64,
    pub np: i64,
}

/// A cell, with its type as far as the machine knows it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Cell {
    /// Never set, or outside the store.
    #[default]
    Empty,
    Integer(i64),
    Real(f64),
    Boolean(bool),
    Character(u8),
    Address(i64),
    /// An address in the code.
    Code(i64),
    /// Part of a set.
    Bits(u64),
}
