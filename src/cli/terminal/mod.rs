//! The running program's console: buffered output, and on a real terminal the screen and keys of `crt`.

mod grid;
mod keys;
mod outbox;

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::vm::{Drawing, Host, Screen, ScreenState};
use grid::Grid;
use keys::Keys;
use outbox::Outbox;

/// Standard output. Its clones are the same, so that an interruption can restore it.
#[derive(Clone)]
pub struct Terminal {
    output: Arc<Mutex<Output>>,
    /// Where output waits if no person is watching.
    outbox: Option<Arc<Outbox>>,
}

struct Output {
    out: BufWriter<Stdout>,
    /// Whether a person is watching, who must see each piece as it is written.
    is_terminal: bool,
    /// Whether the program's input is the terminal too.
    has_keyboard: bool,
    is_mid_line: bool,
    /// What is on the screen, once a program uses `crt`.
    grid: Option<Grid>,
}

impl Terminal {
    pub fn new() -> Terminal {
        let out = BufWriter::with_capacity(64 << 10, io::stdout());
        let is_terminal = io::stdout().is_terminal();
        let output =
            Arc::new(Mutex::new(Output { out, is_terminal, has_keyboard: false, is_mid_line: false, grid: None }));
        Terminal { output, outbox: (!is_terminal).then(Arc::default) }
    }

    /// Becomes the host's output, and as far as there is a real terminal its screen and keyboard.
    pub fn connect(&self, host: &mut Host, reads_stdin: bool) {
        host.output = Box::new(self.clone());
        if self.lock().is_terminal {
            host.screen = Some(Box::new(self.clone()));
        }
        if reads_stdin && io::stdin().is_terminal() {
            self.lock().has_keyboard = true;
            host.input = Box::new(Keys::new(self.clone()));
            host.keyboard = Some(Box::new(Keys::new(self.clone())));
        }
    }

    /// Writes what is waiting, and undoes what `crt` did to the terminal's modes and colours.
    pub fn restore(&self, needs_fresh_line: bool) {
        keys::leave_raw_mode();
        let Output { out, is_terminal, is_mid_line, grid, .. } = &mut *self.lock();
        // If the terminal is gone, there is nothing to restore.
        let _ = grid.take().map(|grid| grid.restore(out));
        let _ = self.outbox.as_ref().map(|outbox| outbox.deliver(out));
        if needs_fresh_line && *is_terminal && *is_mid_line {
            let _ = out.write_all(b"\n");
        }
        let _ = out.flush();
    }

    fn lock(&self) -> MutexGuard<'_, Output> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_drawn_on(&self) -> bool {
        self.lock().grid.is_some()
    }

    fn with_grid<T>(&self, work: impl FnOnce(&mut Grid, &mut BufWriter<Stdout>) -> io::Result<T>) -> io::Result<T> {
        let Output { out, grid, has_keyboard, .. } = &mut *self.lock();
        if grid.is_none() && *has_keyboard {
            // The terminal must not show what is typed ahead, since the grid would not know of it.
            keys::enter_raw_mode()?;
        }
        let result = work(grid.get_or_insert_with(Grid::new), out)?;
        out.flush().map(|()| result)
    }
}

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if let Some(outbox) = &self.outbox {
            return if outbox.accept(bytes) { Ok(()) } else { outbox.empty(&mut self.lock().out, bytes) };
        }
        let Output { out, is_mid_line, grid, .. } = &mut *self.lock();
        match grid {
            Some(grid) => grid.write(out, bytes)?,
            None => out.write_all(bytes)?,
        }
        *is_mid_line = bytes.last().map_or(*is_mid_line, |&last| last != b'\n');
        out.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        let out = &mut self.lock().out;
        self.outbox.as_ref().map_or(Ok(()), |outbox| outbox.empty(out, b""))?;
        out.flush()
    }
}

impl Screen for Terminal {
    fn draw(&mut self, drawing: Drawing) -> io::Result<()> {
        self.with_grid(|grid, out| grid.draw(out, drawing))
    }

    fn state(&mut self, state: ScreenState) -> io::Result<i64> {
        self.with_grid(|grid, _| Ok(grid.state(state)))
    }
}
