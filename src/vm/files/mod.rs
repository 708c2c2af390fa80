//! Pascal's files: naming, opening and closing them. `text` and `typed` read and write.
//!
//! The first cell of a file variable is 0 until the file is first used, and then its number in the
//! table here. The buffer variable follows it.

mod folders;
mod lookahead;
mod problem;
mod storage;
mod text;
mod typed;

pub use folders::Folders;
pub use problem::{FileFault, Problem};
pub use storage::OpenFiles;
pub use text::{Reader, decode, is_line_end};

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use cap_std::fs::OpenOptions;
use rustc_hash::FxHashMap;

use super::fault::{Fault, Outcome, Stop};
use super::machine::{PMachine, standard_file};
use super::shadow::Tag;
use crate::pcode::StandardFile;
use crate::source::Standard;
use lookahead::Lookahead;
use storage::SharedStorage;
use typed::Elements;

#[derive(Default)]
pub struct Files {
    table: Vec<File>,
    /// The entry that the variable at each address had last. A new variable there takes it over, which
    /// closes what a procedure left open when it returned.
    by_address: FxHashMap<i64, usize>,
    /// All variables that read the console share what is waiting there.
    console: Lookahead,
    /// The bytes in all temporary files.
    temporary_size: u64,
    /// What was written to `scratch`.
    pub scratch: Vec<u8>,
    /// The failure that `csq` kept for `ioresult`.
    pub failure: Option<FileFault>,
}

#[derive(Default)]
struct File {
    name: Name,
    mode: Mode,
    /// Nothing for a text file.
    elements: Option<Elements>,
    storage: Option<SharedStorage>,
    /// The next byte of the storage to fetch or write.
    position: u64,
    lookahead: Lookahead,
    /// Whether a text file's buffer variable holds the next character.
    is_buffer_filled: bool,
    /// Whether a line has been begun but not ended.
    is_mid_line: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Name {
    #[default]
    Temporary,
    Path(PathBuf),
    Console,
    Errors,
    Scratch,
}

/// A typed file under `extended` is both read and written, however it was opened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Closed,
    Reading,
    Writing,
    /// Becomes `Writing` once the file is open.
    Appending,
}

impl File {
    /// The stop for a problem with this file. Nobody is left to tell that a pipe is closed.
    #[cold]
    fn fail(&self, problem: impl Into<Problem>) -> Stop {
        match problem.into() {
            Problem::System(io::ErrorKind::BrokenPipe, _) => Stop::Exit(0),
            problem => Fault::File(FileFault { file: self.name.clone(), problem }).into(),
        }
    }

    #[inline]
    fn require(&self, mode: Mode) -> Outcome {
        match self.mode {
            found if found == mode => Ok(()),
            Mode::Closed => Err(self.fail(Problem::NotOpen)),
            Mode::Reading => Err(self.fail(Problem::NotForWriting)),
            Mode::Writing | Mode::Appending => Err(self.fail(Problem::NotForReading)),
        }
    }

    /// A file with no name is ISO Pascal's, so it keeps ISO's rules under either standard.
    #[inline]
    fn follows_iso(&self, standard: Standard) -> bool {
        standard == Standard::Iso || matches!(self.name, Name::Temporary)
    }

    fn size(&self) -> u64 {
        self.storage.as_ref().map_or(0, |storage| storage.lock().size())
    }

    fn temporary_size(&self) -> u64 {
        if self.name == Name::Temporary { self.size() } else { 0 }
    }

    fn flush_storage(&self) -> Outcome {
        let Some(storage) = &self.storage else { return Ok(()) };
        storage.lock().flush().map_err(|error| self.fail(error))
    }
}

