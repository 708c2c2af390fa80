//! A program's input and output, with a copy kept.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::rc::Rc;

/// Bytes that one side adds to and the other takes.
#[derive(Clone, Default)]
pub struct Transcript(Rc<RefCell<Vec<u8>>>);

impl Transcript {
    /// What has passed since it was last taken.
    pub fn take(&self) -> Vec<u8> {
        self.0.take()
    }

    pub fn of<S>(&self, stream: S) -> Copied<S> {
        Copied { stream, transcript: self.clone() }
    }
}

/// A stream whose bytes also go to a transcript.
pub struct Copied<S> {
    stream: S,
    transcript: Transcript,
}

impl<S: Write> Write for Copied<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write_all(bytes)?;
        self.transcript.0.borrow_mut().extend(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

impl<S: Read> Read for Copied<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.transcript.0.borrow_mut().extend(&buffer[..count]);
        Ok(count)
    }
}

/// Keeps the program's output in step with what the tools say about it.
pub struct Unbuffered<W>(pub W);

impl<W: Write> Write for Unbuffered<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(bytes).and_then(|()| self.0.flush()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
