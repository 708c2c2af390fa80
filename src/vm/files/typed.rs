//! Typed files.
//!
//! A file of `char` or `byte` is plain bytes. Any other holds each cell as eight bytes, least significant
//! first, and on disk it starts with two lines that keep it from being misread:
//!
//! ```text
//! pascalc typed file, version 1
//! CELLS SIGNATURE
//! ```

use super::{File, Mode, Name, Problem};
use crate::source::Standard;
use crate::vm::fault::Outcome;
use crate::vm::machine::PMachine;
use crate::vm::shadow::Tag;

const MAGIC: &str = "pascalc typed file, version ";
const VERSION: u32 = 1;

/// The signature of the elements that are single bytes.
const BYTE: &[u8] = b"byte";

#[derive(Clone, Copy)]
pub struct Elements {
    cells: i64,
    /// The bytes that one takes in the file.
    width: u64,
    /// The position of the first.
    start: u64,
}

impl File {
    /// Checks the header or, if the file is empty, writes it.
    pub(super) fn open_elements(&mut self, cells: i64, signature: &[u8], mode: Mode) -> Result<(), Problem> {
        let is_bytes = signature == BYTE && cells == 1;
        let has_header = !is_bytes && matches!(self.name, Name::Path(_));
        if has_header && let Some(storage) = &self.storage {
            let description = format!("{cells} {}", signature.escape_ascii());
            let header = format!("{MAGIC}{VERSION}\n{description}\n");
            let mut storage = storage.lock();
            if storage.size() == 0 {
                // An empty file that may not be written is still an empty file to read.
                let written = storage.write_at(0, header.as_bytes()).and_then(|()| storage.flush());
                written.or_else(|error| if mode == Mode::Reading { Ok(()) } else { Err(error) })?;
            } else {
                let mut start = vec![0; header.len().max(4096)];
                let length = storage.read_at(0, &mut start)?;
                check_header(&start[..length], &description)?;
            }
            self.position = header.len() as u64;
        }
        let width = if is_bytes { 1 } else { 8 * cells.max(1) as u64 };
        self.elements = Some(Elements { cells, width, start: self.position });
        Ok(())
    }
}

fn check_header(start: &[u8], wanted: &str) -> Result<(), Problem> {
    let start = String::from_utf8_lossy(start);
    let (version, rest) = start.strip_prefix(MAGIC).and_then(|rest| rest.split_once('\n')).ok_or(Problem::Foreign)?;
    let signature = |description: &str| description.split_once(' ').map_or("", |(_, rest)| rest).to_owned();
    match (version.parse(), rest.split_once('\n')) {
        (Ok(VERSION), Some((found, _))) if found == wanted => Ok(()),
        (Ok(VERSION), _) => {
            Err(Problem::OtherType { found: signature(rest.lines().next().unwrap_or("")), wanted: signature(wanted) })
        }
        (Ok(version), _) if version > VERSION => Err(Problem::NewerVersion(version)),
        _ => Err(Problem::Foreign),
    }
}

