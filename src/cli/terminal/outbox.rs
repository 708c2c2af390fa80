//! Output that the running program adds to without taking a lock, and that an interruption can still save.
//!
//! A program writes a few bytes at a time, and a lock for each would cost more than the writing.

use std::io::{self, Write};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, AtomicUsize};

pub struct Outbox {
    bytes: [AtomicU8; 4096],
    /// Only the program's thread changes it.
    filled: AtomicUsize,
    /// Only the holder of the output's lock changes it.
    delivered: AtomicUsize,
}

impl Default for Outbox {
    fn default() -> Outbox {
        Outbox { bytes: [const { AtomicU8::new(0) }; _], filled: 0.into(), delivered: 0.into() }
    }
}

impl Outbox {
    /// Takes the bytes if there is room. For the program's thread.
    #[inline]
    pub fn accept(&self, bytes: &[u8]) -> bool {
        let filled = self.filled.load(Relaxed);
        let Some(room) = self.bytes.get(filled..filled + bytes.len()) else { return false };
        room.iter().zip(bytes).for_each(|(place, &byte)| place.store(byte, Relaxed));
        self.filled.store(filled + bytes.len(), Release);
        true
    }

    /// Passes on what is waiting. For any thread that holds the lock of `out`.
    pub fn deliver(&self, out: &mut impl Write) -> io::Result<()> {
        let filled = self.filled.load(Acquire);
        let waiting = &self.bytes[self.delivered.swap(filled, Relaxed)..filled];
        out.write_all(&waiting.iter().map(|byte| byte.load(Relaxed)).collect::<Vec<_>>())
    }

    /// Passes on what is waiting and then `more`, and starts afresh. For the program's thread, with that lock.
    pub fn empty(&self, out: &mut impl Write, more: &[u8]) -> io::Result<()> {
        self.deliver(out)?;
        self.filled.store(0, Relaxed);
        self.delivered.store(0, Relaxed);
        out.write_all(more)
    }
}
