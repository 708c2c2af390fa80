//! The longer sums that `--explain` shows beside an equation. Nothing here makes code.

use std::ops;

use super::Generator;
use crate::pcode::Instruction::*;
use crate::pcode::debug::Role;
use crate::sema::typed::{Range, Routine, strides};

impl Generator<'_> {
    /// The arithmetic behind the `ixa` and `dec` of code_I.
    pub(super) fn explain_strides(&mut self, ranges: &[Range], g: i64) {
        if !self.recorder.keeps_steps() {
            return;
        }
        let (strides, d) = strides(ranges);
        let signed = |n: i64| if n < 0 { format!("({n})") } else { n.to_string() };
        self.given(format_args!("g = {g}, the cells in an element"));
        for (j, (range, stride)) in (1..).zip(ranges.iter().zip(&strides)) {
            let extents: Vec<String> = ranges[j..].iter().map(|later| later.length().to_string()).collect();
            let product = if extents.len() > 1 { extents.join("·") + " = " } else { String::new() };
            let j = superscript(j);
            self.given(format_args!(
                "bounds {}..{}: d⁽{j}⁾ = {product}{stride}, so g·d⁽{j}⁾ = {g}·{stride} = {}",
                range.low,
                range.high,
                g.wrapping_mul(*stride)
            ));
        }
        let terms: Vec<String> =
            ranges.iter().zip(&strides).map(|(range, stride)| format!("{}·{stride}", signed(range.low))).collect();
        self.given(format_args!("d = Σ lⱼ·d⁽ʲ⁾ = {} = {d}", terms.join(" + ")));
        self.given(format_args!("g·d = {g}·{} = {}", signed(d), g.wrapping_mul(d)));
    }

    /// The arithmetic behind `ssp n` and `sep k`, for a routine whose statements begin at the address `body`.
    pub(super) fn explain_frame(&mut self, routine: &Routine, body: usize) {
        if !self.recorder.keeps_steps() {
            return;
        }
        let (frame_sum, stack_sum) = (self.frame_sum(routine), self.stack_sum(body));
        self.given(format_args!("nd = {}", routine.depth));
        self.given(format_args!("n = {frame_sum} = {}", routine.frame_size));
        self.given(format_args!("k = {stack_sum}"));
    }

    fn frame_sum(&self, routine: &Routine) -> String {
        let mut sum = "5 (header)".to_owned();
        for (role, name) in [
            (Role::Result, "result address"),
            (Role::Parameter, "parameters"),
            (Role::Variable, "variables"),
            (Role::Temporary, "temporaries"),
        ] {
            let variables = routine.variables.iter().map(|id| &self.source.variables[id.0]);
            // The cell at offset 0, a function's result, is part of the header.
            let counted = variables.filter(|variable| variable.role == role && variable.offset > 0);
            let cells: i64 = counted.map(|variable| variable.cells(&self.source.types)).sum();
            if cells > 0 {
                sum += &format!(" + {cells} ({name})");
            }
        }
        sum
    }

    /// What lies on the stack where the body first needs all its k cells.
    fn stack_sum(&self, body: usize) -> String {
        /// With more operands than this, only their sum is given.
        const MOST_TERMS: usize = 10;
        let k = self.stack.greatest;
        let depths = &self.recorder.stack_depths;
        let in_short = format!("{k}, the most cells that the body's operands take at once");
        let Some(peak) = (body + 1..depths.len()).find(|&address| depths[address] == k && k > 0) else {
            return in_short;
        };
        let (mut terms, mut operands) = (Vec::new(), Vec::new());
        let mut end = peak;
        // An operand's code starts where the stack was last lower than after it.
        while let Some(start) = (body..end).rfind(|&address| depths[address] < depths[end]) {
            terms.insert(0, (depths[end] - depths[start]).to_string());
            operands.insert(0, self.operand_left_by(start..end));
            if terms.len() > MOST_TERMS {
                return in_short;
            }
            end = start;
        }
        let sum = if terms.len() > 1 { format!("{} = {k}", terms.join(" + ")) } else { k.to_string() };
        let line = self.target.debug.sources.line(self.target.debug.spans[peak - 1]).unwrap_or_default();
        format!("{sum}: the stack is deepest on line {line}, with {}", operands.join("; "))
    }

    fn operand_left_by(&self, code: ops::Range<usize>) -> String {
        let first = &self.target.code[code.start];
        match self.recorder.step_of(code) {
            Some(step) => {
                let subject = step.quote(&self.target.debug.sources, 24);
                if step.equation.scheme.starts_with("code_L") { format!("the address of {subject}") } else { subject }
            }
            None if matches!(first, Mst(_) | Mstf(..)) => "a frame's header".to_owned(),
            None => format!("what began with {}", self.target.text(first)),
        }
    }
}

fn superscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}
