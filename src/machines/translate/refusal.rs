//! What a machine cannot express, and how to say so at its place in the source.

use super::translator::Translator;
use crate::machines::Course;
use crate::pcode::debug::Routine;
use crate::pcode::{Constant, Instruction, Operand, StandardProcedure, Type};
use crate::source::Diagnostic;

pub type Translated<T = ()> = Result<T, Lack>;

/// It completes "the machine has no …".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lack(pub &'static str);

impl Lack {
    pub const FILES: Lack = Lack("files");
    pub const STRINGS: Lack = Lack("strings or growable arrays");
    pub const SETS: Lack = Lack("sets of Pascal's size");
    pub const ROUTINE: Lack = Lack("means to do what this routine does");
    pub const LARGE_CALLS: Lack = Lack("calls with this many cells of parameters");
    pub const REALS: Lack = Lack("reals");
    pub const OUTPUT: Lack = Lack("output");
    pub const INPUT: Lack = Lack("input");

    /// What is missing for an instruction that could not be translated.
    pub fn of(instruction: &Instruction) -> Lack {
        use Instruction::*;
        match instruction {
            Iand | Ior | Ixor | Shl | Shr => Lack("operations on bits"),
            Sgs | Rgs | Uni | Int | Dif | Inn | Chs(..) => Lack::SETS,
            Chl(_) => Lack::STRINGS,
            Csp(procedure) | Csq(procedure) => match (procedure, procedure.signature().group) {
                (StandardProcedure::EndOfFile | StandardProcedure::EndOfLine, _) => {
                    Lack("way to look ahead in the input")
                }
                (StandardProcedure::ReadString, _) | (_, "Strings and growable arrays") => Lack::STRINGS,
                (_, "Files" | "Writing text") => Lack::FILES,
                _ => Lack::ROUTINE,
            },
            _ => Lack("instruction for this"),
        }
    }
}

impl Translator<'_> {
    /// Refuses an instruction that handles a value for which the machine has no cell.
    pub fn check_types(&self, instruction: &Instruction) -> Translated {
        for operand in instruction.operands() {
            let ty = match operand {
                Operand::Type(ty) => ty,
                Operand::Constant(Constant::Real(_)) => Type::Real,
                _ => continue,
            };
            match ty {
                Type::Set => return Err(Lack::SETS),
                Type::Vector => return Err(Lack::STRINGS),
                Type::Real if !self.has_reals() => return Err(Lack::REALS),
                _ => {}
            }
        }
        Ok(())
    }

    pub fn refuse(&mut self, lack: Lack) {
        let error =
            Diagnostic::error("machine-cannot-express", format!("{} has no {}", self.target.course.title(), lack.0));
        let help = match lack {
            Lack::OUTPUT => "keep each result in a variable of the program: the final dump shows them",
            Lack::INPUT => "assign the values in the program",
            Lack::STRINGS => "a string constant can be written, and a `packed array [1..n] of char` works in full",
            Lack::SETS => "`in` works with a set of constants; otherwise use an array of Booleans",
            _ => "do without it, or leave out --machine to run the program on pascalc's own machine",
        };
        self.diagnostics.push(error.at(self.span, "this cannot be translated").help(help));
    }

    pub fn refuse_frame(&mut self, routine: &Routine, size: i64) {
        let (course, cells) = (self.target.course, self.target.cells);
        let message = format!("the frame of `{}` takes {size} cells, but {} has {cells}", routine.name, course.title());
        let help = match course {
            Course::Madrid => "give a larger store with --cells N, and edit that constant in the real machine",
            _ => "make its arrays smaller",
        };
        let span = self.user.program.debug.spans[routine.code.start];
        self.diagnostics.push(Diagnostic::error("machine-frame-too-large", message).at(span, "").help(help));
    }
}
