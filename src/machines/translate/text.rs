//! Reading and writing. The machines do both in their own ways, so most of it is built from single characters,
//! and the program prints the same text as it does on our machine.

use super::Op;
use super::primitives::integer;
use super::refusal::{Lack, Translated};
use super::translator::{Known, Translator};
use crate::pcode::Instruction::{Csp, Fjp, In, Out, Ujp};
use crate::pcode::StandardProcedure::{self, *};
use crate::pcode::{Constant, StandardFile, Text, Type};
use crate::source::Diagnostic;

/// The widest field that is filled with blanks in line, and not by a loop.
const WIDEST_IN_LINE: i64 = 80;

impl Translator<'_> {
    pub fn input_or_output(&mut self, procedure: StandardProcedure) -> Translated {
        let (group, arguments) = (procedure.signature().group, procedure.signature().arguments.len());
        let is_output = group == "Writing text" || procedure == Flush;
        if !is_output && group != "Reading text" && procedure != EndOfFile {
            return Err(Lack::of(&Csp(procedure)));
        }
        if !self.has(&Out(Type::Character)) {
            return Err(if is_output { Lack::OUTPUT } else { Lack::INPUT });
        }
        // The file has no code, so dropping it leaves the other arguments as they are.
        let file = self.stack.len().checked_sub(arguments).map(|position| self.stack.remove(position).known);
        match file {
            Some(Known::File(StandardFile::Output)) if is_output => self.write(procedure),
            Some(Known::File(StandardFile::Input)) if !is_output => self.read(procedure),
            Some(Known::File(StandardFile::Scratch)) => Err(Lack::STRINGS),
            _ => Err(Lack::FILES),
        }
    }

    fn write(&mut self, procedure: StandardProcedure) -> Translated {
        match procedure {
            WriteInteger if self.take_width(1).is_some() => self.native_or(&Out(Type::Integer), "OutInteger"),
            WriteCharacter if self.take_width(1).is_some() => self.plain(Out(Type::Character)),
            WriteInteger | WriteCharacter if self.has(&Csp(procedure)) => {
                self.pop_operands(2)?;
                self.put(Csp(procedure));
                Ok(())
            }
            WriteInteger => self.call_support("WriteInteger"),
            WriteCharacter => self.call_support("WriteCharacter"),
            WriteFixed => self.call_support("WriteFixed"),
            WriteReal => self.call_support_with_standard("WriteReal"),
            WriteBoolean => match self.take_width(WIDEST_IN_LINE) {
                Some(width) => self.write_boolean(width),
                None => self.call_support_with_standard("WriteBoolean"),
            },
            WriteString => self.write_string(),
            WriteCharacters => self.write_characters(),
            WriteLine => {
                self.write_text(b"\n", 1);
                Ok(())
            }
            Flush => Ok(()),
            _ => Err(Lack::of(&Csp(procedure))),
        }
    }

    /// Takes the width off the stack if it is a constant, and no more than `widest`.
    fn take_width(&mut self, widest: i64) -> Option<i64> {
        self.take_known(|known| match *known {
            Known::Constant(Constant::Integer(width)) if width <= widest => Some(width),
            _ => None,
        })
    }

    /// ISO 7185 cuts a text that is wider than its field.
    fn write_text(&mut self, text: &[u8], width: i64) {
        let width = width.max(0) as usize;
        let text = if self.is_iso() { &text[..text.len().min(width)] } else { text };
        let mut bytes = vec![b' '; width.saturating_sub(text.len())];
        match self.user.program.code_page {
            Some(page) => bytes.extend(page.decode(text).bytes()),
            None => bytes.extend(text),
        }
        self.emit(Op::Text(bytes));
    }

    fn write_boolean(&mut self, width: i64) -> Translated {
        let [yes, no]: [&[u8]; 2] = if self.is_iso() { [b"true", b"false"] } else { [b"TRUE", b"FALSE"] };
        let (otherwise, done) = (self.new_label(), self.new_label());
        self.plain(Fjp(otherwise))?;
        self.write_text(yes, width);
        self.put(Ujp(done));
        self.emit(Op::Label(otherwise));
        self.write_text(no, width);
        self.emit(Op::Label(done));
        Ok(())
    }

    /// The stack holds a string and a width.
    fn write_string(&mut self) -> Translated {
        let Some(Known::String(text)) = self.known_below_top(1).cloned() else { return Err(Lack::STRINGS) };
        self.stack.remove(self.stack.len() - 2);
        if let Some(width) = self.take_width(WIDEST_IN_LINE) {
            self.write_text(&text, width);
            return Ok(());
        }
        self.pop_operands(1)?;
        let width = self.set_aside(Type::Integer);
        self.begin_operand(Known::Nothing);
        self.push_characters(&text);
        [integer(text.len() as i64), width.load()].into_iter().try_for_each(|argument| self.plain(argument))?;
        self.call_support_with_standard("WriteCharacters")
    }

    /// The stack holds an address, a length and a width.
    fn write_characters(&mut self) -> Translated {
        let characters =
            |known: &Known| if let Known::Characters(text) = known { Some(Text::clone(text)) } else { None };
        if let Some(text) = self.known_below_top(2).and_then(characters)
            && let Some(width) = self.take_width(WIDEST_IN_LINE)
        {
            self.take_integer();
            self.take_known(characters);
            self.write_text(&text, width);
            return Ok(());
        }
        self.call_support_with_standard("WriteCharacters")
    }

    fn known_below_top(&self, depth: usize) -> Option<&Known> {
        self.stack.iter().rev().nth(depth).map(|slot| &slot.known)
    }

    /// A machine that reads numbers itself does all the reading. For one that reads only bytes, the support
    /// library does it, and can then also look ahead.
    fn read(&mut self, procedure: StandardProcedure) -> Translated {
        let reads_numbers = self.has(&In(Type::Integer));
        match procedure {
            ReadInteger => self.native_or(&In(Type::Integer), "ReadInteger"),
            ReadReal => self.native_or(&In(Type::Real), "ReadReal"),
            ReadCharacter if reads_numbers || self.unit.is_support() => {
                if !self.has(&Csp(ReadLine)) && reads_numbers {
                    let message =
                        format!("{} skips blanks and line ends before a character", self.target.course.title());
                    let warning = Diagnostic::warning("machine-skips-blanks", message);
                    self.diagnostics.push(warning.at(self.span, "this never reads one of them"));
                }
                self.plain(In(Type::Character))
            }
            ReadCharacter => self.call_support_with_standard("ReadCharacter"),
            ReadLine if self.has(&Csp(ReadLine)) => {
                self.put(Csp(ReadLine));
                Ok(())
            }
            // The next read skips the line end anyway.
            ReadLine if reads_numbers => Ok(()),
            ReadLine => self.call_support("ReadLine"),
            EndOfLine if !reads_numbers => self.call_support("AtLineEnd"),
            EndOfFile if !reads_numbers => self.call_support("AtEnd"),
            _ => Err(Lack::of(&Csp(procedure))),
        }
    }
}
