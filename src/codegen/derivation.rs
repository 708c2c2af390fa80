//! The record of which scheme, applied to which piece of source, produced each instruction.

use std::ops::Range;

use crate::source::{Sources, Span};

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
    /// What the scheme is applied to, if quoting the span would not say it.
    pub subject: Option<String>,
    /// How many steps enclose this one.
    pub depth: usize,
    /// The addresses of the instructions that it yields, those of its inner steps included.
    pub code: Range<usize>,
    /// Whether it translates a whole statement.
    pub is_statement: bool,
    /// The values put into the equation, such as `ρ(x) = 5`.
    pub facts: Vec<String>,
}

impl Step {
    /// What the scheme is applied to, on one line and cut to `width` characters.
    pub fn quote(&self, sources: &Sources, width: usize) -> String {
        match &self.subject {
            Some(subject) if subject.chars().count() > width => subject.chars().take(width - 1).chain(['…']).collect(),
            Some(subject) => subject.clone(),
            None => sources.excerpt(self.span, width),
        }
    }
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
    /// The piece of source of the step that ended last.
    last_span: Span,
    /// For each instruction, the operands on the stack before it. Kept only with the steps.
    pub stack_depths: Vec<i64>,
}

impl Recorder {
    pub fn new(keeps_steps: bool) -> Recorder {
        Recorder {
            steps: keeps_steps.then(Vec::new),
            open: Vec::new(),
            last_span: Span::NOWHERE,
            stack_depths: Vec::new(),
        }
    }

    pub fn keeps_steps(&self) -> bool {
        self.steps.is_some()
    }

    pub fn begin(&mut self, span: Span, address: usize) {
        const UNSTATED: &Equation = &Equation { scheme: "", pattern: "", expansion: "" };
        let depth = self.open.len();
        self.open.push((self.steps.as_ref().map_or(0, Vec::len), span));
        if let Some(steps) = &mut self.steps {
            steps.push(Step {
                equation: UNSTATED,
                span,
                subject: None,
                depth,
                code: address..address,
                is_statement: false,
                facts: Vec::new(),
            });
        }
    }

    pub fn end(&mut self, address: usize) {
        if let Some(step) = self.current() {
            step.code.end = address;
        }
        self.last_span = self.open.pop().map_or(Span::NOWHERE, |(_, span)| span);
    }

    pub fn current(&mut self) -> Option<&mut Step> {
        self.steps.as_mut()?.get_mut(self.open.last()?.0)
    }

    /// The piece of source that is being translated.
    pub fn span(&self) -> Span {
        self.open.last().map_or(Span::NOWHERE, |&(_, span)| span)
    }

    /// Whether the step just begun has the span of the step around it, or of the one before it.
    pub fn shares_its_span(&self) -> bool {
        self.span() == self.last_span || self.open.iter().nth_back(1).is_some_and(|&(_, outer)| outer == self.span())
    }

    /// The outermost step that yields just these instructions.
    pub fn step_of(&self, code: Range<usize>) -> Option<&Step> {
        let steps = self.steps.as_deref()?;
        let later = &steps[steps.partition_point(|step| step.code.start < code.start)..];
        later.iter().take_while(|step| step.code.start == code.start).find(|step| step.code == code)
    }

    pub fn finish(self) -> Derivation {
        Derivation { steps: self.steps.unwrap_or_default() }
    }
}
