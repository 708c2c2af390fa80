//! Reads a listing, and reports everything that is wrong with it in one run.

use super::debug_table;
use super::directives::{self, NEWER_FORMAT};
use super::operands::{Labels, read_instruction};
use super::words::{Fallible, Word, Words, suggestion};
use crate::pcode::{Instruction, LabelDefinition, Operand, Program};
use crate::source::{Diagnostic, SourceFile, Sources, Span};

/// The listing, and what is wrong with it.
pub type Rejection = (Sources, Vec<Diagnostic>);

/// A file with more mistakes than this is probably no listing at all.
const MOST_ERRORS: usize = 25;

/// Loads a whole program. If its debug table is absent or no longer fits the code, the listing itself
/// becomes the source that errors and tools point at.
pub fn assemble(name: &str, text: String) -> Result<Program, Rejection> {
    load(name, text, true)
}

/// Loads a piece of code that is only to be read, not run. It needs no `stp`, and a label that it does not
/// define has the address [`LabelDefinition::UNDEFINED`]. Its spans always lie in the listing itself.
pub fn assemble_fragment(name: &str, text: String) -> Result<Program, Rejection> {
    load(name, text, false)
}

fn load(name: &str, text: String, is_whole: bool) -> Result<Program, Rejection> {
    let mut sources = Sources::default();
    let file = sources.add(name, text, false);
    let mut assembler = Assembler::default();
    let mut offset = file.start;
    for line in file.text.split('\n') {
        if let Err(error) = assembler.line(line, offset) {
            assembler.errors.push(*error);
        }
        offset += line.len() as u32 + 1;
    }
    if is_whole {
        assembler.check_whole(&file);
    }
    let Assembler { mut program, labels, debug_lines, errors } = assembler;
    if !errors.is_empty() {
        return Err((sources, worth_reporting(errors)));
    }
    program.labels = labels.definitions;
    program.debug.statements = program.debug.spans.iter().copied().enumerate().collect();
    program.debug.sources = sources;
    if is_whole && let Some(table) = debug_table::read(&debug_lines, &program) {
        program.debug = table;
    }
    Ok(program)
}

fn worth_reporting(mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    if let Some(index) = errors.iter().position(|error| error.code == NEWER_FORMAT) {
        return vec![errors.swap_remove(index)];
    }
    errors.sort_by_key(Diagnostic::span);
    if errors.len() > MOST_ERRORS {
        let more = errors.drain(MOST_ERRORS..).count();
        errors.push(Diagnostic::remark("listing-more-errors", format!("{more} more errors are not shown")));
    }
    errors
}

#[derive(Default)]
struct Assembler<'a> {
    program: Program,
    labels: Labels,
    debug_lines: Vec<&'a str>,
    errors: Vec<Diagnostic>,
}

impl<'a> Assembler<'a> {
    fn line(&mut self, line: &'a str, offset: u32) -> Fallible<()> {
        let mut words = Words::new(line, offset);
        while let Some(word) = words.next() {
            if let Some(name) = word.text.strip_suffix(':') {
                let defined = self.define(name, word.span);
                self.errors.extend(defined.err().map(|error| *error));
            } else if debug_table::DIRECTIVES.contains(&word.text) {
                self.debug_lines.push(line.trim());
                break;
            } else if word.text.starts_with('.') {
                directives::read(word, &mut words, &mut self.program)?;
            } else {
                self.instruction(word, &mut words)?;
            }
        }
        Ok(())
    }

    fn define(&mut self, name: &str, span: Span) -> Fallible<()> {
        let address = self.program.code.len();
        if name.is_empty() || name.parse::<u32>().is_ok_and(|number| number as usize != address) {
            let error = Diagnostic::error("listing-wrong-label", "a label needs a name")
                .at(span, "write a name before the colon, such as `l1:`")
                .note(format!("a number stands for the instruction at that address, and this one is at {address}"));
            return Err(error.into());
        }
        let index = self.labels.named(name, span).0 as usize;
        let label = &mut self.labels.definitions[index];
        if label.address != LabelDefinition::UNDEFINED && !label.is_number() {
            let error = Diagnostic::error("listing-duplicate-label", format!("the label `{name}` is defined twice"));
            return Err(error.at(span, "rename this one").see(self.labels.spans[index], "first defined here").into());
        }
        label.address = address;
        self.labels.spans[index] = span;
        Ok(())
    }

    fn instruction(&mut self, mnemonic: Word, words: &mut Words) -> Fallible<()> {
        let read = read_instruction(mnemonic, words, &mut self.labels);
        // A stand-in keeps the addresses of what follows right, and raises no further complaint.
        self.program.code.push(read.clone().unwrap_or(Instruction::Stp));
        self.program.debug.spans.push(mnemonic.span.to(words.last));
        read?;

        // The book writes `ldc i 1; add i`. Taking the second for a comment would run another program.
        if let Some(mut comment) = words.touching_comment()
            && let Some(second) = comment.next()
            && read_instruction(second, &mut comment, &mut Labels::default()).is_ok()
        {
            let error = Diagnostic::error("listing-two-instructions", "a line can hold only one instruction")
                .at(second.span.to(comment.last), "`;` begins a comment, so this would never run")
                .help("move it to a line of its own; or, if it is a comment, put a space before the `;`");
            return Err(error.into());
        }
        Ok(())
    }

    /// What only a whole program can get wrong.
    fn check_whole(&mut self, file: &SourceFile) {
        self.check_labels();
        let Program { code, variant_parts, debug, .. } = &self.program;
        for (instruction, span) in code.iter().zip(&debug.spans) {
            let operands = instruction.operands();
            let Some(Operand::VariantPart(id)) = operands.first() else { continue };
            let message = match (variant_parts.get(id.0 as usize), operands.get(1)) {
                (None, _) => format!("no `.variants` directive describes variant part {}", id.0),
                (Some(part), Some(&Operand::Number(k))) if !(0..part.variants.len() as i64).contains(&k) => {
                    format!("variant part {} has no variant {k}", id.0)
                }
                _ => continue,
            };
            self.errors.push(Diagnostic::error("listing-unknown-variant", message).at(*span, ""));
        }

        let stops = code.iter().any(|instruction| matches!(instruction, Instruction::Stp | Instruction::Hlt));
        if !stops && code.last().is_none_or(Instruction::falls_through) {
            let (message, span) = match debug.spans.last() {
                Some(last) => ("the program would run past its last instruction", *last),
                None => ("the listing holds no instructions", file.span(0..0)),
            };
            self.errors.push(Diagnostic::error("listing-no-stop", message).at(span, "").help("end it with `stp`"));
        }
    }

    fn check_labels(&mut self) {
        let count = self.program.code.len();
        let labels = &self.labels.definitions;
        for (label, span) in labels.iter().zip(&self.labels.spans).filter(|(label, _)| label.address > count) {
            let name = &label.name;
            let mut error = Diagnostic::error("listing-unknown-label", format!("the label `{name}` is not defined"));
            if label.is_number() {
                error.message = format!("there is no instruction {name}: they are numbered 0 to {}", count.max(1) - 1);
            } else if self.errors.len() < MOST_ERRORS {
                let defined = labels.iter().filter(|label| label.address <= count).map(|label| label.name.as_str());
                error.help = Some(match suggestion(name, defined) {
                    Some(near) => format!("{near} If not, put `{name}:` before the place to go to"),
                    None => format!("put `{name}:` before the place to go to"),
                });
            }
            self.errors.push(error.at(*span, "used here"));
        }
    }
}
