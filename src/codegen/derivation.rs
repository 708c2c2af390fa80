//! The record of which scheme, applied to which piece of source, produced each instruction.

use std::ops::Range;

use crate::source::Span;

/// One equation of a scheme, as the board would show it.
#[derive(Debug, PartialEq, Eq)]
pub struct Equation {
    /// `code`, `code_R`, `code_L`, `code_I`, `code_Ld`, `code_Id`, `code_M`, `code_A` or `code_P`.
    pub scheme: &'static str,
    /// What the scheme is applied to, such as `e₁ + e₂`.
    pub pattern: &'static str,
    /// What that yields, such as `code_R e₁; code_R e₂; add N`.
    pub expansion: &'static str,
}

/// One use of an equation.
#[derive(Debug)]
pub struct Step {
    pub equation: &'static Equation,
    pub span: Span,
    /// How many steps enclose this one.
    pub depth: usize,
    /// The addresses of the instructions that it yields, those of its inner steps included.
    pub code: Range<usize>,
    /// Whether it translates a whole statement.
    pub is_statement: bool,
    /// The values put into the equation, such as `ρ(x) = 5`.
    pub facts: Vec<String>,
}

/// The steps in the order taken: each is followed by its inner steps. The first is the whole program.
#[derive(Debug, Default)]
pub struct Derivation {
    pub steps: Vec<Step>,
}

/// Follows the generator from step to step. It keeps the steps only if someone wants to see them.
pub(super) struct Recorder {
    steps: Option<Vec<Step>>,
    /// The steps that have begun and not ended: the position of each, and its piece of source.
    open: Vec<(usize, Span)>,
}

impl Recorder {
    pub fn new(keeps_steps: bool) -> Recorder {
        Recorder { steps: keeps_steps.then(Vec::new), open: Vec::new() }
    }

    pub fn begin(&mut self, span: Span, address: usize, is_statement: bool) {
        const UNSTATED: &Equation = &Equation { scheme: "", pattern: "", expansion: "" };
        let depth = self.open.len();
        self.open.push((self.steps.as_ref().map_or(0, Vec::len), span));
        if let Some(steps) = &mut self.steps {
            steps.push(Step {
                equation: UNSTATED,
                span,
                depth,
                code: address..address,
                is_statement,
                facts: Vec::new(),
            });
        }
    }

    pub fn end(&mut self, address: usize) {
        if let Some(step) = self.current() {
            step.code.end = address;
        }
        self.open.pop();
    }

    pub fn current(&mut self) -> Option<&mut Step> {
        self.steps.as_mut()?.get_mut(self.open.last()?.0)
    }

    /// The piece of source that is being translated.
    pub fn span(&self) -> Span {
        self.open.last().map_or(Span::NOWHERE, |&(_, span)| span)
    }

    pub fn finish(self) -> Derivation {
        Derivation { steps: self.steps.unwrap_or_default() }
    }
}
