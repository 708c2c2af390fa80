//! From source to P-code.

use crate::codegen::derivation::Derivation;
use crate::pcode::Program;
use crate::sema::symbol_table::ScopeTable;
use crate::source::Diagnostic;

pub struct Compiled {
    pub program: Program,
    pub derivation: Derivation,
    pub symbols: Vec<ScopeTable>,
    pub warnings: Vec<Diagnostic>,
}
