//! The standard procedures: one entry point for both engines, and one arm for each procedure.

mod crt;
mod numerals;
mod random;
mod reading;
mod reals;
mod simple;
mod vectors;
mod writing;

pub use crt::Crt;
pub use random::Twister;
pub use reals::general_form;

use std::hash::{BuildHasher, RandomState};
use std::time::SystemTime;

use super::fault::{Fault, Outcome, Stop};
use super::files::{Folders, Mode, Problem};
use super::host::{Drawing, ScreenState};
use super::interpreter::{finite, truncate};
use super::machine::{PMachine, standard_file};
use super::shadow::Tag;
use super::store::{cell_of, real};
use crate::pcode::{StandardFile, StandardProcedure as P};
use crate::source::Standard;

/// The arguments of a standard procedure in the order pushed, and then zeros.
type Arguments = [i64; 4];

impl PMachine<'_> {
    /// `csp`, or with `keeps_failure` `csq`: pops the arguments and pushes the result, if there is one.
    pub fn call_standard(&mut self, procedure: P, keeps_failure: bool) -> Outcome {
        self.with_arguments(procedure, |machine, arguments| match keeps_failure || machine.files.failure.is_some() {
            true => machine.perform_unchecked(procedure, arguments, keeps_failure),
            false => machine.perform(procedure, arguments),
        })
    }

    /// `csp` of the procedure in one row of the table. Each row gets code of its own, with nothing left to decide.
    #[cfg(feature = "jit")]
    #[inline(always)]
    pub fn call_known<const ROW: usize>(&mut self) -> Outcome {
        let procedure = || crate::pcode::STANDARD_PROCEDURES[ROW].procedure;
        if self.files.failure.is_some() {
            return self.call_standard(procedure(), false);
        }
        self.with_arguments(procedure(), |machine, arguments| machine.perform_inline(procedure(), arguments))
    }

    #[inline(always)]
    fn with_arguments(&mut self, procedure: P, work: impl FnOnce(&mut Self, Arguments) -> Outcome<i64>) -> Outcome {
        let (popped, pushed) = procedure.stack_effect();
        let arguments = self.arguments(procedure)?;
        let result = work(self, arguments)?;
        if pushed == 1 {
            return self.replace(popped, result);
        }
        self.sp -= popped;
        Ok(())
    }

    #[inline]
    pub(super) fn arguments(&self, procedure: P) -> Outcome<Arguments> {
        let (popped, _) = procedure.stack_effect();
        let cells = self.store.slice(self.sp + 1 - popped, popped)?;
        Ok(std::array::from_fn(|index| cells.get(index).copied().unwrap_or(0)))
    }

    /// Under `{$I-}` a failure is kept, and no file is touched until `ioresult` has been asked.
    fn perform_unchecked(&mut self, procedure: P, arguments: Arguments, keeps_failure: bool) -> Outcome<i64> {
        let file = arguments[0];
        if !procedure.sets_ioresult() || file == standard_file(&self.heap, StandardFile::Scratch) {
            return self.perform(procedure, arguments);
        }
        match self.files.failure.clone() {
            Some(failure) if !keeps_failure => return Err(Fault::Unheeded(failure).into()),
            Some(_) => {}
            None => match self.perform(procedure, arguments) {
                Err(Stop::Fault(fault)) => match *fault {
                    Fault::File(mut failure) => {
                        // To Free Pascal, no text at all is just another wrong real.
                        if procedure == P::ReadReal && failure.problem == Problem::PastEnd {
                            failure.problem = Problem::NotAReal(String::new());
                        }
                        self.files.failure = Some(failure);
                    }
                    fault => return Err(fault.into()),
                },
                outcome => return outcome,
            },
        }
        Ok(match procedure {
            P::EndOfFile | P::EndOfLine => 1,
            P::Buffer | P::Element => file.wrapping_add(1),
            _ => 0,
        })
    }

    /// Gives the result, or 0 if the procedure has none.
    fn perform(&mut self, procedure: P, arguments: Arguments) -> Outcome<i64> {
        self.perform_inline(procedure, arguments)
    }

    #[inline(always)]
    fn perform_inline(&mut self, procedure: P, [a, b, c, d]: Arguments) -> Outcome<i64> {
        match procedure {
            P::WriteInteger => self.write_integer(a, b, c)?,
            P::WriteReal => self.write_real(a, real(b), c, None)?,
            P::WriteFixed => self.write_real(a, real(b), c, Some(d))?,
            P::WriteCharacter => self.write_field(a, &[b as u8], c)?,
            P::WriteBoolean => self.write_boolean(a, b != 0, c)?,
            P::WriteCharacters => self.write_characters(a, b, c, d)?,
            P::WriteString => self.write_characters(a, b.wrapping_add(1), self.store.length(b)?, c)?,
            P::WriteLine => self.write_text(a, b"\n")?,
            P::Page => self.page(a)?,

            P::ReadInteger => return self.read_integer(a),
            P::ReadReal => return self.read_real(a).map(cell_of),
            P::ReadCharacter => return self.read_character(a),
            P::ReadString => return self.read_string(a, b),
            P::ReadLine => self.reader(a)?.skip_line()?,
            P::EndOfLine => return self.reader(a)?.is_at_line_end().map(i64::from),

            P::ResetText => self.open(a, Mode::Reading, None)?,
            P::RewriteText => self.open(a, Mode::Writing, None)?,
            P::AppendText => self.open(a, Mode::Appending, None)?,
            P::Reset => self.open(a, Mode::Reading, Some((b, self.store.bytes(c)?)))?,
            P::Rewrite => self.open(a, Mode::Writing, Some((b, self.store.bytes(c)?)))?,
            P::EndOfFile if self.is_text(a)? => return self.is_past_text(a).map(i64::from),
            P::EndOfFile => return self.is_past_elements(a).map(i64::from),
            P::Buffer if self.is_text(a)? => return self.fill_character(a).map(|()| a + 1),
            P::Buffer => return Ok(a + 1),
            P::Element if self.is_text(a)? => {
                self.reader(a)?.require_byte()?;
                return self.fill_character(a).map(|()| a + 1);
            }
            P::Element => return self.require_element(a).map(|_| a + 1),
            P::Get if self.is_text(a)? => _ = self.reader(a)?.get()?,
            P::Get => self.get_element(a)?,
            P::Put if self.is_text(a)? => self.write_text(a, &[self.store.get(a + 1)? as u8])?,
            P::Put => self.put_element(a)?,
            P::Bind => self.bind(a, b)?,
            P::Assign => self.assign(a, &self.store.bytes(b)?)?,
            P::Close => self.close(a)?,
            P::Flush => self.flush(a)?,
            P::Erase => self.erase_or_rename(a, None)?,
            P::Rename => self.erase_or_rename(a, Some(&self.store.bytes(b)?))?,
            P::Seek => self.seek(a, b)?,
            P::Position => return Ok(self.position_and_size(a)?.0),
            P::Size => return Ok(self.position_and_size(a)?.1),
            P::Truncate => self.truncate_file(a)?,
            P::IoResult => return Ok(self.files.failure.take().map_or(0, |failure| failure.problem.code())),

            P::ChangeDirectory => self.with_directory(a, Folders::change_directory)?,
            P::MakeDirectory => self.with_directory(a, |folders, name| folders.make_directory(name))?,
            P::RemoveDirectory => self.with_directory(a, |folders, name| folders.remove_directory(name))?,
            P::CurrentDirectory => return self.string_of_text(&self.host.folders.current_directory()),

            P::Sin => return Ok(cell_of(real(a).sin())),
            P::Cos => return Ok(cell_of(real(a).cos())),
            P::Arctan => return Ok(cell_of(real(a).atan())),
            P::Exp => return finite(a, a, |x, _| x.exp()),
            P::Ln if real(a) <= 0.0 => return Err(Fault::NoLogarithm(real(a)).into()),
            P::Ln => return Ok(cell_of(real(a).ln())),
            P::Sqrt if real(a) < 0.0 => return Err(Fault::NegativeRoot(real(a)).into()),
            P::Sqrt => return Ok(cell_of(real(a).sqrt())),
            P::Round if self.program.standard == Standard::Iso => return truncate(real(a).round()),
            P::Round => return truncate(real(a).round_ties_even()),
            P::Random => return Ok(self.twister.draw().into()),
            P::Seed => *self.twister = Twister::new(a as u32),
            P::FreshSeed => return Ok(self.host.seed.unwrap_or_else(|| RandomState::new().hash_one(0) as u32).into()),

            P::StringOf => return Ok(self.single_characters() + 2 * (a & 0xFF)),
            P::Concatenate => return self.concatenate(a, b),
            P::Compare => return Ok(self.store.string(a)?.cmp(self.store.string(b)?) as i64),
            P::CompareCharacters => return Ok(self.store.slice(a, c)?.cmp(self.store.slice(b, c)?) as i64),
            P::StoreShort => self.store_short(a, 0, b, c)?,
            P::AppendShort => self.store_short(a, self.store.get(a)?, b, c)?,
            P::Append => self.append(a, b)?,
            P::Share => return self.share(a),
            P::ShareAll => return self.share_all(a, b).map(|()| a),
            P::Own => return self.own(a),
            P::SetLength => self.set_length(a, b, c)?,
            P::Slice => return self.slice(a, b, c, d),
            P::TakeScratch => {
                return self.with_text(|machine, text| {
                    std::mem::swap(text, &mut machine.files.scratch);
                    machine.new_string(text)
                });
            }
            P::ParseInteger => return self.parse(a, b, numerals::integer),
            P::ParseReal => return self.parse(a, b, |text| numerals::real(text).map(cell_of)),

            P::Move => self.share_all(b, c).and_then(|()| self.store.copy(a, b, c))?,
            P::Fill if c == 0 => self.store.clear(a, b, Tag::Integer)?,
            P::Fill => self.store.overwrite(a, b, Tag::Integer)?.fill(c),
            P::Halt => return Err(Stop::Exit(a as i32)),
            P::NoCase => return Err(Fault::NoCase(a).into()),
            P::Fail => return Err(Fault::Raised(self.store.bytes(a)?).into()),
            P::ArgumentCount => return Ok(self.host.arguments.len().saturating_sub(1) as i64),
            P::Argument => {
                return self.string_of_text(&self.host.arguments.get(a as usize).cloned().unwrap_or_default());
            }
            P::Clock => return Ok(SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as i64)),

            P::StartCrt => self.start_crt(a)?,
            P::ReadKey => return self.read_key().map(i64::from),
            P::KeyPressed => return self.is_key_pressed().map(i64::from),
            P::Delay => self.delay(a)?,
            P::Window => self.draw(Drawing::Window { left: a, top: b, right: c, bottom: d })?,
            P::GoTo => self.draw(Drawing::GoTo { column: a, row: b })?,
            P::ClearWindow => self.draw(Drawing::ClearWindow)?,
            P::ClearLine => self.draw(Drawing::ClearRestOfLine)?,
            P::ShiftLines => self.draw(if a > 0 { Drawing::InsertLine } else { Drawing::DeleteLine })?,
            P::ShowCursor => self.draw(Drawing::ShowCursor(a != 0))?,
            P::Column => return self.screen_state(ScreenState::Column),
            P::Row => return self.screen_state(ScreenState::Row),
            P::ScreenWidth => return self.screen_state(ScreenState::Width),
            P::ScreenHeight => return self.screen_state(ScreenState::Height),
        }
        Ok(0)
    }

    /// A text from outside, in the program's characters.
    fn string_of_text(&mut self, text: &str) -> Outcome<i64> {
        self.new_string(&self.program.code_page.map_or_else(|| text.into(), |page| page.encode(text)))
    }

    /// `val`
    fn parse(&mut self, string: i64, code: i64, number: impl Fn(&[u8]) -> Result<i64, usize>) -> Outcome<i64> {
        let parsed = number(&self.store.bytes(string)?);
        self.store.put(code, parsed.map_or_else(|index| index as i64 + 1, |_| 0), Tag::Integer)?;
        Ok(parsed.unwrap_or(0))
    }

    /// Lends an empty buffer, so that reading and writing need not allocate.
    #[inline]
    pub(super) fn with_text<T>(&mut self, work: impl FnOnce(&mut Self, &mut Vec<u8>) -> T) -> T {
        let mut text = std::mem::take(&mut self.text);
        text.clear();
        let result = work(self, &mut text);
        self.text = text;
        result
    }
}
