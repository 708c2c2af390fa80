//! Rewrites our P-code until it uses only what a course's machine has. An emitter then spells the result.
//!
//! An instruction that the machine lacks becomes either a few that it has, or a call of a routine from
//! `support.pas`, as a compiler for that machine would link a run-time library. Frames keep the book's
//! layout and our addresses; the cells that the translation needs for itself come after all others.

mod arrays;
mod blocks;
mod calls;
mod formal;
mod instructions;
mod primitives;
mod refusal;
mod text;
mod translator;

use rustc_hash::FxHashMap;

use super::Course;
use crate::pcode::{FRAME_HEADER, Instruction, Label, Program, Type};
use crate::source::{Diagnostic, Span};
use translator::Translator;

/// The Pascal source of the run-time library. [`translate`] needs it compiled, without checks.
pub const SUPPORT: &str = include_str!("support.pas");

pub fn translate(program: &Program, support: &Program, target: &Target) -> Result<Translation, Vec<Diagnostic>> {
    let mut translation = Translator::new(program, support, target).run()?;
    translation.measure();
    Ok(translation)
}

/// What a machine can do.
pub struct Target {
    pub course: Course,
    /// Whether its emitter can write the instruction.
    pub has: fn(&Instruction) -> bool,
    pub largest_integer: i64,
    /// The size of its store.
    pub cells: i64,
    /// The part of the main frame to set aside for `new`, if the machine has no heap.
    pub heap_cells: i64,
    /// Whether a load must name the type that the cell holds.
    pub has_tags: bool,
    /// Whether its emitter must know the height of the stack at every instruction.
    pub needs_fixed_frames: bool,
}

pub struct Translation {
    pub lines: Vec<Line>,
    /// The main program's first.
    pub frames: Vec<Frame>,
    /// For each label, the name of the routine that starts there, if one does.
    pub labels: Vec<Option<String>>,
    pub warnings: Vec<Diagnostic>,
}

pub struct Line {
    pub op: Op,
    /// An index into [`Translation::frames`].
    pub frame: usize,
    /// The number of operands on the stack before it.
    pub depth: i64,
    pub span: Span,
}

pub enum Op {
    /// One for which [`Target::has`] is true, or that every machine can express.
    /// A `csp` has no file among its arguments, and `ldc p` pushes what a return address must hold.
    Book(Instruction),
    Label(Label),
    /// A comment in printable ASCII.
    Remark(String),
    /// `mst` and `cup`, each told all about the call.
    Mark(Call),
    Call(Call),
    /// Pushes the address that a static link to an enclosing frame holds.
    FrameAddress(i64),
    /// Pushes a copy of the cell below the top. Only a machine without `str` gets it.
    BelowTop(Type),
    /// Writes these bytes.
    Text(Vec<u8>),
    /// Stops with an error.
    Fail,
    /// No code: the stack has grown by this much more than the instructions before it show.
    Adjust(i64),
}

#[derive(Clone, Copy)]
pub struct Call {
    /// The operand of `mst`.
    pub levels: i64,
    /// The size of the parameters.
    pub cells: i64,
    pub target: Label,
    pub has_result: bool,
}

#[derive(Clone, Default)]
pub struct Frame {
    pub parent: Option<usize>,
    pub parameter_cells: i64,
    pub result: Option<Type>,
    pub size: i64,
}

/// The offset that stands for the first cell past the frame, until the frame's size is known.
const PAST_FRAME: i64 = i64::MAX;

impl Translation {
    /// The frame that lies a number of static links from another.
    pub fn enclosing(&self, frame: usize, levels: i64) -> &Frame {
        &self.frames[enclosing(&self.frames, frame, levels)]
    }

    /// Finds the depth of the stack at each line, and fills in the operands of `ssp` and `sep`.
    fn measure(&mut self) {
        let mut depth_at_label = FxHashMap::default();
        let mut deepest = vec![0; self.frames.len()];
        let mut depth = 0;
        for line in &mut self.lines {
            line.depth = match line.op {
                Op::Label(label) => depth_at_label.get(&label).copied().unwrap_or(depth),
                Op::Book(Instruction::Ssp(_)) => 0,
                _ => depth,
            };
            depth = line.depth + line.op.growth();
            deepest[line.frame] = depth.max(deepest[line.frame]);
            if let Op::Book(Instruction::Ujp(label) | Instruction::Fjp(label)) = line.op {
                depth_at_label.insert(label, depth);
            }
        }
        for line in &mut self.lines {
            match &mut line.op {
                Op::Book(Instruction::Ssp(size) | Instruction::Lda(0, size @ PAST_FRAME)) => {
                    *size = self.frames[line.frame].size
                }
                Op::Book(Instruction::Sep(operands)) => *operands = deepest[line.frame],
                _ => {}
            }
        }
    }
}

fn enclosing(frames: &[Frame], frame: usize, levels: i64) -> usize {
    (0..levels).fold(frame, |frame, _| frames[frame].parent.unwrap_or(0))
}

impl Op {
    fn growth(&self) -> i64 {
        match self {
            Op::Book(instruction) => {
                let (popped, pushed) = instruction.stack_effect();
                let lacks_file =
                    matches!(instruction, Instruction::Csp(name) if name.signature().arguments.starts_with('a'));
                pushed - popped + i64::from(lacks_file)
            }
            Op::Mark(_) => FRAME_HEADER,
            Op::Call(call) => i64::from(call.has_result) - FRAME_HEADER - call.cells,
            Op::FrameAddress(_) | Op::BelowTop(_) => 1,
            Op::Adjust(cells) => *cells,
            Op::Label(_) | Op::Remark(_) | Op::Text(_) | Op::Fail => 0,
        }
    }
}
