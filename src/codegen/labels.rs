//! Labels: making them, placing them, and at the end giving them names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Generator;
use crate::pcode::{Label, LabelDefinition};
use crate::sema::typed::{LabelId, RoutineId};

impl Generator<'_> {
    pub(super) fn new_label(&mut self) -> Label {
        self.target.labels.push(LabelDefinition { name: String::new(), address: 0 });
        Label(self.target.labels.len() as u32 - 1)
    }

    /// `l:`
    pub(super) fn place(&mut self, label: Label) {
        self.target.labels[label.0 as usize].address = self.here();
    }

    /// The label of a routine's code.
    pub(super) fn entry_of(&mut self, routine: RoutineId) -> Label {
        if let Some(label) = self.entries[routine.0] {
            return label;
        }
        let label = self.new_label();
        self.target.labels[label.0 as usize].name = self.source.routines[routine.0].name.clone();
        self.entries[routine.0] = Some(label);
        label
    }

    /// The label that a `goto` jumps to.
    pub(super) fn label_of(&mut self, target: LabelId) -> Label {
        if let Some(label) = self.labels[target.0] {
            return label;
        }
        let label = self.new_label();
        self.labels[target.0] = Some(label);
        label
    }

    /// A routine's label is its name. The others are `l1`, `l2`, … in the order of the listing.
    pub(super) fn name_labels(&mut self) {
        let mut labels: Vec<&mut LabelDefinition> = self.target.labels.iter_mut().collect();
        labels.sort_by_key(|label| (label.name.is_empty(), label.address));
        let mut taken = FxHashSet::default();
        // How many names have been tried for each stem: a second routine `p` is `p_2`.
        let mut counts = FxHashMap::default();
        for label in labels {
            let stem = std::mem::take(&mut label.name);
            let count: &mut usize = counts.entry(stem.to_lowercase()).or_default();
            while label.name.is_empty() || !taken.insert(label.name.to_lowercase()) {
                *count += 1;
                label.name = match *count {
                    _ if stem.is_empty() => format!("l{count}"),
                    1 => stem.clone(),
                    _ => format!("{stem}_{count}"),
                };
            }
        }
    }
}
