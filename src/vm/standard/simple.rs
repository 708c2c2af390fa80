//! `in` and `out`: the Antwerp course's input and output, which is all that a listing written by hand needs.

use super::{reading, reals};
use crate::pcode::{StandardFile, Type};
use crate::vm::fault::{Fault, Outcome};
use crate::vm::machine::{PMachine, standard_file};
use crate::vm::store::{cell_of, real};

impl PMachine<'_> {
    /// `in T`. A Boolean is a word: true if it begins with `t` or `1`.
    pub fn simple_input(&mut self, ty: Type) -> Outcome {
        let value = self.with_text(|machine, word| {
            let mut reader = machine.reader(standard_file(&machine.heap, StandardFile::Input))?;
            reader.skip_blanks()?;
            match ty {
                Type::Integer | Type::Address => reading::integer(&mut reader, word),
                Type::Real => reading::real(&mut reader, word).map(cell_of),
                Type::Character => reader.get().map(i64::from),
                Type::Boolean => {
                    let first = reader.require_byte()?;
                    reader.take_word(word).map(|()| b"tT1".contains(&first).into())
                }
                Type::Procedure | Type::Set | Type::Vector => Err(Fault::Meaningless.into()),
            }
        })?;
        self.push(value)
    }

    /// `out T`
    pub fn simple_output(&mut self, ty: Type) -> Outcome {
        let value = self.top(0)?;
        let text = match ty {
            Type::Integer | Type::Address | Type::Procedure => value.to_string().into_bytes(),
            Type::Real => reals::general_form(real(value), 6).into_bytes(),
            Type::Character => vec![value as u8],
            Type::Boolean => vec![if value == 0 { b'f' } else { b't' }],
            Type::Vector => self.store.bytes(value)?,
            Type::Set => return Err(Fault::Meaningless.into()),
        };
        self.write_and_pop(&text, 1)
    }

    /// `out r i`
    pub fn simple_output_fixed(&mut self) -> Outcome {
        let decimals = usize::try_from(self.top(0)?).map_or(6, |decimals| decimals.min(1074));
        self.write_and_pop(format!("{:.decimals$}", real(self.top(1)?)).as_bytes(), 2)
    }

    fn write_and_pop(&mut self, text: &[u8], popped: i64) -> Outcome {
        self.write_text(standard_file(&self.heap, StandardFile::Output), text)?;
        self.sp -= popped;
        Ok(())
    }
}