impl PMachine<'_> {
    pub(super) fn open_standard_files(&mut self) -> Outcome {
        for (file, name, mode) in [
            (StandardFile::Input, Name::Console, Mode::Reading),
            (StandardFile::Output, Name::Console, Mode::Writing),
            (StandardFile::Error, Name::Errors, Mode::Writing),
            (StandardFile::Scratch, Name::Scratch, Mode::Writing),
        ] {
            let index = self.file_at(standard_file(&self.heap, file))?;
            self.files.table[index] = File { name, mode, ..File::default() };
        }
        Ok(())
    }

    /// The entry of the file variable at an address.
    #[inline]
    fn file_at(&mut self, variable: i64) -> Outcome<usize> {
        let index = (self.store.get(variable)? as usize).wrapping_sub(1);
        if index < self.files.table.len() { Ok(index) } else { self.enter_file(variable) }
    }

    #[cold]
    fn enter_file(&mut self, variable: i64) -> Outcome<usize> {
        let Files { table, by_address, .. } = &mut self.files;
        let index = *by_address.entry(variable).or_insert_with(|| {
            table.push(File::default());
            table.len() - 1
        });
        self.rename_entry(index, Name::Temporary)?;
        self.store.put(variable, index as i64 + 1, Tag::Integer)?;
        Ok(index)
    }

    /// Makes an entry stand for another file, which is closed.
    fn rename_entry(&mut self, index: usize, name: Name) -> Outcome {
        let old = std::mem::replace(&mut self.files.table[index], File { name, ..File::default() });
        self.files.temporary_size -= old.temporary_size();
        old.flush_storage()
    }

    pub(super) fn assign(&mut self, variable: i64, name: &[u8]) -> Outcome {
        let (index, name) = (self.file_at(variable)?, self.name(name));
        self.rename_entry(index, name)
    }

    fn name(&self, bytes: &[u8]) -> Name {
        let text = decode(self.program.code_page, bytes);
        match text.as_str() {
            "" | "/dev/stdin" | "/dev/stdout" => Name::Console,
            "/dev/stderr" => Name::Errors,
            _ => Name::Path(text.into()),
        }
    }

    /// Names a file of the program heading after the command-line argument of that number, if there is one.
    pub(super) fn bind(&mut self, variable: i64, number: i64) -> Outcome {
        let name = match self.host.arguments.get(number as usize) {
            Some(argument) if number > 0 => Name::Path(argument.into()),
            _ => return Ok(()),
        };
        let index = self.file_at(variable)?;
        self.rename_entry(index, name)
    }

    /// `reset`, `rewrite` and `append`. A typed file is given the cells and the signature of its elements.
    pub(super) fn open(&mut self, variable: i64, mode: Mode, elements: Option<(i64, Vec<u8>)>) -> Outcome {
        let index = self.file_at(variable)?;
        let file = &mut self.files.table[index];
        let was_mid_line = std::mem::take(&mut file.is_mid_line) && mode == Mode::Appending;
        // If it cannot be opened, it is left closed.
        file.mode = Mode::Closed;
        file.lookahead = Lookahead::default();
        file.is_buffer_filled = false;
        let storage = self.find_storage(index, mode, elements.is_some());
        let file = &mut self.files.table[index];
        file.storage = storage.map_err(|problem| file.fail(problem))?;
        file.position = if mode == Mode::Appending { file.size() } else { 0 };
        file.is_mid_line = was_mid_line;
        file.elements = None;
        if let Some((cells, signature)) = elements {
            self.store.range(variable + 1, cells)?;
            file.open_elements(cells, &signature, mode).map_err(|problem| file.fail(problem))?;
        }
        file.mode = if mode == Mode::Appending { Mode::Writing } else { mode };
        if file.elements.is_some() { self.fill_element(index, variable) } else { self.forget_buffer(variable, 1) }
    }

    /// Nothing for the console.
    fn find_storage(&mut self, index: usize, mode: Mode, is_typed: bool) -> Result<Option<SharedStorage>, Problem> {
        let file = &self.files.table[index];
        match (&file.name, mode) {
            (Name::Temporary, Mode::Writing) => {
                self.files.temporary_size -= file.temporary_size();
                Ok(Some(SharedStorage::default()))
            }
            (Name::Temporary, _) => file.storage.clone().map(Some).ok_or(Problem::Unnamed),
            (Name::Path(path), _) => {
                // What was written through another variable must be there to read.
                self.host.open_files.flush()?;
                let is_new = mode == Mode::Writing;
                let mut options = OpenOptions::new();
                options.read(mode == Mode::Reading || is_typed).write(mode != Mode::Reading);
                options.create(is_new).truncate(is_new);
                let open = |options: &OpenOptions| self.host.folders.open(path, options);
                let may_write_too = mode == Mode::Reading && is_typed && self.program.standard == Standard::Extended;
                let disk = if may_write_too {
                    open(options.clone().write(true)).or_else(|_| open(&options))
                } else {
                    open(&options)
                };
                Ok(Some(self.host.open_files.add(disk?)?))
            }
            _ if is_typed => Err(Problem::WrongKind),
            (Name::Errors | Name::Scratch, Mode::Reading) => Err(Problem::NotForReading),
            _ => Ok(None),
        }
    }

    /// The buffer variable has no value until the program or the file gives it one.
    fn forget_buffer(&mut self, variable: i64, cells: i64) -> Outcome {
        if self.store.shadow.is_some() {
            self.store.overwrite(variable + 1, cells, Tag::Undefined)?;
        }
        Ok(())
    }

    pub(super) fn close(&mut self, variable: i64) -> Outcome {
        let index = self.file_at(variable)?;
        let file = &mut self.files.table[index];
        match file.name.clone() {
            _ if file.mode == Mode::Closed => return Err(file.fail(Problem::NotOpen)),
            Name::Temporary => file.mode = Mode::Closed,
            name => self.rename_entry(index, name)?,
        }
        Ok(())
    }

    pub(super) fn flush(&mut self, variable: i64) -> Outcome {
        let index = self.file_at(variable)?;
        let file = &self.files.table[index];
        if file.elements.is_none() {
            file.require(Mode::Writing)?;
        }
        let flushed = file.storage.as_ref().map_or_else(|| self.host.output.flush(), |storage| storage.lock().flush());
        flushed.map_err(|error| file.fail(error))
    }

    /// `erase`, or with a new name `rename`.
    pub(super) fn erase_or_rename(&mut self, variable: i64, new_name: Option<&[u8]>) -> Outcome {
        let (index, new_name) = (self.file_at(variable)?, new_name.map(|name| self.name(name)));
        let file = &mut self.files.table[index];
        let done = match (&file.name, &new_name) {
            _ if file.mode != Mode::Closed => Err(Problem::StillOpen),
            (Name::Path(path), None) => self.host.folders.erase(path),
            (Name::Path(old), Some(Name::Path(new))) => self.host.folders.rename(old, new),
            _ => Err(Problem::Unnamed),
        };
        done.map_err(|problem| file.fail(problem))?;
        if let Some(name) = new_name {
            file.name = name;
        }
        Ok(())
    }

    /// Does something with the directory that a string names.
    pub(super) fn with_directory(
        &mut self,
        name: i64,
        work: fn(&mut Folders, &Path) -> Result<(), Problem>,
    ) -> Outcome {
        let path = PathBuf::from(decode(self.program.code_page, &self.store.bytes(name)?));
        work(&mut self.host.folders, &path)
            .map_err(|problem| File { name: Name::Path(path), ..File::default() }.fail(problem))
    }

    /// Whether the file is a text file, or not yet open as any kind.
    #[inline]
    pub(super) fn is_text(&mut self, variable: i64) -> Outcome<bool> {
        self.file_at(variable).map(|index| self.files.table[index].elements.is_none())
    }

    pub(super) fn is_writable(&mut self, variable: i64) -> Outcome<bool> {
        let file = self.file_at(variable).map(|index| &self.files.table[index])?;
        let is_both_ways = file.elements.is_some() && self.program.standard == Standard::Extended;
        Ok(file.mode == Mode::Writing || file.mode == Mode::Reading && is_both_ways)
    }

    /// Writes to a file's storage at its position, and moves on.
    #[inline]
    fn write_storage(&mut self, index: usize, bytes: &[u8]) -> Outcome {
        let Files { table, temporary_size, .. } = &mut self.files;
        let file = &mut table[index];
        let Some(storage) = &file.storage else { return Err(file.fail(Problem::NotOpen)) };
        let mut storage = storage.lock();
        let end = file.position + bytes.len() as u64;
        let growth = if matches!(file.name, Name::Temporary) { end.saturating_sub(storage.size()) } else { 0 };
        if *temporary_size + growth > self.host.limits.max_memory {
            return Err(file.fail(Problem::TooLarge));
        }
        storage.write_at(file.position, bytes).map_err(|error| file.fail(error))?;
        *temporary_size += growth;
        file.position = end;
        Ok(())
    }

    /// Writes out everything, as the run ends.
    pub(super) fn flush_all(&mut self) -> Outcome {
        // One failure must not keep the other files from being written.
        let results: Vec<Outcome> = self.files.table.iter().map(File::flush_storage).collect();
        let console = self.host.output.flush().map_err(console_failure);
        results.into_iter().collect::<Outcome>().and(console)
    }
}

pub fn console_failure(error: io::Error) -> Stop {
    File { name: Name::Console, ..File::default() }.fail(error)
}
