//! The references that `--checks all` keeps track of.
//!
//! While a `var` argument or the record of a `with` is in use, it must not be disposed of, nor its variant changed.

use super::Analyzer;
use super::typed::*;
use crate::pcode::Instruction;

impl Analyzer {
    /// Under `--checks all`, has the frame note that it refers to a place, which must then stay in being.
    pub(super) fn hold(&mut self, mut place: Place) -> Place {
        use {Instruction::*, SelectorKind::*};
        if !self.checks_all() {
            return place;
        }
        // What lies before the last `^` only leads to the variable, and may go.
        let opens_variable = |selector: &Selector| matches!(selector.kind, Follow { is_checked: true } | Apply(Csp(_)));
        let start = place.selectors.iter().rposition(opens_variable).unwrap_or(0);
        for selector in place.selectors.split_off(start) {
            let span = selector.span;
            let mark = match selector.kind {
                Apply(Chv(part, _) | Act(part, _)) => Some(Pin(part)),
                _ if opens_variable(&selector) => Some(Ref),
                _ => None,
            };
            place.selectors.push(selector);
            if let Some(mark) = mark {
                place.selectors.push(Selector { kind: Apply(mark), span });
                self.frame().references += 1;
            }
        }
        place
    }

    /// The instruction that ends the references taken since the frame held `kept`, if there are any.
    pub(super) fn release(&mut self, kept: i64) -> Option<Instruction> {
        let held = std::mem::replace(&mut self.frame().references, kept);
        (held > kept).then_some(Instruction::Rel(kept))
    }
}
