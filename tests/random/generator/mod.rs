//! Writes random Pascal programs that are well typed and that end.
//!
//! - Every variable is set before it is used, and every pointer points to something.
//! - Every number comes with the range that it can have, and is reduced where it might not fit.
//! - Every loop and recursion has a bound, and every routine a known cost.
//! - What a program computes flows into its output.
//!
//! One program in three is *reckless*: now and then it leaves a precaution out, and may end in a run-time error.

mod blocks;
mod calls;
mod expressions;
mod loops;
mod numbers;
mod places;
mod routines;
mod statements;
mod traversal;
mod types;

use fastrand::Rng;

use blocks::Block;
use places::Variable;
use routines::Routine;
use types::Types;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// ISO 7185 level 1.
    Iso,
    /// All that pascalc knows.
    Extended,
    /// What Free Pascal knows too, and does alike. Functions have no effects, as it evaluates in another order.
    FreePascal,
}

/// The program for a seed. It executes roughly `work` statements at most.
pub fn generate(seed: u64, dialect: Dialect, work: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut generator = Generator {
        is_reckless: random.u8(..3) == 0,
        random,
        dialect,
        work,
        types: Types::new(dialect),
        variables: Vec::new(),
        routines: Vec::new(),
        blocks: Vec::new(),
        names: 0,
    };
    indent(&generator.program())
}

struct Generator {
    random: Rng,
    dialect: Dialect,
    is_reckless: bool,
    work: u64,
    types: Types,
    /// What is visible here.
    variables: Vec<Variable>,
    routines: Vec<Routine>,
    /// The main program, then the routines around this place.
    blocks: Vec<Block>,
    names: u32,
}

/// How deeply an expression may still nest. At 0 it is a constant or a variable, and calls nothing.
type Depth = u32;

impl Generator {
    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    fn between(&mut self, low: i64, high: i64) -> i64 {
        self.random.i64(low..=high)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    /// Prefers the last choices, which are the ones declared nearest.
    fn pick_near<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        let skipped = if self.one_in(2) { choices.len().saturating_sub(4) } else { 0 };
        (!choices.is_empty()).then(|| self.pick(&choices[skipped..]))
    }

    fn has_extensions(&self) -> bool {
        self.dialect != Dialect::Iso
    }

    fn is_portable(&self) -> bool {
        self.dialect == Dialect::FreePascal
    }

    /// Whether to leave a precaution out here.
    fn dares(&mut self) -> bool {
        self.is_reckless && self.one_in(12)
    }
}

/// Lays the program out, for whoever has to read a failing one.
fn indent(program: &str) -> String {
    let mut depth = 0;
    let indented = program.lines().filter(|line| !line.is_empty()).map(|line| {
        depth -= usize::from(line.starts_with("end") || line.starts_with("until"));
        let text = format!("{}{line}\n", "  ".repeat(depth));
        depth += usize::from(line.ends_with("begin") || line.ends_with("repeat") || line.ends_with(" of"));
        text
    });
    indented.collect()
}