impl PMachine<'_> {
    /// An open typed file. ISO Pascal also asks that it was opened for the purpose.
    fn typed_file(&mut self, variable: i64, purpose: Option<Mode>) -> Outcome<(usize, Elements)> {
        let index = self.file_at(variable)?;
        let file = &self.files.table[index];
        match (purpose, file.elements) {
            _ if file.mode == Mode::Closed => Err(file.fail(Problem::NotOpen)),
            (_, None) => Err(file.fail(Problem::WrongKind)),
            (Some(mode), Some(elements)) if self.program.standard == Standard::Iso => {
                file.require(mode).map(|()| (index, elements))
            }
            (_, Some(elements)) => Ok((index, elements)),
        }
    }

    /// Puts the current element, if there is one, in the buffer variable.
    pub(super) fn fill_element(&mut self, index: usize, variable: i64) -> Outcome {
        let file = &self.files.table[index];
        let (Some(elements), Some(storage)) = (file.elements, &file.storage) else { return Ok(()) };
        let mut storage = storage.lock();
        if file.position + elements.width > storage.size() {
            drop(storage);
            return self.forget_buffer(variable, elements.cells);
        }
        let width = elements.width.min(8) as usize;
        let cells = self.store.overwrite(variable + 1, elements.cells, Tag::Integer)?;
        for (cell, position) in cells.iter_mut().zip((file.position..).step_by(width)) {
            let mut bytes = [0; 8];
            storage.read_at(position, &mut bytes[..width]).map_err(|error| file.fail(error))?;
            *cell = i64::from_le_bytes(bytes);
        }
        Ok(())
    }

    /// Checks that there is an element to read.
    pub(in crate::vm) fn require_element(&mut self, variable: i64) -> Outcome<(usize, Elements)> {
        let (index, elements) = self.typed_file(variable, Some(Mode::Reading))?;
        let file = &self.files.table[index];
        match file.size().saturating_sub(file.position) {
            0 => Err(file.fail(Problem::PastEnd)),
            left if left < elements.width => Err(file.fail(Problem::CutShort)),
            _ => Ok((index, elements)),
        }
    }

    pub(in crate::vm) fn get_element(&mut self, variable: i64) -> Outcome {
        let (index, elements) = self.require_element(variable)?;
        self.files.table[index].position += elements.width;
        self.fill_element(index, variable)
    }

    pub(in crate::vm) fn put_element(&mut self, variable: i64) -> Outcome {
        let (index, elements) = self.typed_file(variable, Some(Mode::Writing))?;
        self.with_text(|machine, bytes| {
            bytes.extend(machine.store.slice(variable + 1, elements.cells)?.iter().flat_map(|cell| cell.to_le_bytes()));
            bytes.resize(elements.width as usize, 0);
            machine.write_storage(index, bytes)
        })?;
        self.fill_element(index, variable)
    }

    /// The cells of a file's buffer variable.
    pub(in crate::vm) fn buffer_size(&mut self, variable: i64) -> Outcome<i64> {
        self.file_at(variable).map(|index| self.files.table[index].elements.map_or(1, |elements| elements.cells))
    }

    pub(in crate::vm) fn is_past_elements(&mut self, variable: i64) -> Outcome<bool> {
        let (index, _) = self.typed_file(variable, None)?;
        let file = &self.files.table[index];
        Ok(file.position >= file.size())
    }

    pub(in crate::vm) fn seek(&mut self, variable: i64, number: i64) -> Outcome {
        let (index, elements) = self.typed_file(variable, None)?;
        let file = &mut self.files.table[index];
        let position = number.checked_mul(elements.width as i64).and_then(|p| p.checked_add(elements.start as i64));
        match position {
            Some(position) if number >= 0 => file.position = position as u64,
            _ => return Err(file.fail(Problem::NoSuchPosition(number))),
        }
        self.fill_element(index, variable)
    }

    /// `filepos` and `filesize`
    pub(in crate::vm) fn position_and_size(&mut self, variable: i64) -> Outcome<(i64, i64)> {
        let (index, elements) = self.typed_file(variable, None)?;
        let file = &self.files.table[index];
        let count = |bytes: u64| (bytes.saturating_sub(elements.start) / elements.width) as i64;
        Ok((count(file.position), count(file.size())))
    }

    pub(in crate::vm) fn truncate_file(&mut self, variable: i64) -> Outcome {
        let (index, _) = self.typed_file(variable, None)?;
        let file = &self.files.table[index];
        self.files.temporary_size -= file.temporary_size();
        let cut = file.storage.as_ref().map_or(Ok(()), |storage| storage.lock().truncate(file.position));
        self.files.temporary_size += file.temporary_size();
        cut.map_err(|error| file.fail(error))
    }
}
