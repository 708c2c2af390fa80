//! What the code stands for: its source, and the names and types of the cells in each frame.
//!
//! Run-time errors, the debugger and the page read this table. No instruction's effect depends on it.

use std::collections::BTreeMap;

use super::Label;
use crate::source::{Sources, Span};

#[derive(Clone, Debug, Default)]
pub struct DebugTable {
    /// The Pascal source, or for a listing written by hand the listing itself.
    pub sources: Sources,
    /// For each instruction, the smallest piece of [`DebugTable::sources`] that it was derived from.
    pub spans: Vec<Span>,
    /// By address, where the code of a statement or of a heading begins: the places that `step` stops at.
    pub statements: Vec<(usize, Span)>,
    /// The main program first. Empty for a listing written by hand.
    pub routines: Vec<Routine>,
    pub types: Vec<Type>,
    /// What the `chk`, `chd`, `chl`, `chs`, `chv` or `csp cas` at an address is about.
    pub checks: BTreeMap<usize, Check>,
    /// The type of what the `mov` or `movs` at an address copies, the `new` makes, or the `cupi` returns.
    /// Only the translation for a course's machine needs it, so listings and the peephole pass drop it.
    pub values: BTreeMap<usize, TypeId>,
}

/// An index into [`DebugTable::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Check {
    pub subject: Subject,
    /// The ordinal type in whose terms to show the value and its bounds.
    pub ty: TypeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The index of an array or a string.
    Index,
    /// A value on its way into a variable or a parameter.
    Value,
    /// The result of `succ`, `pred` or `chr`.
    Result,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Routine {
    pub name: String,
    /// The routine in which it is declared, whose frame its static link points at.
    pub parent: Option<usize>,
    /// Its `ssp`. The main program has no label and starts at address 0.
    pub entry: Option<Label>,
    /// The addresses of its `ssp` and of the instruction after its last; inner routines lie between.
    pub code: std::ops::Range<usize>,
    /// The operand of its `ssp`.
    pub frame_size: i64,
    /// Whether it belongs to one of pascalc's own units.
    pub is_library: bool,
    /// In the order of their offsets.
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub offset: i64,
    pub ty: TypeId,
    pub role: Role,
    /// Whether the cell holds the variable's address, as for a `var` parameter.
    pub is_reference: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Result,
    Parameter,
    Variable,
    /// A cell that the compiler needs, such as the limit of a `for` loop. Its name says what for.
    Temporary,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    /// As a message would name it: `tree`, or `array [1..3] of integer`.
    pub name: String,
    /// The cells that a variable of this type takes in its frame.
    pub size: i64,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Integer,
    Real,
    Boolean,
    Character,
    Enumeration(Vec<String>),
    /// Without a target, an address of anything.
    Pointer(Option<TypeId>),
    Set(TypeId),
    /// One dimension; `element` may be an array again.
    Array {
        index: TypeId,
        low: i64,
        high: i64,
        element: TypeId,
    },
    /// A descriptor of 3n + 2 cells, for the n index types.
    Descriptor {
        indexes: Vec<TypeId>,
        element: TypeId,
    },
    /// The fields of all variants, which may overlap.
    Record(Vec<Field>),
    /// A length, then the characters.
    ShortString,
    /// A vector of characters.
    String,
    /// A vector of elements.
    GrowableArray(TypeId),
    /// A cell for the machine, then the buffer variable.
    File(TypeId),
    /// A code address and, in a formal procedure, a static link.
    Routine,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: String,
    pub offset: i64,
    pub ty: TypeId,
}

impl DebugTable {
    pub fn ty(&self, id: TypeId) -> &Type {
        &self.types[id.0 as usize]
    }

    /// The innermost routine whose code holds an address.
    pub fn routine_at(&self, address: usize) -> Option<&Routine> {
        self.routines.iter().filter(|routine| routine.code.contains(&address)).min_by_key(|routine| routine.code.len())
    }
}
