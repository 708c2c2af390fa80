//! The symbol table as rows of text, for `--emit-symbols`.

/// The names that one program, procedure or function declares.
#[derive(Debug)]
pub struct ScopeTable {
    /// Such as `procedure outer.inner`.
    pub title: String,
    pub nesting_depth: u32,
    /// The operand of its `ssp`.
    pub frame_size: i64,
    pub rows: Vec<SymbolRow>,
}

#[derive(Debug)]
pub struct SymbolRow {
    pub name: String,
    /// Such as `variable`, `var parameter`, `field` or `function`.
    pub kind: &'static str,
    pub ty: String,
    /// ρ: the offset in the frame, or of a field in its record.
    pub address: Option<i64>,
    /// In cells.
    pub size: Option<i64>,
    /// A constant's value, or an array's descriptor: `g = 1; bounds 1..3; d(1) = 1; g·d = 1`.
    pub details: String,
}
