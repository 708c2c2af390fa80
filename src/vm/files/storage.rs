//! The bytes of a file: on disk behind a buffer, or for a temporary file all in memory.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

const BUFFER: usize = 64 << 10;

#[derive(Default)]
pub struct Storage {
    disk: Option<File>,
    /// Where the system will next read or write. A named pipe works as long as nothing seeks.
    disk_position: u64,
    /// The part of the file that is in memory, and where it starts.
    window: Vec<u8>,
    start: u64,
    /// The bytes of the window from here on are still to be written to the disk.
    unwritten: Option<usize>,
    size: u64,
}

impl Storage {
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Fills the buffer unless the file ends first, and gives the number of bytes read.
    pub fn read_at(&mut self, position: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let mut count = 0;
        while count < buffer.len() {
            let bytes = self.bytes_at(position + count as u64)?;
            let length = bytes.len().min(buffer.len() - count);
            if length == 0 {
                break;
            }
            buffer[count..][..length].copy_from_slice(&bytes[..length]);
            count += length;
        }
        Ok(count)
    }

    /// Some of the bytes from a position on; none only at the end of the file.
    fn bytes_at(&mut self, position: u64) -> io::Result<&[u8]> {
        if !(self.start..self.end()).contains(&position) {
            if self.disk.is_none() {
                return Ok(&[]);
            }
            self.move_window(position)?;
            let mut window = std::mem::take(&mut self.window);
            self.disk_position += self.disk_at(position)?.take(BUFFER as u64).read_to_end(&mut window)? as u64;
            self.window = window;
        }
        Ok(&self.window[(position - self.start) as usize..])
    }

    pub fn write_at(&mut self, position: u64, bytes: &[u8]) -> io::Result<()> {
        let fits = (self.start..=self.end()).contains(&position) && position - self.start < BUFFER as u64;
        if self.disk.is_some() && !fits {
            self.move_window(position)?;
        }
        let offset = (position - self.start) as usize;
        let end = offset + bytes.len();
        if end > self.window.len() {
            self.window.try_reserve(end - self.window.len())?;
            self.window.resize(end, 0);
        }
        self.window[offset..end].copy_from_slice(bytes);
        self.unwritten = Some(self.unwritten.map_or(offset, |first| first.min(offset)));
        self.size = self.size.max(self.end());
        Ok(())
    }

    pub fn truncate(&mut self, size: u64) -> io::Result<()> {
        self.flush()?;
        self.size = self.size.min(size);
        self.window.truncate(self.size.saturating_sub(self.start) as usize);
        self.disk.as_ref().map_or(Ok(()), |disk| disk.set_len(self.size))
    }

    pub fn flush(&mut self) -> io::Result<()> {
        if let Some(first) = self.unwritten.take()
            && self.disk.is_some()
        {
            self.disk_at(self.start + first as u64)?;
            self.disk.as_ref().map_or(Ok(()), |mut disk| disk.write_all(&self.window[first..]))?;
            self.disk_position = self.end();
        }
        Ok(())
    }

    fn end(&self) -> u64 {
        self.start + self.window.len() as u64
    }

    fn move_window(&mut self, position: u64) -> io::Result<()> {
        self.flush()?;
        self.window.clear();
        self.start = position;
        Ok(())
    }

    fn disk_at(&mut self, position: u64) -> io::Result<&File> {
        let mut disk = self.disk.as_ref().ok_or(io::ErrorKind::Unsupported)?;
        if position != self.disk_position {
            self.disk_position = disk.seek(SeekFrom::Start(position))?;
        }
        Ok(disk)
    }
}

impl Drop for Storage {
    fn drop(&mut self) {
        // A run that ends in good order has flushed already, and reported a failure.
        let _ = self.flush();
    }
}

/// A storage that another thread can flush when the process is interrupted.
#[derive(Clone, Default)]
pub struct SharedStorage(Arc<Mutex<Storage>>);

impl SharedStorage {
    pub fn lock(&self) -> MutexGuard<'_, Storage> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The files on disk that a program has open. Its clones are the same list.
#[derive(Clone, Default)]
pub struct OpenFiles(Arc<Mutex<Vec<Weak<Mutex<Storage>>>>>);

impl OpenFiles {
    pub(super) fn add(&self, disk: File) -> io::Result<SharedStorage> {
        let mut storage = Storage::default();
        storage.size = disk.metadata()?.len();
        storage.disk = Some(disk);
        let storage = SharedStorage(Arc::new(Mutex::new(storage)));
        let mut list = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        list.retain(|open| open.strong_count() > 0);
        list.push(Arc::downgrade(&storage.0));
        Ok(storage)
    }

    /// Puts on disk what the program has written so far. A failure with one file does not stop the others.
    pub fn flush(&self) -> io::Result<()> {
        let list = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let results: Vec<_> =
            list.iter().filter_map(Weak::upgrade).map(|open| SharedStorage(open).lock().flush()).collect();
        results.into_iter().collect()
    }
}
