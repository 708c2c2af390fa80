//! Semantic analysis.

pub mod symbol_table;
