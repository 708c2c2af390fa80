//! A P-code program: everything that the machine needs, and that a listing holds.

use super::{DebugTable, Instruction, Label};
use crate::source::{Checks, CodePage, Standard};

/// The cells at the start of every frame, as offsets from MP.
pub mod frame {
    pub const RESULT: i64 = 0;
    pub const STATIC_LINK: i64 = 1;
    pub const DYNAMIC_LINK: i64 = 2;
    pub const SAVED_EP: i64 = 3;
    pub const RETURN_ADDRESS: i64 = 4;
}

/// The offset of a frame's first parameter or variable.
pub const FRAME_HEADER: i64 = 5;

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub code: Vec<Instruction>,
    pub labels: Vec<LabelDefinition>,
    /// Decides how text is read and written, and how `round` rounds.
    pub standard: Standard,
    pub checks: Checks,
    /// The 8-bit code page of the program's characters; without one they are UTF-8 bytes.
    pub code_page: Option<CodePage>,
    pub variant_parts: Vec<VariantPart>,
    pub debug: DebugTable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelDefinition {
    pub name: String,
    /// The index in the code of the instruction that follows the label.
    pub address: usize,
}

impl LabelDefinition {
    /// The address of a label that a fragment uses but does not define.
    pub const UNDEFINED: usize = usize::MAX;

    /// Whether the name is the address itself, as in the book's `ujp 12`.
    pub fn is_number(&self) -> bool {
        self.name.parse::<u32>().is_ok()
    }
}

/// The `case` part of a record, for `--checks all`. Offsets count from the start of the record,
/// also where the part lies within a variant of another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VariantPart {
    /// The offset of the tag field, if there is one.
    pub tag: Option<i64>,
    /// The cells that the variants share.
    pub offset: i64,
    pub size: i64,
    /// For each variant, counted from 0, the ranges of tag values that select it.
    pub variants: Vec<Vec<(i64, i64)>>,
}

impl VariantPart {
    /// The number of the variant that a value of the tag selects.
    pub fn selected_by(&self, value: i64) -> Option<i64> {
        let selects = |ranges: &Vec<(i64, i64)>| ranges.iter().any(|&(low, high)| (low..=high).contains(&value));
        self.variants.iter().position(selects).map(|k| k as i64)
    }
}

impl Program {
    pub fn address(&self, label: Label) -> usize {
        self.labels[label.0 as usize].address
    }
}
