//! Prints a program as a listing.

use std::fmt::Write;

use super::{debug_table, directives, words::quoted};
use crate::pcode::{Constant, Instruction, Operand, Program, Set, StandardFile};
use crate::source::Span;

/// The whole program: each statement's code under its source line, then the directives.
pub fn listing(program: &Program) -> String {
    let mut labels: Vec<_> = program.labels.iter().filter(|label| !label.is_number()).collect();
    // Labels at one address go by name, `l9` before `l10`: the assembler numbers them otherwise than the compiler.
    labels.sort_by_key(|label| (label.address, label.name.len(), &label.name));
    let mut labels = labels.into_iter().peekable();
    // A listing written by hand is its own source, and quoting that would say everything twice.
    let is_compiled = !program.debug.routines.is_empty();
    let mut statements = program.debug.statements.iter().filter(|_| is_compiled).peekable();

    let mut out = String::new();
    let mut last_comment = None;
    for address in 0..=program.code.len() {
        while let Some((_, span)) = statements.next_if(|(start, _)| *start <= address) {
            let comment = source_comment(program, *span);
            if let Some(text) = comment.as_ref().filter(|_| comment != last_comment) {
                out += text;
                last_comment = comment;
            }
        }
        while let Some(label) = labels.next_if(|label| label.address == address) {
            let _ = writeln!(out, "{}:", label.name);
        }
        if let Some(instruction) = program.code.get(address) {
            let _ = writeln!(out, "        {}", program.text(instruction));
        }
    }
    out += "\n";
    out += &directives::print(program);
    if is_compiled {
        out += &debug_table::print(program);
    }
    out
}

/// The line on which a statement starts, as a comment.
fn source_comment(program: &Program, span: Span) -> Option<String> {
    /// Of a very long line, each statement is quoted alone.
    const WIDEST: usize = 160;
    let sources = &program.debug.sources;
    let (file, line) = (sources.file(span)?, sources.line(span)?);
    let text = if file.line(line).len() > WIDEST { &sources.excerpt(span, WIDEST) } else { file.line(line).trim() };
    let place = if sources.index_of(span) == Some(0) { line.to_string() } else { format!("{}:{line}", file.name) };
    Some(format!("; {place}: {text}").replace(char::is_control, " ") + "\n")
}

impl Program {
    /// One instruction, as the listing shows it.
    pub fn text(&self, instruction: &Instruction) -> String {
        let description = instruction.description();
        let operands = instruction.operands();
        if operands.is_empty() {
            return description.form.to_owned();
        }
        let mut text = description.mnemonic().to_owned();
        for operand in &operands {
            text.push(' ');
            text += &self.operand_text(operand);
        }
        text
    }

    fn operand_text(&self, operand: &Operand) -> String {
        match operand {
            Operand::Type(ty) => ty.letter().to_string(),
            Operand::Number(number) => number.to_string(),
            Operand::Label(label) => self.labels[label.0 as usize].name.clone(),
            Operand::Constant(constant) => format!("{} {}", constant.ty().letter(), self.constant_text(constant)),
            Operand::Text(text) => quoted(text),
            Operand::File(file) => file.name().to_owned(),
            Operand::Procedure(procedure) => procedure.signature().name.to_owned(),
            Operand::VariantPart(part) => part.0.to_string(),
        }
    }

    fn constant_text(&self, constant: &Constant) -> String {
        match constant {
            Constant::Address(number) | Constant::Integer(number) => number.to_string(),
            Constant::Boolean(truth) => truth.to_string(),
            Constant::Character(code @ b' '..=b'~') if !b"'\\".contains(code) => format!("'{}'", char::from(*code)),
            Constant::Character(code) => code.to_string(),
            Constant::Real(real) => format!("{real:?}"),
            Constant::Procedure(label) => self.operand_text(&Operand::Label(*label)),
            Constant::Set(set) => set_text(set),
            Constant::Vector(text) => quoted(text),
        }
    }
}

/// A set as `[1,3..7]`.
fn set_text(set: &Set) -> String {
    let members: Vec<u8> = set.members().collect();
    let runs = members.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}..{last}"),
        _ => run[0].to_string(),
    });
    format!("[{}]", runs.collect::<Vec<_>>().join(","))
}

impl StandardFile {
    pub const ALL: [StandardFile; 4] = [Self::Input, Self::Output, Self::Error, Self::Scratch];

    pub fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Output => "output",
            Self::Error => "error",
            Self::Scratch => "scratch",
        }
    }
}
