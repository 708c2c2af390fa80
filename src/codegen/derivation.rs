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
